"""Workers on this machine. Each is a process, fed through pipes by a thread of its own."""

import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from lsys_gen.runs.executors.tasks import TASK_SECONDS, Done, Failed, Task

Result = TypeVar("Result")

HUNG_SECONDS = 300.0  # a task takes seconds, or a minute if it has kernels to compile on a slow machine
# Compiling, caches and holes in the heap leave memory in a process for good. A new one costs about a second.
RENEWAL_SECONDS = 300.0
PACKAGE = Path(__file__).parents[2]

_START = (
    "from lsys_gen.startup import own_process; own_process(); "
    "from lsys_gen.runs.executors.worker import serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

# Out of the terminal's reach, so that Ctrl-C goes to the main process alone.
if sys.platform == "win32":
    _DETACHED: dict[str, Any] = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    _DETACHED: dict[str, Any] = {"start_new_session": True}


class _Errand(NamedTuple):
    work: Callable[[], Any]
    outcome: Future[Any]


class LocalExecutor:
    """Performs tasks in processes that are started when needed, and again when they die."""

    def __init__(self, workers: int | None = None) -> None:
        self.workers = workers or usable_cores()
        self._tasks: queue.SimpleQueue[Task | _Errand | None] = queue.SimpleQueue()
        self._ended: queue.SimpleQueue[tuple[Task, Done | Failed]] = queue.SimpleQueue()
        self._wants_tasks = True
        code = _installed()
        self._pool = [_Worker([str(number)] * (self.workers > 1), code) for number in range(self.workers)]
        self._threads = [threading.Thread(target=self._feed, args=(one,), daemon=True) for one in self._pool]
        for thread in self._threads:
            thread.start()

    def submit(self, task: Task) -> None:
        """Queue a task."""
        self._tasks.put(task)

    def collect(self, timeout: float) -> list[tuple[Task, Done | Failed]]:
        """The tasks that have ended, waiting up to `timeout` seconds for the first."""
        try:
            first = self._ended.get(timeout=timeout)
        except queue.Empty:
            self._kill_the_hung()
            return []
        return [first, *(self._ended.get() for _ in range(self._ended.qsize()))]

    def run_errands(
        self, errands: Sequence[Callable[[], Result]], stop: Callable[[], bool], *, patient: bool = False
    ) -> list[Result | Failed]:
        """Have the workers call some functions, in turn with their tasks, and wait for that or for `stop`.

        Unless it is `patient`, one that takes minutes counts as hung.
        """
        outcomes: list[Future[Any]] = [Future() for _ in errands]
        for errand in map(_Errand, errands, outcomes):
            self._tasks.put(errand)
        while wait(outcomes, timeout=0.1).not_done and not stop():
            if not patient:
                self._kill_the_hung()
        return [one.result() if one.done() else Failed("it was stopped") for one in outcomes]

    def drop_tasks(self) -> None:
        """Do only errands from now on. A worker that is slow to finish its task is replaced."""
        self._wants_tasks = False
        for worker in self._pool:
            worker.hurry()

    def close(self) -> None:
        """Kill the workers, and wait until they are gone."""
        for worker in self._pool:
            worker.retire()
            self._tasks.put(None)
        for thread in self._threads:
            thread.join()

    def _kill_the_hung(self) -> None:
        for worker in self._pool:
            worker.kill_if_hung()

    def _feed(self, worker: "_Worker") -> None:
        while task := self._tasks.get():
            if isinstance(task, _Errand):
                task.outcome.set_result(worker.perform(task.work))
            elif self._wants_tasks:
                self._ended.put((task, worker.perform(task)))
            worker.renew_if_due()
        worker.bury()


class _Worker:
    def __init__(self, arguments: list[str], code: dict[Path, int]) -> None:
        self._arguments, self._code = arguments, code
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline = math.inf
        self._renewal = time.monotonic() + RENEWAL_SECONDS
        self._retired = False
        self._starting = threading.Lock()

    def perform(self, task: Task | Callable[[], Any]) -> Any:
        self._deadline = time.monotonic() + HUNG_SECONDS
        try:
            process = self._process or self._start()
            assert process.stdin and process.stdout
            pickle.dump(task, process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except Exception as error:
            status = self.bury()
            return Failed(f"a worker could not start: {error}" if status is None else _ending(status))
        finally:
            self._deadline = math.inf

    def hurry(self) -> None:
        if self._deadline < math.inf:
            self._deadline = time.monotonic() + TASK_SECONDS

    def kill_if_hung(self) -> None:
        if time.monotonic() > self._deadline:
            self._kill()

    def renew_if_due(self) -> None:
        if time.monotonic() >= self._renewal:
            self._renewal = time.monotonic() + RENEWAL_SECONDS
            if _installed() == self._code:  # after an upgrade, a new worker would run another version
                self._kill()
                self.bury()

    def retire(self) -> None:
        with self._starting:
            self._retired = True
            self._kill()

    def bury(self) -> int | None:
        """End the process if there is one, free its pipes, and give its exit status."""
        process, self._process = self._process, None
        if process is None:
            return None
        with suppress(subprocess.TimeoutExpired):
            process.wait(timeout=1)  # one that is already on its way out has a more telling status
        with suppress(OSError), process:
            process.kill()
        return process.returncode

    def _start(self) -> "subprocess.Popen[bytes]":
        path = os.pathsep.join(os.path.abspath(folder) for folder in sys.path if folder)
        with self._starting:
            if self._retired:
                raise OSError("the sweep is over")
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *self._arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": path},
                **_DETACHED,
            )
        assert process.stdout
        pickle.load(process.stdout)
        return process

    def _kill(self) -> None:
        if process := self._process:
            process.kill()


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _installed() -> dict[Path, int]:
    """When each file of our code and models was last changed. It is empty if one vanishes meanwhile."""
    try:
        return {path: path.stat().st_mtime_ns for kind in ("*.py", "*.json") for path in PACKAGE.rglob(kind)}
    except OSError:
        return {}


def _ending(status: int) -> str:
    return (
        f"a worker was killed by signal {-status}" if status < 0 else f"a worker exited with status {status}"
    )
