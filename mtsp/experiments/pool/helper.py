"""A process that does one job at a time, so that no two share the GIL and a crash costs one job.

multiprocessing would run the caller's main script again, which under Streamlit is the dashboard, and a Dask
worker may not use it.
"""

import json
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from mtsp.experiments.pool.base import Failure
from mtsp.experiments.pool.cores import DismissedError, free_core

_START = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import serve; serve()"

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
        helper = _idle.pop() if _idle else _start()
        _busy[helper] = token
        return helper


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START, json.dumps(sys.path, default=str)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,  # Ctrl-C is for the command, which then dismisses its helpers.
    )


def _end(helper: subprocess.Popen[bytes]) -> None:
    helper.kill()
    with suppress(OSError), helper:  # Closes the pipes and waits.
        pass


def serve() -> None:
    """The helper's own loop."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A stray print must not end up among the answers.
    orders: SimpleQueue[tuple[bytes, bytes]] = SimpleQueue()
    threading.Thread(target=_listen, args=[orders], daemon=True).start()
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


def _listen(orders: SimpleQueue[tuple[bytes, bytes]]) -> None:
    try:
        while True:
            orders.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)  # The pipe is closed, so our caller is gone: also in the middle of a job.
