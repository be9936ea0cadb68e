"""Whether a drawing holds together, and the paper that it encloses."""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing
from lsys_gen.features.raster import SIDE

LEAST_FACE = 4  # cells; a smaller gap between lines does not read as a shape
PADDED = SIDE + 2


def regions(raster: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The areas of the connected regions of paper, and of ink. Paper's first is that round the drawing."""
    edges = np.empty(PADDED * PADDED, np.int32)
    count = _edges(raster, raster.view(np.int64), edges)
    roots, areas = np.arange(count, dtype=np.int32), np.zeros((2, count // 2 + 1))
    paper, ink = _join(edges, roots, np.empty(2 * count + 2, np.int32), areas)
    return areas[0, :paper], areas[1, :ink]


@kernel
def _edges(raster: np.ndarray, fours: np.ndarray, edges: np.ndarray) -> int:
    """Fill in the cell before each stretch, in a raster with a border of paper, and count the stretches."""
    edges[0], count = -1, 1
    for row in range(SIDE):
        start, end, was_inked = 0, SIDE // 4, False
        while start < end and not fours[row, np.uint64(start)]:
            start += 1
        while start < end and not fours[row, np.uint64(end - 1)]:
            end -= 1
        for column in range(4 * start, 4 * end):
            is_inked = raster[row, np.uint64(column)] != 0
            edges[np.uint64(count)] = (row + 1) * PADDED + column
            count, was_inked = count + (is_inked != was_inked), is_inked
        edges[count], count = (row + 1) * PADDED + 4 * end, count + was_inked
    edges[count] = edges[count + 1] = PADDED * PADDED - 1
    return count


@kernel
def _join(edges: np.ndarray, roots: np.ndarray, pairs: np.ndarray, areas: np.ndarray) -> tuple[int, int]:
    """Fill in the areas of paper and of ink, and count them.

    The raster is read as one long row, in which stretches of paper and of ink alternate, and each lies
    after its edge. Paper that runs on from one row to the next is all outside the drawing. Each stretch is
    joined to those of its sort that it touches a row before, and ink joins at corners too. `pairs` is room
    for those that touch.
    """
    count = merges = 0
    for inked in range(2):
        above = own = inked
        while own < len(roots):
            start, end = edges[np.uint64(own)] - PADDED - inked, edges[np.uint64(own + 1)] - PADDED + inked
            above_ends = edges[np.uint64(above + 1)]
            pairs[np.uint64(count)] = above << 16 | own
            count += (above < own) & (above_ends > start) & (edges[np.uint64(above)] < end)
            is_passed = int((above < own) & (above_ends <= end - inked))
            above, own = above + 2 * is_passed, own + 2 - 2 * is_passed
    for k in range(count):  # most stretches only go on from one other, which needs no search for roots
        upper, lower = np.uint64(pairs[k] >> 16), np.uint64(pairs[k] & 65535)
        one, other = roots[upper], roots[lower]
        is_first = other == np.int64(lower)
        roots[lower], pairs[np.uint64(merges)] = one if is_first else other, pairs[k]
        merges += ~is_first & (one != other)
    for k in range(merges):
        upper, lower = np.uint64(pairs[k] >> 16), np.uint64(pairs[k] & 65535)
        one, other = roots[upper], roots[lower]
        while roots[np.uint64(one)] != one:
            one = roots[np.uint64(one)]
        while roots[np.uint64(other)] != other:
            other = roots[np.uint64(other)]
        roots[np.uint64(max(one, other))] = roots[upper] = roots[lower] = min(one, other)
    paper = ink = 0
    for run in range(len(roots)):  # a root comes before its stretches, and takes the next region's number
        inked, is_root = run & 1, int(roots[run] == run)
        number = roots[np.uint64(roots[run])]
        roots[run] = number = (ink if inked else paper) if is_root else number
        paper, ink = paper + (is_root & ~inked), ink + (is_root & inked)
        areas[inked, np.uint64(number)] += edges[run + 1] - edges[run]
    return paper, ink


@kernel
def variety_of(areas: np.ndarray, least: float) -> tuple[float, float, float, float]:
    """The sum of the areas, the largest, how many really count, and the spread of their logarithms."""
    total = largest = squares = logs = log_squares = 0.0
    for area in areas:
        if area >= least:
            total, largest, squares = total + area, max(largest, area), squares + area * area
            logarithm = math.log(area)
            logs, log_squares = logs + area * logarithm, log_squares + area * logarithm * logarithm
    if not total:
        return 0.0, 0.0, 0.0, 0.0
    mean = logs / total
    return total, largest, total * total / squares, math.sqrt(max(log_squares / total - mean * mean, 0.0))


@kernel
def polygon(corners: np.ndarray) -> tuple[float, float]:
    """The area and the perimeter of a convex polygon through the middles of cells, out to their edges."""
    area = perimeter = 0.0
    for i in range(len(corners)):
        x0, y0, x1, y1 = corners[i - 1, 0], corners[i - 1, 1], corners[i, 0], corners[i, 1]
        area += (x0 * y1 - x1 * y0) / 2
        perimeter += math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0))
    return area + perimeter / 2 + 1, perimeter + 4


@measures(
    Feature("pieces", "How many separate pieces it is seen as, where small ones count for little", digits=0),
    Feature("roundness", "How round its convex hull is: 1 for a circle, 0.6 for a triangle"),
    Feature("solidity", "Share of that hull that it inks or encloses"),
    Feature("open_faces", "Share of what it inks or encloses that is clear paper"),
    Feature("hollow", "Share of its hull that is its largest closed face"),
    Feature("face_range", "How much its closed faces differ in size", digits=1),
)
def enclosure(inked: InkedDrawing) -> tuple[float, ...]:
    paper, ink = regions(inked.painted.raster)
    enclosed = PADDED * PADDED - paper[0]
    clear, largest, _, face_range = variety_of(paper[1:], LEAST_FACE)
    area, perimeter = polygon(inked.hull)
    pieces = variety_of(ink, 1)[2]
    roundness = 4 * math.pi * area / perimeter**2
    return pieces, roundness, min(enclosed / area, 1), clear / enclosed, largest / area, face_range
