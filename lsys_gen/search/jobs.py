"""A batch of candidates, small enough to send to a worker, and how the worker turns it into rows."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import pyarrow as pa

from lsys_gen.search import rows
from lsys_gen.search.evaluation import Evaluator, Trial
from lsys_gen.search.plan import Candidate, Plan

# Small batches share a short sweep evenly and let evolution learn early; large ones spare the main process.
BATCH, LARGE_BATCH = 128, 512
SMALL_BATCHES = 400  # a sweep that needs more goes on to large ones
AT_ONCE = 32  # candidates that are made before any is drawn, which keeps that code in the processor's caches


@dataclass(frozen=True)
class Job(ABC):
    """Candidates that a worker makes for itself. `plan` has neither parents nor scorer."""

    plan: Plan
    size: int

    def __len__(self) -> int:
        return self.size

    @abstractmethod
    def candidate(self, slot: int) -> Candidate:
        """One of the job's candidates, the same in any process."""


@dataclass(frozen=True)
class Listed(Job):
    """Candidates given outright."""

    listed: tuple[Candidate, ...]

    def candidate(self, slot: int) -> Candidate:
        return self.listed[slot]


def run_job(job: Job, only: range | None = None, poison: bool = False, seconds: float = math.inf) -> pa.Table:
    """Try a job's candidates and return a row for each.

    Args:
        job: What to try.
        only: Just these of its candidates, to find one that kills the process.
        poison: Reject them as errors without drawing them.
        seconds: Stop after the first candidate that ends later than this.
    """
    evaluator, trials, deadline = Evaluator(job.plan), [], time.monotonic() + seconds
    slots = range(len(job)) if only is None else range(only.start, min(only.stop, len(job)))
    for candidate in _candidates(job, slots):
        trials.append(Trial(candidate, candidate.recipe, "error") if poison else evaluator.trial(candidate))
        if time.monotonic() > deadline:
            break
    return rows.table(trials, job.plan.filters, job.plan.weights)


def _candidates(job: Job, slots: range) -> Iterator[Candidate]:
    for start in range(0, len(slots), AT_ONCE):
        yield from [job.candidate(slot) for slot in slots[start : start + AT_ONCE]]
