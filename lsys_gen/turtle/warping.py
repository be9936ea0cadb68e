"""Warping: a drawing lies on a sheet, which is shaped in space and seen from the front."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from lsys_gen.errors import RecipeError, TooLargeError
from lsys_gen.page import Bbox
from lsys_gen.recipe.warps import FINISHES, Move, copies, moves_of
from lsys_gen.turtle.hiding import Screen
from lsys_gen.turtle.kernels import bounds
from lsys_gen.turtle.moves import moved, thinned
from lsys_gen.turtle.thinning import gather, needed

# As shares of the picture's size: how far lines and the mesh may stray from the true shape, and by how much
# the mesh must be nearer than a line to hide it.
LINE_SLACK, MESH_SLACK, THICKNESS = 1 / 2500, 1 / 1500, 1 / 350
LONGEST = 1 / 50  # of a piece of line, which might otherwise pass behind something unseen
MOST_POINTS, MOST_CELLS = 3_000_000, 30_000
# Lines each way across the sheet, which show how finely to cut it. No whole number of waves keeps step.
PROBES, PROBE_POINTS = (-0.83, 0.07, 0.71), 258
TYPICAL = 0.97  # of the points on them, which the cutting must suit; the rest are at tips and creases
LARGE_WHORL = 16  # copies

_PROBES = np.array(np.meshgrid(np.linspace(-1, 1, PROBE_POINTS), PROBES))
_SPARSE = np.array(np.meshgrid(np.linspace(-1, 1, 20), PROBES))


def warp(segments: np.ndarray, text: str) -> tuple[np.ndarray, np.ndarray]:
    """Cut segments into pieces, and move them as a `warp` setting says.

    Returns:
        The pieces in sight, about as large as the drawing was and centred on 0, and the segment of each.
    """
    given = {move.name: move.amounts for move in moves_of(text)}
    moves = [move for move in moves_of(text) if move.name not in ("tile", *FINISHES)]
    flat, size = _on_sheet(segments, *map(int, given.get("tile", (1, 1))))
    shown = min(max(given.get("crop", (1, 1))[:2]), 1)
    mesh, shares, points, joined, whose = _shaped(flat, moves, shown)
    if "outline" in given:
        folds, follows = _folds(mesh, shown)
        points, joined = np.concatenate([points, folds.T]), np.append(joined, follows)
        whose = np.append(whose, np.zeros(len(follows), whose.dtype))
    points[:, 2] += THICKNESS
    pieces, ends = Screen.of(mesh, _window(shares, given.get("crop")), THICKNESS).seen(points, joined)
    left, foot, right, top = bounds(pieces) if len(pieces) else (0, 0, 0, 0)
    pieces.view(complex)[...] -= complex(left + right, foot + top) / 2
    pieces *= size
    origins = whose.take(ends).astype(int)
    return pieces, origins % len(segments) if "tile" in given else origins


class _Shaped(NamedTuple):
    """A sheet in space, scaled so that the longer side of its picture is 1.

    Attributes:
        shares: The picture's two sides.
        points: Those of its lines, as `hiding` takes them.
        joined: Whether each is joined to the one before.
        whose: The segment of each.
    """

    mesh: np.ndarray
    shares: tuple[float, float]
    points: np.ndarray
    joined: np.ndarray
    whose: np.ndarray


def _shaped(flat: np.ndarray, moves: Sequence[Move], shown: float) -> _Shaped:
    grain, cells = _fineness(moves, shown)
    lines, whose, joined = _cut(flat, grain, count := copies(moves))
    columns, rows = (cells + 1).tolist()
    nodes = np.empty((2, rows, columns), np.float32)
    nodes[0], nodes[1] = (
        np.arange(columns) * (2 / cells[0]) - 1,
        np.arange(rows)[:, None] * (2 / cells[1]) - 1,
    )
    lines = np.append(lines, nodes.reshape(2, -1), axis=1)
    x, y, z = (axis.reshape(count, -1) for axis in moved(lines[0], lines[1], moves))
    corner, side, shares = _frame(x, y, z)
    mesh = np.stack([axis[:, len(whose) :] for axis in (x, y, z)])
    mesh -= corner[:, None, None]
    mesh /= side
    kept = needed(x, y, joined, LINE_SLACK * shown * side, LONGEST * shown * side)
    points = np.empty((len(kept), 6), np.float32)
    gather(x, y, z, corner, np.float32(side), lines, cells, kept, points)
    return _Shaped(mesh.reshape(3, count, rows, columns), shares, points, joined.take(kept), whose.take(kept))


def _on_sheet(segments: np.ndarray, across: int, along: int) -> tuple[np.ndarray, float]:
    """Tiles of the drawing, stretched to fill the sheet, and the drawing's size."""
    _check_count(len(segments) * across * along)
    low, high = np.reshape(bounds(segments), (2, 2))
    size = float((high - low).max())
    halves = np.where(high - low > 1e-9 * size, (high - low) / 2, 1)
    flat = (segments.reshape(-1, 2) - (low + high) / 2) / halves
    middles = np.stack(np.meshgrid(np.arange(across), np.arange(along)), -1).reshape(-1, 1, 2) * 2 + 1
    return ((flat + middles) / (across, along) - 1).reshape(-1, 4), size


def _fineness(moves: Sequence[Move], shown: float) -> tuple[np.ndarray, np.ndarray]:
    """The pieces that a line needs for each unit of x and of y, and the mesh's cells in x and in y."""
    steps = np.diff(_probed(moves)) * ((PROBE_POINTS - 1) / 2 / shown)
    sag = _typical(np.diff(steps)) * (PROBE_POINTS - 1) / 16  # of a chord one unit long
    cells = np.sqrt(sag / MESH_SLACK) + 4
    cells *= min(1, math.sqrt(MOST_CELLS / copies(moves) / cells.prod()))
    return np.maximum(np.sqrt(sag / LINE_SLACK), _typical(steps) / LONGEST), np.ceil(cells).astype(int)


def _probed(moves: Sequence[Move]) -> np.ndarray:
    """Where the probes lie, in sizes of the picture, on a few of the copies.

    The rest of a large whorl only gives the picture its size, for which a few of their points are enough.
    """
    stride, shape = max(copies(moves) // 3, 1), (-1, 2, len(PROBES), PROBE_POINTS)
    if copies(moves) < LARGE_WHORL or [move.name for move in moves if move.copies > 1] != ["whorl"]:
        side = _frame(*(shaped := moved(_PROBES, _PROBES[::-1], moves)))[1]
        return np.array([axis.reshape(shape)[::stride] for axis in shaped]) / np.float32(side)
    few = moved(_PROBES, _PROBES[::-1], [thinned(move, stride) for move in moves])
    rest = moved(_SPARSE, _SPARSE[::-1], moves)
    side = _frame(*map(np.append, few, rest))[1]
    return np.reshape(few, (3, *shape)) / np.float32(side)


def _typical(vectors: np.ndarray) -> np.ndarray:
    squares = np.einsum("acwlp,acwlp->wclp", vectors, vectors).reshape(2, -1)
    rank = int(TYPICAL * squares.shape[1])
    return np.sqrt(np.partition(squares, rank)[:, rank])


def _frame(*axes: np.ndarray) -> tuple[np.ndarray, float, tuple[float, float]]:
    """The lowest corner of some points, the longer side of their picture, and each side over that."""
    lows, highs = [float(axis.min()) for axis in axes], [float(axis.max()) for axis in axes]
    if not all(abs(end) < 1e30 for end in lows + highs):
        raise RecipeError("this warp sends its sheet out of all bounds.", "Give its moves smaller numbers.")
    width, height, depth = (high - low for low, high in zip(lows, highs, strict=True))
    side = max(width, height, 1e-9 * depth) or 1
    return np.array(lows, np.float32), side, (width / side, height / side)


def _window(sides: tuple[float, float], crop: tuple[float, ...] | None) -> Bbox:
    if crop is None:
        return -1.0, -1.0, 2.0, 2.0
    width, height, x, y = crop
    x, y = x + sides[0] / 2, y + sides[1] / 2
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def _cut(flat: np.ndarray, grain: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points along segments, as columns; the segment of each; and whether it is joined to the one before."""
    starts, ends = flat[:, :2].T, flat[:, 2:].T
    pieces = np.ceil(np.hypot(*((ends - starts) * grain[:, None])) + 1e-9).astype(np.int64)
    counts = pieces + np.append(True, (starts[:, 1:] != ends[:, :-1]).any(axis=0))
    lasts = np.cumsum(counts) - 1
    _check_count((int(lasts[-1]) + 1) * count)
    left = np.repeat(lasts.astype(np.float32), counts) - np.arange(lasts[-1] + 1, dtype=np.float32)
    left /= np.repeat(pieces.astype(np.float32), counts)
    first, last = (np.repeat(one.astype(np.float32), counts, axis=1) for one in (starts, ends))
    last *= 1 - left
    last += np.multiply(first, left, first)
    return last, np.repeat(np.arange(len(flat), dtype=np.int32), counts), left < 1


def _folds(mesh: np.ndarray, shown: float) -> tuple[np.ndarray, np.ndarray]:
    """Points where the sheet turns its other side to the eye, and whether each is joined to the last."""
    from contourpy import contour_generator

    _, count, rows, columns = mesh.shape
    (x_up, y_up), (x_on, y_on) = np.gradient(mesh[:2], axis=(2, 3))
    facing = np.full((count, rows + 1, columns), np.nan)  # a row of no values parts one copy from the next
    areas = x_on * y_up - x_up * y_on
    np.copyto(facing[:, :rows], areas, where=abs(areas) >= 1e-12)
    found: Any = contour_generator(z=facing.reshape(-1, columns), line_type="ChunkCombinedOffset").lines(0)
    (places,), (offsets,) = found
    if places is None:
        return np.empty((6, 0), np.float32), np.empty(0, bool)
    column, (copy, row) = places[:, 0], np.divmod(places[:, 1] + 1e-9, rows + 1)
    k, r, c = (
        copy.astype(int),
        np.minimum(row.astype(int), rows - 2),
        np.minimum(column.astype(int), columns - 2),
    )
    lower, upper = (
        mesh[:, k, r + up, c] * (c + 1 - column) + mesh[:, k, r + up, c + 1] * (column - c) for up in (0, 1)
    )
    joined = np.ones(len(places), bool)
    joined[np.asarray(offsets)[:-1]] = False
    points = np.vstack([lower + (upper - lower) * (row - r), copy, row, column]).astype(np.float32, order="C")
    kept = needed(points[:1], points[1:2], joined, LINE_SLACK * shown, LONGEST * shown)
    return points.take(kept, axis=1), joined.take(kept)


def _check_count(points: int) -> None:
    if points > MOST_POINTS:
        raise TooLargeError(
            f"this warp would cut the drawing into more than {MOST_POINTS:,} pieces.",
            "Use fewer iterations, tiles or copies.",
        )
