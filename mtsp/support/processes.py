"""A loky worker that ends with us.

multiprocessing would run the caller's main script again, which under Streamlit is the dashboard.
"""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection

from loky import ProcessPoolExecutor

# loky would take a large problem, or the compiler, for a leak and replace the worker.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "LOKY_MAX_MEMORY_LEAK_SIZE": "1e15"}
# Nothing is sent. It closes however this process ends, which loky's workers would not notice.
_their_lifeline, _our_lifeline = multiprocessing.Pipe(duplex=False)


def start_worker() -> ProcessPoolExecutor:
    """An executor with one process, because a crash fails all the jobs of an executor."""
    # Neither Ctrl-C nor Python's exit cuts such a thread short, which would leave a process half started.
    with ThreadPoolExecutor(1) as starter:
        return starter.submit(_start).result()


def _start() -> ProcessPoolExecutor:
    multiprocessing.current_process().daemon = False  # Or a Dask worker would be refused a child.
    worker = ProcessPoolExecutor(1, initializer=_prepare, initargs=[_their_lifeline], env=_ENVIRONMENT)
    if sys.platform != "win32":  # The process inherits this, and so is safe until it can ignore the signal.
        resource_tracker.ensure_running()  # Its start would undo the block.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        worker.submit(int)
        # loky waits for its jobs before `atexit` has a turn. Of these earlier hooks, the newest runs first.
        threading._register_atexit(_our_lifeline.close)  # type: ignore[attr-defined]
    except RuntimeError:  # Python has begun to exit.
        worker.shutdown(kill_workers=True)
        raise
    return worker


def _prepare(lifeline: Connection) -> None:
    def end_with_the_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(0)

    threading.Thread(target=end_with_the_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C ends.
    os.dup2(2, 1)  # A stray print must not end up among the parent's results.
