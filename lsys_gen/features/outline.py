"""The shape of a drawing's ink about its centre, whichever way it is turned."""

import math

import numpy as np

from lsys_gen.compiled import summing_kernel
from lsys_gen.features.raster import BOXES

RINGS, HARMONICS = 4, 9


def outline(boxes: np.ndarray) -> np.ndarray:
    """The strength of each angular harmonic in each ring about the centre of the ink.

    Rings are sized by the spread of the ink and phases are dropped, so turning, mirroring or scaling the
    drawing changes nothing.
    """
    strengths = np.empty(RINGS * HARMONICS)
    _harmonics(boxes.ravel(), np.empty((5, BOXES * BOXES), np.float32), strengths)
    return strengths


@summing_kernel
def _harmonics(boxes: np.ndarray, room: np.ndarray, strengths: np.ndarray) -> None:
    mass = across = up = square = 0
    for at in range(BOXES * BOXES):
        ink, row, column = boxes[at], at // BOXES, at % BOXES
        mass, across, up = mass + ink, across + ink * column, up + ink * row
        square += ink * (row * row + column * column)
    spread = math.sqrt(max((square - (across * across + up * up) / mass) / mass, 0.25))
    zero, one, per_ring = np.float32(0), np.float32(1), np.float32(1 / spread / 0.4)
    cos, sin, places, reals, imaginaries = room[0], room[1], room[2], room[3], room[4]
    for at in range(BOXES * BOXES):
        x = np.float32(np.int32(at % BOXES)) - np.float32(across / mass)
        y = np.float32(np.int32(at // BOXES)) - np.float32(up / mass)
        radius = np.sqrt(x * x + y * y)
        cos[at], sin[at] = x / max(radius, np.float32(1e-9)), y / max(radius, np.float32(1e-9))
        places[at], reals[at], imaginaries[at] = radius * per_ring - np.float32(0.75), boxes[at], zero
    for harmonic in range(HARMONICS):
        for ring in range(RINGS):
            real = imaginary = zero
            for at in range(BOXES * BOXES):
                share = max(
                    one - abs(min(max(places[at], zero), np.float32(RINGS - 1)) - np.float32(ring)), zero
                )
                real, imaginary = real + share * reals[at], imaginary + share * imaginaries[at]
            strengths[ring * HARMONICS + harmonic] = math.sqrt(real * real + imaginary * imaginary) / mass
        for at in range(BOXES * BOXES):
            a, b = reals[at], imaginaries[at]
            reals[at], imaginaries[at] = a * cos[at] - b * sin[at], a * sin[at] + b * cos[at]
