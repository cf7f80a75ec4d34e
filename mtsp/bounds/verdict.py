"""How good a solution is known to be, in plain words."""

import math
from collections.abc import Callable

from mtsp.kernels.fitness import meets_bound
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.model.understood import apart_from
from mtsp.support.words import length_text

_LEAST_COST_SHOWN = 0.0005


def most_to_gain(longest: float, bound: float) -> str:
    """A percentage, rounded up. Empty if nothing can be gained, or nothing is known."""
    if meets_bound(longest, bound) or not (bound > 0 and longest < math.inf):
        return ""
    gain = 100 * (1 - bound / longest)
    digits = 1 if gain > 1 else 2
    return f"{math.ceil(gain * 10**digits) / 10**digits:.{digits}f}%"


def verdict_on(problem: Problem, longest: float, bound: float) -> str:
    """To follow a length. Empty if nothing is known. Only of a file that was read whole is "optimal" said."""
    if gain := most_to_gain(longest, bound):
        return f"no plan{apart_from(problem)} can be more than {gain} shorter"
    may_serve_nothing = problem.allow_unserved and not longest
    if may_serve_nothing or not (longest < math.inf and meets_bound(longest, bound)):
        return ""
    return f"no plan{apart_from(problem)} is shorter" if problem.left_out else "optimal"


def fairness_text(draft: Draft, cost: float | None, words: Callable[[float, str], str] = length_text) -> str:
    """To follow the total. Empty if fairness cost next to nothing, or that is not known."""
    if not cost or cost < _LEAST_COST_SHOWN * draft.total:
        return ""
    return f"sharing the work fairly added {words(cost, draft.problem.length_unit)}"
