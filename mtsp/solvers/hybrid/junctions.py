"""Junctions: places where the legs a-a2 and b-b2 can cheaply give way to a-b and a2-b2."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.cost import AnnealingParams, cost
from mtsp.solvers.hybrid.data import SearchData, span
from mtsp.solvers.hybrid.routes import UNROUTED, Routes, is_claimed, recount
from mtsp.support.arrays import Floats, Ints

A, A2, B, B2 = range(4)
# Closer together than this many typical legs, two stops of one route enclose nothing worth moving.
_APART = 20.0


@by_reference
class Junctions(NamedTuple):
    nodes: Ints
    """A, A2, B and B2. All bases count as one node, since they change places when a route is turned."""
    joined: Floats
    """The length of a-b."""
    detour: Floats
    """What the exchange adds to the total distance."""


def new_junctions(data: SearchData) -> Junctions:
    room = 4 * len(data.stops)
    return Junctions(np.zeros((room, 4), np.int32), np.zeros(room), np.zeros(room))


@kernel
def list_junctions(
    data: SearchData, routes: Routes, junctions: Junctions, stops: Ints, unit: float, dearest: float
) -> int:
    """List those among `stops` with a detour below `dearest` units, and return their number."""
    for route in range(len(routes.length)):
        if is_claimed(data, routes, route):
            recount(data, routes, route)
    count, base, dearest = 0, data.space.size, dearest * unit / data.pace[0]
    for a in stops:
        for k in range(data.around.shape[1]):
            b, joined = data.around[unsigned(a), k], data.around_length[unsigned(a), k]
            route, seen_from_b = (
                routes.route[unsigned(b)],
                data.reversible and b < a and joined < data.around_length[unsigned(b), -1],
            )
            close = abs(routes.along[unsigned(a)] - routes.along[unsigned(b)]) < _APART * unit
            if route == UNROUTED or seen_from_b or (close and route == routes.route[unsigned(a)]):
                continue
            # Only the first of these ways turns no route round.
            for way in range(4 if data.reversible else 1):
                a2 = (routes.pred if way & 1 else routes.succ)[unsigned(a)]
                b2 = (routes.succ if way & 2 else routes.pred)[unsigned(b)]
                closing = span(data, b2, a2)
                detour = joined + closing - span(data, a, a2) - span(data, b2, b)
                if detour < dearest and joined <= closing and count < len(junctions.detour):
                    nodes = junctions.nodes[unsigned(count)]
                    nodes[A], nodes[A2], nodes[B], nodes[B2] = a, min(a2, base), b, min(b2, base)
                    junctions.joined[unsigned(count)], junctions.detour[unsigned(count)] = joined, detour
                    count += 1
    return count


@step
def leads_to(data: SearchData, links: Ints, a: int, a2: int) -> bool:
    return min(links[unsigned(a)], data.space.size) == a2


@step
def is_open(data: SearchData, routes: Routes, junctions: Junctions, k: int) -> bool:
    """Whether both legs are still there, and in two routes."""
    nodes = junctions.nodes[unsigned(k)]
    a, a2, b, b2 = nodes[A], nodes[A2], nodes[B], nodes[B2]
    return (
        routes.route[unsigned(a)] != routes.route[unsigned(b)]
        and (leads_to(data, routes.succ, a, a2) | (data.reversible & leads_to(data, routes.pred, a, a2)))
        and (leads_to(data, routes.pred, b, b2) | (data.reversible & leads_to(data, routes.succ, b, b2)))
    )


@step
def price_of_swap(
    data: SearchData, routes: Routes, junctions: Junctions, k: int, params: AnnealingParams, level: float
) -> float:
    """What swapping tails at an open junction would add to the cost."""
    nodes, pace = junctions.nodes[unsigned(k)], data.pace[0]
    old_a = routes.length[unsigned(routes.route[unsigned(nodes[A])])]
    old_b = routes.length[unsigned(routes.route[unsigned(nodes[B])])]
    onward, turned = ways_at(data, routes, junctions, k)
    one = _side(data, routes, nodes[A], onward) + _side(data, routes, nodes[B], onward == turned)
    one += junctions.joined[unsigned(k)] * pace
    other = old_a + old_b + junctions.detour[unsigned(k)] * pace - one
    old_cost = cost(params, level, old_a) + cost(params, level, old_b)
    return cost(params, level, one) + cost(params, level, other) - old_cost


@step
def ways_at(data: SearchData, routes: Routes, junctions: Junctions, k: int) -> tuple[bool, bool]:
    """Whether the leg after a is cut, and whether b's route has to be turned."""
    nodes = junctions.nodes[unsigned(k)]
    onward = leads_to(data, routes.succ, nodes[A], nodes[A2])
    return onward, onward != leads_to(data, routes.pred, nodes[B], nodes[B2])


@step
def _side(data: SearchData, routes: Routes, a: int, onward: bool) -> float:
    """The length of a's side of its route, when the leg after it is cut, or else the one before."""
    at = unsigned(a)
    if onward:
        return routes.along[at]
    return routes.length[unsigned(routes.route[at])] - routes.along[at] + data.service[at]
