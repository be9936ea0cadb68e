from random import Random

import numpy as np
import pyarrow as pa

from lsys_gen.search import archive, front
from tests.search.helpers import plan_of

RNG = np.random.default_rng(0)


def looks(count):
    return [tuple(RNG.bytes(40)) for _ in range(count)]


def test_a_line_a_look_and_a_family_each_get_their_few_places_best_first():
    own = [str(number) for number in range(200)]
    assert front.front(looks(9), ["fern"] * 9, range(9)) == [0, 1, 2]
    assert front.front(looks(1) * 9, own[:9], range(9)) == [0, 1, 2, 3]
    assert front.front(looks(1) * 3, ["fern", "fern", "rose"], range(3)) == [0, 2]
    assert front.front(looks(41), own[:41], [0] * 40 + [1]) == [*range(30), 40]
    assert front.front(looks(200), own, range(200)) == list(range(front.PLACES))
    assert front.front([], [], []) == []


def test_the_lines_of_one_theme_share_its_places():
    lines = ["rose", "lotus", "lily+swirl"] * 3 + ["fern"]
    assert front.front(looks(10), lines, range(10)) == [*range(front.THEME_PLACES), 9]


def test_a_long_sweep_turns_to_a_modest_find_whose_look_has_no_rival():
    """Forty lines draw one look well. Only four of them could be shown, and the odd one out surely would."""
    names = [f"disc {at}" for at in range(40)] + ["odd"]
    columns = dict.fromkeys(archive.COLUMNS, [None] * 41) | dict.fromkeys(("id", "origin", "recipe"), names)
    columns |= {"score": [*np.linspace(0.8, 0.9, 40), 0.7], "fingerprint": [bytes(48)] * 40 + [b"z" * 48]}
    rows = pa.table(columns | dict.fromkeys(("niche", "pinwheel", "folds"), [0] * 41))
    found, rng = archive.Archive(plan_of(mutate="evolve", invent=True)), Random(0)

    def share():
        return np.mean([found.leader(rng).id == "odd" for _ in range(1000)])

    found.add(rows)
    assert share() < 0.01
    for _ in range(archive.FRONT_FROM):
        found.add(rows.slice(0, 0))
    assert 0.08 < share() < 0.16


def test_the_longer_a_sweep_the_more_it_breeds_from_the_front_and_from_its_latest_gain():
    def rows(names, scores, prints):
        columns = dict.fromkeys(archive.COLUMNS, [None] * len(names)) | dict.fromkeys(
            ("origin", "recipe"), names
        )
        columns |= {"id": [f"{name} {score}" for name, score in zip(names, scores, strict=True)]}
        columns |= dict.fromkeys(("niche", "pinwheel", "folds"), [0] * len(names))
        return pa.table(columns | {"score": scores, "fingerprint": prints})

    found, rng = archive.Archive(plan_of(mutate="evolve", invent=True)), Random(0)
    first = rows(
        [f"disc {at}" for at in range(40)] + ["odd"], [0.9] * 40 + [0.7], [bytes(48)] * 40 + [b"z" * 48]
    )
    found.add(first)

    def share_after(batches, name):
        for _ in range(batches):
            found.add(first.slice(0, 0))
        return np.mean([found.elite(rng).id == name for _ in range(2000)])

    early, late = share_after(archive.FRONT_FROM, "odd 0.7"), share_after(3 * archive.LATE, "odd 0.7")
    assert early < 0.03 and 0.1 < late < 0.16
    found.add(rows(["odd"], [0.75], [b"z" * 48]))
    assert share_after(0, "odd 0.75") > 0.1
