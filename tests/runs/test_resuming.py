import shutil

import numpy as np
import pandas as pd
import pytest

from lsys_gen.runs import Run, intake, row_budget, runner
from lsys_gen.runs import catalog as catalog_module
from lsys_gen.runs.executors import tasks
from lsys_gen.runs.opening import claimed
from lsys_gen.search import jobs
from lsys_gen.search.emitters.arrangement import Arrangement
from lsys_gen.search.emitters.detail import Detail
from tests.runs.helpers import CURVE, KOCH, SMALL, STORED, assert_same_run, catalog

KINDS = {
    "angles": (KOCH, "--angle", "1:179:0.25"),
    "refine": (KOCH, "--angle", "1:179:0.7", "--refine"),
    "grid": (CURVE, "--mutate", "grid", "--angle", "50:130:5"),
    "random": (CURVE, "--mutate", "random"),
    "evolve": (CURVE, "--mutate", "evolve"),
    "budget": (CURVE, "--mutate", "evolve", "--max-rows", 150, "--where", "density < 0.2"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_run_in_sittings_equals_an_unbroken_one(sweep, monkeypatch, kind):
    arguments = (*KINDS[kind], "--seed", 5, "--keep", 4, *SMALL)
    whole = sweep(*arguments, "--count", 400, "--workers", 1, out="whole")
    monkeypatch.setattr(runner, "SAVE_SECONDS", 0)
    monkeypatch.setattr(row_budget, "RECENT_IDS", 50)
    sweep(*arguments, "--count", 101, "--workers", 3)
    with monkeypatch.context() as slow:
        slow.setattr(tasks, "TASK_SECONDS", 0)  # as if candidates were slow: batches come in pieces
        sweep(*arguments, "--count", 135, "--workers", 2)
    sweep("run", "--count", 256)
    broken = sweep("run", "--count", 400, "--workers", 4)
    assert_same_run(whole, broken)
    assert Run.open(whole).summary["rejected"] == Run.open(broken).summary["rejected"]


def test_what_evolve_has_learnt_is_rebuilt(sweep):
    arguments = (CURVE, "--mutate", "evolve", "--seed", 1, "--keep", 0, "--max-segments", 400)
    whole = sweep(*arguments, "--count", 1500, out="whole")
    sweep(*arguments, "--count", 1000, "--workers", 5)
    assert_same_run(whole, sweep("run", "--count", 1500))
    assert catalog(whole)["parent"].isin(catalog(whole)["id"]).any()


def test_a_run_resumes_without_its_seed_or_its_files(sweep, inline, tmp_path):
    (tmp_path / "curve.txt").write_text(CURVE)
    arguments = ("curve.txt", "--mutate", "random", "--keep", 0, *SMALL)
    first = catalog(sweep(*arguments, "--count", 20))
    assert catalog(sweep(*arguments)).equals(first)
    assert len(catalog(sweep(*arguments, "--count", 30))) == 30
    (tmp_path / "curve.txt").unlink()
    (tmp_path / "run").rename(tmp_path / "moved")
    assert inline("sweep", "moved", "--count", 40).status == 0
    assert_same_run(tmp_path / "moved", sweep("moved", out="again"))


def test_for_is_the_total_time_of_a_run(sweep, inline):
    run = Run.open(sweep(CURVE, "--mutate", "random", "--for", "0.2s", "--keep", 0, *SMALL))
    before = run.summary
    sweep("run")
    assert run.summary == before
    assert "total for the run" in inline("sweep", "run", "--for", "0.1s").err
    sweep("run", "--for", f"{before['seconds'] + 0.1:.3f}s")
    assert run.summary["seconds"] > before["seconds"] >= 0.2


def test_a_search_that_finds_nothing_new_ends(sweep, monkeypatch):
    job = runner.Search.job
    monkeypatch.setattr(runner.Search, "job", lambda search, index: job(search, 0))
    monkeypatch.setattr(intake, "BARREN_BATCHES", 2)
    run = sweep(CURVE, "--mutate", "random", "--count", 10**9, "--keep", 0, *SMALL)
    assert set(catalog(run)["batch"]) == {0}


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        ((KOCH, "--angle", "50:61"), "angle: 50:60 there, 50:61 here"),
        ((KOCH,), "angle: 50:60 there, not set here"),
        ((CURVE, "--angle", "50:60"), "sources: 'F--F--F"),
        (("run", "--seed", 2), "seed: 1 there, 2 here"),
        (("run", "--filter", "max_density=0.2"), "lsys-gen curate run"),
        (("run", "--count", 3), "already tried 11"),
    ],
)
def test_other_settings_are_refused_with_the_difference(sweep, inline, arguments, shown):
    run = sweep(KOCH, "--angle", "50:60", "--seed", 1, "--keep", 0)
    before = {path: path.read_bytes() for path in run.rglob("*") if path.is_file()}
    outcome = inline("sweep", *arguments, "--keep", 0, "--out", "run")
    assert outcome.status == 2
    assert shown in outcome.err
    assert before == {path: path.read_bytes() for path in run.rglob("*") if path.is_file()}


def test_the_resume_line_works_for_a_folder_named_like_a_preset(inline, tmp_path):
    err = inline("sweep", KOCH, "--angle", "1:9", "--count", 3, "--keep", 0, "--out", "fern").err
    [line] = [line.partition("lsys-gen ")[2] for line in err.splitlines() if "resume with" in line]
    assert inline(*line.split(), "--count", 9).status == 0
    assert len(catalog(tmp_path / "fern")) == 9


def test_a_folder_in_use_is_refused(sweep, inline):
    run = Run.open(sweep(KOCH, "--keep", 0))
    with claimed(run.record, run.path):
        assert run.running
        outcome = inline("sweep", "run")
    assert outcome.status == 2
    assert "in use" in outcome.err
    assert not run.running


def test_past_the_row_budget_the_best_of_each_niche_is_kept(sweep):
    arguments = (CURVE, "--mutate", "random", "--seed", 3, "--count", 900, "--keep", 6, *SMALL)
    whole, cut = sweep(*arguments, "--max-rows", "all", out="whole"), sweep(*arguments, "--max-rows", 100)
    rows = catalog(cut)
    # pandas reads whole numbers as floats in a column that has a null, which only the longer catalog may.
    pd.testing.assert_frame_equal(rows[:100], catalog(whole)[:100], check_dtype=False, check_exact=True)
    assert 100 < len(rows) < 900
    assert rows["reject"][100:].isna().all()
    assert Run.open(cut).summary["tried"] == 900
    passing = [
        one[(one["batch"] < rows["batch"].max()) & one["reject"].isna()] for one in (rows, catalog(whole))
    ]
    best = [one.groupby("niche")["score"].max() for one in passing]
    assert best[0].equals(best[1])


def test_known_ids_are_found_across_merges(monkeypatch):
    monkeypatch.setattr(row_budget, "RECENT_IDS", 10)
    keys = np.random.default_rng(0).integers(0, 2**64, 300, np.uint64)
    known = row_budget.KnownIds([keys[:50], keys[50:100]])
    for start in (100, 150):
        known.recent.update(keys[start : start + 50].tolist())
        assert np.array_equal(known.among_older(keys), np.arange(300) < start + 50)


def test_frequent_saves_do_not_make_many_files(sweep, monkeypatch):
    monkeypatch.setattr(runner, "SAVE_SECONDS", 0)
    monkeypatch.setattr(tasks, "TASK_SECONDS", 0)
    monkeypatch.setattr(catalog_module, "PART_ROWS", 60)
    run = sweep(KOCH, "--angle", "1:150", "--keep", 0)
    assert len(list((run / "catalog.parquet").iterdir())) <= 4
    assert sorted(catalog(run)["angle"]) == list(range(1, 151))


@pytest.mark.parametrize("command", ["sweep", "curate"])
def test_a_newer_format_is_refused(inline, tmp_path, command):
    record = shutil.copytree(STORED / "grid", tmp_path / "run") / "run.toml"
    record.write_text(record.read_text().replace("format = 1", "format = 2"))
    outcome = inline(command, "run")
    assert outcome.status == 2
    assert "newer lsys-gen" in outcome.err


def test_a_default_sweep_is_the_same_in_sittings_with_any_workers(sweep, monkeypatch):
    monkeypatch.setattr(jobs, "BATCH", 24)
    monkeypatch.setattr(Arrangement, "ripens", 0)
    monkeypatch.setattr(Detail, "for_plan", lambda plan: [Detail(0.5)])  # so that so short a sweep has some
    arguments = ("--seed", 2, "--keep", 0, "--max-segments", 20_000)
    whole = sweep(*arguments, "--count", 260, "--workers", 1, out="whole")
    sweep(*arguments, "--count", 170, "--workers", 3)
    assert_same_run(whole, sweep("run", "--count", 260, "--workers", 2))
    assert {"arrangement", "detail"} <= set(catalog(whole)["emitter"])
