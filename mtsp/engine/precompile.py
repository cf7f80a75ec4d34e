"""Fills the kernel cache from another process, since a compiler in this one would stall a page."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from mtsp.engine.compilation import KernelSet, compiled_elsewhere, loaded, rehearse, rehearse_bound
from mtsp.kernels.cache import digest, kernel_folder
from mtsp.kernels.compiler import share_compiled
from mtsp.solvers.algorithm import Algorithm
from mtsp.solvers.registry import ALGORITHMS, AUTO, candidates, register
from mtsp.support.cores import available_cores
from mtsp.support.processes import start_worker

_SECONDS_BETWEEN_REPORTS = 0.25
_lock, _ROOM = threading.Lock(), threading.Semaphore(max(2, available_cores()))
_begun: dict[KernelSet, "Precompilation"] = {}
_solver_compiled, _all_compiled = threading.Event(), threading.Event()


class Precompilation:
    """If it fails, the run compiles for itself, and so meets the error."""

    def __init__(self, kernels: KernelSet) -> None:
        self.share = 0.0
        """Of the solver's functions, those that are compiled."""
        self.ended = threading.Event()
        """The solver is compiled."""
        self._bound_ended = compiled_elsewhere[kernels] = threading.Event()
        if kernels in loaded or not uncompiled([kernels]):
            self.ended.set()
            self._bound_ended.set()
        else:
            # At exit the worker ends at once, and Python then waits for this thread to clear up after it.
            threading.Thread(target=self._follow, args=[kernels], name="mtsp-compile", daemon=False).start()

    def _follow(self, kernels: KernelSet) -> None:
        try:
            with _ROOM, suppress(OSError, RuntimeError), start_worker() as worker:
                package = worker.submit(_begin, ALGORITHMS[kernels.algorithm], kernels).result()
                while (share := worker.submit(_share_soon, package).result()) is not None:
                    self.share = share
                self.ended.set()
                worker.submit(_wait_for_all).result()
                worker.shutdown(kill_workers=True)  # Quicker than its own exit.
        finally:
            self.ended.set()
            self._bound_ended.set()


def precompile(kernels: KernelSet) -> Precompilation:
    """Begin, unless that has been done."""
    with _lock:
        if kernels not in _begun:
            _begun[kernels] = Precompilation(kernels)
        return _begun[kernels]


def usual_kernels() -> list[KernelSet]:
    """All but those of a rival for thousands of places. The slowest to compile come first."""
    ours = [
        KernelSet(algorithm.name, tabulated, variant)
        for algorithm in reversed(candidates(AUTO))
        for variant in ("", *(one.name for one in algorithm.variants))
        for tabulated in (True, False)
    ]
    ours.sort(key=lambda kernels: bool(kernels.variant) and not kernels.tabulated)  # These reuse the others'.
    tabulated = (KernelSet(name, tabulated=True) for name in ALGORITHMS)
    return list(dict.fromkeys([*ours, KernelSet("csa", tabulated=True, proving=True), *tabulated]))


def uncompiled(wanted: Iterable[KernelSet]) -> list[KernelSet]:
    return [kernels for kernels in wanted if kernels.declared.rehearsals and not _receipt(kernels).exists()]


def compile_all(jobs: Sequence[Callable[[], None]], one_done: Callable[[], object]) -> None:
    """On every core. A process goes on to further jobs, since solvers share many steps."""
    cores = min(available_cores(), len(jobs))
    waiting = deque([*jobs, *[None] * cores])

    def work_off() -> None:
        with start_worker() as worker:
            while job := waiting.popleft():
                worker.submit(job).result()
                one_done()

    threads = ThreadPoolExecutor(cores)  # Not in a `with`, or Ctrl-C would wait for the compiler.
    for working in [threads.submit(work_off) for _ in range(cores)]:
        working.result()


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
    threading.Thread(target=compile_here, args=[kernels], daemon=True).start()
    return package


def _share_soon(package: str) -> float | None:
    """None once the solver is compiled."""
    return None if _solver_compiled.wait(_SECONDS_BETWEEN_REPORTS) else share_compiled(package)


def _wait_for_all() -> None:
    _all_compiled.wait()


def compile_here(kernels: KernelSet) -> None:
    """In a worker: the solver, and then the bound."""
    try:
        rehearse(kernels)
        _solver_compiled.set()
        rehearse_bound(kernels)
        with suppress(OSError):
            _receipt(kernels).touch()
    finally:
        _solver_compiled.set()
        _all_compiled.set()
