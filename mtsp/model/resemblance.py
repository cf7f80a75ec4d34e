"""Makes a plan look like an earlier one: the same salesmen on the same rounds, in the same order."""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from mtsp.kernels.fitness import TOLERANCE
from mtsp.model.crew import kinds_of
from mtsp.model.distances import legs
from mtsp.model.places import ANYBODY
from mtsp.model.reloading import without_empty_trips
from mtsp.model.solution import Draft, Solution
from mtsp.model.walk import Walk, breaches_of, walk_routes
from mtsp.support.arrays import Ints, Longs

# In all routes together: how many stretches are tried in their old order, and how many stops that may walk.
_MOST_TRIES, _MOST_STOPS_WALKED = 600, 200_000
_LONGEST_STRETCH = 200
_UNRANKED = -1


def resembling(solution: Solution, earlier: Draft, each: float = 0.0, longest: float = 0.0) -> Solution:
    """Both are of one problem. For the old order, `each` route and the `longest` may grow by such a share."""
    problem, routes = solution.problem, handed_back(solution, earlier)
    keeper, rank = _keepers(earlier), np.zeros(problem.size, np.int64)
    for route in earlier.routes:
        rank[list(route)] = np.arange(len(route))
    tries = min(_MOST_TRIES // problem.salesmen, _MOST_STOPS_WALKED // problem.size)
    for walk in walk_routes(problem, enumerate(routes)):
        most = min(walk.length * (1 + each), solution.max * (1 + longest)), walk.legs.sum() * (1 + each)
        old = earlier.activities[walk.salesman]
        if routes[walk.salesman] != old and walk.length < np.inf:
            ranks = np.where(keeper[walk.activities] == walk.salesman, rank[walk.activities], _UNRANKED)
            routes[walk.salesman] = tuple(_in_old_order(walk, old, ranks, most, tries).tolist())
    return solution if tuple(routes) == solution.activities else Solution(problem, routes)


def handed_back(plan: Draft, earlier: Draft) -> list[tuple[int, ...]]:
    """Its routes, so shared among salesmen who could swap theirs that the most stops keep their salesman."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    problem, m = plan.problem, plan.problem.salesmen
    everybody, now, before = np.arange(m), _keepers(plan), _keepers(earlier)
    kind = kinds_of(problem)
    counts = (now != ANYBODY) & (before != ANYBODY) & (kind[now] == kind[before])
    # A route may also stay where it is, which wins a tie, or go to a stand-in, past the last salesman.
    routes = np.concatenate([now[counts], everybody, everybody])
    salesmen = np.concatenate([before[counts], everybody, m + everybody])
    worth = np.concatenate([np.full(counts.sum(), m + 1.0), np.ones(m), np.zeros(m)])
    graph = coo_array((worth, (routes, salesmen)), (m, 2 * m)).tocsr()
    graph.data += 1  # A weight of 0 would be no edge.
    taker = min_weight_full_bipartite_matching(graph, maximize=True)[1]
    spare, free = np.flatnonzero(taker >= m), np.setdiff1d(everybody, taker)
    taker[spare[np.argsort(kind[spare], kind="stable")]] = free[np.argsort(kind[free], kind="stable")]
    handed = [plan.activities[route] for route in np.argsort(taker)]
    return list(plan.activities) if Draft(problem, handed).breaches else handed


def _keepers(plan: Draft) -> Longs:
    """By place."""
    keepers = np.full(plan.problem.size, ANYBODY)
    keepers[list(chain(*plan.routes))] = np.repeat(np.arange(len(plan.routes)), list(map(len, plan.routes)))
    return keepers


def _in_old_order(
    walk: Walk, old: tuple[int, ...], ranks: Longs, most: tuple[float, float], tries: int
) -> Ints:
    """As far as the rules allow, within the `most` length and driving."""
    problem, route = walk.problem, walk.activities

    def will_do(other: Ints) -> bool:
        (tried,) = walk_routes(problem, [(walk.salesman, other)])
        is_cheap = np.less_equal((tried.length, tried.legs.sum()), np.multiply(most, 1 + TOLERANCE / 4)).all()
        return bool(is_cheap) and not breaches_of(problem, tried)

    base = int(walk.places[0])
    if {base, *old} == {base, *route.tolist()} and will_do(np.array(old, np.int32)):
        return np.array(old, np.int32)
    known = ranks[ranks != _UNRANKED]
    if known @ np.arange(len(known)) < known[::-1] @ np.arange(len(known)) and will_do(route[::-1]):
        route, ranks = route[::-1], ranks[::-1]
    for first, end in islice(_stretches_out_of_order(ranks), tries):
        other = np.concatenate([route[:first], _sorted(walk, route, ranks, first, end), route[end:]])
        if len(without_empty_trips(other, base)) == len(other) and will_do(other):
            route = other
    return route


def _stretches_out_of_order(ranks: Longs) -> Iterator[tuple[int, int]]:
    """The shortest that can each be sorted on its own, with the other stops on either side."""
    at = np.flatnonzero(ranks != _UNRANKED)
    ends = np.flatnonzero(np.maximum.accumulate(ranks[at]) == np.sort(ranks[at]))
    bounds, done = np.concatenate([[-1], at, [len(ranks)]]), 0
    for first, last in zip(np.append(0, ends[:-1] + 1), ends, strict=False):
        start, end = max(done, int(bounds[first]) + 1), int(bounds[last + 2])
        if first < last and end - start <= _LONGEST_STRETCH:
            yield start, end
            done = end


def _sorted(walk: Walk, route: Ints, ranks: Longs, first: int, end: int) -> Ints:
    """A stretch in its old order. Other stops go where their detour is least, and reloads stay put."""
    problem, base, stretch, own = walk.problem, walk.places[0], route[first:end], ranks[first:end]
    before, *after = np.concatenate([[base], route, walk.places[len(route) + 1 :]])[
        first : end + 2 : end + 1 - first
    ]
    order = stretch[np.argsort(own)[(own == _UNRANKED).sum() :]]
    for stop in stretch[(own == _UNRANKED) & (stretch != base)]:
        path = np.array([before, *order, *(after or [stop])])
        with np.errstate(invalid="ignore"):
            detours = (
                legs(problem, path[:-1], stop)
                + legs(problem, stop, path[1:])
                - legs(problem, path[:-1], path[1:])
            )
        order = np.insert(order, np.nan_to_num(detours, nan=np.inf).argmin(), stop)
    result = stretch.copy()
    result[stretch != base] = order
    return result
