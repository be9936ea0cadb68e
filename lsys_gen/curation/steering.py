"""Curating for one person: mostly what suits their taste, then some surprises, and nothing shown before."""

from collections.abc import Sequence
from copy import copy

import numpy as np
import pyarrow as pa

from lsys_gen.curation.choosing import choose
from lsys_gen.curation.shortlisting import passing, shortlist
from lsys_gen.features.descriptors import SAME_LOOK, distances, unpack
from lsys_gen.scoring import traits
from lsys_gen.scoring.score import ramp
from lsys_gen.search.guide import Guide, Shown, marked_down, with_column
from lsys_gen.search.rows import SCHEMA

SURPRISE_SHARE = 0.2
# A surprise is far from every pick and dislike. Two ordinary drawings are 1 apart.
FAMILIAR, STRANGE, FAMILIAR_COST = 0.4, 0.8, 0.5
TWIN, DISTINCT, TWIN_COST = 0.25, 0.45, 0.4

CRITIC_WEIGHT = 2 / 3  # in the geometric mean of its appeal and the score
# A drawing that the critic has not seen is often much like one that it has, and must not take its place.
SEEN_BY_CRITIC = 1.1

_SCORE = "stored_score"  # holds a row's score while its merit stands in `score`


class Chooser:
    """Takes in a catalog a piece at a time, and chooses from what it has had, in bounded memory."""

    def __init__(self, guide: Guide, keep: int, like: Sequence[bytes] = ()) -> None:
        self._guide, self._keep, self._like = guide, keep, like
        self._plain = self._suited = SCHEMA.append(pa.field(_SCORE, pa.float64())).empty_table()
        self._likenesses: dict[str, bytes] = {}

    def add(self, rows: pa.Table) -> int:
        """Take in passing rows, and give the number of them that have a look which was shown before."""
        return self._add(rows.append_column(_SCORE, rows["score"]))

    def swayed(self, reviewed: pa.Table, reviews: pa.Table) -> "Chooser":
        """A copy that goes by the critic too, for some rows that each have an `appeal` and a `likeness`."""
        import pyarrow.compute as pc

        other, ids = copy(self), reviewed["id"].combine_chunks()
        other._likenesses = dict(zip(ids.to_pylist(), reviews["likeness"].to_pylist(), strict=True))
        other._plain, other._suited = (
            rows.filter(pc.invert(pc.is_in(rows["id"], ids))) for rows in (self._plain, self._suited)
        )
        appeal = reviews["appeal"].to_numpy()
        merit = SEEN_BY_CRITIC * reviewed["score"].to_numpy() ** (1 - CRITIC_WEIGHT) * appeal**CRITIC_WEIGHT
        other._add(with_column(reviewed.append_column(_SCORE, reviewed["score"]), "score", merit))
        return other

    def _add(self, rows: pa.Table) -> int:
        rows = self._guide.fresh(rows)
        fresh = passing(rows)
        self._plain = self._with(self._plain, fresh)
        if self._guide.taste:
            self._suited = self._with(self._suited, self._guide.suited(fresh))
        return len(rows) - len(fresh)

    def choose(self, avoid: Sequence[bytes], *, pad: bool) -> tuple[pa.Table, int]:
        """The curated rows, best first, and how many at their end are surprises."""
        guide, keep, surprises = self._guide, self._keep, 0

        def some(rows: pa.Table, count: int, pad: bool, spread: bool = True) -> pa.Table:
            if not (count and len(rows)):
                return rows.slice(0, 0)
            return choose(
                rows,
                count,
                self._like,
                avoid,
                pad=pad,
                own_score=guide.own_score,
                spread=spread,
                likenesses=self._likenesses,
            )

        if guide.taste and len(guide.favourites) and not self._like:
            ranked = self._without_twins()
            suited = some(ranked, keep - int(SURPRISE_SHARE * keep), pad=False, spread=False)
            others = some(self._surprising(_unlike(self._plain, suited)), keep - len(suited), pad)
            if len(suited) + len(others) < keep:  # looks ran out, so the taste may have the places left
                suited = some(_unlike(ranked, others), keep - len(others), pad, spread=False)
            chosen, surprises = pa.concat_tables([suited, others]), len(others)
        else:
            chosen = some(self._suited if guide.taste else self._plain, keep, pad)
        if guide.shown and not (guide.taste or self._like or self._likenesses):
            chosen = chosen.sort_by([(_SCORE, "descending")])
        return with_column(chosen, "score", chosen[_SCORE].to_numpy()).drop_columns([_SCORE]), surprises

    def _with(self, so_far: pa.Table, rows: pa.Table) -> pa.Table:
        return shortlist(pa.concat_tables([so_far, rows]), self._keep, self._like)

    def _without_twins(self) -> pa.Table:
        """The shortlist by merit, with rows marked down for being much like a better one, or a shown pick.

        Bending a stem changes a thin drawing's look, so without this a taste would fill the sheet with those.
        """
        rows, guide = self._suited, self._guide
        if not len(rows):
            return rows
        merit, points = rows["score"].to_numpy(), traits.of(rows)
        prints, shown = unpack(rows["fingerprint"].to_pylist()), traits.of(guide.shown_favourites)
        nearest = traits.distances(points, shown).min(axis=1, initial=np.inf)
        settled = np.zeros(len(rows), bool)
        for _ in range(2 * self._keep):
            left = marked_down(merit, TWIN_COST * ramp(nearest, DISTINCT, TWIN))
            best = np.argmax(np.where(settled, -np.inf, left))
            settled |= distances(prints, prints[best]) < SAME_LOOK  # `choose` takes one of these
            apart = traits.distances(points, points[[best]])[:, 0]
            nearest = np.where(settled, nearest, np.minimum(nearest, apart))
        return with_column(rows, "score", left)

    def _surprising(self, rows: pa.Table) -> pa.Table:
        """The rows, with those marked down that the user has in effect judged already."""
        assert self._guide.taste is not None
        scores, costs = rows["score"].to_numpy(), ramp(self._guide.taste.strangeness(rows), STRANGE, FAMILIAR)
        return with_column(rows, "score", marked_down(scores, FAMILIAR_COST * costs))


def _unlike(rows: pa.Table, chosen: pa.Table) -> pa.Table:
    """Those of some rows whose look is not among the chosen."""
    return rows.filter(Shown(chosen).distances(rows) >= SAME_LOOK) if len(chosen) else rows
