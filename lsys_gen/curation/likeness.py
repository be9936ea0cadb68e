"""Telling looks apart as the eye does: by their themes, and better where the critic has seen them.

A fingerprint is mostly outline, so it misses that a shell, its close-up and a wing have the same scaly coil.
"""

from collections.abc import Sequence

import numpy as np

from lsys_gen.curation.places import Places
from lsys_gen.search.themes import THEMES, themes_of

NUMBERS, UNIT = 48, 128  # in a likeness, a byte each; and how far apart two good drawings are, in those
# Judges put two drawings of a theme in one group from further apart than they do two others.
TWIN, SAME_LOOK, SAME_IN_THEME = 0.36 * UNIT, 0.6 * UNIT, 0.76 * UNIT


def packed(point: np.ndarray) -> bytes:
    """The likeness of a drawing that the critic puts at this point, of which the last numbers say most."""
    return np.clip((UNIT * point[-NUMBERS:]).round(), -127, 127).astype(np.int8).tobytes()


class Likenesses:
    """Follows a sheet as it fills. Rows of one theme are one look, unless their likenesses say otherwise.

    Attributes:
        known: Which rows have a likeness.
    """

    def __init__(
        self, likenesses: Sequence[bytes | None], grammars: Sequence[str | None], places: int
    ) -> None:
        self.known = np.array([one is not None for one in likenesses], bool)
        self._rows, self._places = np.flatnonzero(self.known), Places(len(likenesses), places)
        joined = b"".join(filter(None, likenesses))
        self._points = np.frombuffer(joined, np.int8).reshape(-1, NUMBERS).astype(np.float32)
        bits = {theme: 1 << at for at, theme in enumerate(THEMES)}
        flags = {grammar: sum(map(bits.__getitem__, themes_of(grammar))) for grammar in set(grammars)}
        self._themes = np.array([flags[grammar] for grammar in grammars], np.uint64)

    @property
    def welcome(self) -> np.ndarray:
        """Which rows are no twin of a chosen one, and would not give a look too many places."""
        return self._places.open

    def add(self, row: int) -> None:
        """Put a row on the sheet."""
        alike = (self._themes & self._themes[row]) > 0
        for point in self._points[self._rows == row]:
            apart = np.linalg.norm(self._points - point, axis=1)
            alike[self._rows] = apart < np.where(alike[self._rows], SAME_IN_THEME, SAME_LOOK)
            self._places.open[self._rows[apart < TWIN]] = False
        self._places.add(row, alike)
