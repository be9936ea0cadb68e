"""Keeping only the points that a warped line needs, of the many that it was cut into."""

import numpy as np

from lsys_gen.compiled import kernel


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
def gather(
    x: np.ndarray,
    y: np.ndarray,
    z: np.ndarray,
    corner: np.ndarray,
    side: np.float32,
    places: np.ndarray,
    cells: np.ndarray,
    kept: np.ndarray,
    points: np.ndarray,
) -> None:
    """Fill in the points that `needed` kept, as `hiding` takes them, and number each within its copy.

    `places` has rows of x and y on the flat sheet, and `cells` counts the mesh's each way.
    """
    copy = 0
    for k in range(len(kept)):
        while kept[k] >= (copy + 1) * x.shape[1]:
            copy += 1
        kept[k] = i = np.uint64(kept[k] - copy * x.shape[1])
        points[k, 0], points[k, 1] = (x[copy, i] - corner[0]) / side, (y[copy, i] - corner[1]) / side
        points[k, 2], points[k, 3] = (z[copy, i] - corner[2]) / side, copy
        points[k, 4], points[k, 5] = (places[1, i] + 1) * cells[1] / 2, (places[0, i] + 1) * cells[0] / 2
