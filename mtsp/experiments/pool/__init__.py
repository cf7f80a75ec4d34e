"""Runs jobs on this machine or on a Dask cluster, each in a process and on a core of its own."""

from mtsp.experiments.pool.base import Failure, Job, Pool
from mtsp.experiments.pool.local import LocalPool


def open_pool(scheduler: str | None = None, workers: int | None = None) -> Pool:
    if scheduler is None:
        return LocalPool(workers)
    from mtsp.experiments.pool.cluster import ClusterPool

    return ClusterPool(scheduler, workers)


__all__ = ["Failure", "Job", "LocalPool", "Pool", "open_pool"]
