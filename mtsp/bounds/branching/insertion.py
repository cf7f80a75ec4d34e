"""Tries every way to insert the stops one by one, always taking the stop that fits worst.

Along shortest ways no insertion shortens a route, so a partial solution that breaks the limit ends a branch.
A few far stops often do. This is strong where routes are short, and weak where they are long.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from mtsp.bounds.proof import Proof
from mtsp.bounds.trees import is_metric
from mtsp.kernels.compiler import kernel, signed, step, unsigned
from mtsp.model.crew import kinds_of
from mtsp.model.day import LOAD_SLACK
from mtsp.model.distances import legs
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

MOST_PLACES = 600
_WORK_A_SLICE = 4_000_000
# Whole solutions may still break a window. After so many, the limit is unlikely to be ruled out.
_MOST_FALSE_SOLUTIONS = 2000
_RULED_OUT, _UNFINISHED, _SOLUTION = range(3)


class Network(NamedTuple):
    """Nodes are the stops, then a start for each route, then an end for each."""

    way: Floats
    """By origin and destination, the shortest."""
    way_to: Floats
    """The same by destination and origin, for the cache's sake."""
    leg: Floats
    service: Floats
    owner: Ints
    loads: Floats
    """By stop and measure. The first measure counts stops."""
    pace: Floats
    capacity: Floats
    like_previous: Ints
    """By route: whether its salesman and the one before could swap."""
    reversible: bool
    may_idle: bool


class Partial(NamedTuple):
    """Rows of `routes` go by depth, so that going back costs no rounding."""

    succ: Ints
    placed: Ints
    """By depth: the stop inserted there. The others follow."""
    routes: Floats
    """By depth and route: its length, then its loads."""
    untried: Ints
    """By depth: how many gaps are left to try, then for each its node and route."""
    after: Ints
    gaps: Ints
    gap_length: Floats
    depth: Ints


class InsertionSearch:
    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._network, self._salesmen = _network(proof.problem)

    def rule_out(self, limit: float) -> Generator[None, None, bool]:
        """False if it found a solution within the limit, or cannot tell."""
        network, stops = self._network, self._proof.problem.crew.stops
        n, m = len(stops), len(network.pace)
        partial = Partial(
            succ=np.arange(n + m, dtype=np.int32) + np.int32(m),
            placed=np.arange(n, dtype=np.int32),
            routes=np.zeros((n + 1, m, 1 + network.loads.shape[1])),
            untried=np.zeros((n + 1, 1 + 2 * (n + m)), np.int32),
            after=np.zeros(n, np.int32),
            gaps=np.zeros((n + m, 3), np.int32),
            gap_length=np.zeros((n + m, 2)),
            depth=np.zeros(1, np.int32),
        )
        partial.untried[0, 0], false_solutions = -1, 0
        while false_solutions < _MOST_FALSE_SOLUTIONS:
            outcome = _search(network, partial, limit * (1 + 1e-13))
            if outcome == _RULED_OUT:
                return True
            if outcome == _SOLUTION:
                routes: list[list[int]] = [[] for _ in range(self._proof.problem.salesmen)]
                for route, salesman in enumerate(self._salesmen):
                    node = n + route
                    while (node := partial.succ[node]) < n:
                        routes[salesman].append(int(stops[node]))
                if self._proof.offer(routes):
                    return False
                false_solutions += 1
            yield
        return False


def _network(problem: Problem) -> tuple[Network, list[int]]:
    """Also each route's salesman. Those who are alike stand together, and no more of them than stops."""
    crew, day, stops = problem.crew, problem.day, problem.crew.stops
    kinds = kinds_of(problem)
    salesmen = np.concatenate(
        [np.flatnonzero(kinds == kind)[: len(stops)] for kind in range(kinds.max() + 1)]
    )
    everywhere = np.arange(problem.size)
    ways = table = legs(problem, everywhere[:, None], everywhere)
    if not is_metric(problem):
        ways = csgraph.floyd_warshall(csgraph.csgraph_from_dense(table, null_value=np.inf))
    places = np.concatenate([stops, crew.starts[salesmen], crew.ends[salesmen]])
    way, leg = (np.where(places == NOWHERE, 0.0, one[np.ix_(places, places)]) for one in (ways, table))
    n, m = len(stops), len(salesmen)
    way[n:, n:] = leg[n:, n:] = 0.0  # An idle salesman stays put.
    route_of = np.zeros(problem.salesmen, np.int32)
    route_of[salesmen] = np.arange(m)
    owner, is_round = crew.owner[stops], bool((crew.starts == crew.ends).all())
    is_one_way = problem.distances is not None and day.restricted  # A limit may hold in one direction only.
    return Network(
        way=way,
        way_to=way.T.copy(),
        leg=leg,
        service=crew.service[stops],
        owner=np.where(owner == ANYBODY, owner, route_of[owner]),
        loads=np.column_stack([np.ones(n), day.loads[stops]]),
        pace=crew.pace[salesmen],
        capacity=np.column_stack([crew.most_stops[salesmen], day.capacity[salesmen] * (1 + LOAD_SLACK)]),
        like_previous=(np.diff(kinds[salesmen], prepend=-1) == 0).astype(np.int32),
        reversible=is_round
        and not (problem.directed or day.timed or day.collects or problem.pairs or is_one_way),
        may_idle=problem.may_idle,
    ), salesmen.tolist()


@kernel
def _search(network: Network, partial: Partial, limit: float) -> int:
    """Go on, depth first, to the next whole solution."""
    n, succ, work = len(partial.placed), partial.succ, 0
    while work < _WORK_A_SLICE:
        depth = partial.depth[0]
        untried = partial.untried[depth]
        if untried[0] < 0:
            untried[0] = 0
            if depth < n:
                work += _branch(network, partial, depth, limit)
            elif _can_be_driven(network, partial, limit):
                return _SOLUTION
        elif untried[0] > 0:
            after, route, stop = untried[2 * untried[0] - 1], untried[2 * untried[0]], partial.placed[depth]
            untried[0] -= 1
            routes = partial.routes[depth + 1]
            for other in range(len(routes)):
                for column in range(routes.shape[1]):
                    routes[other, column] = partial.routes[depth, other, column]
            detour = (
                network.way[after, stop] + network.way[stop, succ[after]] - network.way[after, succ[after]]
            )
            routes[route, 0] += detour * network.pace[route] + network.service[stop]
            for measure in range(network.loads.shape[1]):
                routes[route, 1 + measure] += network.loads[stop, measure]
            succ[stop], succ[after], partial.after[depth] = succ[after], stop, after
            partial.depth[0], partial.untried[depth + 1, 0] = depth + 1, -1
        elif depth > 0:
            partial.depth[0], succ[partial.after[depth - 1]] = depth - 1, succ[partial.placed[depth - 1]]
        else:
            return _RULED_OUT
        work += 30
    return _UNFINISHED


@step
def _branch(network: Network, partial: Partial, depth: int, limit: float) -> int:
    """Choose this depth's stop, and list the gaps that it fits, the snuggest last. Return the work done."""
    n, routes, gaps, sizes = len(partial.placed), partial.routes[depth], partial.gaps, partial.gap_length
    count = idle = 0
    for route in range(len(routes)):
        visits, node = int(routes[route, 1]), n + route
        idle += visits == 0
        if visits or not (network.like_previous[route] and routes[route - 1, 1] == 0):
            for _ in range(1 if visits == 1 and network.reversible else visits + 1):
                gaps[count, 0], gaps[count, 1], gaps[count, 2] = node, partial.succ[node], route
                sizes[count, 0] = network.way[node, partial.succ[node]]
                node, count = partial.succ[node], count + 1
    if idle > n - depth and not network.may_idle:
        return count
    chosen, least, work = depth, np.inf, count
    for k in range(depth, n):
        ease, work = _ease(network, partial, depth, count, partial.placed[k], limit, least), work + count
        if ease < least:
            chosen, least = k, ease
            if ease == 0.0:
                return work
    stop, untried = partial.placed[chosen], partial.untried[depth]
    partial.placed[chosen], partial.placed[depth] = partial.placed[depth], stop
    for gap in range(count):
        route = gaps[gap, 2]
        used = _detour(network, partial, gap, stop)
        if used <= _slack(network, routes, route, stop, limit):
            k = untried[0]
            while k > 0 and sizes[k - 1, 1] < used:
                sizes[k, 1], untried[2 * k + 1], untried[2 * k + 2] = (
                    sizes[k - 1, 1],
                    untried[2 * k - 1],
                    untried[2 * k],
                )
                k -= 1
            sizes[k, 1], untried[2 * k + 1], untried[2 * k + 2] = used, gaps[gap, 0], route
            untried[0] += 1
    return work


@step
def _ease(
    network: Network, partial: Partial, depth: int, gaps: int, stop: int, limit: float, enough: float
) -> float:
    """A guess at the size of the search below a stop. Roomy gaps count most; with no gap it is 0."""
    ease, route, slack, scale = 0.0, -1, 0.0, 0.0
    for gap in range(gaps):
        if partial.gaps[unsigned(gap), 2] != route:
            route = signed(partial.gaps[unsigned(gap), 2])
            slack = _slack(network, partial.routes[depth], route, stop, limit)
            scale = network.pace[route] / (limit - partial.routes[depth, route, 0] + 1e-300)
        left = slack - _detour(network, partial, gap, stop)
        if left >= 0.0:
            share = min(left * scale, 1.0) ** 2
            ease += share * share + 1e-9
            if ease >= enough:
                break
    return ease


@step
def _detour(network: Network, partial: Partial, gap: int, stop: int) -> float:
    at, row = unsigned(gap), unsigned(stop)
    there = network.way_to[row, unsigned(partial.gaps[at, 0])]
    return there + network.way[row, unsigned(partial.gaps[at, 1])] - partial.gap_length[at, 0]


@step
def _slack(network: Network, routes: Floats, route: int, stop: int, limit: float) -> float:
    """The longest detour that a route can make for a stop."""
    allowed = network.owner[stop] == ANYBODY or network.owner[stop] == route
    for measure in range(network.loads.shape[1]):
        allowed &= (
            routes[route, 1 + measure] + network.loads[stop, measure] <= network.capacity[route, measure]
        )
    return (limit - routes[route, 0] - network.service[stop]) / network.pace[route] if allowed else -np.inf


@step
def _can_be_driven(network: Network, partial: Partial, limit: float) -> bool:
    """Within the limit by the legs themselves, which may be longer than the shortest ways."""
    n = len(partial.placed)
    for route in range(len(network.pace)):
        node, length = n + route, 0.0
        while node == n + route or node < n:
            length += network.leg[node, partial.succ[node]] * network.pace[route]
            length += network.service[node] if node < n else 0.0
            node = partial.succ[node]
        if length > limit or not (network.may_idle or partial.succ[n + route] < n):
            return False
    return True
