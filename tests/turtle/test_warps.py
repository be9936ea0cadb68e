import math
from random import Random

import numpy as np
import pytest
import shapely

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.errors import RecipeError, TooLargeError
from lsys_gen.recipe.warps import MOVES, moves_of
from lsys_gen.search.emitters.grammars.cloths import columns, rows, shaped
from lsys_gen.turtle import hiding, thinning
from lsys_gen.turtle.moves import moved, thinned


def lines(recipe):
    """Its drawing, scaled to reach 1 from its middle."""
    segments = lsys_gen.draw(recipe).segments
    return segments / abs(segments).max()


def geometry(segments):
    return shapely.multilinestrings(segments.reshape(-1, 2, 2))


def length(segments):
    return geometry(segments).length


@pytest.mark.parametrize(
    "typed",
    [
        "warp = tube(360) turn(0,-30,0)",
        "Warp: Tube, turn(0, −30°)",
        "warp = tube  turn (0 -30)",
        "warp = tube; turn(0,-30)",
        "warp:\n  tube\n  turn(0,-30)",
    ],
)
def test_a_warp_as_people_type_it_is_one_recipe(typed):
    recipe = Recipe.parse(f"F\nF -> F+F-F\n{typed}\nn = 3")
    assert recipe.warp == "tube(360) turn(0,-30,0)"
    assert Recipe.parse(str(recipe)) == recipe
    assert recipe.id != recipe.replace(warp="").id


@pytest.mark.parametrize(
    ("warp", "cause"),
    [
        ("tueb", "tube"),
        ("tube(1,2)", "too many numbers"),
        ("twist(a)", "a is not a number"),
        ("twist(nan)", "not a number"),
        ("whorl(2.5)", "whole number"),
        ("coil(0)", "turns of coil"),
        ("tube tile", "first move"),
        ("crop crop", "one crop"),
        ("whorl(400) whorl(400)", "copies"),
        ("repeat(500) repeat(3) mirror", "copies"),
        ("tube " * 40, "at most 32"),
    ],
)
def test_a_bad_warp_names_its_cause(warp, cause):
    with pytest.raises(RecipeError) as raised:
        Recipe.parse(f"F; F -> F+F; warp = {warp}")
    assert cause in f"{raised.value} {raised.value.hint}"


def test_a_warp_that_cannot_be_drawn_says_so():
    with pytest.raises(TooLargeError, match="pieces"):
        lsys_gen.draw("F; F -> F+F-F; n = 7; warp = tile(200,200)")
    with pytest.raises(RecipeError, match="out of all bounds"):
        lsys_gen.draw("F; F -> F+F-F; n = 2; warp = " + "stretch(1000,1000) " * 20)


def test_a_stored_constant_called_warp_is_still_a_constant():
    recipe = Recipe.parse("F(warp); F(x) -> F(x)+F(x*warp); warp = 0.5; iterations = 2")
    assert (recipe.warp, recipe.values["warp"]) == ("", 0.5)
    assert length(lsys_gen.draw(recipe).segments) == pytest.approx(0.5 * 1.5**2)


@pytest.mark.parametrize("name", MOVES)
def test_every_move_draws_with_its_own_amounts(name):
    found = lines(shaped(rows(9, hemmed=True), name))
    assert len(found) > 9 and np.isfinite(found).all()


def test_a_coil_of_one_turn_makes_lines_into_circles():
    found = lines(shaped(columns(4), "coil(1,1,0.6,0)"))
    radii = np.hypot(found[:, 0], found[:, 1])
    assert abs(radii[:, None] - [0.25, 0.5, 0.75, 1]).min(axis=1).max() < 0.002
    assert length(found) == pytest.approx(math.tau * 2.5, rel=0.005)


def test_the_back_of_a_tube_is_hidden():
    found = lines(shaped(rows(2), "tube turn(0,30,0)"))
    whole = shapely.LineString([(math.cos(t), math.sin(t) / 2) for t in np.linspace(0, math.tau, 500)]).length
    # The rim that leans towards the eye shows whole, and the other shows its front half and a little more.
    assert length(found) * (0.5 + math.sqrt(3) / 2) == pytest.approx(1.52 * whole, rel=0.02)


def test_a_nearer_copy_hides_what_is_under_it_and_no_more():
    found = lines(shaped(rows(11), "shift(0,-1,0) whorl(2,90,0.5,0,0,0,1)"))
    inside = geometry(found).intersection(shapely.box(-0.49, -0.49, 0.49, 0.49))
    assert all(np.ptp(np.array(part.coords)[:, 0]) < 1e-4 for part in inside.geoms)
    assert length(found) == pytest.approx(11 * 2 - 5 * 1 + 11 * 1, rel=0.005)


def test_an_outline_adds_the_edge_of_a_ball():
    ball = shaped(rows(3), "tube spindle(1,0.5) turn(0,20,0)")
    rim = shapely.Point(0, 0).buffer(1).boundary
    plain, outlined = (
        geometry(lines(one)).buffer(0.02).intersection(rim).length
        for one in (ball, shaped(ball, ball.warp, "outline"))
    )
    assert plain < 0.3 * rim.length and outlined > 0.95 * rim.length


def test_a_crop_keeps_a_window_of_its_proportions():
    found = lines(shaped(rows(200), "swirl(90,0.3) crop(0.3,0.6)")).reshape(-1, 2)
    assert np.ptp(found, axis=0) == pytest.approx([1, 2], abs=0.01)


def test_tiles_repeat_the_drawing():
    one, six = (
        lines(Recipe.parse(f"F+F+F+F+(135)F(2^0.5); n = 0; warp = {w}")) for w in ("tile(1,1)", "tile(3,2)")
    )
    assert length(one) == pytest.approx(8 + math.hypot(2, 2))
    assert length(six) == pytest.approx(6 * (2 * (2 / 3 + 1) + math.hypot(2 / 3, 1)))


def test_what_was_pushed_past_the_ends_of_a_spindle_does_not_stick_out():
    found = lines(shaped(rows(80), "heave(0.3,1) tube spindle(1,0.5) outline"))
    assert np.hypot(*found.reshape(-1, 2).T).max() < 1.01 * abs(found[:, ::2]).max()


def test_repeat_sets_copies_evenly_about_the_middle():
    x, y, z = moved(np.array([0.5]), np.array([0.25]), moves_of("repeat(3,2,-1,4)"))
    assert np.column_stack([x, y, z]).tolist() == [[-1.5, 1.25, -4], [0.5, 0.25, 0], [2.5, -0.75, 4]]


def test_a_mirror_image_has_the_same_things_in_front():
    found = lines(shaped(columns(12, hemmed=True), "spindle whorl(18,7,0.5,0,0,0,2) turn(20) mirror(0.2)"))
    own, mirrored = geometry(found), geometry(found * (-1, 1, -1, 1))
    assert own.intersection(shapely.box(-1, -1, 0, 1)).length == pytest.approx(own.length / 2, rel=0.01)
    assert mirrored.difference(own.buffer(0.003)).length < 0.01 * own.length


def test_pens_and_widths_go_with_their_lines():
    drawing = lsys_gen.draw("F'!(3)+F; n = 0; warp = swirl(40)")
    assert len(drawing.segments) > 10
    assert len(drawing.pens) == len(drawing.widths) == len(drawing.segments)
    assert set(zip(drawing.pens, drawing.widths, strict=True)) == {(0, 1), (1, 3)}


def is_hidden(mesh, point):
    """The plain twin of `hiding._hide`, for a point that belongs to no copy."""
    for sheet in mesh.transpose(1, 2, 3, 0):
        for row, column in np.ndindex(sheet.shape[0] - 1, sheet.shape[1] - 1):
            for half in (0, 1):
                corners = sheet[[row + half, row + 1, row], [column + half, column, column + 1]]
                weights = np.linalg.solve([*corners.T[:2], np.ones(3)], [*point[:2], 1])
                if weights.min() > 0 and weights @ corners[:, 2] > point[2]:
                    return True
    return False


def three_sheets(seed):
    rng, nodes = Random(seed), np.meshgrid(np.linspace(-1, 1, 5), np.linspace(-1, 1, 5))
    moves = moves_of(
        f"ripple(0.5,1,1,{rng.randrange(360)}) whorl(3,100,0.6,10,50) turn(0,{rng.randrange(60)})"
    )
    return (np.array(moved(nodes[0].ravel(), nodes[1].ravel(), moves)) / 5 + 0.5).reshape(3, 3, 5, 5)


def seen_between(mesh, places):
    """What shows of a line between each two of some places, which belong to no copy."""
    points = np.column_stack([places, np.full(places.shape, -1)]).astype(np.float32)
    screen = hiding.Screen.of(mesh.astype(np.float32), (0.0, 0.0, 1.0, 1.0), 0.2)
    return screen.seen(points, np.arange(len(points)) % 2 == 1)


@pytest.mark.parametrize(("seed", "most_filed"), [(0, 10**6), (1, 10**6), (2, 500), (3, 0)])
def test_the_kernel_hides_what_a_test_of_every_triangle_does(seed, most_filed, monkeypatch):
    monkeypatch.setattr(hiding, "MOST_FILED", most_filed)
    mesh, places = three_sheets(seed), np.random.default_rng(seed).uniform(0.2, 0.8, (300, 3))
    _, ends = seen_between(mesh, np.repeat(places, 2, axis=0))
    expected = [at for at, point in enumerate(places) if not is_hidden(mesh, point)]
    assert 40 < len(expected) < 260
    assert (ends // 2).tolist() == expected


def test_a_line_is_cut_where_it_goes_out_of_sight():
    mesh, places = three_sheets(4), np.random.default_rng(4).uniform(0.2, 0.8, (80, 3))
    cuts = 0
    for piece, end in zip(*seen_between(mesh, places), strict=True):
        for cut, (shown, lost) in ((piece[2:], places[[end - 1, end]]), (piece[:2], places[[end, end - 1]])):
            if is_hidden(mesh, lost):
                share, slack = np.array([math.dist(cut, shown[:2]), 2 * hiding.FINEST]) / math.dist(
                    lost[:2], shown[:2]
                )
                beside = [is_hidden(mesh, shown + (lost - shown) * (share + by)) for by in (-slack, slack)]
                assert beside == [False, True]
                cuts += 1
    assert cuts > 10


def test_a_crumpled_sheet_is_filed_in_bounded_memory():
    mesh = np.random.default_rng(0).uniform(size=(3, 1, 150, 150)).astype(np.float32)
    assert len(hiding.Screen.of(mesh, (0.0, 0.0, 1.0, 1.0), 0).keys) < 1.01 * hiding.MOST_FILED


def test_the_points_that_are_kept_are_scaled_and_know_their_place_on_the_sheet():
    rng = np.random.default_rng(0)
    shaped, places = rng.normal(size=(3, 4, 9)).astype(np.float32), rng.normal(size=(2, 7)).astype(np.float32)
    corner, copies, owns = np.float32([1, 2, 3]), np.array([0, 0, 2, 2, 3]), np.array([0, 6, 1, 2, 0])
    points, found = np.empty((5, 6), np.float32), 9 * copies + owns
    thinning.gather(*shaped, corner, np.float32(4), places, np.array([2, 6]), found, points)
    expected = np.column_stack(
        [(shaped[:, copies, owns].T - corner) / 4, copies, (places[::-1, owns].T + 1) * (3, 1)]
    )
    assert points == pytest.approx(expected) and found.tolist() == owns.tolist()


@pytest.mark.parametrize("seed", range(8))
def test_straight_moves_taken_as_one_do_what_they_do_in_turn(seed, monkeypatch):
    some = [
        "stretch(2,-1,0.5)",
        "shift(1,2,3)",
        "turn(20,-70,5)",
        "whorl(3,50,0.4,10,80,0.5,1)",
        "mirror(0.3)",
    ]
    moves = moves_of(" ".join(Random(seed).sample([*some, "repeat(2,1,2,3)", "cup(1,1)", "tube"], 6)))
    x, y = np.random.default_rng(seed).uniform(-1, 1, (2, 100))
    together = moved(x, y, moves)
    monkeypatch.setattr("lsys_gen.turtle.moves._steps", list)
    assert np.allclose(together, moved(x, y, moves), rtol=1e-4, atol=1e-4)


def test_points_are_passed_over_only_where_a_line_stays_about_within_its_slack():
    turns = np.linspace(0, 5, 2000)
    points = (0.5 + 0.08 * turns * np.array([np.cos(turns), np.sin(turns)])).astype(np.float32)
    kept = thinning.needed(points[:1], points[1:], turns > 0, 0.001, 1.0)
    assert len(kept) < 100
    assert shapely.distance(shapely.points(points.T), shapely.LineString(points.T[kept])).max() < 0.0011


@pytest.mark.parametrize("warp", ["tube coil", "spindle whorl(7) swirl whorl(3)", "repeat mirror"])
def test_points_that_are_moved_a_few_at_a_time_end_up_in_the_same_places(warp, monkeypatch):
    x, y = np.random.default_rng(1).uniform(-1, 1, (2, 1000))
    together = moved(x, y, moves_of(warp))
    monkeypatch.setattr("lsys_gen.turtle.moves.AT_ONCE", 300)
    assert np.allclose(moved(x, y, moves_of(warp)), together, atol=1e-6)


def test_poles_is_a_mobius_map_inside_its_rim_and_what_lies_beyond_is_behind():
    x, y = np.random.default_rng(1).uniform(-1, 1, (2, 2000))
    across, up, depth = moved(x, y, moves_of("poles(0.3,-0.2)"))
    exact = (x + 1j * y + (0.3 - 0.2j)) / (x + 1j * y - (0.3 - 0.2j))
    near, far = abs(exact) < 1.8, abs(exact) > 3.2
    assert np.allclose((across + 1j * up)[near], exact[near], atol=0.005)
    assert np.hypot(across, up).max() <= 3.201
    assert depth[far].max() < -5 and not depth[near].any()


@pytest.mark.parametrize("side", [0.5, 0.1])
def test_curves_are_as_smooth_in_a_crop_as_in_a_whole_picture(side):
    rings = shaped(rows(41), f"turn(90,0,0) coil(1,1,1,0) crop({side},{side})")
    found = lines(rings)
    ends, middles = np.hypot(found[:, 0], found[:, 1]), np.hypot(*((found[:, :2] + found[:, 2:]) / 2).T)
    whole = abs(found).max(axis=1) < 0.99
    assert (ends - middles)[whole].max() < 2 * 2 / 2500


@pytest.mark.parametrize(("count", "stride"), [(1, 1), (16, 5), (17, 5), (90, 30), (367, 122)])
def test_a_thinned_whorl_has_the_same_copies_as_the_whole_one(count, stride):
    moves = moves_of(f"cup(0.2,0.1) whorl({count},137.5,0.05,10,70,0.4,1.5) swirl(90,0.5,0,0)")
    x, y = np.random.default_rng(count).uniform(-1, 1, (2, 20))
    whole = np.reshape(moved(x, y, moves), (3, count, -1))
    few = np.reshape(moved(x, y, [thinned(move, stride) for move in moves]), (3, -1, 20))
    np.testing.assert_allclose(few, whole[:, ::stride], atol=1e-3)
