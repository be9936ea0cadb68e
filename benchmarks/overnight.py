"""Watch a real sweep: its rate, memory, disk and distinct finds against time. Prints a Markdown table.

    python benchmarks/overnight.py --for 30m [options of lsys-gen sweep]

A distinct find is a niche whose best passing score is at least `scoring.GOOD`. The memory of one process is
resident, and that of all counts the libraries that they share once. Needs the `bench` extra.
"""

import argparse
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from watching import megabytes

from lsys_gen.runs import Run
from lsys_gen.runs.values import duration
from lsys_gen.scoring import GOOD

HEADER = (
    "Minutes",
    "Tried",
    "Rate, /s",
    "Main, MB",
    "Largest worker, MB",
    "All, MB",
    "Disk, MB",
    "Bytes a row",
    "Finds",
)


class Watch:
    """Reads a running sweep from outside, as another program would."""

    def __init__(self, folder):
        self.folder = folder
        self.finds = set()
        self.tried = self.seconds = self.main = self.worker = self.whole = 0

    def sample_memory(self, process):
        with suppress(psutil.Error):
            self.main = max(self.main, process.memory_info().rss)
            self.worker = max([self.worker, *(child.memory_info().rss for child in process.children())])
            self.whole = max(self.whole, 1e6 * megabytes(process))

    def report(self):
        """Print a row for the time since the last one. Memory is the peak in that time."""
        catalog = Run.open(self.folder).parts
        progress = catalog.progress()
        if progress.seconds == self.seconds or not progress.rows:
            return
        for table in catalog.tables(["niche", "score", "reject"]):
            good = table.filter(table["reject"].is_null())
            self.finds.update(good["niche"].to_numpy()[good["score"].to_numpy() >= GOOD].tolist())
        disk = sum(part.path.stat().st_size for part in catalog.parts())
        rate = (progress.tried - self.tried) / (progress.seconds - self.seconds)
        sizes = (size / 1e6 for size in (self.main, self.worker, self.whole, disk))
        figures = progress.tried, rate, *sizes, disk / progress.rows
        show([f"{progress.seconds / 60:.1f}", *(f"{figure:,.0f}" for figure in (*figures, len(self.finds)))])
        self.tried, self.seconds = progress.tried, progress.seconds
        self.main = self.worker = self.whole = 0


def show(cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--for", dest="time", default="1m", help="how long to sweep (1m)")
    parser.add_argument("--lines", type=int, default=6, help="how many rows to print (6)")
    parser.add_argument("--out", type=Path, help="keep the run in this new folder")
    options, rest = parser.parse_known_args()
    gap = duration(options.time) / options.lines
    with tempfile.TemporaryDirectory() as scratch:
        watch = Watch(options.out or Path(scratch, "run"))
        command = ["-m", "lsys_gen", "sweep", "--seed", "1", "--for", options.time, "--out", watch.folder]
        process = psutil.Popen([sys.executable, *command, *rest], stdout=sys.stderr)
        show(HEADER)
        show(["---"] * len(HEADER))
        lines, started = 1, time.monotonic()
        while process.poll() is None:
            watch.sample_memory(process)
            if (
                lines < options.lines
                and time.monotonic() - started > lines * gap
                and Run.is_run(watch.folder)
            ):
                watch.report()
                lines += 1
            time.sleep(1)
        if process.returncode:
            sys.exit(process.returncode)
        watch.report()


if __name__ == "__main__":
    main()
