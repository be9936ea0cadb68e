"""What the commands on a run leave unloaded, and that nothing is lost by it."""

import platform
import subprocess
import sys

import pandas as pd
import pytest

import lsys_gen


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return lsys_gen.sweep(
        "dragon", mutate="random", count=60, keep=4, seed=1, workers=1, out=tmp_path_factory.mktemp("run")
    )


def printed(code, *arguments):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1]


def loaded_by(*arguments):
    code = (
        "import atexit, sys, lsys_gen.cli; atexit.register(lambda: print(*sys.modules)); lsys_gen.cli.main()"
    )
    return set(printed(code, *arguments).split())


def test_curating_again_draws_nothing_and_chooses_as_before(run):
    before = pd.read_parquet(run / "curated.parquet")
    assert not loaded_by("curate", run) & {"numba", "pandas", "scipy"}
    pd.testing.assert_frame_equal(pd.read_parquet(run / "curated.parquet"), before)
    (run / "curated.parquet").unlink()
    assert "numba" in loaded_by("curate", run)
    pd.testing.assert_frame_equal(pd.read_parquet(run / "curated.parquet"), before)


def test_a_sweep_leaves_the_drawing_of_its_sheet_to_workers_who_do_it_just_the_same(tmp_path):
    options = "--count", 200, "--keep", 5, "--seed", 3, "--max-segments", 4000, "--out", tmp_path / "run"
    assert not loaded_by("sweep", *options) & {"numba", "pandas", "scipy"}
    theirs = {path: path.read_bytes() for path in (tmp_path / "run" / "svg").iterdir()}
    for path in (*theirs, tmp_path / "run" / "curated.parquet"):
        path.unlink()
    assert "numba" in loaded_by("curate", tmp_path / "run")
    assert len(theirs) == 5
    assert theirs == {path: path.read_bytes() for path in (tmp_path / "run" / "svg").iterdir()}


def test_a_sheet_loads_neither_pandas_nor_linear_algebra(run, tmp_path):
    loaded = loaded_by("sheet", run, "-o", tmp_path / "sheet.png")
    assert "numba" in loaded and not loaded & {"pandas", "scipy.linalg"}


def test_our_process_can_still_have_them_when_it_needs_them(run):
    code = (
        "import sys; from lsys_gen.startup import own_process; own_process(); import lsys_gen; "
        "lsys_gen.draw('dragon'); import scipy.linalg; print(len(lsys_gen.load_catalog(sys.argv[1]).index))"
    )
    assert printed(code, run) == "60"


def test_a_users_program_is_left_as_it_was():
    code = (
        "import gc, lsys_gen; old = gc.get_threshold(); lsys_gen.measure('dragon'); import pandas, pyarrow; "
    )
    assert (
        printed(code + "print(old == gc.get_threshold(), pyarrow.array(pandas.Series([1, None])).null_count)")
        == "True 1"
    )


def test_with_a_full_cache_a_worker_draws_none_of_the_recipes_that_share_the_compiling(run):
    code = (
        "import sys; from lsys_gen.runs.executors import compiling as c; c.compile_share(0); "
        "c.compile_share(1); print('contourpy' in sys.modules, end=' '); c.was_compiled = lambda _: True; "
        "c.compile_share(0); print('contourpy' in sys.modules)"
    )
    assert printed(code) == "False True"


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc's heap is told what to keep")
@pytest.mark.parametrize(("ours", "kept"), [(True, False), (False, True)])
def test_only_our_process_gives_large_blocks_back(ours, kept):
    code = f"""
import mmap
from lsys_gen import startup
def resident(): return int(open("/proc/self/statm").read().split()[1]) * mmap.PAGESIZE
if {ours}: startup.own_process()
startup.give_back(megabytes=1)
len(b"x" * (20 << 20))
before = resident()
blocks = [b"x" * (2 << 20) for _ in range(40)]
del blocks[:-1]
print(resident() - before > 40 << 20)"""
    assert printed(code) == str(kept)
