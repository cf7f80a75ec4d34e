"""Runs one short job on several threads at once."""

import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any, TypeVar, cast

import numpy as np

Job = Callable[[int], object]
_Memory = TypeVar("_Memory")
_CACHE_LINE = 128
_IDLE_SECONDS = 1.0


def set_apart(memory: _Memory) -> _Memory:
    """Copy an array, or those of a named tuple, to cache lines that no other thread writes to.

    numpy packs small arrays together, and two threads that write to neighbours slow each other down.
    """
    if not isinstance(memory, np.ndarray):
        return type(memory)(*map(set_apart, cast(Any, memory)))
    margin = _CACHE_LINE // memory.itemsize
    return cast(_Memory, np.pad(memory.ravel(), margin)[margin:-margin].reshape(memory.shape))


class WorkerPool:
    """The calling thread and `size - 1` helpers."""

    def __init__(self, size: int) -> None:
        self._helpers = [_Helper(number) for number in range(1, size)]

    def run(self, job: Job) -> None:
        """Call `job(0)` to `job(size - 1)`, and wait for all of them."""
        for helper in self._helpers:
            helper.give(job)
        try:
            job(0)
        finally:
            for helper in self._helpers:
                helper.wait()
        self.raise_any_error()

    def invite(self, job: Job) -> None:
        """Give `job` to each helper that has none, and do not wait."""
        for helper in self._helpers:
            if not helper.is_busy():
                helper.wait()
                helper.give(job)

    def raise_any_error(self) -> None:
        for helper in self._helpers:
            if helper.error is not None:
                raise helper.error

    def close(self) -> None:
        for helper in self._helpers:
            helper.close()


class _Helper:
    """Its thread ends when it is left idle, so that a run which nobody closes holds none."""

    def __init__(self, number: int) -> None:
        self.error: Exception | None = None
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._receipts: SimpleQueue[None] = SimpleQueue()
        self._number, self._owed = number, 0
        self._lock, self._serving = threading.Lock(), False

    def give(self, job: Job) -> None:
        with self._lock:
            self._jobs.put(job)
            self._owed += 1
            if not self._serving:
                self._serving = True
                threading.Thread(target=self._serve, name="mtsp-worker", daemon=True).start()

    def close(self) -> None:
        self._jobs.put(None)

    def is_busy(self) -> bool:
        return self._receipts.qsize() < self._owed

    def wait(self) -> None:
        while self._owed:
            self._receipts.get()
            self._owed -= 1

    def _next_job(self) -> Job | None:
        try:
            return self._jobs.get(timeout=_IDLE_SECONDS)
        except Empty:
            with self._lock:
                self._serving = not self._jobs.empty()
                return self._jobs.get() if self._serving else None

    def _serve(self) -> None:
        while (job := self._next_job()) is not None:
            try:
                job(self._number)
            except Exception as error:
                self.error = error
            self._receipts.put(None)
