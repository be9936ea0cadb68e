"""Choosing the curated rows from a catalog."""

import tomllib
from collections import Counter
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import tomli_w

from lsys_gen.curation import Chooser, fingerprint_of
from lsys_gen.curation.shortlisting import is_pinwheel
from lsys_gen.errors import InputError
from lsys_gen.files import write_whole
from lsys_gen.recipe import Recipe, read_text
from lsys_gen.runs.comparable import judged, reasons
from lsys_gen.runs.executors import Errands, LocalExecutor
from lsys_gen.runs.folder import Run, as_dicts
from lsys_gen.runs.learning import remember_sheet
from lsys_gen.runs.memory import KEYS, Memory
from lsys_gen.runs.publishing import kept_sources, publish
from lsys_gen.runs.remeasuring import remeasure
from lsys_gen.runs.reviewing import Reviewer
from lsys_gen.runs.reviews import ENOUGH, Reviews, has_critic
from lsys_gen.runs.settings import Settings
from lsys_gen.scoring.scorer import Scorer
from lsys_gen.search import SCHEMA, Search
from lsys_gen.search.plan import Plan

CHOICES = "curation.toml"
CHOSEN_MEMORY = "curation.parquet"  # takes the place of the sweep's, if `curate` had --taste or --avoid

ROWS_AT_ONCE = 10_000  # about one part; more would be quicker, and take more memory


@dataclass(frozen=True)
class Choices:
    """What `curate` was last asked, which takes the place of the sweep's own settings.

    Attributes:
        options: Those of the sweep's options that `curate` takes.
        like: The recipes that curated drawings should resemble, by ID.
        unlike: Those that they should not.
        learned: When `--taste` or `--avoid` was read, since the same folders may hold more next time.
    """

    options: Mapping[str, Any] = field(default_factory=dict)
    like: Mapping[str, str] = field(default_factory=dict)
    unlike: Mapping[str, str] = field(default_factory=dict)
    learned: datetime | None = None

    def __bool__(self) -> bool:
        return bool(self.options or self.like or self.unlike)

    @classmethod
    def read(cls, path: Path) -> "Choices":
        """The stored choices; none if there is no file."""
        if not path.exists():
            return cls()
        try:
            options = tomllib.loads(read_text(path))
            like, unlike = dict(options.pop("like", {})), dict(options.pop("unlike", {}))
            learned = options.pop("learned", None)
        except (ValueError, TypeError) as error:
            raise InputError(f"{path} cannot be read: {error}", "Curate again, or remove it.") from None
        return cls(options, like, unlike, learned)

    def write(self, path: Path) -> None:
        """Store the choices, or remove the file if there are none."""
        if self:
            others = {"unlike": dict(self.unlike), "learned": self.learned}
            document = {**self.options, "like": dict(self.like)} | {k: v for k, v in others.items() if v}
            write_whole(path, tomli_w.dumps(document), durable=True, make_folders=False)
        else:
            path.unlink(missing_ok=True)


@dataclass(frozen=True)
class Curation:
    """The result of curating.

    Attributes:
        settings: The sweep's settings, with the user's choices applied.
        summary: Like `Run.summary`, under those settings' filters.
        matching: How many rows both passed and met the condition.
        table: The curated rows, best first.
        surprises: How many at the end of them were not chosen for the user's taste.
        shown: How many of the matching rows were left out as looks that were shown or disliked before.
        pinwheels: How many were left out because they can read as a swastika.
        reviewed: How many the critic looked at, if it had a say.
    """

    settings: Settings
    summary: dict[str, Any]
    matching: int
    table: pa.Table
    surprises: int = 0
    shown: int = 0
    pinwheels: int = 0
    reviewed: int = 0

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        """The curated rows as plain values."""
        return as_dicts(self.table)


def curate_by(run: Run, choices: Choices, asked: Settings) -> Curation:
    """Curate a run once, and store the choices. `asked` has the options that are not stored."""
    with run.locked("curate"):
        memory = Memory.of_sweep(run.record.settings, run.path)
        if renewed := choices.options.keys() & KEYS:
            memory, choices = memory.renewed(asked, renewed), replace(choices, learned=datetime.now())
        remember_sheet(run)
        selection = _Selection(run, choices, asked, memory)
        if "critic" in choices.options and has_critic(asked):
            with closing(LocalExecutor(asked.workers)) as workers:
                Reviewer(run, asked).finish(workers, however_short=True)
        curation = selection.publish()
        if renewed:
            memory.write(run.path / CHOSEN_MEMORY)
        choices.write(run.path / CHOICES)
        if not renewed:
            (run.path / CHOSEN_MEMORY).unlink(missing_ok=True)
    return curation


class Curator:
    """Keeps the curated files of a growing run up to date, reading each row only once."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._selection = self._selected(Choices.read(run.path / CHOICES))

    @property
    def choices(self) -> Choices:
        """The user's choices at the last refresh."""
        return self._selection.choices

    def refresh(self, errands: Errands | None = None) -> Curation:
        """Curate the rows saved so far, by the latest choices.

        Given `errands`, workers do the drawing, which spares this process the memory of its libraries.
        """
        with self._run.locked("curate"):
            choices = Choices.read(self._run.path / CHOICES)
            if choices != self.choices:
                self._selection = self._selected(choices)
            return self._selection.publish(errands)

    def _selected(self, choices: Choices) -> "_Selection":
        run, settings = self._run, self._run.record.settings
        memory = Memory.read(run.path / CHOSEN_MEMORY, run.page) if choices.learned else None
        return _Selection(run, choices, settings, memory or Memory.of_sweep(settings, run.path))


class _Selection:
    """A shortlist under one set of choices."""

    def __init__(self, run: Run, choices: Choices, asked: Settings, memory: Memory) -> None:
        self.choices = choices
        self._run = run
        self._settings = run.record.settings.extended_as(asked).updated(
            choices.options, str(run.path / CHOICES)
        )
        if self._settings.scorer.is_missing and self._settings.scorer == asked.scorer:
            self._settings = replace(
                self._settings, scorer=asked.scorer
            )  # which may have the function itself
        if self._settings.keep:
            remeasure(run, self._settings, list(choices.like))
        like = [fingerprint_of(Recipe.parse(line), run.page) for line in choices.like.values()]
        self._chooser = Chooser(
            memory.guide(self._settings, choices.unlike.values()), self._settings.keep, like
        )
        self._rows_read = 0
        self._avoid: list[bytes] | None = None
        self._reviews, self._reviewed = Reviews(), SCHEMA.empty_table()
        self._pinwheels = 0
        self._matching = self._shown = 0
        self._rejudged: Counter[str] = (
            Counter()
        )  # the change in each reason's count under other filters or versions

    def publish(self, errands: Errands | None = None) -> Curation:
        """Take in new rows, and write the curated files."""
        self._catch_up_with_critic()
        self._catch_up()
        self._reviewed = self._reviewed.combine_chunks()  # each part added a chunk of a few rows
        keep, chooser, reviewed = self._settings.keep, self._chooser, 0
        if len(self._reviewed) and self._reviews.rows >= ENOUGH * self._rows_read:
            chooser = chooser.swayed(self._reviewed, self._reviews.of(self._reviewed))
            reviewed = len(self._reviewed)
        avoid = self._looks_to_avoid(errands) if self._matching else None
        chosen, surprises = chooser.choose(avoid or (), pad=self._settings.pad)
        counts = surprises, self._shown, self._pinwheels, reviewed
        curation = Curation(self._settings, self._summary(), self._matching, chosen, *counts)
        if keep:
            publish(self._run, chosen, curation.summary, avoid, errands)
        else:
            for path in (self._run.sheet_path, self._run.csv_path, self._run.curated_path):
                path.unlink(missing_ok=True)
        self._run.remove_svgs_except(row["id"] for row in curation.rows)
        return curation

    def _looks_to_avoid(self, errands: Errands | None) -> list[bytes]:
        """Those of the run's sources."""
        if self._avoid is None:
            self._avoid = kept_sources(self._run)
        if self._avoid is None:
            record = self._run.record
            work = partial(_looks_of_sources, replace(record.settings, scorer=Scorer()).plan(record.parents))
            (found,) = errands([work]) if errands else [None]
            self._avoid = found if isinstance(found, list) else work()
        return self._avoid

    def _catch_up_with_critic(self) -> None:
        """Take in new reviews, and those of their rows that were read before they came."""
        if not has_critic(self._settings) or self.choices.like:
            return
        start, self._reviews = self._reviews.rows, Reviews.read(self._run.path)
        if self._reviews.rows < start:  # the file was removed
            start, self._reviewed = 0, SCHEMA.empty_table()
        numbers = range(start, min(self._reviews.rows, self._rows_read))
        for rows in self._run.comparable.between(numbers, SCHEMA.names):
            rows = self._judged(self._reviews.among(rows))
            matching, pinwheels = self._sorted_out(rows)
            self._keep_reviewed(rows.filter(matching & ~pinwheels))

    def _keep_reviewed(self, welcome: pa.Table) -> None:
        if self._reviews.rows:
            self._reviewed = pa.concat_tables([self._reviewed, self._reviews.among(welcome)])

    def _catch_up(self) -> None:
        if not self._settings.keep:
            return
        rows = self._run.comparable
        waiting: list[pa.Table] = []
        changes: Counter[str] = Counter()
        parts, end = self._run.parts.parts(), 0
        for part in parts:
            start, end = end, end + part.rows
            if end > self._rows_read:
                waiting.append(rows.scored(part, SCHEMA.names, max(0, self._rows_read - start)))
                changes.update(rows.reason_changes(part))
            if waiting and (part is parts[-1] or sum(map(len, waiting)) >= ROWS_AT_ONCE):
                welcome, waiting = self._welcome(pa.concat_tables(waiting)), []
                self._shown += self._chooser.add(welcome)
                self._keep_reviewed(welcome)
                self._rejudged.update(changes)
                changes, self._rows_read = Counter(), end
                del welcome  # before the next part is read

    def _welcome(self, stored: pa.Table) -> pa.Table:
        """Those of some rows that may be curated. The others are counted."""
        if (table := self._judged(stored)) is not stored:
            self._rejudged.update(reasons(table))
            self._rejudged.subtract(reasons(stored))
        matching, pinwheels = self._sorted_out(table)
        self._matching += int(matching.sum())
        self._pinwheels += int(pinwheels.sum())
        return table.filter(matching & ~pinwheels)

    def _judged(self, stored: pa.Table) -> pa.Table:
        settings, own = self._settings, self._run.record.settings
        is_same = (settings.filters, settings.weights) == (own.filters, own.weights)
        return stored if is_same and settings.scorer is own.scorer else judged(stored, settings)

    def _sorted_out(self, table: pa.Table) -> tuple[np.ndarray, np.ndarray]:
        """Which rows pass and meet the condition, and which of those are pinwheels that it does not name."""
        where = self._settings.where
        matching = table["reject"].is_null().to_numpy() & where.mask(table).to_numpy()
        return matching, matching & is_pinwheel(table) & ("pinwheel" not in where.columns)

    def _summary(self) -> dict[str, Any]:
        progress = self._run.parts.progress()
        return replace(progress, rejected=dict(Counter(progress.rejected) + self._rejudged)).summary


def _looks_of_sources(plan: Plan) -> list[bytes]:
    return Search(plan).avoid
