"""--taste, --avoid and --unlike, from one run to the next."""

import json
import shutil

import pytest

import lsys_gen
from lsys_gen import Recipe
from lsys_gen.features.descriptors import SAME_LOOK, distances, unpack
from lsys_gen.runs import Run, runner
from lsys_gen.runs.learning import Examples
from tests.runs.helpers import KOCH, SMALL, STORED, Shuffling, assert_same_run, catalog

PLANT = "X; X -> F[+X][-X]FX; F -> FF; angle = 25; iterations = 5"
CURVE = "F--F--F; F -> F+F--F+F; iterations = 4"
BOTH = (CURVE, PLANT, "--angle", "10:100:2", "--keep", 10)
BREED = (KOCH, PLANT, "--mutate", "evolve", *SMALL, "--seed", 1, "--keep", 10)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runner, "open_executor", lambda workers, scheduler: Shuffling(workers))
        return lsys_gen.sweep(CURVE, PLANT, angle="10:100:2", keep=10, out=tmp_path_factory.mktemp("made"))


@pytest.fixture
def first(made, tmp_path, inline):
    """A run of curves and plants in outputs/, with nothing picked yet."""
    return Run.open(shutil.copytree(made, tmp_path / "outputs" / "first"))


def plants(run):
    return ["X" in row["rules"] for row in Run.open(run).curated()]


def ids(run):
    return [row["id"] for row in Run.open(run).curated()]


def one_of(run, plant):
    return [row["id"] for row in run.curated() if ("X" in row["rules"]) == plant]


def pick_plants(run):
    for angle in (20, 30, 44):
        run.pick(Recipe.parse(PLANT).replace(angle=angle))


def nearest_look(run, other):
    ours, theirs = (unpack(catalog(one).set_index("id").fingerprint[ids(one)]) for one in (run, other))
    return min(distances(theirs, one).min() for one in ours)


def test_a_sheet_follows_the_picks_and_ends_with_surprises(first, inline):
    before = plants(first.path)
    pick_plants(first)
    said = inline("curate", first.path, "--taste", "outputs").err
    after, stored = plants(first.path), catalog(first.path).set_index("id").score
    assert "3 picks and no dislikes" in said and "for a surprise" in said
    assert all(after[:2]) and not any(before[:2])
    assert sum(after[:5]) >= 4 and sum(after) > sum(before) and not all(after[-2:]) and len(after) == 10
    assert all(row["score"] == stored[row["id"]] for row in first.curated())
    inline("curate", first.path)
    assert plants(first.path) == before


def test_a_taste_works_beside_a_negative_score_of_the_users(first, inline):
    pick_plants(first)
    assert inline("curate", first.path, "--taste", first.path, "--score", "0 * angle - 2").status == 0
    assert all(plants(first.path)[:3])


def test_unlike_leaves_out_what_it_names_and_marks_down_its_like(first, inline):
    before, (one, other, *_) = sum(plants(first.path)), one_of(first, plant=False)
    assert inline("curate", "--unlike", one[:7], other[:7], first.path).status == 0
    assert not {one, other} & set(ids(first.path))
    assert sum(plants(first.path)) >= before + 2
    liked = one_of(first, plant=True)[0]
    rows = lsys_gen.curate(first.path, like=liked, unlike=[one])
    assert "X" in rows.rules[0] and one not in set(rows.id)
    assert "both" in inline("curate", first.path, "--like", one, "--unlike", other, one).err


def test_avoid_remembers_sheets_that_were_replaced(first, inline, sweep, made):
    inline("curate", first.path, "--avoid", first.path, "--keep", 3)
    assert nearest_look(first.path, made) >= SAME_LOOK
    second = sweep(*BOTH, "--avoid", "outputs", out="outputs/second")
    assert min(nearest_look(second, made), nearest_look(second, first.path)) >= SAME_LOOK


def test_avoid_knows_a_recipe_at_another_depth(first, sweep):
    shown = {(row["rules"], row["angle"]) for row in first.curated()}
    deeper = sweep(CURVE, "--angle", "10:100:2", "--iterations", 3, "--keep", 40, "--avoid", first.path)
    assert ids(deeper) and not shown & {(row["rules"], row["angle"]) for row in Run.open(deeper).curated()}


def test_breeding_follows_the_taste_that_it_began_with(first, sweep):
    pick_plants(first)
    steered = (*BREED, "--taste", first.path, "--avoid", first.path)
    whole, plain = sweep(*steered, "--count", 700, out="whole"), sweep(*BREED, "--count", 700, out="plain")
    halted = sweep(*steered, "--count", 400, out="halted")
    taste = Examples.marked_in([first]).taste(first.page)
    suits = [taste.of(Run.open(run).parts.read()[400:]).mean() for run in (whole, plain)]
    assert suits[0] > suits[1]
    shutil.rmtree(first.path)
    assert_same_run(sweep(*steered, "--count", 700, out="halted"), whole)
    assert (halted / "memory.parquet").exists()


def test_a_resumed_sweep_keeps_to_what_curate_learned(first, inline):
    pick_plants(first)
    inline("curate", first.path, "--taste", "outputs", "--avoid", "outputs")
    chosen = ids(first.path)
    first.pick(one_of(first, plant=False)[0])
    assert inline("sweep", first.path).status == 0
    assert ids(first.path) == chosen


def test_a_first_night_says_that_it_has_nothing_to_learn_from(inline, sweep):
    outcome = inline("sweep", *BOTH, "--taste", "outputs", "--avoid", "outputs", "--out", "night")
    assert outcome.status == 0 and "no picks in outputs yet" in outcome.err
    assert ids("night") == ids(sweep(*BOTH))


@pytest.mark.parametrize("option", ["--taste", "--avoid"])
def test_a_mistyped_folder_is_refused_before_any_work(inline, option, tmp_path):
    outcome = inline("sweep", KOCH, option, "ouptuts")
    assert outcome.status == 2 and f"{option} needs a run" in outcome.err and "ouptuts" in outcome.err
    assert not (tmp_path / "outputs").exists()


def test_the_options_are_mentioned_once_there_are_picks(first, inline):
    flags = "--taste outputs --avoid outputs"
    assert flags not in inline("sweep", KOCH).err
    pick_plants(first)
    assert flags in inline("sweep", KOCH).err
    assert flags not in inline("sweep", KOCH, "--taste", "outputs").err


def test_damaged_files_cost_only_a_warning(first, inline, sweep, tmp_path):
    pick_plants(first)
    shutil.copytree(first.path, tmp_path / "outputs" / "broken").joinpath("run.toml").write_text("=")
    first.curated_path.write_bytes(b"torn")
    said = inline("sweep", *BOTH, "--taste", "outputs", "--avoid", "outputs", "--out", "run").err
    assert "leaves out" in said and "cannot be read" in said and "3 picks" in said
    chosen = ids("run")
    (tmp_path / "run" / "memory.parquet").write_bytes(b"torn")
    assert "read anew" in inline("sweep", "run").err
    assert ids("run") == chosen


def test_the_later_run_decides(first, sweep):
    later = Run.open(sweep(KOCH, out="outputs/later"))
    recipe = Recipe.parse(PLANT)
    first.pick(recipe), later.dislike(recipe)
    assert Examples.marked_in([later, first]) == Examples(disliked=(str(recipe),))


def test_runs_of_an_earlier_version_teach_too(inline, tmp_path):
    old = Run.open(shutil.copytree(STORED / "evolve", tmp_path / "old"))
    picked = str(old.recipe(old.picks()[0]))
    lines = inline("inspect", picked, PLANT, "--json", "--taste", "old").out.splitlines()
    liked, other = (json.loads(line)["taste"] for line in lines)
    assert 0 < other < liked <= 1 and liked > 0.7
    shown = ids(old.path)
    assert inline("curate", "old", "--avoid", "old").status == 0
    assert not set(shown) & set(ids(old.path))


def test_inspect_gives_the_taste_that_a_catalog_row_gets(first, inline):
    pick_plants(first)
    rows = first.parts.read()[-1:]
    found = json.loads(inline("inspect", rows["recipe"][0].as_py(), "--json", "--taste", "outputs").out)
    assert found["taste"] == Examples.marked_in([first]).taste(first.page).of(rows)[0]
    assert "taste" not in json.loads(inline("inspect", KOCH, "--json").out)
