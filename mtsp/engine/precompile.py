"""Fills the kernel cache from another process, since a compiler in this one would stall a page."""

import os
import sys
import threading
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from mtsp.engine.compilation import KernelSet, loaded, rehearse
from mtsp.kernels.cache import digest, kernel_folder
from mtsp.kernels.compiler import share_compiled
from mtsp.solvers.algorithm import Algorithm
from mtsp.solvers.registry import ALGORITHMS, register
from mtsp.support.cores import available_cores
from mtsp.support.processes import start_worker

_SECONDS_BETWEEN_REPORTS = 0.25
_lock, _ROOM = threading.Lock(), threading.Semaphore(max(2, available_cores()))
_begun: dict[KernelSet, "Precompilation"] = {}
_compiler_ended = threading.Event()


class Precompilation:
    """If it fails, the run compiles for itself, and so meets the error."""

    def __init__(self, kernels: KernelSet) -> None:
        self.share = 0.0
        """Of the solver's functions, those that are compiled."""
        self.ended = threading.Event()
        if kernels in loaded or not kernels.declared.rehearsals or _receipt(kernels).exists():
            self.ended.set()
        else:
            threading.Thread(target=self._follow, args=[kernels], name="mtsp-compile", daemon=True).start()

    def _follow(self, kernels: KernelSet) -> None:
        try:
            with _ROOM, suppress(OSError, RuntimeError), start_worker() as worker:
                package = worker.submit(_begin, ALGORITHMS[kernels.algorithm], kernels).result()
                while (share := worker.submit(_share_soon, package).result()) is not None:
                    self.share = share
                worker.shutdown(kill_workers=True)  # Quicker than its own exit.
        finally:
            self.ended.set()


def precompile(kernels: KernelSet) -> Precompilation:
    """Begin, unless that has been done."""
    with _lock:
        if kernels not in _begun:
            _begun[kernels] = Precompilation(kernels)
        return _begun[kernels]


def _module(kernels: KernelSet) -> str:
    return kernels.declared.solver.partition(":")[0]


def _receipt(kernels: KernelSet) -> Path:
    """Any edit puts it out of date. The other process then compiles only the kernels that have changed."""
    found = find_spec(_module(kernels))
    assert found is not None
    sources = [*sorted(Path(__file__).parents[1].rglob("*.py")), Path(str(found.origin))]
    return kernel_folder() / f"complete-{digest(kernels, *map(Path.read_bytes, sources))}"


def _begin(algorithm: Algorithm, kernels: KernelSet) -> str:
    """In the worker: compile on a thread, so that it can be asked how far it is. Gives the package."""
    register(algorithm)
    if sys.platform != "win32":
        os.nice(10)  # Somebody's timed run comes first.
    package = import_module(_module(kernels)).__package__ or _module(kernels)
    threading.Thread(target=_compile, args=[kernels], daemon=True).start()
    return package


def _share_soon(package: str) -> float | None:
    """None once the compiler has ended."""
    return None if _compiler_ended.wait(_SECONDS_BETWEEN_REPORTS) else share_compiled(package)


def _compile(kernels: KernelSet) -> None:
    try:
        rehearse(kernels)
        with suppress(OSError):
            _receipt(kernels).touch()
    finally:
        _compiler_ended.set()
