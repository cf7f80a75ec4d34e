"""Changing routes, and keeping their figures up to date."""

import numpy as np

from mtsp.kernels.compiler import kernel, rare_step, signed, step, unsigned
from mtsp.model.places import ANYBODY
from mtsp.solvers.hybrid.data import end_of, is_stop, start_of
from mtsp.solvers.hybrid.day.choice import either
from mtsp.solvers.hybrid.day.data import SERVICE, DayData, leg_on, worth_of
from mtsp.solvers.hybrid.day.further.trips import leg_with_reload
from mtsp.solvers.hybrid.day.further.walk import complete_figures, reweigh, reweigh_changes
from mtsp.solvers.hybrid.day.segments import joined, segment_of, store
from mtsp.solvers.hybrid.day.state import (
    DRIVEN,
    FIRST_LOAD,
    IDLE,
    IDLE_BEFORE,
    LATENESS,
    NODES,
    OVERLOAD,
    ROUTES,
    SERVED,
    SPAN,
    TOLLS,
    VISITS,
    WORTH,
    DayRoutes,
    lateness_of,
    overload_of,
    save,
    touch,
)
from mtsp.solvers.hybrid.day.summaries import forget, head_and_tail, outdate, renew
from mtsp.solvers.hybrid.districts import toll
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Ints


@step
def _direct_leg(data: DayData, routes: DayRoutes, route: int, a: int) -> float:
    return leg_on(data, route, a, routes.succ[unsigned(a)])


@step
def _leave_figures(data: DayData, routes: DayRoutes, route: int) -> None:
    pass


@step
def _no_trips(data: DayData, routes: DayRoutes, first: int, last: int) -> None:
    pass


@step
def _no_changed_trips(data: DayData, routes: DayRoutes) -> None:
    pass


_reweigh, _reweigh_changes = either(_no_trips, reweigh), either(_no_changed_trips, reweigh_changes)
_leg_after, _complete_figures = either(_direct_leg, leg_with_reload), either(_leave_figures, complete_figures)


@step
def link(data: DayData, routes: DayRoutes, route: int, a: int, b: int) -> None:
    save(routes, a)
    routes.succ[unsigned(a)], routes.pred[unsigned(b)] = b, a
    routes.leg[unsigned(a)], routes.seam[unsigned(route)] = _leg_after(data, routes, route, a), a


@step
def insert(data: DayData, routes: DayRoutes, stop: int, after: int) -> None:
    a = unsigned(after)
    route, following, old = routes.route[a], routes.succ[a], routes.leg[a]
    touch(routes, route)
    outdate(data, routes, after, following)
    forget(routes, stop)
    link(data, routes, route, after, stop)
    link(data, routes, route, stop, following)
    routes.route[unsigned(stop)] = route
    _count(data, routes, route, stop, 1.0, routes.leg[a] + routes.leg[unsigned(stop)] - old)
    _reweigh(data, routes, after, following)
    renew(data, routes, route, after, following)
    _retime(data, routes, route)


@step
def remove(data: DayData, routes: DayRoutes, stop: int) -> None:
    """The caller has to `retime_touched`."""
    at = unsigned(stop)
    route, before = routes.route[at], routes.pred[at]
    old = routes.leg[unsigned(before)] + routes.leg[at]
    touch(routes, route)
    save(routes, stop)
    outdate(data, routes, stop, stop)
    link(data, routes, route, before, routes.succ[at])
    routes.route[at] = routes.succ[at] = UNROUTED
    _count(data, routes, route, stop, -1.0, routes.leg[unsigned(before)] - old)


@step
def _count(data: DayData, routes: DayRoutes, route: int, stop: int, sign: float, detour: float) -> None:
    r, at, totals = unsigned(route), unsigned(stop), routes.totals
    routes.counts[IDLE] += (totals[r, VISITS] + sign == 0) - (totals[r, VISITS] == 0)
    totals[r, VISITS] += sign
    totals[r, DRIVEN] += detour
    totals[r, SERVED] += sign * data.times[at, SERVICE]
    totals[r, TOLLS] += sign * toll(routes.districts, stop, route)
    routes.length[r] += detour * data.pace[r] + sign * data.times[at, SERVICE]
    totals[r, WORTH] += sign * worth_of(data, stop)
    for k in range(data.loads.shape[1]):
        totals[r, FIRST_LOAD + k] += sign * data.loads[at, k]
    totals[r, OVERLOAD] = overload_of(data, routes, route)


@step
def _retime(data: DayData, routes: DayRoutes, route: int) -> None:
    r, totals, lateness = unsigned(route), routes.totals, 0.0
    if data.timed:
        pace, seam = data.pace[r], unsigned(routes.seam[r])
        head, tail = head_and_tail(data, routes, route, seam, routes.succ[seam])
        whole = joined(head, routes.leg[seam] * pace, tail)
        is_busy = is_stop(data, routes.succ[unsigned(start_of(data, route))])
        routes.length[r], lateness = whole.duration * is_busy, whole.lateness * is_busy
    totals[r, SPAN] = routes.length[r]
    totals[r, LATENESS] = lateness_of(data, lateness, totals[r, DRIVEN])
    _complete_figures(data, routes, route)


@rare_step
def retime_touched(data: DayData, routes: DayRoutes) -> None:
    _reweigh_changes(data, routes)
    for k in range(routes.counts[ROUTES]):
        route = routes.touched[k]
        renew(data, routes, route, start_of(data, route), end_of(data, route))
        _retime(data, routes, route)


@rare_step
def recount(data: DayData, routes: DayRoutes, route: int) -> bool:
    """Label and total a route whose links have changed. Say whether its stops may be on it."""
    node, lawful = start_of(data, route), True
    routes.counts[IDLE] += routes.totals[route, VISITS] > 0
    for k in range(routes.totals.shape[1]):
        routes.totals[route, k] = 0.0
    routes.totals[route, VISITS] = data.settled[route]
    routes.counts[IDLE] -= data.settled[route] > 0
    save(routes, node)
    routes.leg[node] = _leg_after(data, routes, route, node)
    routes.totals[route, DRIVEN], routes.length[route] = routes.leg[node], routes.leg[node] * data.pace[route]
    routes.seam[route], node = node, signed(routes.succ[node])
    while is_stop(data, node):
        save(routes, node)
        forget(routes, node)
        routes.route[node] = route
        if data.own_legs:
            routes.leg[node] = _leg_after(data, routes, route, node)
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
            renew(data, routes, route, start_of(data, route), end_of(data, route))
        routes.old_length[route] = np.nan
    if not kept:
        for k in range(routes.counts[NODES] if data.lazy else 0):
            if routes.route[unsigned(routes.nodes[k])] != UNROUTED:
                outdate(data, routes, routes.nodes[k], routes.succ[unsigned(routes.nodes[k])])
        _reweigh_changes(data, routes)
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
        touch(routes, route)
        recount(data, routes, route)
    retime_touched(data, routes)
    settle(data, routes, True)
