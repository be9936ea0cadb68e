"""What `sweep` and `curate` show: a progress bar on a terminal, and plain lines in a log."""

import sys
import time
from collections import deque
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bar

from lsys_gen.cli.streams import unfailing
from lsys_gen.runs import Observer, Run
from lsys_gen.runs.curating import Curation
from lsys_gen.runs.parts import Progress
from lsys_gen.runs.runner import Ending
from lsys_gen.runs.summary import clock, resume_command, summary

# The rate is taken over this long, which soon forgets a slow start, or over this share of the run so far,
# which rides out the critic's turns.
RATE_SECONDS, RATE_SHARE = 10.0, 0.3
FIRST_LINE_SECONDS = 5.0  # a log gets a line this soon, and then ever less often
LONGEST_LINE_SECONDS = 300.0


class Display(Observer):
    """Shows a sweep's progress on standard error."""

    def __init__(self) -> None:
        self._console = Console(stderr=True, highlight=False, markup=False, emoji=False, soft_wrap=True)
        self._bar = Bar(
            BarColumn(bar_width=24),
            TextColumn("{task.description}", markup=False),
            console=self._console,
            transient=True,
            refresh_per_second=4,
            redirect_stdout=False,
        )
        self._task = self._bar.add_task("", total=None)
        self._samples: deque[tuple[float, int]] = deque()
        self._count: int | None = None
        self._seconds: float | None = None
        self._line_gap = FIRST_LINE_SECONDS
        self._line_due = time.monotonic() + FIRST_LINE_SECONDS
        self._status = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_interactive:
            self._bar.stop()

    def started(self, run: Run, progress: Progress, total: int | None) -> None:
        """Say where the run is, and how to carry it on."""
        settings = run.record.settings
        self._count = min(filter(None, (settings.count, total)), default=None)
        self._seconds = settings.seconds
        self._samples.append((progress.seconds, progress.tried))
        doing = f"Resuming {run.path} after {progress.tried:,} candidates"
        self.noted(f"{doing if progress.tried else f'Sweeping into {run.path}'}, with seed {settings.seed}.")
        self.noted(f"If it stops, resume with: {resume_command(run)}")
        if self._console.is_interactive:
            self._bar.start()

    def advanced(self, progress: Progress) -> None:
        """Update the bar, or write a line if one is due."""
        if self._samples[-1][1] == progress.tried and len(self._samples) == 1:
            self._status = "starting the workers; a first sweep also compiles"
            self._bar.update(self._task, description=self._status)
        else:
            self._show(progress)
        if not self._console.is_interactive and time.monotonic() >= self._line_due:
            self.noted(self._status)
            self._line_gap = min(2 * self._line_gap, LONGEST_LINE_SECONDS)
            self._line_due = time.monotonic() + self._line_gap

    def noted(self, message: str) -> None:
        """Write a line above the bar."""
        self._console.print(message)

    def stopped(self, ending: Ending) -> None:
        """Say why the sweep stopped, if that is news."""
        if ending == "interrupted":
            self.noted("Saved. Curating what there is; Ctrl-C again skips that.")
        elif not self._console.is_interactive and len(self._samples) > 1:
            self.noted(self._status)
        self._bar.update(self._task, description="curating", completed=1, total=1)

    def _show(self, progress: Progress) -> None:
        samples = self._samples
        if progress.seconds - samples[-1][0] >= 0.25 or len(samples) == 1:
            samples.append((progress.seconds, progress.tried))
        span = max(RATE_SECONDS, RATE_SHARE * progress.seconds)
        while len(samples) > 2 and progress.seconds - samples[1][0] >= span:
            samples.popleft()
        rate = (progress.tried - samples[0][1]) / max(progress.seconds - samples[0][0], 1e-3)
        shares, waits = [], []
        if self._count:
            shares.append(progress.tried / self._count)
            waits += [(self._count - progress.tried) / rate] if rate else []
        if self._seconds:
            shares.append(progress.seconds / self._seconds)
            waits.append(self._seconds - progress.seconds)
        left = f", {clock(max(0, min(waits)))} left" if waits else ""
        self._status = f"{progress.tried:,} tried, {progress.passed:,} passed, {rate:,.0f}/s{left}"
        self._bar.update(self._task, description=self._status, completed=max(shares, default=0), total=1)


def show_result(run: Run, curation: Curation) -> None:
    """Write the summary to standard error, and the path of the result to standard output."""
    sheet = bool(curation.settings.keep)
    print(*summary(run, curation), "Contact sheet:" if sheet else "Catalog:", sep="\n", file=sys.stderr)
    with unfailing("stdout"):
        print(run.sheet_path if sheet else run.parts.path, flush=True)
