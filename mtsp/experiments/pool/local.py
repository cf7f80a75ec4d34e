"""This machine's cores."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from mtsp.experiments.pool.base import Pool
from mtsp.experiments.pool.workers import dismiss, work
from mtsp.support.cores import available_cores
from mtsp.support.errors import whole_number


class LocalPool(Pool):
    def __init__(self, workers: int | None = None) -> None:
        super().__init__()
        cores = available_cores()
        self._slots = (
            cores if workers is None else min(cores, whole_number("The number of workers", workers, 1))
        )
        self._threads = ThreadPoolExecutor(self._slots, "mtsp-pool")

    @property
    def slots(self) -> int:
        return self._slots

    def close(self) -> None:
        dismiss(self._token)
        self._threads.shutdown(cancel_futures=True)

    def _submit(self, problem: bytes, call: bytes) -> Future[Any]:
        try:
            return self._threads.submit(work, self._token, problem, call)
        except RuntimeError:  # Python is exiting, as when the dashboard ends during an experiment.
            self.stop()
            return Future()
