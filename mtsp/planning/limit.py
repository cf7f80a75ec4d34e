"""A limit on the length of each route, for a given number of salesmen."""

import math
from numbers import Real

from mtsp.bounds.impossible import more_or_less
from mtsp.bounds.lower import lower_bound
from mtsp.engine.snapshot import Result
from mtsp.kernels.fitness import meets_bound
from mtsp.model.problem import Problem
from mtsp.model.units import DISTANCE_UNITS
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import head_count, length_text

RAISE_THE_LIMIT = remedy("raise the limit", limit=...)


def keeps(length: float, limit: float) -> bool:
    return meets_bound(length, limit)


def checked_limit(limit: float) -> float:
    if not (isinstance(limit, Real) and 0 < limit < math.inf):
        raise InputError(f"The limit on a route's length must be a number above 0, not {limit!r}.")
    return float(limit)


def limited(problem: Problem, limit: float) -> Problem:
    """With the limit as a rule. Any lower one that a salesman has still holds."""
    is_distance = problem.length_unit in DISTANCE_UNITS and not (
        problem.crew.service.any() or problem.reload_time
    )
    name, limit = "max_distance" if is_distance else "max_duration", checked_limit(limit)
    lowered = (
        member
        if getattr(member, name) is None
        else member._replace(**{name: min(getattr(member, name), limit)})
        for member in problem.team
    )
    shared = getattr(problem, name)
    changes = {name: limit if shared is None else min(shared, limit)}
    return problem.replace(team=tuple(lowered), salesmen=problem.salesmen, **changes)


def refuse_out_of_reach(problem: Problem, limit: float) -> None:
    """Before a run that serves every stop. That shortens the longest route anyway, and so needs no rule."""
    _refuse_above(problem, lower_bound(problem), checked_limit(limit))


def refuse_too_long(result: Result, limit: float) -> None:
    """After such a run."""
    problem, unit = result.solution.problem, result.solution.problem.length_unit
    if not keeps(result.solution.max, limit):
        _refuse_above(problem, result.lower_bound, limit)
        raise InputError(
            f"No plan was found in which {head_count(problem.salesmen)} can keep the limit of "
            f"{length_text(limit, unit)}. The closest has a longest route of "
            f"{length_text(result.solution.max, unit)}.",
            RAISE_THE_LIMIT,
            *more_or_less(problem),
        )


def _refuse_above(problem: Problem, bound: float, limit: float) -> None:
    if not keeps(bound, limit):
        unit = problem.length_unit
        raise InputError(
            f"{head_count(problem.salesmen)} cannot keep the limit of {length_text(limit, unit)}: "
            f"some route takes at least {length_text(bound, unit)}.",
            RAISE_THE_LIMIT,
            *more_or_less(problem),
        )
