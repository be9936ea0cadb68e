"""The work that local workers do besides their tasks."""

import os
import time
from contextlib import closing
from functools import partial

import pytest

import lsys_gen
from lsys_gen.runs.executors import Failed, LocalExecutor, local
from tests.runs.helpers import assert_same_run, wait_for


@pytest.fixture
def workers():
    with closing(LocalExecutor(1)) as executor:
        yield executor


def never():
    return False


def test_an_errand_that_fails_or_kills_its_worker_costs_no_other(workers):
    errands = [partial(int, "x"), partial(os._exit, 3), partial(int, "7")]
    raised, died, result = workers.run_errands(errands, never)
    assert (raised.reason.startswith("ValueError"), type(died), result) == (True, Failed, 7)


def test_a_hung_errand_is_ended_unless_we_are_patient(workers, monkeypatch):
    workers.run_errands([int], never)
    monkeypatch.setattr(local, "HUNG_SECONDS", 0.01)
    assert workers.run_errands([partial(time.sleep, 0.4)], never, patient=True) == [None]
    assert isinstance(workers.run_errands([partial(time.sleep, 600)], never)[0], Failed)


def test_errands_do_not_wait_for_tasks_that_were_dropped(workers, monkeypatch, tmp_path):
    monkeypatch.setattr(local, "TASK_SECONDS", 0.01)
    workers.submit(partial(exec, f"open({str(tmp_path / 'begun')!r}, 'w'); __import__('time').sleep(600)"))
    workers.submit((tmp_path / "next").touch)
    wait_for((tmp_path / "begun").exists)
    workers.drop_tasks()
    assert workers.run_errands([partial(int, "7")], never) == [7]
    assert not (tmp_path / "next").exists()


def test_a_sheet_is_whole_though_workers_fail_to_draw_it(monkeypatch, tmp_path):
    sweep = partial(lsys_gen.sweep, "dragon", mutate="random", count=60, keep=4, seed=1, workers=1)
    plain = sweep(out=tmp_path / "plain")
    monkeypatch.setattr(LocalExecutor, "run_errands", lambda _, errands, stop: [Failed("no")] * len(errands))
    assert_same_run(plain, failing := sweep(out=tmp_path / "failing"))
    assert sorted(os.listdir(failing / "svg")) == sorted(os.listdir(plain / "svg")) != []
