"""After the longest route: the second longest, and so on.

The longest routes are set aside, and the rest is solved as a problem of its own. In between, single steps on
the whole plan find what that cannot, such as a stop that a route set aside passes anyway.
"""

from collections.abc import Generator

import numpy as np

from mtsp.bounds.lower import lower_bound
from mtsp.kernels.fitness import meets_bound
from mtsp.model.solution import Draft
from mtsp.solvers.hybrid.aside import Aside, lone_routes, rest_of
from mtsp.solvers.hybrid.competition import Competition, Iterations
from mtsp.solvers.hybrid.schedule import shortest_round
from mtsp.support.errors import InputError

# For each stop: the ticks of single steps, and those of the first competition on a rest.
_LEVELLING, _FIRST_COMPETITION = 0.01, 0.5
# Of the ticks that are left, for one competition. Of a shortest round, for a brief try.
_MOST_OF_THE_TICKS, _BRIEF_TRY = 0.7, 0.3
_NO_GAIN, _MOST_STOPS_ONE_BY_ONE = 0.001, 30


def share_fairly(whole: Competition, ticks: float) -> Iterations:
    """Within so many ticks, and in fewer if the routes stop improving."""
    clock, salesmen = whole.means.clock, whole.problem.salesmen
    end, settled, stride = clock.now + ticks, 1, 1
    if ticks < shortest_round(whole.size) or whole.means.like:  # No stop changes hands for fairness.
        yield from whole.tidy(ticks, levelling=True)
        return
    yield from whole.tidy(_LEVELLING * whole.size, levelling=True)
    while settled < salesmen and end - clock.now > 2 * _BRIEF_TRY * shortest_round(whole.size):
        settled += yield from _send_alone(whole, settled, end)
        gained = yield from _solve_the_rest(whole, settled, end)
        yield from whole.tidy(min(_LEVELLING * whole.size, end - clock.now), levelling=True)
        # Where routes are even, there is little to gain for any of them.
        stride = 1 if gained or len(whole.problem.crew.stops) <= _MOST_STOPS_ONE_BY_ONE else 2 * stride
        settled += stride


def _longest(whole: Competition, count: int) -> Aside:
    draft = Draft(whole.problem, whole.best_routes())
    order = np.argsort(np.negative(draft.lengths), kind="stable")
    return {salesman: draft.activities[salesman] for salesman in order[:count].tolist()}


def _send_alone(whole: Competition, settled: int, end: float) -> Generator[bool | None, None, int]:
    """Give the farthest stops a salesman each, as many as the others can spare. Return how many.

    That is the best for each of them, and one by one they would take too long.
    """
    clock, sent, leap, rising = whole.means.clock, 0, 1, True
    while leap and clock.now < end:
        aside = _longest(whole, settled + sent)
        lone, length = lone_routes(whole.problem, aside, leap)
        rest = _competition(whole, aside | lone, None) if len(lone) == leap else None
        is_enough = False
        if rest and meets_bound(rest[0].bound, length):
            search, free = rest
            search.bound, ticks = length, _BRIEF_TRY * shortest_round(search.size)
            until = min(end, clock.now + 3 * ticks)
            yield from _follow(whole, aside | lone, free, search, search.try_briefly(ticks), until)
            is_enough = search.has_a_solution and meets_bound(search.leader.longest, length)
            is_enough = is_enough and int(search.leader.shortfall) <= int(whole.leader.shortfall)
        sent, rising = sent + leap if is_enough else sent, rising and is_enough
        leap = 2 * leap if rising else leap // 2
    return sent


def _solve_the_rest(whole: Competition, settled: int, end: float) -> Generator[bool | None, None, bool]:
    """In ever longer competitions, until one gains next to nothing. Say whether any gained."""
    clock, aside, gained = whole.means.clock, _longest(whole, settled), False
    if (rest := _competition(whole, aside, whole.best_routes())) is None:
        return False
    search, free = rest
    ticks = _FIRST_COMPETITION * search.size
    while True:
        before, left = search.leader.longest, end - clock.now
        work = search.compete(min(ticks, _MOST_OF_THE_TICKS * left))
        yield from _follow(whole, aside, free, search, work, end)
        gains = search.leader.longest < before * (1 - _NO_GAIN)
        if search.is_optimal or not gains or 3 * ticks > left:
            return gained or gains or search.is_optimal
        gained, ticks = True, 2 * ticks


def _competition(
    whole: Competition, aside: Aside, routes: list[np.ndarray] | None
) -> tuple[Competition, list[int]] | None:
    """On all that is not set aside, with its salesmen. None if that is nothing, or plainly impossible."""
    free = [salesman for salesman in range(whole.problem.salesmen) if salesman not in aside]
    try:
        rest = rest_of(whole.problem, aside)
        bound = lower_bound(rest)
    except InputError:
        return None
    start = routes and Draft(rest, [routes[salesman] for salesman in free])
    return type(whole)(rest, whole.means, start or None, bound), free


def _follow(
    whole: Competition, aside: Aside, free: list[int], search: Competition, work: Iterations, end: float
) -> Iterations:
    """Do the work, and offer the whole each better plan for the rest."""
    offered = None
    for iterations in (search.prologue(), work):
        for _ in iterations:
            if search.has_a_solution and search.leader is not offered:
                offered, routes = search.leader, aside | dict(zip(free, search.best_routes(), strict=True))
                whole.offer([routes[salesman] for salesman in sorted(routes)])
            yield True
            if whole.means.clock.now >= end:
                return
