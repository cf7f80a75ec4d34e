"""A route measured exactly, as it is or as it would be. On its path, the start also stands for a reload."""

from typing import NamedTuple

from mtsp.kernels.compiler import rare_step, signed, step, unsigned
from mtsp.solvers.hybrid.data import end_of, is_stop, start_of
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.further.tables import COLLECTED, DELIVERED, DISTANCE, DURATION, RANGE, TAKEN_ON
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
    OVERLOAD,
    VISITS,
    DayRoutes,
    lateness_of,
    overload_of,
)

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
    path, start, end = routes.trips.path, start_of(data, route), end_of(data, route)
    node, count = start, 0
    while node != end:
        path[unsigned(count)], count, reloading = node, count + 1, reloads_after(data, routes, node)
        if node == insertion.after:
            path[count], count = start, count + (insertion.way & BEFORE != 0)
            path[count], count, reloading = insertion.first, count + 1, insertion.way & AFTER != 0
        if node == insertion.second_after:
            path[count], count = start, count + (insertion.second_way & BEFORE != 0)
            path[count], count, reloading = insertion.second, count + 1, insertion.second_way & AFTER != 0
        path[unsigned(count)], count, node = start, count + reloading, signed(routes.succ[unsigned(node)])
    path[unsigned(count)] = end
    return count + 1


@step
def _overload_along(data: DayData, routes: DayRoutes, route: int, count: int, storing: bool) -> float:
    """Summed over the trips of the path. `storing` keeps each stop's head and tail."""
    goods, path, loads, overload = data.further.goods, routes.trips.path, routes.trips.loads, 0.0
    for k in range(loads.shape[1]):
        cargo, collected, peak = 0.0, 0.0, 0.0
        for i in range(1, count):
            at = unsigned(path[i])
            if not is_stop(data, at):
                overload += max(0.0, peak - data.further.capacity[unsigned(route), k])
                collected, peak = 0.0, 0.0
                continue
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
    trip, whole, excess, began = 0.0, 0.0, 0.0, 0
    for i in range(1, count):
        at, leg = unsigned(path[i]), distance_on(data, route, path[i - 1], path[i])
        trip, whole = trip + leg, whole + leg
        if storing and at != path[0]:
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
def overtime(data: DayData, route: int, length: float) -> float:
    return max(0.0, length - data.further.limits[unsigned(route), DURATION])


@step
def complete_figures(data: DayData, routes: DayRoutes, route: int) -> None:
    """Add the further rules to what the segments and sums say of a route."""
    further, totals, hidden, r = data.further, routes.totals, routes.trips.hidden, unsigned(route)
    is_busy = totals[r, VISITS] > 0
    hidden[r, 0] = hidden[r, 1] = 0.0
    if further.limits_distance or further.goods.shape[1]:
        overload = _breach_along(data, routes, route, _lay_out(data, routes, route, no_insertion(0.0)), True)
        totals[r, OVERLOAD] = overload_of(data, routes, route) + overload
    if further.intricate and is_busy:
        _, length, lateness = walk(data, routes, route, no_insertion(0.0))
        lateness = lateness_of(data, lateness, totals[r, DRIVEN])
        hidden[r, 0], hidden[r, 1] = length - routes.length[r], lateness - totals[r, LATENESS]
        routes.length[r], totals[r, LATENESS] = length, lateness
    if is_busy:
        totals[r, LATENESS] += overtime(data, route, routes.length[r])
