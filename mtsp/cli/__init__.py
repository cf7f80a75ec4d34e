"""The command line: one module a command. Each imports numba only when it runs, so --help is fast."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from mtsp.cli.terminal import Interrupts
from mtsp.support.garbage import rare_collections


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code. Without `arguments`, this process is that command."""
    is_brief = arguments is None and sys.argv[1:2] != ["dashboard"]
    if arguments is None:
        os.environ["PYTHONSAFEPATH"] = "1"  # Or loky's processes would run a random.py that lies here.
    if is_brief:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads would only slow the start.
        signal.signal(signal.SIGINT, Interrupts())  # The command's last answer to Ctrl-C outlasts it.
    with rare_collections() if is_brief else nullcontext():
        from mtsp.cli.app import run_command

        code = run_command(sys.argv[1:] if arguments is None else arguments)
    if is_brief:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Python resets handlers on its way out.
        gc.freeze()  # Or Python would collect all of numba on its way out.
    return code
