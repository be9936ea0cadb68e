"""Finding the segments that repeat an earlier one.

Each segment is filed under a cell. Most are alone in theirs, which a table of bits shows without a branch, so
only the rest are compared.
"""

import numpy as np

from lsys_gen.compiled import kernel

TOLERANCE = 1e-6  # ends this close, in steps, are the same

# A segment is filed under the cell of its midpoint, nudged by its extent so that the spokes of a star part.
_NUDGE = 0.137
_REACH = 1.01 * (1 + 2 * _NUDGE) * TOLERANCE  # how far apart, in steps, repeats can be filed
# Cells to a step. Wide ones leave few segments near a border, but a short segment should still span several.
_FEWEST_CELLS, _MOST_CELLS, _CELLS_TO_A_SEGMENT = 401.3, 30_011.3, 2.0
_BITS_TO_A_SEGMENT = 16
_WHOLE = 1.5 * 2.0**52  # added to a number, this rounds it, and leaves the result in the last of its bits


def distinct(segments: np.ndarray) -> np.ndarray:
    """The first occurrence of each segment, in either direction, in the order drawn.

    With no repeats, it is the same array.

    >>> distinct(np.array([[0.0, 0, 0, 1], [0, 1, 1, 1], [0, 1, 0, 1e-7]])).tolist()
    [[0.0, 0.0, 0.0, 1.0], [0.0, 1.0, 1.0, 1.0]]
    """
    segments = np.ascontiguousarray(segments, np.float64)
    words = 1 << (_BITS_TO_A_SEGMENT * len(segments) // 64).bit_length()
    homes, suspects = np.empty((2, len(segments)), np.int64)
    cells, count = _suspects(segments.reshape(-1), homes, np.zeros(2 * words, np.int64), suspects)
    latest, earlier = np.zeros(2 << count.bit_length(), np.uint32), np.zeros(len(segments), np.int32)
    repeats = _find_repeats(segments, cells, homes, suspects[:count], latest, earlier)
    return segments.compress(earlier >= 0, axis=0) if repeats else segments


@kernel
def _cells(start: float, end: float, cells: float) -> tuple[int, int]:
    """Along one axis, another cell in which a repeat could be filed or else its own, and then its own."""
    at = (0.5 * (start + end) + _NUDGE * abs(end - start)) * cells + 0.37
    low, own, high = at - _REACH * cells + _WHOLE, at + _WHOLE, at + _REACH * cells + _WHOLE
    other = low if low != own else high
    return np.float64(other).view(np.int64), np.float64(own).view(np.int64)  # type: ignore[return-value]


@kernel
def _hashed(column: int, row: int) -> int:
    mixed = column * 0x2545F4914F6CDD1D + row * 0x5851F42D4C957F2D
    return (((mixed ^ (mixed >> 29)) * 0x2545F4914F6CDD1D) >> 32) & 0xFFFFFFFF


@kernel
def _suspects(ends: np.ndarray, homes: np.ndarray, bits: np.ndarray, found: np.ndarray) -> tuple[float, int]:
    """Fill in each segment's hash, or -1 near a border, and list those that may not be alone in their cells.

    Words of `bits` alternate: hashes met once, and met again. Returns the cells to a step, and the count.
    """
    cells, mask = _FEWEST_CELLS, 32 * len(bits) - 1
    for i in range(len(homes) - 1, -1, -1 - len(homes) // 23):
        size = abs(ends[4 * i + 2] - ends[4 * i]) + abs(ends[4 * i + 3] - ends[4 * i + 1])
        cells = min(max(cells, _CELLS_TO_A_SEGMENT * 1.0137 / size), _MOST_CELLS)
    for i in range(len(homes)):
        other_column, column = _cells(ends[4 * i], ends[4 * i + 2], cells)
        other_row, row = _cells(ends[4 * i + 1], ends[4 * i + 3], cells)
        homes[i] = _hashed(column, row) if (other_column == column) & (other_row == row) else -1
    for i in range(len(homes)):
        if homes[i] >= 0:
            at, bit = np.uint64((homes[i] & mask) >> 6 << 1), 1 << (homes[i] & 63)
            bits[at + np.uint64(1)] |= bits[at] & bit
            bits[at] |= bit
            continue
        for column in _cells(ends[4 * i], ends[4 * i + 2], cells):
            for row in _cells(ends[4 * i + 1], ends[4 * i + 3], cells):
                home = _hashed(column, row) & mask
                bits[(home >> 6 << 1) + 1] |= 1 << (home & 63)
    count = 0
    for i in range(len(homes)):
        found[np.uint64(count)] = i
        again = bits[np.uint64(((homes[i] & mask) >> 6 << 1) + 1)] >> (homes[i] & 63)
        count += (again & 1) | (homes[i] < 0)
    return cells, count


@kernel
def _find_repeats(
    segments: np.ndarray,
    cells: float,
    homes: np.ndarray,
    suspects: np.ndarray,
    latest: np.ndarray,
    earlier: np.ndarray,
) -> int:
    """Set `earlier` to -1 for each repeat, and count them.

    The others are chained by hash, newest first, and counted from 1: `latest` has each chain's first, and
    `earlier` each segment's next. The specks in a spiral's eye share a cell, and soon meet their like so.
    """
    mask, repeats = len(latest) - 1, 0
    for at in range(len(suspects)):
        i = np.uint64(suspects[at])
        x0, y0, x1, y1 = segments[i, 0], segments[i, 1], segments[i, 2], segments[i, 3]
        home, is_new, searched = homes[i], True, -1
        # Near a border it is looked for in up to four cells, the last of which is its own.
        for corner in range(1 if home >= 0 else 4):
            if homes[i] < 0:
                home = _hashed(_cells(x0, x1, cells)[corner & 1], _cells(y0, y1, cells)[corner >> 1])
            other, searched = latest[np.uint64(home & mask)] if home != searched else 0, home
            while is_new and other:
                j = np.uint64(other - 1)
                a, b, c, d = segments[j, 0], segments[j, 1], segments[j, 2], segments[j, 3]
                along = max(max(abs(a - x0), abs(b - y0)), max(abs(c - x1), abs(d - y1)))
                against = max(max(abs(a - x1), abs(b - y1)), max(abs(c - x0), abs(d - y0)))
                is_new, other = min(along, against) > TOLERANCE, earlier[j]
        if is_new:
            earlier[i], latest[np.uint64(home & mask)] = latest[np.uint64(home & mask)], i + 1
        else:
            earlier[i], repeats = -1, repeats + 1
    return repeats
