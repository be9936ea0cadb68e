"""The main process through a whole night's candidates, in a few minutes. Prints a Markdown table.

    python benchmarks/main_process.py RUN [--count N] [--out FOLDER]

No candidate is drawn: each batch is answered with rows of a real run, under new IDs and with jittered
scores, and the critic agrees with those. Everything else, the refreshing of the sheet included, is as in a
sweep. The longer the run, the more kinds of grammar it has met, and the truer the figures. Needs the `bench`
extra.
"""

import argparse
import tempfile
import threading
import time
from pathlib import Path
from unittest import mock

import psutil
from replay import Replay

from lsys_gen.api.sweeps import request
from lsys_gen.runs import Observer, Run, runner
from lsys_gen.runs.catalog import PART_ROWS
from lsys_gen.runs.executors import LocalExecutor
from lsys_gen.runs.reviewing import Reviewer
from lsys_gen.startup import own_process

LINES = 6


class Meter(Observer):
    """Prints a row every so many candidates, with the most memory held since the last one."""

    def __init__(self, every):
        self.every = self.due = every
        self.peak = 0
        threading.Thread(target=self.sample, daemon=True).start()

    def sample(self):
        while True:
            self.peak = max(self.peak, psutil.Process().memory_info().rss)
            time.sleep(0.02)

    def started(self, run, progress, total):
        self.run, self.ready = run, time.perf_counter()

    def advanced(self, progress):
        if progress.tried >= self.due:
            disk = sum(part.path.stat().st_size for part in self.run.parts.parts())
            figures = self.due, progress.rows, self.peak / 1e6, disk / 1e6
            print("| " + " | ".join(f"{figure:,.0f}" for figure in figures) + " |", flush=True)
            self.due, self.peak = self.due + self.every, 0


class Echo(LocalExecutor):
    """Answers tasks from a run. Its real worker only runs errands."""

    def __init__(self, run):
        super().__init__(1)
        self.answer, self.waiting = Replay(run), []

    def submit(self, task):
        self.waiting.append(task)

    def collect(self, timeout):
        return [(task := self.waiting.pop(0), self.answer(task))] if self.waiting else []


def agreeing(reviewer, workers, model, rows):
    return {row["id"]: (row["score"], row["fingerprint"]) for row in rows.to_pylist()}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("run", type=Path, help="a default sweep's folder")
    parser.add_argument("--count", type=int, default=4_800_000, help="candidates to take in")
    parser.add_argument("--out", type=Path, help="keep the run in this new folder")
    options = parser.parse_args()
    count = options.count
    own_process()
    with tempfile.TemporaryDirectory() as folder:
        night, meter = options.out or Path(folder, "night"), Meter(count // LINES)
        print("| Tried | Rows | Peak memory, MB | Disk, MB |\n|--:|--:|--:|--:|")
        # Parts are as long as on one machine, and every line of the table has its refreshes.
        pace = {"SAVE_ROWS": PART_ROWS, "LONGEST_REFRESH_SECONDS": 15, "REFRESH_SHARE": 1}
        with (
            mock.patch.multiple(runner, open_executor=lambda *_: Echo(Run.open(options.run)), **pace),
            mock.patch.multiple(Reviewer, _reviews_of=agreeing, _found_model=lambda *_: night),
        ):
            request([], {"seed": 1, "count": count, "out": night}).run(meter)
            asked = time.perf_counter()
            request([], {"seed": 1, "count": count + 1, "out": night}).run(meter)
        print(f"\nResuming took {meter.ready - asked:.0f} s.")


if __name__ == "__main__":
    main()
