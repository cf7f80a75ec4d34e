"""Runs of one problem with different numbers of salesmen."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from mtsp.engine.run import Run
from mtsp.model.places import ANYBODY
from mtsp.model.problem import Problem
from mtsp.solvers.settings import Settings
from mtsp.support import limits


class Series(ABC):
    """Yields runs, each of which the caller iterates to its end. Other threads may call `stop`."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.settings = problem, settings
        self.stopped = False
        self._current: Run | None = None

    def stop(self) -> None:
        self.stopped = True
        if self._current is not None:
            self._current.stop()

    def __iter__(self) -> Iterator[Run]:
        for run in self._runs():
            self._current = run
            if self.stopped:
                return
            yield run

    @abstractmethod
    def _runs(self) -> Iterator[Run]: ...


def head_counts(problem: Problem) -> range:
    """The numbers of salesmen that the rules leave room for, and that could be of use."""
    crew = problem.crew
    owners = crew.owner[crew.stops]
    least = max(-(-len(owners) // crew.most_stops), 1 + max((who for _, who in problem.assigned), default=0))
    most = int((owners == ANYBODY).sum()) + len(np.unique(owners[owners != ANYBODY]))
    if problem.allow_idle:
        most = len(problem.team) or least + len(owners)
    elif problem.matrix is not None and not problem.team:  # Each needs a leg out, and one home.
        ways = [
            problem.matrix[problem.depot],
            *([] if problem.open_routes else [problem.matrix[:, problem.depot]]),
        ]
        most = min(most, *(int(np.isfinite(way[crew.stops]).sum()) for way in ways))
    return range(least, max(least, min(most, len(problem.team) or limits.MOST_SALESMEN)) + 1)
