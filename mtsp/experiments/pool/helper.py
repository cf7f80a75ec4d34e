"""A process that does one job at a time, so that no two share the GIL and a crash costs one job."""

import os
import pickle
import subprocess
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO

from mtsp.experiments.pool.base import Failure
from mtsp.experiments.pool.cores import DismissedError, free_core
from mtsp.support.background import start_process, take_pipes

_lock = threading.Lock()
_idle: list[subprocess.Popen[bytes]] = []
_busy: dict[subprocess.Popen[bytes], str] = {}
_dismissed: set[str] = set()


def work(token: str, problem: bytes, call: bytes) -> Any:
    """Have a helper do a job for the pool known as `token`."""
    with free_core(lambda: token not in _dismissed):
        helper = _hire(token)
        assert helper.stdin is not None
        assert helper.stdout is not None
        try:
            pickle.dump((problem, call), helper.stdin)
            helper.stdin.flush()
            answer = pickle.load(helper.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            _end(helper)
            answer = Failure(f"Its process ended with code {helper.returncode}.")
        with _lock:
            del _busy[helper]
            if token in _dismissed or helper.returncode is not None:
                _end(helper)
            else:
                _idle.append(helper)
        return answer


def dismiss(token: str) -> None:
    """End the jobs of one pool, and the helpers that have nothing to do."""
    with _lock:
        _dismissed.add(token)
        for helper, owner in _busy.items():
            if owner == token:
                helper.kill()
        while _idle:
            _end(_idle.pop())


def _hire(token: str) -> subprocess.Popen[bytes]:
    with _lock:
        if token in _dismissed:
            raise DismissedError
        while _idle and _idle[-1].poll() is not None:
            _end(_idle.pop())
        helper = _idle.pop() if _idle else start_process(serve)
        _busy[helper] = token
        return helper


def _end(helper: subprocess.Popen[bytes]) -> None:
    helper.kill()
    with suppress(OSError), helper:  # Closes the pipes and waits.
        pass


def serve() -> None:
    """The helper's own loop."""
    pipe, answers = take_pipes()
    orders: SimpleQueue[tuple[bytes, bytes]] = SimpleQueue()
    threading.Thread(target=_listen, args=[pipe, orders], daemon=True).start()
    while True:
        problem, call = orders.get()
        try:
            function, arguments = pickle.loads(call)
            answer = function(pickle.loads(problem), *arguments)
        except Exception as error:
            answer = Failure.of(error)
        try:
            pickle.dump(answer, answers)
            answers.flush()
        except OSError:
            os._exit(0)


def _listen(pipe: BinaryIO, orders: SimpleQueue[tuple[bytes, bytes]]) -> None:
    try:
        while True:
            orders.put(pickle.load(pipe))
    finally:
        os._exit(0)  # The pipe is closed, so our caller is gone: also in the middle of a job.
