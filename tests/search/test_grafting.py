from random import Random

import pytest

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.page import Page
from lsys_gen.search import run_job
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.emitter import Bred, Brood
from lsys_gen.search.emitters import grafting
from lsys_gen.search.emitters.grammars import KINDS
from lsys_gen.search.emitters.invention import Invention
from lsys_gen.search.fit import fitted
from tests.search.helpers import plan_of

PLAN = plan_of(mutate="evolve", invent=True)


def made(kind, seed=0):
    return fitted(KINDS[kind](Random(seed)))


def rows_of(*broods):
    return run_job(Bred(PLAN, sum(one.breeder.brood for one in broods), broods, 0))


def test_a_form_keeps_its_whorls_and_takes_anothers_petal_and_lines():
    form, other = made("crozier"), made("lotus")
    child = grafting.with_petal(form, other)
    assert child.warp.split("whorl", 1) == [other.warp.split("whorl")[0], form.warp.split("whorl", 1)[1]]
    assert child.replace(warp="") == other.replace(warp="")


@pytest.mark.parametrize("count", [6, 40])
def test_toning_brings_a_pale_or_a_dark_form_near_the_usual_tone(count):
    recipe = fitted(KINDS["scroll"](Random(0)).with_setting("count", count))
    before, after = (lsys_gen.measure(one)["tone"] for one in (recipe, grafting.toned(recipe, Page())))
    assert abs(after - grafting.TONE) < 0.5 * abs(before - grafting.TONE)


@pytest.mark.parametrize("way", ["globe", "swirl", "invert"])
def test_a_form_bends_alike_wherever_it_lies_and_however_large_it_is(way):
    form = made("chrysanthemum")
    moved = form.replace(warp=f"{form.warp} stretch(9,9,9) shift(5,-7,3)")
    one, other = (lsys_gen.measure(grafting.bent(each, way, Random(1))) for each in (form, moved))
    for name in ("aspect", "fill", "lopsided"):
        assert one[name] == pytest.approx(other[name], abs=0.03)


def test_grafts_are_bred_from_the_archive_and_all_but_crossed_petals_begin_lines():
    archive, kinds = Archive(PLAN), {"wing", "scroll", *grafting.SPRIGS}
    archive.add(rows_of(*(Brood(Invention(grammar=kind), ()) for kind in sorted(kinds))))
    parents = next(grafting.Grafting().parents(archive, Random(1)))
    form = parents[0].grammar
    assert form in ("wing", "scroll") and parents[2].grammar in grafting.SPRIGS
    crossed, laced, bent = rows_of(Brood(grafting.Grafting(), parents)).to_pylist()
    assert (crossed["grammar"], laced["grammar"]) == (form, f"{form}+lace")
    assert bent["grammar"].startswith(f"{form}+") and bent["grammar"] != laced["grammar"]
    assert Recipe.parse(laced["recipe"]).rules == parents[2].recipe.rules
    for row in (crossed, laced, bent):
        assert row["segments"] == lsys_gen.measure(row["recipe"])["segments"] > 1000


def test_a_graft_is_not_grafted_again():
    line = str(made("wing"))
    suits = [grafting._is_form(Parent(1, "", "", kind, None, None, line)) for kind in ("wing", "wing+globe")]
    assert suits == [True, False]
