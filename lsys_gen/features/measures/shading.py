"""A drawing's lights and darks, at each scale from fine detail to its whole form."""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing
from lsys_gen.features.raster import SIDE

LEVELS = 5
HALF_DARK = 8.0  # cells of line that make a box of two by two cells half as dark as it can be
DARK = 9.0  # the same, for a box that reads as solid ink
LONE = 5.5  # cells of line in a box of four by four that holds one line and no more
PATCHES = 16  # along a side, when looking for hatching
PATCH_DABS = 2500
HATCHED = 2.5  # lines across a patch, at the least


@kernel
def contrasts(lines: np.ndarray) -> tuple[np.ndarray, float, float]:
    """The contrast at each scale from the finest, and the shares of line that are in dark and in lone boxes.

    Contrast is how much the four quarters of the inked boxes differ, over how dark they are.
    """
    side, zero = len(lines), np.float32(0)
    grey, totals, darks = np.empty_like(lines), np.zeros(side, np.float32), np.zeros(side, np.float32)
    for row in range(side):
        line, out = lines[row], grey[row]
        for column in range(side):
            out[column] = line[column] / (line[column] + np.float32(HALF_DARK / 4))
            totals[column] += line[column]
            darks[column] += line[column] if line[column] > np.float32(DARK / 4) else zero
    total = dark = lone = 0.0
    for column in range(side):
        total, dark = total + totals[column], dark + darks[column]
    found = np.empty(LEVELS)
    for level in range(LEVELS):
        side //= 2
        differences = squares = 0.0
        for row in range(side):
            for column in range(side):
                up, down, left, right = 2 * row, 2 * row + 1, 2 * column, 2 * column + 1
                a, b, c, d = grey[up, left], grey[up, right], grey[down, left], grey[down, right]
                grey[row, column] = mean = (a + b + (c + d)) * np.float32(0.25)
                differences += (a * a + b * b + (c * c + d * d)) * np.float32(0.25) - mean * mean
                squares += mean * mean
                if level == 0:
                    box = lines[up, left] + lines[up, right] + lines[down, left] + lines[down, right]
                    lone += box * np.float32(box < np.float32(LONE / 4))
        found[level] = math.sqrt(max(differences, 0.0) / squares)
    return found, dark / total, lone / total


@kernel
def hatching(segments: np.ndarray, spacing: float, owners: np.ndarray, cells: np.ndarray) -> float:
    """How far the lines in each well-filled patch run one way, as a share of all the line."""
    sums, count = np.zeros((PATCHES * PATCHES, 3)), min(len(cells), PATCH_DABS)
    stride, wide = len(cells) / count, SIDE // PATCHES
    for k in range(count):
        at = np.uint64(int(k * stride))
        i, patch = owners[at], np.uint64(cells[at] // (SIDE * wide) * PATCHES + cells[at] % SIDE // wide)
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        weight = 1 / (dx * dx + dy * dy + 1e-300)
        sums[patch, 0] += 1
        sums[patch, 1] += (dx * dx - dy * dy) * weight  # twice the angle, so that a line's two ways agree
        sums[patch, 2] += 2 * dx * dy * weight
    aligned = 0.0
    for row in range(len(sums)):
        if sums[row, 0] * stride * spacing > HATCHED * wide:
            aligned += (sums[row, 1] * sums[row, 1] + sums[row, 2] * sums[row, 2]) / sums[row, 0]
    return aligned / count


@measures(
    *(
        Feature(f"contrast_{parts}", f"Contrast between patches 1/{parts} of its size")
        for parts in (64, 32, 16, 8, 4)
    ),
    Feature("clog", "Share of its line that is in patches of nearly solid ink"),
    Feature("lone", "Share of its line that has no other line near"),
    Feature("hatching", "Share of its line that lies in close parallels"),
)
def shading(inked: InkedDrawing) -> tuple[float, ...]:
    levels, dark, lone = contrasts(inked.lines)
    return *levels.tolist(), dark, lone, hatching(inked.segments, *inked.painted[1:])
