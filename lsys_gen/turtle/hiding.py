"""Leaving out the parts of lines that a warped sheet hides from the eye.

The picture lies between 0 and 1 in x and y. A point is six numbers: x, y and z, and then where on the sheet
it came from, as the copy and the row and column of the mesh.
"""

from typing import NamedTuple

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.page import Bbox

BINS = 64  # along a side of the grid in which the mesh's cells are filed
LEVELS = 2048  # of nearness, by which they are sorted
FINEST = 1 / 8000  # of the picture: a piece is halved until where it goes out of sight is known to this
NEAR = 1.5  # cells: the sheet this near a point is its own, and does not hide it
SEAM = 1e-4  # of a triangle, by which it laps over its neighbours

Grid = tuple[np.float32, np.float32, np.float32]
"""Where the bins start in x and in y, and how many there are to a unit. They cover only the window."""


class Screen(NamedTuple):
    """Whatever hides lines: the sheet's cells, each two triangles, and all that is outside a window.

    Attributes:
        mesh: Its axes are the coordinate, the copy, the row and the column.
        cells: A row for each in the window: its box, a z that neither it nor a later one passes, and its
            copy, row and column.
        numbers: The cells whose boxes touch each bin, nearest first, bin after bin.
        starts: Where each bin's numbers start.
    """

    mesh: np.ndarray
    cells: np.ndarray
    numbers: np.ndarray
    starts: np.ndarray
    grid: Grid
    window: Bbox

    @classmethod
    def of(cls, mesh: np.ndarray, window: Bbox) -> "Screen":
        """The screen of a mesh."""
        mesh = np.ascontiguousarray(mesh)
        cells = np.empty((mesh[0, :, 1:, 1:].size, 8), np.float32)
        _box(mesh, cells)
        left, foot, right, top = window
        if left > 0 or foot > 0 or right < 1 or top < 1:
            is_shown = (cells[:, 0] <= right) & (cells[:, 1] <= top) & (cells[:, 2] >= left)
            is_shown &= cells[:, 3] >= foot
            cells = cells.compress(is_shown, axis=0) if is_shown.any() else cells[:1]
        left, foot = max(left, 0), max(foot, 0)
        side = max(min(right, 1) - left, min(top, 1) - foot, 1 / BINS)
        grid = np.float32(left), np.float32(foot), np.float32(BINS / side)
        nearest, depth = cells[:, 4].max(), np.ptp(cells[:, 4]) / LEVELS + np.float32(1e-9)
        levels = ((nearest - cells[:, 4]) / depth).astype(np.uint16)
        cells[:, 4] = nearest - levels * depth
        cells = cells.take(levels.argsort(kind="stable"), axis=0)
        tallies = np.zeros(BINS * BINS + 2, np.int32)
        _file(cells, grid, tallies[2:], np.empty(0, np.int32))
        starts = np.cumsum(tallies, dtype=np.int32)
        numbers = np.empty(starts[-1], np.int32)
        _file(cells, grid, starts[1:], numbers)
        return cls(mesh, cells, numbers, starts, grid, window)

    def seen(self, points: np.ndarray, joined: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The segments in sight, between rows of `points` that are `joined` to the one before.

        Also returns the number of the point that each leads to.
        """
        pieces, ends = np.empty((len(points), 4)), np.empty(len(points), np.int64)
        count = _seen(*self, points, joined, pieces, ends)
        return pieces[:count], ends[:count]


def needed(x: np.ndarray, y: np.ndarray, joined: np.ndarray, slack: float, longest: float) -> np.ndarray:
    """The numbers of the points that lines need, where `x` and `y` have a row for each copy of `joined`.

    A line passes over points from which it strays by less than `slack`, until it is `longest` long.
    """
    found = np.empty(len(x) * len(joined), np.int64)
    return found[: _needed(x, y, joined, np.float32(2 * slack), np.float32(longest), found)]


@kernel
def _needed(
    xs: np.ndarray,
    ys: np.ndarray,
    joined: np.ndarray,
    most: np.float32,
    longest: np.float32,
    found: np.ndarray,
) -> int:
    """The strays of the points that are passed over add up to twice the sag of an arc."""
    count, zero = 0, np.float32(0)
    for copy in range(len(xs)):
        x, y = xs[copy], ys[copy]
        from_x = from_y = strayed = reach = zero
        for i in range(len(joined)):
            is_inner = i + 1 < len(joined) and joined[i] & joined[i + 1]
            if is_inner:
                dx, dy = x[i + 1] - from_x, y[i + 1] - from_y
                chord = np.sqrt(dx * dx + dy * dy)
                aside = abs((x[i] - from_x) * dy - (y[i] - from_y) * dx) / (chord + np.float32(1e-12))
                strayed, reach = strayed + aside + max(reach - chord, zero), chord
            if not is_inner or (strayed >= most) | (reach >= longest):
                found[count], count = copy * len(x) + i, count + 1
                from_x, from_y, strayed, reach = x[i], y[i], zero, zero
                if i + 1 < len(joined):
                    dx, dy = x[i + 1] - from_x, y[i + 1] - from_y
                    reach = np.sqrt(dx * dx + dy * dy)
    return count


@kernel
def _bin(at: float, start: np.float32, scale: np.float32) -> int:
    return int(min(max((at - start) * scale, np.float32(0)), np.float32(BINS - 1)))


@kernel
def _box(mesh: np.ndarray, cells: np.ndarray) -> None:
    at = 0
    for copy in range(mesh.shape[1]):
        for row in range(mesh.shape[2] - 1):
            for column in range(mesh.shape[3] - 1):
                for axis in range(3):
                    a, b = mesh[axis, copy, row, column], mesh[axis, copy, row, column + 1]
                    c, d = mesh[axis, copy, row + 1, column], mesh[axis, copy, row + 1, column + 1]
                    if axis < 2:
                        cells[at, axis] = min(min(a, b), min(c, d))
                    cells[at, axis + 2] = max(max(a, b), max(c, d))
                cells[at, 5], cells[at, 6], cells[at, 7] = copy, row, column
                at += 1


@kernel
def _file(cells: np.ndarray, grid: Grid, places: np.ndarray, numbers: np.ndarray) -> None:
    """Put each cell's number at the next place of each of its bins. With no `numbers`, only count."""
    x, y, scale = grid
    for cell in range(len(cells)):
        left, right = _bin(cells[cell, 0], x, scale), _bin(cells[cell, 2], x, scale)
        row, top, column = _bin(cells[cell, 1], y, scale), _bin(cells[cell, 3], y, scale), left
        while row <= top:  # as one loop, it mispredicts once for the cell and not once for each row
            at = np.uint64(row * BINS + column)
            if len(numbers):
                numbers[np.uint64(places[at])] = cell
            places[at] += 1
            row, column = row + (column == right), left if column == right else column + 1


@kernel
def _seen(
    mesh: np.ndarray,
    cells: np.ndarray,
    numbers: np.ndarray,
    starts: np.ndarray,
    grid: Grid,
    window: Bbox,
    points: np.ndarray,
    joined: np.ndarray,
    pieces: np.ndarray,
    ends: np.ndarray,
) -> int:
    count, was_hidden, one = 0, True, np.uint64(1)
    for i in range(len(points)):
        before, copy = np.uint64(max(i - 1, 0)), points[i, 3]
        dx, dy = points[i, 0] - points[before, 0], points[i, 1] - points[before, 1]
        # The point is tested first. If it is not like the one before, so are points ever nearer the change.
        is_hidden, back, step = False, np.float32(0), np.float32(1)
        while True:
            x, y = points[i, 0] - back * dx, points[i, 1] - back * dy
            z = points[i, 2] - back * (points[i, 2] - points[before, 2])
            row = points[i, 4] - back * (points[i, 4] - points[before, 4]) - np.float32(0.5)
            column = points[i, 5] - back * (points[i, 5] - points[before, 5]) - np.float32(0.5)
            covered = (x < window[0]) | (x > window[2]) | (y < window[1]) | (y > window[3])
            at = np.uint64(_bin(y, grid[1], grid[2]) * BINS + _bin(x, grid[0], grid[2]))
            for place in range(np.uint64(starts[at]), np.uint64(starts[at] if covered else starts[at + one])):
                f = np.uint64(numbers[place])
                if cells[f, 4] <= z:
                    break
                if min(min(x - cells[f, 0], y - cells[f, 1]), min(cells[f, 2] - x, cells[f, 3] - y)) < 0:
                    continue
                if cells[f, 5] == copy and max(abs(cells[f, 6] - row), abs(cells[f, 7] - column)) <= NEAR:
                    continue
                k, r, c = (
                    np.uint64(int(cells[f, 5])),
                    np.uint64(int(cells[f, 6])),
                    np.uint64(int(cells[f, 7])),
                )
                x1, y1, z1 = (
                    mesh[0, k, r + one, c] - x,
                    mesh[1, k, r + one, c] - y,
                    mesh[2, k, r + one, c] - z,
                )
                x2, y2, z2 = (
                    mesh[0, k, r, c + one] - x,
                    mesh[1, k, r, c + one] - y,
                    mesh[2, k, r, c + one] - z,
                )
                for half in range(np.uint64(2)):
                    x0, y0 = mesh[0, k, r + half, c + half] - x, mesh[1, k, r + half, c + half] - y
                    a, b, own = x2 * y0 - x0 * y2, x0 * y1 - x1 * y0, x1 * y2 - x2 * y1
                    area = a + b + own  # each of the three is this times the weight of a corner
                    nearer = (a * z1 + b * z2 + own * (mesh[2, k, r + half, c + half] - z)) * area
                    is_inside = min(min(a * area, b * area), own * area) > np.float32(-SEAM) * area * area
                    covered |= is_inside & (nearer > 0) & (abs(area) > np.float32(1e-9))
                if covered:
                    break
            if step == 1:
                is_hidden = covered
                if is_hidden == was_hidden or not joined[i]:
                    break
            step *= np.float32(0.5)
            back += step if covered == is_hidden else -step
            if not step * (abs(dx) + abs(dy)) > FINEST:
                break
        if joined[i] and not (is_hidden and was_hidden):
            for axis in range(2):
                start, end = points[before, axis], points[i, axis]
                change = end - back * (end - start)
                pieces[count, axis] = change if was_hidden else start
                pieces[count, axis + 2] = change if is_hidden else end
            ends[count] = i
            count += 1
        was_hidden = is_hidden
    return count
