"""Many runs for a document. They go on with no tab watching, and each is saved as it ends."""

from collections.abc import Callable, Iterator
from time import monotonic
from typing import Any

from mtsp.documents.binder import Binder
from mtsp.experiments.pool import LocalPool, Pool
from mtsp.support.cores import available_cores
from mtsp.support.threads import start_thread

Commands = Iterator[Callable[[Any], Any]]
Work = Callable[[Any, Pool], Commands]
"""For a document: a command once the solvers are ready, and then one for each run."""


def cores_for_runs() -> int:
    """One is left to the dashboard and the browser, so that they take nothing from a timed run."""
    return max(1, available_cores() - 1)


def start(binder: Binder[Any], work: Work) -> None:
    with binder.lock:
        if not binder.running:
            binder.job = ManyRuns(binder, work)


class ManyRuns:
    def __init__(self, binder: Binder[Any], work: Work) -> None:
        self.ended = self.is_ready = False
        self.error: str | None = None
        self._pool = LocalPool(cores_for_runs())
        self._ends: list[float] = []
        start_thread(lambda: self._run(binder, work), self._end)

    def stop(self) -> None:
        self._pool.stop()

    @property
    def seconds_a_run(self) -> float | None:
        ends = self._ends[:]
        return (ends[-1] - ends[0]) / (len(ends) - 1) if len(ends) > 1 else None

    def _run(self, binder: Binder[Any], work: Work) -> None:
        with self._pool as pool:
            for command in work(binder.document, pool):
                binder.apply(command)
                if self.is_ready:
                    self._ends.append(monotonic())
                self.is_ready = True

    def _end(self, error: str | None) -> None:
        self.error, self.ended = error, True
