"""Where a figure snaps into order, which is told by its lines meeting and not by any score.

A corner's place depends smoothly on the angle. So two corners that nearly meet say at what angle they would,
and where many pairs name one angle, the whole figure locks together there.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

import numpy as np

from lsys_gen.compiled import kernel
from lsys_gen.errors import RecipeError
from lsys_gen.growth import Limits, Word
from lsys_gen.recipe import Recipe
from lsys_gen.search.angles import EXACT, divisions_of, orderly_angles
from lsys_gen.turtle import generations, trace

MOST_SEGMENTS, MOST_ITERATIONS = 400, 40  # a shallow figure locks at the same angles as a deep one
SAME = 1e-5  # in steps, for two corners to be one
LEAST_GAIN = 0.03  # the share of its corners that must newly meet, for a figure to have snapped
NUDGE = 1e-4  # degrees
NEAR = 1.0  # in steps, for a pair of corners to be followed
NEIGHBOURS = 4
AIM = 0.35  # the sine of the angle by which a corner may be heading past another
AGREEMENT = 0.05  # of the reach, for two pairs to name the same angle
ROUNDS = 6


class Corners:
    """The corners of a shallow drawing of a recipe, as one of its turning settings changes."""

    def __init__(self, recipe: Recipe, setting: str = "angle") -> None:
        # Lines that meet still meet under a warp or waviness, which would cut them into many more.
        self._recipe, self._setting = recipe.replace(warp="", waviness=0.0), setting
        self._word: Word | None = None
        with suppress(RecipeError):
            for word in islice(generations(recipe, Limits(MOST_SEGMENTS)), MOST_ITERATIONS):
                self._word = word

    def snaps(self, values: Iterable[float]) -> list[float]:
        """Those values at which more corners meet than just beside them, the greatest gain first.

        >>> Corners(Recipe.parse("F; F -> F+F-F")).snaps([100, 120, 135])
        [120]
        """
        gains = {value: self._meeting(value) - self._meeting(value + 0.1) for value in values}
        return sorted((value for value in gains if gains[value] >= LEAST_GAIN), key=lambda one: -gains[one])

    def exact_snaps(self, low: float, high: float) -> list[float]:
        """The `snaps` among the exact angles in a range."""
        exact = [one for one in orderly_angles(low, high) if one % 180 and divisions_of(one) <= EXACT]
        return self.snaps(sorted(exact, key=divisions_of))

    def closed_in(self, value: float, reach: float) -> float | None:
        """The value nearby at which the figure snaps, if it does, by Newton's method on its near misses."""
        start = value
        for number in range(ROUNDS):
            if (move := self._agreed_move(value, reach / 2**number)) is None:
                return None
            value += move
            if abs(move) < 1e-9:
                break
        value = round(value, 7)
        return value if abs(value - start) <= reach and value % 180 and self.snaps([value]) else None

    def _at(self, value: float) -> tuple[np.ndarray, float]:
        """The ends of the segments as complex numbers, and a typical step."""
        if self._word is not None:
            with suppress(RecipeError):
                drawing = trace(self._word, self._recipe.with_setting(self._setting, value))
                if len(ends := drawing.segments.view(complex)):
                    return ends[:, 1], _median(np.sort(abs(ends[:, 1] - ends[:, 0]))) or 1.0
        return np.zeros(0, complex), 1.0

    def _meeting(self, value: float) -> float:
        corners, step = self._at(value)
        # The shift keeps a lattice's points off the edges between the cells that they are rounded to.
        cells = np.sort(np.round(corners / (step * SAME) + 0.137 + 0.291j))
        return np.count_nonzero(cells[1:] == cells[:-1]) / max(len(cells), 1)

    def _agreed_move(self, value: float, reach: float) -> float | None:
        (corners, step), (nudged, _) = self._at(value), self._at(value + NUDGE)
        if len(corners) <= NEIGHBOURS or len(nudged) != len(corners):
            return None
        others, speeds = neighbours(corners, NEAR * step), (nudged - corners) / NUDGE
        gaps, closing = corners[:, None] - corners[others], speeds[:, None] - speeds[others]
        followed = abs(closing) > SAME * step
        moves = -gaps[followed] / closing[followed]  # real where they head straight for each other
        moves = np.sort(moves.real[(abs(moves.imag) <= AIM * abs(moves) + 1e-7) & (abs(moves) <= reach)])
        if not len(moves):
            return None
        ends = np.searchsorted(moves, moves + AGREEMENT * reach, side="right")
        first = int(np.argmax(ends - np.arange(len(moves))))
        return _median(moves[first : ends[first]])


def neighbours(points: np.ndarray, reach: float) -> np.ndarray:
    """For each complex point, the nearest few others within reach. Where they run out, it stands itself.

    >>> neighbours(np.array([0, 3, 1j, 9]), 4).tolist()[::3]
    [[2, 1, 0, 0], [3, 3, 3, 3]]
    """
    found = np.repeat(np.arange(len(points)), NEIGHBOURS).reshape(-1, NEIGHBOURS)
    _nearest(points.real.copy(), points.imag.copy(), found, np.full(found.shape, reach * reach))
    return found


@kernel
def _nearest(xs: np.ndarray, ys: np.ndarray, found: np.ndarray, squares: np.ndarray) -> None:
    """There are few points, so trying every pair is quicker than a tree, and spares a worker SciPy."""
    for i in range(len(xs)):
        x, y, most = xs[i], ys[i], squares[i, NEIGHBOURS - 1]
        for j in range(len(xs)):
            square = (xs[j] - x) * (xs[j] - x) + (ys[j] - y) * (ys[j] - y)
            if square < most and j != i:
                at = NEIGHBOURS - 1
                while at and squares[i, at - 1] > square:
                    squares[i, at], found[i, at] = squares[i, at - 1], found[i, at - 1]
                    at -= 1
                squares[i, at], found[i, at] = square, j
                most = squares[i, NEIGHBOURS - 1]


def _median(rising: np.ndarray) -> float:
    return float(rising[(len(rising) - 1) // 2] + rising[len(rising) // 2]) / 2
