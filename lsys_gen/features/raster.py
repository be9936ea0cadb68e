"""A drawing as a small raster, which costs little however large the drawing is."""

import math
from typing import NamedTuple

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.page import Bbox

SIDE = 128
MOST_DABS = 24_000  # a raster this small is saturated by then, so longer drawings are thinned


class Dabs(NamedTuple):
    """Points at even steps along a drawing, whose longer side lies across the raster.

    Attributes:
        raster: How many are in each cell.
        spacing: The length of line that one stands for, in cells.
        owners: The segment of each.
        cells: The cell of each, counted row by row.
    """

    raster: np.ndarray
    spacing: float
    owners: np.ndarray
    cells: np.ndarray


def paint(segments: np.ndarray, bbox: Bbox, along: np.ndarray) -> Dabs:
    """Dab along a drawing. `along` is as `ink.extent` gives it."""
    scale = (SIDE - 1e-6) / max(bbox[2] - bbox[0], bbox[3] - bbox[1])
    length = float(along[-1]) * scale
    spacing = max(0.8, length / MOST_DABS)
    count = math.ceil(length / spacing - 1e-6)
    raster, (owners, cells) = np.zeros((SIDE, SIDE), np.uint16), np.zeros((2, count + 2), np.uint32)
    _dab(segments, along, bbox, scale, spacing / scale, owners, cells[:count], raster.reshape(-1))
    return Dabs(raster, spacing, owners[:count], cells[:count])


@kernel
def _dab(
    segments: np.ndarray,
    along: np.ndarray,
    bbox: Bbox,
    scale: float,
    step: float,
    owners: np.ndarray,
    cells: np.ndarray,
    raster: np.ndarray,
) -> None:
    """A loop over each segment's dabs would mispredict, so segments note their first dabs instead."""
    per_step, i = 1 / step, np.uint32(0)
    for own in range(len(segments)):
        owners[np.uint32(np.int64(np.ceil(along[own] * per_step)))] = own
    for k in range(len(cells)):
        owners[k] = i = max(i, owners[k])
        share = (k * step - along[i]) / (along[i + np.uint64(1)] - along[i])
        x = segments[i, 0] - bbox[0] + share * (segments[i, 2] - segments[i, 0])
        y = segments[i, 1] - bbox[1] + share * (segments[i, 3] - segments[i, 1])
        cells[k] = cell = np.uint32((int(y * scale) & SIDE - 1) * SIDE + (int(x * scale) & SIDE - 1))
        raster[cell] += 1


@kernel
def halved(raster: np.ndarray, factor: float) -> np.ndarray:
    """The sums of blocks of two by two cells, times a factor."""
    half = np.empty((len(raster) // 2, len(raster) // 2), np.float32)
    for row in range(len(half)):
        upper, lower, out = raster[2 * row], raster[2 * row + 1], half[row]
        for column in range(len(half)):
            left, right = 2 * column, 2 * column + 1
            total = np.float32(upper[left]) + np.float32(upper[right]) + np.float32(lower[left])
            out[column] = (total + np.float32(lower[right])) * np.float32(factor)
    return half


@kernel
def _marked(raster: np.ndarray) -> np.ndarray:
    cells, marks = raster.reshape(-1), np.empty(raster.size, np.uint8)
    for i in range(len(cells)):
        marks[i] = cells[i] > 0
    return marks.reshape(raster.shape)


@kernel
def _halve(raster: np.ndarray) -> np.ndarray:
    """Sum the cells in blocks of two by two, up to what a byte holds."""
    half = np.empty((len(raster) // 2, len(raster) // 2), np.uint8)
    for row in range(len(half)):
        upper, lower, out = raster[2 * row], raster[2 * row + 1], half[row]
        for column in range(len(half)):
            left, right = 2 * column, 2 * column + 1
            out[column] = min(upper[left] + upper[right] + lower[left] + lower[right], 255)
    return half


@kernel
def _inked(raster: np.ndarray) -> int:
    cells = raster.reshape(-1)
    count = 0
    for i in range(len(cells)):
        count += cells[i] > 0
    return count


@kernel
def box_counts(raster: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The inked boxes of 2, 4, 8 and 16 cells a side, and the inked cells in each box of 4.

    Single cells are not counted: most drawings have no detail that fine, so they would lower the dimension.
    """
    counts = np.empty(4)
    half = _halve(_marked(raster))
    quarter = _halve(half)
    eighth = _halve(quarter)
    counts[0], counts[1] = _inked(half), _inked(quarter)
    counts[2], counts[3] = _inked(eighth), _inked(_halve(eighth))
    return counts, quarter


@kernel
def hull(raster: np.ndarray) -> np.ndarray:
    """The corners of the convex hull of the inked cells, as rows of x and y, anticlockwise."""
    corners, count = np.empty((2 * SIDE, 2)), 0
    for side in range(2):  # up the right, then down the left
        first = count
        for step in range(SIDE):
            y = SIDE - 1 - step if side else step
            x, inwards = (0, 1) if side else (SIDE - 1, -1)
            while 0 <= x < SIDE and not raster[y, x]:
                x += inwards
            if not 0 <= x < SIDE:
                continue
            while count > first + 1:
                x0, y0 = corners[count - 2, 0], corners[count - 2, 1]
                if (corners[count - 1, 0] - x0) * (y - y0) > (corners[count - 1, 1] - y0) * (x - x0):
                    break
                count -= 1
            corners[count, 0], corners[count, 1] = x, y
            count += 1
    return corners[:count]
