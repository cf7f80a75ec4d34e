"""The program `mtsp`."""

import gc
import os
import sys
from contextlib import nullcontext

from mtsp.support.garbage import rare_collections


def run() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads would only slow the start.
    is_server = sys.argv[1:2] == ["dashboard"]
    with nullcontext() if is_server else rare_collections():
        from mtsp.cli.app import main

        code = main()
    gc.freeze()  # Or Python would collect all of numba on its way out.
    return code


if __name__ == "__main__":
    sys.exit(run())
