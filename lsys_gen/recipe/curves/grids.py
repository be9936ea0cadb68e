"""The three grids that curves are drawn on, in whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate
from math import isqrt

from lsys_gen.recipe.fields import Rule
from lsys_gen.recipe.model import Recipe

Point = tuple[int, int]  # along the first step, and along that step turned left by the grid's unit
Edge = tuple[Point, int]  # where it starts, and its heading in the grid's units


@dataclass(frozen=True)
class Grid:
    """A grid of directed edges.

    Attributes:
        headings: How many units make a full turn.
        turns: Those that may follow a step, in units.
        angle: That of one `+` in a rule.
        period: The shortest shift that maps the grid onto itself.
        quick: The highest order that is listed sooner than the search is compiled.
        limit: The highest order that can be listed in a few minutes.
    """

    name: str
    headings: int
    turns: tuple[int, ...]
    angle: int
    period: Point
    quick: int
    limit: int

    def times(self, one: Point, other: Point) -> Point:
        """The product of two points as complex numbers."""
        (a, b), (c, d) = one, other
        return a * c - b * d, a * d + b * c + b * d * (self.headings == 6)

    def mirrored(self, point: Point) -> Point:
        """Its complex conjugate."""
        return point[0] + point[1] * (self.headings == 6), -point[1]

    def norm(self, point: Point) -> int:
        """The square of its distance from the origin."""
        return self.times(point, self.mirrored(point))[0]

    def residue(self, point: Point, modulus: Point) -> Point:
        """Equal for points that differ by a multiple of the modulus."""
        a, b = self.times(point, self.mirrored(modulus))
        return a % self.norm(modulus), b % self.norm(modulus)

    @cached_property
    def steps(self) -> list[Point]:
        """A step on each heading."""
        return list(accumulate([(1, 0)] + [(0, 1)] * (self.headings - 1), self.times))

    def after(self, edge: Edge, turn: int) -> Edge:
        """The next edge."""
        return plus(edge[0], self.steps[edge[1]]), (edge[1] + turn) % self.headings

    @cache  # noqa: B019, as the three grids last for good
    def ends(self, order: int) -> list[Point]:
        """Where a curve of this order could end, if it sets out from the origin on heading 0."""
        span = range(-2 * isqrt(order) - 1, 2 * isqrt(order) + 2)
        return [
            (a, b)
            for a in reversed(span)
            for b in span
            if self.norm((a, b)) == order > 1 and self.residue((a - 1, b), self.period) == (0, 0)
        ]

    @cached_property
    def orders(self) -> list[int]:
        """Those up to the limit that have curves. On the trihex grid no multiple of 3 has any."""
        possible = range(self.limit + 1) if self.period != (2, 0) else range(1, self.limit + 1, 6)
        return [order for order in possible if self.ends(order)]

    def recipe(self, turns: Sequence[int]) -> Recipe:
        """The curve that takes these turns."""
        signs = [turn * 360 // self.headings // self.angle for turn in turns]
        word = "F" + "".join("+" * count + "-" * -count + "F" for count in signs)
        return Recipe("F", (Rule("F", word),), float(self.angle))


GRIDS = {
    grid.name: grid
    for grid in (
        Grid("triangle", 6, (2, 0, -2), 120, period=(1, 0), quick=21, limit=37),
        Grid("square", 4, (1, -1), 90, period=(1, 1), quick=37, limit=53),
        Grid("trihex", 6, (1, -2), 60, period=(2, 0), quick=37, limit=61),
    )
}


def plus(one: Point, other: Point) -> Point:
    """The sum of two points."""
    return one[0] + other[0], one[1] + other[1]
