"""How much paper a pen covers, estimated along slanted scan lines.

Each segment is a rectangle one pen wide. Every scan line is a row of sample points, kept as bits. Counting
the points that the rectangles hit, and the distinct ones among them, gives the share of ink that lands on
ink. The cost follows the number of samples asked for, not the size of the page.
"""

import math

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.page import Bbox

# Radians. No common turning angle has a multiple near these, so no lattice lines up with the scan.
SLANTS = (0.2017, 0.9871, 1.7613, 2.5549)
_COS, _SIN = tuple(map(math.cos, SLANTS)), tuple(map(math.sin, SLANTS))
POINTS_PER_PEN = 3.0
MOST_POINTS_IN_A_ROW = 32768
MOST_ROWS = 1024
MOST_CUTS_A_ROW = 125  # a crowded drawing still gets enough rows to show its shape
# Meetings of a segment with a scan line: enough for the overlap to come within about 0.02 of exact.
CUTS = 5000

Scan = tuple[float, float, float, float, float, float]
"""In sample points: a step along the rows as x and y, the origin's place, the rows' pitch, and half a pen."""


@kernel
def _best_slant(segments: np.ndarray, parallel: np.ndarray) -> float:
    """The slant along which least ink runs, since a line parallel to the scan is sampled badly."""
    for i in range(0, len(segments), 1 + len(segments) // 200):
        dx, dy = segments[i, 2] - segments[i, 0], segments[i, 3] - segments[i, 1]
        length = math.sqrt(dx * dx + dy * dy)
        for k in range(len(SLANTS)):
            parallel[k] += length * length / (abs(dy * _COS[k] - dx * _SIN[k]) + 0.01 * length + 1e-300)
    best = 0
    for k in range(len(SLANTS)):
        best = k if parallel[k] < parallel[best] else best
    return SLANTS[best]


@kernel
def _set_bits(bits: np.ndarray, firsts: np.ndarray, sizes: np.ndarray) -> int:
    """Set stretches of bits, and give their total size. Nearly all fit in two words, and need no branch."""
    ones, one, total = np.uint64(0xFFFFFFFFFFFFFFFF), np.uint64(1), 0
    for i in range(len(firsts)):
        word, shift, size = np.uint64(firsts[i] >> 6), np.uint64(firsts[i] & 63), int(sizes[i])
        total += size
        while size >= 64:
            bits[word] |= ones << shift
            bits[word + one] |= ~(ones << shift)
            word, size = word + one, size - 64
        mask = (one << np.uint64(size)) - one
        bits[word] |= mask << shift
        bits[word + one] |= mask >> one >> (np.uint64(63) - shift)
    return total


@kernel
def _count_bits(bits: np.ndarray) -> int:
    total = np.uint64(0)
    for i in range(len(bits)):
        word = bits[i]
        word -= (word >> np.uint64(1)) & np.uint64(0x5555555555555555)
        word = (word & np.uint64(0x3333333333333333)) + (
            (word >> np.uint64(2)) & np.uint64(0x3333333333333333)
        )
        word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
        total += (word * np.uint64(0x0101010101010101)) >> np.uint64(56)
    return int(np.int64(total))


def overlap(segments: np.ndarray, bbox: Bbox, length: float, pen: float, cuts: int) -> float:
    """The share of ink that lands on ink. `length` is that of all the segments, and `pen` is in steps."""
    slant = _best_slant(segments, np.zeros(len(SLANTS)))
    cos, sin = math.cos(slant), math.sin(slant)
    width, height = bbox[2] - bbox[0], bbox[3] - bbox[1]
    along = width * abs(cos) + height * abs(sin) + 2 * pen
    across = width * abs(sin) + height * abs(cos) + 2 * pen
    cuts_a_row = (2 / math.pi * length + pen * len(segments)) / across  # for lines in all directions
    rows = int(min(cuts / min(cuts_a_row, MOST_CUTS_A_ROW), MOST_ROWS))
    points = min(POINTS_PER_PEN * along / pen, MOST_POINTS_IN_A_ROW)
    scale, x, y = points / along, bbox[0] + width / 2, bbox[1] + height / 2
    pitch, half, stride = across * scale / rows, pen * scale / 2, 64 * (int(points) // 64 + 2)
    cos, sin = cos * scale, sin * scale
    scan = cos, sin, points / 2 - x * cos - y * sin, across * scale / 2 - y * cos + x * sin, pitch, half
    ends, spans = segments.reshape(-1), np.empty((2, len(segments)), np.int32)
    count = _spans(ends, scan, rows, spans[0], spans[1])
    met, numbers = np.empty((4, count), np.float32), np.zeros((3, count + 1), np.int32)
    _meetings(ends, scan, spans[0], spans[1], numbers[0], numbers[1], met)
    _stretches(met, numbers[1], half, stride, numbers[0], numbers[2])
    bits = np.zeros(rows * stride // 64 + 1, np.uint64)
    hits = _set_bits(bits, numbers[0, :count], numbers[2])
    return 1 - _count_bits(bits) / hits if hits else 0.0


@kernel
def _spans(ends: np.ndarray, scan: Scan, rows: int, firsts: np.ndarray, counts: np.ndarray) -> int:
    """Fill in the first row that each segment may meet and how many, and give the total."""
    cos, sin, _, top, pitch, half = scan
    per_row, total = 1 / pitch, 0
    for i in range(len(firsts)):
        start, end = ends[4 * i + 1] * cos - ends[4 * i] * sin, ends[4 * i + 3] * cos - ends[4 * i + 2] * sin
        first = np.int32(max((min(start, end) + top - half) * per_row + 0.5, 0.0))
        last = np.int32(min((max(start, end) + top + half) * per_row + 0.5, float(rows)))
        firsts[i], counts[i] = first, max(last - first, 0)
        total += counts[i]
    return total


@kernel
def _meetings(
    ends: np.ndarray,
    scan: Scan,
    firsts: np.ndarray,
    counts: np.ndarray,
    owners: np.ndarray,
    rows: np.ndarray,
    met: np.ndarray,
) -> None:
    """For each meeting of a segment and a row, fill in the row, and the segment as it lies on the scan.

    That is where it starts along the row, how far the row is above its start, and its extent each way. A
    loop over each segment's rows would mispredict, so segments note where their meetings start instead.
    """
    cos, sin, left, top, pitch, _ = scan
    at = owner = 0
    for i in range(len(counts)):
        owners[np.uint64(at)] = i
        firsts[i] -= at
        at += counts[i]
    for k in range(met.shape[1]):
        owner = max(owner, owners[k])
        place = np.uint64(4 * owner)
        x, y = ends[place], ends[place + np.uint64(1)]
        dx, dy = ends[place + np.uint64(2)] - x, ends[place + np.uint64(3)] - y
        rows[k] = row = firsts[np.uint64(owner)] + k
        met[0, k], met[1, k] = x * cos + y * sin + left, (row + 0.5) * pitch - (y * cos - x * sin + top)
        met[2, k], met[3, k] = dx * cos + dy * sin, dy * cos - dx * sin


@kernel
def _stretches(
    met: np.ndarray, rows: np.ndarray, half: float, stride: int, firsts: np.ndarray, sizes: np.ndarray
) -> None:
    """Fill in the bits that each meeting inks: those between the segment's sides, and its ends."""
    starts, rises, alongs, acrosses = met[0], met[1], met[2], met[3]
    zero, most, reach = np.float32(0), np.float32(stride - 1), np.float32(half)
    for k in range(len(starts)):
        du, dv = alongs[k], acrosses[k]
        square, per_du, per_dv = du * du + dv * dv, np.float32(1) / du, np.float32(1) / dv
        side, end, beyond = rises[k] * du * per_dv, -rises[k] * dv * per_du, square * per_du
        aside = reach * np.sqrt(square) * abs(per_dv)
        low, high = max(side - aside, end + min(beyond, zero)), min(side + aside, end + max(beyond, zero))
        # The rows are staggered, so that their points form no columns.
        start = starts[k] + np.float32(np.int32(rows[k] * 633 & 1023)) * np.float32(1 / 1024)
        is_inked = (low < high) & (du != zero) & (dv != zero)
        first = np.int32(min(max(start + low, zero), most) if is_inked else zero)
        last = np.int32(min(max(start + high, zero), most) if is_inked else zero)
        firsts[k], sizes[k] = rows[k] * stride + first, last - first


def extent(segments: np.ndarray) -> tuple[Bbox, np.ndarray]:
    """The bounding box of one or more segments, and their length up to the start of each and to the end."""
    along = np.empty(len(segments) + 1)
    return _extent(segments.reshape(-1), along, along[1:]), along


@kernel
def _extent(ends: np.ndarray, along: np.ndarray, sizes: np.ndarray) -> Bbox:
    for i in range(len(sizes)):
        dx, dy = ends[4 * i + 2] - ends[4 * i], ends[4 * i + 3] - ends[4 * i + 1]
        sizes[i] = math.sqrt(dx * dx + dy * dy)
    xmin = xmax = ends[0]
    ymin = ymax = ends[1]
    along[0] = length = 0.0
    for i in range(len(sizes)):
        x0, y0, x1, y1 = ends[4 * i], ends[4 * i + 1], ends[4 * i + 2], ends[4 * i + 3]
        xmin, xmax = min(xmin, min(x0, x1)), max(xmax, max(x0, x1))
        ymin, ymax = min(ymin, min(y0, y1)), max(ymax, max(y0, y1))
        sizes[i] = length = length + sizes[i]
    return xmin, ymin, xmax, ymax


@kernel
def is_straight(segments: np.ndarray, tolerance: float) -> bool:
    """Whether every end is within `tolerance` of the line through the first segment that has a length."""
    x, y = segments[0, 0], segments[0, 1]
    dx = dy = 0.0
    for i in range(len(segments)):
        for end in (0, 2):
            u, v = segments[i, end] - x, segments[i, end + 1] - y
            if abs(u * dy - v * dx) > tolerance * math.sqrt(dx * dx + dy * dy):
                return False
            if u * u + v * v > dx * dx + dy * dy:
                dx, dy = u, v
    return True
