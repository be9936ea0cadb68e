"""Warping: a drawing lies on a sheet, which is shaped in space and seen from the front."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from lsys_gen.errors import RecipeError, TooLargeError
from lsys_gen.page import Bbox
from lsys_gen.recipe.warps import FINISHES, Move, copies, moves_of
from lsys_gen.turtle.hiding import Screen
from lsys_gen.turtle.kernels import bounds
from lsys_gen.turtle.moves import moved

# As shares of the picture's size: how far lines and the mesh may stray from the true shape, and by how much
# the mesh must be nearer than a line to hide it.
LINE_SLACK, MESH_SLACK, THICKNESS = 1 / 2500, 1 / 1500, 1 / 350
LONGEST = 1 / 50  # of a piece of line, which might otherwise pass behind something unseen
MOST_POINTS, MOST_CELLS = 3_000_000, 30_000
# Lines each way across the sheet, which show how finely to cut it. No whole number of waves keeps step.
PROBES, PROBE_POINTS = (-0.83, 0.07, 0.71), 258
TYPICAL = 0.97  # of the points on them, which the cutting must suit; the rest are at tips and creases


def warp(segments: np.ndarray, text: str) -> tuple[np.ndarray, np.ndarray]:
    """Cut segments into pieces, and move them as a `warp` setting says.

    Returns:
        The pieces in sight, about as large as the drawing was and centred on 0, and the segment of each.
    """
    given = {move.name: move.amounts for move in moves_of(text)}
    moves = [move for move in moves_of(text) if move.name not in ("tile", *FINISHES)]
    flat, size = _on_sheet(segments, *map(int, given.get("tile", (1, 1))))
    grain, cells = _fineness(moves, min(max(given.get("crop", (1, 1))[:2]), 1))
    lines, whose, joined = _cut(flat, grain, count := copies(moves))
    nodes = np.meshgrid(*(np.linspace(-1, 1, number + 1) for number in cells))
    shaped = _fitted(np.array(moved(np.append(lines[0], nodes[0]), np.append(lines[1], nodes[1]), moves)))
    window = _window(shaped, given.get("crop"))
    shaped = shaped.reshape(3, count, -1)
    mesh = shaped[:, :, len(whose) :].reshape(3, count, *nodes[0].shape).copy()
    folds, follows = _folds(mesh) if "outline" in given else (np.empty((6, 0)), np.empty(0, bool))
    drawn = count * len(whose)
    points = np.empty((6, drawn + len(follows)), np.float32)
    on_lines, points[:, drawn:] = points[:, :drawn].reshape(6, count, -1), folds
    on_lines[:3], on_lines[3] = shaped[:, :, : len(whose)], np.arange(count)[:, None]
    on_lines[4:] = ((lines + 1) * cells[:, None] / 2)[::-1, None]
    del shaped  # it may hold millions of points
    joined = np.append(np.tile(joined, count), follows)
    points[2] += THICKNESS
    pieces, ends = Screen.of(mesh, window).seen(points, joined, LINE_SLACK, LONGEST)
    middle = np.reshape(bounds(pieces), (2, 2)).mean(axis=0) if len(pieces) else np.zeros(2)
    origins = np.where(ends < drawn, whose[ends % len(whose)], 0) % len(segments)
    return (pieces - np.tile(middle, 2)) * size, origins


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
    run, still = np.meshgrid(np.linspace(-1, 1, PROBE_POINTS), PROBES)
    points = _fitted(np.array(moved(np.append(run, still), np.append(still, run), moves))) / shown
    points = points.reshape(3, -1, 2, *run.shape)
    steps = np.diff(points[:, :: max(points.shape[1] // 3, 1)]) * (PROBE_POINTS - 1) / 2
    sag = _typical(np.diff(steps)) * (PROBE_POINTS - 1) / 16  # of a chord one unit long
    cells = np.sqrt(sag / MESH_SLACK) + 4
    cells *= min(1, math.sqrt(MOST_CELLS / copies(moves) / cells.prod()))
    return np.maximum(np.sqrt(sag / LINE_SLACK), _typical(steps) / LONGEST), np.ceil(cells).astype(int)


def _typical(vectors: np.ndarray) -> np.ndarray:
    squares = np.einsum("acwlp,acwlp->wclp", vectors, vectors).reshape(2, -1)
    rank = int(TYPICAL * squares.shape[1])
    return np.sqrt(np.partition(squares, rank)[:, rank])


def _fitted(points: np.ndarray) -> np.ndarray:
    """Points moved and scaled so that x and y start at 0, and the greater of them ends at 1."""
    low, high = points.min(axis=1), points.max(axis=1)
    if not (np.isfinite([low, high]).all() and high.max() < 1e30 and low.min() > -1e30):
        raise RecipeError("this warp sends its sheet out of all bounds.", "Give its moves smaller numbers.")
    points -= low[:, None]
    points /= max((high - low)[:2].max(), 1e-9 * (high - low)[2]) or 1
    return points


def _window(points: np.ndarray, crop: tuple[float, ...] | None) -> Bbox:
    if crop is None:
        return -1.0, -1.0, 2.0, 2.0
    width, height, x, y = crop
    x, y = x + float(points[0].max()) / 2, y + float(points[1].max()) / 2
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def _cut(flat: np.ndarray, grain: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points along segments, as columns; the segment of each; and whether it is joined to the one before."""
    starts, ends = flat[:, :2].T, flat[:, 2:].T
    pieces = np.ceil(np.hypot(*((ends - starts) * grain[:, None])) + 1e-9).astype(np.int64)
    counts = pieces + np.append(True, (starts[:, 1:] != ends[:, :-1]).any(axis=0))
    _check_count(int(counts.sum()) * count)
    whose = np.repeat(np.arange(len(flat)), counts)
    left = (np.repeat(np.cumsum(counts) - 1, counts) - np.arange(len(whose))) / pieces[whose]
    points = np.repeat(ends, counts, axis=1) * (1 - left) + np.repeat(starts, counts, axis=1) * left
    return points, whose, left < 1


def _folds(mesh: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points where the sheet turns its other side to the eye, and whether each is joined to the last."""
    from contourpy import contour_generator

    _, count, rows, columns = mesh.shape
    (x_up, y_up), (x_on, y_on) = np.gradient(mesh[:2], axis=(2, 3))
    facing = np.full((count, rows + 1, columns), np.nan)  # a row of no values parts one copy from the next
    facing[:, :rows] = x_on * y_up - x_up * y_on
    facing[abs(facing) < 1e-12] = np.nan
    found: Any = contour_generator(z=facing.reshape(-1, columns), line_type="ChunkCombinedOffset").lines(0)
    (places,), (offsets,) = found
    if places is None:
        return np.empty((6, 0)), np.empty(0, bool)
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
    return np.vstack([lower + (upper - lower) * (row - r), copy, row, column]), joined


def _check_count(points: int) -> None:
    if points > MOST_POINTS:
        raise TooLargeError(
            f"this warp would cut the drawing into more than {MOST_POINTS:,} pieces.",
            "Use fewer iterations, tiles or copies.",
        )
