from itertools import islice

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from lsys_gen.errors import RecipeError
from lsys_gen.recipe import Recipe, presets
from lsys_gen.turtle import distinct, draw, generations, grow, trace
from tests.growth.rewriter_twin import expand
from tests.recipe.strategies import angles, fixed_recipes, fractint_recipes
from tests.turtle import turtle_twin


def drawn(text):
    recipe = Recipe.parse(text)
    return draw(recipe if recipe.iterations is not None else recipe.replace(iterations=0))


def assert_same_column(found, expected):
    if found is None:
        assert np.allclose(expected, expected[:1])
    else:
        assert np.allclose(found, expected)


@given(
    fixed_recipes(offset=st.sampled_from([0.0, -7.0]), heading=angles)
    | fixed_recipes(
        [*"FFX+-!'%", "F(2.5)", "f(-1)", "+(400)", "-(33)", "!(3)", "'(2)"], "X", taper=st.just(0.9)
    )
    | fixed_recipes(
        [*"FFX+-|&^\\/$", "&(20)", "/(137.5)"], "X", view=st.tuples(angles, angles), heading=angles
    )
)
def test_kernels_agree_with_a_plain_turtle(recipe):
    assert_as_the_twin_draws(recipe)


@given(
    fixed_recipes([*"FFGfffX+-{{}}!'", "{f+f+f}", "{F+f+F}"], "X", taper=st.just(0.9))
    | fixed_recipes([*"FGgfX+-{}..&", "{.G.+g.}", "[+G{.]", ".}"], "X", draw=st.sampled_from(["F", "FG"]))
)
def test_polygons_agree_with_a_plain_turtle(recipe):
    assert_as_the_twin_draws(recipe.replace(angle=round(recipe.angle), iterations=min(recipe.iterations, 2)))


@given(
    fixed_recipes(
        [*"FFfX+-", "{f+f}"], "X", tropism=st.sampled_from([(0, -1, 0), (0.6, 0.3, 0), (1, -2, 0.5)])
    )
    | fixed_recipes("FFfX+-&/", "X", tropism=st.just((-0.61, 0.77, -0.19))),
    st.sampled_from([0.22, -0.1]),
)
def test_tropism_agrees_with_a_plain_turtle(recipe, susceptibility):
    assert_as_the_twin_draws(recipe.replace(susceptibility=susceptibility, heading=80.0, iterations=1))


def assert_as_the_twin_draws(recipe):
    drawing, (rows, polygons) = trace(grow(recipe), recipe), turtle_twin.walk(expand(recipe), recipe)
    assert [len(polygon) for polygon in drawing.polygons] == [len(polygon) for polygon in polygons]
    assert all(np.allclose(*pair, atol=1e-6) for pair in zip(drawing.polygons, polygons, strict=True))
    assert drawing.segments.shape == rows[:, :4].shape
    assert np.allclose(drawing.segments, rows[:, :4], atol=1e-6)
    for found, expected in zip((drawing.depths, drawing.widths, drawing.pens), rows[:, 4:].T, strict=True):
        assert_same_column(found, expected)
    if len(rows):
        points = rows[:, :4].reshape(-1, 2)
        assert np.allclose(drawing.bbox, [*points.min(axis=0), *points.max(axis=0)], atol=1e-6)


@given(fractint_recipes(), st.integers(3, 50))
def test_kernels_agree_with_a_plain_fractint_turtle(recipe, divisions):
    recipe = recipe.replace(angle=360 / divisions, iterations=min(recipe.iterations, 2))
    drawing, rows = trace(grow(recipe), recipe), turtle_twin.walk_fractint(expand(recipe), recipe)
    assert np.allclose(drawing.segments, rows[:, :4], atol=1e-9 * np.abs(rows).max(initial=1))
    assert_same_column(drawing.pens, np.unique(rows[:, 4], return_inverse=True)[1])


@given(
    st.lists(st.tuples(*[st.integers(0, 2)] * 4, *[st.sampled_from([0, 4e-7, -4e-7, 3e-6])] * 4), max_size=40)
)
def test_distinct_agrees_with_comparing_every_pair(rows):
    rows = np.array(rows, float).reshape(-1, 8)
    segments = rows[:, :4] + rows[:, 4:]
    assert np.array_equal(distinct(segments), turtle_twin.distinct(segments))


def test_distinct_agrees_with_comparing_every_pair_in_the_eye_of_a_spiral():
    segments = draw(Recipe.parse("X; X -> [+F]F+>(0.9)X; angle = 47; iterations = 200")).segments
    assert 200 < len(distinct(segments)) < 300
    assert np.array_equal(distinct(segments), turtle_twin.distinct(segments))


@pytest.mark.parametrize("scale", [1, 1e6])
def test_repeats_are_found_across_the_borders_of_cells(scale):
    rng = np.random.default_rng(1)
    segments = rng.random((50_000, 4)) * scale
    shaken = segments[:, [2, 3, 0, 1]] + rng.choice([-9.9e-7, 9.9e-7], segments.shape)
    assert np.array_equal(distinct(np.vstack([segments, shaken])), segments)


@pytest.mark.parametrize(
    ("text", "segments", "bbox"),
    [
        ("FfF", 2, (0, 0, 0, 3)),
        ("F+F; offset = -90", 2, (0, 0, 0, 2)),
        ("F+F-F; left = 90; right = 180", 3, (-1, 0, 0, 1)),
        ("F_LF_RG", 3, (0, 0, 0, 3)),
        ("F_LF_R; draw = F_R", 1, (0, 0, 0, 1)),
        ("ABF; draw = AB; heading = 0", 2, (0, 0, 2, 0)),
        ("AGBfL&C; dialect = inkscape", 3, (0, 0, 0, 5)),
        ("F[+F%F]F", 3, (-1, 0, 0, 2)),
        ("F>F<<F; length_factor = 2", 3, (0, 0, 0, 3.5)),
        ("F&F; view = 0 0", 2, (0, 0, 0, 1)),
        ("F&F; view = 90 0", 2, (0, 0, 1, 1)),
        ("F+(π/2)F", 2, (-1, 0, 0, 1)),
        ("F@F; dialect = fractint", 2, (0, 0, 1, 0)),
        ("A(4); A(s) : s >= 1 -> F(s)+(90)A(s/2); n = 9", 3, (-2, 0, 0, 4)),
    ],
)
def test_what_symbols_mean(text, segments, bbox):
    drawing = drawn(text)
    assert (drawing.steps, drawing.bbox) == (segments, pytest.approx(bbox))


def test_a_million_turns_leave_no_drift():
    drawing = drawn("X; X -> XXXXXXXXXXF+; angle = 72; iterations = 7")
    assert drawing.steps > 1_000_000
    assert len(distinct(drawing.segments)) == 5


def test_the_hilbert_curve_in_space_visits_each_point_of_its_cube_once():
    recipe = presets()["hilbert-3d"].recipe
    front, side = (draw(recipe.replace(view=(azimuth, 0.0))).segments for azimuth in (0.0, 90.0))
    ends = np.column_stack([front[:, 2:], side[:, 2]]).round()
    assert len(np.unique(ends, axis=0)) == 8**3 - 1
    assert np.ptp(ends, axis=0).tolist() == [7, 7, 7]


def test_jitter_is_seeded_and_within_its_bounds():
    text = "X; X -> F+X; angle = 0; n = 500; angle_jitter = 10; length_jitter = 20%; seed = "
    segments = drawn(text + "1").segments
    steps = (segments[:, 2] - segments[:, 0]) + 1j * (segments[:, 3] - segments[:, 1])
    turns = np.degrees(np.angle(steps[1:] / steps[:-1]))
    assert (turns.min(), turns.max()) == pytest.approx((-10, 10), abs=0.3)
    assert (abs(steps).min(), abs(steps).max()) == pytest.approx((0.8, 1.2), abs=0.01)
    assert np.array_equal(segments, drawn(text + "1").segments)
    assert not np.allclose(segments, drawn(text + "2").segments)


def test_waves_keep_lines_joined_repeats_repeated_and_the_count_of_steps():
    drawing = drawn("FF|FF; waviness = 0.2")
    assert drawing.steps == 4 < len(drawing.segments)
    assert np.allclose(drawing.segments[1:, :2], drawing.segments[:-1, 2:])
    assert len(distinct(drawing.segments)) == len(drawing.segments) / 2
    assert 0.01 < np.abs(drawing.segments[:, 0]).max() <= 0.2


@pytest.mark.parametrize("name", ["topiary", "heart"])
def test_a_pruned_plant_fills_its_boundary_and_stays_inside_at_every_iteration(name):
    recipe = presets()[name].recipe
    shape = shapely.from_wkt(recipe.boundary)
    for word in islice(generations(recipe), 1, recipe.iterations + 1):
        assert shape.buffer(1e-6).covers(trace(word, recipe).geometry)
    assert str(word) == str(grow(recipe))
    assert trace(word, recipe).geometry.convex_hull.area > 0.7 * shape.area


def test_a_pruned_tip_grows_no_more_while_its_neighbours_do():
    text = "[A]+B; A -> FA, B -> FB; n = 5; boundary = POLYGON((-9 -1, 1 -1, 1 2, -9 2, -9 -1))"
    assert str(grow(Recipe.parse(text))) == "[FF]+FFFFFB"


def test_a_step_may_not_cross_a_notch():
    notched = "POLYGON((-1 -1, 2 -1, 2 9, -1 9, -1 3, 1 3, 1 2, -1 2, -1 -1))"
    assert drawn(f"FF(5); boundary = {notched}").steps == 1


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("A; A -> B+A+B, B -> A-B-A; n = 4", "draw = AB"),
        ("A; A -> B, B -> F; n = 1", "nothing at iterations = 1"),
        ("X; X -> @999999999FX; n = 99; dialect = fractint", "limit of 1e\\+100"),
        ("F(1e308)F(1e308)", "limit of 1e\\+100"),
    ],
)
def test_a_drawing_that_is_blank_or_boundless_is_refused(text, said):
    with pytest.raises(RecipeError, match=said):
        drawn(text)


def test_a_drawing_gives_geometry_and_shows_itself():
    drawing = drawn("F+F")
    assert drawing.geometry.equals(shapely.MultiLineString([[(0, 0), (0, 1), (-1, 1)]]))
    assert 'd="M128.0 128.0L128.0 1.0L1.0 1.0"' in drawing._repr_svg_()


def test_a_boundary_prunes_nothing_until_a_step_leaves_it():
    text = "A; A -> F+F-A; boundary = POLYGON((-3 -1, 1 -1, 1 3, -3 3, -3 -1)); n = "
    assert [str(grow(Recipe.parse(text + n))) for n in "034"] == ["A", "F+F-F+F-F+F-A", "F+F-F+F-F+F-"]
