"""Stand-ins for a sweep's workers."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from lsys_gen.runs import Run
from lsys_gen.runs.executors import Done, Task
from lsys_gen.runs.executors.tasks import perform
from lsys_gen.search import SCHEMA
from lsys_gen.search.jobs import LARGE_BATCH


class InProcess:
    """An executor that works where it is called, so that one clock sees the whole sweep."""

    workers = 1

    def __init__(self):
        self.tasks = []

    def submit(self, task):
        self.tasks.append(task)

    def collect(self, timeout):
        return [(task := self.tasks.pop(0), perform(task))] if self.tasks else []

    def close(self):
        pass


class Replay:
    """Gives a run's rows round and round, under new IDs and with jittered scores, a part at a time.

    It answers at most `most` slots of a task, as a worker does whose time runs out.
    """

    def __init__(self, run: Run, most: int = LARGE_BATCH) -> None:
        self._parts, self._left, self._most = _parts(run), SCHEMA.empty_table(), most

    def __call__(self, task: Task) -> Done:
        random, size = np.random.default_rng([task.batch, task.slots.start]), min(len(task.slots), self._most)
        while len(self._left) < size:
            self._left = pa.concat_tables([self._left, next(self._parts)])
        rows, self._left = self._left.slice(0, size), self._left.slice(size)
        ids = [f"x{number:013x}" for number in random.integers(1 << 52, size=size).tolist()]
        scores = rows["score"].to_numpy() * random.uniform(0.9, 1, size)
        for name, values in (("id", ids), ("score", scores)):
            rows = rows.set_column(SCHEMA.get_field_index(name), name, pa.array(values))
        return Done(rows.combine_chunks().to_batches()[0].serialize().to_pybytes())


def _parts(run: Run) -> Iterator[pa.Table]:
    while True:
        yield from run.parts.tables(SCHEMA.names)
