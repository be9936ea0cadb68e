"""How often a look has been seen before, in fixed memory and time."""

from random import Random

import numpy as np

from lsys_gen.features.descriptors import LOOK, SAME_LOOK

TABLES = 24
CUTS = 22  # directions that each table cuts the space of fingerprints along
WIDTH = 5 * SAME_LOOK  # of a cut: wide enough that two of one look often share a cell
CELLS = 1 << 24  # bits to a table: 50 MB in all, and mostly clear after a night
FEW = 12  # rows in one product of matrices


class Familiarity:
    """Counts fingerprints in the cells of several random grids (locality-sensitive hashing).

    All arithmetic is on whole numbers, so every machine gets the same answers.
    """

    def __init__(self) -> None:
        rng = Random(0)
        shape = (LOOK.stop, TABLES * CUTS)
        self._directions = np.array(rng.choices((-1, 1), k=shape[0] * shape[1]), np.float32).reshape(shape)
        self._shifts = np.array([rng.randrange(int(WIDTH)) for _ in range(TABLES * CUTS)], np.float32)
        self._mixers = np.array([rng.getrandbits(48) for _ in range(CUTS)])
        self._seen = np.zeros(TABLES * CELLS // 8, np.uint8)

    def meet(self, prints: np.ndarray) -> np.ndarray:
        """For each fingerprint, the number of grids in which an earlier batch had filled its cell."""
        # A few rows at a time, or the BLAS library would wake its threads on cores that the workers need.
        looks, mixed = np.ascontiguousarray(prints[:, LOOK]), np.empty((len(prints), TABLES), np.int64)
        for start in range(0, len(prints), FEW):
            places = np.floor((looks[start : start + FEW] @ self._directions + self._shifts) / WIDTH)
            mixed[start : start + FEW] = places.astype(np.int64).reshape(-1, TABLES, CUTS) @ self._mixers
        cells = (mixed >> 16) % CELLS + np.arange(TABLES) * CELLS
        at, bits = cells >> 3, (1 << (cells & 7)).astype(np.uint8)
        is_new = self._seen.take(at) & bits == 0
        np.bitwise_or.at(self._seen, at[is_new], bits[is_new])
        return TABLES - np.count_nonzero(is_new, axis=1)
