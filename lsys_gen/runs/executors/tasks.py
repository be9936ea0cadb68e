"""What is sent to a worker, what comes back, and the interface between."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import pyarrow as pa

from lsys_gen.search import SCHEMA, Job, run_job

# A worker hands back what it has after about this long, so that slow candidates are saved as often as quick.
TASK_SECONDS = 3.0

# Has workers call some functions, and gives each one's result or a `Failed`.
Errands = Callable[[Sequence[Callable[[], Any]]], list[Any]]


@dataclass(frozen=True, eq=False)
class Task:
    """Some slots of a batch. A slot is one candidate, and gives one row.

    Attributes:
        failures: How often a worker failed on these slots, or on a task they were split from.
        poison: Write `error` rows instead of drawing, because drawing kills the worker.
    """

    batch: int
    job: Job
    slots: range
    failures: int = 0
    poison: bool = False


@dataclass(frozen=True)
class Done:
    """A row for each of a task's first slots, as one Arrow record batch, which is quick to pass around."""

    packed: bytes

    def table(self) -> pa.Table:
        """The rows."""
        batches = [pa.ipc.read_record_batch(pa.py_buffer(self.packed), SCHEMA)] if self.packed else []
        return pa.Table.from_batches(batches, SCHEMA)


@dataclass(frozen=True)
class Failed:
    """The worker died, hung or raised."""

    reason: str

    @classmethod
    def by(cls, error: BaseException) -> "Failed":
        return cls(": ".join(filter(None, (type(error).__name__, str(error).rstrip(".")))))


class Executor(Protocol):
    """Performs tasks, in any order."""

    @property
    def workers(self) -> int:
        """How many tasks it can work on at once, at present."""

    def submit(self, task: Task) -> None:
        """Queue a task."""

    def collect(self, timeout: float) -> list[tuple[Task, Done | Failed]]:
        """The tasks that have ended, waiting up to `timeout` seconds for the first."""

    def close(self) -> None:
        """Abandon what is unfinished, and leave nothing running."""


def perform(task: Task) -> Done:
    """Do as many of a task's slots as fit in `TASK_SECONDS`, and at least one."""
    table = run_job(task.job, only=task.slots, poison=task.poison, seconds=TASK_SECONDS)
    batches = table.combine_chunks().to_batches()
    return Done(b"".join(batch.serialize() for batch in batches))
