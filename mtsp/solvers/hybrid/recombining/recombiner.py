"""Gathers routes while rounds run, and then searches them for ever better plans."""

from collections.abc import Iterator

import numpy as np

from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.hybrid.recombining.catalogue import NONE, catalogue_of, plan_of
from mtsp.solvers.hybrid.recombining.cover import find_cover, new_cover
from mtsp.solvers.hybrid.recombining.stock import new_stock
from mtsp.support.arrays import Ints
from mtsp.support.threads import WorkerPool, set_apart

# Longer routes, or more of them, hardly ever fit together.
_MOST_STOPS_A_ROUTE, _MOST_STOPS, _LEAST_ROUTES = 40, 600, 3
_WORK_A_TICK, _LEAST_GAIN = 1_500_000, 1e-6


def can_recombine(problem: Problem) -> bool:
    """Routes of several trips are too varied, and a past gives a salesman few that others could use."""
    most = min(_MOST_STOPS, _MOST_STOPS_A_ROUTE * problem.salesmen)
    is_short = problem.salesmen >= _LEAST_ROUTES and len(problem.crew.stops) <= most
    return is_short and not (problem.reloads or problem.crew.past)


class Recombiner:
    def __init__(self, problem: Problem, pool: WorkerPool, workers: int, seed: int) -> None:
        self._problem, self._pool = problem, pool
        self.stocks = [new_stock(problem) for _ in range(workers)]
        self._rngs = [set_apart(new_state(seed, workers + k)) for k in range(workers)]

    def plans(self, stops: Ints, longest: float, ticks: int) -> Iterator[list[list[Ints]]]:
        """After every so many ticks, without end: the plans found, each of routes shorter than any before."""
        catalogue = catalogue_of(self.stocks, longest)
        covers = [set_apart(new_cover(catalogue)) for _ in self.stocks]

        def search(k: int) -> tuple[float, list[list[Ints]]]:
            cover, own, found = covers[k], longest, []
            for _ in range(ticks):
                if find_cover(stops, catalogue, cover, own * (1 - _LEAST_GAIN), _WORK_A_TICK, self._rngs[k]):
                    own = catalogue.length[cover.chosen[cover.chosen != NONE]].max()
                    found.append(plan_of(catalogue, cover.chosen))
            return own, found

        while True:
            lengths, found = zip(*self._pool.run(search), strict=True)
            longest = float(np.min(lengths))
            yield [plan for own in found for plan in own if self._problem.allow_idle or all(map(len, plan))]
