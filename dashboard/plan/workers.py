"""What the Plan page runs in the background: one search, or one for each of several numbers of salesmen."""

from collections.abc import Callable

from mtsp import Result
from mtsp.engine.run import Run
from mtsp.planning.series import Series

from ..worker import Worker


class PlanWorker(Worker):
    """`run` is the one under way. A `series` makes several, and `finish` says what they came to."""

    def __init__(
        self,
        run: Run,
        finish: Callable[[], Result | None],
        is_watched: Callable[[], bool],
        series: Series | None = None,
    ) -> None:
        self.series, self._finish = series, finish
        self.result: Result | None = None
        super().__init__(run, 0, "full", is_watched, paused=False)

    def stop(self) -> None:
        if self.series:
            self.series.stop()
        super().stop()

    def _job(self) -> None:
        for run in self.series or [self.run]:
            self._drive(run, recorded=False)
        self.result = self._finish()
