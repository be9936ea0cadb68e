"""A run folder: its files, its locks and its picks."""

import errno
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

import pyarrow as pa
from filelock import FileLock, Timeout

from lsys_gen.errors import InputError
from lsys_gen.features import InkedDrawing
from lsys_gen.files import readable, write_whole
from lsys_gen.growth import Limits
from lsys_gen.notices import notify
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.runs.catalog import Catalog
from lsys_gen.runs.commands import command
from lsys_gen.runs.comparable import ComparableRows
from lsys_gen.runs.parts import Progress, read_rows
from lsys_gen.runs.picks import MarkList
from lsys_gen.runs.record import Record
from lsys_gen.runs.svgs import svg_of
from lsys_gen.search.evaluation import standing
from lsys_gen.turtle import Drawing, draw

if TYPE_CHECKING:
    import pandas as pd

RECORD = "run.toml"
CATALOG = "catalog.parquet"
PICKS = "picks.txt"
DISLIKES = "dislikes.txt"
SWEEP_LOCK = ".sweep.lock"

# Looking whether a run is in use holds its lock for an instant, so those who want the lock outwait that.
GLANCE_SECONDS = 0.02
CLAIM_SECONDS = 1.0


class Run:
    """A run folder. Every method is safe while a sweep writes to it.

    Attributes:
        parts: Its catalog as it was stored.
        comparable: The same rows as this version measures and scores them.
    """

    def __init__(self, path: Path, record: Record, parts: Catalog | None = None) -> None:
        self.record = record
        self.parts = parts or Catalog(path / CATALOG)
        self.comparable = ComparableRows(self.parts, record.settings)
        self.move_to(path)

    def move_to(self, path: Path) -> None:
        """Take the folder to be at this path."""
        self.path = path
        self.parts.path = path / CATALOG
        self.sheet_path = path / "index.html"
        self.csv_path = path / "curated.csv"
        self.curated_path = path / "curated.parquet"
        self.picks_path = path / PICKS

    @staticmethod
    def is_run(path: str | Path) -> bool:
        """Whether a folder holds a run. Any text may be asked about."""
        try:
            return bool(str(path)) and (Path(path).expanduser() / RECORD).is_file()
        except (OSError, ValueError, RuntimeError):
            return False

    @classmethod
    def open(cls, path: str | Path) -> "Run":
        """Open the run in a folder."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(
                f"a {type(path).__name__} is not a run.", "Give one run folder, as text or a Path."
            )
        if not cls.is_run(path):
            if os.path.exists(path) and cls.is_run(around := Path(path).parent):
                raise InputError(f"{path} is only part of a run.", f"Give the run's folder, {around}.")
            newest = list_runs("outputs")[:1]
            raise InputError(
                f"{path} is not a run folder: there is no {RECORD} in it.",
                f"The newest run is {newest[0].path}." if newest else "Make one with: lsys-gen sweep",
            )
        folder = Path(path).expanduser()
        run = cls(folder, Record.read(folder / RECORD))
        run._point_out_strays()
        return run

    @property
    def name(self) -> str:
        """The folder's own name, fit for a title."""
        return readable(self.path.resolve().name)

    @property
    def page(self) -> Page:
        """The paper and pen that its candidates were measured on."""
        return self.record.settings.page

    @property
    def running(self) -> bool:
        """Whether a sweep is writing to it now."""
        if not (self.path / SWEEP_LOCK).exists():
            return False
        try:
            with FileLock(self.path / SWEEP_LOCK).acquire(GLANCE_SECONDS, poll_interval=GLANCE_SECONDS / 4):
                return False
        except OSError as error:  # a folder that cannot be written to has no sweep of ours in it
            return isinstance(error, Timeout)

    @property
    def summary(self) -> dict[str, Any]:
        """How many candidates were tried, passed and rejected, in how long, and whether it still runs."""
        return self.parts.progress().summary | {"running": self.running}

    def write_record(self, progress: Progress) -> None:
        """Write run.toml."""
        self.record.write(self.path / RECORD, progress)

    def catalog(self, columns: Sequence[str] | None = None) -> "pd.DataFrame":
        """The catalog as far as it is saved."""
        return self.parts.read(columns).to_pandas()

    def curated(self) -> list[dict[str, Any]]:
        """The curated rows, best first, in today's columns."""
        try:
            return as_dicts(read_rows(self.curated_path))
        except FileNotFoundError:
            return []
        except pa.ArrowException:
            hint = f"Make it again with: {command('curate', self.path)}"
            raise InputError(f"{self.curated_path} is damaged.", hint) from None

    def recipe(self, prefix: str) -> Recipe:
        """The recipe of a row, or of a pick from outside the catalog, by its ID or any unique start of it."""
        start = prefix.strip().lower()
        found: dict[str, Recipe] = {}
        if re.fullmatch(r"[a-z0-9]+", start):
            saved = map(_own_recipe, (self.path / "svg").glob(f"{start}*.svg"))
            found = {recipe.id: recipe for recipe in saved if recipe}
            if start not in found:
                lines = self.parts.recipes_starting(frozenset([start]))
                found |= {identity: Recipe.parse(line) for identity, line in lines.items()}
        return found[self._only(prefix, list(found))]

    def marks(self, name: str = PICKS) -> MarkList:
        """One of the folder's lists of drawings. The user is told of any line that cannot be followed."""
        drawn = {path.stem for path in (self.path / "svg").glob("*.svg")}
        familiar = {one for one in drawn if len(one) == len(self.record.parents[0][1].id) and one.isalnum()}
        marks = MarkList.read(self.path / name, familiar, self.parts.recipes_starting)
        for problem in marks.problems:
            notify(f"warning: {problem}")
        return marks

    def picks(self) -> list[str]:
        """The IDs of the picks, in the order they were made."""
        return self.marks().ids

    def dislikes(self) -> list[str]:
        """The IDs of the drawings that the user turned down. One that is in both lists is a pick."""
        disliked = self.marks(DISLIKES).ids
        picked = set(self.picks() if disliked else ())
        return [identity for identity in disliked if identity not in picked]

    def pick(self, wanted: str | Recipe) -> str:
        """Add a pick and write its SVG, which is all that keeps a recipe from outside the catalog.

        Returns:
            Its ID.
        """
        return self._mark(wanted, PICKS, instead_of=DISLIKES)

    def dislike(self, wanted: str | Recipe) -> str:
        """Like `pick`, for a drawing that is turned down. Each takes the drawing off the other's list."""
        return self._mark(wanted, DISLIKES, instead_of=PICKS)

    def unpick(self, prefix: str) -> None:
        """Remove a pick. Its SVG stays until the next curation, so a slip can be undone."""
        self._unmark(prefix, PICKS)

    def undislike(self, prefix: str) -> None:
        """Remove a dislike."""
        self._unmark(prefix, DISLIKES)

    def write_note(self, prefix: str, note: str) -> None:
        """Set the one-line note on a pick. An empty one clears it."""
        with self.locked("picks"):
            marks = self.marks()
            if not (matches := [known for known in marks.ids if known.startswith(prefix.strip().lower())]):
                raise InputError(f"{prefix!r} is not a pick of {self.path}.", "Pick it first.")
            marks.write_note(self._only(prefix, matches), note)

    def svg_path(self, identity: str) -> Path:
        """Where the SVG of an ID is kept."""
        return self.path / "svg" / f"{identity}.svg"

    def has_svg(self, identity: str) -> bool:
        """Whether a drawing's SVG is there. A power cut can leave an empty file, which does not count."""
        path = self.svg_path(identity)
        return path.exists() and bool(path.stat().st_size)

    def write_svg(self, recipe: Recipe, *, durable: bool = False) -> None:
        """Write a recipe's SVG, unless it is already there."""
        if not self.has_svg(recipe.id):
            self.store_svg(recipe.id, svg_of(recipe, self.limits, self.page, self.posed), durable=durable)

    def store_svg(self, identity: str, svg: str, *, durable: bool = False) -> None:
        """Keep this text as the SVG of an ID."""
        path = self.svg_path(identity)
        path.parent.mkdir(exist_ok=True)
        write_whole(path, svg, durable=durable, make_folders=False)

    @property
    def limits(self) -> Limits:
        """Those within which any of its rows can be drawn."""
        return Limits(max(Limits().segments, self.record.settings.max_segments))

    @property
    def is_listed(self) -> bool:
        """Whether its recipes keep the headings of their sources, so that they may need to be `posed`."""
        settings = self.record.settings
        return settings.mutate in ("none", "grid") and "heading" not in dict(settings.sets)

    def posed(self, drawing: Drawing) -> Drawing:
        """A drawing of this run as it is shown and plotted: upright, though its row has its source's heading.

        Bred recipes are upright as they are. A run from before there were poses keeps the pictures it had.
        """
        recipe = drawing.recipe
        is_own = any(
            (one.axiom, one.heading) == (recipe.axiom, recipe.heading) for _, one in self.record.parents
        )
        if not (self.is_listed and is_own) or self.parts.parts()[0].versions.search == 1:
            return drawing
        inked = InkedDrawing.of(drawing, self.page)
        turned = standing(recipe, inked) if inked else recipe
        return drawing if turned is recipe else draw(turned, Limits(max(Limits().segments, drawing.steps)))

    def remove_svgs_except(self, curated: Iterable[str]) -> None:
        """Remove the SVGs that we wrote and that are neither curated nor named as a pick or a dislike."""
        with self.locked("picks"):
            paths = list((self.path / "svg").glob("*.svg"))
            drawn = {path.stem for path in paths}
            wanted = set(curated).union(*(self.marks(name).mentioned(drawn) for name in (PICKS, DISLIKES)))
            for path in paths:
                is_draft = path.match(".*.draft.svg")  # a kill can leave one
                if is_draft or (path.stem not in wanted and _own_recipe(path)):
                    path.unlink(missing_ok=True)

    @contextmanager
    def locked(self, name: str) -> Iterator[None]:
        """Wait for, and hold, one of the folder's locks. The system frees it if the process dies."""
        if not self.path.is_dir():  # or the lock would make it again
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(self.path))
        with FileLock(self.path / f".{name}.lock"):
            yield

    def _mark(self, wanted: str | Recipe, name: str, instead_of: str) -> str:
        recipe = self.recipe(wanted) if isinstance(wanted, str) else wanted
        with self.locked("picks"):
            self.write_svg(recipe, durable=True)
            self.marks(name).add(recipe.id)
            if recipe.id in (other := self.marks(instead_of)).ids:
                other.remove(recipe.id)
        return recipe.id

    def _unmark(self, prefix: str, name: str) -> None:
        with self.locked("picks"):
            marks = self.marks(name)
            if matches := [known for known in marks.ids if known.startswith(prefix.strip().lower())]:
                marks.remove(self._only(prefix, matches))

    def _point_out_strays(self) -> None:
        if strays := self.parts.strays():
            names = ", ".join(readable(path.name) for path in strays[:5]) + ", ..." * (len(strays) > 5)
            notify(
                f"warning: {self.parts.path} holds files that are not part of the catalog: {names}\n"
                "  lsys-gen and load_catalog leave them out, but pandas.read_parquet would double rows or "
                "fail. Move them away."
            )
        for marks in ("picks", "dislikes"):
            for copy in self.path.glob(f"{marks}*[Cc]onflict*"):
                notify(
                    f"warning: {copy} is not read. Copy any {marks} that you want from it into {marks}.txt."
                )

    def _only(self, prefix: str, matches: list[str]) -> str:
        if not matches:
            hint = f"IDs are on the contact sheet and in {self.csv_path}."
            raise InputError(f"no ID in {self.path} starts with {prefix!r}.", hint)
        if len(matches) > 1:
            hint = f"Give more of it. These match: {', '.join(matches[:4])}."
            raise InputError(f"more than one ID in {self.path} starts with {prefix!r}.", hint)
        return matches[0]


def list_runs(folder: str | Path) -> list[Run]:
    """The runs directly inside a folder, newest first. Those that cannot be opened are left out."""
    runs = []
    for record in Path(folder).glob(f"*/{RECORD}"):
        with suppress(InputError, OSError):
            runs.append(Run(record.parent, Record.read(record)))
    return sorted(runs, key=lambda run: run.record.started, reverse=True)


def as_dicts(table: pa.Table) -> list[dict[str, Any]]:
    """Rows as values that JSON can hold, and so with no fingerprint."""
    return table.drop_columns(["fingerprint"]).to_pylist()


def _own_recipe(path: Path) -> Recipe | None:
    """The recipe in an SVG, if the file is named by that recipe's ID, as those that we write are."""
    with suppress(OSError, ElementTree.ParseError, InputError), path.open("rb") as file:
        for _, element in ElementTree.iterparse(file):
            if element.tag == "{http://purl.org/dc/elements/1.1/}source":
                recipe = Recipe.parse(element.text or "")
                return recipe if recipe.id == path.stem else None
    return None
