"""What is known about a problem's optimum, from both sides."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from mtsp.bounds.impossible import longest_shift
from mtsp.bounds.lower import has_whole_lengths, least_shortfall, lower_bound
from mtsp.kernels.fitness import TOLERANCE, meets_bound
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft, Solution
from mtsp.support.arrays import Floats, Ints

Work = Iterator[None]
"""A method at work. It yields every few milliseconds, at points that do not depend on the clock."""


class Certificate(NamedTuple):
    """Multipliers which show that no solution's longest route is within `limit`."""

    limit: float
    stops: Ints
    weights: Floats
    penalties: Floats
    start_price: float


class Proof:
    """The methods raise its bound, and they and the solver offer it solutions."""

    def __init__(self, problem: Problem, enough: float = math.inf) -> None:
        """It is done once the bound is above `enough`. Refuses a problem that is plainly impossible."""
        self.problem, self._enough, self._whole = problem, enough, has_whole_lengths(problem)
        self.bound = lower_bound(problem)
        """Of the solutions that leave out no more than `shortfall`; infinite if there is no solution."""
        self.shortfall = least_shortfall(problem)
        """No solution leaves out less."""
        self.best: Solution | None = None
        self.certificate: Certificate | None = None

    @property
    def ceiling(self) -> float:
        """The longest route of the best solution that the bound is about."""
        return self.best.max if self.best and self.best.shortfall <= self.shortfall else math.inf

    @property
    def target(self) -> float:
        """The limit that it would be enough to rule out."""
        beaten = self.ceiling - 0.999 if self._whole else self.ceiling * (1 - TOLERANCE / 2)
        return min(beaten, self._enough * (1 + 2 * TOLERANCE))

    @property
    def is_done(self) -> bool:
        return meets_bound(self.ceiling, self.bound) or not meets_bound(self.bound, self._enough)

    def bound_for(self, solution: Solution | None) -> float:
        """With less than could be served, nothing is known."""
        return self.bound if solution is None or solution.shortfall <= self.shortfall else 0.0

    def raise_to(self, bound: float) -> None:
        self.bound = max(self.bound, float(bound))
        if self.bound > longest_shift(self.problem) and not self.problem.allow_unserved:
            self.bound = math.inf
        if meets_bound(self.ceiling, self.bound) and self.ceiling < math.inf:
            self.bound = self.ceiling

    def rule_out(self, limit: float) -> None:
        """No solution has all its routes within `limit`."""
        self.raise_to(math.floor(limit) + 1.0 if self._whole else limit)

    def hear_of(self, solution: Solution) -> None:
        """The solver's latest, which also knows best about the total."""
        if self.best is None or not _is_ahead(self.best, solution):
            self.best = solution

    def offer(self, routes: list[list[int]]) -> bool:
        """Say whether the routes keep every rule and beat the best solution."""
        if Draft(self.problem, routes).fault():
            return False
        solution = Solution(self.problem, routes)
        if is_better := solution.max < math.inf and (self.best is None or _is_ahead(solution, self.best)):
            self.best = solution
        return is_better


def _is_ahead(solution: Solution, other: Solution) -> bool:
    def shortfall(one: Solution) -> tuple[float, int, int]:
        return *one.shortfall, 0 if one.problem.allow_idle else one.routes.count(())

    return (shortfall(solution), solution.max) < (shortfall(other), other.max * (1 - TOLERANCE / 4))
