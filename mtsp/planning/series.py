"""Runs of one problem with different numbers of salesmen."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from mtsp.bounds.lower import count_hopeless, lower_bound
from mtsp.engine.run import Run
from mtsp.model.day import fewest_to_carry
from mtsp.model.places import ANYBODY
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.settings import Settings
from mtsp.support import limits
from mtsp.support.errors import InputError


class Series(ABC):
    """Yields runs, each of which the caller iterates to its end. Other threads may call `stop`."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.settings = problem, settings
        self.stopped = False
        everybody = problem.replace(salesmen=len(problem.team), allow_idle=True) if problem.team else problem
        self.everybody, self._hopeless = everybody, count_hopeless(everybody)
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

    def is_complete(self, solution: Solution) -> bool:
        """Whether it serves all that could be served. Fewer salesmen are no gain if they leave stops out."""
        return len(solution.unserved) <= self._hopeless

    def bound_with(self, salesmen: int, **changes: bool) -> float:
        """Infinite if that many are proved to be too few, or too many."""
        try:
            problem = self.problem.replace(salesmen=salesmen, **changes)
            if problem.allow_unserved and not self._hopeless:
                problem = problem.replace(allow_unserved=False, allow_idle=True)
            return lower_bound(problem) if count_hopeless(problem) <= self._hopeless else math.inf
        except InputError:
            return math.inf

    @abstractmethod
    def _runs(self) -> Iterator[Run]: ...


def head_counts(problem: Problem) -> range:
    """The numbers of salesmen that the rules leave room for, and that could be of use."""
    crew = problem.crew
    owners = crew.owner[crew.stops]
    everybody = problem.replace(salesmen=len(problem.team), allow_idle=True) if problem.team else problem
    caps = everybody.crew.most_stops if problem.team else np.full(len(owners), crew.most_stops[0])
    by_cap = min(len(caps), 1 + int(np.searchsorted(caps.cumsum(), len(owners))))
    least = max(by_cap, 1 + max((who for _, who in problem.assigned), default=0))
    if not problem.team:
        least = max(least, fewest_to_carry(problem))
    groups, is_pinned = crew.group[crew.stops], owners != ANYBODY
    most = len(np.setdiff1d(groups, groups[is_pinned])) + len(np.unique(owners[is_pinned]))
    if problem.allow_idle:
        most = len(problem.team) or least + len(owners)
    elif problem.matrix is not None and not problem.team:  # Each needs a leg out, and one home.
        ways = [
            problem.matrix[problem.depot],
            *([] if problem.open_routes else [problem.matrix[:, problem.depot]]),
        ]
        most = min(most, *(int(np.isfinite(way[crew.stops]).sum()) for way in ways))
    return range(least, max(least, min(most, len(problem.team) or limits.MOST_SALESMEN)) + 1)
