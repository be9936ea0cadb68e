"""How many Dask workers one main process can keep busy. Prints a Markdown table.

    python benchmarks/feeding.py RUN

A real sweep times a worker. Then a sweep runs on a cluster whose worker answers at once with stored rows, so
that the main process works flat out. The estimate is the ratio of their CPU times. RUN is a default sweep of
over 300,000 candidates, so that no row of it comes twice. Needs the `bench` and `cluster` extras.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path
from unittest import mock

import distributed
from speed import RECIPES, Stopwatch, cpu_with_workers, table

from lsys_gen.api.sweeps import request
from lsys_gen.runs import Run
from lsys_gen.runs.executors import cluster, tasks
from lsys_gen.startup import own_process

THREADS = 50  # that the main process takes the cluster to have
REAL, REPLAYED = 12_000, 300_000  # candidates


def worker_seconds(sources, options):
    """The CPU time that a candidate takes."""
    request(sources, options | {"workers": 1}).run(watch := Stopwatch(workers_cpu))
    return watch.spent / watch.tried


def workers_cpu():
    return cpu_with_workers() - time.process_time()


def main_seconds(client, rows, pace, sources, options):
    """The CPU time that a candidate takes the main process, if workers give a run's rows at some pace."""
    client.run(replaying, rows, int(tasks.TASK_SECONDS / pace))
    options = options | {"count": REPLAYED, "scheduler": client.scheduler.address, "keep": 0}
    with (
        mock.patch.object(cluster.ClusterExecutor, "workers", cluster.BUNDLE * THREADS),
        tempfile.TemporaryDirectory() as folder,
    ):
        request(sources, options | {"out": folder}).run(watch := Stopwatch())
    return watch.spent / watch.tried


def replaying(folder, most):
    """Run on a Dask worker, to make it answer with a run's rows."""
    replay = import_module("replay")
    import_module("lsys_gen.runs.executors.tasks").perform = replay.Replay(replay.Run.open(folder), most)


@contextmanager
def loopback_cluster(folder):
    """A client of a scheduler and a worker, each in a process of its own."""
    note = str(folder / "scheduler.json")
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent)}
    options = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        for role in (["scheduler", "--port", "0"], ["worker", "--nthreads", "1", "--no-nanny"]):
            command = [sys.executable, "-m", "dask", *role, *options, "--scheduler-file", note]
            process = subprocess.Popen(command, stderr=subprocess.DEVNULL, env=environment)
            stack.callback(stack.enter_context(process).kill)
        with distributed.Client(scheduler_file=note, timeout=60) as client:
            client.wait_for_workers(1)
            yield client


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("run", type=Path, help="a long default sweep's folder")
    run = Run.open(parser.parse_args().run)
    if (tried := run.parts.progress().tried) < REPLAYED:
        parser.error(f"{run.path} has only {tried:,} candidates")
    own_process()
    with tempfile.TemporaryDirectory() as scratch, loopback_cluster(Path(scratch)) as client:
        angles, first, copy = (Path(scratch, name) for name in ("angles", "first", "copy"))
        coarse, fine = ({"angle": f"10:170:{160 * len(RECIPES) / count:.3}"} for count in (REAL, REPLAYED))
        with mock.patch("lsys_gen.search.emitters.angles.SMALL_BATCHES", 0):  # as in the finer sweep
            pace = worker_seconds(RECIPES, coarse | {"keep": 0, "out": angles})
        costs = {"Angles": (pace, main_seconds(client, angles, pace, RECIPES, fine))}
        early = worker_seconds([], {"seed": 1, "count": REAL, "keep": 0, "out": first})
        late = worker_seconds([shutil.copytree(run.path, copy)], {"count": tried + REAL, "for_": "1000h"})
        for name, pace in (("A first sweep's", early), ("A long sweep's", late)):
            costs[name] = pace, main_seconds(client, run.path, pace, [], {"seed": 1})
    rows = [
        (name, f"{1e6 * worker:,.0f}", f"{1e6 * own:.1f}", f"{worker / own:.0f}")
        for name, (worker, own) in costs.items()
    ]
    table("CPU time a candidate", ("Candidates", "Worker, µs", "Main, µs", "Workers it can feed"), rows)


if __name__ == "__main__":
    main()
