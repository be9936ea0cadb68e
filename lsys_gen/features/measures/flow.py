"""How a drawing's lines flow about its centre, and on from each other."""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import GOLDEN, InkedDrawing
from lsys_gen.features.outline import HARMONICS, RINGS

JOINS = 2000  # looked at, at the most
_PLACES = np.sort(np.arange(JOINS) * GOLDEN % 1)


@kernel
def about_centre(segments: np.ndarray, chosen: np.ndarray) -> tuple[float, float, float]:
    """How far lines run along the radius, lean one way off it, and lengthen away from the centre."""
    count = len(chosen)
    centre_x = centre_y = 0.0
    for i in chosen:
        centre_x += (segments[i, 0] + segments[i, 2]) / 2 / count
        centre_y += (segments[i, 1] + segments[i, 3]) / 2 / count
    along = lean = radii = logarithms = products = squares = 0.0
    for i in chosen:
        x = (segments[i, 0] + segments[i, 2]) / 2 - centre_x
        y = (segments[i, 1] + segments[i, 3]) / 2 - centre_y
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        radius, size = math.sqrt(x * x + y * y), math.sqrt(dx * dx + dy * dy)
        norm = radius * size + 1e-300
        outward, around = (x * dx + y * dy) / norm, (x * dy - y * dx) / norm
        along += outward * outward / count
        lean += 2 * outward * around / count
        logarithm = math.log(size + 1e-300)
        radii, logarithms = radii + radius / count, logarithms + logarithm / count
        products, squares = products + radius * logarithm / count, squares + radius * radius / count
    spread = math.sqrt(max(squares - radii * radii, 0.0)) + 0.01 * radii + 1e-300
    return along, abs(lean), 0.5 + 0.5 * math.tanh(2 * (products - radii * logarithms) / spread)


@kernel
def joins(segments: np.ndarray) -> tuple[float, float]:
    """The share of segments after which the line breaks off, and how far the other joins turn one way."""
    breaks = turns = signed = 0
    count = min(len(segments) - 1, JOINS)
    for k in range(count):
        i = np.uint64(k if len(segments) <= JOINS else int(_PLACES[k] * (len(segments) - 1)))
        j = i + np.uint64(1)
        is_joined = (segments[j, 0] == segments[i, 2]) & (segments[j, 1] == segments[i, 3])
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        du, dv = segments[j, 2] - segments[i, 2], segments[j, 3] - segments[i, 3]
        cross, least = dx * dv - dy * du, 1e-3 * abs(dx * du + dy * dv)
        left, right = int(is_joined & (cross > least)), int(is_joined & (cross < -least))
        breaks, turns, signed = breaks + 1 - int(is_joined), turns + left + right, signed + left - right
    return breaks / max(count, 1), abs(signed) / max(turns, 1)


@measures(
    Feature("radial", "How far its lines run along the radius: 0 for rings, 1 for rays"),
    Feature("swirl", "How far its lines all lean one way off the radius"),
    Feature("flare", "Above 0.5 if its steps lengthen away from the centre, below if they shorten"),
    Feature("breaks", "Share of segments after which the turtle jumps"),
    Feature("handedness", "How far its turns all go one way"),
    Feature("core", "Share of its ink that is near the centre"),
    Feature("lobes", "How unevenly its ink is spread round the centre"),
)
def flow(inked: InkedDrawing) -> tuple[float, ...]:
    outline = inked.outline.reshape(RINGS, HARMONICS)
    lobes = math.hypot(*outline[:, 1:].ravel().tolist())
    return *about_centre(inked.segments, inked.chosen), *joins(inked.drawing.segments), outline[0, 0], lobes
