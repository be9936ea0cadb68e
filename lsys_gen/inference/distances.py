"""Kernels that measure between points and segments. A segment is a row of two complex numbers."""

import numpy as np

from lsys_gen.compiled import allocating_kernel


@allocating_kernel
def nearest(
    segments: np.ndarray, points: np.ndarray, reach: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each point: how far the nearest segment is, up to `reach`; which it is; and how far along it."""
    cell = max(reach, 4.0)
    left, bottom = points.real.min(), points.imag.min()
    columns = int((points.real.max() - left) / cell) + 1
    rows = int((points.imag.max() - bottom) / cell) + 1
    first, following = np.full(rows * columns, -1), np.empty(len(points), np.int64)
    for i in range(len(points)):
        home = int((points[i].imag - bottom) / cell) * columns + int((points[i].real - left) / cell)
        following[i], first[home] = first[home], i
    squares = np.full(len(points), reach * reach)
    which, along = np.zeros(len(points), np.int64), np.zeros(len(points))
    for s in range(len(segments)):
        x, y = segments[s, 0].real - left, segments[s, 0].imag - bottom
        dx, dy = segments[s, 1].real - left - x, segments[s, 1].imag - bottom - y
        inverse = 1 / (dx * dx + dy * dy + 1e-12)
        low, high = int((y + min(dy, 0) - reach) / cell), int((y + max(dy, 0) + reach) / cell)
        start, stop = int((x + min(dx, 0) - reach) / cell), int((x + max(dx, 0) + reach) / cell)
        for row in range(max(low, 0), min(high + 1, rows)):
            for column in range(max(start, 0), min(stop + 1, columns)):
                i = first[row * columns + column]
                while i >= 0:
                    px, py = points[i].real - left - x, points[i].imag - bottom - y
                    share = min(max((px * dx + py * dy) * inverse, 0.0), 1.0)
                    square = (px - share * dx) ** 2 + (py - share * dy) ** 2
                    if square < squares[i]:
                        squares[i], which[i], along[i] = square, s, share
                    i = following[i]
    return np.sqrt(squares), which, along


@allocating_kernel
def spread(segments: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Places scattered evenly over the segments' length: the segment of each, and how far along it."""
    lengths = np.empty(len(segments))
    for s in range(len(segments)):
        step = segments[s, 1] - segments[s, 0]
        lengths[s] = np.sqrt(step.real**2 + step.imag**2) + 1e-12
    which, along = np.empty(count, np.int64), np.empty(count)
    gap, passed, s = lengths.sum() / count, 0.0, 0
    for i in range(count):
        place = (i + i * 0.618034 % 1) * gap
        while passed + lengths[s] < place and s < len(segments) - 1:
            passed += lengths[s]
            s += 1
        which[i], along[i] = s, (place - passed) / lengths[s]
    return which, along


@allocating_kernel
def support(points: np.ndarray, count: int) -> np.ndarray:
    """How far the points reach in each of `count` directions: the support function of their convex hull."""
    turns = np.arange(count) * (2 * np.pi / count)
    cosines, sines = np.cos(turns).astype(np.float32), np.sin(turns).astype(np.float32)
    reach = np.full(count, -np.inf, np.float32)
    for point in points:
        x, y = np.float32(point.real), np.float32(point.imag)
        for k in range(count):
            value = x * cosines[k] + y * sines[k]
            reach[k] = value if value > reach[k] else reach[k]
    return reach
