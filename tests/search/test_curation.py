from collections import Counter

import numpy as np
import pyarrow as pa
import pytest

from lsys_gen.curation import choose, first_sightings
from lsys_gen.curation.likeness import NUMBERS, packed
from lsys_gen.search import SCHEMA

RNG = np.random.default_rng(0)
DISC = bytes(range(48))


def row(name, score=0.8, **fields):
    """A row whose look, line and rules are its own, unless they are given."""
    rules = "F -> " + "".join(RNG.choice(list("ABCDEFGH"), 12))
    usual = {"id": name, "origin": name, "recipe": f"F; {rules}", "axiom": "F", "rules": rules, "angle": 60.0}
    usual |= {"niche": 2 * int(RNG.integers(50_000)), "cover": 0.5, "fill": 0.3, "aspect": 0.8}
    return {**usual, "fingerprint": RNG.bytes(48), "score": score, **fields}


def many(name, count, score, **fields):
    return [row(f"{name} {at}", score, **fields) for at in range(count)]


def table(rows):
    return pa.Table.from_pylist(rows, SCHEMA)


def sheet(rows, keep=20, **options):
    return Counter(name.split()[0] for name in choose(table(rows), keep, **options)["id"].to_pylist())


def test_radial_emblems_and_discs_take_under_half_of_a_sheet_however_they_score():
    radial = [row(f"emblem {at}", 1.0, niche=1 + 2 * at) for at in range(30)]
    discs = many("emblem disc", 30, 1.0, aspect=1.0, fill=0.78)
    assert sheet(radial + discs + many("other", 60, 0.62))["emblem"] == 8


def test_a_sheet_has_drawings_that_fill_the_page_and_others_that_do_not():
    for high, low in ((1.0, 0.62), (0.62, 1.0)):
        found = sheet(many("full", 40, high, cover=0.9, fill=1.0) + many("middle", 40, low))
        assert min(found["full"], found["middle"]) == 2


def test_one_line_of_descent_takes_three_of_sixty_places():
    assert sheet(many("kin", 30, 1.0, origin="fern") + many("other", 150, 0.62), 60)["kin"] == 3


def of_kinds(*lines):
    return [one for line in lines for one in many(f"kin {line}", 5, 1.0, origin="invented", grammar=line)]


def seen_apart(rows, gap):
    """Likenesses of rows that the critic puts so far from each other."""
    return {one["id"]: packed(np.eye(NUMBERS)[at] * gap / 2**0.5) for at, one in enumerate(rows)}


@pytest.mark.parametrize(
    ("lines", "places"),
    [
        (("rose", "lotus", "lily+swirl"), 3),
        (("rose", "fern"), 6),
        (("rope+close", "dunes+close", "plumage"), 3),
    ],
)
def test_the_kinds_of_one_theme_share_three_of_sixty_places(lines, places):
    assert sheet(of_kinds(*lines) + many("other", 150, 0.62), 60)["kin"] == places


@pytest.mark.parametrize(
    ("lines", "gap", "places"),
    [
        (("rose", "lotus"), 0.7, 3),
        (("rose", "fern"), 0.7, 6),
        (("rose", "lotus"), 0.9, 6),
        (("wing", "wing+lace", "wing+swirl", "wing+globe"), 0.9, 5),
    ],
)
def test_a_theme_has_more_places_only_for_what_the_critic_sees_as_far_apart(lines, gap, places):
    kin = of_kinds(*lines)
    assert sheet(kin + many("other", 150, 0.62), 60, likenesses=seen_apart(kin, gap))["kin"] == places


@pytest.mark.parametrize(
    ("grammar", "score", "wins"),
    [("rose", 0.81, False), ("rose", 0.82, True), ("rose+swirl", 0.82, False), ("twin+rows", 0.82, True)],
)
def test_a_bred_find_must_score_clearly_more_than_a_design_and_a_graft_more_still(grammar, score, wins):
    rows = [row("design", 0.8, grammar="lily", genes="2a"), row("bred", score, grammar=grammar)]
    assert list(sheet(rows, 1)) == ["bred" if wins else "design"]


def test_one_theme_may_fill_a_sheet_if_there_is_nothing_else():
    assert sheet(of_kinds("rose", "lotus", "lily"), 12)["kin"] == 12


def test_designs_that_share_an_outline_are_not_repeats_yet_take_three_places_at_most():
    def designs(grammars):
        fields = {"fingerprint": DISC, "genes": "2a", "recipe": "F(2)", "origin": "invented"}
        return [row(f"disc {at}", 1.0, grammar=one, **fields) for at, one in enumerate(grammars)]

    others = many("other", 150, 0.62)
    assert sheet(designs("aaaaaa") + others, 60)["disc"] == 1
    assert sheet(designs("abcdef") + others, 60)["disc"] == 3
    assert sheet(designs(["scroll", "scroll+close", "scroll+swirl"]) + others, 60)["disc"] == 1


def test_of_two_recipes_for_a_picture_the_shorter_is_shown_unless_the_longer_was_designed():
    short = row("short", 0.8, fingerprint=DISC)
    long = row("long", 0.81, fingerprint=DISC, recipe="F(2)" * 200)
    assert sheet([short, long], 1) == {"short": 1}
    assert sheet([short, {**long, "genes": "2a", "grammar": "wreath"}], 1) == {"long": 1}


def test_being_different_does_not_make_up_for_a_plain_score():
    alike = [row(f"fine {at}", 0.8, rules="F -> F+F-F+FF-F", niche=10 * at) for at in range(3)]
    assert sheet(alike + many("plain", 9, 0.62), keep=3, spread=False) == {"fine": 3}


def test_a_figure_in_order_on_a_lattice_is_worth_showing_at_a_lower_score():
    clean, tangled = (
        row(name, 0.42, stray=stray, crossings=0.0) for name, stray in (("clean", 0), ("tangled", 0.3))
    )
    assert sheet([row("good"), clean, tangled], pad=False) == {"good": 1, "clean": 1}


def test_a_recipe_a_little_further_open_is_shown_only_to_pad():
    def at(name, angle, drift):
        look = bytes([drift, *DISC[1:]])
        return row(name, angle=angle, fingerprint=look, recipe="F; F -> F+F", rules="F -> F+F")

    rows = [{**at("best", 157.0, 0), "score": 0.9}, at("next", 163.0, 14), at("far", 100.0, 40)]
    assert sheet(rows, pad=False) == {"best": 1, "far": 1}
    assert sheet(rows, pad=True) == {"best": 1, "next": 1, "far": 1}


def test_duds_are_shown_only_to_pad():
    rows = many("good", 5, 0.8) + many("dud", 30, 0.1)
    assert sheet(rows, pad=False) == {"good": 5}
    assert sheet(rows, pad=True) == {"good": 5, "dud": 15}


@pytest.mark.parametrize(
    ("angle", "junctions", "look", "shown"),
    [
        (60.5, 0.0, DISC, "exact"),
        (58.0, 0.0, DISC, "exact"),
        (55.5, 0.5, DISC, "exact"),
        (55.5, 0.0, DISC, "near"),
        (58.0, 0.5, DISC[::-1], "near"),
    ],
)
def test_an_exact_angle_stands_in_for_its_look_whatever_it_scores(angle, junctions, look, shown):
    rules = {"recipe": "F; F -> F+F", "rules": "F -> F+F", "niche": 0}
    near = many("near", 40, 0.9, angle=angle, junctions=0.0, fingerprint=DISC, **rules)
    exact = row("exact", 0.3, angle=60.0, junctions=junctions, fingerprint=look, **rules)
    assert sheet([*near, exact], 1, pad=False) == {shown: 1}


def test_a_drawing_was_first_sighted_when_its_look_was_first_about_as_good():
    look = [row(str(score), score, fingerprint=DISC) for score in (0.5, 0.89, 0.9)]
    other_kind = row("wreath", 0.9, fingerprint=DISC, grammar="wreath")
    tables = table([look[0], row("other", 0.95)]), table([other_kind, *look[1:]])
    assert first_sightings(table(look[2:]), tables).tolist() == [3]
