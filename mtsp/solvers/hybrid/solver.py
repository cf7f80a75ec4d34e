"""Hybrid as a run sees it: competitions for the longest route, each followed by work on the others."""

import itertools
import math

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.resemblance import handed_back
from mtsp.model.solution import Draft, Solution
from mtsp.solvers.hybrid.best import Member
from mtsp.solvers.hybrid.clock import Clock
from mtsp.solvers.hybrid.competition import Competition, Iterations, Means
from mtsp.solvers.hybrid.fairness import share_fairly
from mtsp.solvers.hybrid.schedule import shortest_round
from mtsp.solvers.interface import Solver, Status
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.threads import WorkerPool

# By the number of stops: the ticks in which the total is shortened, once the longest route is optimal.
_LAST_TIDYING = ((8, 40, 2000, 6000), (16, 96, 96, 300))
_LEAST_TICKS = 50.0
# Of the time for fairness: to see how short the total could be without it.
_FOR_THE_TOTAL = 0.1
# Of the time for a plan like another: to see how short it could be if any stop might change hands.
_FOR_A_FREE_PLAN = 0.2


class Hybrid(Solver):
    """Iteration 0 makes the first routes. In each later one, every worker makes a few thousand steps."""

    engine: type[Competition]

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Draft | None,
        bound: float,
        like: Draft | None = None,
    ) -> None:
        self._clock = Clock(settings, len(problem.crew.stops))
        self._means = Means(settings, self._clock, WorkerPool(settings.workers or 1), like)
        self.competition = self.engine(problem, self._means, start, bound)
        self._best: Solution | None = None
        self._taken: Solution | None = None
        self._shown: Member | None = None
        """The leader that `_best` was made of."""
        self._finished: Member | None = None
        """The last leader whose other routes have been worked on."""
        self._tidiest: Draft | None = None
        """The solution with the shortest total that a fair one is compared with."""
        self._free: Draft | None = None
        """The one that a plan like another is compared with."""
        self.takes_any_routes = not (settings.compact or like)
        self._iterations = self._search()

    def advance(self, seconds: float) -> Status:
        whole, clock = self.competition, self._clock
        clock.read(seconds)
        cooling = next(self._iterations)
        if cooling is None and clock.iteration < 0:
            return Status(None, 0, settled=False)
        clock.iteration += 1
        if whole.has_a_solution and whole.leader is not self._shown:
            self._shown, self._best = whole.leader, Solution(whole.problem, whole.best_routes())
        is_due = whole.has_a_solution and (whole.is_optimal or whole.is_fair or bool(whole.means.like))
        unfinished = is_due and whole.leader is not self._finished
        cooling = bool(cooling) or unfinished
        return Status(
            self._best,
            clock.iteration,
            whole.kept,
            cooling=cooling,
            fairness_cost=self._cost(),
            free=self._free,
        )

    def learn(self, bound: float, solution: Solution | None) -> None:
        self.competition.bound = bound
        if solution is not None and solution is not self._taken:
            self._taken = solution
            self.competition.offer(solution.activities)
            self._iterations = self._search()

    def trial(self) -> list[Ints]:
        return self.competition.trial()

    def rehearse(self) -> None:
        self.competition.rehearse()

    def close(self) -> None:
        self._means.pool.close()

    def _search(self) -> Iterations:
        whole, clock = self.competition, self._clock
        yield from whole.prologue()
        if whole.means.like and not (self._free or whole.is_optimal):
            yield from self._search_freely(whole.means.like)
        for attempt in itertools.count():
            if whole.is_optimal:
                break
            ticks = max(_LEAST_TICKS, whole.size / 10) * 2.0 ** min(attempt, 10)
            is_planned = clock.end < math.inf and (not attempt or clock.left > 2 * clock.stride)
            yield from whole.compete(clock.left if is_planned else ticks, self._finish)
        while True:
            yield from self._finish(clock.left)
            yield False

    def _search_freely(self, like: Draft) -> Iterations:
        """After a first round like the other plan, or in a short run the free one would lead to the end."""
        whole, left = self.competition, self._clock.left
        ticks = _FOR_A_FREE_PLAN * left if left < math.inf else max(_LEAST_TICKS, whole.size / 10)
        for _ in whole.try_briefly(min(ticks, shortest_round(whole.size) / 2)):
            yield True
        start = Draft(whole.problem, whole.best_routes())
        free = self.engine(whole.problem, whole.means._replace(like=None), start, whole.bound)
        for _ in itertools.chain(free.prologue(), free.compete(ticks)):
            yield True
        self._free = Draft(whole.problem, free.best_routes())
        whole.also_begin_with(handed_back(self._free, like))
        whole.also_begin_with(start.activities)  # The free plan may lead for now.

    def _finish(self, ticks: float) -> Iterations:
        whole = self.competition
        if whole.is_fair and whole.problem.salesmen > 1:
            end = self._clock.now + ticks
            yield from whole.tidy(min(self._tidying() / 2, _FOR_THE_TOTAL * ticks))
            self._tidiest = Draft(whole.problem, whole.trial())
            yield from share_fairly(whole, end - self._clock.now)
        else:
            yield from whole.tidy(min(self._tidying(), ticks) if whole.is_optimal else ticks)
        self._finished = whole.leader

    def _tidying(self) -> float:
        return float(np.interp(len(self.competition.problem.crew.stops), *_LAST_TIDYING))

    def _cost(self) -> float | None:
        best, tidiest = self._best, self._tidiest
        if best is None or tidiest is None or tidiest.breaches or tidiest.shortfall != best.shortfall:
            return None
        return max(0.0, best.total - tidiest.total) if best.total < math.inf else None
