"""The finds that evolution breeds from.

This is MAP-Elites (Mouret and Clune, 2015) with deep cells. A cell holds the drawings of one line of descent
and one kind, so that a line which the score flatters cannot crowd out the others. Within a cell each look
has one elite, which only a better drawing of that look replaces. Only the order of scores is relied on, so a
user's formula serves as well as the built-in score.
"""

import math
from bisect import bisect_left, bisect_right, insort
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from lsys_gen.features.descriptors import KINDS, LOOK, SAME_LOOK, kind_of, unpack
from lsys_gen.recipe import Recipe
from lsys_gen.scoring import GOOD
from lsys_gen.search.evaluation import can_be_turned
from lsys_gen.search.front import front
from lsys_gen.search.novelty import Familiarity
from lsys_gen.search.plan import Plan

COLUMNS = (
    "id",
    "origin",
    "grammar",
    "emitter",
    "genes",
    "recipe",
    "folds",
    "score",
    "niche",
    "pinwheel",
    "fingerprint",
    "reject",
)
LOOKS = 16  # elites in a cell
LEADERS = 3  # the first so many of them have a chance of being curated
NEWCOMERS = 24  # the latest unfamiliar finds that a cell remembers
MOST_FAMILIAR = 3  # grids that may already know a look; about two in three such finds are truly new
LENGTH_COST = 0.01  # in score, for each doubling of a mutant's line, or mutants would lengthen all night
CELL_RIVALS = 4  # a parent's cell is the best of this many of its kind
LINE_RIVALS = 6  # the same for an elite that is chosen from a whole line
EVENNESS = 0.5  # a kind breeds in proportion to its cells to this power, so that easy kinds cannot take over
RADIAL_SHARE = 0.5  # figures set round a centre are easy to come by, and a sheet takes few
# With a taste, this share of parents come from the best of so many cells, whatever their kind.
TASTE_SHARE, TASTE_RIVALS = 0.6, 24
MOST_MISSES = 30
# Once every kind has had its turn, this share of leaders come from the front, which is found now and then.
FRONT_SHARE, FRONT_FROM, FRONT_EVERY, FRONT_DEPTH = 0.6, 192, 32, 5
# As finds elsewhere get rarer, up to this share of other elites do too: half of it after so many batches.
LATE_SHARE, LATE = 0.7, 700
# What a find is worth to the emitter that made it, beside a new look that leads the best cell of its kind.
IMPROVEMENT, NOVELTY = 0.5, 0.02

_WARP = "; warp = "


class Parent(NamedTuple):
    """A source or a find. `line` is its canonical line."""

    merit: float
    id: str
    origin: str
    grammar: str | None
    emitter: str | None
    genes: str | None
    line: str
    folds: int = 1

    @property
    def is_worked_out(self) -> bool:
        """Whether changing its rules would only spoil it, by parting lines that were made to meet."""
        return is_worked_out(self.line, self.genes)

    @property
    def is_warped(self) -> bool:
        """Whether it has a warp."""
        return _WARP in self.line

    @property
    def recipe(self) -> Recipe:
        """Its recipe, with the iterations and the heading left to be fitted."""
        return _unfitted(self.line)


class Find(NamedTuple):
    """A row that added to the archive, and how much, from 0 to 1."""

    parent: Parent
    worth: float


@dataclass
class _Cell:
    elites: list[Parent] = field(default_factory=list)  # best first
    looks: list[tuple[int, ...]] = field(default_factory=list)
    newcomers: deque[Parent] = field(default_factory=lambda: deque(maxlen=NEWCOMERS))
    top: float = -np.inf  # the best score that it has held

    def offer(self, parent: Parent, look: tuple[int, ...]) -> tuple[int, bool]:
        """Its place among the elites, which is `LOOKS` if it has none, and whether its look is new here."""
        elites, near = self.elites, []
        for at, other in enumerate(self.looks):
            if math.dist(look, other) < SAME_LOOK:
                if elites[at].merit >= parent.merit:
                    return LOOKS, False
                near.append(at)
        for at in reversed(near):
            del elites[at], self.looks[at]
        place = bisect_right(elites, -parent.merit, key=lambda elite: -elite.merit)
        elites.insert(place, parent)
        self.looks.insert(place, look)
        del elites[LOOKS:], self.looks[LOOKS:]
        return place, not near


class Archive:
    """Its size depends on the number of sources and of kinds of grammar, and not on the length of the run.

    Attributes:
        sources: The recipes that the sweep began with.
        risen: The drawings of the latest batch that became leaders of their cells, the worthiest first.
    """

    def __init__(self, plan: Plan, has_taste: bool = False) -> None:
        self.sources = [Parent(0, name, name, None, None, None, str(recipe)) for name, recipe in plan.sources]
        self.risen: list[Parent] = []
        self._own_score = bool(plan.scorer)
        self._invents = plan.invent
        self._has_taste = has_taste
        self._cells: dict[tuple[str, bool, int], _Cell] = {}
        self._kinds: dict[int, list[_Cell]] = {}
        self._tops: dict[int, list[float]] = {}  # of each kind's cells, rising
        self._shares: list[float] = []
        self._familiarity = Familiarity()
        self._front: list[tuple[_Cell, int]] = []  # places in cells, so that a gain is bred from at once
        self._batches = 0
        self._lines: dict[str, list[Parent]] = {}  # the elites of those asked for since the last batch

    def __bool__(self) -> bool:
        return bool(self._cells)

    def add(self, rows: pa.Table) -> list[Find]:
        """Take in those of a batch's rows that passed."""
        welcome = rows["reject"].is_null().to_numpy()
        if self._invents:  # a sheet leaves pinwheels out, so they must not take the places of others
            welcome &= rows["pinwheel"].to_numpy() != 1
        rows = rows.select(COLUMNS).filter(welcome)
        scores = rows["score"].to_numpy()
        good = scores >= (np.median(scores) if self._own_score and len(rows) else GOOD)
        prints = rows["fingerprint"].to_pylist()
        unfamiliar = np.zeros(len(rows), bool)
        unfamiliar[good] = self._familiarity.meet(unpack(prints)[good]) <= MOST_FAMILIAR
        texts = (rows[name].to_numpy().tolist() for name in COLUMNS[:7])
        kinds = kind_of(rows["niche"].to_numpy()).tolist()
        parents = map(Parent._make, zip(scores.tolist(), *texts, strict=True))
        finds, risen = [], []
        for parent, kind, print_, is_good, is_unfamiliar in zip(
            parents, kinds, prints, good.tolist(), unfamiliar.tolist(), strict=True
        ):
            score = parent.merit
            if not (self._own_score or parent.genes):
                parent = Parent(score - LENGTH_COST * math.log2(len(parent.line)), *parent[1:])
            cell, worth = self._cell(parent, kind), 0.0
            if is_unfamiliar:
                cell.newcomers.append(parent)
                worth = NOVELTY
            if len(cell.elites) < LOOKS or parent.merit > cell.elites[-1].merit:
                place, new = cell.offer(parent, tuple(print_[LOOK]))
                standing = self._standing(cell, kind, score)
                if place < LEADERS and is_good:
                    worth += standing**3 * (1 if new else IMPROVEMENT) * _welcome(kind)
                    risen.append(Find(parent, worth))
            if worth:
                finds.append(Find(parent, worth))
        self.risen = [find.parent for find in sorted(risen, key=lambda find: -find.worth)]
        self._shares = list(accumulate(len(c) ** EVENNESS * _welcome(k) for k, c in self._kinds.items()))
        self._batches, self._lines = self._batches + 1, {}
        if self._invents and self._batches >= FRONT_FROM and self._batches % FRONT_EVERY == 0:
            self._front = self._found_front()
        return finds

    def leader(self, rng: Random) -> Parent:
        """One of the very best of a cell, or in a long sweep, often one that could be on the sheet."""
        if found := self._from_front(FRONT_SHARE, rng) or self._from_front(self._late_share, rng):
            return found
        return rng.choice(self._choose_cell(rng).elites[:LEADERS])

    def elite(self, rng: Random) -> Parent:
        """The best drawing of some look."""
        if found := self._from_front(self._late_share, rng):
            return found
        elites = self._choose_cell(rng).elites
        return elites[int(len(elites) * rng.random() ** 2)]

    def newcomer(self, rng: Random) -> Parent:
        """A recent good drawing of a look that had not been met."""
        cell = self._choose_cell(rng)
        return max(rng.choices(cell.newcomers or cell.elites, k=2), key=lambda parent: parent.merit)

    def of_line(
        self, grammar: str, rng: Random, suits: Callable[[Parent], bool] = bool
    ) -> tuple[Parent, ...]:
        """A good drawing just as a kind of grammar or a layout made it, or nothing if none tried suits."""
        if (elites := self._lines.get(grammar)) is None:
            cells = filter(None, (self._cells.get((grammar, False, kind)) for kind in range(KINDS)))
            elites = self._lines[grammar] = [elite for cell in cells for elite in cell.elites]
        rivals = rng.choices(elites, k=LINE_RIVALS) if elites else []
        return next(
            ((one,) for one in sorted(rivals, reverse=True, key=lambda one: one.merit) if suits(one)), ()
        )

    def suitable(
        self, choose: Callable[[], Parent], suits: Callable[[Parent], object]
    ) -> Iterator[tuple[Parent]]:
        """Parents chosen one after another that suit an emitter, until they are too hard to come by."""
        misses = 0
        while self and misses < MOST_MISSES:
            misses += 1
            if suits(parent := choose()):
                misses = 0
                yield (parent,)

    @property
    def _late_share(self) -> float:
        return LATE_SHARE * self._batches**2 / (self._batches**2 + LATE**2)

    def _from_front(self, chance: float, rng: Random) -> Parent | None:
        if not self._front or rng.random() >= chance:
            return None
        cell, place = rng.choice(self._front)
        return cell.elites[min(place, len(cell.elites) - 1)]

    def _found_front(self) -> list[tuple[_Cell, int]]:
        held = [
            ((cell, place), look, line, kind // 2)
            for (line, _, kind), cell in self._cells.items()
            for place, look in enumerate(cell.looks[:FRONT_DEPTH])
        ]
        held.sort(key=lambda one: -one[0][0].elites[one[0][1]].merit)
        places, looks, lines, families = zip(*held, strict=True) if held else ((), (), (), ())
        return [places[at] for at in front(looks, lines, families)]

    def _choose_cell(self, rng: Random) -> _Cell:
        if self._has_taste and rng.random() < TASTE_SHARE:
            return _best_of(list(self._cells.values()), TASTE_RIVALS, rng)
        return _best_of(list(self._kinds.values())[weighted(self._shares, rng)], CELL_RIVALS, rng)

    def _cell(self, parent: Parent, kind: int) -> _Cell:
        """Grammars as they were invented have cells of their own, so their mutants never displace them."""
        key = parent.grammar or parent.origin, parent.genes is None, kind
        if (cell := self._cells.get(key)) is None:
            cell = self._cells[key] = _Cell()
            self._kinds.setdefault(kind, []).append(cell)
            insort(self._tops.setdefault(kind, []), cell.top)
        return cell

    def _standing(self, cell: _Cell, kind: int, score: float) -> float:
        """Count a score towards its cell's best, and give the share of its kind's cells that it beats."""
        tops = self._tops[kind]
        if score > cell.top:
            tops.remove(cell.top)
            insort(tops, score)
            cell.top = score
        return (bisect_left(tops, score) + 1) / len(tops)


def is_worked_out(line: str, genes: str | None) -> bool:
    """Whether a row is warped, or has numbers that its kind of grammar computed and no mutation touched."""
    return (bool(genes) and "(" in line) or _WARP in line


def weighted(cumulative: list[float], rng: Random) -> int:
    """The index that `Random.choices` would give, several times as quickly."""
    return bisect_right(cumulative, rng.random() * cumulative[-1], 0, len(cumulative) - 1)


def _best_of(cells: list[_Cell], rivals: int, rng: Random) -> _Cell:
    best = cells[int(rng.random() * len(cells))]
    for _ in range(rivals - 1):
        if (rival := cells[int(rng.random() * len(cells))]).top > best.top:
            best = rival
    return best


def _welcome(kind: int) -> float:
    return RADIAL_SHARE if kind % 2 else 1.0


@lru_cache(maxsize=1024)
def _unfitted(line: str) -> Recipe:
    """A child starts from one heading whatever its parent's was, so that equal children get one ID."""
    recipe = Recipe.parse(line).replace(iterations=None)
    return recipe.replace(heading=Recipe.heading) if can_be_turned(recipe) else recipe
