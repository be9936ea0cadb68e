"""How lines meet their neighbours, seen from a sample of the segments.

In a figure with structure, lines meet at their ends, or pass one another in the same few ways again and
again. In a scribble every encounter is different.
"""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing
from lsys_gen.page import Bbox

EVERY = 3  # of the sampled segments, one in so many is looked at: 64, so that each has a bit of one word
CELLS = 256  # along a side of the grid that tells which of them a segment may be near
BLOCK = 24  # segments that are taken between counts of the neighbours
MOST_NEIGHBOURS = 14  # with more, the place is a tangle whatever the rest would show
SAME = 1e-4  # in segment lengths
REACH = 0.45  # in segment lengths; under a half, so that the next segment along the line is no neighbour
NEAR_MISS = 0.25  # in segment lengths: ends this close look as if they were meant to meet
HABIT = 3  # an encounter seen this many more times in the sample is half way to being a pattern

CROSSINGS, MEETINGS, STRAIGHT, MISSED, NEIGHBOURS = range(5)

# A word with one bit set, times this, has top six bits that tell which it is (a de Bruijn sequence).
_SPREAD = 0x03F79D71B4CB0A89
_BIT = np.argsort([(_SPREAD << bit) % 2**64 >> 58 for bit in range(64)])


@kernel
def _reaches(
    segments: np.ndarray, owns: np.ndarray, bbox: Bbox, boxes: np.ndarray, masks: np.ndarray
) -> None:
    """Fill in the box round each of `owns`, and for each side and cell the bits of those not beyond it."""
    scale = (CELLS - 1) / max(bbox[2] - bbox[0], bbox[3] - bbox[1])
    for k in range(len(owns)):
        own = owns[k]
        dx, dy = segments[own, 2] - segments[own, 0], segments[own, 3] - segments[own, 1]
        size = math.sqrt(dx * dx + dy * dy)
        for axis in range(2):
            start, end = segments[own, axis], segments[own, axis + 2]
            low = min(start, min(end - NEAR_MISS * size, (start + end) / 2 - REACH * size))
            high = max(start, max(end + NEAR_MISS * size, (start + end) / 2 + REACH * size))
            boxes[k, axis], boxes[k, axis + 2] = low, high
            corner = bbox[1] if axis else bbox[0]
            masks[axis, int(max((low - corner) * scale, 0.0))] |= 1 << k
            masks[axis + 2, int(min((high - corner) * scale, CELLS - 1.0))] |= 1 << k
    for axis in range(2):
        for cell in range(1, CELLS):
            masks[axis, cell] |= masks[axis, cell - 1]
            masks[axis + 2, CELLS - 1 - cell] |= masks[axis + 2, CELLS - cell]


@kernel
def _look(
    segments: np.ndarray,
    owns: np.ndarray,
    bbox: Bbox,
    boxes: np.ndarray,
    masks: np.ndarray,
    found: np.ndarray,
    gaps: np.ndarray,
) -> None:
    """What surrounds each of `owns`, worked out in a frame where it runs from (0, 0) to (1, 0).

    A row of `found` counts the lines that cross it, those that meet its end, those of them that run straight
    on, ends that just miss its own, and neighbours. `gaps` is the square of how near any comes to its middle.
    """
    scale, looking, crowded = (CELLS - 1) / max(bbox[2] - bbox[0], bbox[3] - bbox[1]), -1, 0
    for i in range(len(segments)):
        x0, y0, x1, y1 = segments[i, 0], segments[i, 1], segments[i, 2], segments[i, 3]
        left, right, foot, top = min(x0, x1), max(x0, x1), min(y0, y1), max(y0, y1)
        if crowded and i % BLOCK == 0:
            looking, crowded = looking & ~crowded, 0
        near = looking & masks[0, int((right - bbox[0]) * scale) & CELLS - 1]
        near &= masks[1, int((top - bbox[1]) * scale) & CELLS - 1]
        near &= masks[2, int((left - bbox[0]) * scale) & CELLS - 1]
        near &= masks[3, int((foot - bbox[1]) * scale) & CELLS - 1]
        while near:
            bit = near & -near
            near, k = near ^ bit, np.uint64(_BIT[(bit * _SPREAD >> 58) & 63])
            own, apart = np.uint64(owns[k]), (left > boxes[k, 2]) | (right < boxes[k, 0]) | (owns[k] == i)
            if apart | (foot > boxes[k, 3]) | (top < boxes[k, 1]):
                continue
            x, y = segments[own, 0], segments[own, 1]
            dx, dy = segments[own, 2] - x, segments[own, 3] - y
            cos, sin = dx / (dx * dx + dy * dy), dy / (dx * dx + dy * dy)
            u0, v0 = (x0 - x) * cos + (y0 - y) * sin, (y0 - y) * cos - (x0 - x) * sin
            u1, v1 = (x1 - x) * cos + (y1 - y) * sin, (y1 - y) * cos - (x1 - x) * sin
            flat0, flat1 = abs(v0) < SAME, abs(v1) < SAME
            if (flat0 & (abs(u0 - 1) < SAME)) | (flat1 & (abs(u1 - 1) < SAME)):
                found[k, MEETINGS] += 1
                found[k, STRAIGHT] += flat0 & flat1
            elif not ((flat0 & (abs(u0) < SAME)) | (flat1 & (abs(u1) < SAME))):
                miss = min((u0 - 1) * (u0 - 1) + v0 * v0, (u1 - 1) * (u1 - 1) + v1 * v1)
                found[k, MISSED] += miss < NEAR_MISS * NEAR_MISS
                du, dv = u1 - u0, v1 - v0
                is_across = (v0 * v1 < 0) & ~(flat0 | flat1)
                found[k, CROSSINGS] += is_across & (abs(u0 - du * v0 / dv - 0.5) < 0.5 - SAME)
                share = min(max(((0.5 - u0) * du - v0 * dv) / (du * du + dv * dv + 1e-300), 0.0), 1.0)
                u, v = u0 + share * du - 0.5, v0 + share * dv
                found[k, NEIGHBOURS] += u * u + v * v < REACH * REACH
                gaps[k] = min(gaps[k], u * u + v * v)
                crowded |= bit * (found[k, NEIGHBOURS] > MOST_NEIGHBOURS)


def surroundings(segments: np.ndarray, owns: np.ndarray, bbox: Bbox) -> tuple[np.ndarray, np.ndarray]:
    """What `_look` finds for up to 64 segments, and how near any other line comes to the middle of each."""
    boxes, masks = np.empty((len(owns), 4)), np.zeros((4, CELLS), np.int64)
    found, gaps = np.zeros((len(owns), NEIGHBOURS + 1), np.int64), np.full(len(owns), REACH * REACH)
    _reaches(segments, owns, bbox, boxes, masks)
    _look(segments, owns, bbox, boxes, masks, found, gaps)
    return found, np.sqrt(gaps)


@kernel
def _shares(found: np.ndarray, gaps: np.ndarray) -> tuple[float, ...]:
    count = len(gaps)
    crossed = stray = misses = tips = junctions = straight = mesh = 0.0
    for k in range(count):
        crossings, meetings, runs_on = found[k, CROSSINGS], found[k, MEETINGS], found[k, STRAIGHT] > 0
        crossed += crossings
        misses += found[k, MISSED] > 0
        tips += meetings == 0
        junctions += meetings > 1
        straight += runs_on
        mesh += (meetings > 2) & runs_on & (crossings == 0)
        if gaps[k] < REACH - SAME:
            alike = -1
            for other in range(count):
                alike += abs(gaps[other] - gaps[k]) < SAME
            stray += 1 / (1 + alike * alike / HABIT**2)
    return (
        crossed / count,
        stray / count,
        misses / count,
        tips / count,
        junctions / count,
        straight / count,
        mesh / count,
    )


@measures(
    Feature("crossings", "Lines that cross a segment, on average"),
    Feature("stray", "Share of segments that a line brushes in a way seen nowhere else"),
    Feature("misses", "Share of segments whose end just misses another"),
    Feature("tips", "Share of segments that end free"),
    Feature("junctions", "Share of segments that end where several meet"),
    Feature("straight", "Share of segments that another goes straight on from"),
    Feature("mesh", "Share of segments that are part of a plain grid"),
)
def meetings(inked: InkedDrawing) -> tuple[float, ...]:
    return _shares(*surroundings(inked.segments, inked.chosen[::EVERY].copy(), inked.bbox))
