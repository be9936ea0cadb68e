"""The search for curves, after Jörg Arndt, "Plane-filling curves on all uniform grids".

A curve of order R replaces a step by R steps whose turns sum to zero and whose ends are √R apart. Laid on
every edge of the grid enlarged by that much, its copies must cover each edge once and never cross. So the
grid's edges fall into R classes, which the copies map onto each other, and a curve is a walk that takes one
edge of each class.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate, pairwise
from random import Random
from typing import Any, NamedTuple

from lsys_gen.recipe.curves.grids import Edge, Grid, Point, plus

STEPS_AT_ONCE = 5_000_000  # of a search, between chances to interrupt it
STEPS_FOR_A_SAMPLE = 3000  # a random search that has found nothing by then does better to start again

Turns = tuple[int, ...]


class Maze(NamedTuple):
    """The edges that a curve with a given end could take, by number. The first is 0.

    Attributes:
        follow: For each edge and turn in order, the next edge, or -1.
        classes: The class of each edge.
        distance: The fewest steps from each edge to the curve's last.
        corners: For each edge and turn, the class of the corner if the turn goes straight through it, or -1.
    """

    follow: list[int]
    classes: list[int]
    distance: list[int]
    corners: list[int]


def shapes(grid: Grid, order: int) -> Iterator[Turns]:
    """One curve of each shape, as they are found. A shape is a set of edges, however it lies."""
    seen: set[int] = set()
    for end in grid.ends(order):
        if end[1] < 0 and -grid.turns[0] in grid.turns:  # it only gives mirror images
            continue
        for turns in _curves(grid, order, end):
            middles = _middles(grid, turns)
            if _outline(middles) not in seen:
                for step in grid.steps:
                    turned = [grid.times(middle, step) for middle in middles]
                    seen |= {_outline(turned), _outline([grid.mirrored(middle) for middle in turned])}
                yield turns


def sample(grid: Grid, order: int, rng: Random) -> Turns:
    """A random curve of an order that has some. It needs no compiling."""
    width = len(grid.turns)
    while True:
        maze = _maze(grid, order, rng.choice(grid.ends(order)))
        choices = [choice for _ in range(order) for choice in rng.sample(range(width), width)]
        path, tried, taken, crossed = _start(order)
        if maze and walk(*maze, choices, path, tried, taken, crossed, 0, STEPS_FOR_A_SAMPLE) == order - 1:
            turns = _turns(grid, choices, tried)
            if not sum(turns):
                return turns


def walk(
    follow: Any, classes: Any, distance: Any, corners: Any, choices: Any,
    path: Any, tried: Any, taken: Any, crossed: Any, depth: int, steps: int,
) -> int:  # fmt: skip
    """Go on with a depth-first search, and return its depth: the last at a curve, and -1 when it is over.

    It runs as it stands on lists, and compiled on arrays. Only two lines that both go straight through a
    corner can cross there, so each class of corner is gone straight through once at most.

    Args:
        choices: For each depth, the order in which to try the turns.
        path: The edge at each depth.
        tried: How many turns have been tried at each depth.
        taken: Which classes of edge the path has.
        crossed: Which classes of corner it goes straight through.
        steps: Return after this many, wherever the search is.
    """
    last, width = len(path) - 1, len(choices) // len(path)
    for _ in range(steps):
        if depth == last or tried[depth] == width:
            taken[classes[path[depth]]] = 0
            depth -= 1
            if depth < 0:
                break
            corner = corners[path[depth] * width + choices[depth * width + tried[depth] - 1]]
            if corner >= 0:
                crossed[corner] = 0
            continue
        move = path[depth] * width + choices[depth * width + tried[depth]]
        tried[depth] += 1
        edge, corner = follow[move], corners[move]
        left = last - depth - 1
        if edge < 0 or taken[classes[edge]] or distance[edge] > left or (left and not distance[edge]):
            continue
        if corner >= 0:
            if crossed[corner]:
                continue
            crossed[corner] = 1
        depth += 1
        path[depth], tried[depth], taken[classes[edge]] = edge, 0, 1
        if depth == last:
            break
    return depth


def _curves(grid: Grid, order: int, end: Point) -> Iterator[Turns]:
    if not (maze := _maze(grid, order, end)):
        return
    search: Callable[..., int] = walk
    arrays: list[Any] = [*maze, [*range(len(grid.turns))] * order, *_start(order)]
    if order > grid.quick:
        import numpy as np

        search, arrays = _compiled_walk(), [np.array(numbers, np.int32) for numbers in arrays]
    depth = 0
    while (depth := search(*arrays, depth, STEPS_AT_ONCE)) >= 0:
        if depth == order - 1 and not sum(turns := _turns(grid, arrays[4], arrays[6])):
            yield turns


@cache
def _compiled_walk() -> Callable[..., int]:
    from lsys_gen.compiled import kernel

    return kernel(walk)


def _start(order: int) -> list[list[int]]:
    return [[0] * order, [0] * order, [1] + [0] * (order - 1), [0] * order]


def _turns(grid: Grid, choices: Any, tried: Any) -> Turns:
    width = len(grid.turns)
    return tuple(grid.turns[choices[depth * width + count - 1]] for depth, count in enumerate(tried[:-1]))


@cache
def _maze(grid: Grid, order: int, end: Point) -> Maze | None:
    """None if the end is out of reach."""
    first, last, back = ((0, 0), 0), ((end[0] - 1, end[1]), 0), (-end[0], -end[1])
    reached, ring, exits_of = {first: 0}, [first], _exits(grid)
    for depth in range(1, order):
        onward = dict.fromkeys([one for edge in ring for one in exits_of(edge)])
        ring = [e for e in onward if e not in reached and grid.norm(plus(e[0], back)) <= (order - depth) ** 2]
        reached |= dict.fromkeys(ring, depth)
    before: dict[Edge, list[Edge]] = {}
    for edge in reached:
        for one in exits_of(edge):
            before.setdefault(one, []).append(edge)
    distance, ring = {last: 0}, [last]
    for steps in range(1, order):
        earlier = dict.fromkeys(one for edge in ring for one in before.get(edge, ()))
        ring = [edge for edge in earlier if edge not in distance and reached[edge] + steps < order]
        distance |= dict.fromkeys(ring, steps)
    if first not in distance:
        return None
    numbers = {edge: at for at, edge in enumerate(dict.fromkeys((first, *distance)))}
    class_of = _classifier(grid, end)
    follow, corners = [], []
    for edge in numbers:
        exits = exits_of(edge)
        kinds = {class_of(one) for one in exits} if 0 in grid.turns else set()
        for turn, exit_ in zip(grid.turns, exits, strict=True):
            crosses_itself = not turn and len(kinds) == 1  # three copies are turned round this corner
            follow.append(-1 if crosses_itself else numbers.get(exit_, -1))
            corners.append(-1 if turn else min(kinds))
    return Maze(follow, [class_of(edge) for edge in numbers], [distance[edge] for edge in numbers], corners)


@cache
def _exits(grid: Grid) -> Callable[[Edge], list[Edge]]:
    """Gives the edges that may follow one. The mazes of a grid share most of theirs."""
    return cache(lambda edge: [grid.after(edge, turn) for turn in grid.turns])


def _classifier(grid: Grid, end: Point) -> Callable[[Edge], int]:
    """Numbers the classes from 0, which is the first edge's.

    An edge is moved, as a copy of the curve is, until it has heading 0. Its place is then taken modulo the
    enlarged grid.
    """
    edges: list[Edge] = [((0, 0), 0)]
    for _ in range(grid.headings):
        edges.append(grid.after(edges[-1], grid.turns[0]))
    shifts = {heading: grid.times(start, end) for start, heading in edges}
    modulus, numbers = grid.times(end, grid.period), {(0, 0): 0}

    @cache
    def class_of(edge: Edge) -> int:
        back = -edge[1] % grid.headings
        place = plus(grid.times(edge[0], grid.steps[back]), shifts[back])
        return numbers.setdefault(grid.residue(place, modulus), len(numbers))

    return class_of


def _middles(grid: Grid, turns: Turns) -> list[Point]:
    """Twice the middle of each step."""
    steps = (grid.steps[heading % grid.headings] for heading in accumulate(turns, initial=0))
    return [plus(start, end) for start, end in pairwise(accumulate(steps, plus, initial=(0, 0)))]


def _outline(middles: list[Point]) -> int:
    """A hash that is equal for the same edges in another place."""
    x, y = min(middles)
    return hash(tuple(sorted(((a - x) << 16) + 4 * (b - y) for a, b in middles)))
