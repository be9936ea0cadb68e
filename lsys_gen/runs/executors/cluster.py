"""Workers on a Dask cluster. Tasks and rows travel over its connections, so no disk is shared."""

import logging
import pickle
import queue
import re
import secrets
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from lsys_gen.errors import InputError, WorkError
from lsys_gen.runs.executors.tasks import Done, Failed, Task
from lsys_gen.version import __version__

try:
    import distributed
except ImportError:
    raise InputError(
        "--scheduler needs Dask, which is not installed.", 'Install it with: pip install "lsys-gen[cluster]"'
    ) from None

CONNECT_SECONDS = 5
FIRST_WORKER_SECONDS = 20  # workers started at the same moment as the sweep have joined by then
NO_WORKER_SECONDS = 600  # a cluster that has lost every worker gets time to start new ones
HEADCOUNT_SECONDS = 2.0
BUNDLE = 4  # tasks that travel as one when there are plenty, since Dask costs more per task than we do


class ClusterExecutor:
    """Performs tasks on whichever workers a scheduler has. They may come and go."""

    def __init__(self, address: str) -> None:
        if not re.fullmatch(r"(\w+://)?(\[[\da-fA-F:]+\]|[\w.-]+):\d{1,5}/?", address):
            raise InputError(
                f"--scheduler is {address!r}, which is not an address.", "Write tcp://HOST:8786."
            )
        self._address = address
        self._remote = _remote_function()
        self._unsent: list[Task] = []
        self._running: dict[distributed.Future, list[Task]] = {}
        self._ended: queue.SimpleQueue[distributed.Future] = queue.SimpleQueue()
        self._threads, self._counted_at, self._staffed_at = 0, 0.0, time.monotonic()
        self._client = self._connect()
        try:
            self._check_workers()
        except BaseException:
            self.close()
            raise

    @property
    def workers(self) -> int:
        """A bundle's worth for each thread that the cluster's workers have."""
        return BUNDLE * max(1, self._threads)

    def submit(self, task: Task) -> None:
        """Queue a task. It is sent at the next `collect`, in one message with any others."""
        self._unsent.append(task)

    def collect(self, timeout: float) -> list[tuple[Task, Done | Failed]]:
        """The tasks that have ended, waiting up to `timeout` seconds for the first."""
        self._count_workers()
        self._send()
        try:
            futures = [self._ended.get(timeout=timeout)]
        except queue.Empty:
            return []
        futures += [self._ended.get() for _ in range(self._ended.qsize())]
        ended: list[tuple[Task, Done | Failed]] = []
        for future, reply in zip(futures, self._replies(futures), strict=True):
            _check_version(reply, "a worker that joined the cluster")
            bundle = self._running.pop(future)
            outcomes = [reply] * len(bundle) if isinstance(reply, Failed) else pickle.loads(reply)
            ended += zip(bundle, outcomes, strict=True)
        return ended

    def close(self) -> None:
        """Leave the cluster, which drops our unfinished tasks and goes on running."""
        with suppress(OSError):
            self._client.close(timeout=CONNECT_SECONDS)

    def _connect(self) -> distributed.Client:
        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its tracebacks become our messages
        try:
            with warnings.catch_warnings(action="ignore"):
                return distributed.Client(self._address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError):
            raise WorkError(
                f"no Dask scheduler answers at {self._address}.",
                "Start one with `dask scheduler`, and check the address, the port and any firewall.",
            ) from None

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except OSError:
            raise self._no_workers() from None
        for worker, reply in self._ask(self._client.run, self._remote, __version__, None).items():
            _check_version(reply, f"the worker at {worker}")
        self._count_workers()

    def _send(self) -> None:
        bundles, self._unsent = self._bundles(), []
        if not bundles:
            return
        packed = [pickle.dumps(bundle, pickle.HIGHEST_PROTOCOL) for bundle in bundles]
        keys = [f"lsys-gen-{secrets.token_hex(16)}" for _ in bundles]
        arguments = self._remote, [__version__] * len(bundles), packed
        # Not `pure`, or Dask would hash every byte.
        futures = self._ask(self._client.map, *arguments, key=keys, pure=False, priority=-bundles[0][0].batch)
        for future, bundle in zip(futures, bundles, strict=True):
            self._running[future] = bundle
            future.add_done_callback(self._ended.put)

    def _bundles(self) -> list[list[Task]]:
        usual = [task for task in self._unsent if not _goes_alone(task)]
        alone = [[task] for task in self._unsent if _goes_alone(task)]
        unfinished = len(usual) + sum(map(len, self._running.values()))
        size = max(1, min(BUNDLE, unfinished // max(1, 2 * self._threads)))
        return alone + [usual[start : start + size] for start in range(0, len(usual), size)]

    def _count_workers(self) -> None:
        now = time.monotonic()
        if self._counted_at and now - self._counted_at < HEADCOUNT_SECONDS:
            return
        self._threads, self._counted_at = sum(self._ask(self._client.nthreads).values()), now
        if self._threads:
            self._staffed_at = now
        elif now - self._staffed_at > NO_WORKER_SECONDS:
            raise self._no_workers()

    def _replies(self, futures: list[distributed.Future]) -> list[Any]:
        """Fetch results in one trip, or singly if any is an error or was lost with its worker."""
        try:
            fetch = partial(self._client.gather, futures, asynchronous=True)
            return self._client.sync(fetch, callback_timeout=CONNECT_SECONDS)
        except Exception:
            return [_reply(future) for future in futures]

    def _ask(self, method: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """Call the client, which fails in many ways once the scheduler is gone."""
        try:
            if self._client.status == "running":
                return method(*arguments, **options)
        except Exception as error:
            raise WorkError(f"lost the Dask scheduler at {self._address}: {error}") from None
        raise WorkError(f"lost the Dask scheduler at {self._address}.")

    def _no_workers(self) -> WorkError:
        hint = f"Start some with: dask worker {self._address} --nworkers CORES --nthreads 1"
        return WorkError(f"the Dask scheduler at {self._address} has no workers.", hint)


def _goes_alone(task: Task) -> bool:
    """One that has failed may kill its worker, and one that stops short of its batch's end is slow work."""
    return bool(task.failures) or task.slots.stop < len(task.job)


def _reply(future: distributed.Future) -> Any:
    try:
        return future.result(timeout=CONNECT_SECONDS)
    except Exception as error:
        return Failed.by(error)


def _check_version(reply: Any, who: str) -> None:
    if isinstance(reply, str):
        theirs = f"lsys-gen {reply}" if reply else "no lsys-gen"
        raise WorkError(
            f"{who} has {theirs}, and this machine has {__version__}.",
            "Install the same version on every machine, and start the workers again.",
        )


def _remote_function() -> Callable[[str, bytes | None], bytes | str | None]:
    """The function that workers run. A nested one is sent whole, so it loads where lsys-gen is missing."""

    def lsys_gen_task(version: str, packed: bytes | None) -> bytes | str | None:
        """The pickled outcomes of pickled tasks; or, if it is not `version`, the version that is here."""
        try:
            from lsys_gen.version import __version__ as here
        except ImportError:
            return ""
        if here != version:
            return here
        from lsys_gen.runs.executors.tasks import perform

        return None if packed is None else pickle.dumps([perform(task) for task in pickle.loads(packed)])

    return lsys_gen_task
