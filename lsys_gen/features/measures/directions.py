"""Which way a drawing's lines run, seen from a sample of them."""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing

BINS = 90  # of two degrees each
GENTLE = 0.7  # the cosine of the sharpest turn that still reads as a curve
SLIGHT = 0.75  # the least that one step of a coil may be of its neighbour


def directions(inked: InkedDrawing) -> tuple[float, float]:
    """The number of directions in real use, and how far lines lead away from the start, from 0 to 1."""
    return _directions(inked.segments, inked.chosen, np.zeros(BINS))


@kernel
def _directions(segments: np.ndarray, chosen: np.ndarray, uses: np.ndarray) -> tuple[float, float]:
    first = away = 0.0
    for k in range(len(chosen)):
        i = chosen[k]
        x, y = (segments[i, 0] + segments[i, 2]) / 2, (segments[i, 1] + segments[i, 3]) / 2
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        heading = math.atan2(dy, dx)
        if k == 0:
            first = heading
        uses[int((heading - first) / math.pi * BINS + 4 * BINS + 0.37) % BINS] += 1 / len(chosen)
        away += (x * dx + y * dy) / (math.sqrt((x * x + y * y) * (dx * dx + dy * dy)) + 1e-300)
    concentration = 0.0
    for k in range(BINS):
        concentration += uses[k] * uses[k]
    return 1 / concentration, max(away / len(chosen), 0.0)


@kernel
def _coils(segments: np.ndarray, i: int) -> bool:
    """Whether the next segment goes on from this one with a gentle turn and a slight change of length."""
    if i + 1 == len(segments) or segments[i + 1, 0] != segments[i, 2] or segments[i + 1, 1] != segments[i, 3]:
        return False
    dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
    du, dv = segments[i + 1, 2] - segments[i + 1, 0], segments[i + 1, 3] - segments[i + 1, 1]
    one, other = math.sqrt(dx * dx + dy * dy), math.sqrt(du * du + dv * dv)
    if not SLIGHT * max(one, other) < min(one, other) < 0.999 * max(one, other):
        return False
    return GENTLE < (dx * du + dy * dv) / (one * other) < 0.9999


@kernel
def winding(segments: np.ndarray, chosen: np.ndarray) -> float:
    """How much of a spiral a drawing is, from 0 to 1.

    It is one if its lines all lean the same way off the radius, if it circles ever outwards or inwards, or if
    it is made of curls.
    """
    count = len(chosen)
    centre_x = centre_y = 0.0
    for i in chosen:
        centre_x += (segments[i, 0] + segments[i, 2]) / 2 / count
        centre_y += (segments[i, 1] + segments[i, 3]) / 2 / count
    lean = circling = curls = radii = squares = trend = 0.0
    for k in range(count):
        i = chosen[k]
        x, y = (
            (segments[i, 0] + segments[i, 2]) / 2 - centre_x,
            (segments[i, 1] + segments[i, 3]) / 2 - centre_y,
        )
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        radius = math.sqrt(x * x + y * y)
        norm = radius * math.sqrt(dx * dx + dy * dy) + 1e-300
        outward, around = (x * dx + y * dy) / norm, (x * dy - y * dx) / norm
        lean += 2 * outward * around
        circling += around
        curls += _coils(segments, i)
        radii += radius / count
        squares += radius * radius / count
        trend += radius * (k - (count - 1) / 2) / count
    spread = math.sqrt(max(squares - radii * radii, 0.0))
    widening = abs(trend) / (spread * count / math.sqrt(12.0)) if spread > 0.15 * radii else 0.0
    return min(max(abs(lean), abs(circling) * widening, curls) / count, 1.0)


@kernel
def steps(segments: np.ndarray, chosen: np.ndarray) -> tuple[float, float, float, float]:
    """The mean and the spread of the logarithm of the steps' lengths, and the shares that bend and turn."""
    total = squares = bends = corners = 0.0
    for i in chosen:
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        size = math.sqrt(dx * dx + dy * dy)
        logarithm = math.log(size + 1e-300)
        total, squares = total + logarithm, squares + logarithm * logarithm
        if i + 1 < len(segments) and segments[i + 1, 0] == segments[i, 2]:
            du, dv = segments[i + 1, 2] - segments[i, 2], segments[i + 1, 3] - segments[i + 1, 1]
            cosine = (dx * du + dy * dv) / (size * math.sqrt(du * du + dv * dv) + 1e-300)
            bends += GENTLE < cosine < 0.9999
            corners += cosine < 0.1
    count = len(chosen)
    mean = total / count
    return mean, math.sqrt(max(squares / count - mean * mean, 0.0)), bends / count, corners / count


@measures(
    Feature("directions", "How many directions its lines really use", digits=1),
    Feature("outward", "How far its lines lead away from the start, as a plant's do"),
    Feature("winding", "How much it winds or curls, as a spiral does"),
    Feature("grain", "How many times its size must be halved to reach a typical step", digits=1),
    Feature("step_range", "How much its steps differ in length: 0 if all are equal"),
    Feature("bends", "Share of segments that end in a gentle turn"),
    Feature("corners", "Share of segments that end in a right angle or a sharper one"),
)
def line_directions(inked: InkedDrawing) -> tuple[float, ...]:
    segments, chosen = inked.segments, inked.chosen
    step, *others = steps(segments, chosen)
    grain = min(max(math.log2(inked.size) - step / math.log(2), 0), 20)
    return *inked.once(directions), winding(segments, chosen), grain, *others
