"""Work on another thread, or in another process."""

import json
import logging
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any, BinaryIO

from mtsp.support.errors import InputError
from mtsp.support.messages import Message


def start_thread(work: Callable[[], object], on_end: Callable[[Message | None], object]) -> None:
    """However `work` ends, `on_end` hears of it, with what went wrong in words for the user."""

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


def start_process(serve: Callable[[], None]) -> subprocess.Popen[bytes]:
    """Call `serve` in a new Python that finds the modules that we find, and that Ctrl-C does not reach.

    multiprocessing would run the caller's main script again, which under Streamlit is the dashboard, and a
    Dask worker may not use it.
    """
    script = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    script += f"from {serve.__module__} import {serve.__name__} as serve; serve()"
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", script, json.dumps(sys.path, default=str)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        **apart,
    )


def take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """In such a process: the pipes from and to its caller, moved off the standard streams.

    On Windows, importing scipy hangs while a thread waits on standard input. And a stray print must not end
    up among the answers.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return orders, answers
