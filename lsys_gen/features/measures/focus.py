"""Where a drawing is darkest, and how its lights and darks run: in streaks, in rings or in a coil."""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing
from lsys_gen.features.raster import halved

HALF_DARK = 2.0  # cells of line in a cell that make it half as dark as it can be
PATCH = 4  # cells along the side of a patch
NEAR = 0.1  # of the drawing's size: tones this near the focus count most
SCALES = (64, 32)


@kernel
def darkest(lines: np.ndarray) -> tuple[float, float, float, float]:
    """The darkest spot, as shares of the side; how dark it is beside the rest; and how darks scatter."""
    side, best, at_x, at_y = len(lines), 0.0, 0.0, 0.0
    ink = squares = weight = x = y = far = 0.0
    for row in range(side):
        for column in range(side):
            here = 2.0 * lines[row, column] + lines[max(row - 1, 0), column] + lines[row, max(column - 1, 0)]
            here += lines[min(row + 1, side - 1), column] + lines[row, min(column + 1, side - 1)]
            if here > best:
                best, at_x, at_y = here, column + 0.5, row + 0.5
            pull = (here * here * here) * (here * here * here)
            ink, squares, weight = ink + here, squares + here * here, weight + pull
            x, y, far = x + pull * column, y + pull * row, far + pull * (column * column + row * row)
    scatter = math.sqrt(max(far / weight - (x / weight) ** 2 - (y / weight) ** 2, 0.0))
    return at_x / side, at_y / side, best * ink / squares, scatter / side


def runs(lines: np.ndarray, x: float, y: float) -> tuple[float, float, float, float]:
    """How the slopes of tone agree within four patches, how steep they are, and how they lie about a point.

    A slope counts at twice its angle, so that the two sides of a streak agree.
    """
    side, patches = len(lines), len(lines) // PATCH
    grey, sums = np.zeros((side + 2, side + 2), np.float32), np.zeros((3, patches, side), np.float32)
    return _runs(lines, x, y, grey, sums, np.zeros((2, patches // 2, patches // 2)))


@kernel
def _runs(
    lines: np.ndarray, x: float, y: float, grey: np.ndarray, sums: np.ndarray, wide: np.ndarray
) -> tuple[float, float, float, float]:
    side, patches = len(lines), len(lines) // PATCH
    for row in range(side):
        line, out = lines[row], grey[row + 1]
        for column in range(side):
            out[column + 1] = line[column] / (line[column] + np.float32(HALF_DARK))
    for row in range(side):
        under, level, over, two = grey[row], grey[row + 1], grey[row + 2], np.float32(2)
        cos, sin, size = sums[0, row // PATCH], sums[1, row // PATCH], sums[2, row // PATCH]
        for c in range(side):
            dx = under[c + 2] - under[c] + two * (level[c + 2] - level[c]) + over[c + 2] - over[c]
            dy = over[c] - under[c] + two * (over[c + 1] - under[c + 1]) + over[c + 2] - under[c + 2]
            cos[c] += dx * dx - dy * dy
            sin[c] += two * dx * dy
            size[c] += dx * dx + dy * dy
    total = agreed = weight = ringed = coiled = dark = 1e-12
    for row in range(patches):
        for column in range(patches):
            a = b = steep = 0.0
            for within in range(PATCH):
                c = PATCH * column + within
                a, b, steep = a + sums[0, row, c], b + sums[1, row, c], steep + sums[2, row, c]
                lower, upper = grey[PATCH * row + 2, c + 1], grey[PATCH * row + 4, c + 1]
                dark += lower * lower + upper * upper
            total += steep
            wide[0, row // 2, column // 2] += a
            wide[1, row // 2, column // 2] += b
            u, v = (column + 0.5) / patches - x, (row + 0.5) / patches - y
            square = u * u + v * v + 1e-6
            pull = 1 / (math.sqrt(square) + NEAR)
            weight += pull * steep
            ringed += pull * (a * (u * u - v * v) + b * 2 * u * v) / square
            coiled += pull * (b * (u * u - v * v) - a * 2 * u * v) / square
    for row in range(patches // 2):
        for column in range(patches // 2):
            agreed += math.sqrt(wide[0, row, column] ** 2 + wide[1, row, column] ** 2)
    steepness = math.sqrt(total / dark / 32)
    return agreed / total, steepness, 0.5 + 0.5 * ringed / weight, abs(coiled) / weight


_RUNS = {
    "streaks": "How far neighbouring tones run one way",
    "edges": "How sharply tones change",
    "rings": "How far tones run round its darkest spot: 0 for rays, 1 for rings",
    "coil": "How far they all lean one way about that spot",
}


@measures(
    Feature("focus", "How dark its darkest spot is beside the rest", digits=1),
    Feature("focus_offset", "How far that spot is from the middle of its box: 1 at the edge"),
    Feature("focus_scatter", "How widely its darks are scattered, as a share of its size"),
    *(
        Feature(f"{name}_{parts}", f"{meaning}, seen at 1/{parts} of its size")
        for parts in SCALES
        for name, meaning in _RUNS.items()
    ),
)
def focus(inked: InkedDrawing) -> tuple[float, ...]:
    fine, coarse = inked.lines, halved(inked.lines, 0.25)
    x, y, strength, scatter = darkest(coarse)
    offset = math.hypot(2 * x - inked.width / inked.size, 2 * y - inked.height / inked.size)
    return strength, offset, scatter, *runs(fine, x, y), *runs(coarse, x, y)
