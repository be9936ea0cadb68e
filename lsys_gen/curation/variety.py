"""What gives a sheet its range: limits on each sort of drawing, and a penalty for being like those chosen."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from lsys_gen.curation.likeness import Likenesses
from lsys_gen.curation.resemblance import Pool, each, numbered
from lsys_gen.features.descriptors import kind_of
from lsys_gen.search.themes import stock_of

LOOK_SHARE, LOOK_PLACES = 1 / 20, 3  # of a sheet for one look; and the places it may have on a smaller one
KIND_COST, FAMILY_COST = 0.5, 1.0  # times the share of the sheet that its kind, or family, already has
LINE_COST = 0.06  # for each drawing of its line of descent that is on the sheet
FAMILY_SHARE = 1 / 3
RADIAL_SHARE = 0.4  # for drawings that repeat three or more times round a centre, and discs
LINE_SHARE = 1 / 20  # for those that descend from one source, or one kind of grammar
STOCK_SHARE = 1 / 12  # for those and their grafts together
SPREAD_SHARE = 1 / 10  # kept for drawings that fill a page, and as much for those that do not
# A drawing fills a page if its box is at least about the largest square, and has ink nearly all over. A disc
# inks 0.79 of its box.
FULL_COVER, FULL_BOX = 0.55, 0.86
DISC_FILL, DISC_ASPECT = 0.68, 0.97


class Variety:
    """Follows a sheet of `keep` places as it fills."""

    def __init__(self, rows: pa.Table, pool: Pool, keep: int, likenesses: Mapping[str, bytes]) -> None:
        self._pool, self._keep, self._left = pool, keep, keep
        kinds = kind_of(rows["niche"].to_numpy())
        grammars = rows["grammar"].to_pylist()
        lines = list(zip(grammars, rows["origin"].to_pylist(), strict=True))
        self._groups = {"kind": kinds, "family": kinds // 2, "radial": kinds % 2, "line": numbered(lines)}
        self._groups["radial"] = self._groups["radial"] | is_disc(rows)
        self._groups["stock"] = numbered((stock_of(kind), root) for kind, root in lines)
        self._groups["full"] = fills_page(rows)
        self._counts = {name: np.zeros(len(rows)) for name in self._groups}
        self._similarity_penalty = np.zeros(len(rows))
        self._likenesses = Likenesses(
            list(map(likenesses.get, each(rows["id"]))), grammars, look_places(keep)
        )

    def add(self, row: int) -> None:
        """Put a row on the sheet."""
        self._left -= 1
        self._likenesses.add(row)
        self._similarity_penalty += self._pool.similarity_penalty(row)
        for name, groups in self._groups.items():
            self._counts[name] += groups == groups[row]

    @property
    def diversity_penalty(self) -> np.ndarray:
        """What each row's score is to be divided by."""
        counts = self._counts
        crowding = (KIND_COST * counts["kind"] + FAMILY_COST * counts["family"]) / self._keep
        return (1 + self._similarity_penalty) * (1 + crowding) * (1 + LINE_COST * counts["stock"])

    def narrowed(self, offered: np.ndarray) -> np.ndarray:
        """Those of the offered rows that keep to the limits. A limit that leaves none of them is waived."""
        counts, keep = self._counts, self._keep
        limits = (
            self._likenesses.welcome,
            (self._groups["radial"] == 0) | (counts["radial"] < max(int(RADIAL_SHARE * keep), 1)),
            counts["line"] < max(int(LINE_SHARE * keep), 1),
            counts["stock"] < max(int(STOCK_SHARE * keep), 1),
            self._left <= int(SPREAD_SHARE * keep) - counts["full"],
            counts["family"] < max(int(FAMILY_SHARE * keep), 1),
            self._likenesses.known,
        )
        for within in limits:
            if (offered & within).any():
                offered = offered & within
        return offered


def look_places(keep: int) -> int:
    """How many of a sheet's places one look may take."""
    return max(LOOK_PLACES, int(LOOK_SHARE * keep))


def is_disc(rows: pa.Table) -> np.ndarray:
    """Whether each drawing is round and inked all over, and so an emblem even if it has no symmetry."""
    fill, aspect = (rows[name].to_numpy() for name in ("fill", "aspect"))
    return (aspect >= DISC_ASPECT) & (fill >= DISC_FILL) & ~fills_page(rows)


def fills_page(rows: pa.Table) -> np.ndarray:
    """Whether each drawing spreads over its page, rather than sitting in the middle of it."""
    cover, fill, aspect = (rows[name].to_numpy() for name in ("cover", "fill", "aspect"))
    return (cover >= FULL_COVER) & (fill >= FULL_BOX * aspect)
