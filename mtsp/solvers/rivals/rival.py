"""What the rivals share: a main loop that is written as a generator, and driven in slices."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from mtsp.kernels.fitness import fitter
from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.interface import Solver, Status
from mtsp.solvers.rivals import tours
from mtsp.solvers.rivals.members import BEST, MAX, Members, leg_table, new_members
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints

Loop = Iterator[bool]
"""Yields ITERATION_DONE, and False wherever else it may pause."""
ITERATION_DONE = True
# In legs looked up: some tens of milliseconds.
_WORK_A_SLICE = 20_000_000
_ITERATIONS_OF_AN_OPEN_END = 2000


class Rival(Solver):
    """It runs on one thread. Unless it says otherwise, its genes are a path of `tours`."""

    tidy_iterations = 100
    polishes = True
    """Whether the best solution gets 2-opt. That is meant for a run's end, which may come at any time."""

    def __init__(
        self, problem: Problem, settings: Settings, start: Solution | None = None, bound: float = 0.0
    ) -> None:
        self.problem, self.settings, self.start = problem, settings, start
        self.table, self.rng = leg_table(problem), new_state(settings.seed)
        self.draft, self._polished = tours.new_draft(self.table), tours.new_draft(self.table)
        self.living: np.ndarray | slice = slice(BEST)
        """The slots of the population."""
        self._iteration, self._seconds = -1, 0.0
        self._best, self._seen = start, (math.inf, math.inf)
        self._loop = self.search()

    @abstractmethod
    def search(self) -> Loop:
        """The main loop. Its iteration 0 makes the first solutions."""

    def make_members(self, slots: int) -> Members:
        """Each slot holds the start, or any solution, to be made anew."""
        self.members = new_members(self.table, slots)
        spread = np.array_split(self.table.cities, self.table.salesmen)
        self.members.genes[:] = self.to_genes(spread if self.start is None else self.start.routes)
        return self.members

    def each(self, count: int, kernel: Callable[..., None], *arguments: Any, work: float = 0) -> Loop:
        """Call `kernel(table, members, *arguments, rng, first, end)` for the numbers below `count`."""
        at_once = max(
            1, int(_WORK_A_SLICE / (work or self.problem.size * (self.problem.size + self.problem.salesmen)))
        )
        for first in range(0, count, at_once):
            if first:
                yield False
            kernel(self.table, self.members, *arguments, self.rng, first, min(count, first + at_once))

    def rising(self, first: float, last: float) -> float:
        """From `first` to `last` over the run. Iterations count before time, so that a seed repeats."""
        limit, seconds = self.settings.iterations, self.settings.time_limit
        done = (
            self._seconds / seconds
            if seconds and limit is None
            else self._iteration / (limit or _ITERATIONS_OF_AN_OPEN_END)
        )
        return first + (last - first) * min(1.0, done)

    def to_genes(self, routes: Any) -> Ints:
        return tours.to_path(self.table, routes)

    def to_routes(self, genes: Ints) -> list[Ints]:
        return tours.to_tours(self.table, genes)

    def advance(self, seconds: float) -> Status:
        self._seconds = seconds
        settled = next(self._loop)
        self._iteration += settled
        if (fitness := tuple(self.members.fitness[BEST].tolist())) != self._seen:
            self._seen = fitness
            self._consider(self.members.genes[BEST])
        kept = None
        if self._iteration >= 0:
            longest = self.members.fitness[self.living, MAX]
            low, high = (
                float(end) if end < self.table.impassable else math.inf
                for end in (longest.min(), longest.max())
            )
            kept = (low, high)
        return Status(self._best, max(0, self._iteration), kept, settled=settled)

    def trial(self) -> list[Ints]:
        return self.to_routes(self.draft.path)

    def _consider(self, genes: Ints) -> None:
        if self.polishes:
            tours.load(self.table, self._polished, genes)
            tours.two_opt(self.table, self._polished)
            genes = self._polished.path
        found, best = Solution(self.problem, self.to_routes(genes)), self._best
        if best is None or math.isinf(best.max) or fitter(found.max, found.total, best.max, best.total):
            self._best = found
