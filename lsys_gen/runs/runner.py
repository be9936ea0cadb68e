"""The sweep itself: give out work, take in rows, save often, and keep the curated files fresh."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from lsys_gen.awake import keep_awake
from lsys_gen.errors import UserFacingError, WorkError
from lsys_gen.notices import notify
from lsys_gen.runs.commands import command
from lsys_gen.runs.curating import CHOICES, Curation, Curator
from lsys_gen.runs.executors import Executor, LocalExecutor, open_executor
from lsys_gen.runs.folder import Run
from lsys_gen.runs.following import FolderGoneError, Follower
from lsys_gen.runs.intake import Intake
from lsys_gen.runs.interruption import Interruption, interruptible
from lsys_gen.runs.learning import remember_sheet
from lsys_gen.runs.memory import Memory
from lsys_gen.runs.opening import claimed, intended
from lsys_gen.runs.parts import Progress, Versions
from lsys_gen.runs.remeasuring import remeasure
from lsys_gen.runs.repair import repair
from lsys_gen.runs.reviewing import Reviewer, check_critic
from lsys_gen.runs.reviews import has_critic
from lsys_gen.runs.settings import Parents, Settings
from lsys_gen.runs.stopping import is_asked_to_stop, stoppable
from lsys_gen.runs.summary import resume_command
from lsys_gen.search import DEFAULT_COUNT, Search
from lsys_gen.startup import give_back

TICK_SECONDS = 0.1
SAVE_SECONDS = 5.0
FIRST_SAVE_SECONDS = 1.0  # a new run saves sooner, so that a browser has something to show
SAVE_ROWS = 20_000  # a large cluster fills memory sooner than the clock comes round
LONG_ROWS = 25_000  # from which memory matters more than the main process's speed
ASLEEP_SECONDS = 30.0  # a longer gap between ticks is a machine that slept, and is not counted as work

# The sheet appears early, and is then refreshed ever less often, taking at most a twentieth of one core.
FIRST_REFRESH_SECONDS = 15.0
LONGEST_REFRESH_SECONDS = 120.0
REFRESH_SHARE = 0.05
NEARLY_OVER_SECONDS = 15.0

Ending = Literal["count", "time", "exhausted", "interrupted"]


@dataclass(frozen=True)
class Outcome:
    """A sweep's run, why it stopped, and what was curated."""

    run: Run
    ending: Ending
    curation: Curation


class Observer:
    """Is told how a sweep is going. This one ignores it."""

    def started(self, run: Run, progress: Progress, total: int | None) -> None:
        """The folder is ready. `total` is at most how many candidates the search has, if it has an end."""

    def advanced(self, progress: Progress) -> None:
        """Called several times a second."""

    def noted(self, message: str) -> None:
        """Something the user should know, which does not stop the sweep."""

    def stopped(self, ending: Ending) -> None:
        """The rows are saved, and curation is about to start."""


def run_sweep(
    parents: Parents, settings: Settings, out: Path | None = None, observer: Observer | None = None
) -> Outcome:
    """Start a run in `out`, or in a new folder under outputs/, or resume the same run if it is there.

    Whatever can be refused is refused before anything is written.
    """
    give_back(megabytes=1)  # the text columns of a part, or of the shortlist
    observer = observer or Observer()
    record = intended(parents, settings, out)
    check_critic(record.settings)
    memory = Memory.of_sweep(record.settings, out)
    search = Search(record.settings.plan(record.parents), memory.guide(record.settings))
    if search.total is None and record.settings.count is None and record.settings.seconds is None:
        record = replace(record, settings=replace(record.settings, count=DEFAULT_COUNT))
    with (
        closing(open_executor(settings.workers, settings.scheduler)) as executor,
        claimed(record, out) as run,
        stoppable(run),
        closing(Follower(run)) as folder,
        keep_awake(),
    ):
        try:
            folder.do(lambda: memory.keep_in(run))
            folder.do(partial(_prepare, run, search, executor))
            sweep = _Sweep(run, folder, search, executor, observer)
            del search  # so that the sweep can free it
            with interruptible() as interruption:
                return sweep.complete(interruption)
        except FolderGoneError:
            raise
        except (OSError, WorkError) as error:
            raise _stopped_by(error, run) from None


def _prepare(run: Run, search: Search, executor: Executor) -> None:
    """Bring what a run has stored up to what this version needs to go on from."""
    repair(run, executor)
    run.write_record(run.parts.progress())
    with run.locked("curate"):
        remember_sheet(run)
    if search.learns:
        remeasure(run, run.record.settings)


class _Sweep:
    def __init__(
        self, run: Run, folder: Follower, search: Search, executor: Executor, observer: Observer
    ) -> None:
        self._run = run
        self._settings = run.record.settings
        self._executor = executor
        self._observer = observer
        self._folder = folder
        self._intake = folder.do(lambda: Intake(run, search))
        self._progress = self._intake.progress
        self._dispatcher = self._intake.dispatcher(executor)
        self._curator = folder.do(lambda: Curator(run))
        self._over, self._abandoned = threading.Event(), threading.Event()
        self._is_reviewing = has_critic(self._settings)
        self._total = search.total
        self._begun_by_another = run.parts.parts()[0].versions != Versions.current()

    def complete(self, interruption: Interruption) -> Outcome:
        self._observer.started(self._run, self._progress, self._total)
        self._note_inheritance()
        refresher = threading.Thread(target=self._keep_fresh, daemon=True)
        refresher.start()
        try:
            ending = self._work(interruption)
        except WorkError:
            self._folder.do(self._intake.save)
            raise
        else:
            self._folder.do(self._intake.save)
            self._observer.stopped(ending)
            del self._intake, self._dispatcher  # the search's memory makes room for the last curation
            if isinstance(self._executor, LocalExecutor) and ending != "interrupted":
                self._over.set()
                self._executor.drop_tasks()
                refresher.join()
                return Outcome(self._run, ending, self._last_curation(self._executor, interruption))
        finally:
            self._over.set()
            self._abandoned.set()
            self._executor.close()
            refresher.join()
        if has_critic(self._settings) and ending != "interrupted":
            with closing(LocalExecutor(self._settings.workers)) as workers:
                return Outcome(self._run, ending, self._last_curation(workers, interruption))
        return Outcome(self._run, ending, self._folder.do(self._curator.refresh))

    def _last_curation(self, workers: LocalExecutor, interruption: Interruption) -> Curation:
        stop = partial(self._is_stopped, interruption)
        if has_critic(self._settings):
            self._review(partial(Reviewer(self._run, self._settings, stop).finish, workers))
        return self._refresh(workers, stop)

    def _refresh(self, workers: Executor, stop: Callable[[], bool]) -> Curation:
        errands = partial(workers.run_errands, stop=stop) if isinstance(workers, LocalExecutor) else None
        return self._folder.do(partial(self._curator.refresh, errands))

    def _work(self, interruption: Interruption) -> Ending:
        intake, progress, count = self._intake, self._progress, self._settings.count
        saved_at = ticked_at = time.monotonic()
        noted: set[str] = set()
        while not (ending := self._ending(interruption)):
            for piece in self._dispatcher.pieces(count and count - progress.tried, TICK_SECONDS):
                intake.take(piece)
                if intake.full or intake.barren or intake.unsaved_rows >= SAVE_ROWS:
                    break
            for reason in sorted(self._dispatcher.mishaps - noted):
                noted.add(reason)
                self._observer.noted(f"Some work is being done again, since it failed: {reason}.")
            now = time.monotonic()
            progress.seconds += now - ticked_at if now - ticked_at < ASLEEP_SECONDS else 0.0
            ticked_at = now
            wait = min(SAVE_SECONDS, max(FIRST_SAVE_SECONDS, progress.seconds / 2))
            if now - saved_at >= wait or intake.unsaved_rows >= SAVE_ROWS:
                self._folder.do(intake.save)
                saved_at = now
                if progress.rows >= LONG_ROWS:
                    give_back(megabytes=1 / 16)  # any column of a part; it is slower, but leaves no holes
            self._observer.advanced(progress)
        return ending

    def _ending(self, interruption: Interruption) -> Ending | None:
        if self._intake.full:
            return "count"
        late = self._settings.seconds is not None and self._progress.seconds >= self._settings.seconds
        if late and self._progress.tried:  # a first sweep may spend all of a short time compiling
            return "time"
        if self._dispatcher.finished or self._intake.barren:
            return "exhausted"
        return "interrupted" if self._is_stopped(interruption) else None

    def _is_stopped(self, interruption: Interruption) -> bool:
        return bool(interruption) or is_asked_to_stop(self._run)

    def _keep_fresh(self) -> None:
        """Curate now and then, beside the sweep. A failure here must not cost the night's work."""
        wait, reviewer = FIRST_REFRESH_SECONDS, Reviewer(self._run, self._settings, self._over.is_set)
        while not self._over.wait(wait):
            started = time.thread_time()
            try:
                if self._is_reviewing and isinstance(self._executor, LocalExecutor):
                    self._review(partial(reviewer.keep_up, self._executor))
                if self._folder.do(self._run.parts.progress).rows and not self._is_nearly_over():
                    self._refresh(self._executor, self._abandoned.is_set)
                    wait = min(2 * wait, LONGEST_REFRESH_SECONDS)
            except FolderGoneError:
                return
            except (UserFacingError, OSError) as error:
                self._observer.noted(f"The contact sheet could not be refreshed this time: {error}")
            wait = max(wait, min((time.thread_time() - started) / REFRESH_SHARE, 10 * wait))

    def _is_nearly_over(self) -> bool:
        """Whether the last sheet is so near that making one now would only delay it."""
        settings, progress = self._settings, self._progress
        count = min(filter(None, (settings.count, self._total)), default=math.inf)
        left = min(
            progress.seconds * (count / max(progress.tried, 1) - 1),
            (settings.seconds or math.inf) - progress.seconds,
        )
        return self._over.is_set() or left < NEARLY_OVER_SECONDS

    def _review(self, some: Callable[[], None]) -> None:
        """Let the critic work. If it cannot, it is not asked again until the sweep is over."""
        try:
            self._folder.do(some)
        except FolderGoneError:
            raise
        except (UserFacingError, OSError) as error:
            self._is_reviewing = False
            notify(f"Going on without the critic: {error}")

    def _note_inheritance(self) -> None:
        if self._curator.choices:
            self._observer.noted(
                f"Curating as you last asked, in {self._run.path / CHOICES}. "
                f"`{command('curate', self._run.path)}` goes back to the sweep's own settings."
            )
        if self._begun_by_another:
            self._observer.noted(
                "Another version of lsys-gen began this run, so it may go on in another direction."
            )


def _stopped_by(error: OSError | WorkError, run: Run) -> WorkError:
    way_on = f"What was saved is safe. Resume with: {resume_command(run)}"
    if isinstance(error, WorkError):
        return WorkError(error.message, f"{error.hint}\n  {way_on}".strip())
    place = Path(error.filename2 or run.path)
    return WorkError(f"could not write to {place}: {error.strerror or error}.", way_on)
