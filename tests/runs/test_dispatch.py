"""How work is cut up and sent, where a large cluster depends on it."""

import pickle
from itertools import product
from random import Random

import pytest

from lsys_gen.runs import Run, catalog, runner
from lsys_gen.runs.dispatch import SHARES, Dispatcher
from lsys_gen.runs.executors import Task
from lsys_gen.runs.executors.tasks import perform
from lsys_gen.search import Search
from tests.runs.helpers import KOCH, Shuffling
from tests.search.helpers import plan_of


class Hurried(Shuffling):
    """Its first task has time for only so many slots."""

    def __init__(self, slots):
        super().__init__(1)
        self.slots, self.given = slots, []

    def submit(self, task):
        self.given.append(task.slots)
        super().submit(task)

    def collect(self, timeout):
        task, most = self.tasks.pop(0), None if len(self.given) > 1 else self.slots
        return [(task, perform(Task(task.batch, task.job, task.slots[:most])))]


class Flood(Shuffling):
    """Ends all its tasks at once."""

    def collect(self, timeout):
        tasks, self.tasks = self.tasks, []
        return [(task, perform(task)) for task in tasks]


@pytest.mark.parametrize(("done", "shares"), [(1, SHARES), (30, 3), (50, 1), (99, 1)])
def test_the_rest_of_a_batch_is_shared_out_by_its_pace(done, shares):
    executor = Hurried(done)
    dispatcher = Dispatcher(Search(plan_of(KOCH, angles=tuple(range(1, 101)))), executor, 0, 0)
    angles = []
    while not dispatcher.finished:
        angles += [
            angle for piece in dispatcher.pieces(None, 0) for angle in piece.table["angle"].to_pylist()
        ]
    assert angles == list(range(1, 101))
    assert len(executor.given) == 1 + shares


def test_a_flood_of_rows_is_saved_as_it_is_taken_in(sweep, monkeypatch):
    monkeypatch.setattr(runner, "open_executor", lambda *_: Flood(8))
    monkeypatch.setattr(runner, "SAVE_ROWS", 200)
    monkeypatch.setattr(catalog, "PART_ROWS", 200)
    parts = Run.open(sweep(KOCH, "--angle", "1:101:0.1", "--keep", 0)).parts.parts()
    assert [part.rows for part in parts] == [256, 256, 256, 233]


def test_a_batch_of_a_fine_sweep_carries_only_its_own_angles():
    angles = tuple(10 + step / 1000 for step in range(100_000))
    job = Search(plan_of(KOCH, angles=angles)).job(7)
    assert len(pickle.dumps(job)) < 10_000
    assert job.candidate(5).recipe.angle == pytest.approx(angles[7 * len(job) + 5])


@pytest.mark.parametrize("seed", range(20))
def test_batches_list_every_combination_in_order(seed):
    rng = Random(seed)
    depths, offsets, angles = (
        tuple(range(1, 1 + rng.choice(sizes))) for sizes in ((1, 3), (1, 2, 5), (1, 7, 64, 131))
    )
    search = Search(plan_of(KOCH, "dragon", iterations=depths, offsets=offsets, angles=angles))
    listed, number = [], 0
    while job := search.job(number):
        listed, number = listed + [job.candidate(slot) for slot in range(len(job))], number + 1
    found = [(one.origin, one.recipe.iterations, one.recipe.offset, one.recipe.angle) for one in listed]
    assert found == list(product((KOCH, "dragon"), depths, offsets, angles))
