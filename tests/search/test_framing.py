from random import Random

import numpy as np
import pytest

import lsys_gen
from lsys_gen.curation.resemblance import fingerprint_of
from lsys_gen.features.descriptors import SAME_LOOK, distances, unpack
from lsys_gen.page import Page
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.emitter import Brood
from lsys_gen.search.emitters import framing
from lsys_gen.search.emitters.grafting import toned
from lsys_gen.search.emitters.grammars.cloths import rows, shaped
from lsys_gen.search.emitters.invention import Invention
from lsys_gen.search.fit import fitted
from tests.search.test_grafting import PLAN, made, rows_of


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["rose", "chrysanthemum"])
def test_a_close_up_is_square_and_inked_all_over(kind, seed):
    form = made(kind, seed)
    whole, near = (lsys_gen.measure(one) for one in (form, framing.close_up(form, Page(), Random(seed))))
    assert whole["coarse_fill"] < 0.95 < near["coarse_fill"]
    assert near["aspect"] > 0.99


def test_a_close_up_keeps_the_darkest_spot_wherever_that_lies():
    spokes = fitted(shaped(rows(150), "coil(1,1,1,0) invert(2,-3,0) stretch(1,0.7,1)"))
    whole, near = (lsys_gen.measure(one) for one in (spokes, framing.close_up(spokes, Page(), Random(1))))
    assert whole["focus_offset"] > 0.4 and near["focus"] > 3 and near["focus_offset"] < 0.8


def test_a_thin_figure_has_no_close_up():
    assert framing.close_up(fitted(shaped(rows(3), "coil(1,1,0.05,0)")), Page(), Random(1)) is None


@pytest.mark.parametrize("seed", range(3))
def test_a_vortex_has_one_eye_and_a_twin_has_two_and_both_fill_the_page(seed):
    form = made("plumage", seed)
    one, two = framing.vortex(form, Page(), Random(seed)), framing.twin(form, Random(seed))
    one, two = (lsys_gen.measure(toned(each, Page())) for each in (one, two))
    assert min(one["fill"], two["fill"]) > 0.85 and min(one["focus"], two["focus"]) > 2.5
    assert one["focus_scatter"] < 0.1 < two["focus_scatter"]


def test_twins_are_one_look_and_other_drawings_that_fill_a_square_are_not_of_it():
    twins = [toned(framing.twin(made("plumage", seed), Random(seed)), Page()) for seed in range(2)]
    others = [shaped(rows(100), "swirl(200,0.3) crop(0.6,0.6)"), made("truchet")]
    prints = unpack([fingerprint_of(one, Page()) for one in twins + others])
    assert list(distances(prints, prints[0]) < SAME_LOOK) == [True, True, False, False]


def test_each_way_begins_a_line_of_its_own():
    archive = Archive(PLAN)
    archive.add(
        rows_of(*(Brood(Invention(grammar=kind), ()) for kind in ("chrysanthemum", "crozier", "fern")))
    )
    parents = next(framing.Whirling().parents(archive, Random(1)))
    found = rows_of(Brood(framing.Whirling(), parents), Brood(framing.Framing(), parents))
    vortex, twin, close = found["grammar"].to_pylist()
    assert vortex in ("vortex+rows", "vortex+scales") and twin in ("twin+rows", "twin+scales")
    assert close == "chrysanthemum+close"
    assert np.all(found["fill"].to_numpy() > 0.85)


@pytest.mark.parametrize("arms", [2, 3, 5])
def test_petals_that_are_dealt_among_arms_come_round_in_rows(arms):
    form = made("plumage")
    before, after = (framing._whorl(one.warp).amounts for one in (form, framing.dealt(form, arms, Random(1))))
    assert 10 < after[1] * arms % 360 < 35
    assert after[2:] == before[2:]


@pytest.mark.parametrize(
    ("kind", "grammar", "suits"),
    [
        ("scroll", "scroll", True),
        ("scroll", "scroll+twin", False),
        ("wing", "wing", False),
        ("rope", "rope", False),
    ],
)
def test_only_a_single_whorl_is_carried_on_and_only_once(kind, grammar, suits):
    assert framing._is_whorl(Parent(1, "", "", grammar, None, None, str(made(kind)))) == suits
