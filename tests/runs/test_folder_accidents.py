"""What people, disks and other programs do to a run folder."""

import errno
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager, redirect_stderr, redirect_stdout

import httpx
import pytest

import lsys_gen
from lsys_gen.cli.sweep_display import Display
from lsys_gen.runs import Run, curating, runner
from lsys_gen.runs.commands import command
from lsys_gen.web.run_index import Shelf
from tests.runs.helpers import CURVE, KOCH, STORED, assert_same_run, catalog
from tests.web.serving import served

SWEEP = ("F--F--F; F -> F+F--F+F; iterations = 2", "--angle", "20:159:0.5", "--keep", 2, "--seed", 1)
ROWS = 279


@pytest.fixture
def midway(monkeypatch):
    """Have something happen once, when a sweep has saved its first rows."""
    monkeypatch.setattr(runner, "SAVE_SECONDS", 0)

    def arrange(action):
        waiting = [action]
        monkeypatch.setattr(Display, "advanced", lambda _, now: now.tried and waiting and waiting.pop()())

    return arrange


@pytest.mark.parametrize(("old", "new"), [("a/run", "a/best"), ("a/run", "b/run"), ("a", "b/c")])
def test_a_sweep_follows_its_folder(inline, midway, tmp_path, old, new):
    (tmp_path / "b").mkdir()
    midway(lambda: os.rename(old, new))
    outcome = inline("sweep", *SWEEP, "--out", "a/run")
    now = "a/run".replace(old, new, 1)
    assert (outcome.status, outcome.out) == (0, f"{now}/index.html\n")
    assert f"a/run has become {now}" in outcome.err
    assert len(catalog(tmp_path / now)) == ROWS
    assert not (tmp_path / old).exists()


def test_a_folder_may_be_renamed_while_it_is_curated(inline, monkeypatch, tmp_path):
    waiting, write = [lambda: os.rename("run", "best")], curating.publish
    monkeypatch.setattr(curating, "publish", lambda *given: (waiting and waiting.pop()(), write(*given)))
    assert inline("sweep", KOCH, "--out", "run").out == "best/index.html\n"
    assert [path.name for path in tmp_path.iterdir()] == ["best"]
    assert Run.open("best").curated()


def test_a_folder_moved_to_another_disk_stops_the_sweep_and_resumes_there(inline, sweep, midway, tmp_path):
    midway(lambda: (shutil.copytree("run", "far"), shutil.rmtree("run")))
    outcome = inline("sweep", *SWEEP, "--out", "run")
    assert outcome.status == 1
    assert "deleted, or moved to another disk" in outcome.err
    assert not (tmp_path / "run").exists()
    assert len(catalog(sweep("far", out="far"))) == ROWS


@contextmanager
def closed_terminal():
    ours, theirs = os.openpty()
    with open(theirs, "w", buffering=1) as terminal, redirect_stderr(terminal), redirect_stdout(terminal):
        yield lambda: os.close(ours)


@pytest.mark.parametrize("hangs_up", [True, False])
def test_a_closed_terminal_still_leaves_a_sheet(inline, midway, monkeypatch, tmp_path, hangs_up):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("lsys_gen.runs.interruption.ECHO_SECONDS", -1)
    usual = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    with closed_terminal() as close:
        midway(lambda: [close(), *(signal.raise_signal(signal.SIGHUP) for _ in range(2 * hangs_up))])
        status = inline("sweep", *SWEEP, "--out", "run").status
    signal.signal(signal.SIGHUP, usual)
    assert status == (130 if hangs_up else 0)
    assert (len(catalog(tmp_path / "run")) < ROWS) == hangs_up
    assert (tmp_path / "run" / "index.html").exists()


def test_a_sweep_needs_no_standard_streams(tmp_path):
    line = shlex.join([sys.executable, "-m", "lsys_gen", "sweep", KOCH, "--keep", "0", "--workers", "1"])
    assert subprocess.run(f"{line} --out run <&- >&- 2>&-", shell=True, cwd=tmp_path).returncode == 0
    assert len(catalog(tmp_path / "run")) == 1


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[300] ^= 0xFF
    path.write_bytes(data)


@pytest.fixture
def in_three_parts(sweep, tmp_path):
    sweep(CURVE, "--mutate", "evolve", "--max-segments", 300, "--keep", 0, "--count", 20)
    sweep("run", "--count", 50)
    return shutil.copytree(sweep("run", "--count", 70), tmp_path / "whole")


@pytest.mark.parametrize(
    ("numbers", "harm"),
    [
        ([0], flip_a_byte),
        ([0, 1], os.unlink),
        ([1], lambda path: path.write_bytes(b"")),
        ([0, 1, 2], flip_a_byte),
    ],
)
def test_damaged_parts_are_made_again(in_three_parts, inline, sweep, numbers, harm):
    for number in numbers:
        harm(Run.open("run").parts.part_path(number))
    outcome = inline("curate", "run")
    assert outcome.status == 2
    assert outcome.err.endswith("lsys-gen sweep run\n")
    assert_same_run(in_three_parts, sweep("run"))


def test_a_run_with_no_catalog_is_made_again(in_three_parts, sweep):
    shutil.rmtree("run/catalog.parquet")
    assert_same_run(in_three_parts, sweep("run"))


def test_a_damaged_part_of_another_version_costs_only_its_own_rows(inline, tmp_path):
    path = shutil.copytree(STORED / "evolve", tmp_path / "run")
    later = catalog(path)[140:]
    (path / "catalog.parquet" / "part-000000.parquet").write_bytes(b"PAR1")
    assert "140 rows" in inline("sweep", "run").err
    rows = catalog(path)
    assert list(rows["id"][:60]) == list(later["id"])
    assert Run.open(path).summary["tried"] == rows["id"].nunique() == len(rows) == 200
    assert [one.read_bytes() for one in (path / "damaged").iterdir()] == [b"PAR1"]


def test_stray_files_in_the_catalog_are_named_and_left_out(sweep, inline):
    folder = sweep(KOCH, "--angle", "50:59") / "catalog.parquet"
    shutil.copy(folder / "part-000000.parquet", folder / "part-000000 (Ann's conflicted copy).parquet")
    (folder / "Thumbs.db").write_bytes(b"\0")
    (folder / ".DS_Store").write_bytes(b"\0")
    for name in ("curate", "sweep"):
        outcome = inline(name, "run")
        assert outcome.status == 0
        assert outcome.err.count("Thumbs.db, part-000000 (Ann's conflicted copy).parquet\n") == 1
    assert len(lsys_gen.load_catalog("run")) == 10


def test_a_read_only_run_is_curated_in_a_copy(sweep, inline, monkeypatch, tmp_path):
    run = Run.open(sweep(KOCH, "--angle", "40:80:5", "--keep", 3))
    pick, before, make = run.pick(run.curated()[2]["id"]), run.csv_path.read_bytes(), tempfile.TemporaryFile

    def refusing(dir, **options):  # permissions do not stop root, who may be running the tests
        if dir.resolve().is_relative_to(run.path):
            raise PermissionError(errno.EACCES, "Permission denied")
        return make(dir=dir, **options)

    monkeypatch.setattr(tempfile, "TemporaryFile", refusing)
    outcome = inline("curate", "run", "--keep", 1)
    assert outcome.status == 1
    assert inline(*shlex.split(outcome.err.partition("lsys-gen ")[2]), "--keep", 1).status == 0
    copy = Run.open(tmp_path / "run-copy")
    assert (len(copy.curated()), copy.picks(), run.csv_path.read_bytes()) == (1, [pick], before)


def test_every_command_names_a_mistyped_pick(sweep, inline):
    run = Run.open(sweep(KOCH, "--angle", "50:59"))
    run.picks_path.write_text(f"{run.curated()[0]['id'][:7]} for the hall\nq9q9q9q\n")
    for arguments in (["curate"], ["plot", "-o", "plots/"], ["sheet", "--picks", "-o", "picks.png"]):
        outcome = inline(*arguments, "run")
        assert outcome.status == 0
        assert outcome.err.count("picks.txt, line 2: no ID starts with q9q9q9q") == 1


def test_a_damaged_part_is_not_blamed_on_the_curated_file(inline, tmp_path):
    assert inline("sweep", KOCH, "--angle", "55:65", "--keep", 1, "--out", "run").status == 0
    (tmp_path / "run/picks.txt").write_text(next((tmp_path / "run/svg").iterdir()).stem)
    (tmp_path / "run/catalog.parquet/part-000000.parquet").write_text("junk")
    said = inline("curate", "run").err
    assert "lsys-gen sweep run" in said and "curated.parquet" not in said


def test_names_that_are_not_utf_8(inline, tmp_path):
    name = os.fsdecode(b"foug\xe8re")
    (tmp_path / f"{name}.txt").write_text(KOCH)
    with open(tmp_path / "printed", "w") as printed, redirect_stdout(printed):
        for arguments in (
            ["sweep", f"{name}.txt", "--angle", "55:65", "--keep", 1, "--out", f"outputs/{name}"],
            ["curate", f"outputs/{name}"],
            ["inspect", f"{name}.txt"],
            ["inspect", f"{name}.txt", "--json"],
            *(
                ["sheet", source, "-o", f"{name}.{kind}"]
                for source in (f"{name}.txt", f"outputs/{name}")
                for kind in ("pdf", "svg")
            ),
            *(
                [verb, f"{name}.txt", "-o", f"{name}.{kind}"]
                for verb, kind in (("draw", "svg"), ("draw", "png"), ("plot", "pdf"), ("plot", "gcode"))
            ),
            ["plot", f"{name}.txt", "dragon", "--iterations", 3, "-o", f"{name}/"],
        ):
            outcome = inline(*arguments)
            assert outcome.status == 0, outcome.err
    assert (tmp_path / "printed").read_bytes().startswith(b"outputs/foug\xe8re/index.html\n")
    assert set(lsys_gen.load_catalog(f"outputs/{name}")["origin"]) == {"fougère"}
    echoed = subprocess.run(["bash", "-c", f"echo {command(name)}"], capture_output=True).stdout
    assert echoed == b"lsys-gen foug\xe8re\n"
    with served(Shelf.open(None)) as address, httpx.Client(base_url=address, trust_env=False) as client:
        assert "fougère" in client.get("/").raise_for_status().text
        assert client.get("/api/state", params={"run": "fougère"}).json()["runs"] == ["fougère"]
