"""Polygons, as in The Algorithmic Beauty of Plants, chapter 5: `{` starts one, and `}` draws its outline."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.growth import Word
from lsys_gen.growth.fixed import FixedRules
from lsys_gen.turtle import kernels as k
from lsys_gen.turtle.meanings import Instructions

# What a symbol is to a polygon. A step is an edge, a part of the framework that marks nothing, or a vertex.
_EDGE, _FRAMEWORK, _VERTEX, _OPEN, _CLOSE = range(5)
_ROLES = {"G": _FRAMEWORK, "g": _FRAMEWORK, ".": _VERTEX, "{": _OPEN, "}": _CLOSE}

# How a corner was marked: as the start of an edge, as the end of one, as the end of one already drawn.
_START, _END, _DRAWN_END = range(3)

_CLOSE_ENOUGH = 1e-9  # corners this near, in steps or as a share of their distance from the start, are one


Outlined = tuple[np.ndarray, np.ndarray, tuple[np.ndarray, ...]]
"""The segments; for each, the step whose width, pen and depth it has; and the polygons."""


def outline(word: Word, instructions: Instructions, steps: np.ndarray) -> Outlined:
    """Draw a word that has polygons, given every step of its walk, drawn or not."""
    roles, codes = _roles(word.alphabet), instructions.codes
    braces = sum(np.count_nonzero(codes == code) for code in (roles == _OPEN).nonzero()[0].tolist())
    most = 2 * len(steps) if braces else 0  # a step marks two corners at most, and each ends one segment
    segments, rows = np.empty((len(steps) + most, 4)), np.empty(len(steps) + most, np.int64)
    corners, ends = np.empty((most, 2)), np.zeros(braces + 1, np.int64)
    marks, opened = np.empty((most, 2), np.int64), np.empty((braces, 2), np.int64)
    count, polygons = _outline(
        codes, roles, instructions.actions, steps, marks, opened, segments, rows, corners, ends
    )
    corners = corners[: ends[polygons]].copy()
    shapes = [corners[start:end] for start, end in pairwise(ends[: polygons + 1].tolist())]
    return segments[:count].copy(), rows[:count], tuple(shapes)


def loop_actions(rules: FixedRules, actions: np.ndarray) -> np.ndarray | None:
    """Actions that draw only the vertices, if these rules draw only one polygon, which is the whole axiom.

    Curves that fill a shape are often written so, and their parts can then be copied.
    """
    roles, used = _roles(rules.alphabet), rules.tables.flat[1:]
    first, last, is_ruled = rules.axiom[:1], rules.axiom[-1:], {*rules.successors, *rules.interpretation}
    if roles.take([*first, *last]).tolist() != [_OPEN, _CLOSE] or not is_ruled.isdisjoint(first + last):
        return None
    is_vertex = (roles == _VERTEX) & (actions == k.MOVE)
    spoils = (roles >= _OPEN) | (actions == k.DRAW) | ((roles == _EDGE) & (actions == k.MOVE))
    if np.count_nonzero(spoils.take(used)) != 2 or actions[first[0]] or actions[last[0]]:
        return None
    return np.where(is_vertex, np.uint8(k.DRAW), actions)


def loop(vertices: np.ndarray) -> Outlined:
    """What `outline` gives for a word that `loop_actions` suit, from the segments of no length they draw."""
    corners, rows = np.empty((len(vertices), 2)), np.empty(len(vertices) + 1, np.int64)
    segments = np.empty((len(vertices), 4))
    count, sides = _loop(vertices, corners, segments, rows)
    return segments[:sides], rows[1 : sides + 1], (corners[:count],) if count > 2 else ()


@kernel
def _loop(
    vertices: np.ndarray, corners: np.ndarray, segments: np.ndarray, rows: np.ndarray
) -> tuple[int, int]:
    """Fill the last three arrays, and count the corners and the segments. Each row is that of a corner."""
    count, x, y = 0, 0.0, 0.0
    for at in range(len(vertices)):
        if not (count and _is_same(x, y, vertices[at, 0], vertices[at, 1])):
            x, y = corners[count, 0], corners[count, 1] = vertices[at, 0], vertices[at, 1]
            rows[count], count = at, count + 1
    for at in range(count):
        following = at + 1 if at + 1 < count else 0
        segments[at, 0], segments[at, 1] = corners[at, 0], corners[at, 1]
        segments[at, 2], segments[at, 3] = corners[following, 0], corners[following, 1]
    rows[count] = len(vertices) - 1
    if count <= 2:
        return count, max(count - 1, 0)
    is_closed = int(_is_same(x, y, corners[0, 0], corners[0, 1]))
    return count - is_closed, count - is_closed


@lru_cache(maxsize=512)
def _roles(alphabet: tuple[str, ...]) -> np.ndarray:
    return np.array([_ROLES.get(text[0], _EDGE) for text in alphabet], np.uint8)


@kernel
def _is_same(x0: float, y0: float, x1: float, y1: float) -> bool:
    return abs(x0 - x1) + abs(y0 - y1) <= _CLOSE_ENOUGH * (1 + abs(x0) + abs(y0))


@kernel
def _outline(
    codes: np.ndarray,
    roles: np.ndarray,
    actions: np.ndarray,
    steps: np.ndarray,
    marks: np.ndarray,
    opened: np.ndarray,
    segments: np.ndarray,
    rows: np.ndarray,
    corners: np.ndarray,
    ends: np.ndarray,
) -> tuple[int, int]:
    """Fill the last four arrays, and count the segments and the polygons.

    `marks` is a stack of corners, each a step and how it was marked. `opened` is a stack of polygons, each
    its first mark and whether it has a `.`, in which case the start of an edge is no corner.
    """
    step = count = marked = depth = polygons = 0
    for at in range(len(codes)):
        role, is_drawn = roles[codes[at]], actions[codes[at]] == k.DRAW
        if is_drawn or actions[codes[at]] == k.MOVE:
            if is_drawn:
                for i in range(4):
                    segments[count, i] = steps[step, i]
                rows[count] = step
                count += 1
            if depth and role != _FRAMEWORK:
                marks[marked, 0], marks[marked, 1] = step, _START
                marks[marked + 1, 0], marks[marked + 1, 1] = step, _DRAWN_END if is_drawn else _END
                marked += 2
                opened[depth - 1, 1] |= role == _VERTEX
            step += 1
        elif role == _OPEN:
            opened[depth, 0], opened[depth, 1] = marked, 0
            depth += 1
        elif role == _CLOSE and depth:
            depth -= 1
            first = end = ends[polygons]
            row, x, y = 0, 0.0, 0.0
            for mark in range(opened[depth, 0], marked):
                row, how = marks[mark, 0], marks[mark, 1]
                column = 0 if how == _START else 2
                to_x, to_y = steps[row, column], steps[row, column + 1]
                if (how == _START and opened[depth, 1]) or (end > first and _is_same(x, y, to_x, to_y)):
                    continue
                if end > first and not (how == _DRAWN_END and _is_same(x, y, steps[row, 0], steps[row, 1])):
                    segments[count, 0], segments[count, 1], rows[count] = x, y, row
                    segments[count, 2], segments[count, 3] = to_x, to_y
                    count += 1
                x, y = corners[end, 0], corners[end, 1] = to_x, to_y
                end += 1
            marked = opened[depth, 0]
            if end - first > 2 and _is_same(x, y, corners[first, 0], corners[first, 1]):
                end -= 1
            elif end - first > 2:
                segments[count, 0], segments[count, 1], rows[count] = x, y, row
                segments[count, 2], segments[count, 3] = corners[first, 0], corners[first, 1]
                count += 1
            if end - first > 2:
                polygons += 1
                ends[polygons] = end
    return count, polygons
