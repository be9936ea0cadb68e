import csv
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import vpype

import lsys_gen
from lsys_gen.errors import InputError
from lsys_gen.recipe import Recipe
from lsys_gen.runs import Run, list_runs
from lsys_gen.runs.showing import angle_scores
from tests.runs.helpers import KOCH, SMALL, catalog

CONFIGS = sorted((Path(__file__).parents[2] / "configs").glob("*.toml"))


def test_a_sweep_leaves_the_whole_run_folder(inline, tmp_path):
    outcome = inline("sweep", KOCH, "--angle", "20:160:5", "--keep", 5, "--paper", "a5", "--margin", "2cm")
    [run] = (tmp_path / "outputs").iterdir()
    assert outcome.status == 0
    assert Path(outcome.out.strip()).resolve() == run / "index.html"
    assert f"lsys-gen sweep {Path('outputs', run.name)}" in outcome.err
    assert "Tried 29 candidates" in outcome.err

    rows, curated = catalog(run), pd.read_csv(run / "curated.csv")
    assert sorted(rows["angle"]) == list(range(20, 161, 5))
    assert [Recipe.parse(line).id for line in rows["recipe"]] == list(rows["id"])
    assert len(curated) == 5
    assert curated["reject"].isna().all()
    assert {path.stem for path in (run / "svg").iterdir()} == set(curated["id"])
    for identity in curated["id"]:
        assert identity in (run / "index.html").read_text(encoding="utf-8")
        document = vpype.read_multilayer_svg(str(run / "svg" / f"{identity}.svg"), quantization=1)
        assert sorted(document.page_size) == pytest.approx(vpype.PAGE_SIZES["a5"], abs=0.01)
        assert min(document.bounds()) > vpype.convert_length("19.9mm")

    record = tomllib.loads((run / "run.toml").read_text(encoding="utf-8"))
    assert record["rejected"] == rows["reject"].value_counts().to_dict()
    assert isinstance(record["settings"]["seed"], int)
    angles, scores = angle_scores(Run.open(run))
    assert dict(zip(angles, scores, strict=True)) == dict(zip(rows["angle"], rows["score"], strict=True))


def test_the_count_is_exact_and_no_id_repeats(sweep):
    rows = catalog(sweep("F; F -> F+F", "--mutate", "random", "--count", 700, "--keep", 0, *SMALL))
    assert len(rows) == rows["id"].nunique() == 700


def test_keep_0_leaves_the_catalog_only(sweep):
    run = sweep(KOCH, "--keep", 0)
    assert {path.name for path in run.glob("[!.]*")} == {"run.toml", "catalog.parquet"}


def test_with_no_source_the_presets_are_bred(sweep):
    record = Run.open(sweep("--count", 20, "--keep", 0, *SMALL)).record
    assert {"fern", "dragon"} < {name for name, _ in record.parents}
    assert record.settings.invent


def test_set_and_variants_multiply(sweep):
    recipe = "A(1); A(s) -> F(s)[+A(s*r)][-A(s*r)], A(s) -> F(s)A(s*r); r = 0.5; iterations = 6"
    rows = catalog(sweep(recipe, "--set", "r=0.6:0.8:0.1", "--variants", 4, "--angle", "20,30", "--keep", 0))
    assert len(rows) == 3 * 4 * 2


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.name)
def test_every_example_config_runs(sweep, config):
    rows = catalog(sweep(config, "--count", 30, "--keep", 0))
    assert len(rows) == 30
    assert rows["reject"].isna().any()


def test_flags_win_over_a_config_whose_files_are_beside_it(sweep, tmp_path):
    folder = tmp_path / "shared"
    folder.mkdir()
    (folder / "koch.txt").write_text(KOCH)
    (folder / "a.toml").write_text(
        'sources = "koch.txt"\nangle = [1, 2]\nkeep = 0\n[filters]\nmin_aspect = 0.01'
    )
    run = sweep(folder / "a.toml", "--angle", 70, "--filter", "max_density=0.4")
    filters = Run.open(run).record.settings.filters
    assert (filters["min_aspect"], filters["max_density"], list(catalog(run)["angle"])) == (0.01, 0.4, [70])


def test_a_fractint_file_gives_every_readable_entry(inline, tmp_path):
    entry = "{} {{\n Angle {}\n Axiom F\n F=F+F-F\n}}\n"
    (tmp_path / "two.l").write_text(entry.format("One", 3) + entry.format("Two", 4) + "Bad {\n Angle 4\n}\n")
    outcome = inline("sweep", "two.l", "--keep", 0, "--out", "run", *SMALL)
    assert "Left out Bad" in outcome.err
    assert set(catalog(tmp_path / "run")["origin"]) == {"One", "Two"}


@pytest.mark.parametrize(
    "arguments",
    [
        ["F; F -> F+F; angle = ten"],
        ["fren"],
        ["missing.toml"],
        [KOCH, "--angle", "10:5"],
        [KOCH, "--set", "nothing=1:3"],
        [KOCH, "--where", "__import__('os')"],
        [KOCH, "--margin", "20cm"],
        [KOCH, "--workers", "0"],
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(inline, tmp_path, arguments):
    outcome = inline("sweep", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.startswith("error: ")
    assert not list(tmp_path.iterdir())


def test_other_files_are_never_swept_over(inline, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "index.html").write_text("mine")
    for out in ("site", "site/index.html", "site/index.html/deeper"):
        assert inline("sweep", KOCH, "--out", out).status == 2
    assert [path.read_text() for path in (tmp_path / "site").iterdir()] == ["mine"]


def test_when_nothing_passes_the_advice_works(inline):
    outcome = inline("sweep", KOCH, "--angle", "55:65", "--filter", "max_density=0.005", "--out", "run")
    assert outcome.status == 0
    assert "Nothing passed. Loosen max_density" in outcome.err
    [advice] = [line.split()[1:] for line in outcome.err.splitlines() if "lsys-gen curate" in line]
    assert inline(*advice).status == 0
    assert Run.open("run").curated()


def test_the_csv_holds_no_formula(sweep):
    run = sweep("-" + KOCH, "--angle", "58:62")
    with (run / "curated.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {row["axiom"] for row in rows} == {"'-F--F--F"}
    assert all(row["recipe"].startswith("'-") for row in rows)


def test_lists_rows_and_drawings_can_be_swept(inline):
    rows = lsys_gen.load_catalog(lsys_gen.sweep([KOCH, "dragon"], keep=0))
    assert len(rows) == 2
    again = lsys_gen.load_catalog(lsys_gen.sweep(rows, lsys_gen.draw("weed"), keep=0))
    assert list(again["id"]) == [*rows["id"], lsys_gen.draw("weed").recipe.id]


@pytest.mark.parametrize(("given", "says"), [([], "nothing to sweep"), (None, "not something to sweep")])
def test_no_source_is_not_taken_for_a_default_sweep(inline, tmp_path, given, says):
    with pytest.raises(InputError, match=says):
        lsys_gen.sweep(given)
    assert not (tmp_path / "outputs").exists()


def test_the_python_functions(inline):
    first = lsys_gen.sweep(Recipe.parse(KOCH), angle=[50, 60], keep=0, filters={"max_density": 0.4})
    second = lsys_gen.sweep(KOCH, angle=range(3), keep=0, for_="1h")
    assert sorted(lsys_gen.load_catalog(first)["angle"]) == [50, 60]
    assert list(lsys_gen.load_catalog(second, ["id"])) == ["id"]
    assert [run.path for run in list_runs("outputs")] == [second, first]
    with pytest.raises(InputError, match="Did you mean angle"):
        lsys_gen.sweep(KOCH, angel=3)
