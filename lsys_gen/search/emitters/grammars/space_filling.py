"""Curves of the Hilbert, Peano and Gosper kinds, from a random walk that visits every cell of a tile once."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product
from random import Random
from typing import NamedTuple

from lsys_gen.recipe import Recipe
from lsys_gen.search.emitters.grammars.geometry import bearing, polar
from lsys_gen.search.emitters.grammars.spelling import flipped, plain
from lsys_gen.search.emitters.grammars.sweeps import Step, closed, swept
from lsys_gen.search.words import turn

MOST_TRIES = 400  # steps of one walk, after which a fresh start is quicker


class Square(NamedTuple):
    """A square that is entered and left at the two ends of one side, and lies to the left of it or not."""

    start: complex
    end: complex
    on_left: bool

    @property
    def centre(self) -> complex:
        """Its middle."""
        return (self.start + self.end + (self.end - self.start) * (1j if self.on_left else -1j)) / 2


def square_walk(order: int, largest: int, rng: Random) -> list[Square]:
    """Squares that fill a square of this side, each next to the last, from corner 0 to corner `order`."""
    while True:
        budget = iter(range(MOST_TRIES))
        if walk := _walk(order, largest, 0j, (1 << order * order) - 1, None, rng, budget):
            return walk


def _walk(
    order: int, largest: int, at: complex, free: int, last: Square | None, rng: Random, budget: Iterator[int]
) -> list[Square] | None:
    if not free or at == order or next(budget, None) is None:
        return [] if not free and at == order else None
    if not _is_one_piece(free, order):
        return None
    choices = [choice for choice in _squares(order, largest, at) if choice[1] & free == choice[1]]
    behind = 0j if last is None else (last.centre - at).conjugate()
    for square, cells, inward, _ in sorted(choices, key=lambda choice: rng.random() / choice[3]):
        if (inward * behind).real == 0:
            rest = _walk(order, largest, square.end, free ^ cells, square, rng, budget)
            if rest is not None:
                return [square, *rest]
    return None


@lru_cache(maxsize=1 << 14)
def _is_one_piece(free: int, order: int) -> bool:
    """Whether all the free cells can be reached from the one in which the walk must end."""
    bottom = ((1 << order * order) - 1) // ((1 << order) - 1)
    reached, before = free & 1 << (order - 1) * order, 0
    while reached != before:
        before = reached
        reached |= free & (
            reached << order | reached >> order | reached << 1 & ~bottom | (reached & ~bottom) >> 1
        )
    return reached == free


@cache
def _squares(order: int, largest: int, at: complex) -> list[tuple[Square, int, complex, int]]:
    """The squares that can be entered at a point, with their cells as bits, middles from there and sides."""
    found = []
    for side, way, on_left in product(range(1, largest + 1), (1, 1j, -1, -1j), (True, False)):
        square = Square(at, at + side * way, on_left)
        x, y = round(square.centre.real - side / 2), round(square.centre.imag - side / 2)
        if min(x, y) >= 0 and max(x, y) + side <= order:
            cells = sum(1 << (x + i) * order + y + j for i in range(side) for j in range(side))
            found.append((square, cells, square.centre - at, side))
    return found


def fass(rng: Random) -> Recipe:
    """A node-rewriting curve that fills a square in even steps, and never touches itself."""
    walk, word, heading = square_walk(rng.choice((3, 4, 4, 5, 5)), 1, rng), "", 0

    def face(way: complex) -> str:
        nonlocal heading
        before, heading = heading, round(bearing(way) / 90)
        return turn(heading - before, 4)

    for square, following in zip(walk, [*walk[1:], None], strict=True):
        word += face(square.end - square.start) + "YX"[square.on_left]
        word += face(following.centre - square.centre) + "F" if following else face(1)
    twin = flipped(word).translate(str.maketrans("XY", "YX"))
    return plain(rng.choice(("X", "XFX-F-XFX-F")), 90, X=word, Y=twin)


def labyrinth(rng: Random) -> Recipe:
    """One loop that fills a square, in wide turns here and fine ones there."""
    order = rng.choice((2, 3, 3, 4, 4, 5))
    while len(walk := square_walk(order, max(order - 2, 1) + (order == 3), rng)) > 13:
        pass
    slow, lag = rng.sample(range(len(walk)), 1 + len(walk) // 4), rng.randint(2, 5)
    steps = [
        Step(square.end / order, not square.on_left, lag=lag * (at in slow)) for at, square in enumerate(walk)
    ]
    near, cut = rng.uniform(0.2, 0.3), rng.uniform(0.1, 0.2)
    side = rng.choice(
        (
            [near + near * 1j, near + (1 - near) * 1j],
            [near + near * 1j, near + (1 - near - cut) * 1j, near + cut + (1 - near) * 1j],
        )
    )
    marks = side + [1 - mark.conjugate() for mark in reversed(side)]
    return swept(steps, "X(0,m)Y(0,-m)|X(0,m)Y(0,-m)", marks)


# The far end of the path, on the triangular lattice, for islands of 7 and 13 hexagons.
ISLANDS = ((2, 1), (1, 3))
_WAYS = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))
# Each edge has one upright triangle beside it, which stands for a hexagon. This is its lowest corner.
_BESIDE = ((0, 0), (0, 0), (-1, 0), (-1, 0), (0, -1), (0, -1))
W = polar(1, 60)


@cache
def island_walks(end: tuple[int, int]) -> list[tuple[int, ...]]:
    """The headings of every path that passes through each hexagon of an island once."""
    far = end[0] + end[1] * W
    order, middle = round(abs(far) ** 2), (far - 1) * (1 + W) / 3
    # An island looks the same after a third of a turn, and has one hexagon of each class, so that it tiles.
    classes: dict[frozenset[tuple[int, int]], set[frozenset[tuple[int, int]]]] = {}
    for a, b in product(range(-3, 4), repeat=2):
        if abs(a + b * W) < 0.62 * abs(far):
            trio = [(a + b * W) * W**turns for turns in (0, 2, 4)]
            residues = frozenset(
                (x % order, y % order) for x, y in (_lattice(p * far.conjugate()) for p in trio)
            )
            classes.setdefault(residues, set()).add(frozenset(_lattice(middle + p) for p in trio))
    islands = (frozenset().union(*trios) for trios in product(*classes.values()))
    return sorted(
        walk for island in islands if len(island) == order for walk in _island_walks((0, 0), end, island)
    )


def _lattice(point: complex) -> tuple[int, int]:
    b = round(point.imag / W.imag)
    return round(point.real - b / 2), b


def _island_walks(
    at: tuple[int, int], end: tuple[int, int], free: frozenset[tuple[int, int]]
) -> Iterator[tuple[int, ...]]:
    if at == end:
        yield from () if free else [()]
        return
    for way, (step, beside) in enumerate(zip(_WAYS, _BESIDE, strict=True)):
        if (cell := (at[0] + beside[0], at[1] + beside[1])) in free:
            rests = _island_walks((at[0] + step[0], at[1] + step[1]), end, free - {cell})
            yield from ((way, *rest) for rest in rests)


def gosper(rng: Random) -> Recipe:
    """A curve that fills an island of hexagons, evenly or with clearings where it lags."""
    end = rng.choice(ISLANDS)
    ways = rng.choice(island_walks(end))
    slow = rng.sample(range(len(ways)), rng.randint(1, 1 + len(ways) // 4))
    steps, at = [], 0j
    for number, way in enumerate(ways):
        at += W**way / (end[0] + end[1] * W)
        steps.append(Step(at, backwards=way % 2 == 1, lag=rng.randint(1, 4) * (number in slow)))
    if rng.random() < 0.35:
        return swept(steps, "X(0,m)")
    bulge = complex(rng.uniform(0.15, 0.35), rng.uniform(0.1, 0.45))
    return swept(steps, rng.choice((closed(3), closed(6, "XY"))), [bulge, 1 - bulge.conjugate()])


KINDS = (fass, labyrinth, gosper)
