"""A drawing seen from across the room: how its ink is spread."""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing


@kernel
def texture(boxes: np.ndarray) -> tuple[float, float]:
    """How ink and clear paper alternate.

    Returns how much the boxes that have ink on all four sides differ from their neighbours, and how
    much all inked boxes differ from each other.
    """
    inked = inner = ink = square = rough = 0.0
    last = len(boxes) - 1
    for row in range(len(boxes)):
        for column in range(len(boxes)):
            here = float(boxes[row, column])
            inked, ink, square = inked + (here > 0), ink + here, square + here * here
            if here and 0 < row < last and 0 < column < last:
                above, below = float(boxes[row - 1, column]), float(boxes[row + 1, column])
                left, right = float(boxes[row, column - 1]), float(boxes[row, column + 1])
                if above * below * left * right:
                    inner += 1
                    rough += abs(here - (above + below + left + right) / 4)
    return rough / (inner + 10), math.sqrt(max(square * inked / ink / ink - 1, 0.0))


@kernel
def bays(boxes: np.ndarray) -> float:
    """The share of clear paper between the first and last ink of each row and column: 0 for a plain blob."""
    inked = spanned = 0
    for line in range(len(boxes)):
        left = top = len(boxes)
        right = bottom = -1
        for at in range(len(boxes)):
            if boxes[line, at]:
                left, right, inked = min(left, at), at, inked + 2
            if boxes[at, line]:
                top, bottom = min(top, at), at
        spanned += max(right - left + 1, 0) + max(bottom - top + 1, 0)
    return 1 - inked / spanned


@kernel
def moments(boxes: np.ndarray) -> tuple[float, float, float]:
    """The centre of the ink as shares of the raster's side, and its least spread over its greatest."""
    mass = x = y = xx = xy = yy = 0.0
    for row in range(len(boxes)):
        for column in range(len(boxes)):
            ink, u, v = float(boxes[row, column]), (column + 0.5) / len(boxes), (row + 0.5) / len(boxes)
            mass, x, y = mass + ink, x + ink * u, y + ink * v
            xx, xy, yy = xx + ink * u * u, xy + ink * u * v, yy + ink * v * v
    x, y = x / mass, y / mass
    xx, xy, yy = xx / mass - x * x, xy / mass - x * y, yy / mass - y * y
    apart = math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)
    return x, y, math.sqrt(max(xx + yy - apart, 0.0) / (xx + yy + apart + 1e-12))


@measures(
    Feature("dimension", "Box-counting dimension: 1 is a line, 2 fills the plane"),
    Feature("fill", "Share of a 32 × 32 grid over it that has ink"),
    Feature("fine_fill", "Share of the quarters of those inked boxes that have ink"),
    Feature("coarse_fill", "Share of an 8 × 8 grid over it that has ink"),
)
def box_counting(inked: InkedDrawing) -> tuple[float, ...]:
    twos, fours, eights, sixteens = inked.boxes[0]
    # The least-squares slope of log count against log size, over the four box sizes.
    slope = (3 * math.log2(twos / sixteens) + math.log2(fours / eights)) / 10
    return min(max(slope, 0), 2), fours / 32**2, twos / fours / 4, sixteens / 8**2


@measures(
    Feature("rough", "How much neighbouring patches inside it differ: 0 for an even grey", digits=1),
    Feature("lumps", "How much all its inked patches differ from each other"),
    Feature("bays", "Share of clear paper between its inked patches: 0 for a plain blob"),
    Feature("lopsided", "How far the ink's centre is from the middle of its box: 1 at the edge"),
    Feature("stoutness", "The ink's least spread over its greatest, whichever way it is turned"),
)
def spread(inked: InkedDrawing) -> tuple[float, ...]:
    boxes = inked.boxes[1]
    x, y, stoutness = moments(boxes)
    lopsided = math.hypot(2 * x - inked.width / inked.size, 2 * y - inked.height / inked.size)
    return *texture(boxes), bays(boxes), lopsided, stoutness
