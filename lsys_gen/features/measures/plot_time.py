"""How long a drawing takes to plot, estimated without routing it."""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.features.declaration import Feature, measures
from lsys_gen.features.inking import InkedDrawing

# An AxiDraw at its default settings, in millimetres and seconds.
SPEED, ACCELERATION, TRAVEL_ACCELERATION, LIFT = 55.23, 1016.0, 1524.0, 0.09
CORNER = 0.01  # by which the controller imagines a corner cut, to choose its speed there
JUMP = 0.7  # the usual pen-up move, in spacings between the ends of strokes
CELLS = 1 << 18  # that the ends of strokes are hashed to


@kernel
def drawing_seconds(segments: np.ndarray, chosen: np.ndarray, scale: float) -> float:
    """The time for each millimetre of line, of which a corner costs the slowing down and speeding up."""
    seconds = 0.0
    for i in chosen:
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        size = math.sqrt(dx * dx + dy * dy) + 1e-300
        corner, last = 0.0, i
        while last + 1 < len(segments) and last - i < 16 and segments[last + 1, 0] == segments[last, 2]:
            du, dv = segments[last + 1, 2] - segments[last, 2], segments[last + 1, 3] - segments[last + 1, 1]
            cosine = (dx * du + dy * dv) / (size * math.sqrt(du * du + dv * dv) + 1e-300)
            if cosine < 1 - 1e-9:
                straightness = math.sqrt(max(1 + cosine, 0.0) / 2)
                corner = min(ACCELERATION * CORNER * straightness / (1 - straightness), SPEED * SPEED)
                break
            last += 1
        run = max(size * scale * (2 * (last - i) + 1), 1e-3)  # on average it is half way along its line
        peak = min(SPEED, math.sqrt(ACCELERATION * run + corner))
        cruise = run - (peak * peak - corner) / ACCELERATION
        seconds += (2 * (peak - math.sqrt(corner)) / ACCELERATION + cruise / SPEED) / run
    return seconds / len(chosen)


def strokes(segments: np.ndarray, scale: float) -> float:
    """About the fewest strokes that draw it: half the places where an odd number of lines end."""
    return max(_odd_ends(segments, scale, np.zeros(CELLS // 8, np.uint8)) / 2, 1.0)


@kernel
def _odd_ends(segments: np.ndarray, scale: float, odd: np.ndarray) -> int:
    count, last_x, last_y = 0, segments[-1, 2], segments[-1, 3]
    for i in range(len(segments)):
        if (segments[i, 0] != last_x) | (segments[i, 1] != last_y):
            for end in range(2):
                x, y = (segments[i, 0], segments[i, 1]) if end else (last_x, last_y)
                across, up = int(x * scale * 500 + 1e9 + 0.37), int(y * scale * 500 + 1e9 + 0.37)
                cell = (across * 0x9E3779B1 + up * 0x85EBCA77) * 0xC2B2AE3D >> 32 & CELLS - 1
                odd[cell >> 3] ^= 1 << (cell & 7)
                count += 2 * (odd[cell >> 3] >> (cell & 7) & 1) - 1
        last_x, last_y = segments[i, 2], segments[i, 3]
    return count


@measures(Feature("plot_time", "Minutes to plot it on an AxiDraw, estimated", digits=1))
def plot_time(inked: InkedDrawing) -> tuple[float]:
    scale = inked.scale
    drawing = inked.length * scale * drawing_seconds(inked.segments, inked.chosen, scale)
    lifts = strokes(inked.segments, scale)
    inked_area = inked.boxes[0][1] * (inked.size * scale / len(inked.boxes[1])) ** 2
    jump = JUMP * math.sqrt(inked_area / lifts)
    return ((drawing + lifts * (LIFT + 2 * math.sqrt(jump / TRAVEL_ACCELERATION))) / 60,)
