"""A route measured exactly, as it is or as it would be. On its path, its base stands for a reload."""

from typing import NamedTuple

from mtsp.kernels.compiler import rare_step, signed, step, unsigned
from mtsp.solvers.hybrid.data import end_of, is_stop, start_of
from mtsp.solvers.hybrid.day.data import DayData, base_of, overtime
from mtsp.solvers.hybrid.day.further.tables import (
    COLLECTED,
    DELIVERED,
    DISTANCE,
    DRIVEN_ON_TRIP,
    IDLE_BREACH,
    IDLE_LENGTH,
    RANGE,
    TAKEN_ON,
)
from mtsp.solvers.hybrid.day.further.timing import time_along
from mtsp.solvers.hybrid.day.further.trips import (
    AFTER,
    BEFORE,
    CARGO,
    HEAD_COLLECTED,
    HEAD_PEAK,
    IN_ALL,
    SINCE,
    TAIL_DELIVERED,
    TAIL_PEAK,
    UNTIL,
    distance_on,
    reloads_after,
)
from mtsp.solvers.hybrid.day.state import (
    DRIVEN,
    LATENESS,
    NODES,
    OVERLOAD,
    SPAN,
    TRIP_OVERLOAD,
    UNSEEN_LATENESS,
    DayRoutes,
    lateness_of,
    overload_of,
)
from mtsp.solvers.hybrid.routes import UNROUTED

NONE = -1


class Insertion(NamedTuple):
    """Of a stop, and perhaps a second one that comes later, each after a node of the route as it is."""

    price: float
    first: int
    after: int
    way: int
    second: int
    second_after: int
    second_way: int


@step
def no_insertion(price: float) -> Insertion:
    none = signed(NONE)
    return Insertion(price, none, none, none, none, none, none)


@step
def _lay_out(data: DayData, routes: DayRoutes, route: int, insertion: Insertion) -> int:
    """Write the path, and count its nodes."""
    path, base, end = routes.trips.path, base_of(data, route), end_of(data, route)
    node, count = start_of(data, route), 0
    while node != end:
        path[unsigned(count)], count, reloading = node, count + 1, reloads_after(data, routes, node)
        if node == insertion.after:
            path[count], count = base, count + (insertion.way & BEFORE != 0)
            path[count], count, reloading = insertion.first, count + 1, insertion.way & AFTER != 0
        if node == insertion.second_after:
            path[count], count = base, count + (insertion.second_way & BEFORE != 0)
            path[count], count, reloading = insertion.second, count + 1, insertion.second_way & AFTER != 0
        path[unsigned(count)], count, node = base, count + reloading, signed(routes.succ[unsigned(node)])
    path[unsigned(count)] = end
    return count + 1


@step
def _overload_along(data: DayData, routes: DayRoutes, route: int, count: int, storing: bool) -> float:
    """Summed over the trips of the path. `storing` keeps each stop's head and tail."""
    goods, path, loads, overload = data.further.goods, routes.trips.path, routes.trips.loads, 0.0
    for k in range(loads.shape[1]):
        at = unsigned(path[0])
        cargo, collected, undelivered = (
            goods[at, k, TAKEN_ON],
            goods[at, k, COLLECTED],
            goods[at, k, DELIVERED],
        )
        peak = cargo + collected
        loads[at, k, CARGO], loads[at, k, HEAD_COLLECTED], loads[at, k, HEAD_PEAK] = cargo, collected, peak
        for i in range(1, count):
            at = unsigned(path[i])
            if not is_stop(data, at):
                overload += max(0.0, peak + max(0.0, undelivered) - data.further.capacity[unsigned(route), k])
                collected, peak, undelivered = 0.0, 0.0, 0.0
                continue
            undelivered -= goods[at, k, DELIVERED]
            peak = max(peak, cargo + collected) + goods[at, k, DELIVERED]
            cargo, collected = cargo + goods[at, k, TAKEN_ON], collected + goods[at, k, COLLECTED]
            peak = max(peak, cargo + collected)
            if storing:
                loads[at, k, CARGO], loads[at, k, HEAD_COLLECTED], loads[at, k, HEAD_PEAK] = (
                    cargo,
                    collected,
                    peak,
                )
        delivered, peak = 0.0, 0.0
        for i in range(count - 2 if storing else 0, 0, -1):
            at = unsigned(path[unsigned(i)])
            if not is_stop(data, at):
                delivered, peak = 0.0, 0.0
                continue
            cargo = loads[at, k, CARGO]
            peak = max(peak, cargo + delivered) + goods[at, k, COLLECTED]
            delivered += goods[at, k, DELIVERED]
            peak = max(peak, cargo - goods[at, k, TAKEN_ON] + delivered)
            loads[at, k, TAIL_DELIVERED], loads[at, k, TAIL_PEAK] = delivered, peak
    return overload


@step
def _excess_along(data: DayData, routes: DayRoutes, route: int, count: int, storing: bool) -> float:
    """The distance beyond the limits for each trip and for the whole route."""
    path, far, limits = routes.trips.path, routes.trips.far, data.further.limits
    trip, whole, excess, began = limits[unsigned(route), DRIVEN_ON_TRIP], 0.0, 0.0, 0
    far[unsigned(path[0]), SINCE] = trip
    for i in range(1, count):
        at, leg = unsigned(path[i]), distance_on(data, route, path[i - 1], path[i])
        trip, whole = trip + leg, whole + leg
        if storing:
            far[at, SINCE], far[at, IN_ALL] = trip, whole
        if not is_stop(data, at):
            for j in range(began, i if storing else 0):
                far[unsigned(path[j]), UNTIL] = trip - far[unsigned(path[j]), SINCE]
            excess, trip, began = excess + max(0.0, trip - limits[unsigned(route), RANGE]), 0.0, i + 1
    return (excess + max(0.0, whole - limits[unsigned(route), DISTANCE])) / data.further.typical_distance


@step
def _breach_along(data: DayData, routes: DayRoutes, route: int, count: int, storing: bool) -> float:
    overload = _overload_along(data, routes, route, count, storing)
    if data.further.limits_distance:
        overload += _excess_along(data, routes, route, count, storing)
    return overload


@rare_step
def walk(data: DayData, routes: DayRoutes, route: int, insertion: Insertion) -> tuple[float, float, float]:
    """The overload of its trips, the length and the lateness that a route would have."""
    count = _lay_out(data, routes, route, insertion)
    length, lateness = time_along(data, routes, route, count)
    return _breach_along(data, routes, route, count, False), length, lateness


@step
def reweigh(data: DayData, routes: DayRoutes, first: int, last: int) -> None:
    """Store the loads and distances of the trips from one node to a later one, and the route's overload.

    It takes the whole route if figures carry over from trip to trip, or if another trip may be overloaded.
    """
    further, path, route = data.further, routes.trips.path, signed(routes.route[unsigned(first)])
    if not (further.limits_distance or further.goods.shape[1]):
        return
    start, end, base = start_of(data, route), end_of(data, route), base_of(data, route)
    is_local = not (
        further.paired or further.limits_distance or routes.totals[unsigned(route), TRIP_OVERLOAD]
    )
    node = signed(first) if is_local and further.reloads else start
    while node != start and not reloads_after(data, routes, routes.pred[unsigned(node)]):
        node = signed(routes.pred[unsigned(node)])
    path[0], count, is_past = base, signed(node != start), False
    while True:
        path[unsigned(count)], count = node, count + 1
        if node == end:
            break
        is_past |= node == last
        if reloads_after(data, routes, node):
            path[unsigned(count)], count = base, count + 1
            if is_local and is_past:
                break
        routes.trips.is_marked[unsigned(node)], node = False, signed(routes.succ[unsigned(node)])
    routes.totals[unsigned(route), TRIP_OVERLOAD] = _breach_along(data, routes, route, count, True)


@rare_step
def reweigh_changes(data: DayData, routes: DayRoutes) -> None:
    """Around each leg that the step has changed. A leg bears a mark until it has been passed."""
    is_marked = routes.trips.is_marked
    for marking in (True, False):
        for k in range(routes.counts[NODES]):
            node = unsigned(routes.nodes[k])
            if routes.route[node] != UNROUTED:
                if is_marked[node]:
                    reweigh(data, routes, node, routes.succ[node])
                is_marked[node] = marking


@step
def complete_figures(data: DayData, routes: DayRoutes, route: int) -> None:
    """Add the further rules to what the segments and sums say of a route."""
    totals, r = routes.totals, unsigned(route)
    is_busy, totals[r, UNSEEN_LATENESS] = is_stop(data, routes.succ[unsigned(start_of(data, route))]), 0.0
    totals[r, OVERLOAD] = overload_of(data, routes, route) + totals[r, TRIP_OVERLOAD]
    if data.further.intricate and is_busy:
        _, length, lateness = walk(data, routes, route, no_insertion(0.0))
        lateness = lateness_of(data, lateness, totals[r, DRIVEN])
        totals[r, UNSEEN_LATENESS] = lateness - totals[r, LATENESS]
        routes.length[r], totals[r, LATENESS] = length, lateness
    if is_busy:
        totals[r, LATENESS] += overtime(data, route, routes.length[r])
    else:
        routes.length[r] = totals[r, SPAN] = data.further.limits[r, IDLE_LENGTH]
        totals[r, OVERLOAD] = data.further.limits[r, IDLE_BREACH]
