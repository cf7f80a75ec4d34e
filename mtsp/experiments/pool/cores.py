"""One run to a core, across all the experiments, tabs and Dask workers of one user on a machine."""

import hashlib
import os
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from mtsp.support.cores import available_cores

_RETRY_SECONDS = 0.02


@contextmanager
def free_core() -> Iterator[None]:
    """Wait for a core and hold it. A lock ends with its process, however that ends."""
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1)
    cores = sorted(allowed)[: available_cores()]
    folder = Path(tempfile.gettempdir()) / f"mtsp-cores-{os.getuid() if hasattr(os, 'getuid') else 'user'}"
    folder.mkdir(mode=0o700, exist_ok=True)
    # Only the head of the queue looks for a core, or a busy experiment would always get its own back.
    queue = folder / f"queue-{hashlib.sha256(bytes(str(cores), 'ascii')).hexdigest()[:8]}"
    with FileLock(queue).acquire(poll_interval=_RETRY_SECONDS):
        core = _first_free([folder / str(number) for number in cores])
    try:
        yield
    finally:
        core.release()


def _first_free(paths: Sequence[Path]) -> FileLock:
    while True:
        for path in paths:
            lock = FileLock(path)
            with suppress(Timeout):
                lock.acquire(blocking=False)
                return lock
        time.sleep(_RETRY_SECONDS)
