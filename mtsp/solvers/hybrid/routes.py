"""Routes as doubly linked lists, so that a change costs the same however long they are."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.model.places import ANYBODY
from mtsp.model.walk import Stops
from mtsp.solvers.hybrid.data import Nodes, SearchData, end_of, is_stop, span, start_of
from mtsp.solvers.hybrid.districts import Districts, new_districts
from mtsp.support.arrays import Floats, Ints

UNROUTED = -1


class Labels(Protocol):
    """What the routes of both engines have."""

    @property
    def route(self) -> Ints: ...
    @property
    def length(self) -> Floats: ...


@by_reference
class Routes(NamedTuple):
    succ: Ints
    pred: Ints
    route: Ints
    """By node, or UNROUTED."""
    leg: Floats
    """By node: the distance to its successor."""
    along: Floats
    """By stop: the route's length so far. Only `recount` keeps it true."""
    length: Floats
    visits: Ints
    """By route: its stops. One more entry counts the idle routes."""
    districts: Districts


def new_routes(data: SearchData) -> Routes:
    nodes, m = len(data.place), len(data.pace)
    succ, pred, route = (np.full(nodes, UNROUTED, np.int32) for _ in range(3))
    visits, districts = np.zeros(m + 1, np.int32), new_districts(data.ground, m)
    return Routes(succ, pred, route, np.zeros(nodes), np.zeros(nodes), np.zeros(m), visits, districts)


@step
def join(data: SearchData, routes: Routes, a: int, b: int) -> None:
    routes.succ[unsigned(a)], routes.pred[unsigned(b)], routes.leg[unsigned(a)] = b, a, span(data, a, b)


@step
def insert(data: SearchData, routes: Routes, stop: int, after: int) -> None:
    a, c = unsigned(after), unsigned(stop)
    route, following, old = unsigned(routes.route[a]), routes.succ[a], routes.leg[a]
    join(data, routes, after, stop)
    join(data, routes, stop, following)
    routes.route[c] = route
    routes.length[route] += (routes.leg[a] + routes.leg[c] - old) * data.pace[route] + data.service[c]
    routes.visits[len(routes.length)] -= routes.visits[route] == 0
    routes.visits[route] += 1


@step
def remove(data: SearchData, routes: Routes, stop: int) -> None:
    c = unsigned(stop)
    route, before = unsigned(routes.route[c]), routes.pred[c]
    old = routes.leg[unsigned(before)] + routes.leg[c]
    join(data, routes, before, routes.succ[c])
    routes.route[c] = UNROUTED
    routes.length[route] += (routes.leg[unsigned(before)] - old) * data.pace[route] - data.service[c]
    routes.visits[route] -= 1
    routes.visits[len(routes.length)] += routes.visits[route] == 0


@kernel
def recount(data: SearchData, routes: Routes, route: int) -> bool:
    """Label, count and measure a route whose links have changed. Say whether it keeps the rules."""
    node, driven, served, count, lawful = start_of(data, route), 0.0, 0.0, 0, True
    while True:
        driven += routes.leg[unsigned(node)]
        node = routes.succ[unsigned(node)]
        if not is_stop(data, node):
            break
        at = unsigned(node)
        routes.route[at] = route
        served, count = served + data.service[at], count + 1
        routes.along[at] = driven * data.pace[route] + served
        lawful &= (data.owner[at] == ANYBODY) | (data.owner[at] == route)
    routes.visits[len(routes.length)] += (count == 0) - (routes.visits[route] == 0)
    routes.length[route], routes.visits[route] = driven * data.pace[route] + served, count
    return lawful and count <= data.most_stops and (count > 0 or data.allow_idle)


@kernel
def load(data: SearchData, routes: Routes, succ: Ints) -> None:
    """Rebuild everything from the successors, which also clears the rounding that sums gather."""
    for node in range(len(succ)):
        routes.route[node] = UNROUTED
    routes.visits[len(routes.length)] = len(routes.length)
    for route in range(len(routes.length)):
        node, end = start_of(data, route), end_of(data, route)
        routes.route[node], routes.route[end], routes.visits[route] = route, route, 0
        while node != end:
            join(data, routes, node, succ[node])
            node = succ[node]
        recount(data, routes, route)


@kernel
def claim(data: SearchData, routes: Routes, mine: NDArray[np.bool_], stops: Ints) -> int:
    """Hide the other routes from the search. List the stops of `mine`, and return their number."""
    listed = 0
    for route in range(len(mine)):
        node = start_of(data, route)
        while node != end_of(data, route):
            routes.route[node] = route if mine[route] else UNROUTED
            if mine[route] and is_stop(data, node):
                stops[listed], listed = node, listed + 1
            node = routes.succ[node]
    return listed


@step
def is_claimed(data: Nodes, routes: Labels, route: int) -> bool:
    return routes.route[unsigned(start_of(data, route))] != UNROUTED


@kernel
def list_stops(data: Nodes, succ: Ints, stops: Ints, ends: Ints) -> None:
    """Write all routes' stops one after another, and where each route ends."""
    written = 0
    for route in range(len(ends)):
        node = succ[start_of(data, route)]
        while is_stop(data, node):
            stops[written], written, node = node, written + 1, succ[node]
        ends[route] = written


def to_lists(data: Nodes, succ: Ints) -> list[Ints]:
    stops, ends = np.empty_like(data.stops), np.empty(len(data.pace), np.int32)
    list_stops(data, succ, stops, ends)
    return np.split(stops[: ends[-1]], ends[:-1])


def to_links(data: Nodes, lists: Sequence[Stops]) -> Ints:
    succ = np.full(len(data.place), UNROUTED, np.int32)
    for route, stops in enumerate(lists):
        start = data.space.size + route
        walk = np.concatenate([[start], np.asarray(stops, int), [start + len(lists)]])
        succ[walk[:-1]] = walk[1:]
    return succ
