"""Mirror and rotation symmetry: does the middle of a segment land on the middle of another?"""

import math

import numpy as np

from lsys_gen.compiled import kernel, summing_kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import SAMPLES, InkedDrawing
from lsys_gen.features.measures.silhouette import bays
from lsys_gen.features.outline import HARMONICS

SIDE = 512  # cells across the drawing; a match may be a cell out
EVERY = 4  # of the sampled segments, one in so many is tried
STRIDE = 19  # takes them in an order in which the first few already come from all over
GLANCE = 12  # a match that has all but failed after so many points is given up
MOST_FOLDS = 36
WHOLE = (
    0.95  # a match this good is exact but for sampling, so the highest order that reaches it is the true one
)
PARTIAL = 0.6  # below it a drawing is not said to repeat at all
MIRRORED = 0.75  # the least mirror match that gives a figure an axis
ARMS = 0.2  # the strength of the fourth harmonic, over all rings, from which a figure has four arms
GAPS = 0.025  # with less clear paper between its parts, a figure is a plain patch
ARBITRARY_TURNS = (0.83, 1.93, 2.71, 4.41)  # radians; what matches under these does so by chance

_TRIED = np.arange(SAMPLES // EVERY) * STRIDE % (SAMPLES // EVERY) * EVERY
# The cosine and the sine of each turn that is tried: by a part of a circle, and by about half of those parts.
_PARTS = np.maximum(np.arange(MOST_FOLDS + 1), 1)
_TURNS = np.exp(2j * np.pi * np.column_stack([1 / _PARTS, _PARTS // 2 / _PARTS])).view(float)


@kernel
def _match(marks: np.ndarray, points: np.ndarray, cos: float, sin: float, flip: float) -> float:
    """The share of the points that land on a mark when y is multiplied by `flip` and they are turned."""
    hits = 0
    for k in range(len(points)):
        x, y = points[k, 0], points[k, 1] * flip
        row, column = int(x * sin + y * cos + (SIDE / 2 - 0.5)), int(x * cos - y * sin + (SIDE / 2 - 0.5))
        at, beside = (row * SIDE + column) & SIDE * SIDE - 1, (row * SIDE + column + 1) & SIDE * SIDE - 1
        found = (marks[at >> 3] | marks[(at >> 3) + SIDE // 8]) >> (at & 7)
        found |= (marks[beside >> 3] | marks[(beside >> 3) + SIDE // 8]) >> (beside & 7)
        hits += found & 1
        if k == GLANCE and hits < 2:
            break
    return hits / len(points)


@summing_kernel
def _middles(ends: np.ndarray, along: np.ndarray, xs: np.ndarray, ys: np.ndarray, marks: np.ndarray) -> None:
    """Fill in each segment's middle, about the centre of the ink and scaled to the raster, and mark it."""
    centre_x = centre_y = 0.0
    for i in range(len(xs)):
        xs[i], ys[i] = ends[4 * i] + ends[4 * i + 2], ends[4 * i + 1] + ends[4 * i + 3]
        size = along[i + 1] - along[i]
        centre_x, centre_y = centre_x + xs[i] * size, centre_y + ys[i] * size
    centre_x, centre_y, farthest = centre_x / along[-1], centre_y / along[-1], 1e-200
    for i in range(len(xs)):
        x, y = xs[i] - centre_x, ys[i] - centre_y
        farthest = max(farthest, x * x + y * y)
    scale = (SIDE / 2 - 3) / math.sqrt(farthest)
    for i in range(len(xs)):
        xs[i], ys[i] = x, y = (xs[i] - centre_x) * scale, (ys[i] - centre_y) * scale
        cell = (int(y + SIDE / 2) * SIDE + int(x + SIDE / 2)) & SIDE * SIDE - 1
        marks[cell >> 3] |= 1 << (cell & 7)


@summing_kernel
def _phase(xs: np.ndarray, ys: np.ndarray, along: np.ndarray, order: int, terms: np.ndarray) -> float:
    """The phase of a figure's moment of this order. `terms` is room for two rows of numbers."""
    reals, imaginaries = terms[0], terms[1]
    for i in range(len(xs)):
        weight = (along[i + 1] - along[i]) * (xs[i] * xs[i] + ys[i] * ys[i])
        reals[i], imaginaries[i] = weight * xs[i], weight * ys[i]
    for _ in range(order - 1):
        for i in range(len(xs)):
            a, b, x, y = reals[i], imaginaries[i], xs[i] * (2 / SIDE), ys[i] * (2 / SIDE)
            reals[i], imaginaries[i] = a * x - b * y, a * y + b * x
    real = imaginary = 0.0
    for i in range(len(xs)):
        real, imaginary = real + reals[i], imaginary + imaginaries[i]
    return math.atan2(imaginary, real)


@kernel
def _rotation(marks: np.ndarray, points: np.ndarray) -> tuple[float, float, int]:
    """What matches by chance, the best match under a turn beyond that, and the turn's order."""
    chance = 0.0
    for angle in ARBITRARY_TURNS:
        chance += _match(marks, points, math.cos(angle), math.sin(angle), 1.0) / len(ARBITRARY_TURNS)
    room = max(1 - chance, 0.1)
    turned, folds = 0.0, 1
    for order in range(2, MOST_FOLDS + 1):
        match = (_match(marks, points, _TURNS[order, 0], _TURNS[order, 1], 1.0) - chance) / room
        # Any thick line matches itself under a slight turn, but not under many of them.
        if order > 3 and (match > turned or match >= WHOLE):
            match = min(
                match, (_match(marks, points, _TURNS[order, 2], _TURNS[order, 3], 1.0) - chance) / room
            )
        if match > turned or match >= WHOLE:
            turned, folds = max(match, turned), order
    return chance, turned, folds if turned >= PARTIAL else 1


def symmetry(inked: InkedDrawing) -> tuple[float, float, int, float]:
    """The best mirror and rotation matches beyond chance, the rotation's order, and the mirror's angle."""
    room, marks = np.empty((4, len(inked.segments))), np.zeros(SIDE * (SIDE + 1) // 8, np.uint8)
    xs, ys = room[0], room[1]
    _middles(inked.segments.reshape(-1), inked.along, xs, ys, marks)
    points = room[:2].take(inked.chosen.take(_TRIED), axis=1).T.copy()
    chance, turned, folds = _rotation(marks, points)
    # About a mirror axis every moment is real, so a moment's phase gives the axis up to a part of a turn.
    phase, mirrored, axis = _phase(xs, ys, inked.along, folds, room[2:]), 0.0, 0.0
    for angle in (2 * (phase + half * math.pi) / folds for half in range(min(folds, 2))):
        if (match := _match(marks, points, math.cos(angle), math.sin(angle), -1.0)) > mirrored:
            mirrored, axis = match, angle / 2
    for angle in (0.0, math.pi):  # the turtle's own axes, for figures whose moment is too weak to trust
        if (match := _match(marks, points, math.cos(angle), math.sin(angle), -1.0)) >= mirrored:
            mirrored, axis = match, angle / 2
    return max(mirrored - chance, 0.0) / max(1 - chance, 0.1), turned, folds, axis


@measures(
    Feature("symmetry", "Best mirror or rotation match"),
    Feature("mirror", "Best mirror match, beyond what chance gives"),
    Feature("rotation", "Best rotation match, beyond what chance gives"),
    Feature("folds", "Times it repeats in a full turn", int),
    Feature("pinwheel", "1 if it has four arms that turn one way, which can read as a swastika", int),
)
def symmetries(inked: InkedDrawing) -> tuple[float, ...]:
    mirror, rotation, folds, _ = inked.once(symmetry)
    pinwheel = mirror < MIRRORED and folds in (1, 2, 4) and _has_four_arms(inked, folds)
    return max(mirror, rotation), mirror, rotation, folds, pinwheel


def _has_four_arms(inked: InkedDrawing, folds: int) -> bool:
    """Whether it repeats every quarter turn, or nearly, and has clear paper between its quarters."""
    strengths = inked.outline.tolist()
    *fewer, four = (sum(strengths[arms::HARMONICS]) for arms in (1, 2, 3, 4))
    nearly = four > ARMS and four > 2.5 * max(fewer)
    return bool((folds == 4 or nearly) and bays(inked.boxes[1]) > GAPS)
