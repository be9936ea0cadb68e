"""A local worker: a process that reads tasks from standard input and writes their outcomes back.

It is a fresh interpreter that never imports the caller's script, so `sweep` needs no main guard. It ends
when its standard input does, which the system sees to however the main process dies.
"""

import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from typing import Any, BinaryIO

from lsys_gen.runs.executors.compiling import compile_share
from lsys_gen.runs.executors.tasks import Failed, Task, perform
from lsys_gen.startup import give_back


def serve() -> None:
    """Work until the main process goes away. One of several workers has its number as an argument."""
    give_back(megabytes=4)  # most candidates' arrays are smaller
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not land among the replies
    tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, tasks), daemon=True).start()
    _send(replies, "ready")
    if sys.argv[1:]:
        compile_share(int(sys.argv[1]))
    while True:
        _send(replies, _attempt(tasks.get()))


def _listen(requests: BinaryIO, tasks: "queue.SimpleQueue[Task]") -> None:
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(0)


def _attempt(task: Task | Callable[[], Any]) -> Any:
    try:
        return task() if callable(task) else perform(task)
    except Exception as error:
        return Failed.by(error)


def _send(replies: BinaryIO, message: Any) -> None:
    try:
        pickle.dump(message, replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()
    except OSError:
        os._exit(0)
