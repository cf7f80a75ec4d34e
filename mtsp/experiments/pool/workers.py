"""Each thread of a pool, or of a Dask worker, hands its jobs to a process, so that no two share the GIL."""

import pickle
import threading
from typing import Any

from loky import BrokenProcessPool, ProcessPoolExecutor

from mtsp.experiments.pool.base import Failure
from mtsp.experiments.pool.cores import free_core
from mtsp.support.processes import start_worker

_lock = threading.Lock()
_workers: dict[int, tuple[ProcessPoolExecutor, str]] = {}
"""By thread: its process, and the token of the pool that used it last."""
_dismissed: set[str] = set()


def work(token: str, problem: bytes, call: bytes) -> Any:
    """Do a job for the pool known as `token`."""
    thread = threading.get_ident()
    with _lock:
        if token in _dismissed:
            return Failure("It was stopped.")
        try:
            worker, _ = _workers[thread]
            answer = worker.submit(_on_a_core, problem, call)
        except (KeyError, BrokenProcessPool):
            worker = start_worker()
            answer = worker.submit(_on_a_core, problem, call)
        _workers[thread] = worker, token
    try:
        return answer.result()
    except BrokenProcessPool:
        return Failure("Its process crashed or was killed, perhaps for lack of memory.")


def dismiss(token: str) -> None:
    """End the jobs and the processes of one pool."""
    with _lock:
        _dismissed.add(token)
        for thread, (worker, owner) in list(_workers.items()):
            if owner == token:
                del _workers[thread]
                worker.shutdown(kill_workers=True)


def _on_a_core(problem: bytes, call: bytes) -> Any:
    with free_core():
        try:
            function, arguments = pickle.loads(call)
            return function(pickle.loads(problem), *arguments)
        except Exception as error:
            return Failure.of(error)
