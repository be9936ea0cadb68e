"""A catalog's rows as this version measures and scores them, so that any of them can be ranked together.

The catalog itself keeps what was stored. Rows that were measured again are kept beside it, in a file for each
part, which is only a cache: one that is lost, damaged or of another version is made again.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lsys_gen.notices import notify
from lsys_gen.runs.catalog import Catalog
from lsys_gen.runs.parts import DamagedPartError, Part, Progress, Versions, conformed, write_part
from lsys_gen.runs.settings import Settings
from lsys_gen.scoring import DESCRIPTIONS, NUMERIC, UNMEASURED
from lsys_gen.scoring.score import parts_of
from lsys_gen.scoring.scorer import NO_SCORE
from lsys_gen.search import SCHEMA, rejudge

REMEASURED = "remeasured"

MEASURED = (*DESCRIPTIONS, "fingerprint", "niche")
_CACHED = pa.schema(map(SCHEMA.field, ("id", *MEASURED)))
_STILL_SHOWN = ("reject", "family")  # of a row that was not measured again, so that it can still be found


def judged(rows: pa.Table, settings: Settings) -> pa.Table:
    """Rows of today's features, with the score and the reason for rejection that these settings give them."""
    if not len(rows):
        return rows
    built_in = rejudge(rows, settings.filters, settings.weights)
    scorer = settings.scorer
    if scorer.is_missing:  # a Python function is not stored, but the scores that it gave are
        given = np.where(pc.equal(rows["reject"], NO_SCORE).fill_null(False), np.nan, rows["score"])
        scorer = replace(scorer, scores=lambda _: given[rows["segments"].is_valid()])
    return scorer.apply(built_in, settings.filters)


def _rescored(rows: pa.Table, settings: Settings) -> pa.Table:
    """Rows of today's features, with the parts of the score worked out again from those, and judged."""
    if not len(rows):
        return rows
    unmeasured = ~was_measured(rows)
    found = {name: rows[name].fill_null(1).to_numpy() for name in NUMERIC}
    for name, values in parts_of(found).items():
        rows = rows.set_column(rows.schema.get_field_index(name), name, pa.array(values, mask=unmeasured))
    return judged(rows, settings)


def has_other_features(part: Part) -> bool:
    """Whether a part's rows must be measured again before they can be ranked with today's."""
    return bool(part.rows) and part.versions.features != Versions.current().features


def was_measured(rows: pa.Table) -> np.ndarray:
    """Which rows have measurements, unlike those that were too large or drew nothing."""
    return ~pc.is_in(rows["reject"], pa.array(list(UNMEASURED))).to_numpy()


def reasons(rows: pa.Table) -> Counter[str]:
    """How many rows were rejected, by reason."""
    counts = pc.value_counts(rows["reject"].drop_null()).to_pylist()
    return Counter({count["values"]: count["counts"] for count in counts})


class ComparableRows:
    """Reads a catalog under a run's own settings. A row that is yet to be measured again has a null score."""

    def __init__(self, catalog: Catalog, settings: Settings) -> None:
        self.catalog = catalog
        self._settings = settings
        self._unsaved: dict[str, pa.Table] = {}  # by the part's name, where the folder cannot be written

    def read(self, part: Part, columns: Sequence[str]) -> pa.Table:
        """Some columns of every row of a part."""
        if part.versions.compare_with(Versions.current()) or not set(columns) & set(MEASURED):
            return part.read(columns)
        if not has_other_features(part):
            return _rescored(part.read(), self._settings).select(columns)
        stored = part.read(list(dict.fromkeys([*columns, "id", "reject"])))
        again = self._judged_again(part)
        places = pc.index_in(stored["id"], again["id"].combine_chunks())
        unmeasured = pa.array(~was_measured(stored))

        def column(name: str) -> pa.ChunkedArray:
            if name not in MEASURED:
                return stored[name]
            new = again[name].take(places)
            if name in _STILL_SHOWN:
                return pc.if_else(places.is_valid(), new, stored[name])
            return pc.if_else(unmeasured, stored[name], new) if name == "score" else new

        return pa.table({name: column(name) for name in columns})

    def tables(self, columns: Sequence[str], parts: Sequence[Part] | None = None) -> Iterator[pa.Table]:
        """The rows that have a score of today's, in order, a part at a time."""
        for part in self.catalog.parts() if parts is None else parts:
            if part.rows:
                yield self.scored(part, columns)

    def between(self, numbers: range, columns: Sequence[str]) -> Iterator[pa.Table]:
        """Like `tables`, for the rows with these numbers in the whole catalog."""
        end = 0
        for part in self.catalog.parts():
            start, end = end, end + part.rows
            if (first := max(start, numbers.start)) < (last := min(end, numbers.stop)):
                yield self.scored(part, columns, first - start, last - first)

    def scored(
        self, part: Part, columns: Sequence[str], start: int = 0, count: int | None = None
    ) -> pa.Table:
        """Those of a part's rows, or of `count` from number `start` on, that have a score of today's."""
        if not has_other_features(part):
            return self.read(part, columns).slice(start, count)
        table = self.read(part, list(dict.fromkeys([*columns, "score"]))).slice(start, count)
        return table.filter(table["score"].is_valid()).select(columns)

    def reason_changes(self, part: Part) -> Counter[str]:
        """How many more of a part's rows each reason rejects today than it did when they were stored."""
        changes: Counter[str] = Counter()
        if not part.versions.compare_with(Versions.current()):
            changes.update(reasons(self.read(part, ["reject"])))
            changes.subtract(reasons(part.read(["reject"])))
        return changes

    def remeasured(self, part: Part) -> pa.Table:
        """The ID and the measurements of each row of a part that has been measured again."""
        if part.path.name in self._unsaved:
            return self._unsaved[part.path.name]
        with suppress(OSError, DamagedPartError):
            if (cached := self._cached(part)) is not None:
                return cached.read(schema=_CACHED)
        return _CACHED.empty_table()

    def stamp(self, part: Part) -> tuple[int, ...]:
        """Changes whenever more of a part's rows have been measured again, and is empty while none has."""
        if part.path.name in self._unsaved:
            return (len(self._unsaved[part.path.name]),)
        cached = self._cached(part) if has_other_features(part) else None
        return cached.stamp if cached else ()

    def add(self, part: Part, rows: pa.Table) -> None:
        """Keep new measurements of some of a part's rows: on disk if that can be done, or else in memory."""
        rows = pa.concat_tables([self.remeasured(part), conformed(rows, _CACHED)])
        path = self._cache_path(part)
        try:
            path.parent.mkdir(exist_ok=True)
            write_part(path, rows, Progress(), Versions.current())
            self._unsaved.pop(part.path.name, None)
        except OSError as error:
            self._unsaved[part.path.name] = rows
            notify(f"The new measurements cannot be kept in {path.parent}: {error.strerror or error}.")

    def _judged_again(self, part: Part) -> pa.Table:
        again = self.remeasured(part)
        if self._settings.scorer and len(again):  # it may read any column, such as the angle
            stored = part.read([name for name in SCHEMA.names if name not in MEASURED])
            again = again.filter(pc.is_in(again["id"], stored["id"].combine_chunks()))
            stored = stored.take(pc.index_in(again["id"], stored["id"].combine_chunks()))
            again = pa.table({name: (again if name in MEASURED else stored)[name] for name in SCHEMA.names})
        return _rescored(again, self._settings)

    def _cached(self, part: Part) -> Part | None:
        with suppress(OSError, DamagedPartError):
            cached = Part.at(self._cache_path(part))
            return None if has_other_features(cached) else cached
        return None

    def _cache_path(self, part: Part) -> Path:
        return self.catalog.path.parent / REMEASURED / part.path.name
