"""Fills the kernel cache from another process, since a compiler in this one would stall a page."""

import os
import pickle
import sys
import threading
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from mtsp.engine.compilation import KernelSet, loaded, rehearse
from mtsp.kernels.cache import digest, kernel_folder
from mtsp.kernels.compiler import share_compiled
from mtsp.solvers.registry import ALGORITHMS, register
from mtsp.support.background import start_process, take_pipes
from mtsp.support.cores import available_cores

_SECONDS_BETWEEN_REPORTS = 0.25
_lock, _ROOM = threading.Lock(), threading.Semaphore(max(2, available_cores()))
_begun: dict[KernelSet, "Precompilation"] = {}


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
            with _ROOM, suppress(OSError), start_process(serve) as process:
                assert process.stdin is not None
                pickle.dump((ALGORITHMS[kernels.algorithm], kernels), process.stdin)
                process.stdin.flush()
                for line in process.stdout or ():
                    self.share = float(line)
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


def serve() -> None:
    """The other process. It writes a share a line."""
    orders, answers = take_pipes()
    algorithm, kernels = pickle.load(orders)
    register(algorithm)
    if sys.platform != "win32":
        os.nice(10)  # Somebody's timed run comes first.
    package = import_module(_module(kernels)).__package__ or _module(kernels)
    work = threading.Thread(target=_compile, args=[kernels], daemon=True)
    work.start()
    with suppress(OSError):  # Nobody listens any more.
        while work.is_alive():
            answers.write(b"%f\n" % share_compiled(package))
            answers.flush()
            work.join(_SECONDS_BETWEEN_REPORTS)
    os._exit(0)


def _compile(kernels: KernelSet) -> None:
    rehearse(kernels)
    with suppress(OSError):
        _receipt(kernels).touch()
