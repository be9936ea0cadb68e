"""Sweeps from sources, a config or a run, with options on top."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsys_gen import sources
from lsys_gen.api.arguments import Source, listed
from lsys_gen.errors import InputError, suggest
from lsys_gen.files import readable
from lsys_gen.growth.reach import IDLE_ANGLE, ignores_angle
from lsys_gen.notices import notify
from lsys_gen.recipe import Entry, Recipe, presets
from lsys_gen.recipe.notes import MOST_SHOWN
from lsys_gen.runs import Observer, Outcome, Run, Settings, run_sweep
from lsys_gen.runs.config import read_config
from lsys_gen.runs.folder import CATALOG, RECORD
from lsys_gen.runs.memory import reminder
from lsys_gen.runs.settings import Parents, named_options
from lsys_gen.search import DEFAULT_MUTATE

if TYPE_CHECKING:
    import pandas as pd


def sweep(*sources: Source | Iterable[Source], **options: Any) -> Path:
    """Try, score and curate, as `lsys-gen sweep` does, and return the run folder.

    Args:
        sources: Recipes or other sources, a TOML config, or a run to resume. With none, the presets. Lists
            of them, drawings and catalog rows serve too.
        options: The command's options, with `_` for `-`, and `for_` for `--for`. A list or range may be text
            or a sequence. `set`, `filters` and `weights` are dicts.

    Raises:
        KeyboardInterrupt: After an interrupted sweep has saved and curated what it had.
    """
    outcome = request([one for given in sources for one in listed(given, "sweep")], options).run()
    if outcome.ending == "interrupted":
        raise KeyboardInterrupt
    return outcome.run.path


def load_catalog(run: str | Path, columns: Sequence[str] | None = None) -> "pd.DataFrame":
    """A run's catalog, with a row for each candidate, even while the sweep goes on.

    Rows are as they were stored. A column that the version which made a row did not have is null.

    Args:
        run: The run folder.
        columns: Read only these, which spares memory after a long sweep.
    """
    opened, columns = Run.open(run), [columns] if isinstance(columns, str) else columns
    if unknown := [name for name in columns or () if name not in opened.parts.schema.names]:
        raise InputError(f"{unknown[0]} is not a column.", suggest(unknown[0], opened.parts.schema.names))
    if opened.parts.is_mixed:
        notify(
            f"warning: several versions of lsys-gen made the rows of {opened.path}. "
            "Compare only those with the same features_version and score_version."
        )
    return opened.catalog(columns)


@dataclass(frozen=True)
class Request:
    """A sweep that is ready to run, and what to tell the user about anything that it leaves out."""

    parents: Parents
    settings: Settings
    out: Path | None
    notes: tuple[str, ...] = ()

    def run(self, observer: Observer | None = None) -> Outcome:
        """Do the sweep."""
        return run_sweep(self.parents, self.settings, self.out, observer)


def request(arguments: Sequence[Source], options: Mapping[str, Any]) -> Request:
    """Work out what a sweep's arguments and options ask for. Options win over a config or a stored run."""
    flags = named_options(options)
    out = folder_option(flags.pop("out", None), "--out")
    if run := _run_among(arguments):
        return Request(run.record.parents, run.record.settings.updated(flags), out or run.path)
    configs = [Path(str(one)) for one in arguments if _is_config(one)]
    if len(configs) > 1:
        raise InputError(f"a sweep takes one config, and {configs[1]} is a second.", "Run them in turn.")
    named = [one for one in arguments if not _is_config(one)]
    config, place = (read_config(configs[0]), str(configs[0])) if configs else ({}, "")
    own, own_out = config.pop("sources", None), folder_option(config.pop("out", None), f"{place}: out")
    entries = [found for source in named for found in _entries(source)]
    if not named and own is not None:
        entries = _config_entries(own, configs[0])
    settings = Settings().updated(config, place).updated(flags)
    if not entries:
        entries = list(presets().values())
        mutate = settings.mutate if "mutate" in config | flags else DEFAULT_MUTATE
        settings = replace(settings, mutate=mutate, invent=mutate in ("random", "evolve"))
    notes = [f"Left out {entry.name}: {entry.error.message}" for entry in entries if entry.error]
    if "edits" in config | flags and settings.mutate != "grid":
        notes.append("--edits has no effect without --mutate grid.")
    if settings.angle.items and settings.mutate == "none":
        idle = [entry.name for entry in entries if entry.recipe and ignores_angle(entry.recipe)]
        notes += [f"{name}: {IDLE_ANGLE} --set can vary its constants." for name in idle[:MOST_SHOWN]]
    notes += reminder(settings, out or own_out)
    return Request(_parents(entries), settings, out or own_out, tuple(notes))


def _run_among(arguments: Sequence[Source]) -> Run | None:
    """The run to resume, if one is named. A preset wins over a folder of the same name, unlike ./name."""
    for argument in arguments:
        if isinstance(argument, Recipe) or (isinstance(argument, str) and argument in presets()):
            continue
        beside = Path(argument).parent  # a config that happens to be called run.toml has no catalog beside it
        path = beside if Path(argument).name == RECORD and (beside / CATALOG).exists() else argument
        if Run.is_run(path) and len(arguments) > 1:
            hint = f"Give it alone to resume it, or name one of its drawings as {path}:ID."
            raise InputError(f"{path} is a run, which cannot be swept together with other sources.", hint)
        if Run.is_run(path):
            return Run.open(path)
    return None


def _is_config(argument: Source) -> bool:
    return not isinstance(argument, Recipe) and str(argument).lower().endswith(".toml")


def folder_option(given: Any, name: str) -> Path | None:
    """The folder that an option names, if it is given."""
    if given is None:
        return None
    if not isinstance(given, str | Path) or not str(given).strip() or any(c < " " for c in str(given)):
        raise InputError(f"{name} is {given!r}, which is not a folder's name.", "Write a path with /.")
    return Path(os.path.expanduser(given))


def _entries(source: Source) -> list[Entry]:
    """A source's recipes. Some entries of a file may be unreadable, but not all."""
    if isinstance(source, Recipe):
        return [Entry(source.id, source, None)]
    entries = sources.entries(source)
    if all(entry.error for entry in entries):
        raise (entries[0].error if entries else None) or InputError(f"{source} holds no recipe.")
    return entries


def _config_entries(listed: Any, config: Path) -> list[Entry]:
    """The recipes that a config names. Its files are looked for beside it first."""
    texts = [listed] if isinstance(listed, str) else listed
    if not (isinstance(texts, list) and texts and all(isinstance(text, str) for text in texts)):
        raise InputError(f"{config}: sources must list some text.", 'Write sources = ["fern", "dragon"].')
    entries = []
    for text in texts:
        file = text.rpartition(":")[0] or text
        beside = text not in presets() and any(os.path.exists(config.parent / one) for one in (text, file))
        try:
            entries += _entries(config.parent / text if beside else text)
        except InputError as error:
            raise type(error)(f"{config}: sources: {error.message}", error.hint) from None
    return entries


def _parents(entries: list[Entry]) -> Parents:
    """Each different recipe once, under its first name."""
    parents: dict[str, tuple[str, Recipe]] = {}
    for entry in entries:
        if entry.recipe is not None:
            parents.setdefault(entry.recipe.id, (readable(entry.name), entry.recipe))
    return tuple(parents.values())
