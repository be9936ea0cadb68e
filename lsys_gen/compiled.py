"""How every Numba kernel is compiled and cached."""

import getpass
import os
import tempfile
import threading
from collections.abc import Callable
from functools import cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

from lsys_gen.startup import without

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
# Without Numba's runtime, arrays are not counted as they are passed, which spares compiling and every call.
_BARE = _OPTIONS | {"_nrt": False}
_SUMMING = _BARE | {"fastmath": {"reassoc", "nsz", "nnan"}}
_LOADING = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile a function on first use, and keep the machine code for the next process.

    Numba caches beside the source or, for a read-only install, in the user's cache folder. Where neither can
    be written, a private temporary folder serves. Numba notices only a change to a kernel's own file, so a
    kernel calls only kernels from the same file. Hot loops index with `np.uint64`, which spares the test for
    a negative index. It can neither make nor return an array, so its caller gives it room.
    """
    return cast(Function, _Kernel(function, _BARE))


def summing_kernel(function: Function) -> Function:
    """A `kernel` that may add up finite numbers in any order, and so several at once.

    Its last digits depend on the processor, so it may measure a drawing but never draw one.
    """
    return cast(Function, _Kernel(function, _SUMMING))


def allocating_kernel(function: Function) -> Function:
    """A `kernel` that may make arrays of its own."""
    return cast(Function, _Kernel(function, _OPTIONS))


def was_compiled(one: Callable[..., Any]) -> bool:
    """Whether this process had to compile a kernel that it has called, and did not find it in the cache."""
    return bool(getattr(one, "_jitted", one).stats.cache_misses)  # type: ignore[union-attr]


class _Kernel:
    """Stands in for a kernel, so that a command which calls none never imports Numba."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.py_func, self._options = function, options
        self._compiled: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return (self._compiled or self._load())(*arguments, **named)

    def _load(self) -> Callable[..., Any]:
        """Put Numba's functions in place of all the stand-ins in its file, where kernels look for them."""
        names = self.py_func.__globals__
        with _LOADING:
            for name, one in list(names.items()):
                if isinstance(one, _Kernel):
                    names[name] = one._jitted
            self._compiled = self._jitted
        return self._compiled

    @cached_property
    def _jitted(self) -> Callable[..., Any]:
        with without("scipy.linalg"):  # no kernel does linear algebra
            import numba.np.arraymath

        try:
            return numba.njit(cache=True, **self._options)(self.py_func)
        except RuntimeError:
            if folder := _private_folder():
                numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
            return numba.njit(cache=bool(folder), **self._options)(self.py_func)


def _private_folder() -> Path | None:
    """A temporary folder that only this user can write to, since cached code gets run."""
    try:
        user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
        folder = Path(tempfile.gettempdir(), f"lsys-gen-{user}")
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    return folder
