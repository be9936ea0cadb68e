"""What each move of a warp does to points in space: x to the right, y up, and z towards the eye.

The sheet begins flat, from -1 to 1 in x and in y. `recipe.warps` has each move's amounts and their limits.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any

import numpy as np
from numpy import ndarray as Array

from lsys_gen.compiled import kernel
from lsys_gen.recipe.warps import Move, copies

Points = tuple[Array, Array, Array]

AT_ONCE = 1 << 16  # points, so that the arrays on the way stay small and in the processor's cache
_STRAIGHT = ("stretch", "shift", "turn", "whorl", "repeat", "mirror")  # they keep lines straight
RIM = 3.2  # the radius of what `poles` makes, whose two eyes are at -1 and 1


def moved(x: Array, y: Array, moves: Sequence[Move]) -> Points:
    """Where points of the sheet end up. Its copies follow one another. An axis may be the caller's own."""
    # Single precision is far finer than any pen, and its sines are several times as quick.
    x, y, count = np.asarray(x, np.float32).ravel(), np.asarray(y, np.float32).ravel(), copies(moves)
    if len(x) * count <= AT_ONCE:
        return _moved(x, y, moves)
    found, step = np.empty((3, count, len(x)), np.float32), -(-AT_ONCE // count)
    for start in range(0, len(x), step):
        part = slice(start, start + step)
        for whole, values in zip(found, _moved(x[part], y[part], moves), strict=True):
            whole[:, part] = values.reshape(count, -1)
    return found[0].ravel(), found[1].ravel(), found[2].ravel()


def _moved(x: Array, y: Array, moves: Sequence[Move]) -> Points:
    points = x, y, np.zeros(x.size, np.float32)
    with np.errstate(all="ignore"):
        for step in _steps(tuple(moves)):
            if isinstance(step, Move):
                points = _MOVES[step.name](*points, *step.amounts)
            else:
                found = np.empty((3, len(step) * len(points[0])), np.float32)
                _transform(*points, step, found)
                points = found[0], found[1], found[2]
    return points


@lru_cache(maxsize=4)
def _steps(moves: tuple[Move, ...]) -> list[Move | Array]:
    """The moves, with each run of straight ones as one step: a matrix for each copy that they make."""
    steps: list[Move | Array] = []
    for is_straight, (*some,) in groupby(moves, lambda move: move.name in _STRAIGHT):
        steps += [_matrices(some)] if is_straight else some
    return steps


def _matrices(moves: Iterable[Move]) -> Array:
    """Where each copy takes the three axes, and then the origin."""
    points: Any = np.eye(3, 4)
    for name, amounts in moves:
        points = _MOVES[name](*points, *amounts)
    found = np.array(points).reshape(3, -1, 4).swapaxes(0, 1)
    found[:, :, :3] -= found[:, :, 3:]
    return found.astype(np.float32, order="C")


@kernel
def _transform(x: Array, y: Array, z: Array, matrices: Array, found: Array) -> None:
    for copy in range(len(matrices)):
        for axis in range(3):
            row, out = matrices[copy, axis], found[axis, copy * len(x) :]
            across, up, near, start = row[0], row[1], row[2], row[3]
            for i in range(len(x)):
                out[i] = across * x[i] + up * y[i] + near * z[i] + start


def _height(y: Array) -> Array:
    """From 0 at the sheet's foot to 1 at its top."""
    return np.clip((y + 1) / 2, 0, 1)


def _wave(along: Array, size: float, waves: float, phase: float) -> Array:
    return size * np.sin(math.pi * waves * along + math.radians(phase))


def _raised(shares: Array, power: float) -> Array:
    """The same as `**`, which few processors can do for several numbers at once."""
    return np.exp(np.maximum(power * np.log(np.maximum(shares, 1e-30)), -40))


def _spun(a: Array, b: Array, radians: Array | float) -> tuple[Array, Array]:
    if isinstance(radians, float) and not radians:
        return a, b
    cos, sin = np.cos(radians, dtype=np.float32), np.sin(radians, dtype=np.float32)
    return a * cos - b * sin, a * sin + b * cos


def stretch(x: Array, y: Array, z: Array, across: float, up: float, out: float) -> Points:
    return x * across, y * up, z * out


def shift(x: Array, y: Array, z: Array, across: float, up: float, out: float) -> Points:
    return x + across, y + up, z + out


def turn(x: Array, y: Array, z: Array, roll: float, tilt: float, lean: float) -> Points:
    x, y = _spun(x, y, math.radians(roll))
    z, y = _spun(z, y, math.radians(tilt))
    x, y = _spun(x, y, math.radians(lean))
    return x, y, z


def sway(x: Array, y: Array, z: Array, size: float, waves: float, phase: float) -> Points:
    return x + _wave(y, size, waves, phase), y, z


def heave(x: Array, y: Array, z: Array, size: float, waves: float, phase: float) -> Points:
    return x, y + _wave(x, size, waves, phase), z


def swell(x: Array, y: Array, z: Array, size: float, waves: float, phase: float) -> Points:
    girth = 1 + _wave(y, size, waves, phase)
    return x * girth, y, z * girth


def ripple(x: Array, y: Array, z: Array, size: float, across: float, along: float, phase: float) -> Points:
    return x, y, z + _wave(across * x + along * y, size, 1, phase)


def frill(x: Array, y: Array, z: Array, size: float, waves: float, power: float) -> Points:
    return x, y, z + _raised(_height(y), power) * _wave(x, size, waves, 90)


def studs(x: Array, y: Array, z: Array, size: float, across: float, along: float, power: float) -> Points:
    bumps = (0.5 + _wave(x, 0.5, across, 90)) * (0.5 + _wave(y, 0.5, along, 90))
    return x, y, z + size * _raised(bumps, power)


def cup(x: Array, y: Array, z: Array, across: float, along: float) -> Points:
    return x, y, z + across * x * x + along * y * y


def spindle(x: Array, y: Array, z: Array, belly: float, point: float) -> Points:
    height = _raised(_height(y), belly)
    girth = _raised(4 * height * (1 - height), point)
    return x * girth, np.clip(y, -1, 1), z * girth  # what lay beyond an end would stick out as a whisker


def taper(x: Array, y: Array, z: Array, end: float) -> Points:
    girth = 1 + (end - 1) * _height(y)
    return x * girth, y, z * girth


def twist(x: Array, y: Array, z: Array, degrees: float) -> Points:
    x, z = _spun(x, z, math.radians(degrees) / 2 * y)
    return x, y, z


def swirl(x: Array, y: Array, z: Array, degrees: float, reach: float, across: float, up: float) -> Points:
    x, y = x - across, y - up
    x, y = _spun(x, y, math.radians(degrees) * np.exp(-np.sqrt(x * x + y * y) / reach))
    return x + across, y + up, z


def curl(x: Array, y: Array, z: Array, degrees: float) -> Points:
    if abs(degrees) < 0.01:
        return x, y, z
    radius = 2 / math.radians(degrees)
    angle = (y + 1) / radius
    return x, (radius - z) * np.sin(angle) - 1, radius - (radius - z) * np.cos(angle)


def tube(x: Array, y: Array, z: Array, degrees: float) -> Points:
    angle = math.radians(degrees) / 2 * x
    return (1 + z) * np.sin(angle), y, (1 + z) * np.cos(angle)


def globe(x: Array, y: Array, z: Array, reach: float) -> Points:
    x, y = x / reach, y / reach
    square = x * x + y * y
    size = (1 + z) / (1 + square)
    return 2 * x * size, 2 * y * size, (1 - square) * size


def coil(x: Array, y: Array, z: Array, turns: float, growth: float, girth: float, rise: float) -> Points:
    back = turns * (y - 1) / 2
    size = np.exp(math.log(growth) * back)
    radius = size * (1 + girth * x)
    return radius * np.cos(math.tau * back), radius * np.sin(math.tau * back), size * (girth * z - rise)


def knot(x: Array, y: Array, z: Array, turns: float, loops: float, girth: float, depth: float) -> Points:
    cos, sin = np.cos(math.pi * loops * y), np.sin(math.pi * loops * y)
    # Its way is round the ring and round the ring's tube. `z` goes across that way, along the tube's skin.
    onward, over = turns * (1 + depth * cos), loops * depth
    across = girth * z / np.sqrt(onward * onward + over * over)
    out = depth + girth * x
    x, y = _spun(1 + out * cos - across * onward * sin, -across * over, math.pi * turns * y)
    return x, y, out * sin + across * onward * cos


def invert(x: Array, y: Array, z: Array, across: float, up: float, out: float) -> Points:
    x, y, z = x - across, y - up, z - out
    size = (across * across + up * up + out * out or 1) / (x * x + y * y + z * z)
    return across + x * size, up + y * size, out + z * size


def poles(x: Array, y: Array, z: Array, across: float, up: float) -> Points:
    """The Möbius map (w + p) / (w - p), with all that it flings far out gathered into a rim.

    What covers `p` is turned inside out, and would hide all the rest if the rim did not lie far behind.
    """
    x, y = x - across, y - up
    square = x * x + y * y + 1e-12
    x, y = 2 * (x * across + y * up) / square + 1, 2 * (x * up - y * across) / square
    reach = np.minimum(np.sqrt(x * x + y * y) / RIM, 1e4)
    held = _raised(1 + np.square(np.square(reach * reach)), -1 / 8)
    return x * held, y * held, z - 100 * np.clip(reach - 0.9, 0, 1)


def whorl(x: Array, y: Array, z: Array, *amounts: float) -> Points:
    count, degrees, last, lift, last_lift, hub, rise = amounts
    number = np.arange(count, dtype=np.float32)[:, None]
    share = number / max(count - 1, 1)
    size = last**share
    y, z = _spun(y + 1, z, np.radians(lift + (last_lift - lift) * share))
    x, y = _spun(x * size, (y + hub) * size, math.radians(degrees) * number)
    return x.ravel(), y.ravel(), (z * size + rise * share).ravel()


def repeat(x: Array, y: Array, z: Array, count: float, across: float, up: float, out: float) -> Points:
    steps = np.arange(count, dtype=np.float32)[:, None] - (count - 1) / 2
    return (x + across * steps).ravel(), (y + up * steps).ravel(), (z + out * steps).ravel()


def mirror(x: Array, y: Array, z: Array, across: float) -> Points:
    return np.append(x - across, across - x), np.tile(y, 2), np.tile(z, 2)


def thinned(move: Move, stride: int) -> Move:
    """A whorl of just the first of every so many copies. Any other move stays as it is."""
    if move.name != "whorl":
        return move
    count, degrees, last, lift, last_lift, hub, rise = move.amounts
    kept = (count - 1) // stride + 1
    share = (kept - 1) * stride / max(count - 1, 1)
    end = last**share, lift, lift + (last_lift - lift) * share, hub, rise * share
    return Move("whorl", (kept, degrees * stride, *end))


_MOVES: dict[str, Callable[..., Points]] = {
    move.__name__: move
    for move in (
        *(stretch, shift, turn, sway, heave, swell, ripple, frill, studs, cup, spindle, taper, twist, swirl),
        *(curl, tube, globe, coil, knot, invert, poles, whorl, repeat, mirror),
    )
}
