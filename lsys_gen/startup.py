"""Sparing a process of our own the work that its libraries do for nothing as they are imported."""

import atexit
import gc
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

NEW_OBJECTS = 50_000  # between collections; at Python's 700, importing spends much of its time on them


class _Hider(threading.local):
    """An import hook that refuses one module, in one thread."""

    hidden = ""

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == self.hidden:
            raise ModuleNotFoundError(name, name=name)


_HIDER = _Hider()


def own_process() -> None:
    """Say that this process is the command or a worker. In a user's program, nothing here has any effect."""
    sys.meta_path.insert(0, _HIDER)
    gc.set_threshold(NEW_OBJECTS)
    atexit.register(gc.freeze)  # or all is collected once more on the way out
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # its own keeps what has been freed


@contextmanager
def without(module: str) -> Iterator[None]:
    """Let a module seem to be missing, so that a library which only looks for it does not load it."""
    _HIDER.hidden = module
    try:
        yield
    finally:
        _HIDER.hidden = ""
