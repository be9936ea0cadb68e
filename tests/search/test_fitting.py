from random import Random

import numpy as np
import pytest
from scipy.spatial import KDTree

from lsys_gen import Recipe
from lsys_gen.errors import RecipeError
from lsys_gen.features.inking import InkedDrawing
from lsys_gen.growth import Limits
from lsys_gen.page import Page
from lsys_gen.recipe import presets
from lsys_gen.search import fit, fitted, ladder
from lsys_gen.search.emitters.grammars import KINDS
from lsys_gen.search.order import NEIGHBOURS, Corners, neighbours
from lsys_gen.turtle import Turtle, trace

ENDLESS = ("plant", "tree", "fern", "frond", "tendril", "horn", "whirlpool", "edge_curve", "gasket", "kolam")


def by_drawing_every_stage(recipe):
    """The plain twin of `fit`."""
    chosen, best, idle = None, None, 0
    for stage in ladder.stages(recipe, Page(), Limits()):
        inking = InkedDrawing.of(trace(stage.word, recipe), Page())
        if inking is None or (best is None and len(stage.word) < fit.FEWEST_SEGMENTS):
            continue
        if idle == fit.PATIENCE or (best and fit._is_picture(best) and fit._strain(inking) > 1):
            break
        if best and not fit._adds(inking, best):
            idle += 1
        else:
            chosen, best, idle = stage.iteration, inking, 0
    return chosen


def test_fitting_draws_few_stages_and_mostly_agrees_with_drawing_them_all(monkeypatch):
    recipes = [KINDS[kind](Random(seed)).replace(iterations=None) for kind in ENDLESS for seed in range(8)]
    expected, drawn = [by_drawing_every_stage(recipe) for recipe in recipes], []
    real = Turtle.trace
    monkeypatch.setattr(
        Turtle, "trace", lambda turtle, word: drawn.append((turtle._recipe, str(word))) or real(turtle, word)
    )
    found = [fitted(recipe).iterations for recipe in recipes]
    assert np.mean(np.equal(found, expected)) > 0.85
    assert len(set(drawn)) == len(drawn) < 4.5 * len(recipes)


@pytest.mark.parametrize("name", ["dragon", "hilbert", "fern", "snowflake"])
def test_a_finer_pen_on_larger_paper_is_given_more_iterations(name):
    recipe = presets()[name].recipe.replace(iterations=None)
    pages = Page(105, 148, pen=1), Page(), Page(594, 841, pen=0.2)
    small, usual, large = (fitted(recipe, page).iterations for page in pages)
    assert small < usual < large


def test_fitting_stops_at_a_figure_that_is_finished():
    assert fitted(Recipe.parse("F; F -> F++F++F; angle = 60")).iterations < 8
    assert fitted(Recipe.parse("F+F")).iterations == 0


def test_a_rule_that_fails_matters_only_if_its_iteration_would_have_been_drawn():
    text = "F(1); F(x) -> F(x+1)+F(x+1+0/(x-{}))-F(x+1); angle = 120"
    with pytest.raises(RecipeError, match=r"at iteration 4, .* divides by zero"):
        fitted(Recipe.parse(text.format(4)))
    fitting = fitted(Recipe.parse(text.format(99))).iterations
    assert fitted(Recipe.parse(text.format(fitting + 2))).iterations == fitting


@pytest.mark.parametrize("seed", range(3))
def test_the_neighbours_of_corners_are_those_that_a_tree_finds(seed):
    points = np.random.default_rng(seed).random((300, 2))
    found = KDTree(points).query(points, NEIGHBOURS + 1, distance_upper_bound=0.06)[1][:, 1:]
    expected = np.where(found < len(points), found, np.arange(len(points))[:, None])
    assert np.array_equal(neighbours(points.view(complex).ravel(), 0.06), expected)


@pytest.mark.parametrize("setting", ["warp = spindle whorl(40)", "waviness = 0.2"])
def test_a_figure_snaps_where_it_would_if_it_lay_flat(setting):
    corners = Corners(Recipe.parse(f"F; F -> F+F-F; {setting}"))
    assert corners.snaps([100, 120, 135]) == [120]
    assert corners.closed_in(119.3, 2) == pytest.approx(120)
