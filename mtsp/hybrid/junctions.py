"""Junctions: places where the legs a-a2 and b-b2 can cheaply give way to a-b and a2-b2."""

from typing import NamedTuple

import numpy as np

from mtsp.hybrid.cost import Climate, cost
from mtsp.hybrid.routes import UNROUTED, Routes, is_claimed, recount
from mtsp.hybrid.world import World, span
from mtsp.jit import Floats, Ints, kernel, step, unsigned

A, A2, B, B2 = range(4)
# Closer together than this many typical legs, two stops of one route enclose nothing worth moving.
_APART = 20.0


class Junctions(NamedTuple):
    nodes: Ints
    """A, A2, B and B2. All bases count as one node, since they change places when a route is turned."""
    joined: Floats
    """The length of a-b."""
    detour: Floats
    """What the exchange adds to the total distance."""


def new_junctions(world: World) -> Junctions:
    room = 4 * len(world.stops)
    return Junctions(np.zeros((room, 4), np.int32), np.zeros(room), np.zeros(room))


@kernel
def list_junctions(
    world: World, routes: Routes, junctions: Junctions, stops: Ints, unit: float, dearest: float
) -> int:
    """List those among `stops` with a detour below `dearest` units, and return their number."""
    for route in range(len(routes.length)):
        if is_claimed(world, routes, route):
            recount(world, routes, route)
    count, base, dearest = 0, world.space.size, dearest * unit / world.pace[0]
    for a in stops:
        for k in range(world.around.shape[1]):
            b, joined = world.around[unsigned(a), k], world.around_length[unsigned(a), k]
            route, seen_from_b = (
                routes.route[unsigned(b)],
                b < a and joined < world.around_length[unsigned(b), -1],
            )
            close = abs(routes.along[unsigned(a)] - routes.along[unsigned(b)]) < _APART * unit
            if route == UNROUTED or seen_from_b or (close and route == routes.route[unsigned(a)]):
                continue
            for a2 in (routes.succ[unsigned(a)], routes.pred[unsigned(a)]):
                for b2 in (routes.succ[unsigned(b)], routes.pred[unsigned(b)]):
                    closing = span(world, a2, b2)
                    detour = joined + closing - span(world, a, a2) - span(world, b, b2)
                    if detour < dearest and joined <= closing and count < len(junctions.detour):
                        nodes = junctions.nodes[unsigned(count)]
                        nodes[A], nodes[A2], nodes[B], nodes[B2] = a, min(a2, base), b, min(b2, base)
                        junctions.joined[unsigned(count)], junctions.detour[unsigned(count)] = joined, detour
                        count += 1
    return count


@step
def leads_to(world: World, links: Ints, a: int, a2: int) -> bool:
    return min(links[unsigned(a)], world.space.size) == a2


@step
def is_open(world: World, routes: Routes, junctions: Junctions, k: int) -> bool:
    """Whether both legs are still there, and in two routes."""
    nodes = junctions.nodes[unsigned(k)]
    a, a2, b, b2 = nodes[A], nodes[A2], nodes[B], nodes[B2]
    return (
        routes.route[unsigned(a)] != routes.route[unsigned(b)]
        and (leads_to(world, routes.succ, a, a2) | leads_to(world, routes.pred, a, a2))
        and (leads_to(world, routes.succ, b, b2) | leads_to(world, routes.pred, b, b2))
    )


@step
def price_of_swap(
    world: World, routes: Routes, junctions: Junctions, k: int, climate: Climate, level: float
) -> float:
    """What swapping tails at an open junction would add to the cost."""
    nodes, pace = junctions.nodes[unsigned(k)], world.pace[0]
    old_a = routes.length[unsigned(routes.route[unsigned(nodes[A])])]
    old_b = routes.length[unsigned(routes.route[unsigned(nodes[B])])]
    one = _side(world, routes, nodes[A], nodes[A2]) + _side(world, routes, nodes[B], nodes[B2])
    one += junctions.joined[unsigned(k)] * pace
    other = old_a + old_b + junctions.detour[unsigned(k)] * pace - one
    old_cost = cost(climate, level, old_a) + cost(climate, level, old_b)
    return cost(climate, level, one) + cost(climate, level, other) - old_cost


@step
def _side(world: World, routes: Routes, a: int, a2: int) -> float:
    """The length of a's side of its route, when the leg to a2 is cut."""
    at = unsigned(a)
    if leads_to(world, routes.succ, a, a2):
        return routes.along[at]
    return routes.length[unsigned(routes.route[at])] - routes.along[at] + world.service[at]
