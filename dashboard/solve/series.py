"""Workers that make several runs, with different numbers of salesmen."""

from collections.abc import Callable

from mtsp import Fewest
from mtsp.engine.run import Run
from mtsp.planning.fewest import FewestSearch
from mtsp.planning.sweep import Sweep
from mtsp.teaching.replay import Recording

from .pace import Pace
from .worker import Worker


class FewestWorker(Worker):
    """`run` is the one under way and, in the end, the one whose plan has the fewest salesmen."""

    def __init__(
        self, search: FewestSearch, number: int, pace: Pace, is_watched: Callable[[], bool], *, paused: bool
    ) -> None:
        self.search = search
        self.fewest: Fewest | None = None
        self.announced = False
        super().__init__(Run(search.problem, search.settings), number, pace, is_watched, paused=paused)

    def stop(self) -> None:
        self.search.stop()
        super().stop()

    def _job(self) -> Recording:
        recorders = {run: self._drive(run, linger=self.search.balancing) for run in self.search}
        fewest, best = self.search.result(), self.search.best
        assert best is not None
        self.run, self.fewest = best, fewest
        return recorders[best].recording(best.result())


class SweepWorker(Worker):
    def __init__(self, sweep: Sweep, is_watched: Callable[[], bool]) -> None:
        self.sweep = sweep
        super().__init__(Run(sweep.problem, sweep.settings), 0, "full", is_watched, paused=False)

    def stop(self) -> None:
        self.sweep.stop()
        super().stop()

    def _job(self) -> None:
        for run in self.sweep:
            self._drive(run)
