"""Taking rows into a run: counting them, telling the search, and saving them."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa

from lsys_gen.runs.catalog import CatalogWriter
from lsys_gen.runs.dispatch import Dispatcher, Piece
from lsys_gen.runs.executors import Executor
from lsys_gen.runs.folder import Run
from lsys_gen.runs.inheritance import InheritedCandidates, inherited_parts
from lsys_gen.runs.parts import CATALOG_SCHEMA, Part
from lsys_gen.runs.row_budget import RowBudget
from lsys_gen.search import Search

# A search with no end of its own has run dry when this many batches in a row hold nothing new.
BARREN_BATCHES = 100
MOST_INHERITED = 20_000  # rows of another version that a search which starts again is told of: the best


class Intake:
    """The state of a run in the main process. It starts as the catalog left it.

    After another version's rows, a search with an end starts again and passes over what has been tried. One
    with no end goes on from the next batch.
    """

    def __init__(self, run: Run, search: Search) -> None:
        parts = run.parts.parts()
        inherited = inherited_parts(parts)
        starts_again = bool(inherited) and search.total is not None
        self.progress = run.parts.progress()
        if inherited and inherited == parts:
            batch = 0 if starts_again else self.progress.batch + bool(self.progress.slot)
            self.progress = replace(self.progress, batch=batch, slot=0, fertile=batch)
        self.unsaved: list[pa.Table] = []
        self._run = run
        self._search = search
        self._inherited = InheritedCandidates(inherited, run.record.settings) if starts_again else None
        self._budget = RowBudget(run.record.settings, run.comparable, self.progress, search.guide)
        self._writer: CatalogWriter | None = None
        self._saved = self._recorded = replace(self.progress)
        self._untold: list[pa.Table] = []  # the rows so far of the batch being taken in
        search.skip_to(self.progress.batch)
        if search.learns and starts_again:
            self._untold.append(self._best_of(inherited))
        if search.learns:
            self._replay(parts[len(inherited) :] if starts_again else parts)

    def dispatcher(self, executor: Executor) -> Dispatcher:
        """Gives out the work from where the catalog left off."""
        done_before = self._inherited.has_all if self._inherited else None
        return Dispatcher(self._search, executor, self.progress.batch, self.progress.slot, done_before)

    @property
    def full(self) -> bool:
        """Whether as many candidates were tried as were asked for."""
        return self._budget.full

    @property
    def barren(self) -> bool:
        """Whether the search has stopped finding anything new."""
        return self._search.total is None and self.progress.batch - self.progress.fertile > BARREN_BATCHES

    @property
    def unsaved_rows(self) -> int:
        """How many rows wait in memory."""
        return self.progress.rows - self._saved.rows

    def take(self, piece: Piece) -> None:
        """Take in the next piece, or as much of it as the count allows."""
        progress, table = self.progress, self._search.scored(piece.table)
        repeats = self._inherited.among(table) if self._inherited else None
        rows, seen = self._budget.admit(table, piece.batch, repeats)
        if len(rows):
            self.unsaved.append(rows)
            if self._search.learns:
                self._untold.append(rows.select(self._search.told))
        progress.slot += seen
        if piece.last and seen == len(table):
            self._tell(piece.batch)
            progress.batch, progress.slot = piece.batch + 1, 0

    def save(self) -> None:
        """Write what was taken in since the last time. If it fails, it may be called again."""
        if self.progress != self._saved:
            self._writer = self._writer or CatalogWriter(self._run.parts)
            self._writer.save(self.unsaved, self.progress)
            self.unsaved, self._saved = [], replace(self.progress)
        if self._saved != self._recorded:
            with suppress(PermissionError):  # on Windows, while someone reads it; its counts are only a copy
                self._run.write_record(self._saved)
            self._recorded = self._saved

    def _tell(self, batch: int) -> None:
        if self._search.learns:
            self._search.tell(batch, pa.concat_tables(self._untold or [self._no_rows]))
            self._untold = []

    @property
    def _no_rows(self) -> pa.Table:
        return pa.schema(map(CATALOG_SCHEMA.field, self._search.told)).empty_table()

    def _best_of(self, parts: list[Part]) -> pa.Table:
        best = self._no_rows
        for table in self._run.comparable.tables(self._search.told, parts):
            best = pa.concat_tables([best, table.filter(table["reject"].is_null())])
            best = best.sort_by([("score", "descending")]).slice(0, MOST_INHERITED)
        return best

    def _replay(self, parts: list[Part]) -> None:
        """Tell the search of every stored batch again, those with no rows included."""
        told = 0
        for table in self._run.comparable.tables([*dict.fromkeys([*self._search.told, "batch"])], parts):
            rows = table.select(self._search.told)
            found = np.unique(table["batch"].to_numpy(), return_index=True, return_counts=True)
            for batch, start, count in zip(*(array.tolist() for array in found), strict=True):
                for earlier in range(told, batch):
                    self._tell(earlier)
                told = batch
                self._untold.append(rows.slice(start, count))
        for earlier in range(told, self.progress.batch):
            self._tell(earlier)
