from functools import cache
from random import Random

import numpy as np
import pytest
from scipy.spatial import KDTree

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.page import Page
from lsys_gen.search import Search, run_job
from lsys_gen.search.archive import Archive, Parent
from lsys_gen.search.emitter import Bred, Brood
from lsys_gen.search.emitters.arrangement import Arrangement
from lsys_gen.search.emitters.grammars import KINDS
from lsys_gen.search.emitters.invention import Invention
from lsys_gen.search.emitters.layouts import LAYOUTS
from lsys_gen.search.emitters.layouts.motifs import Motif, can_be_copied, renamed
from lsys_gen.search.emitters.layouts.rings import Rings
from lsys_gen.search.emitters.layouts.rows import Copy, Layout, Row, Start, recipe_of
from tests.search.helpers import plan_of

PLAN = plan_of(mutate="evolve", invent=True)
FERN = Motif(KINDS["fern"](Random(2)), False, Page())
BUSH = Motif(Recipe.parse("X; X -> F[+X]F[-X]+X, F -> FF; angle = 20"), False, Page())


@cache
def archive():
    kinds = ("fern", "seahorse", "pythagoras", "doily", "snowflake", "medallion")
    broods = tuple(Brood(Invention(grammar=kind), ()) for kind in kinds * 2)
    stocked = Archive(PLAN)
    stocked.add(run_job(Bred(PLAN, 2 * len(broods), broods, 0)))
    return stocked


def ends(recipe):
    """As complex numbers in the turtle's frame, where up is 1."""
    return lsys_gen.draw(recipe.replace(heading=0.0)).segments.view(complex)


def xy(points):
    return np.column_stack([points.real, points.imag])


@pytest.mark.parametrize("kind", ["fern", "seahorse", "plume", "tendril", "flake", "sunflower"])
def test_a_renamed_motif_draws_the_same_or_its_mirror_image(kind):
    recipe = KINDS[kind](Random(1)).replace(iterations=6)
    assert can_be_copied(str(recipe))
    for mirrored in (False, True):
        axiom, rules = renamed(recipe, "a", mirrored)
        found = ends(Recipe(axiom, tuple(rules), iterations=6))
        assert np.allclose(found.conj() if mirrored else found, ends(recipe), atol=1e-6)


@pytest.mark.parametrize("kind", ["conch", "windswept", "tatting", "labyrinth", "truchet"])
def test_a_recipe_that_depends_on_its_surroundings_is_no_motif(kind):
    assert not can_be_copied(str(KINDS[kind](Random(1))))


@pytest.mark.parametrize("motif", [FERN, BUSH])
def test_copies_stand_where_they_are_put_and_small_ones_have_less_detail(motif):
    copies = Copy(motif, 0, 1), Copy(motif, 2, 2.25, mirrored=True)
    found = ends(
        recipe_of(Layout([Row(copies, "", tuple(Start(3j * at, 1, 1) for at in range(3)))], 2), Page())
    ).ravel()
    last = found[found.imag > 4.5] - 6j
    large, small = last[last.real < 1.5], last[last.real > 1.5]
    assert (large.real.max(), small.real.max()) == pytest.approx((1, 2.25), abs=0.02)
    assert len(found) == 3 * len(last)
    assert len(large) > 2 * len(small)


def test_a_motif_of_many_lines_has_fewer_where_it_is_small():
    rose = Motif(KINDS["guilloche"](Random(1)), True, Page(), thinning=1)
    layouts = (Layout([Row((Copy(rose, 0, 1),))], width).thinned() for width in (2, 8))
    large, small = (layout.rows[0].copies[0].motif.recipe.values["count"] for layout in layouts)
    assert large == rose.recipe.values["count"] > 2 * small


def test_a_ring_rests_on_the_one_inside_it():
    rings = Rings(6, Random(0))
    rings.ring(FERN, 1.0)
    rings.ring(FERN, 0.6)
    inner, outer = (
        np.outer(row.factor ** np.arange(row.starts[0].count), row.copies[0].points).ravel()
        for row in rings.rows
    )
    assert 0.005 < KDTree(xy(inner)).query(xy(outer))[0].min() / rings.radius < 0.05


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_arrangement_of_finds_reads_back_and_can_be_plotted(layout):
    breeder = Arrangement(grammar=layout)
    job = Bred(PLAN, 1, (Brood(breeder, next(breeder.parents(archive(), Random(0)))),), 0)
    (row,) = run_job(job).to_pylist()
    assert (row["reject"], row["grammar"], row["emitter"]) == (None, layout, "arrangement")
    assert row["segments"] > 1000
    assert Recipe.parse(row["recipe"]) == job.candidate(0).recipe


def test_an_arrangement_is_worked_on_one_part_at_a_time():
    breeder = Arrangement(grammar="volute")
    offered = next(breeder.parents(archive(), Random(0)))
    recipe, genes, *_ = breeder.child(offered, 0, PLAN, Random(0))
    earlier = Parent(1, "id", "invented", "volute", "arrangement", genes, str(recipe))
    later, changed = next(breeder.parents(archive(), Random(1))), set()
    for seed in range(8):
        child = breeder.child((earlier, *later), 0, PLAN, Random(seed))
        changed.add(tuple(np.flatnonzero(np.array(genes.split("|")) != child.genes.split("|"))))
    assert (0,) in changed
    assert len(changed - {()}) > 1 == max(map(len, changed))


def test_a_long_run_makes_arrangements_and_one_with_given_angles_does_not(monkeypatch):
    monkeypatch.setattr(Arrangement, "ripens", 0)
    monkeypatch.setattr("lsys_gen.search.archive.Archive", lambda *_, **__: archive())
    for plan, expected in ((PLAN, True), (plan_of(mutate="evolve", invent=True, angles=(30,)), False)):
        assert any(type(brood.breeder) is Arrangement for brood in Search(plan).job(0).broods) == expected
