"""Choosing the best drawing of each look, spread over families and styles."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from lsys_gen.curation.places import Places
from lsys_gen.curation.resemblance import SAME_PICTURE, Pool, each, nearest_of
from lsys_gen.curation.shortlisting import merit_of, shortlist
from lsys_gen.curation.variety import Variety, look_places
from lsys_gen.features.descriptors import SAME_LOOK, distances, unpack
from lsys_gen.scoring import GOOD
from lsys_gen.search.themes import is_graft

# Of `GOOD`, or of the best score if none is good. The score is hard on a plain lattice, so that needs less.
WORTH_SHOWING, WORTH_IN_ORDER = 0.85, 0.6
# The score is kind to a small scribble, which comes close to the figure that it is a wrong angle of.
SCRIBBLE_STRAY, SCRIBBLE_CROSSINGS, SCRIBBLE_SYMMETRY, SCRIBBLE_SCORE = 0.6, 1.5, 0.5, 1.1 * GOOD
SHARPNESS = 14  # the power of the score, so that a plain drawing does not get in just for being different
# Many recipes draw the same picture. These settle such ties for a short one whose turns balance.
LENGTH_COST = 0.001
IMBALANCE_COST = 0.05
# Free changes find the score's errors, so judges rate their finds lower than designs of the same score.
BRED_COST, GRAFT_COST = 0.017, 0.02


def choose(
    rows: pa.Table,
    keep: int,
    like: Sequence[bytes] = (),
    avoid: Sequence[bytes] = (),
    *,
    pad: bool = True,
    own_score: bool = False,
    spread: bool = True,
    likenesses: Mapping[str, bytes] | None = None,
) -> pa.Table:
    """Up to `keep` rows, best first, each of a look of its own as long as there are enough looks.

    Args:
        rows: Catalog rows.
        keep: How many to choose. Fewer come back if the rest are repeats.
        like: Fingerprints to stay near, instead of spreading over families and styles.
        avoid: Fingerprints of looks to leave out.
        pad: Go on to near repeats and poor drawings when those worth showing run out.
        own_score: The score is the user's, and may be any number. It alone then says which looks are shown.
        spread: Keep to the limits on each sort of drawing. Without them, similar ones rank a little lower.
        likenesses: Those of the rows that the critic has seen, by ID. They bring a limit of their own.
    """
    rows = shortlist(rows, keep, like)
    merit, scores, pool = merit_of(rows, like), rows["score"].to_numpy(), Pool(rows)
    variety = None if like or own_score else Variety(rows, pool, keep, likenesses or {})
    too_near = np.where(pool.designed, SAME_PICTURE, SAME_LOOK)
    looks = _Looks(pool, nearest_of(pool.prints, unpack(avoid)) >= too_near, keep)
    worthy = np.ones(len(rows), bool)
    if variety:
        merit = merit * _trust(rows)
        bars = np.where(pool.in_order, WORTH_IN_ORDER, WORTH_SHOWING)
        worthy = scores >= bars * min(GOOD, scores[looks.fresh].max(initial=0))
        if (looks.fresh & (tidy := worthy & ~_is_scribble(rows, pool))).any():
            worthy = tidy
    simplicity = _simplicity(rows)
    chosen: list[int] = []
    while len(chosen) < keep:
        tiers = (
            looks.fresh & worthy,
            looks.open & worthy & (pad or not variety),
            looks.fresh & pad,
            looks.open & pad,
        )
        if (offered := next((tier for tier in tiers if tier.any()), None)) is None:
            break
        if variety and spread:
            offered = variety.narrowed(offered)
        best = _highest(merit**SHARPNESS / variety.diversity_penalty if variety else merit, offered)
        if not own_score:
            twins = offered & (distances(pool.prints, pool.prints[best]) < SAME_PICTURE)
            best = best if pool.designed[best] else _highest(merit * simplicity, twins & ~pool.designed)
            best = looks.snapped(best)
        chosen.append(best)
        looks.add(best)
        if variety:
            variety.add(best)
            looks.fresh &= ~pool.neighbours(best)
    return rows.take(pa.array(sorted(chosen, key=lambda row: (0 if like else -scores[row], row)), pa.int64()))


class _Looks:
    """Which rows are of a look that the sheet lacks (`fresh`), and which it could still take (`open`)."""

    def __init__(self, pool: Pool, allowed: np.ndarray, keep: int) -> None:
        self.fresh, self.open = allowed.copy(), allowed.copy()
        self._pool, self._places = pool, Places(len(allowed), look_places(keep))

    def snapped(self, row: int) -> int:
        """The row at the simplest angle that like looks lead to. Those on the way count as shown by it."""
        row = self._pool.at_exact_angle(row, self.open)
        while (simpler := self._pool.at_exact_angle(row, self.open)) != row:
            self.fresh &= ~self._pool.resembling(row)[0] | self._pool.unrelated(row)
            row = simpler
        return row

    def add(self, row: int) -> None:
        alike, repeats = self._pool.resembling(row)
        self._places.add(row, alike)
        self.open &= ~repeats & self._places.open
        self.fresh &= (~alike | self._pool.unrelated(row)) & self.open


def _is_scribble(rows: pa.Table, pool: Pool) -> np.ndarray:
    """Which rows are tangles with no symmetry and a middling score. A plant may be, and still read well."""
    stray, symmetry, score = (rows[name].to_numpy() for name in ("stray", "symmetry", "score"))
    is_plant = rows["family"].to_numpy() == "plant"
    is_tangle = (stray > SCRIBBLE_STRAY) | (rows["crossings"].to_numpy() > SCRIBBLE_CROSSINGS)
    return is_tangle & (symmetry < SCRIBBLE_SYMMETRY) & (score < SCRIBBLE_SCORE) & ~is_plant & ~pool.designed


def _trust(rows: pa.Table) -> np.ndarray:
    """The share of each row's merit that can be believed."""
    grafts = np.fromiter(map(is_graft, each(rows["grammar"])), bool, len(rows))
    return 1 - BRED_COST * rows["genes"].is_null().to_numpy() - GRAFT_COST * grafts


def _highest(values: np.ndarray, among: np.ndarray) -> int:
    return int(np.argmax(np.where(among, values, -np.inf)))


def _simplicity(rows: pa.Table) -> np.ndarray:
    import pyarrow.compute as pc

    lefts, dashes, arrows = (pc.count_substring(rows["rules"], mark).to_numpy() for mark in ("+", "-", "->"))
    short = (1 - LENGTH_COST) ** np.minimum(pc.utf8_length(rows["recipe"]).to_numpy(), 200)
    return short * (1 - IMBALANCE_COST * ((lefts != dashes - arrows) & rows["genes"].is_null().to_numpy()))
