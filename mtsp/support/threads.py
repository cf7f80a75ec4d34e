"""Threads: several for one short job, or one for long work behind a page."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numpy as np

from mtsp.support.errors import InputError
from mtsp.support.messages import Message

_Memory = TypeVar("_Memory")
_Result = TypeVar("_Result")
_CACHE_LINE = 128


def set_apart(memory: _Memory) -> _Memory:
    """Copy an array, or those of a named tuple, to cache lines that no other thread writes to.

    numpy packs small arrays together, and two threads that write to neighbours slow each other down.
    """
    if memory is None:
        return memory
    if not isinstance(memory, np.ndarray):
        return type(memory)(*map(set_apart, cast(Any, memory)))
    margin = _CACHE_LINE // memory.itemsize
    return cast(_Memory, np.pad(memory.ravel(), margin)[margin:-margin].reshape(memory.shape))


class WorkerPool:
    """The calling thread, whose number is 0, and `size - 1` helpers."""

    def __init__(self, size: int) -> None:
        self._helpers = range(1, size)
        self._executor = ThreadPoolExecutor(max(1, size - 1), "mtsp-worker")

    def run(self, job: Callable[[int], _Result]) -> list[_Result]:
        """Call `job(0)` to `job(size - 1)`, and wait for all of them."""
        others = [self.begin(job, number) for number in self._helpers]
        return [job(0), *(other.result() for other in others)]

    def begin(self, job: Callable[[int], _Result], number: int) -> Future[_Result]:
        try:
            return self._executor.submit(job, number)
        except RuntimeError as error:
            if not str(error).startswith("cannot schedule"):
                raise
            # Executors take no work once the main thread has ended, but a run may go on in another.
            done = Future[_Result]()
            done.set_result(job(number))
            return done

    def close(self) -> None:
        self._executor.shutdown(wait=False)


def start_thread(work: Callable[[], object], on_end: Callable[[Message | None], object]) -> None:
    """However `work` ends, `on_end` hears of it, with what went wrong in words for the user.

    An executor's thread would not do: Python waits for it at exit, and a paused run never ends.
    """

    def run() -> None:
        complaint = None
        try:
            work()
        except InputError as error:
            complaint = error.message
        except Exception as error:
            logging.getLogger(__name__).exception("Work in the background failed")
            complaint = Message(f"It failed with {error!r}. The terminal has the details.")
        finally:
            on_end(complaint)

    threading.Thread(target=run, name="mtsp-run", daemon=True).start()
