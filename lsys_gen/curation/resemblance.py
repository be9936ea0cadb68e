"""How much catalog rows resemble one another, in look, in style and in their rules."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from lsys_gen.features.descriptors import LOOK, SAME_LOOK, STYLE, distances, unpack
from lsys_gen.features.measuring import survey
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.scoring import Filters, Weights
from lsys_gen.scoring.metrics import inking_of, report
from lsys_gen.scoring.score import ramp
from lsys_gen.search.angles import EXACT, divisions
from lsys_gen.search.archive import is_worked_out
from lsys_gen.search.fit import fitted
from lsys_gen.search.guide import series_of
from lsys_gen.search.themes import stock_of
from lsys_gen.turtle import draw

SAME_PICTURE = 4.0  # turning or mirroring a drawing seldom moves its fingerprint further
NEAR_ANGLE = 1.0  # the same rules less than this many degrees apart are one look
SNAP_ANGLE = 2.0  # and up to this many, if their fingerprints agree, one may stand in for the other
LOCK_ANGLE, LOCKING = 6.0, 0.1  # or up to this many, if so much more of its lines then meet
LATTICE, MOST_TANGLE = 12, 0.05  # turns that come full circle; crossings and strays to a segment
NEIGHBOURING, NEIGHBOUR_REACH = 10.0, 2.2 * SAME_LOOK  # in degrees, and between fingerprints
AS_GOOD = 0.015  # a score that is less than this share below another is as good
STYLE_REACH = 8.0  # how far round it a curated drawing makes its style less welcome
STYLE_COST = 0.08
TWIN_REACH = 16.0  # the same for its whole fingerprint
TWIN_COST = 0.6
KIN_COST = 0.25  # for recipes whose rules read much like its own
PHRASES = 1021  # flags that the runs of characters in a recipe are hashed to
READ = 200  # bytes of its rules that are looked at for them; few enough for a byte to count those shared
AT_ONCE = 1024  # rows whose text is held at once, which must be a multiple of 8


class Pool:
    """How shortlisted rows resemble one another.

    Attributes:
        designed: Which rows are warped, or just as a kind of grammar or a layout worked them out.
        in_order: Which are at the angle of a lattice, with lines that neither cross nor brush past.
    """

    def __init__(self, rows: pa.Table) -> None:
        self.prints = np.asfortranarray(unpack(rows["fingerprint"].to_pylist()))  # quicker to compare
        self._angles = rows["angle"].to_numpy()
        self._divisions, self._junctions = divisions(self._angles), rows["junctions"].to_numpy()
        self._tangled = rows["stray"].to_numpy() + rows["crossings"].to_numpy() > MOST_TANGLE
        self.in_order = (self._divisions <= LATTICE) & ~self._tangled
        self._rules = _hashes(zip(each(rows["axiom"]), each(rows["rules"]), strict=True))
        self._series = _hashes(map(series_of, each(rows["recipe"])))
        # A graft can lose what set it apart, so it may be of one look with its stock.
        self._grammars = numbered(map(stock_of, each(rows["grammar"])))
        made = zip(each(rows["recipe"]), each(rows["genes"]), strict=True)
        self.designed = np.array([is_worked_out(*one) for one in made], bool)
        self._phrases, self._counts = _phrases(rows["rules"])

    def unrelated(self, row: int) -> np.ndarray:
        """The rows that differ from this one by design, whatever their fingerprints say.

        A fingerprint is mostly outline, so it takes a Penrose tiling, a sunflower and a mandala for one disc.
        """
        return (self.designed | self.designed[row]) & (self._grammars != self._grammars[row])

    def resembling(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """The rows that have the same look as this one, and those among them that are mere repeats.

        One recipe at clearly other settings is not a repeat, so it may fill places that no new look can.
        """
        apart = distances(self.prints, self.prints[row])
        nudged = (self._series == self._series[row]) & (abs(self._angles - self._angles[row]) < NEAR_ANGLE)
        alike = nudged | (apart < SAME_LOOK)
        repeats = nudged | (apart < SAME_PICTURE) | alike & (self._rules != self._rules[row])
        return alike, repeats & ~self.unrelated(row)

    def neighbours(self, row: int) -> np.ndarray:
        """The rows that are this one's recipe a little further open or closed, where neither is in order."""
        near = (self._series == self._series[row]) & (abs(self._angles - self._angles[row]) <= NEIGHBOURING)
        return (
            near
            & ~(self.in_order | self.in_order[row] | self.unrelated(row))
            & (distances(self.prints, self.prints[row]) < NEIGHBOUR_REACH)
        )

    def at_exact_angle(self, row: int, among: np.ndarray) -> int:
        """The row that is this one's recipe and look at the simplest angle nearby, which may be itself.

        Scores have no say, since they do not peak at exact angles.
        """
        gaps, apart = abs(self._angles - self._angles[row]), distances(self.prints, self.prints[row])
        locks = self._junctions >= self._junctions[row] + LOCKING
        untangles = self.in_order & self._tangled[row]
        reach = np.select([untangles, locks], [NEIGHBOURING, LOCK_ANGLE], SNAP_ANGLE)
        near = (gaps < NEAR_ANGLE) | (apart < SAME_LOOK) & (gaps <= reach)
        simpler = self._divisions < min(self._divisions[row], EXACT + 1)
        rows = np.flatnonzero(among & near & simpler & (self._series == self._series[row]))
        return int(rows[self._divisions[rows].argmin()]) if len(rows) else row

    def similarity_penalty(self, row: int) -> np.ndarray:
        """How much less welcome each row is once this one is on the sheet."""
        style = distances(self.prints, self.prints[row], STYLE) / STYLE_REACH
        whole = distances(self.prints, self.prints[row], slice(None)) / TWIN_REACH
        own = self._phrases[np.unpackbits(self._phrases[:, row // 8, None], axis=1)[:, row % 8] == 1]
        shared = np.unpackbits(own, axis=1, count=len(whole)).sum(axis=0, dtype=np.uint8)
        kin = ramp(shared / np.maximum(self._counts + self._counts[row] - shared, 1), 0.3, 0.7)
        related = TWIN_COST * np.exp(-(whole**4)) + KIN_COST * kin
        return STYLE_COST * np.exp(-(style**2)) + np.where(self.unrelated(row), 0, related)


def fingerprint_of(recipe: Recipe, page: Page) -> bytes:
    """The fingerprint that a recipe's row would have."""
    inking = inking_of(draw(fitted(recipe, page)), page)
    return report([survey(inking)], Filters(), Weights())["fingerprint"][0].tobytes()


def first_sightings(chosen: pa.Table, tables: Iterable[pa.Table]) -> np.ndarray:
    """For each chosen row, the number of the first row in the tables of its kind and look, and as good."""
    kinds = chosen["grammar"].to_pylist()
    prints, scores = unpack(chosen["fingerprint"].to_pylist()), chosen["score"].to_numpy()
    bars, first, start = scores - AS_GOOD * abs(scores), np.full(len(chosen), np.inf), 0
    for table in tables:
        found = table["score"].to_numpy()
        rows = np.flatnonzero((found >= bars.min()) & table["reject"].is_null().to_numpy())
        others = unpack(table["fingerprint"].take(rows).to_pylist())
        grammars = np.array(table["grammar"].take(rows).to_pylist(), object)
        for at in np.flatnonzero(np.isinf(first)):
            same = (found[rows] >= bars[at]) & (grammars == kinds[at])
            same[same] = distances(others[same], prints[at]) < SAME_LOOK
            first[at] = start + rows[same].min() if same.any() else np.inf
        start += len(table)
    return np.minimum(first, start - 1).astype(int)


def nearest_of(prints: np.ndarray, others: np.ndarray, part: slice = LOOK) -> np.ndarray:
    """The distance from each fingerprint to the nearest of some others."""
    nearest = np.full(len(prints), np.inf)
    for other in others:
        nearest = np.minimum(nearest, distances(prints, other, part))
    return nearest


def _hashes(names: Iterable[Hashable]) -> np.ndarray:
    """Like `numbered`, but without holding the names."""
    return np.fromiter(map(hash, names), np.int64)


def _phrases(texts: pa.ChunkedArray) -> tuple[np.ndarray, np.ndarray]:
    """For each hashed run of three characters, a bit for each text that has it; and each text's count."""
    bits, counts = np.empty((PHRASES, -(-len(texts) // 8)), np.uint8), np.empty(len(texts), int)
    for start in range(0, len(texts), AT_ONCE):
        some = [text.encode()[:READ] for text in texts.slice(start, AT_ONCE).to_pylist()]
        letters = np.array(some, f"S{READ}").view(np.uint8).reshape(-1, READ).astype(np.int32)
        runs = (letters[:, :-2] * 6961 + letters[:, 1:-1] * 127 + letters[:, 2:]) % PHRASES
        flags, present = np.zeros((PHRASES, len(some)), bool), letters[:, 2:].nonzero()
        flags[runs[present], present[0]] = True
        bits[:, start // 8 : (start + AT_ONCE) // 8] = np.packbits(flags, axis=1)
        counts[start : start + AT_ONCE] = flags.sum(axis=0)
    return bits, counts


def each(column: pa.ChunkedArray) -> Iterator[Any]:
    """A column's values, of which only a few are Python objects at a time."""
    for start in range(0, len(column), AT_ONCE):
        yield from column.slice(start, AT_ONCE).to_pylist()


def numbered(names: Iterable[Hashable]) -> np.ndarray:
    """A number for each name, which equal names share."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(name, len(numbers)) for name in names], dtype=int)
