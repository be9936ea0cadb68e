"""Choosing again from a run's catalog, without sweeping."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsys_gen.api.sweeps import folder_option
from lsys_gen.awake import keep_awake
from lsys_gen.errors import InputError, suggest
from lsys_gen.runs import Run
from lsys_gen.runs.commands import command
from lsys_gen.runs.copying import check_writable, copy_run
from lsys_gen.runs.curating import Choices, Curation, curate_by
from lsys_gen.runs.memory import KEYS
from lsys_gen.runs.opening import check_free
from lsys_gen.runs.settings import CURATING_OPTIONS, DEFAULT_KEEP, named_options

if TYPE_CHECKING:
    import pandas as pd


def curate(
    run: str | Path,
    *,
    like: str | Iterable[str] = (),
    unlike: str | Iterable[str] = (),
    out: str | Path | None = None,
    **options: Any,
) -> "pd.DataFrame":
    """Choose again from a run's catalog, as `lsys-gen curate` does, and return the curated rows, best first.

    Args:
        run: The run folder. Its contact sheet, curated.csv and SVGs are written again.
        like: IDs, or their starts, of drawings to find more of.
        unlike: The same, for drawings to find fewer of.
        out: Copy the run to this new folder and curate there, leaving `run` as it is.
        options: The command's other options. The sweep's own value stands for one left out.
    """
    return curate_run(run, like, options, out, unlike)[1].table.to_pandas()


def curate_run(
    path: str | Path,
    like: str | Iterable[str],
    options: Mapping[str, Any],
    out: str | Path | None = None,
    unlike: str | Iterable[str] = (),
) -> tuple[Run, Curation]:
    """Curate a run. The choices are stored, so that a resumed sweep keeps to them."""
    given = named_options(options)
    for key in given.keys() - CURATING_OPTIONS.keys():
        raise InputError(
            f"{key} is not an option of curate.", suggest(key, [*CURATING_OPTIONS, "like", "unlike"])
        )
    run = Run.open(path)
    if not run.record.settings.keep:
        given.setdefault("keep", DEFAULT_KEEP)
    asked = run.record.settings.updated(given)
    written = dict.fromkeys(KEYS, "") | asked.options()
    liked, unliked = ({one.id: str(one) for one in map(run.recipe, _ids(ids))} for ids in (like, unlike))
    for identity in liked.keys() & unliked.keys():
        raise InputError(f"{identity} is given to both --like and --unlike.")
    if (copy := folder_option(out, "--out")) and copy.resolve() != run.path.resolve():
        if Run.is_run(copy):
            raise InputError(f"{copy} already holds a run.", f"Curate that with: {command('curate', copy)}")
        check_free(copy)
        run = copy_run(run, copy)
    check_writable(run)
    with keep_awake():
        return run, curate_by(
            run, Choices({key: written[key] for key in given if key in written}, liked, unliked), asked
        )


def _ids(given: str | Iterable[str]) -> list[str]:
    """IDs as people give them: alone or as RUN:ID, and several to a word.

    >>> _ids(["k3f9,m2xa", "my run:p7"])
    ['k3f9', 'm2xa', 'p7']
    """
    words = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [one for word in words for one in str(word).rpartition(":")[2].replace(",", " ").split()]
