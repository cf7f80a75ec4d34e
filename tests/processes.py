"""Real processes on loopback, for tests and benchmarks."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import psutil

MTSP = (sys.executable, "-m", "mtsp.cli")
# Long enough for the first compilation on a loaded machine.
PATIENCE_SECONDS = 240
_DASK = (sys.executable, "-m", "dask")
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.01)


def has_ended(process: psutil.Process) -> bool:
    """Also if nobody collects its exit code, as happens to an orphan in a container."""
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def started(*command: object, **options: Any) -> Iterator[subprocess.Popen[str]]:
    """A process that does not outlive the block."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    with subprocess.Popen(list(map(str, command)), text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen[str]
    workers: dict[str, subprocess.Popen[str]]
    """By the name that Dask knows them by."""


@contextmanager
def dask_cluster(folder: Path, workers: int) -> Iterator[Cluster]:
    """`dask scheduler` and one-thread `dask worker`s, which live in `folder` and have no MTSP_DATA."""
    from distributed import Client

    environment = {name: value for name, value in os.environ.items() if name != "MTSP_DATA"}
    environment["DASK_TEMPORARY_DIRECTORY"] = str(folder)
    card = folder / "scheduler.json"
    with ExitStack() as stack:
        log = stack.enter_context((folder / "dask.log").open("w"))

        def start(*arguments: object) -> subprocess.Popen[str]:
            options = {"cwd": folder, "env": environment, "stdout": log, "stderr": log}
            return stack.enter_context(started(*_DASK, *arguments, *_LOOPBACK, **options))

        scheduler = start("scheduler", "--port", 0, "--scheduler-file", card)
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("\n}"))
        address = json.loads(card.read_text())["address"]
        names = [f"worker{k}" for k in range(workers)]
        team = {
            name: start("worker", address, "--name", name, "--nthreads", 1, "--no-nanny") for name in names
        }
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=PATIENCE_SECONDS)
        yield Cluster(address, scheduler, team)
