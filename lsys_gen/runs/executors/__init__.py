"""Where candidates are drawn and measured: local processes or a Dask cluster, behind one interface."""

from lsys_gen.runs.executors.local import LocalExecutor
from lsys_gen.runs.executors.tasks import Done, Errands, Executor, Failed, Task

__all__ = ["Done", "Errands", "Executor", "Failed", "LocalExecutor", "Task", "open_executor"]


def open_executor(workers: int | None, scheduler: str | None) -> Executor:
    """The cluster at `scheduler` if one is named, or else `workers` processes, by default one a core."""
    if scheduler:
        from lsys_gen.runs.executors.cluster import ClusterExecutor

        return ClusterExecutor(scheduler)
    return LocalExecutor(workers)
