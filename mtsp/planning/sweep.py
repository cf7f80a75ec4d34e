"""The longest route for each of several numbers of salesmen."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from mtsp.bounds.lower import tree_bound
from mtsp.bounds.visits import visits_of
from mtsp.engine.run import Run
from mtsp.engine.snapshot import Snapshot
from mtsp.model.problem import Problem
from mtsp.planning.series import Series, head_counts
from mtsp.solvers.settings import Settings
from mtsp.support.errors import InputError

MOST_POINTS = 16
NEGLIGIBLE_GAIN = 0.01


class Sweep(Series):
    """Solves for each m from `first` to `last` or, where those are many, for some spread over them."""

    def __init__(self, problem: Problem, settings: Settings, first: int, last: int) -> None:
        super().__init__(problem, settings)
        counts = [m for m in head_counts(problem) if first <= m <= last]
        if not counts:
            raise InputError(f"No number of salesmen from {first:,} to {last:,} fits these stops and rules.")
        self.counts = _spread(counts)
        self.snapshots: tuple[Snapshot, ...] = ()
        """Those so far, by rising m. An m for which no solution for all stops was found has none."""

    def _runs(self) -> Iterator[Run]:
        for m in self.counts:
            # If all are impossible, the last run says why.
            if (self.snapshots or m < self.counts[-1]) and self.bound_with(m) == math.inf:
                continue
            run = Run(self.problem.replace(salesmen=m), self.settings)
            yield run
            found = run.latest
            if (
                found
                and found.solution.max < math.inf
                and self.is_complete(found.solution)
                and not self.stopped
            ):
                self.snapshots += (found,)


def enough(snapshots: Sequence[Snapshot]) -> Snapshot | None:
    """The first that more salesmen hardly improve on; None if they help up to the last."""
    for k, snapshot in enumerate(snapshots[:-1]):
        if min(later.solution.max for later in snapshots[k + 1 :]) >= snapshot.solution.max * (
            1 - NEGLIGIBLE_GAIN
        ):
            return snapshot
    return None


def usual_last(problem: Problem) -> int:
    """An m that is likely to be past the point where more salesmen stop helping."""
    counts = head_counts(problem)
    try:
        work, farthest = tree_bound(problem) * problem.salesmen, float(visits_of(problem).least.max())
    except InputError:
        work = farthest = 0.0
    guess = math.ceil(min(2.5 * work / farthest, counts[-1])) if farthest else 0
    return counts[-1] if problem.team else min(max(guess, problem.salesmen, counts[0]) + 2, counts[-1])


def _spread(counts: list[int]) -> list[int]:
    """Closer together among the small numbers, where one more matters most."""
    if len(counts) <= MOST_POINTS:
        return counts
    spread = [counts[0]]
    for left in range(MOST_POINTS - 1, 0, -1):
        spread.append(max(spread[-1] + 1, round(np.geomspace(spread[-1], counts[-1], left + 1)[1])))
    return spread
