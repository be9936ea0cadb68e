"""Which candidates each batch of a sweep holds: emitters make them, and the archive guides the breeders."""

from functools import cached_property
from itertools import accumulate
from random import Random

import pyarrow as pa

from lsys_gen.search import archive, jobs
from lsys_gen.search.effort import Effort
from lsys_gen.search.emitter import Bred, Breeder, Brood, Lister
from lsys_gen.search.emitters import emitters_for, refine
from lsys_gen.search.emitters.angles import Angles
from lsys_gen.search.guide import Guide
from lsys_gen.search.jobs import Job, Listed, run_job
from lsys_gen.search.plan import Candidate, Plan

VERSION = 6  # raised whenever a plan's batches change, since a stored run resumes by batch and slot

# Evolution breeds from results some batches old, so that workers need not wait for each other. The lag
# depends only on the batch's number, so the catalog does not depend on how many workers there are. It grows
# slowly, since a run has only as many generations as lags fit into it.
LEAST_LAG, MOST_LAG = 4, 1024


class Search:
    """A sweep's batches, as a pure function of its plan and of the rows it is told.

    Attributes:
        learns: Whether later batches depend on earlier ones, so that `tell` must be called.
        total: How many candidates there are at most, or None if they never run out.
        guide: Steers it towards one person's taste, and away from what they have been shown.
        told: The columns that `tell` needs.
    """

    def __init__(self, plan: Plan, guide: Guide | None = None) -> None:
        plan.check()
        self.guide = guide or Guide()
        self.told = tuple(dict.fromkeys(archive.COLUMNS + refine.COLUMNS + self.guide.columns))
        self._plan = plan
        emitters = emitters_for(plan)
        listers = [emitter for emitter in emitters if isinstance(emitter, Lister)]
        breeders = [emitter for emitter in emitters if isinstance(emitter, Breeder)]
        self._schedule = _Breeding(plan, breeders, self.guide) if breeders else _Listing(listers)
        self._lists_sources = any(type(lister) is Angles for lister in listers)
        self.learns = any(emitter.learns for emitter in emitters)
        self.total = None if breeders else sum(lister.total for lister in listers)

    @cached_property
    def avoid(self) -> list[bytes]:
        """Fingerprints of the drawings that a sweep for new shapes began with."""
        if self._lists_sources:
            return []
        known = tuple(
            Candidate(recipe.replace(iterations=iterations), None, name)
            for name, recipe in self._plan.sources
            for iterations in dict.fromkeys((recipe.iterations, None))
        )
        return run_job(Listed(self._plan.sent, len(known), known))["fingerprint"].drop_null().to_pylist()

    def scored(self, rows: pa.Table) -> pa.Table:
        """A job's rows as the catalog is to hold them: with the user's own score, if the plan has one."""
        return self._plan.scorer.apply(rows, self._plan.filters)

    def needs(self, number: int) -> int:
        """How many batches must have been told before this one can be made."""
        return self._schedule.needs(number) if self.learns else 0

    def skip_to(self, number: int) -> None:
        """Say that no earlier batch will be asked for, which makes telling it of stored ones quicker."""
        if isinstance(self._schedule, _Breeding):
            self._schedule.skip_to(number)

    def tell(self, number: int, rows: pa.Table) -> None:
        """Hand over the rows that the catalog keeps from a batch. Batches are told in order."""
        if self.learns:
            self._schedule.tell(number, self.guide.steered(rows))

    def job(self, number: int) -> Job | None:
        """The batch of this number, or None past the last."""
        return self._schedule.job(number)


class _Listing:
    """Listers in turn, with those that learn from the others last."""

    def __init__(self, listers: list[Lister]) -> None:
        self._listers = sorted(listers, key=lambda lister: lister.learns)
        self._unguided = sum(lister.batches for lister in listers if not lister.learns)

    def needs(self, number: int) -> int:
        return number if number >= self._unguided else 0

    def tell(self, number: int, rows: pa.Table) -> None:
        for lister in self._listers:
            lister.tell(rows)

    def job(self, number: int) -> Job | None:
        for lister in self._listers:
            if number < lister.batches:
                return lister.job(number)
            number -= lister.batches
        return None


class _Breeding:
    """Breeders side by side in every batch.

    A batch is made at the last moment that the archive is as it needs it, and kept until it has been told.
    Keeping rows until the archive may see them would take far more memory.
    """

    def __init__(self, plan: Plan, breeders: list[Breeder], guide: Guide) -> None:
        self._plan = plan
        self._breeders = breeders
        self._archive = archive.Archive(plan, has_taste=bool(guide.taste))
        if plan.invent and len(guide.favourites):
            self._archive.add(guide.stock)
        self._effort = Effort(breeders)
        self._made: dict[int, Job] = {}
        self._unmade = 0
        self._learns = any(breeder.learns for breeder in breeders)

    def skip_to(self, number: int) -> None:
        self._unmade = number

    def needs(self, number: int) -> int:
        return max(0, number + 1 - max(min(number // 4, 8 + number // 16, MOST_LAG), LEAST_LAG))

    def tell(self, number: int, rows: pa.Table) -> None:
        while self.needs(self._unmade) <= number:
            self.job(self._unmade)
            self._unmade += 1
        self._made.pop(number, None)
        finds = self._archive.add(rows)
        self._effort.add(finds, _size(number), self.needs(number))

    def job(self, number: int) -> Job:
        if not self._learns:
            return self._bred(number)
        if number not in self._made:
            self._made[number] = self._bred(number)
        return self._made[number]

    def _bred(self, number: int) -> Job:
        rng, size = Random(f"{self._plan.seed} stock {number}"), _size(number)
        offers = [breeder.parents(self._archive, rng) for breeder in self._breeders]
        odds = [share / one.brood for share, one in zip(self._effort.shares, self._breeders, strict=True)]
        broods, slots, cumulative = [], 0, list(accumulate(odds))
        while slots < size:
            at = archive.weighted(cumulative, rng)
            if (parents := next(offers[at], None)) is None:
                odds[at] = 0
                cumulative = list(accumulate(odds))
            else:
                broods.append(Brood(self._breeders[at], parents))
                slots += self._breeders[at].brood
        return Bred(self._plan.sent, size, tuple(broods), number)


def _size(number: int) -> int:
    return jobs.BATCH if number < jobs.SMALL_BATCHES else jobs.LARGE_BATCH
