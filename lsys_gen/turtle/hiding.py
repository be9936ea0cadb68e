"""Leaving out the parts of lines that a warped sheet hides from the eye.

The picture lies between 0 and 1 in x and y. A point is six numbers: x, y and z, and then where on the sheet
it came from, as the copy and the row and column of the mesh.
"""

import math
from typing import NamedTuple

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.page import Bbox

BINS = 128  # along a side of the grid in which triangles are filed
HALVINGS = 7  # of a piece, to find where it goes out of sight
NEAR = 1.5  # cells: the sheet this near a point is its own, and does not hide it
SEAM = 1e-4  # of a triangle, by which it laps over its neighbours


class Screen(NamedTuple):
    """Whatever hides lines: the sheet's triangles, and all that is outside a window.

    Attributes:
        faces: A row for each triangle: its greatest z, its first corner as a point, the slopes in x and y of
            the weights of its other two corners, and how much nearer those are.
        numbers: The triangles whose boxes touch each bin, bin after bin.
        starts: Where each bin's numbers start.
    """

    faces: np.ndarray
    numbers: np.ndarray
    starts: np.ndarray
    window: Bbox

    @classmethod
    def of(cls, mesh: np.ndarray, window: Bbox) -> "Screen":
        """The screen of a mesh whose axes are the coordinate, the copy, the row and the column."""
        faces, boxes = np.empty((2 * mesh[0].size, 13), np.float32), np.empty((2 * mesh[0].size, 4), np.int16)
        count = _triangles(np.ascontiguousarray(mesh), faces, boxes)
        tallies = np.zeros(BINS * BINS + 2, np.int64)
        _file(boxes[:count], tallies[2:], np.empty(0, np.int32))
        starts = np.cumsum(tallies)
        numbers = np.empty(starts[-1], np.int32)
        _file(boxes[:count], starts[1:], numbers)
        return cls(faces, numbers, starts, window)

    def seen(
        self, points: np.ndarray, joined: np.ndarray, slack: float, longest: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The segments in sight, between columns of `points` that are `joined` to the one before.

        They pass over points from which they stray by less than `slack`, until they are `longest` long.
        Also returns the number of the point that each leads to.
        """
        kept = np.flatnonzero(_needed(points, joined, np.ones(len(joined), bool), slack, longest))
        pieces, ends = np.empty((len(kept), 4)), np.empty(len(kept), np.int64)
        count = _seen(*self, points, joined, kept, pieces, ends)
        return pieces[:count], ends[:count]


@kernel
def _bin(at: float) -> int:
    return int(min(max(at * BINS, 0.0), BINS - 1.0))


@kernel
def _triangles(mesh: np.ndarray, faces: np.ndarray, boxes: np.ndarray) -> int:
    """Fill in two faces for each cell, and the first and last bins of each. Those edge on are left out."""
    count = 0
    for copy in range(mesh.shape[1]):
        for row in range(mesh.shape[2] - 1):
            for column in range(mesh.shape[3] - 1):
                up, on = row + 1, column + 1
                x1, y1, z1 = mesh[0, copy, up, column], mesh[1, copy, up, column], mesh[2, copy, up, column]
                x2, y2, z2 = mesh[0, copy, row, on], mesh[1, copy, row, on], mesh[2, copy, row, on]
                for half in range(2):
                    r, c = row + half, column + half
                    x, y, z = mesh[0, copy, r, c], mesh[1, copy, r, c], mesh[2, copy, r, c]
                    area = (x1 - x) * (y2 - y) - (x2 - x) * (y1 - y)
                    if abs(area) < 1e-9:
                        continue
                    boxes[count, 0], boxes[count, 1] = _bin(min(x, min(x1, x2))), _bin(min(y, min(y1, y2)))
                    boxes[count, 2], boxes[count, 3] = _bin(max(x, max(x1, x2))), _bin(max(y, max(y1, y2)))
                    faces[count, 0] = max(z, max(z1, z2))
                    faces[count, 1], faces[count, 2], faces[count, 3] = x, y, z
                    faces[count, 4], faces[count, 5], faces[count, 6] = copy, row + 0.5, column + 0.5
                    faces[count, 7], faces[count, 8] = (y2 - y) / area, (x - x2) / area
                    faces[count, 9], faces[count, 10] = (y - y1) / area, (x1 - x) / area
                    faces[count, 11], faces[count, 12] = z1 - z, z2 - z
                    count += 1
    return count


@kernel
def _file(boxes: np.ndarray, places: np.ndarray, numbers: np.ndarray) -> None:
    """Put each triangle's number at the next place of each of its bins. With no `numbers`, only count."""
    for face in range(len(boxes)):
        for row in range(boxes[face, 1], boxes[face, 3] + 1):
            for column in range(boxes[face, 0], boxes[face, 2] + 1):
                at = np.uint64(row * BINS + column)
                if len(numbers):
                    numbers[places[at]] = face
                places[at] += 1


@kernel
def _needed(
    points: np.ndarray, joined: np.ndarray, needed: np.ndarray, slack: float, longest: float
) -> np.ndarray:
    """Strike out the points that a line can pass over. Their strays add up to twice the sag of an arc."""
    last, strayed = 0, 0.0
    for i in range(1, len(joined) - 1):
        x, y = points[0, i] - points[0, last], points[1, i] - points[1, last]
        dx, dy = points[0, i + 1] - points[0, last], points[1, i + 1] - points[1, last]
        chord = math.sqrt(dx * dx + dy * dy)
        strayed += abs(x * dy - y * dx) / (chord + 1e-12) + max(math.sqrt(x * x + y * y) - chord, 0.0)
        if joined[i] and joined[i + 1] and strayed < 2 * slack and chord < longest:
            needed[i] = False
        else:
            last, strayed = i, 0.0
    return needed


@kernel
def _seen(
    faces: np.ndarray,
    numbers: np.ndarray,
    starts: np.ndarray,
    window: Bbox,
    points: np.ndarray,
    joined: np.ndarray,
    kept: np.ndarray,
    pieces: np.ndarray,
    ends: np.ndarray,
) -> int:
    count, before, was_hidden = 0, 0, True
    for i in kept:
        copy = points[3, i]
        # The point is tested first. If it is not like the one before, so are points ever nearer the change.
        is_hidden, share, step = False, 1.0, 1.0
        for halving in range(HALVINGS + 1):
            x = points[0, i] + (share - 1) * (points[0, i] - points[0, before])
            y = points[1, i] + (share - 1) * (points[1, i] - points[1, before])
            z = points[2, i] + (share - 1) * (points[2, i] - points[2, before])
            row = points[4, i] + (share - 1) * (points[4, i] - points[4, before])
            column = points[5, i] + (share - 1) * (points[5, i] - points[5, before])
            covered = not (window[0] <= x <= window[2] and window[1] <= y <= window[3])
            at = _bin(y) * BINS + _bin(x)
            for place in range(starts[at], starts[at] if covered else starts[at + 1]):
                f = np.uint64(numbers[np.uint64(place)])
                if faces[f, 0] <= z:
                    continue
                dx, dy = x - faces[f, 1], y - faces[f, 2]
                a, b = faces[f, 7] * dx + faces[f, 8] * dy, faces[f, 9] * dx + faces[f, 10] * dy
                nearer = faces[f, 3] + a * faces[f, 11] + b * faces[f, 12] - z
                if min(min(a, b) + SEAM, min(1 + SEAM - a - b, nearer)) > 0 and (
                    faces[f, 4] != copy or max(abs(faces[f, 5] - row), abs(faces[f, 6] - column)) > NEAR
                ):
                    covered = True
                    break
            if not halving:
                is_hidden = covered
                if is_hidden == was_hidden or not joined[i]:
                    break
            step /= 2
            share += -step if covered == is_hidden else step
        if joined[i] and not (is_hidden and was_hidden):
            for axis in range(2):
                start, end = points[axis, before], points[axis, i]
                change = start + share * (end - start)
                pieces[count, axis] = change if was_hidden else start
                pieces[count, axis + 2] = change if is_hidden else end
            ends[count] = i
            count += 1
        before, was_hidden = i, is_hidden
    return count
