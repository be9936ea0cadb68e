"""Which candidates count, and which of them get a row.

Everything here follows from the catalog's rows, in their order, so a resumed run decides as an unbroken one.
"""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lsys_gen.runs.comparable import ComparableRows
from lsys_gen.runs.parts import CATALOG_SCHEMA, Progress
from lsys_gen.runs.settings import Settings
from lsys_gen.search import NICHES
from lsys_gen.search.guide import Guide

RECENT_IDS = 65_536  # between merges into the sorted array


class KnownIds:
    """The IDs that have a row, at 8 bytes each."""

    def __init__(self, stored: Iterable[np.ndarray] = ()) -> None:
        self.recent: set[int] = set()
        self._sorted = np.concatenate([np.zeros(0, np.uint64), *stored])
        self._sorted.sort()

    def among_older(self, keys: np.ndarray) -> np.ndarray:
        """Which keys are known. Those added since the last call may be in `recent` instead."""
        if len(self.recent) >= RECENT_IDS:
            self._sorted.resize(len(self._sorted) + len(self.recent), refcheck=False)
            self._sorted[-len(self.recent) :] = np.sort(np.fromiter(self.recent, np.uint64))
            self._sorted.sort(kind="stable")  # which merges the two runs, and copies only the shorter
            self.recent = set()
        if not len(self._sorted):
            return np.zeros(len(keys), bool)
        return self._sorted.take(self._sorted.searchsorted(keys), mode="clip") == keys


class RowBudget:
    """Counts new candidates into `progress`, and keeps the rows of those that the row budget allows."""

    def __init__(self, settings: Settings, rows: ComparableRows, progress: Progress, guide: Guide) -> None:
        self._settings = settings
        self._progress = progress
        self._guide = guide
        self._best = np.full(NICHES, -np.inf)
        for table in rows.tables(
            sorted({"niche", "score", "reject", *guide.columns} | settings.where.columns)
        ):
            np.maximum.at(self._best, *self._standing(table))
        self._known = KnownIds(map(_keys, rows.catalog.tables(["id"])))

    @property
    def full(self) -> bool:
        """Whether as many candidates were tried as were asked for."""
        return self._settings.count is not None and self._progress.tried >= self._settings.count

    def admit(self, table: pa.Table, batch: int, repeats: np.ndarray | None = None) -> tuple[pa.Table, int]:
        """Take rows in, one by one, until the count is reached. Those marked in `repeats` are passed over.

        Returns:
            The rows for the catalog, and how many of `table` were looked at.
        """
        progress, settings = self._progress, self._settings
        keys = _keys(table)
        niches, scores = self._standing(table)
        older = self._known.among_older(keys) | (False if repeats is None else repeats)
        recent, best, rejected = self._known.recent, self._best, progress.rejected
        wanted = len(table) if settings.count is None else settings.count - progress.tried
        room = len(table) if settings.max_rows is None else settings.max_rows - progress.rows
        kept: list[int] = []
        tried = seen = 0
        columns = keys.tolist(), older.tolist(), niches.tolist(), scores.tolist(), table["reject"].to_pylist()
        for key, known, niche, score, reason in zip(*columns, strict=True):
            if tried >= wanted:
                break
            seen += 1
            if known or key in recent:
                continue
            tried += 1
            if reason is not None:
                rejected[reason] = rejected.get(reason, 0) + 1
            leads = reason is None and score > best[niche]
            if leads:
                best[niche] = score
            if leads or len(kept) < room:
                kept.append(seen - 1)
                recent.add(key)
        progress.tried += tried
        progress.rows += len(kept)
        progress.fertile = batch if tried else progress.fertile
        rows = table if len(kept) == len(table) else table.take(np.array(kept, np.int64))
        batches = pa.array(np.full(len(kept), batch, np.int32))
        return rows.append_column(CATALOG_SCHEMA.field("batch"), batches), seen

    def _standing(self, table: pa.Table) -> tuple[np.ndarray, np.ndarray]:
        """Each row's niche, and its merit there, which is minus infinity if it cannot be curated."""
        steered = self._guide.steered(table)
        eligible = pc.is_null(steered["reject"])
        if self._settings.where:
            eligible = pc.and_(eligible, self._settings.where.mask(table))
        niches = pc.fill_null(table["niche"], 0).to_numpy()
        return niches, np.where(eligible.to_numpy(), steered["score"].to_numpy(), -np.inf)


def _keys(table: pa.Table) -> np.ndarray:
    """Each ID as 64 bits. An ID is already a hash, so its last 64 bits in base 36 serve."""
    return np.array([int(text, 36) & (2**64 - 1) for text in table["id"].to_pylist()], np.uint64)
