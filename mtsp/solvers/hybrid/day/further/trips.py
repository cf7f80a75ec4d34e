"""Reloads, and what is carried and driven between two of them.

A reload belongs to the leg between two stops, which then leads by the salesman's base. A *way* says which of
the two legs of a new stop do so. The start of a route that is under way counts as a stop.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.model.places import NOWHERE
from mtsp.solvers.hybrid.data import end_of, is_stop
from mtsp.solvers.hybrid.day.data import DayData, base_of, leg_on
from mtsp.solvers.hybrid.day.further.tables import COLLECTED, DELIVERED, DISTANCE, RANGE, TAKEN_ON
from mtsp.solvers.hybrid.day.state import DayRoutes, save
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Floats, Ints

RELOAD = 1
BEFORE, AFTER = 1, 2
CARGO, HEAD_COLLECTED, HEAD_PEAK, TAIL_DELIVERED, TAIL_PEAK = range(5)
SINCE, UNTIL, IN_ALL = range(3)
# Of the ways to time one route that are compared at once.
_MOST_LABELS = 64


@by_reference
class Trips(NamedTuple):
    loads: Floats
    """By node and measure: the CARGO of pairs on leaving, and its trip's head and tail from there."""
    far: Floats
    """By node: the distance SINCE its trip began, UNTIL it ends, and IN_ALL so far."""

    # Room to work in.
    path: Ints
    spots: Ints
    candidates: Ints
    is_marked: NDArray[np.bool_]
    legs: Floats
    labels: Floats


def new_trips(data: DayData) -> Trips:
    nodes, m = len(data.place), len(data.pace)
    return Trips(
        loads=np.zeros((nodes, data.further.goods.shape[1], 5)),
        far=np.zeros((nodes, 3)),
        path=np.zeros(2 * nodes, np.int32),
        spots=np.zeros(nodes, np.int32),
        candidates=np.zeros(m, np.int32),
        is_marked=np.zeros(nodes, bool),
        legs=np.zeros((nodes, 2, 4)),
        labels=np.zeros((2 * _MOST_LABELS, 5)),
    )


@step
def reloads_after(data: DayData, routes: DayRoutes, node: int) -> bool:
    return routes.succ[unsigned(len(data.place) + node)] == RELOAD


@step
def set_reload(data: DayData, routes: DayRoutes, node: int, reloading: bool) -> None:
    """The caller has to `link` the node."""
    if reloading != reloads_after(data, routes, node):
        save(routes, len(data.place) + node)
        routes.succ[unsigned(len(data.place) + node)] = RELOAD if reloading else UNROUTED


@step
def possible_ways(data: DayData, a: int, b: int) -> int:
    is_away = is_stop(data, a) or data.place[unsigned(a)] != data.place[unsigned(a + 2 * len(data.pace))]
    return (BEFORE if is_away else 0) | (AFTER if is_stop(data, b) else 0)


@step
def leg_by(data: DayData, route: int, a: int, b: int, reloading: bool) -> float:
    """A reload's time counts as the distance that takes as long."""
    via = base_of(data, route) if reloading else b
    leg = leg_on(data, route, a, via)
    if reloading:
        leg += leg_on(data, route, via, b) + data.further.reload_time / data.pace[unsigned(route)]
    return leg


@step
def leg_with_reload(data: DayData, routes: DayRoutes, route: int, a: int) -> float:
    """From a node to its successor. A reload that has come to be first or last is dropped."""
    b = routes.succ[unsigned(a)]
    reloading = reloads_after(data, routes, a) and possible_ways(data, a, b) == BEFORE | AFTER
    set_reload(data, routes, a, reloading)
    return leg_by(data, route, a, b, reloading)


@step
def hand_reload_back(data: DayData, routes: DayRoutes, stop: int) -> None:
    """Of a stop that is about to be removed."""
    if reloads_after(data, routes, stop):
        set_reload(data, routes, stop, False)
        set_reload(data, routes, routes.pred[unsigned(stop)], True)


@step
def distance_on(data: DayData, route: int, a: int, b: int) -> float:
    if not len(data.further.distances):
        return leg_on(data, route, a, b)
    origin, destination = data.place[unsigned(a)], data.place[unsigned(b)]
    if destination == NOWHERE or not (is_stop(data, min(a, b)) or b == base_of(data, route)):
        return 0.0
    return data.further.distances[unsigned(origin), unsigned(destination)]


@step
def change_in_overload(
    data: DayData, routes: DayRoutes, route: int, a: int, stop: int, b: int, way: int
) -> float:
    """If a stop that is in no pair came between two nodes. Distance beyond a limit counts as overload."""
    further, change, reloaded = data.further, 0.0, reloads_after(data, routes, a)
    loads, r, at, before, after = (
        routes.trips.loads,
        unsigned(route),
        unsigned(stop),
        unsigned(a),
        unsigned(b),
    )
    for k in range(loads.shape[1]):
        room, delivered, collected = (
            further.capacity[r, k],
            further.goods[at, k, DELIVERED],
            further.goods[at, k, COLLECTED],
        )
        head, behind = loads[before, k, HEAD_PEAK], loads[before, k, HEAD_COLLECTED]
        tail, ahead = loads[after, k, TAIL_PEAK], loads[after, k, TAIL_DELIVERED]
        change -= _overload(head, behind, reloaded, tail, ahead, room)
        peak = loads[before, k, CARGO] + max(delivered, collected)
        if way & BEFORE:
            change += max(0.0, head - room)
        else:
            peak, collected = max(head + delivered, peak + behind), behind + collected
        change += _overload(peak, collected, way & AFTER != 0, tail, ahead, room)
    if further.limits_distance:
        change += _change_in_excess(data, routes, route, a, stop, b, way) / further.typical_distance
    return change


@step
def _overload(
    head: float, collected: float, reloading: bool, tail: float, delivered: float, room: float
) -> float:
    """Of two stretches with these peaks. In one trip, each also carries the other's goods."""
    if reloading:
        return max(0.0, head - room) + max(0.0, tail - room)
    return max(0.0, max(head + delivered, tail + collected) - room)


@step
def _change_in_excess(
    data: DayData, routes: DayRoutes, route: int, a: int, stop: int, b: int, way: int
) -> float:
    far, before, after, base = routes.trips.far, unsigned(a), unsigned(b), base_of(data, route)
    most, reach = data.further.limits[unsigned(route), DISTANCE], data.further.limits[unsigned(route), RANGE]
    trip, detour, node = far[before, SINCE], far[before, IN_ALL] - far[after, IN_ALL], a
    change = -max(0.0, trip + far[before, UNTIL] - reach)
    if reloads_after(data, routes, a):
        change -= max(0.0, far[after, SINCE] + far[after, UNTIL] - reach)
    for following in (base if way & BEFORE else a, stop, base if way & AFTER else stop, b):
        if following != node:
            leg, node = distance_on(data, route, node, following), following
            trip, detour = trip + leg, detour + leg
            if node == base:
                change, trip = change + max(0.0, trip - reach), 0.0
    whole = far[unsigned(end_of(data, route)), IN_ALL]
    change += max(0.0, trip + far[after, UNTIL] - reach)
    return change + max(0.0, whole + detour - most) - max(0.0, whole - most)


@step
def overload_by_pair(data: DayData, routes: DayRoutes, route: int, first: int, a: int, alone: bool) -> float:
    """On the leg after `a`, with the goods of `first` on board: with all else, or `alone` with pairs'."""
    loads, before, after = routes.trips.loads, unsigned(a), unsigned(routes.succ[unsigned(a)])
    overload = 0.0
    for k in range(loads.shape[1]):
        behind, ahead = loads[before, k, HEAD_COLLECTED], loads[after, k, TAIL_DELIVERED]
        others = 0.0 if alone else max(behind, ahead) if reloads_after(data, routes, a) else behind + ahead
        beyond = loads[before, k, CARGO] + others - data.further.capacity[unsigned(route), k]
        overload += max(0.0, beyond + data.further.goods[unsigned(first), k, TAKEN_ON]) - max(0.0, beyond)
    return overload
