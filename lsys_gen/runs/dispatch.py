"""Keeping workers busy, and putting what they return back in order, whatever dies on the way."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Protocol

import pyarrow as pa

from lsys_gen.errors import WorkError
from lsys_gen.runs.executors import Done, Executor, Failed, Task
from lsys_gen.search import SCHEMA, Job

QUEUED_PER_WORKER = 2  # one in hand and one waiting, so that no worker waits for the main process
AHEAD_PER_WORKER = 6  # batches that may be started beyond the first unfinished one; this bounds memory
SHARES = 8  # slots that a worker had no time for are shared out in at most this many tasks

# A task is tried twice and then halved. One slot is poison only if it fails again by itself, and again.
TRIES = 2
TRIES_ALONE = 3
# Finding one poisonous slot in a batch takes about a dozen failures. Far more means that nothing works.
FAILURES_IN_A_ROW = 30


@dataclass(frozen=True)
class Piece:
    """The rows of some slots of a batch, and whether those end it."""

    batch: int
    slots: range
    table: pa.Table
    last: bool


class Batches(Protocol):
    """Numbered jobs, such as a search's."""

    def needs(self, number: int) -> int:
        """How many batches must have been taken in before this one can be made."""

    def job(self, number: int) -> Job | None:
        """The batch of this number, or None past the last."""


class Dispatcher:
    """Gives out the search's jobs from a position on, and yields their rows in order of batch and slot.

    A job for which `done_before` is true is not given out, and yields a piece with no rows.

    Attributes:
        mishaps: Why workers failed, where their work was given out again.
    """

    def __init__(
        self,
        search: Batches,
        executor: Executor,
        batch: int,
        slot: int,
        done_before: Callable[[Job], bool] | None = None,
    ) -> None:
        self.mishaps: set[str] = set()
        self._done_before = done_before
        self._search = search
        self._executor = executor
        self._due = batch, slot
        self._next = batch, slot
        self._exhausted = False
        self._waiting: list[tuple[int, int, Task]] = []
        self._ready: dict[tuple[int, int], Piece] = {}
        self._running = 0
        self._open_slots = 0
        self._failures = 0

    @property
    def finished(self) -> bool:
        """Whether the search has no more jobs, and every piece has been yielded."""
        return self._exhausted and self._due == self._next

    def pieces(self, wanted: int | None, timeout: float) -> Iterator[Piece]:
        """Give out work, wait up to `timeout` seconds for some to end, and yield what is now in order.

        The search must be told of each batch that a piece ends before this is called again. Pieces that
        are not taken come next time.

        Args:
            wanted: How many more candidates are needed, if that is known.
        """
        self._give_out(wanted)
        must_wait = self._running and self._due not in self._ready
        for task, outcome in self._executor.collect(timeout if must_wait else 0):
            self._running -= 1
            if isinstance(outcome, Done):
                self._accept(task, outcome)
            else:
                self._retry(task, outcome)
        while piece := self._ready.pop(self._due, None):
            self._due = (piece.batch + 1, 0) if piece.last else (piece.batch, piece.slots.stop)
            self._open_slots -= len(piece.slots)
            yield piece

    def drain(self) -> None:
        """Wait for the tasks that are under way and drop their rows, which frees the executor."""
        while self._running:
            self._running -= len(self._executor.collect(timeout=0.1))

    def _give_out(self, wanted: int | None) -> None:
        while self._running < QUEUED_PER_WORKER * self._executor.workers:
            if not self._waiting and not self._open_batch(wanted):
                break
            if self._waiting:
                self._executor.submit(heapq.heappop(self._waiting)[2])
                self._running += 1

    def _open_batch(self, wanted: int | None) -> bool:
        batch, slot = self._next
        told = self._due[0]
        enough = wanted is not None and self._open_slots >= wanted and batch > told
        too_far = batch - told >= AHEAD_PER_WORKER * self._executor.workers
        if self._exhausted or enough or too_far or self._search.needs(batch) > told:
            return False
        job: Job | None = self._search.job(batch)
        if job is None:
            self._exhausted = True
            return False
        if self._done_before and self._done_before(job):
            self._ready[batch, slot] = Piece(batch, range(0), SCHEMA.empty_table(), last=True)
        else:
            self._queue(Task(batch, job, range(slot, len(job))))
            self._open_slots += len(job) - slot
        self._next = batch + 1, 0
        return True

    def _accept(self, task: Task, done: Done) -> None:
        table = done.table()
        slots, rest = task.slots[: len(table)], task.slots[len(table) :]
        self._ready[task.batch, slots.start] = Piece(task.batch, slots, table, slots.stop == len(task.job))
        if rest:
            shares = math.ceil(len(rest) / max(len(slots), 1))  # each about as much as it had time for
            self._split(replace(task, slots=rest, failures=0), min(shares, SHARES))
        if not task.poison:
            self._failures = 0

    def _retry(self, task: Task, failed: Failed) -> None:
        self._failures += 1
        if self._failures >= FAILURES_IN_A_ROW + QUEUED_PER_WORKER * self._executor.workers:
            raise WorkError(f"the workers keep failing: {failed.reason}.")
        self.mishaps.add(failed.reason)
        failures = task.failures + 1
        if len(task.slots) > 1 and failures >= TRIES:
            self._split(replace(task, failures=TRIES - 1), 2)
        else:
            self._queue(replace(task, failures=failures, poison=failures >= TRIES_ALONE))

    def _split(self, task: Task, shares: int) -> None:
        bounds = [len(task.slots) * share // shares for share in range(shares + 1)]
        for start, stop in itertools.pairwise(bounds):
            if stop > start:
                self._queue(replace(task, slots=task.slots[start:stop]))

    def _queue(self, task: Task) -> None:
        heapq.heappush(self._waiting, (task.batch, task.slots.start, task))
