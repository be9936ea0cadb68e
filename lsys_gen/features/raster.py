"""A drawing as a small raster, which costs little however large the drawing is."""

import math
from typing import NamedTuple

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.page import Bbox

SIDE = 128
BOXES = SIDE // 4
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


def halved(raster: np.ndarray, factor: float) -> np.ndarray:
    """The sums of blocks of two by two cells, times a factor."""
    half = np.empty((len(raster) // 2, len(raster) // 2), np.float32)
    _halve(raster, factor, half)
    return half


@kernel
def _halve(raster: np.ndarray, factor: float, half: np.ndarray) -> None:
    for row in range(len(half)):
        upper, lower, out = raster[2 * row], raster[2 * row + 1], half[row]
        for column in range(len(half)):
            left, right = 2 * column, 2 * column + 1
            total = np.float32(upper[left]) + np.float32(upper[right]) + np.float32(lower[left])
            out[column] = (total + np.float32(lower[right])) * np.float32(factor)


def box_counts(raster: np.ndarray) -> tuple[tuple[int, int, int, int], np.ndarray]:
    """The inked boxes of 2, 4, 8 and 16 cells a side, and the inked cells in each box of 4.

    Single cells are not counted: most drawings have no detail that fine, so they would lower the dimension.
    """
    boxes = np.empty((BOXES, BOXES), np.uint8)
    return _count_boxes(raster.view(np.int64), boxes), boxes


@kernel
def _count_boxes(fours: np.ndarray, boxes: np.ndarray) -> tuple[int, int, int, int]:
    """Each word holds four cells, none over 2^15, so adding just under that sets an inked one's top bit."""
    lanes, twos, inked, eights, sixteens = 0x0001000100010001, 0, 0, 0, 0
    for row in range(BOXES):
        for at in range(BOXES):
            total = 0
            for pair in range(2):
                one, other = fours[4 * row + 2 * pair, at], fours[4 * row + 2 * pair + 1, at]
                both = ((one + 0x7FFF * lanes) >> 15 & lanes) + ((other + 0x7FFF * lanes) >> 15 & lanes)
                twos, total = twos + (both & 0xFFFFFFFF != 0) + (both >> 32 != 0), total + both
            total += total >> 32
            boxes[row, at], inked = total + (total >> 16) & 255, inked + (total != 0)
    for row in range(BOXES // 4):
        for at in range(BOXES // 4):
            before = eights
            for part in range(4):
                y, x = 4 * row + (part & 2), 4 * at + 2 * (part & 1)
                eights += (boxes[y, x] | boxes[y, x + 1] | boxes[y + 1, x] | boxes[y + 1, x + 1]) != 0
            sixteens += eights > before
    return twos, inked, eights, sixteens


def hull(raster: np.ndarray) -> np.ndarray:
    """The corners of the convex hull of the inked cells, as rows of x and y, anticlockwise."""
    corners = np.empty((2 * SIDE, 2))
    return corners[: _hull(raster, raster.view(np.int64), corners)]


@kernel
def _hull(raster: np.ndarray, fours: np.ndarray, corners: np.ndarray) -> int:
    count = 0
    for side in range(2):  # up the right, then down the left
        first = count
        for step in range(SIDE):
            y = np.uint64(SIDE - 1 - step if side else step)
            at, inwards = (0, 1) if side else (BOXES - 1, -1)
            while 0 <= at < BOXES and not fours[y, np.uint64(at)]:
                at += inwards
            if not 0 <= at < BOXES:
                continue
            x = 4 * at + 3 - 3 * side
            for _ in range(3):
                x += inwards * (raster[y, np.uint64(x)] == 0)
            while count > first + 1:
                x0, y0 = corners[count - 2, 0], corners[count - 2, 1]
                if (corners[count - 1, 0] - x0) * (y - y0) > (corners[count - 1, 1] - y0) * (x - x0):
                    break
                count -= 1
            corners[count, 0], corners[count, 1] = x, y
            count += 1
    return count
