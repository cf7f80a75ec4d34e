"""Runs one of OSRM's programs so that it ends with us, even if we are killed outright."""

import json
import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mtsp.io.roads.programs import find_osrm
from mtsp.support.background import start_process, take_pipes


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
    order = json.dumps([list(map(str, (osrm.program(program), *arguments))), osrm.environment, str(folder)])
    with start_process(_hold) as process:
        assert process.stdin is not None
        process.stdin.write(order.encode() + b"\n")
        process.stdin.flush()
        try:
            yield Tethered(process)
        finally:
            process.stdin.close()
            process.wait()


def _hold() -> None:
    """The pipe from the caller closes however the caller ends."""
    orders, answers = take_pipes()
    command, environment, folder = json.loads(orders.readline())
    try:
        child = subprocess.Popen(
            command, cwd=folder, stdout=answers, stderr=answers, env=os.environ | environment
        )
    except OSError as error:
        os.write(answers.fileno(), f"[error] {error}\n".encode())
        sys.exit(1)

    def wait_for_the_caller() -> None:
        os.read(orders.fileno(), 1)
        child.kill()

    threading.Thread(target=wait_for_the_caller, daemon=True).start()
    os._exit(int(child.wait() != 0))
