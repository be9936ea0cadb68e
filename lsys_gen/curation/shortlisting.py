"""Narrowing a catalog of any size to the rows that have a chance of being curated."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from lsys_gen.curation.resemblance import each, nearest_of, numbered
from lsys_gen.features.descriptors import KINDS, NICHES, SAME_LOOK, kind_of, unpack
from lsys_gen.search.angles import EXACT, divisions

SHORTLIST = 800  # rows of each kind that descend from sources, or five times `keep` if that is more
INVENTED = 2400  # and of those that do not, however many grammars a night has met; or 40 times `keep`
NICHE_DEPTH = 3  # rows of one niche within a band of angles
ANGLE_BAND = 3.0  # degrees


def shortlist(rows: pa.Table, keep: int, like: Sequence[bytes] = ()) -> pa.Table:
    """The passing rows that have a chance of being curated, best first.

    Their number is bounded, and shortlisting a shortlist together with more rows equals shortlisting them
    all, so a catalog of any size can be streamed through. Each kind of invented grammar has room of its own,
    and so have exact angles, which may stand in for neighbours that score higher.
    """
    import pyarrow.compute as pc

    rows = passing(rows)
    keys = {"merit": -merit_of(rows, like), "length": pc.utf8_length(rows["recipe"]), "id": rows["id"]}
    order = pc.sort_indices(pa.table(keys), [(name, "ascending") for name in keys]).to_numpy()
    niches, angles = rows["niche"].to_numpy().astype(np.int64), rows["angle"].to_numpy()
    invented = rows["grammar"].is_valid().to_numpy() & (not like)
    lines = invented * (2 * numbered(each(rows["grammar"])) + rows["genes"].is_null().to_numpy() + 1)
    if not like:
        lines = 2 * lines + (divisions(angles) <= EXACT)
        bands = np.where(invented, 0, angles % 360 // ANGLE_BAND).astype(np.int64)
        places = (lines * NICHES + niches) * 360 + bands
        order = order[rank_within(places[order]) < max(NICHE_DEPTH, keep // 20)]
        order = order[rank_within((lines * NICHES + niches)[order]) < max(keep, 10 * NICHE_DEPTH)]
    room = np.where(invented, max(30, keep // 2), max(SHORTLIST, 5 * keep))
    order = order[rank_within((lines * KINDS + kind_of(niches))[order]) < room[order]]
    ranks = rank_within((2 * kind_of(niches) + invented)[order])
    order = order[(ranks < max(INVENTED, 40 * keep)) | ~invented[order]]
    return rows if np.array_equal(order, np.arange(len(rows))) else rows.take(order)


def passing(rows: pa.Table) -> pa.Table:
    """The rows that were not rejected. They are copied only if some were."""
    return rows if rows["reject"].null_count == len(rows) else rows.filter(rows["reject"].is_null())


def without_pinwheels(rows: pa.Table) -> pa.Table:
    """The rows but for pinwheels."""
    return rows.filter(~is_pinwheel(rows))


def is_pinwheel(rows: pa.Table) -> np.ndarray:
    """Which rows are figures with four arms that turn one way, which can read as a swastika."""
    return rows["pinwheel"].to_numpy() == 1


def merit_of(rows: pa.Table, like: Sequence[bytes]) -> np.ndarray:
    """Each row's score, or with favourites to stay near, a blend of that and its nearness to them."""
    scores = rows["score"].to_numpy()
    if not like:
        return scores
    distance = nearest_of(unpack(rows["fingerprint"].to_pylist()), unpack(like), slice(None))
    # A user's score may be any number, so beyond 0.1 and 1 it is squeezed to stay between 0 and 2.
    low, high = 0.1 / (1.1 - np.minimum(scores, 0.1)), 2 - 1 / np.maximum(scores, 1)
    return np.select([scores < 0.1, scores > 1], [low, high], scores) / (1 + (distance / SAME_LOOK) ** 2)


def rank_within(groups: np.ndarray) -> np.ndarray:
    """For each item, how many of its group come before it."""
    order = np.argsort(groups, kind="stable")
    ordered = groups[order]
    ranks = np.empty(len(groups), dtype=int)
    ranks[order] = np.arange(len(groups)) - np.searchsorted(ordered, ordered)
    return ranks
