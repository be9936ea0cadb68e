"""Each kernel against a slow, plain statement of what it measures."""

import cmath
import math

import numpy as np
import pytest
import shapely
from scipy import ndimage, stats

import lsys_gen
from lsys_gen.features import InkedDrawing, ink, outline, pose, raster
from lsys_gen.features.inking import _SHARES, sample
from lsys_gen.features.measures import (
    directions,
    focus,
    intersections,
    plot_time,
    regions,
    shading,
    silhouette,
)
from lsys_gen.features.measures.symmetry import symmetry
from lsys_gen.page import Page
from lsys_gen.recipe import Recipe
from lsys_gen.turtle import Drawing, distinct

RECIPES = [
    "F; F -> F+G, G -> F-G; iterations = 7",
    "F; F -> F+G, G -> F-G; angle = 97.3; iterations = 7",
    "X; X -> F[+<X][-<X]; angle = 33; iterations = 7; length_factor = 1.4",
    "F; F -> F[+F]F[-F]F; angle = 25.7; iterations = 3",
]


def prepared(recipe):
    segments = distinct(lsys_gen.draw(recipe).segments)
    bbox, along = ink.extent(segments)
    return segments, bbox, along, sample(along)


def lines_of(segments):
    return shapely.linestrings(segments.reshape(-1, 2, 2))


def test_the_sample_follows_length():
    segments = np.array([[0, 0, 3, 0], [0, 0, 0, 0], [0, 1, 1, 1]], float)
    assert np.bincount(sample(ink.extent(segments)[1])).tolist() == [144, 0, 48]


@pytest.mark.parametrize("recipe", RECIPES)
def test_intersections_agree_with_shapely(recipe):
    segments, bbox, *_ = prepared(recipe)
    lines = lines_of(segments.round(9))
    ends = segments.view(complex)
    owns = np.linspace(0, len(segments) - 1, 64).astype(int)
    found, _ = intersections.surroundings(segments, owns, bbox)
    for own, (crossings, meetings, *_) in zip(owns, found, strict=True):
        meeting = (abs(ends - ends[own, 1]) < 1e-7).any(axis=1)
        touched = shapely.dwithin(shapely.boundary(lines), lines[own], 1e-6)
        touched |= shapely.dwithin(lines, shapely.boundary(lines[own]), 1e-6)
        assert meetings == meeting.sum() - 1
        assert crossings == (shapely.crosses(lines, lines[own]) & ~touched).sum()


@pytest.mark.parametrize("recipe", RECIPES)
def test_the_raster_marks_the_cells_that_lines_pass_through(recipe):
    segments, bbox, along, _ = prepared(recipe)
    dabs, dab, owners, cells = raster.paint(segments, bbox, along)
    assert (np.bincount(cells, minlength=dabs.size) == dabs.ravel()).all()
    assert (
        abs(np.bincount(owners, minlength=len(segments)) - np.diff(along) / along[-1] * len(owners)).max()
        < 1.1
    )
    scale = raster.SIDE / max(bbox[2] - bbox[0], bbox[3] - bbox[1])
    lines = shapely.multilinestrings(lines_of((segments - bbox[:2] * 2) * scale))
    rows, columns = np.nonzero(dabs)
    marks = shapely.points(columns + 0.5, rows + 0.5)
    assert shapely.distance(marks, lines).max() < 0.71
    assert shapely.hausdorff_distance(lines, shapely.multipoints(marks)) < 1.6
    counts, boxes = raster.box_counts(dabs)
    sums = [(dabs > 0).reshape(128 // n, n, 128 // n, n).sum(axis=(1, 3)) for n in (2, 4, 8, 16)]
    assert list(counts) == [np.count_nonzero(level) for level in sums]
    assert (boxes == sums[1]).all()
    assert dabs.sum() * dab == pytest.approx(along[-1] * scale, abs=1)
    hull = shapely.convex_hull(shapely.multipoints(np.column_stack([columns, rows])))
    assert shapely.Polygon(raster.hull(dabs)).equals(hull)
    area, perimeter = regions.polygon(raster.hull(dabs))
    assert (area, perimeter) == pytest.approx((hull.buffer(0.5).area, hull.length + 4), abs=0.5)


@pytest.mark.parametrize("share", [0.02, 0.4, 0.6, 1])
def test_regions_agree_with_scipy(share):
    dabs = (np.random.default_rng(5).random((128, 128)) < share).astype(np.uint16)
    for inked, mask, joins in ((True, dabs, np.ones((3, 3))), (False, np.pad(dabs, 1) == 0, None)):
        areas = np.bincount(ndimage.label(mask, joins)[0].ravel())[1:]
        assert regions.regions(dabs)[inked].tolist() == areas.tolist()


def test_contrasts_are_those_of_a_pyramid_of_means():
    dabs = np.random.default_rng(1).poisson(np.linspace(0, 3, 128) ** 2, (128, 128)).astype(np.uint16)
    lines = dabs.reshape(64, 2, 64, 2).sum(axis=(1, 3)) * 0.8
    grey, expected = lines / (lines + shading.HALF_DARK), []
    for side in (32, 16, 8, 4, 2):
        quarters = grey.reshape(side, 2, side, 2)
        grey = quarters.mean(axis=(1, 3))
        expected.append(math.sqrt(quarters.var(axis=(1, 3)).sum() / (grey**2).sum()))
    fours = lines.reshape(32, 2, 32, 2).sum(axis=(1, 3))
    expected += [
        part.sum() / lines.sum() for part in (lines[lines > shading.DARK], fours[fours < shading.LONE])
    ]
    levels, dark, lone = shading.contrasts(raster.halved(dabs, 0.8 / 4))
    assert [*levels, dark, lone] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("recipe", RECIPES)
def test_strokes_are_half_the_odd_vertices(recipe):
    inked = InkedDrawing(lsys_gen.draw(recipe), Page())
    _, counts = np.unique(inked.segments.view(complex).round(6), return_counts=True)
    assert plot_time.strokes(inked.segments, inked.scale) == pytest.approx((counts % 2).sum() / 2, abs=2)


@pytest.mark.parametrize("recipe", RECIPES)
def test_hatching_is_how_far_the_dabs_of_each_full_patch_agree(recipe):
    segments, bbox, along, _ = prepared(recipe)
    _, spacing, owners, cells = raster.paint(segments, bbox, along)
    owners, cells = owners[: shading.PATCH_DABS], cells[: shading.PATCH_DABS]
    steps = np.diff(segments[owners].view(complex)).ravel()
    patches, ways = cells // 1024 * 16 + cells % 128 // 8, (steps / abs(steps)) ** 2
    full = [ways[patches == one] for one in set(patches) if (patches == one).sum() * spacing > 20]
    expected = sum(abs(some.sum()) ** 2 / len(some) for some in full) / len(cells)
    assert shading.hatching(segments, spacing, owners, cells) == pytest.approx(expected)


def test_moments_of_a_bar():
    boxes = np.zeros((32, 32), np.uint8)
    boxes[0:8, 0:32] = 3
    assert silhouette.moments(boxes) == pytest.approx((0.5, 0.125, 0.25), abs=0.005)


def test_texture_and_bays_of_known_shapes():
    boxes = np.zeros((32, 32), np.uint8)
    boxes[4:14, 4:14] = 5
    assert silhouette.texture(boxes) == (0, 0)
    assert silhouette.bays(boxes) == 0
    boxes[5:13, 5:13] = 0
    assert silhouette.bays(boxes) == pytest.approx(0.64)


def test_the_outline_is_the_sum_that_it_stands_for():
    boxes = np.random.default_rng(3).integers(0, 4, (32, 32)).astype(np.uint8)
    boxes[:, 20:] = boxes[25:, :9] = 0
    rows, columns = np.nonzero(boxes)
    mass = boxes[rows, columns] / boxes.sum()
    places = columns + 1j * rows - (mass * (columns + 1j * rows)).sum()
    rings = np.clip(abs(places) / math.sqrt((mass * abs(places) ** 2).sum()) / 0.4 - 0.75, 0, 3)
    expected = [
        abs((mass * np.maximum(1 - abs(rings - ring), 0) * (places / abs(places)) ** harmonic).sum())
        for ring in range(outline.RINGS)
        for harmonic in range(outline.HARMONICS)
    ]
    assert outline.outline(boxes) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("folds", [1, 2, 3, 5, 8, 12])
def test_symmetry_finds_how_a_figure_was_repeated(folds, mirrored):
    motif = np.random.default_rng(folds).uniform(0, 9, (40, 4)).view(complex)
    if mirrored:
        motif = np.vstack([motif, motif.conj()])
    turns = (cmath.rect(1, 0.4 + math.tau * k / folds) for k in range(folds))
    segments = np.vstack([motif * turn + 5 - 2j for turn in turns]).view(float)
    mirror, rotation, found, axis = symmetry(InkedDrawing(Drawing(segments, Recipe("F"), 0), Page()))
    assert found == folds
    assert not mirrored or math.sin((axis - 0.4) * folds) == pytest.approx(0, abs=1e-6)
    assert mirror == 1 if mirrored else mirror < 0.2
    assert rotation == 1 if folds > 1 else rotation < 0.2


def test_a_narrow_plant_is_not_taken_for_a_wheel():
    assert {lsys_gen.measure(lsys_gen.draw("fern", angle=angle))["folds"] for angle in range(8, 20)} == {1}


@pytest.mark.parametrize(("divisions", "expected"), [(4, 2), (3, 3), (10, 5)])
def test_directions_of_a_polygon(divisions, expected):
    segments, *_, chosen = prepared(f"{'F+' * divisions}; angle = {360 / divisions}; iterations = 0")
    assert directions._directions(segments, chosen, np.zeros(directions.BINS))[0] == pytest.approx(
        expected, abs=0.05
    )


@pytest.mark.parametrize(
    ("recipe", "winds"),
    [
        ("X; X -> F+<X; angle = 20; iterations = 90; length_factor = 1.03", True),
        ("X; X -> A+X, A -> AF; iterations = 60", True),
        ("X; X -> F+X; angle = 10; iterations = 36", False),
        (RECIPES[0], False),
    ],
)
def test_winding_tells_a_spiral_from_a_circle(recipe, winds):
    segments, *_, chosen = prepared(recipe)
    assert (directions.winding(segments, chosen) > 0.55) is winds


def test_halving_takes_the_mean_of_four_cells():
    lines = np.random.default_rng(0).random((16, 16), np.float32)
    assert np.allclose(raster.halved(lines, 0.25), lines.reshape(8, 2, 8, 2).mean(axis=(1, 3)))


@pytest.mark.parametrize("seed", range(3))
def test_the_darkest_spot_agrees_with_a_blur(seed):
    lines = np.random.default_rng(seed).random((32, 32), np.float32) ** 4
    blurred = ndimage.correlate(lines.astype(float), [[0, 1, 0], [1, 2, 1], [0, 1, 0]], mode="nearest")
    row, column = np.unravel_index(blurred.argmax(), blurred.shape)
    spread = np.cov(np.indices(lines.shape).reshape(2, -1), aweights=blurred.ravel() ** 6, bias=True)
    strength = blurred.max() * blurred.sum() / (blurred**2).sum()
    expected = (column + 0.5) / 32, (row + 0.5) / 32, strength, math.sqrt(spread.trace()) / 32
    assert focus.darkest(lines) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_runs_of_tone_agree_with_sobels_slopes(seed):
    lines = ndimage.gaussian_filter(np.random.default_rng(seed).random((32, 32), np.float32) * 4, (1, 3))
    grey = lines / (lines + focus.HALF_DARK)
    slopes = (ndimage.sobel(grey, 1, mode="constant") + 1j * ndimage.sobel(grey, 0, mode="constant")) ** 2
    patches, steep = (one.reshape(8, 4, 8, 4).sum(axis=(1, 3)) for one in (slopes, abs(slopes)))
    middles = (np.arange(8) + 0.5) / 8
    away = middles - 0.3 + 1j * (middles[:, None] - 0.6)
    pull = 1 / (abs(away) + focus.NEAR)
    about = (pull * patches * away.conj() / away).sum() / (pull * steep).sum()
    streaks = abs(patches.reshape(4, 2, 4, 2).sum(axis=(1, 3))).sum() / steep.sum()
    edges = math.sqrt(steep.sum() / (grey[1::2] ** 2).sum() / 32)
    expected = streaks, edges, 0.5 + 0.5 * about.real, abs(about.imag)
    assert focus.runs(lines, 0.3, 0.6) == pytest.approx(expected, abs=1e-3)


def test_the_box_and_the_skew_of_points_at_each_turn():
    rng = np.random.default_rng(3)
    points, turns = rng.exponential(size=50) + 1j * rng.normal(size=50), rng.uniform(-400, 400, 7)
    pose._look_from(points := points - points.mean(), turns, found := np.empty((2, 7)))
    turned = np.outer(np.exp(1j * np.radians(turns)), points)
    assert found[0] == pytest.approx(np.ptp(turned.real, axis=1) * np.ptp(turned.imag, axis=1))
    assert found[1] == pytest.approx(stats.skew(turned.imag, axis=1))


@pytest.mark.parametrize("count", [1, 2, 3, 191, 192, 5000])
def test_samples_are_those_that_a_plain_search_finds(count):
    lengths = np.random.default_rng(count).choice([0, 0.3, 1, 40], count)
    lengths[count // 2] = 1
    along = np.append(0, lengths.cumsum())
    assert np.array_equal(sample(along), along[1:].searchsorted(_SHARES * along[-1], "right"))
