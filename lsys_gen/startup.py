"""Sparing a process of our own the work and the memory that its libraries spend for nothing."""

import atexit
import gc
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

NEW_OBJECTS = 50_000  # between collections; at Python's 700, importing spends much of its time on them
SPARE_HEAP = 16 << 20  # bytes; with less, each candidate's arrays must fault their pages in again
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # glibc's names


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


def give_back(megabytes: float) -> None:
    """Have blocks of this size go back to the system once they are freed, and smaller ones be used again.

    Left alone, glibc raises that size to the largest block that it has freed, and its heap then keeps holes.
    """
    if sys.platform == "linux" and _HIDER in sys.meta_path:
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(_M_MMAP_THRESHOLD, int(megabytes * 2**20))
            mallopt(_M_TRIM_THRESHOLD, SPARE_HEAP)


@contextmanager
def without(module: str) -> Iterator[None]:
    """Let a module seem to be missing, so that a library which only looks for it does not load it."""
    _HIDER.hidden = module
    try:
        yield
    finally:
        _HIDER.hidden = ""
