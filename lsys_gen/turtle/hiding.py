"""Leaving out the parts of lines that a warped sheet hides from the eye.

The picture lies between 0 and 1 in x and y. A point is six numbers: x, y and z, and then where on the sheet
it came from, as the copy and the row and column of the mesh.

A cell of the mesh has a key: one word that holds the sides of its box, in ticks from each side of the grid,
and above them its level of nearness. So one subtraction tells whether a point is in the box.
"""

from typing import NamedTuple, cast

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.page import Bbox

BINS = 64  # along a side of the grid in which the mesh's cells are filed
MOST_FILED = 2_000_000  # cells in all the bins; a crumpled sheet's are so large that it gets wider bins
LEVELS = 2048  # of nearness, by which they are sorted
FINEST = 1 / 8000  # of the picture: a piece is halved until where it goes out of sight is known to this
NEAR = 1.5  # cells: the sheet this near a point is its own, and does not hide it
SEAM = 1e-4  # of a triangle, by which it laps over its neighbours

_AT_ONCE, _BLOCK = 512, 16  # points that take turns, and the keys that each looks at in a turn
_FIELD = 12  # bits for each side of a box, of which the highest is left clear to be borrowed from
_LAST_TICK = 2 ** (_FIELD - 1) - 1
_TO_BIN = _FIELD - BINS.bit_length()
_LEVEL = 4 * _FIELD
_BORROWS = sum((_LAST_TICK + 1) << side * _FIELD for side in range(4))
_TOLD = _BORROWS - 2**63  # those, and the sign, which is set for a cell that lies behind the point
_IDLE = LEVELS << _LEVEL  # the least key of a cell that hides nothing

Grid = tuple[np.float32, np.float32, np.float32, np.float32, np.float32]
"""Where ticks start in x and in y, and how many there are to a unit; and the same for levels in z."""


class Screen(NamedTuple):
    """Whatever hides lines: the sheet's cells, each two triangles, and all that is outside a window.

    Attributes:
        mesh: Rows of x, y and z, with a column for each node.
        shape: The rows and columns of nodes in each copy.
        keys: Those of the cells whose boxes touch each bin, nearest first, bin after bin, and a spare block.
        nodes: The first corner of each of those cells.
        starts: Where each bin's cells start.
    """

    mesh: np.ndarray
    shape: tuple[int, int]
    keys: np.ndarray
    nodes: np.ndarray
    starts: np.ndarray
    grid: Grid
    window: Bbox

    @classmethod
    def of(cls, mesh: np.ndarray, window: Bbox, farthest: float, coarseness: int = 1) -> "Screen":
        """The screen for points whose z is `farthest` or more.

        The axes of `mesh` are the coordinate, the copy, the row and the column.
        """
        (rows, columns), flat = mesh.shape[2:], np.ascontiguousarray(mesh).reshape(3, -1)
        left, foot, nearest = max(window[0], 0), max(window[1], 0), float(flat[2].max())
        side = coarseness * max(min(window[2], 1) - left, min(window[3], 1) - foot, 1 / BINS)
        scales = (_LAST_TICK + 1) / side, nearest, LEVELS / max(nearest - farthest, 1e-9)
        grid = cast(Grid, tuple(map(np.float32, (left, foot, *scales))))
        own = np.full(flat.shape[1], _IDLE)
        if nearest > farthest:
            _box(flat[0], flat[1], flat[2], columns, grid, window, own[: -columns - 1])
            own[columns - 1 :: columns] = own.reshape(-1, rows, columns)[:, -1] = _IDLE
        cells = (own < _IDLE).nonzero()[0]
        cells = cells.take((own.take(cells) >> _LEVEL).astype(np.uint16).argsort(kind="stable"))
        own, starts = own.take(cells), np.zeros(BINS * BINS + 2, np.int32)
        count = _tally(own, np.zeros((BINS + 1, BINS + 1), np.int32), starts[2:])
        if count > MOST_FILED and coarseness < BINS:
            return cls.of(mesh, window, farthest, 2 * coarseness)
        keys, nodes = np.empty(count + _BLOCK, np.int64), np.empty(count + _BLOCK, np.int32)
        _file(own, cells, starts[1:], keys, nodes)
        return cls(flat, (rows, columns), keys, nodes, starts, grid, window)

    def seen(self, points: np.ndarray, joined: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The segments in sight, between rows of `points` that are `joined` to the one before.

        Also returns the number of the point that each leads to.
        """
        room, hidden = np.empty((6, _AT_ONCE), np.int64), np.empty(len(points), bool)
        _hide(*self, points, room, hidden)
        changes = (joined[1:] & (hidden[1:] != hidden[:-1])).nonzero()[0] + 1
        backs, probes = np.zeros(len(points), np.float32), np.empty((len(changes), 6), np.float32)
        covered, step, count = hidden.take(changes), np.float32(0.5), len(changes)
        while count := _halve(points, hidden, step, changes[:count], covered, backs, probes):
            _hide(*self, probes[:count], room, covered)
            step *= np.float32(0.5)
        ends = (joined[1:] & ~(hidden[1:] & hidden[:-1])).nonzero()[0] + 1
        _pieces(points, hidden, backs, ends, pieces := np.empty((len(ends), 4)))
        return pieces, ends


@kernel
def _key(left: float, foot: float, right: float, top: float, grid: Grid) -> int:
    zero, last = np.float32(0), np.float32(_LAST_TICK)
    key = (_LAST_TICK - int(min(max((top - grid[1]) * grid[2], zero), last))) << 3 * _FIELD
    key |= (_LAST_TICK - int(min(max((right - grid[0]) * grid[2], zero), last))) << 2 * _FIELD
    key |= int(min(max((foot - grid[1]) * grid[2], zero), last)) << _FIELD
    return key | int(min(max((left - grid[0]) * grid[2], zero), last))


@kernel
def _level(z: float, grid: Grid) -> int:
    return int(min(max((grid[3] - z) * grid[4], np.float32(-1)), np.float32(LEVELS)))


@kernel
def _bins(key: int) -> tuple[int, int, int, int]:
    """The first column and row of bins that a box touches, and the last."""
    key, last = key >> _TO_BIN, BINS - 1
    return key & last, key >> _FIELD & last, ~key >> 2 * _FIELD & last, ~key >> 3 * _FIELD & last


@kernel
def _box(
    x: np.ndarray, y: np.ndarray, z: np.ndarray, columns: int, grid: Grid, window: Bbox, keys: np.ndarray
) -> None:
    """Fill in a key for each node, as if every one were the first corner of a cell."""
    u, v, w = x[columns:], y[columns:], z[columns:]
    for i in range(len(keys)):
        left, right = min(x[i], x[i + 1], u[i], u[i + 1]), max(x[i], x[i + 1], u[i], u[i + 1])
        foot, top = min(y[i], y[i + 1], v[i], v[i + 1]), max(y[i], y[i + 1], v[i], v[i + 1])
        key = _key(left, foot, right, top, grid) | _level(max(z[i], z[i + 1], w[i], w[i + 1]), grid) << _LEVEL
        is_out = (right < window[0]) | (top < window[1]) | (left > window[2]) | (foot > window[3])
        keys[i] = _IDLE if is_out else key


@kernel
def _tally(keys: np.ndarray, changes: np.ndarray, ends: np.ndarray) -> int:
    """Fill in where each bin's cells end. A box marks only its corners, and sums spread that over it."""
    for i in range(len(keys)):
        left, foot, right, top = _bins(keys[i])
        changes[foot, left] += 1
        changes[foot, right + 1] -= 1
        changes[top + 1, left] -= 1
        changes[top + 1, right + 1] += 1
    total = 0
    for row in range(BINS):
        count = 0
        for column in range(BINS):
            changes[row + 1, column] += changes[row, column]
            count += changes[row, column]
            ends[row * BINS + column] = total = total + count
    return total


@kernel
def _file(
    own: np.ndarray, cells: np.ndarray, places: np.ndarray, keys: np.ndarray, nodes: np.ndarray
) -> None:
    """Put each cell at the next place of each of its bins."""
    for i in range(len(cells)):
        left, row, right, top = _bins(own[i])
        column, key, node = left, own[i], cells[i]
        while row <= top:  # as one loop, it mispredicts once for the cell and not once for each row
            at = np.uint64(row * BINS + column)
            place = np.uint64(places[at])
            keys[place], nodes[place], places[at] = key, node, places[at] + 1
            row, column = row + (column == right), left if column == right else column + 1


@kernel
def _covers(mesh: np.ndarray, node: np.uint64, columns: np.uint64, x: float, y: float, z: float) -> bool:
    """Whether either triangle of a cell is in front of a point."""
    above, beside = node + columns, node + np.uint64(1)
    x1, y1, z1 = mesh[0, above] - x, mesh[1, above] - y, mesh[2, above] - z
    x2, y2, z2 = mesh[0, beside] - x, mesh[1, beside] - y, mesh[2, beside] - z
    own = x1 * y2 - x2 * y1
    covered = False
    for corner in (node, beside + columns):
        x0, y0 = mesh[0, corner] - x, mesh[1, corner] - y
        a, b = x2 * y0 - x0 * y2, x0 * y1 - x1 * y0
        area = a + b + own  # each of the three is this times the weight of a corner
        nearer = (a * z1 + b * z2 + own * (mesh[2, corner] - z)) * area
        is_inside = min(min(a * area, b * area), own * area) > np.float32(-SEAM) * area * area
        covered |= is_inside & (nearer > 0) & (abs(area) > np.float32(1e-9))
    return covered


@kernel
def _hide(
    mesh: np.ndarray,
    shape: tuple[int, int],
    keys: np.ndarray,
    nodes: np.ndarray,
    starts: np.ndarray,
    grid: Grid,
    window: Bbox,
    points: np.ndarray,
    room: np.ndarray,
    hidden: np.ndarray,
) -> None:
    """Fill in whether each point is hidden.

    A loop over one point's cells would mispredict again and again. So the points take turns: in a round,
    each finds the next cell whose box holds it, and then those cells are tested. No step has a branch.
    """
    columns, size, per_row, half = shape[1], shape[0] * shape[1], np.float32(1 / shape[1]), np.float32(0.5)
    block = len(keys) - starts[-1]  # a loop to the constant would be unrolled, and so not vectorised
    waiting, tested, found, spots, places, ends = room[0], room[1], room[2], room[3], room[4], room[5]
    for start in range(0, len(points), _AT_ONCE):
        some, covered, left = points[start : start + _AT_ONCE], hidden[start:], 0
        for i in range(len(some)):
            x, y = some[i, 0], some[i, 1]
            covered[i] = (x < window[0]) | (x > window[2]) | (y < window[1]) | (y > window[3])
            spots[i] = _key(x, y, x, y, grid) | _BORROWS | _level(some[i, 2], grid) << _LEVEL
        for i in range(len(some)):
            at = np.uint64(_bins(spots[i])[1] * BINS + _bins(spots[i])[0])
            waiting[np.uint64(left)], places[i], ends[i] = i, starts[at], starts[at + np.uint64(1)]
            left += ~covered[i] & (places[i] < ends[i]) & (keys[np.uint64(places[i])] <= spots[i])
        while left:
            count = tests = 0
            for k in range(left):
                j = np.uint64(waiting[k])
                spot, place, hits = spots[j], np.uint64(places[j]), 0
                for ahead in range(block):
                    hits |= int((spot - keys[place + np.uint64(ahead)]) & _TOLD == _BORROWS) << ahead
                hits &= (1 << min(ends[j] - places[j], _BLOCK)) - 1
                first = max((int(np.float32(hits & -hits).view(np.int32)) >> 23) - 127, 0)  # the lowest bit
                tested[np.uint64(tests)], found[np.uint64(tests)] = j, nodes[place + np.uint64(first)]
                places[j] += first + 1 if hits & (hits - 1) else _BLOCK
                tests += hits != 0
            for k in range(tests):
                j = np.uint64(tested[k])
                own = found[k] - int(some[j, 3]) * size
                row = np.floor((np.float32(own) + half) * per_row)
                column = np.float32(own) - row * np.float32(columns)
                apart = max(abs(row + half - some[j, 4]), abs(column + half - some[j, 5]))
                is_own = (apart <= NEAR) & (own >= 0) & (own < size)
                covered[j] = ~is_own & _covers(
                    mesh, np.uint64(found[k]), np.uint64(columns), some[j, 0], some[j, 1], some[j, 2]
                )
            for k in range(left):
                waiting[np.uint64(count)] = j = np.uint64(waiting[k])
                count += ~covered[j] & (places[j] < ends[j]) & (keys[np.uint64(places[j])] <= spots[j])
            left = count


@kernel
def _halve(
    points: np.ndarray,
    hidden: np.ndarray,
    step: np.float32,
    changes: np.ndarray,
    covered: np.ndarray,
    backs: np.ndarray,
    probes: np.ndarray,
) -> int:
    """Step back from each of `changes` if its last probe was like it, and otherwise forward.

    Those that are not yet placed finely enough move to the front, and get a new probe. Gives their number.
    """
    count = 0
    for k in range(len(changes)):
        changes[count] = i = changes[k]
        backs[i] += step if covered[k] == hidden[i] else -step
        for axis in range(6):
            probes[count, axis] = points[i, axis] - backs[i] * (points[i, axis] - points[i - 1, axis])
        count += step * (abs(points[i, 0] - points[i - 1, 0]) + abs(points[i, 1] - points[i - 1, 1])) > FINEST
    return count


@kernel
def _pieces(
    points: np.ndarray, hidden: np.ndarray, backs: np.ndarray, ends: np.ndarray, pieces: np.ndarray
) -> None:
    for k in range(len(ends)):
        i, before = np.uint64(ends[k]), np.uint64(ends[k] - 1)
        for axis in range(2):
            start, end = points[before, axis], points[i, axis]
            change = end - backs[i] * (end - start)
            pieces[k, axis] = change if hidden[before] else start
            pieces[k, axis + 2] = change if hidden[i] else end
