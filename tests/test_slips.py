"""What a newcomer tries, which must work or say why not."""

import re
import shutil
from datetime import timedelta
from io import BytesIO
from pathlib import Path
from random import Random

import numpy as np
import pytest

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.growth.reach import ignores_angle
from lsys_gen.recipe import presets
from lsys_gen.runs import Run, values
from lsys_gen.runs.prints import save_print
from lsys_gen.search.emitters.grammars import KINDS

TREE = "A; A -> F[+A][-A]; angle = 30; iterations = 5"
FIXED = "A; A -> F+(61)A; iterations = 9"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slips") / "run"
    lsys_gen.sweep(
        "dragon", "hilbert", iterations=4, keep=2, filters={"min_segments": 1}, workers=1, out=folder
    )
    (folder / "picks.txt").write_text("\n".join(lsys_gen.load_catalog(folder)["id"]))
    return folder


def test_a_drawing_a_row_or_a_list_of_one_is_a_source(run):
    row = lsys_gen.load_catalog(run).iloc[0]
    drawing = lsys_gen.draw(row["recipe"])
    for source in (row, drawing, [drawing], [row["recipe"]]):
        assert lsys_gen.draw(source).recipe == drawing.recipe
        assert lsys_gen.expand(source) == lsys_gen.expand(drawing.recipe)
        assert lsys_gen.measure(source) == lsys_gen.measure(drawing)
        assert next(lsys_gen.mutate(source)) == next(lsys_gen.mutate(drawing.recipe))
        assert lsys_gen.notes(source) == []


def test_one_column_needs_no_list_and_a_time_may_be_a_timedelta(run):
    assert list(lsys_gen.load_catalog(run, "score")) == ["score"]
    assert values.duration(timedelta(hours=8, seconds=1)) == 28_801


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda run: lsys_gen.draw(["fern", "dragon"]), "2 things to draw"),
        (lambda run: lsys_gen.draw(None), "not something to draw"),
        (lambda run: lsys_gen.draw("fern", max_segments="10"), "not a number"),
        (lambda run: lsys_gen.curate([run]), "list is not a run"),
        (lambda run: lsys_gen.curate(run, like=1), "starts with '1'"),
        (lambda run: lsys_gen.plot("fern", preview=True), "not the name of a file"),
        (lambda run: lsys_gen.plot("fern", title=["a", "b"]), "title is a list"),
        (lambda run: Recipe.parse(Path("koch.txt")), "not the text of a recipe"),
        (lambda run: lsys_gen.infer(np.zeros((9, 9))), "ndarray is not a picture"),
        (lambda run: lsys_gen.infer(BytesIO()), "not a picture"),
        (lambda run: lsys_gen.infer(b"", duration=None), "cannot search"),
    ],
)
def test_a_value_of_the_wrong_kind_is_named(run, call, says):
    with pytest.raises(ValueError, match=says):
        call(run)


@pytest.mark.parametrize("name", ["index.html", "curated.csv", "picks.txt"])
@pytest.mark.parametrize(
    "command", [("sheet", "-o", "a.png"), ("plot", "-o", "a.svg"), ("sweep",), ("curate",)]
)
def test_a_file_of_a_run_is_not_read_as_recipes(cli, run, tmp_path, command, name):
    outcome = cli(command[0], run / name, *command[1:])
    assert outcome.status == 2
    assert f"Give the run's folder, {run}" in outcome.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "command", [("sweep", "--keep", 0, "--workers", 1), ("plot", "--grid", "2x1", "-o", "a.svg")]
)
@pytest.mark.parametrize(("recipe", "notes"), [(FIXED, 1), (TREE, 0)])
def test_an_angle_that_changes_nothing_is_pointed_out(cli, command, recipe, notes):
    outcome = cli(command[0], recipe, "--angle", "20,40", *command[1:])
    assert outcome.status == 0
    assert outcome.err.count("The angle changes nothing") == notes


def test_no_recipe_that_uses_its_angle_is_said_not_to():
    recipes = [entry.recipe for entry in presets().values()] + [kind(Random(1)) for kind in KINDS.values()]
    idle = [recipe for recipe in recipes if ignores_angle(recipe)]
    assert len(idle) > 10
    for drawing in map(lsys_gen.draw, idle):
        turned = lsys_gen.draw(drawing, angle=drawing.recipe.angle + 7)
        assert np.array_equal(drawing.segments, turned.segments), drawing.recipe


@pytest.mark.parametrize(("file", "device"), [("a.gcode", "grbl-servo"), ("a.hpgl", "hp7475a")])
def test_a_program_says_which_pen_comes_first(cli, file, device):
    made = cli("plot", TREE, "--layers", "depth", "--inks", "navy,red,gold", "--device", device, "-o", file)
    sent = cli("send", file, "--device", device, "--dry-run")
    order = "pen 3 gold.*, pen 2 red.*, pen 1 navy" if file == "a.gcode" else "pen 3, pen 2, pen 1"
    assert re.search(f"the pens, in order: {order}", sent.err)
    assert ("start with pen 3 gold" in made.err) == (file == "a.gcode")


def test_a_grid_says_when_it_leaves_a_saved_print_out(cli, run, tmp_path):
    copy = Run.open(shutil.copytree(run, tmp_path / "run"))
    assert "saved print" not in cli("plot", "run", "--grid", "2x1", "-o", "a.svg").err
    save_print(copy, copy.picks()[1], {"inks": "navy"})
    assert (
        "the saved print of 1 of these is not used" in cli("plot", "run", "--grid", "2x1", "-o", "a.svg").err
    )
    assert "saved print" not in cli("plot", "run", "-o", "a.svg").err


@pytest.mark.parametrize("command", ["plot", "draw"])
@pytest.mark.parametrize(
    ("options", "warns"), [(("black",), True), (("black", "--inks", "white"), False), (("ivory",), False)]
)
def test_ink_of_the_papers_colour_is_warned_of(cli, command, options, warns):
    outcome = cli(command, TREE, "--paper-colour", *options, "-o", "a.svg")
    assert (outcome.status, "will hardly show" in outcome.err) == (0, warns)
