"""Runs one short job on several threads at once."""

import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, TypeVar, cast

import numpy as np

Job = Callable[[int], object]
_Memory = TypeVar("_Memory")
_CACHE_LINE = 128


def set_apart(memory: _Memory) -> _Memory:
    """Copy an array, or those of a named tuple, to cache lines that no other thread writes to.

    numpy packs small arrays together, and two threads that write to neighbours slow each other down.
    """
    if not isinstance(memory, np.ndarray):
        return type(memory)(*map(set_apart, cast(Any, memory)))
    margin = _CACHE_LINE // memory.itemsize
    return cast(_Memory, np.pad(memory.ravel(), margin)[margin:-margin].reshape(memory.shape))


class Team:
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
        while self._helpers:
            self._helpers.pop().give(None)


class _Helper:
    def __init__(self, number: int) -> None:
        self.error: Exception | None = None
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._receipts: SimpleQueue[None] = SimpleQueue()
        self._owed = 0
        threading.Thread(target=self._serve, args=(number,), name="mtsp-worker", daemon=True).start()

    def give(self, job: Job | None) -> None:
        self._jobs.put(job)
        self._owed += 1

    def is_busy(self) -> bool:
        return self._receipts.qsize() < self._owed

    def wait(self) -> None:
        while self._owed:
            self._receipts.get()
            self._owed -= 1

    def _serve(self, number: int) -> None:
        while (job := self._jobs.get()) is not None:
            try:
                job(number)
            except Exception as error:
                self.error = error
            self._receipts.put(None)
