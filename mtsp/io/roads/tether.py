"""Runs one of OSRM's programs so that it ends with us, even if we are killed outright."""

import os
import subprocess
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mtsp.io.roads.programs import find_osrm

_GUARD = Path(__file__).with_name("guard.py")


class Tethered:
    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process, self._last = process, deque[str](maxlen=20)

    def lines(self) -> Iterator[str]:
        """What it prints, until it ends."""
        for line in self.process.stdout or ():
            self._last.append(line.decode(errors="replace").strip())
            yield self._last[-1]

    def last_words(self) -> str:
        errors = [line.rpartition("[error]")[2] for line in self._last if "[error]" in line]
        said = (errors or [line for line in self._last if "what()" in line] or [""])[0].replace("\x1b[0m", "")
        return said.strip(" .")[:200] or "it ended without a word, perhaps for lack of memory"


@contextmanager
def tethered(folder: Path, program: str, *arguments: object) -> Iterator[Tethered]:
    """Name files relative to `folder`: OSRM refuses a path with a space in it."""
    osrm = find_osrm()
    with subprocess.Popen(
        [sys.executable, "-P", "-S", _GUARD, osrm.program(program), *map(str, arguments)],
        cwd=folder,
        env=os.environ | osrm.environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        # Out of Ctrl-C's reach, since the routes' lines are still asked for after it.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    ) as process:
        try:
            yield Tethered(process)
        finally:
            assert process.stdin is not None
            process.stdin.close()
            process.wait()
