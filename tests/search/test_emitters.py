from difflib import SequenceMatcher
from random import Random

import numpy as np
import pytest

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.recipe.warps import moves_of
from lsys_gen.search.archive import Parent
from lsys_gen.search.emitter import Invented
from lsys_gen.search.emitters import composition
from lsys_gen.search.emitters.curves import Curves
from lsys_gen.search.emitters.detail import Detail
from lsys_gen.search.emitters.grammars import KINDS
from lsys_gen.search.emitters.invention import SLOW, WARPED, Invention
from lsys_gen.search.emitters.mutation import Exploration
from lsys_gen.search.emitters.polish import Polish
from lsys_gen.search.emitters.shaping import Shaping, Wrapping
from lsys_gen.search.emitters.snapping import Snapping
from lsys_gen.search.emitters.variation import Variation
from lsys_gen.search.genes import Dice
from lsys_gen.search.numbers import nudged, reworded
from tests.search.helpers import plan_of, searched

PLAN = plan_of(mutate="evolve", invent=True)
KOCH = Recipe.parse("F; F -> F+F--F+F; angle = 60")


def parent(recipe, emitter=None, grammar=None, genes=None):
    return Parent(1, "id", "origin", grammar, emitter, genes, str(recipe))


def brood(breeder, *parents, seed=0):
    return [breeder.child(parents, at, PLAN, Random(f"{seed} {at}")) for at in range(breeder.brood)]


def segments(recipe, iterations):
    return lsys_gen.draw(recipe.replace(iterations=iterations)).segments


def test_snapping_tries_the_exact_angle_nearby_and_offsets_and_then_closes_in():
    recipe = Recipe.parse("F; F -> F+F-F; angle = 118.7")
    wide, narrow = (brood(Snapping(), parent(recipe, emitter)) for emitter in ("polish", "snapping"))
    assert 120 in {child.angle for child in wide} & {child.angle for child in narrow}
    assert sum(child.offset != 0 for child in wide) == 3
    reach = [max(abs(child.angle - 118.7) for child in children) for children in (wide, narrow)]
    assert reach[0] > 10 > 3 >= reach[1]


def test_snapping_closes_in_on_an_angle_that_divides_no_circle():
    triangles = Recipe.parse("X; X -> [f(2)|F(2)|F(2)+F+F(2)]f(5)X; angle = 103")
    children = brood(Snapping(), parent(triangles, "snapping"))
    assert round(np.degrees(np.arccos(-1 / 4)), 7) in {child.angle for child in children}


def test_snapping_finds_the_offset_at_which_a_figure_closes():
    triangles = Recipe.parse("X; X -> [f|F|F+F+F]f(5)X; angle = 119.9; offset = 0.3")
    offsets = [child.offset for seed in range(4) for child in brood(Snapping(), parent(triangles), seed=seed)]
    assert pytest.approx(0.1) in offsets


def test_a_guest_on_the_edges_keeps_the_hosts_corners():
    host = Recipe.parse("F; F -> F+F-F; angle = 120")
    plain, rich = segments(host, 2), segments(composition.on_edges(host, KOCH, Random(1)), 2)
    each = len(rich) // len(plain)
    assert each >= 4
    assert np.allclose(rich[each - 1 :: each, 2:], plain[:, 2:], atol=1e-4)


def test_a_guest_on_the_tips_stands_at_every_bud():
    host = Recipe.parse("X; X -> F[+X][-X]; angle = 30")
    assert len(segments(composition.on_tips(host, KOCH, Random(1)), 3)) == 7 + 8 * 16


def test_a_guest_on_the_faces_lies_inside_them():
    host = Recipe.parse("X; X -> [F+F+F+F]ffX")
    rich = segments(composition.on_faces(host, KOCH, Random(1)), 1)
    assert len(rich) == 4 + 16
    assert (abs(rich.reshape(-1, 2) - (-0.5, 0.5)) < 0.5 + 1e-9).all()


def test_composition_gives_each_child_of_a_brood_another_way():
    host = Recipe.parse("X; X -> [F+F+F+F]F[+X]X")
    children = brood(composition.Composition(), parent(host), parent(KOCH))
    assert len({host, *children}) == 4


def test_a_nudge_moves_every_copy_of_one_number_and_no_worked_out_one():
    recipe = Recipe.parse("A(1); A(s) -> F(s*1.7320508)[+A(s*0.6)][-A(s*0.6)]; angle = 30")
    for seed in range(5):
        word = nudged(recipe, Random(seed), free_angle=False).rules[0].word
        ratio = word.partition("+A(s*")[2].partition(")")[0]
        assert word == f"F(s*1.7320508)[+A(s*{ratio})][-A(s*{ratio})]"
        assert 0 < abs(float(ratio) - 0.6) < 0.3


def test_rewording_makes_a_step_or_turn_depend_on_a_parameter():
    recipe = Recipe.parse("A(1); A(s) -> F+A(s+1); angle = 30")
    child = reworded(recipe, Random(0))
    assert Recipe.parse(str(child)) == child
    assert not np.allclose(segments(child, 5), segments(recipe, 5))


@pytest.mark.parametrize("breeder", [Polish(), Exploration()])
def test_a_find_has_many_different_mutants(breeder):
    children = {child for seed in range(5) for child in brood(breeder, parent(KOCH), parent(KOCH), seed=seed)}
    assert len(children - {KOCH}) >= 12


def test_genes_make_their_recipe_again_and_a_variation_is_nearer_than_a_stranger():
    (recipe, genes, *_), _ = brood(Invention(grammar="fern"))
    assert recipe == KINDS["fern"](Dice(genes))

    def likeness(breeder):
        found = parent(recipe, grammar="fern", genes=genes)
        children = [child for seed in range(1, 5) for child in brood(breeder, found, seed=seed)]
        assert all(recipe != child.recipe == KINDS["fern"](Dice(child.genes)) for child in children)
        return np.mean([SequenceMatcher(None, str(recipe), str(one.recipe)).ratio() for one in children])

    assert likeness(Variation()) > likeness(Invention(grammar="fern"))


def test_a_leader_is_tried_finer_and_coarser():
    assert [one.recipe.iterations for one in brood(Detail(), parent(KOCH.replace(iterations=4)))] == [5, 3]
    head = KINDS["sunflower"](Random(0))
    finer, coarser = (one.recipe.values["count"] for one in brood(Detail(), parent(head)))
    assert finer > head.values["count"] > coarser


def test_a_tile_of_filling_curves_is_one_closed_stroke():
    for tile in brood(Curves(grammar="filling_tile")):
        found = segments(tile, 1)
        assert np.allclose(np.roll(found[:, :2], -1, axis=0), found[:, 2:], atol=1e-5)


@pytest.mark.parametrize("kind", ["lily", "rope", "eddies"])
def test_a_warp_can_be_shaped_again_and_again_and_stays_a_recipe(kind):
    line, mate = [KINDS[kind](Random(0))], parent(KINDS["ammonite"](Random(0)))
    for seed in range(120):
        child = brood(Shaping(), parent(line[-1]), mate, seed=seed)[0]
        child = child.recipe if isinstance(child, Invented) else child
        assert Recipe.parse(str(child)) == child and child.rules == line[0].rules
        line.append(child)
    assert len(set(line)) > 90
    assert len({move.name for one in line for move in moves_of(one.warp)}) > 12
    assert max(len(moves_of(one.warp)) for one in line) <= 16


def test_a_shaped_form_keeps_the_moves_that_make_it_what_it_is():
    planet = parent(KINDS["planet"](Random(0)))
    warps = [child.warp for seed in range(60) for child in brood(Shaping(), planet, planet, seed=seed)]
    assert all("tube(" in warp and "spindle(" in warp for warp in warps)
    assert not all("heave(" in warp for warp in warps)


def test_a_form_that_is_cropped_or_set_in_a_ring_leaves_its_line():
    form = parent(KINDS["vase"](Random(0)))._replace(grammar="vase")
    children = [child for seed in range(60) for child in brood(Shaping(), form, form, seed=seed)]
    moved_on = [child for child in children if isinstance(child, Invented)]
    assert {(one.grammar, "whorl" in one.recipe.warp) for one in moved_on} == {
        ("vase+ring", True),
        ("vase+close", False),
    }
    assert not any("whorl" in one.warp or "crop" in one.warp for one in children if one not in moved_on)


def test_the_mutants_of_a_warped_pick_mostly_keep_its_lines_and_change_its_warp():
    lotus = KINDS["lotus"](Random(0))
    mutants = list(lsys_gen.mutate(lotus, count=40))
    assert sum(one.rules == lotus.rules and one.warp != lotus.warp for one in mutants) >= 32


def test_every_copy_of_a_warp_counts_towards_a_sweeps_size_limit():
    sources = [f"F; F -> F+F-F; angle = 120; n = 4; warp = whorl({count})" for count in (12, 13)]
    rejects = searched(plan_of(*sources, mutate="none", max_segments=1000))["reject"].to_pylist()
    assert [reject == "too_large" for reject in rejects] == [False, True]


def test_a_wrapped_find_keeps_its_rules_and_its_proportions():
    tall = Recipe.parse("F(2)+F+F(2)+F; n = 0")
    children = [brood(Wrapping(), parent(tall), seed=seed)[0] for seed in range(8)]
    assert {child.replace(warp="") for child in children} == {tall}
    assert all(child.warp.startswith("stretch(0.5,1,1) ") for child in children)


def test_each_seed_begins_with_a_few_slow_kinds_of_its_own():
    first = [
        {
            one.grammar
            for one in Invention.for_plan(plan_of(mutate="evolve", invent=True, seed=seed))
            if not one.waits
        }
        for seed in range(2)
    ]
    assert first[0] != first[1]
    assert all((len(kinds & set(SLOW)), len(kinds & set(WARPED))) == (1, 3) for kinds in first)
