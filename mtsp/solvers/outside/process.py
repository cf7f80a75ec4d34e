"""An outside solver's process: what it answers, and when."""

import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import Empty, Queue
from time import perf_counter
from typing import IO, NamedTuple

from mtsp.solvers.outside.programs import Function, Program

_GUARD = Path(__file__).with_name("guard.py")
_ROUTES = re.compile(r"\s*\[\s*\[")
_LONGEST_LINE, _MOST_WAITING, _SECONDS_FOR_LAST_WORDS = 2**23, 200, 5


class Event(NamedTuple):
    seconds: float
    """Since the solver began."""
    answer: str | None = None
    exit_code: int | None = None


class SolverProcess:
    """It is killed once it has run for `lifetime`, also while nobody is listening."""

    def __init__(self, program: Program, request: bytes, lifetime: float) -> None:
        self.began: float | None = None
        """None while a function is being imported."""
        self._is_function, self._last_words = isinstance(program, Function), {"log": "", "errors": ""}
        self._events = Queue[Event](_MOST_WAITING)
        self._timer = threading.Timer(min(lifetime, threading.TIMEOUT_MAX), self._kill)
        self._timer.daemon = True
        self._guard = subprocess.Popen(
            [sys.executable, "-P", _GUARD, *program.words],
            cwd=program.folder,
            # The command line sets this for its own workers. A user's script needs the modules beside it.
            env={name: value for name, value in os.environ.items() if name != "PYTHONSAFEPATH"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for us to answer.
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._listener, self._echo = _started(self._listen), _started(self._pass_on_errors)
        self._send(b"%d\n%b" % (len(request), request))

    @property
    def seconds(self) -> float:
        return 0.0 if self.began is None else perf_counter() - self.began

    def next_event(self, patience: float) -> Event:
        """Or, if none comes, just the time."""
        try:
            return self._events.get(timeout=patience)
        except Empty:
            return Event(self.seconds)

    def last_words(self) -> str:
        self._echo.join(_SECONDS_FOR_LAST_WORDS)
        return (self._last_words["errors"] or self._last_words["log"])[:300]

    def close(self) -> None:
        self._kill()
        while self._listener.is_alive():
            self.next_event(0.002)
        self._timer.cancel()
        self._guard.wait()
        self._echo.join(_SECONDS_FOR_LAST_WORDS)
        assert self._guard.stdin is not None
        with suppress(OSError):
            self._guard.stdin.close()

    def _kill(self) -> None:
        self._send(b"\n")

    def _send(self, data: bytes) -> None:
        assert self._guard.stdin is not None
        with suppress(OSError, ValueError):  # It has ended.
            self._guard.stdin.write(data)
            self._guard.stdin.flush()

    def _listen(self) -> None:
        start, code = "\0ready" if self._is_function else "\0started", 1
        for line in _lines(self._guard.stdout):
            if line == start and self.began is None:
                self.began = perf_counter()
                self._timer.start()
            elif ended := re.fullmatch(r"\0ended (-?\d+)", line):
                code = int(ended[1])
                break
            elif _ROUTES.match(line) or (self._is_function and self.began):
                self._events.put(Event(self.seconds, answer=line))
            elif not line.startswith("\0"):
                self._pass_on("log", line)
        self._events.put(Event(self.seconds, exit_code=code))

    def _pass_on_errors(self) -> None:
        for line in _lines(self._guard.stderr):
            self._pass_on("errors", line)

    def _pass_on(self, stream: str, line: str) -> None:
        self._last_words[stream] = line.strip()
        with suppress(OSError, ValueError):
            print(line, file=sys.stderr, flush=True)


def _started(work: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=work, name="mtsp-outside", daemon=True)
    thread.start()
    return thread


def _lines(stream: IO[bytes] | None) -> Iterator[str]:
    """Those that are not blank."""
    assert stream is not None
    with stream:
        for line in iter(partial(stream.readline, _LONGEST_LINE), b""):
            if text := line.decode(errors="replace").rstrip():
                yield text
