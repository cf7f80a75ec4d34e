"""What a run's watcher gets to see of CSA's population. It is taken off the run's clock."""

import math
from time import monotonic, thread_time
from typing import Any

from mtsp.engine.run import Run
from mtsp.solvers.csa.census import census
from mtsp.solvers.csa.solver import CompetitiveSearch

# The first iterations decide most, so the curve has a point whenever their number has grown by this factor.
_GROWTH = 1.25
_LEAST_SECONDS_BETWEEN, _MOST_SHARE_OF_TIME = 0.1, 0.005


class PopulationWatch:
    def __init__(self) -> None:
        self.facts: dict[str, Any] = {}
        """The latest `census`, and the `likeness` by iteration. Replaced as a whole, for other threads."""
        self._curve: list[list[Any]] = []
        self._due = -math.inf

    def look(self, run: Run, *, at_once: bool) -> None:
        """Between two slices."""
        is_a_point = not self._curve or run.iterations > self._curve[-1][0] * _GROWTH
        if isinstance(run.solver, CompetitiveSearch) and (at_once or is_a_point or monotonic() >= self._due):
            began = thread_time()
            if now := census(run.solver):
                earlier = [point for point in self._curve if point[0] < now.iteration]
                curve = [*earlier, [now.iteration, now.likeness]]
                self.facts = {"census": list(now), "likeness": curve}
                self._curve = curve if is_a_point else self._curve
                rest = (thread_time() - began) / _MOST_SHARE_OF_TIME
                self._due = monotonic() + max(_LEAST_SECONDS_BETWEEN, rest)
