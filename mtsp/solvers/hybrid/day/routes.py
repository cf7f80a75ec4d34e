"""Routes as linked lists with their times and loads, and what a step has changed, to take it back."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import kernel, rare_step, signed, step, unsigned
from mtsp.model.places import ANYBODY
from mtsp.solvers.hybrid.data import end_of, is_stop, start_of
from mtsp.solvers.hybrid.day.data import SERVICE, DayData, leg_on
from mtsp.solvers.hybrid.day.segments import joined, segment_of, store, stored
from mtsp.solvers.hybrid.districts import Districts, new_districts, toll
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Floats, Ints

VISITS, DRIVEN, LATENESS, OVERLOAD, TOLLS, FIRST_LOAD = range(6)
NODES, ROUTES, IDLE, IDLE_BEFORE = range(4)


class DayRoutes(NamedTuple):
    succ: Ints
    pred: Ints
    route: Ints
    leg: Floats
    head: Floats
    tail: Floats
    """By node: the segment from the start to it, and that from it to the end."""
    length: Floats
    totals: Floats
    """By route: its VISITS, distance DRIVEN, LATENESS, OVERLOAD and TOLLS, and from FIRST_LOAD its loads."""
    districts: Districts

    counts: Ints
    """Of the NODES and ROUTES that this step has changed, and of the routes that are IDLE."""
    nodes: Ints
    is_saved: NDArray[np.bool_]
    old_succ: Ints
    old_route: Ints
    old_leg: Floats
    touched: Ints
    old_length: Floats
    """By route; NaN while untouched."""
    old_totals: Floats


def new_routes(data: DayData) -> DayRoutes:
    nodes, m, width = len(data.place), len(data.pace), FIRST_LOAD + data.loads.shape[1]
    by_node = ("succ", "pred", "route", "nodes", "old_succ", "old_route")
    return DayRoutes(
        **{name: np.full(nodes, UNROUTED, np.int32) for name in by_node},
        leg=np.zeros(nodes),
        head=np.zeros((nodes, 4)),
        tail=np.zeros((nodes, 4)),
        length=np.zeros(m),
        totals=np.zeros((m, width)),
        districts=new_districts(data.ground, m),
        counts=np.zeros(4, np.int32),
        is_saved=np.zeros(nodes, bool),
        old_leg=np.zeros(nodes),
        touched=np.zeros(m, np.int32),
        old_length=np.full(m, np.nan),
        old_totals=np.zeros((m, width)),
    )


@step
def touch(routes: DayRoutes, route: int) -> None:
    """Call before a route changes."""
    at = unsigned(route)
    if np.isnan(routes.old_length[at]):
        routes.old_length[at], routes.touched[unsigned(routes.counts[ROUTES])] = routes.length[at], route
        routes.counts[ROUTES] += 1
        for k in range(routes.totals.shape[1]):
            routes.old_totals[at, k] = routes.totals[at, k]


@step
def save(routes: DayRoutes, node: int) -> None:
    """Call before a node's successor or route changes."""
    at = unsigned(node)
    if not routes.is_saved[at]:
        routes.is_saved[at], routes.nodes[unsigned(routes.counts[NODES])] = True, node
        routes.counts[NODES] += 1
        routes.old_succ[at], routes.old_route[at] = routes.succ[at], routes.route[at]
        routes.old_leg[at] = routes.leg[at]


@step
def link(data: DayData, routes: DayRoutes, route: int, a: int, b: int) -> None:
    save(routes, a)
    routes.succ[unsigned(a)], routes.pred[unsigned(b)] = b, a
    routes.leg[unsigned(a)] = leg_on(data, route, a, b)


@step
def insert(data: DayData, routes: DayRoutes, stop: int, after: int) -> None:
    a = unsigned(after)
    route, following, old = routes.route[a], routes.succ[a], routes.leg[a]
    touch(routes, route)
    link(data, routes, route, after, stop)
    link(data, routes, route, stop, following)
    routes.route[unsigned(stop)] = route
    _count(data, routes, route, stop, 1.0, routes.leg[a] + routes.leg[unsigned(stop)] - old)
    retime(data, routes, route, after, following)


@step
def remove(data: DayData, routes: DayRoutes, stop: int) -> None:
    """The caller has to `retime`."""
    at = unsigned(stop)
    route, before = routes.route[at], routes.pred[at]
    old = routes.leg[unsigned(before)] + routes.leg[at]
    touch(routes, route)
    save(routes, stop)
    link(data, routes, route, before, routes.succ[at])
    routes.route[at] = routes.succ[at] = UNROUTED
    _count(data, routes, route, stop, -1.0, routes.leg[unsigned(before)] - old)


@step
def _count(data: DayData, routes: DayRoutes, route: int, stop: int, sign: float, detour: float) -> None:
    r, at, totals = unsigned(route), unsigned(stop), routes.totals
    routes.counts[IDLE] += (totals[r, VISITS] + sign == 0) - (totals[r, VISITS] == 0)
    totals[r, VISITS] += sign
    totals[r, DRIVEN] += detour
    totals[r, TOLLS] += sign * toll(routes.districts, stop, route)
    routes.length[r] += detour * data.pace[r] + sign * data.times[at, SERVICE]
    overload = 0.0
    for k in range(data.loads.shape[1]):
        totals[r, FIRST_LOAD + k] += sign * data.loads[at, k]
        overload += max(0.0, totals[r, FIRST_LOAD + k] - data.capacity[r, k])
    totals[r, OVERLOAD] = overload if totals[r, VISITS] else 0.0


@step
def lateness_of(data: DayData, lateness: float, driven: float) -> float:
    """A leg that cannot be driven counts as being very late."""
    return lateness + driven if driven >= 0.75 * data.space.impassable else lateness


@rare_step
def retime(data: DayData, routes: DayRoutes, route: int, head_end: int, tail_start: int) -> None:
    """The heads up to the node `head_end` still hold, and the tails from `tail_start` on."""
    r, lateness = unsigned(route), 0.0
    if data.timed:
        pace, start, end = data.pace[r], start_of(data, route), end_of(data, route)
        node, segment = head_end, stored(routes.head, head_end)
        while node != end:
            driving, node = routes.leg[unsigned(node)] * pace, routes.succ[unsigned(node)]
            segment = joined(segment, driving, segment_of(data, node))
            store(routes.head, node, segment)
        is_busy = routes.succ[unsigned(start)] != end
        routes.length[r], lateness = segment.duration * is_busy, segment.lateness * is_busy
        node, segment = routes.pred[unsigned(tail_start)], stored(routes.tail, tail_start)
        while node != start:
            segment = joined(segment_of(data, node), routes.leg[unsigned(node)] * pace, segment)
            store(routes.tail, node, segment)
            node = routes.pred[unsigned(node)]
    routes.totals[r, LATENESS] = lateness_of(data, lateness, routes.totals[r, DRIVEN])


@step
def retime_touched(data: DayData, routes: DayRoutes) -> None:
    for k in range(routes.counts[ROUTES]):
        route = routes.touched[k]
        retime(data, routes, route, start_of(data, route), end_of(data, route))


@rare_step
def recount(data: DayData, routes: DayRoutes, route: int) -> bool:
    """Label and total a route whose links have changed. Say whether its stops may be on it."""
    node, lawful = start_of(data, route), True
    routes.counts[IDLE] += routes.totals[route, VISITS] > 0
    for k in range(routes.totals.shape[1]):
        routes.totals[route, k] = 0.0
    routes.totals[route, DRIVEN], routes.length[route] = routes.leg[node], routes.leg[node] * data.pace[route]
    node = signed(routes.succ[node])
    while is_stop(data, node):
        save(routes, node)
        routes.route[node] = route
        if len(data.profile_legs):  # The stop may come from another kind of vehicle.
            routes.leg[node] = leg_on(data, route, node, routes.succ[node])
        lawful &= data.owner[node] == ANYBODY or data.owner[node] == route
        _count(data, routes, route, node, 1.0, routes.leg[node])
        node = signed(routes.succ[node])
    return lawful


@rare_step
def settle(data: DayData, routes: DayRoutes, kept: bool) -> None:
    """End a step: keep it, or take it back."""
    for k in range(routes.counts[NODES]):
        node = unsigned(routes.nodes[k])
        routes.is_saved[node] = False
        if not kept:
            routes.succ[node], routes.route[node] = routes.old_succ[node], routes.old_route[node]
            routes.leg[node] = routes.old_leg[node]
            if routes.route[node] != UNROUTED:
                routes.pred[unsigned(routes.succ[node])] = node
    for k in range(routes.counts[ROUTES]):
        route = routes.touched[k]
        if not kept:
            routes.length[route] = routes.old_length[route]
            for column in range(routes.totals.shape[1]):
                routes.totals[route, column] = routes.old_totals[route, column]
            retime(data, routes, route, start_of(data, route), end_of(data, route))
        routes.old_length[route] = np.nan
    routes.counts[IDLE] = routes.counts[IDLE_BEFORE] = routes.counts[IDLE if kept else IDLE_BEFORE]
    routes.counts[NODES] = routes.counts[ROUTES] = 0


@kernel
def load(data: DayData, routes: DayRoutes, succ: Ints) -> None:
    """Rebuild everything from the successors, which also clears the rounding that sums gather."""
    routes.counts[IDLE] = len(routes.length)
    for node in range(len(succ)):
        routes.succ[node], routes.route[node] = succ[node], UNROUTED
    for route in range(len(routes.length)):
        start, end = start_of(data, route), end_of(data, route)
        routes.route[start], routes.route[end], routes.totals[route, VISITS] = route, route, 0.0
        store(routes.head, start, segment_of(data, start))
        store(routes.tail, end, segment_of(data, end))
        node = start
        while node != end:
            link(data, routes, route, node, succ[node])
            node = succ[node]
        recount(data, routes, route)
        retime(data, routes, route, start, end)
    settle(data, routes, True)
