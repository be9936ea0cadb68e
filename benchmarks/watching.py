"""The time and the memory that a command takes."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import psutil


def megabytes(process: psutil.Process) -> float:
    """What a process and its workers hold, with the libraries that they share counted once."""
    shares = [one.memory_full_info() for one in (process, *process.children())]
    return sum(getattr(share, "pss", share.rss) for share in shares) / 1e6


def watched(command: Sequence[object], **options: Any) -> tuple[float, float]:
    """Run a command, and give its seconds and the most `megabytes` that it held."""
    with tempfile.TemporaryFile() as errors:
        started, peak = time.perf_counter(), 0.0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, **options)
        while True:
            with suppress(psutil.Error):
                peak = max(peak, megabytes(process))
            with suppress(psutil.TimeoutExpired):
                status = process.wait(0.2)
                break
        if status:
            errors.seek(0)
            sys.exit(errors.read().decode())
    return time.perf_counter() - started, peak
