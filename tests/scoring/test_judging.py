import json
import math

import numpy as np
import pytest

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.curation import fingerprint_of
from lsys_gen.errors import InputError
from lsys_gen.features.descriptors import SAME_LOOK, distances, unpack
from lsys_gen.page import Page
from lsys_gen.recipe import presets
from lsys_gen.scoring import DESCRIPTIONS, REASONS, Filters, Weights, measure
from lsys_gen.scoring.score import PARTS

DUDS = {
    "a black ring": "F; F -> F+F; angle = 10.6; iterations = 12",
    "a hairball": "F; F -> F+G, G -> F-G; angle = 137.3; iterations = 11",
    "a wobbly line": "F; F -> F+F--F+F; angle = 12; iterations = 4",
    "graph paper": "A; A -> F[+A][-A]A; iterations = 9",
    "a triangle": "F; F -> F++F++F; angle = 60; iterations = 5",
}
WANDERING = "F; F -> F+F-F+FF-F+F; angle = 71; iterations = 3"


def worth(source, **options):
    found = lsys_gen.measure(lsys_gen.draw(source, **options))
    return 0 if found["reject"] else found["score"]


def test_the_metrics_of_a_rectangle():
    found = lsys_gen.measure("FF+F+FF+F+FF; iterations = 0")
    assert list(found) == list(DESCRIPTIONS)
    assert json.loads(json.dumps(found, allow_nan=False)) == found
    expected = {"symbols": 12, "segments": 8, "length": 8, "bbox": [-1, 0, 0, 2], "width": 1, "height": 2}
    expected |= {"aspect": 0.5, "retrace": 0.25, "symmetry": 1, "folds": 2, "reject": "min_segments"}
    assert {name: found[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("source", "dimension"),
    [("F+F+F+F; n = 0", 1), ("snowflake", 1.26), ("sierpinski-arrowhead", 1.58), ("hilbert", 2)],
)
def test_dimension_is_near_the_known_one(source, dimension):
    drawing = lsys_gen.draw(source, iterations=7 if dimension > 1.5 else None)
    assert lsys_gen.measure(drawing)["dimension"] == pytest.approx(dimension, abs=0.12)


def test_every_classic_beats_every_dud():
    classics = ("dragon", "fern", "bush", "snowflake", "hilbert", "penrose", "gosper")
    assert min(map(worth, classics)) > max(map(worth, DUDS.values()))


@pytest.mark.parametrize(("source", "angle"), [("gosper", 60), ("penrose", 36)])
def test_the_score_peaks_where_a_figure_snaps_into_order(source, angle):
    assert worth(source, angle=angle) > max(worth(source, angle=angle + off) for off in (-2, -0.3, 0.3, 2))


@pytest.mark.parametrize(
    ("part", "lacking", "having"),
    [
        ("substance", "F+F+F+F; F -> FF; iterations = 5", "hilbert"),
        ("order", WANDERING, "nautilus"),
        ("clarity", WANDERING, "fern"),
        ("openness", DUDS["a hairball"], "dragon"),
        ("variety", DUDS["graph paper"], "penrose"),
        ("freshness", DUDS["graph paper"], "gosper"),
    ],
)
def test_each_part_marks_down_its_own_fault(part, lacking, having):
    assert lsys_gen.measure(lacking)[part] < lsys_gen.measure(having)[part] - 0.05


@pytest.mark.parametrize("heading", [0, 31])
@pytest.mark.parametrize(
    ("recipe", "hooked"),
    [
        ("[A]+[A]+[A]+[A]; A -> FFFF+FFFF; iterations = 1", True),
        ("[A]+[A]+[A]+[A]; A -> FFFF-FFFF, F -> F+F-F-F+F; iterations = 3", True),
        ("[A]++++++[A]++++++[A]++++++[A]; A -> FF+FA; angle = 15; iterations = 7", True),
        ("[A]+[A]+[A]+[A]; A -> FFFF[+FF][-FF]; iterations = 1", False),
        ("[A]+[A]+[A]; A -> FFFF+FFFF; angle = 120; iterations = 1", False),
    ],
)
def test_only_four_arms_that_turn_one_way_are_a_pinwheel(recipe, hooked, heading):
    assert lsys_gen.measure(f"{recipe}; heading = {heading}")["pinwheel"] == hooked


def test_nine_in_ten_presets_pass_at_a_fitted_count():
    passed = [worth(name, iterations="auto") > 0 for name in presets()]
    assert np.mean(passed) >= 0.9


def test_the_score_is_the_weighted_product_of_its_parts():
    drawing = lsys_gen.draw("bush")
    found = measure(drawing, weights=Weights(order=2, variety=0))
    parts = math.prod(found[name] for name in PARTS if name != "variety") * found["order"]
    assert found["score"] == pytest.approx(parts, abs=0.001)
    assert found["score"] != measure(drawing)["score"]


def test_a_broad_pen_floods_a_drawing():
    fine, middling, broad = (lsys_gen.measure("dragon", pen=pen) for pen in ("0.2mm", "5mm", "10mm"))
    assert fine["reject"] is None
    assert middling["openness"] < fine["openness"] - 0.1
    assert broad["score"] < fine["score"] / 2


@pytest.mark.parametrize(
    "name", [*Filters(), "max_plot_time", "min_cover", "max_tips", "min_clarity", "max_segments"]
)
def test_each_filter_rejects_under_its_own_name(name):
    drawing = lsys_gen.draw("fern")
    value = measure(drawing)[name[4:]]
    filters = Filters(**{name: value * (1.5 if name.startswith("min") else 0.5)})
    assert measure(drawing, filters=filters)["reject"] == name
    assert name in REASONS


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"max_densty": 1}, "Did you mean max_density"),
        ({"max_density": "lots"}, "must be a number"),
        ({"max_density": "nan"}, "must be a number"),
        ({"min_aspect": -1}, "0 or more"),
        ({"min_width": 9, "max_width": 3}, "nothing could pass"),
    ],
)
def test_a_wrong_filter_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        Filters().updated(changes)


def test_a_filter_is_read_as_people_type_it():
    assert Filters().updated({"Max-Density": "0,25"}) == Filters(max_density=0.25)


@pytest.mark.parametrize(
    ("source", "family"),
    [
        ("gosper", "curve"),
        ("penrose", "tiling"),
        ("fern", "plant"),
        ("dandelion", "rosette"),
        ("square-spiral", "spiral"),
    ],
)
def test_families(source, family):
    assert lsys_gen.measure(source)["family"] == family


def apart(one, other):
    prints = unpack([fingerprint_of(recipe, Page()) for recipe in (one, other)])
    return distances(prints, prints[0])[1]


@pytest.mark.parametrize("name", ["dragon", "fern", "snowflake", "penrose", "terdragon"])
def test_the_fingerprint_knows_a_drawing_in_disguise(name):
    recipe = presets()[name].recipe
    disguises = [
        recipe.replace(heading=recipe.heading + 37),
        recipe.replace(angle=-recipe.angle),
        Recipe.parse(str(recipe.replace(axiom="<" + recipe.axiom, length_factor=7.0))),
        recipe.replace(angle=recipe.angle + 0.2),
        recipe.replace(iterations=recipe.iterations + 1),
    ]
    assert max(apart(recipe, other) for other in disguises) < SAME_LOOK
    assert apart(recipe, presets()["levy"].recipe) > SAME_LOOK


@pytest.mark.parametrize("far", ["0", "1e15"])
@pytest.mark.parametrize("step", ["1e-150", "1e-9", "1", "1e90"])
def test_steps_of_any_size_at_any_place_give_finite_metrics(step, far):
    found = lsys_gen.measure(f"f({far})F(2)X; X -> F({step})[+X]F(0)[-X]; angle = 33; iterations = 6")
    json.dumps(found, allow_nan=False)
    assert 0 <= found["score"] <= 1
