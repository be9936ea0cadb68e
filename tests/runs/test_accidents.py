"""Real processes, really killed."""

import os
import re
import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stderr

import psutil
import pytest

from lsys_gen.api.sweeps import request
from lsys_gen.cli.sweep_display import Display
from lsys_gen.runs import Run, dispatch, runner
from lsys_gen.runs.executors import local
from tests.runs.helpers import (
    CURVE,
    KOCH,
    PATIENCE,
    SMALL,
    assert_same_run,
    catalog,
    is_gone,
    saved_rows,
    start,
    wait_for,
)  # fmt: skip

ENDLESS = (CURVE, "--mutate", "evolve", "--seed", 2, "--keep", 3, *SMALL)
HASTY = "from lsys_gen.runs import runner; runner.SAVE_SECONDS = 0.05"

# A worker whose candidate at 77 degrees fails.
DOOMED_WORKER = """
from lsys_gen.runs.executors import tasks, worker
run_job = tasks.run_job
def doomed(job, poison, **options):
    table = run_job(job, poison=poison, **options)
    if not poison and 77 in table["angle"].to_pylist():
        raise MemoryError
    return table
tasks.run_job = doomed
worker.serve()
"""


@pytest.fixture
def running(tmp_path):
    """Start a sweep that would go on for hours, and wait until it has saved some rows."""
    started = []

    def run(setup=""):
        arguments = ("sweep", *ENDLESS, "--for", "9h", "--workers", 1, "--out", tmp_path / "run")
        started.append(start(*arguments, setup=f"{HASTY}\n{setup}", start_new_session=True))
        wait_for(lambda: saved_rows(tmp_path / "run") > 100 or started[0].poll() is not None)
        return started[0], psutil.Process(started[0].pid).children()

    yield run
    for process in started:
        process.kill()
        process.communicate()


def assert_resumes_exactly(sweep, run):
    count = saved_rows(run) + 100
    assert_same_run(sweep("run", "--count", count), sweep(*ENDLESS, "--count", count, out="whole"))


def test_ctrl_c_curates_says_how_to_resume_and_leaves_no_worker(running, tmp_path):
    process, [worker] = running()
    os.killpg(process.pid, signal.SIGINT)  # to the whole group, as a terminal does
    out, err = process.communicate(timeout=PATIENCE)
    assert process.returncode == 130
    assert err.count(f"lsys-gen sweep {tmp_path / 'run'}") == 2
    assert "Traceback" not in err
    assert out.strip() == str(tmp_path / "run" / "index.html")
    assert Run.open(tmp_path / "run").curated()
    assert is_gone(worker)


def test_sigterm_saves_what_was_not_yet_saved(inline, tmp_path, monkeypatch):
    monkeypatch.setattr(
        Display, "advanced", lambda _, progress: progress.tried and signal.raise_signal(signal.SIGTERM)
    )
    before = signal.getsignal(signal.SIGTERM)
    assert inline("sweep", KOCH, "--angle", "1:179:0.1", "--keep", 0, "--out", "run").status == 130
    assert 0 < saved_rows(tmp_path / "run") == Run.open("run").summary["tried"] < 1000
    assert signal.getsignal(signal.SIGTERM) == before


def test_after_kill_9_of_a_worker_and_then_the_sweep_the_run_resumes(running, sweep, tmp_path):
    run = tmp_path / "run"
    process, [first] = running("runner.FIRST_REFRESH_SECONDS = 0.1")
    first.kill()
    before = saved_rows(run)
    wait_for(lambda: saved_rows(run) > before + 300 and (run / "curated.csv").exists())
    [second] = psutil.Process(process.pid).children()
    assert Run.open(run).running
    process.kill()
    wait_for(lambda: is_gone(second) and not Run.open(run).running)
    assert (run / "index.html").exists()
    assert_resumes_exactly(sweep, run)


def test_a_full_disk_stops_the_sweep_and_leaves_it_whole(sweep, inline, tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "SAVE_SECONDS", 0)
    sweep(*ENDLESS, "--count", 300)  # also compiles, which the limit would not allow
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, usual[1]))
    try:
        outcome = inline("sweep", "run", "--count", 5000)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert outcome.status == 1
    assert "could not write to run: File too large" in outcome.err
    assert not list((tmp_path / "run").rglob("*.draft*"))
    assert_resumes_exactly(sweep, tmp_path / "run")


def test_a_poisonous_candidate_costs_one_row(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(local, "_START", DOOMED_WORKER)
    done = cli("sweep", KOCH, "--angle", "1:170", "--keep", 0, "--workers", 1, "--out", "run")
    assert done.status == 0 and done.err.count("being done again, since it failed: MemoryError.") == 1
    rows = catalog(tmp_path / "run")
    assert list(rows["angle"]) == list(range(1, 171))
    assert list(rows["angle"][rows["reject"] == "error"]) == [77]


@pytest.mark.parametrize(
    ("worker", "reason"), [("import time; time.sleep(600)", "killed by signal 9"), ("exit(7)", "status 7")]
)
def test_workers_that_hang_or_die_every_time_stop_the_sweep(cli, tmp_path, monkeypatch, worker, reason):
    monkeypatch.setattr(local, "_START", worker)
    monkeypatch.setattr(local, "HUNG_SECONDS", 0 if "sleep" in worker else PATIENCE)
    monkeypatch.setattr(dispatch, "FAILURES_IN_A_ROW", 3)
    outcome = cli("sweep", KOCH, "--workers", 1, "--out", "run")
    assert outcome.status == 1
    assert "keep failing" in outcome.err
    assert reason in outcome.err
    assert catalog(tmp_path / "run").empty


def test_a_worker_is_renewed_whenever_it_is_due_and_nothing_is_lost_or_done_again(cli, tmp_path, monkeypatch):
    starts = tmp_path / "starts"
    monkeypatch.setattr(local, "_START", f"print(1, file=open({str(starts)!r}, 'a')); {local._START}")
    monkeypatch.setattr(local, "RENEWAL_SECONDS", 0)
    done = cli("sweep", KOCH, "--angle", "1:170:0.5", "--keep", 0, "--workers", 1, "--out", "run")
    assert done.status == 0 and "being done again" not in done.err
    rows = catalog(tmp_path / "run")
    assert len(rows) == 339 and rows["batch"].nunique() > 2
    assert len(starts.read_text().split()) >= rows["batch"].nunique()


def test_a_worker_is_not_renewed_from_code_that_was_upgraded_meanwhile(cli, tmp_path, monkeypatch):
    (package := tmp_path / "package").mkdir()
    starts = package / "upgrade.py"
    monkeypatch.setattr(local, "_START", f"print(1, file=open({str(starts)!r}, 'a')); {local._START}")
    monkeypatch.setattr(local, "RENEWAL_SECONDS", 0)
    monkeypatch.setattr(local, "PACKAGE", package)
    assert cli("sweep", KOCH, "--angle", "1:170:0.5", "--keep", 0, "--workers", 1, "--out", "run").status == 0
    assert catalog(tmp_path / "run")["batch"].nunique() > 2
    assert len(starts.read_text().split()) == 1


def test_a_script_needs_no_main_guard_and_no_hash_seed(sweep, tmp_path):
    call = (
        f"lsys_gen.sweep({CURVE!r}, mutate='evolve', seed=2, keep=0, max_segments=2000, count=600, workers=2)"
    )
    (tmp_path / "script.py").write_text(f"import lsys_gen\nprint({call})\n")
    environment = os.environ | {"PYTHONHASHSEED": "123"}
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    assert_same_run(tmp_path / done.stdout.strip(), sweep(*ENDLESS, "--count", 600, "--keep", 0))


def test_a_terminal_gets_a_bar_with_rate_time_left_and_passed(inline, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    ours, theirs = os.openpty()
    with open(theirs, "w", encoding="utf-8") as terminal, ThreadPoolExecutor() as pool:
        shown = pool.submit(read_until, ours, b"Catalog:")
        with redirect_stderr(terminal), Display() as display:
            wanted = request([KOCH], {"angle": "1:170", "keep": 0})
            monkeypatch.setattr(display, "stopped", lambda ending: None)
            wanted.run(display)
        print("Catalog:", file=terminal, flush=True)
        assert re.search(r"━.* 170 tried, \d+ passed, [\d,]+/s, 0.0s left", shown.result(PATIENCE))
    os.close(ours)


def read_until(descriptor, end):
    data = b""
    while end not in data:
        data += os.read(descriptor, 4096)
    return data.decode()
