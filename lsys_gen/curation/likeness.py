"""Telling looks apart as the critic sees them.

A fingerprint is mostly outline, so it misses that a shell, its close-up and a wing have the same scaly coil.
"""

from collections.abc import Sequence

import numpy as np

NUMBERS, UNIT = 48, 128  # in a likeness, a byte each; and how far apart two good drawings are, in those
TWIN, SAME_LOOK = 0.36 * UNIT, 0.6 * UNIT


def packed(point: np.ndarray) -> bytes:
    """The likeness of a drawing that the critic puts at this point, of which the last numbers say most."""
    return np.clip((UNIT * point[-NUMBERS:]).round(), -127, 127).astype(np.int8).tobytes()


class Likenesses:
    """Follows a sheet as it fills, from rows of which only some have a likeness.

    Attributes:
        welcome: Which rows have one, are no twin of a chosen row, and would not give a look too many places.
    """

    def __init__(self, likenesses: Sequence[bytes | None], places: int) -> None:
        self.welcome = np.array([one is not None for one in likenesses], bool)
        self._rows, self._places = np.flatnonzero(self.welcome), places
        joined = b"".join(filter(None, likenesses))
        self._points = np.frombuffer(joined, np.int8).reshape(-1, NUMBERS).astype(np.float32)
        self._shown = np.zeros(len(likenesses), int)
        self._alike: dict[int, np.ndarray] = {}

    def add(self, row: int) -> None:
        """Put a row on the sheet."""
        for point in self._points[self._rows == row]:
            apart = np.linalg.norm(self._points - point, axis=1)
            self._alike[row] = self._rows[apart < SAME_LOOK]
            self._shown[self._alike[row]] += 1
            self.welcome[self._rows[apart < TWIN]] = False
        self.welcome &= self._shown < self._places
        for other in [other for other in self._alike if self._shown[other] >= self._places]:
            self.welcome[self._alike.pop(other)] = False
