"""A script that runs its arguments as a command, and leaves none of that command's processes behind.

Its input has the length of the command's input, and then that. Any more, or its end, kills the command.
The input ends however the caller does.
"""

import ctypes
import os
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress

import psutil

_PR_SET_CHILD_SUBREAPER = 36


def _kill_all(command: subprocess.Popen[bytes]) -> None:
    found = psutil.Process().children(recursive=True)
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(command.pid, signal.SIGKILL)
    for process in found:
        with suppress(psutil.Error):
            process.kill()


def _kill_when_told(command: subprocess.Popen[bytes]) -> None:
    sys.stdin.buffer.read(1)
    _kill_all(command)


def _run(arguments: list[str]) -> None:
    if sys.platform == "linux":  # Orphans become our children, also those that left the process group.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    with tempfile.TemporaryFile() as request:  # Unlike a pipe, it need not be read to its end.
        request.write(sys.stdin.buffer.read(int(sys.stdin.buffer.readline())))
        request.seek(0)
        os.write(1, b"\0started\n")
        command = subprocess.Popen(arguments, stdin=request, start_new_session=True)
    try:
        threading.Thread(target=_kill_when_told, args=[command], daemon=True).start()
        os.write(1, b"\n\0ended %d\n" % command.wait())
    finally:
        _kill_all(command)
        psutil.wait_procs(psutil.Process().children(recursive=True), timeout=5)


if __name__ == "__main__":
    try:
        _run(sys.argv[1:])
    except BrokenPipeError:
        pass
    except OSError as error:
        print(f"It cannot be started: {error}", file=sys.stderr, flush=True)
    os._exit(0)  # A thread is still reading the input.
