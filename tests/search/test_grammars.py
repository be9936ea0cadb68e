from random import Random

import numpy as np
import pytest
import shapely

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.errors import RecipeError
from lsys_gen.page import Page
from lsys_gen.search.emitters.grammars import KINDS, quasicrystals, rep_tiles, space_filling
from lsys_gen.search.emitters.grammars.buds import bud, budding, shoot
from lsys_gen.search.emitters.grammars.geometry import Path, reflected
from lsys_gen.search.emitters.grammars.surfaces import curves
from lsys_gen.search.fit import fitted
from lsys_gen.turtle import draw

SUBSTITUTIONS = {
    "rhombs": quasicrystals.RHOMBS,
    "kites": quasicrystals.KITES,
    "octagonal": quasicrystals.OCTAGONAL,
    **{f"pinwheel {seed}": rep_tiles.pinwheel_dissection(Random(seed)) for seed in range(2)},
    **{f"{name} {n}": rep_tiles.dissection(name, Random(n)) for name in rep_tiles.SHAPES for n in range(2)},
}


def polygon(corners):
    return shapely.Polygon([(corner.real, corner.imag) for corner in corners])


def carried(piece, system):
    corners = np.array(system.tiles[piece.symbol], complex)
    return piece.start + (piece.end - piece.start) * (corners.conj() if piece.mirror else corners)


def union(shapes):
    return shapely.union_all(shapes, grid_size=1e-9)


def segments(recipe, iterations):
    return draw(recipe.replace(iterations=iterations)).segments


def stroke(recipe, iterations):
    found = segments(recipe, iterations)
    assert np.allclose(found[1:, :2], found[:-1, 2:])
    return shapely.LineString([*found[:, :2], found[-1, 2:]])


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_is_a_pure_function_whose_recipes_read_back_and_differ(kind):
    lines = [str(KINDS[kind](Random(seed))) for seed in range(10)]
    assert lines == [str(KINDS[kind](Random(seed))) for seed in range(10)]
    assert lines[:4] == [str(Recipe.parse(line)) for line in lines[:4]]
    assert len(set(lines)) >= 6


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_mostly_passes_the_filters(kind):
    assert sum(lsys_gen.measure(KINDS[kind](Random(seed)))["reject"] is None for seed in range(4)) >= 3


def test_the_curves_of_a_surface_follow_their_formulas_from_end_to_end():
    recipe = curves("v*cos(2*pi*u)", "v*sin(2*pi*u)", 3, 32).replace(heading=0.0)
    rings = draw(fitted(recipe)).segments.view(complex).reshape(3, 30, 2)
    expected = np.outer([1 / 3, 2 / 3, 1], np.exp(2j * np.pi * np.arange(31) / 30))
    assert np.allclose(rings[..., 0], expected[:, :-1])
    assert np.allclose(rings[..., 1], expected[:, 1:])


@pytest.mark.parametrize("seed", range(3))
def test_the_rings_of_a_guilloche_close(seed):
    recipe = KINDS["guilloche"](Random(seed)).with_setting("count", 2)
    rings = draw(fitted(recipe)).segments.view(complex).reshape(2, -1, 2)
    assert np.allclose(rings[:, 0, 0], rings[:, -1, 1], atol=1e-3)


@pytest.mark.parametrize("system", SUBSTITUTIONS.values(), ids=SUBSTITUTIONS)
def test_the_pieces_of_a_tile_fill_it_and_do_not_overlap(system):
    for symbol, tile in system.tiles.items():
        pieces = [polygon(carried(piece, system)) for piece in system.pieces[symbol]]
        assert sum(piece.area for piece in pieces) == pytest.approx(polygon(tile).area)
        assert union(pieces).symmetric_difference(polygon(tile), grid_size=1e-9).area < 1e-6


@pytest.mark.parametrize("system", SUBSTITUTIONS.values(), ids=SUBSTITUTIONS)
def test_the_first_tiles_make_one_patch_and_do_not_overlap(system):
    turns = np.exp(2j * np.pi * np.arange(system.folds) / system.folds)
    tiles = [polygon(turn * carried(p, system)) for turn in turns for p in system.wedge]
    patch = union(tiles).buffer(1e-7)
    assert patch.geom_type == "Polygon" and not patch.interiors
    assert patch.area == pytest.approx(sum(tile.area for tile in tiles), rel=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_a_fass_curve_visits_every_point_of_its_grid_once(seed):
    recipe = space_filling.fass(Random(seed)).replace(axiom="X")
    side = recipe.rules[0].word.count("F") + 1
    points = np.round(stroke(recipe, 2).coords)
    assert len(np.unique(points, axis=0)) == len(points) == side**2
    assert np.ptp(points, axis=0).tolist() == [side - 1, side - 1]


@pytest.mark.parametrize("kind", ["labyrinth", "gosper", "cesaro"])
@pytest.mark.parametrize("seed", range(5))
def test_a_sweeping_curve_is_one_stroke_that_never_crosses_itself(kind, seed):
    line = stroke(KINDS[kind](Random(seed)), 5)
    assert len(line.coords) > 20
    assert shapely.LineString(line.coords[:-1]).is_simple


@pytest.mark.parametrize("seed", range(4))
def test_a_path_goes_where_it_is_told_and_its_reflection_to_the_mirror_image(seed):
    rng, path = Random(seed), Path(6)
    points = [complex(rng.uniform(-2, 2), rng.uniform(-2, 2)) for _ in range(5)]
    for point in points:
        path.arc(point, rng.choice((0, 90, -170)))
    found, mirrored = (
        segments(budding(word, {}).replace(heading=0), 5) for word in (str(path), reflected(str(path)))
    )
    assert all(np.abs(found[:, 2] + 1j * found[:, 3] - point).min() < 1e-4 for point in points)
    assert np.allclose(mirrored, found * [1, -1, 1, -1])


def test_arcs_lie_on_their_circle():
    found = segments(budding(str(Path().circle(0, 2)), {}, finest=12), 9)
    assert len(found) == 32
    assert np.allclose(np.hypot(found[:, 0], found[:, 1]), 2)


def test_buds_that_wait_keep_the_tips_of_one_size():
    recipe = budding(bud(), {"X": f"f{shoot('+(60)', 0.3, 0.85)}>(0.85){bud()}"}, {"X": "F"})
    newest = np.hypot(*np.diff(segments(recipe, 30).reshape(-1, 2, 2), axis=1)[:, 0].T)
    assert len(newest) > 200 and newest.max() / newest.min() < 6


def test_a_figure_that_comes_to_an_end_is_fitted_whole():
    for seed in range(3):
        recipe = KINDS["sunflower"](Random(seed))
        assert len(draw(fitted(recipe)).segments) == len(segments(recipe, 30))


def test_a_finer_pen_gets_a_finer_fern():
    recipe = KINDS["fern"](Random(1))
    assert fitted(recipe, Page(pen=0.2)).iterations > fitted(recipe, Page(pen=0.8)).iterations


def test_a_shell_is_fitted_until_it_has_come_round():
    for seed in range(6):
        found = draw(fitted(KINDS["nautilus"](Random(seed)))).segments
        assert np.hypot(found[:, 0], found[:, 1]).min() < 0.1


def test_a_rule_that_fails_only_far_beyond_the_fitted_depth_does_no_harm():
    rule = "A(n) : n >= 0 -> [+(n*50)F(1/(100-n))][+(n*50)F(0.5)]A(n+1)"
    crowded = Recipe.parse(f"A(0); {rule}".replace("F(0.5)", "F(0.5)+(170)F(0.001)" * 4))
    assert 0 < fitted(crowded, Page(pen=3)).iterations < 100
    with pytest.raises(RecipeError, match="divides by zero"):
        fitted(Recipe.parse(f"A(98); {rule}"))
