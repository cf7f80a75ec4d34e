"""A day in whole numbers, and the search for its longest route by ever lower limits."""

import itertools
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mtsp import Problem
from mtsp.bounds.lower import lower_bound
from mtsp.model.distances import legs
from mtsp.model.places import NOWHERE
from mtsp.model.solution import Draft
from mtsp.support.arrays import Longs

Routes = list[list[int]]
"""By salesman. The depot, which is place 0, stands for a reload."""
TICKS_A_UNIT = 1000
NEVER = 10**10
_TRIES = 5


class Fleet(NamedTuple):
    """Salesmen who are alike."""

    capacity: int
    barred: tuple[int, ...]
    """The stops that they may not serve."""
    members: list[int]


class InTicks(NamedTuple):
    """Legs are rounded up, so that what is on time here is on time."""

    legs: Longs
    service: list[int]
    earliest: list[int]
    latest: list[int]
    loads: list[int]
    """From the depot, or to a pair's receiver."""
    pairs: dict[int, int]
    singles: list[int]
    prizes: list[int]
    """Empty if all stops must be served."""
    fleets: list[Fleet]
    max_duration: int


def in_ticks(problem: Problem) -> InTicks:
    def ticks(values: np.ndarray) -> Longs:
        return np.ceil(np.minimum(values * TICKS_A_UNIT, NEVER)).astype(np.int64)

    day, crew, places = problem.day, problem.crew, np.arange(problem.size)
    latest = np.append(day.closes[0], day.latest[1:])
    service, earliest, closing = (ticks(values).tolist() for values in (crew.service, day.earliest, latest))
    pairs = {giver: taker for giver, taker in enumerate(crew.deliver_to.tolist()) if taker != NOWHERE}
    fleets: dict[tuple[int, tuple[int, ...]], list[int]] = {}
    for k in range(problem.salesmen):
        barred = tuple(crew.stops[~crew.may_serve(crew.stops, k)].tolist())
        fleets.setdefault((int(day.capacity[k, 0]), barred), []).append(k)
    return InTicks(
        legs=ticks(legs(problem, places[:, None], places)),
        service=service,
        earliest=earliest,
        latest=closing,
        loads=(day.loads + day.pickups)[:, 0].astype(int).tolist(),
        pairs=pairs,
        singles=sorted({*crew.stops.tolist()} - {*pairs, *pairs.values()}),
        prizes=day.priorities.astype(int).tolist() if problem.allow_unserved else [],
        fleets=[Fleet(*kind, members) for kind, members in fleets.items()],
        max_duration=int(ticks(day.max_duration).min()),
    )


Search = Callable[[int, Routes | None, float], Routes | None]
"""From a limit on durations, the best routes so far and the seconds left, to routes that keep the limit."""


def under_falling_limits(problem: Problem, seconds: float, search: Search, bisecting: bool) -> Routes | None:
    """The limit halves the gap to the last that failed, or falls in steps that shrink at each failure."""
    low, high, stride = int(lower_bound(problem) * TICKS_A_UNIT), NEVER, 0.3
    best, rank, end = None, None, time.perf_counter() + seconds
    while (left := end - time.perf_counter()) > 0:
        limit = min(high - 1, (low + high) // 2 if bisecting else int(high - stride * (high - low)))
        found = search(limit if best else NEVER, best, left)
        if found and (plan := Draft(problem, found)) and (not rank or (plan.shortfall, plan.max) < rank):
            best, rank, high = found, (plan.shortfall, plan.max), int(plan.max * TICKS_A_UNIT)
            low = min(low, high - 1)
        elif best and bisecting:
            low = limit if high - limit > high / 1000 else int(0.99 * high)
        elif best:
            stride /= 3
    return best


def restarted_under_limits(
    problem: Problem, seconds: float, solve: Callable[[int, float], Routes | None]
) -> Routes | None:
    """For a solver that begins anew under each limit. Until it serves all, it gets all the time left."""
    tries = itertools.count()

    def search(limit: int, best: Routes | None, left: float) -> Routes | None:
        serves_all = best and not Draft(problem, best).unserved
        is_brief = not next(tries) or serves_all
        found = solve(limit if serves_all else NEVER, min(left, seconds / _TRIES) if is_brief else left)
        return None if not found or Draft(problem, found).fault() else found

    return under_falling_limits(problem, seconds, search, True)
