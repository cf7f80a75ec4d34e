"""The end of a run whose plan is to be like another."""

import math

from mtsp.engine.snapshot import Likeness
from mtsp.kernels.fitness import meets_bound
from mtsp.model.resemblance import resembling
from mtsp.model.solution import Draft, Solution
from mtsp.model.stored import Plan, carry

# What the old order is worth, as a share of any route, and of the longest unless that is optimal.
_OF_A_ROUTE, _OF_THE_LONGEST = 0.02, 0.005


def made_like(
    best: Solution, like: Plan, carried: Draft, free: Draft | None, bound: float
) -> tuple[Solution, Likeness]:
    """`free` is the best plan that was found with no regard to `like`."""
    is_optimal = meets_bound(best.max, bound)
    best = resembling(best, carried, _OF_A_ROUTE, 0.0 if is_optimal else _OF_THE_LONGEST)
    returning = len(carry(like, best.problem).returning.difference(best.unserved))
    kept = sum(len({*old} & {*new}) for old, new in zip(carried.routes, best.routes, strict=True))
    cost = 0.0 if is_optimal else None
    if free and free.shortfall == best.shortfall and 0 < free.max < math.inf and not is_optimal:
        cost = max(0.0, best.max / free.max - 1)
    return best, Likeness(returning, kept, cost)
