"""Counting the places that each look has on a sheet, where looks shade into each other."""

import numpy as np


class Places:
    """Keeps every drawing on a sheet to so many like it, itself included.

    Attributes:
        open: Which of the rows could be added without breaking that.
    """

    def __init__(self, rows: int, places: int) -> None:
        self.open, self._places = np.ones(rows, bool), places
        self._shown = np.zeros(rows, int)  # how many drawings on the sheet are like each row
        self._alike: dict[int, np.ndarray] = {}

    def add(self, row: int, alike: np.ndarray) -> None:
        """Put a row on the sheet, given which rows are like it."""
        self._alike[row] = alike
        self._shown += alike
        self.open &= self._shown < self._places
        for other in [other for other in self._alike if self._shown[other] >= self._places]:
            self.open &= ~self._alike.pop(other)
