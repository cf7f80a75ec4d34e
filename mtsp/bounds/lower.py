"""Lower bounds on the longest route, for any input."""

import math

import numpy as np

from mtsp.bounds import validity
from mtsp.bounds.impossible import refuse_impossible, refuse_overtime, refuse_unlawful_locks
from mtsp.bounds.trees import spanning_weight
from mtsp.bounds.visits import visits_of
from mtsp.kernels.fitness import TOLERANCE
from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.distances import legs
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.solution import Shortfall, Solution
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy


def lower_bound(problem: Problem) -> float:
    """A length that no solution's longest route is below. Refuses a problem that is proved impossible.

    Where stops may be unserved, it is for the solutions that are `complete`.
    """
    refuse_unlawful_locks(problem)
    visits = visits_of(problem)
    if not problem.allow_unserved:
        refuse_impossible(problem, visits)
    servable = np.isfinite(visits.least)
    bound = float(visits.least.max(where=servable, initial=0.0))
    if servable.all() and validity.TREE.holds(problem):
        bound = max(bound, tree_bound(problem))
    if not problem.allow_unserved:
        refuse_overtime(problem, bound)
    return float(math.ceil(bound * (1 - TOLERANCE))) if has_whole_lengths(problem) else bound


def least_shortfall(problem: Problem) -> Shortfall:
    """Of the stops that nobody could serve even alone. A solution that leaves out no others is complete."""
    return Shortfall.of(
        problem, problem.crew.stops[np.isinf(visits_of(problem).least)] if problem.allow_unserved else ()
    )


def count_hopeless(problem: Problem) -> int:
    return least_shortfall(problem).stops


def bound_for(solution: Solution) -> float:
    """With fewer stops than a complete solution, nothing is known."""
    complete = len(solution.unserved) <= count_hopeless(solution.problem)
    return lower_bound(solution.problem) if complete else 0.0


def tree_bound(problem: Problem) -> float:
    """The routes share a tree that ties every stop to a base, and each closed one adds a leg home."""
    crew = problem.crew
    homeward = np.zeros(len(crew.stops))
    if NOWHERE not in crew.ends:
        homeward += np.inf
        for end in np.unique(crew.ends):
            homeward = np.minimum(homeward, legs(problem, crew.stops, end))
    homeward = np.sort(homeward[np.isfinite(homeward)])[: problem.salesmen]
    if len(homeward) < (1 if problem.may_idle else problem.salesmen):
        raise InputError(
            f"Only {len(homeward)} stops have a leg to the depot, too few for {problem.salesmen} salesmen.",
            remedy("use fewer salesmen"),
            ALLOW_IDLE,
        )
    # For each number of busy salesmen, who are at best the fastest: time shared evenly, or distance by speed.
    driven, served = spanning_weight(problem) + np.cumsum(homeward), crew.service.sum()
    paces = np.sort(crew.pace)
    evenly = (driven * paces[0] + served) / np.arange(1, len(driven) + 1)
    by_speed = (driven + served / paces[-1]) / np.cumsum(1 / paces)[: len(driven)]
    by_busy_salesmen = np.maximum(evenly, by_speed)
    return float(by_busy_salesmen.min() if problem.may_idle else by_busy_salesmen[-1])


def has_whole_lengths(problem: Problem) -> bool:
    crew = problem.crew
    if problem.has_speed or (crew.pace != 1).any() or problem.day.timed or (crew.service % 1).any():
        return False
    if problem.day.reload_time % 1:
        return False
    if problem.rounding == "tsplib" or problem.metric in ("ceiling", "att", "geo"):
        return True
    return problem.shared(_is_whole)


def _is_whole(problem: Problem) -> bool:
    rows = (row for matrix in problem.matrices for row in matrix)
    return problem.matrix is not None and all(np.array_equal(row, np.floor(row)) for row in rows)
