"""The sources as they are, at every combination of the angles and other values given."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitter import Lister
from lsys_gen.search.jobs import BATCH, LARGE_BATCH, SMALL_BATCHES, Job
from lsys_gen.search.plan import Candidate, Plan, settled

Value = TypeVar("Value")


class Angles(Lister):
    """A stored run resumes by batch and slot, so the order of candidates and a batch's size are fixed."""

    name = "angles"
    modes = ("none",)

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        bases: dict[Recipe, Candidate] = {}
        for name, source in plan.parents:
            for shape in self.shapes(source):
                for variant in range(plan.variants):
                    recipe = shape.replace(seed=shape.seed + variant) if variant else shape
                    bases.setdefault(recipe, Candidate(recipe, name, name, self.name))
        self._bases = list(bases.values())
        self._bare = replace(plan.sent, angles=(), offsets=(), iterations=(), sets=())
        self._each = math.prod(len(values) for _, values in plan.sent.axes)
        self.total = len(self._bases) * self._each
        self._size = BATCH if self.total <= SMALL_BATCHES * BATCH else LARGE_BATCH
        self.batches = -(-self.total // self._size)

    def shapes(self, source: Recipe) -> list[Recipe]:
        """The recipes to sweep for one source."""
        return [source]

    def job(self, number: int) -> Job:
        slots = range(number * self._size, min((number + 1) * self._size, self.total))
        axes, stride = [], self._each
        for name, values in self.plan.sent.axes:
            stride //= len(values)
            axes.append((name, Stretch.of(values, stride, slots)))
        return Combined(self._bare, len(slots), Stretch.of(self._bases, self._each, slots), tuple(axes))


@dataclass(frozen=True)
class Stretch(Generic[Value]):
    """Just those values of an axis that some slots take, since a fine sweep has far too many to send.

    Each value lasts for `stride` slots, of which the first has had `used`.

    >>> some = Stretch.of("abc", 2, range(5, 8))
    >>> some.values, [some[slot] for slot in range(3)]
    (('c', 'a'), ['c', 'a', 'a'])
    """

    values: tuple[Value, ...]
    stride: int
    used: int

    @classmethod
    def of(cls, values: Sequence[Value], stride: int, slots: range) -> "Stretch[Value]":
        """The stretch that these slots of a whole sweep take."""
        first, count = slots[0] // stride % len(values), slots[-1] // stride - slots[0] // stride + 1
        some = values[first : first + count]
        return cls((*some, *values[: min(count - len(some), first)]), stride, slots[0] % stride)

    def __getitem__(self, slot: int) -> Value:
        return self.values[(self.used + slot) // self.stride % len(self.values)]


@dataclass(frozen=True)
class Combined(Job):
    """A stretch of every combination of some recipes with the values of some settings."""

    bases: Stretch[Candidate]
    axes: tuple[tuple[str, Stretch[float | None]], ...]

    def candidate(self, slot: int) -> Candidate:
        base = self.bases[slot]
        return replace(base, recipe=settled(base.recipe, [(name, axis[slot]) for name, axis in self.axes]))
