"""What a sweep or a curation knows of its user: their taste, and the looks that they have been shown."""

import re
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from lsys_gen.features.descriptors import LOOK, SAME_LOOK, unpack
from lsys_gen.scoring import taste, traits
from lsys_gen.scoring.score import ramp
from lsys_gen.scoring.taste import Taste
from lsys_gen.search.rows import SCHEMA

SHOWN = "shown"  # stands in `reject` for a look that was shown before. It is never stored
# A search that is only kept off a look polishes the next thing to it, so merit falls on the way there too.
STALE, FRESH, STALE_COST = SAME_LOOK, 2 * SAME_LOOK, 0.3
TASTE_WEIGHT = 0.7  # in merit, which is a geometric mean of taste and score, so that `GOOD` keeps its meaning
SAME_ANGLE = 1.0  # degrees
PAIRS_AT_ONCE = 2_000_000

_NOT_RULES = re.compile(r"; (?:angle|iterations|heading) = [^;]*")


class Shown:
    """Drawings that the user has seen, from rows that have their `recipe`, `angle` and `fingerprint`."""

    def __init__(self, rows: pa.Table) -> None:
        self._looks = _looks(rows)
        self._angles: dict[str, list[float]] = {}
        for line, angle in zip(rows["recipe"].to_pylist(), rows["angle"].to_pylist(), strict=True):
            self._angles.setdefault(series_of(line), []).append(angle)

    def __bool__(self) -> bool:
        return bool(self._angles)

    def distances(self, rows: pa.Table) -> np.ndarray:
        """How far each row is from the nearest. The same rules at nearly the same angle are 0 away."""
        looks, nearest = _looks(rows), np.empty(len(rows))
        step = max(PAIRS_AT_ONCE // len(self._looks), 1)
        for start in range(0, len(rows), step):
            squares = traits.squared_distances(looks[start : start + step], self._looks)
            nearest[start : start + step] = np.sqrt(squares.min(axis=1))
        for row, (line, angle) in enumerate(
            zip(rows["recipe"].to_pylist(), rows["angle"].to_numpy(), strict=True)
        ):
            if any(abs(angle - one) < SAME_ANGLE for one in self._angles.get(series_of(line), ())):
                nearest[row] = 0
        return nearest


@dataclass(frozen=True, eq=False)
class Guide:
    """Turns scores into merit for one person. The empty one, which is false, changes nothing.

    Attributes:
        favourites: The rows of their picks.
        own_score: The score is the user's, and may be any number.
    """

    taste: Taste | None = None
    shown: Shown | None = None
    favourites: pa.Table = field(default_factory=SCHEMA.empty_table)
    own_score: bool = False

    def __bool__(self) -> bool:
        return bool(self.taste or self.shown)

    @property
    def columns(self) -> tuple[str, ...]:
        """Those that `steered` reads."""
        return (taste.COLUMNS if self.taste else ()) + (
            ("recipe", "angle", "fingerprint") if self.shown else ()
        )

    @property
    def shown_favourites(self) -> pa.Table:
        """Those of the picks that are to be left out."""
        return self.favourites.filter(self.fresh(self.favourites)["reject"].is_valid())

    @property
    def stock(self) -> pa.Table:
        """The picks as parents. One that is to be left out gives way to a fresh child nearly as good."""
        rows = self.suited(self.fresh(self.favourites))
        return with_column(rows, "reject", np.full(len(rows), None))

    def steered(self, rows: pa.Table) -> pa.Table:
        """The rows with merit for their score, and with those of a look that was shown rejected."""
        return self.suited(self.fresh(rows))

    def fresh(self, rows: pa.Table) -> pa.Table:
        """The part of `steered` that memory does."""
        if not self.shown:
            return rows
        passing, distances = rows["reject"].is_null().to_numpy(), np.full(len(rows), np.inf)
        distances[passing] = self.shown.distances(
            rows.select(["recipe", "angle", "fingerprint"]).filter(passing)
        )
        reasons = np.where(distances < STALE, SHOWN, rows["reject"].to_numpy())
        rows = with_column(rows, "reject", reasons)
        if self.own_score:
            return rows
        return with_column(
            rows, "score", rows["score"].to_numpy() * (1 - STALE_COST * ramp(distances, FRESH, STALE))
        )

    def suited(self, rows: pa.Table) -> pa.Table:
        """The part of `steered` that taste does."""
        if not self.taste:
            return rows
        scores, suits = rows["score"].to_numpy(), self.taste.of(rows)
        if self.own_score:
            return with_column(rows, "score", marked_down(scores, 1 - suits))
        return with_column(rows, "score", scores ** (1 - TASTE_WEIGHT) * suits**TASTE_WEIGHT)


def series_of(line: str) -> str:
    """What a recipe's canonical line shares with itself at other angles, iterations and headings."""
    return _NOT_RULES.sub("", line)


def marked_down(scores: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Scores less a share of their size, which lowers negative ones too."""
    return scores - np.abs(scores) * shares


def with_column(rows: pa.Table, name: str, values: np.ndarray) -> pa.Table:
    """The rows with other values in one column."""
    at = rows.schema.get_field_index(name)
    return rows.set_column(at, rows.schema.field(at), pa.array(values, rows[name].type))


def _looks(rows: pa.Table) -> np.ndarray:
    return unpack(rows["fingerprint"].to_pylist())[:, LOOK]
