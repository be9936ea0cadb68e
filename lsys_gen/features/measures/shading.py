"""A drawing's lights and darks, at each scale from fine detail to its whole form."""

import math

import numpy as np

from lsys_gen.compiled import kernel, summing_kernel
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


def contrasts(lines: np.ndarray) -> tuple[list[float], float, float]:
    """The contrast at each scale from the finest, and the shares of line that are in dark and in lone boxes.

    Contrast is how much the four quarters of the inked boxes differ, over how dark they are.
    """
    found = np.empty(LEVELS)
    dark, lone = _contrasts(lines.ravel(), np.empty((2, lines.size), np.float32), found)
    return found.tolist(), dark, lone


@summing_kernel
def _contrasts(lines: np.ndarray, greys: np.ndarray, found: np.ndarray) -> tuple[float, float]:
    side, zero, quarter = SIDE // 2, np.float32(0), np.float32(0.25)
    total = dark = lone = zero
    for at in range(len(lines)):
        greys[0, at] = lines[at] / (lines[at] + np.float32(HALF_DARK / 4))
        total, dark = total + lines[at], dark + (lines[at] if lines[at] > np.float32(DARK / 4) else zero)
    for row in range(side // 2):
        upper, lower = lines[2 * row * side :], lines[(2 * row + 1) * side :]
        for at in range(side // 2):
            box = upper[2 * at] + upper[2 * at + 1] + lower[2 * at] + lower[2 * at + 1]
            lone += box if box < np.float32(LONE / 4) else zero
    for level in range(LEVELS):
        side //= 2
        differences = squares = zero
        for row in range(side):
            upper, lower = greys[level & 1, 4 * row * side :], greys[level & 1, (4 * row + 2) * side :]
            means = greys[~level & 1, row * side :]
            for at in range(side):
                a, b, c, d = upper[2 * at], upper[2 * at + 1], lower[2 * at], lower[2 * at + 1]
                means[at] = mean = (a + b + c + d) * quarter
                differences += (a * a + b * b + c * c + d * d) * quarter - mean * mean
                squares += mean * mean
        found[level] = math.sqrt(max(differences, zero) / squares)
    return dark / total, lone / total  # type: ignore[return-value]


def hatching(segments: np.ndarray, spacing: float, owners: np.ndarray, cells: np.ndarray) -> float:
    """How far the lines in each well-filled patch run one way, as a share of all the line."""
    return _hatching(segments, spacing, owners, cells, np.zeros((PATCHES * PATCHES, 3)))


@kernel
def _hatching(
    segments: np.ndarray, spacing: float, owners: np.ndarray, cells: np.ndarray, sums: np.ndarray
) -> float:
    count = min(len(cells), PATCH_DABS)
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
    return *levels, dark, lone, hatching(inked.segments, *inked.painted[1:])
