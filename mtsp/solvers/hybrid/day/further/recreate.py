"""Putting stops and pairs into routes under the further rules."""

import numpy as np

from mtsp.kernels.compiler import signed, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.model.places import NOWHERE
from mtsp.solvers.hybrid.data import end_of, is_stop, start_of
from mtsp.solvers.hybrid.day.data import DayData, worth_of
from mtsp.solvers.hybrid.day.further.offers import try_pair, try_stop
from mtsp.solvers.hybrid.day.further.ruin import group_of, may_serve, next_in_group
from mtsp.solvers.hybrid.day.further.tables import RECEIVER
from mtsp.solvers.hybrid.day.further.trips import AFTER, BEFORE, reloads_after, set_reload
from mtsp.solvers.hybrid.day.further.walk import NONE, Insertion, no_insertion
from mtsp.solvers.hybrid.day.prices import Terms
from mtsp.solvers.hybrid.day.routes import insert
from mtsp.solvers.hybrid.day.state import IDLE, ROUTES, DayRoutes
from mtsp.solvers.hybrid.routes import UNROUTED, is_claimed
from mtsp.support.arrays import Words

_NEIGHBOURS, _NEIGHBOURS_OF_A_PAIR = 12, 6
# How often the bases of routes that the step has not touched are tried, and of how many: for a stop, a pair.
_OTHER_BASES, _MOST_BASES, _MOST_OTHER_ROUTES = 0.15, 32, 6
# How often the legs to and from reloads are tried, and a pair with new reloads.
_BY_RELOADS, _PAIR_WITH_RELOADS = 0.3, 0.3
_OWN_TRIP = BEFORE | AFTER << 2
# How often a group of more than two is left unserved untried. Once its first two are in, it cannot be.
_GIVEN_UP = 0.2


@step
def place(
    data: DayData,
    routes: DayRoutes,
    terms: Terms,
    stop: int,
    most: float,
    unserved: float,
    thorough: bool,
    rng: Words,
) -> float:
    """Insert a group, or a supplier who left his alone. Otherwise like the simple one."""
    group = group_of(data, stop)
    if stop != group and (routes.route[group] == UNROUTED or routes.route[stop] != UNROUTED):
        return 0.0  # The others have left too, and he goes with them.
    forgone = unserved * worth_of(data, stop) if stop == group else np.inf
    supplier = next_in_group(data, stop) if stop == group else NOWHERE
    price, member = 0.0, stop
    while member != NOWHERE:
        best = no_insertion(min(most, forgone) - price)
        if member == stop and supplier != NOWHERE:
            member, may_give_up = supplier, forgone < np.inf and not thorough
            if next_in_group(data, supplier) == NOWHERE or not (may_give_up and uniform(rng) < _GIVEN_UP):
                best = _cheapest_for_pair(data, routes, terms, supplier, stop, best, thorough, rng)
        else:
            walked = data.further.intricate or member != group
            for k in range(_list_spots(data, routes, member, thorough, rng)):
                best = try_stop(data, routes, terms, member, routes.trips.spots[k], walked, best)
        if best.first == NONE:
            return forgone if forgone < most and routes.route[group] == UNROUTED else np.inf
        _carry_out(data, routes, best)
        price, member = price + best.price, NOWHERE if supplier == NOWHERE else next_in_group(data, member)
    return price


@step
def _carry_out(data: DayData, routes: DayRoutes, insertion: Insertion) -> None:
    stop, after, way = insertion.first, insertion.after, insertion.way
    for _ in range(1 if insertion.second == NONE else 2):
        set_reload(data, routes, after, way & BEFORE != 0)
        set_reload(data, routes, stop, way & AFTER != 0)
        insert(data, routes, stop, after)
        after = stop if insertion.second_after == after else insertion.second_after
        stop, way = insertion.second, insertion.second_way


@step
def _list_spots(data: DayData, routes: DayRoutes, stop: int, thorough: bool, rng: Words) -> int:
    """The nodes that a stop might follow. Count them."""
    count, receiver, m = 0, data.further.links[unsigned(stop), RECEIVER], len(routes.length)
    if receiver != NOWHERE:
        node = signed(receiver)
        while is_stop(data, node):
            node = signed(routes.pred[unsigned(node)])
            routes.trips.spots[count], count = node, count + 1
        return count
    blink, wanted = below(rng, 64), _NEIGHBOURS
    for k in range(data.near.shape[1]):
        other = data.near[unsigned(stop), k]
        route = routes.route[unsigned(other)]
        if route != UNROUTED and k != blink and may_serve(data, route, stop):
            count = _add_spot(routes, other, _add_spot(routes, routes.pred[unsigned(other)], count))
            wanted -= 1
            if not wanted:
                break
    everywhere = uniform(rng) * max(500, len(data.stops) // 2) < 1.0
    others = thorough or routes.counts[IDLE] > 0 or not count or uniform(rng) < _OTHER_BASES
    by_reloads = data.further.reloads and uniform(rng) < _BY_RELOADS * data.walking
    for k in range(
        _add_routes(data, routes, stop, m if everywhere else _MOST_BASES if others else 0, 0, rng)
    ):
        route = routes.trips.candidates[k]
        node, last = start_of(data, route), routes.pred[unsigned(end_of(data, route))]
        count = _add_spot(routes, node, _add_spot(routes, last, count))
        while (everywhere or by_reloads) and node != last:
            count = (
                _add_spot(routes, node, count) if everywhere or reloads_after(data, routes, node) else count
            )
            node = signed(routes.succ[unsigned(node)])
    for k in range(count):
        routes.trips.is_marked[unsigned(routes.trips.spots[k])] = False
    return count


@step
def _add_spot(routes: DayRoutes, node: int, count: int) -> int:
    is_new = not routes.trips.is_marked[unsigned(node)]
    routes.trips.is_marked[unsigned(node)], routes.trips.spots[unsigned(count)] = True, node
    return count + is_new


@step
def _add_route(data: DayData, routes: DayRoutes, stop: int, route: int, count: int) -> int:
    """Its end bears its mark."""
    at = unsigned(end_of(data, route))
    if routes.trips.is_marked[at] or not (may_serve(data, route, stop) and is_claimed(data, routes, route)):
        return count
    routes.trips.is_marked[at], routes.trips.candidates[unsigned(count)] = True, route
    return count + 1


@step
def _add_routes(data: DayData, routes: DayRoutes, stop: int, others: int, count: int, rng: Words) -> int:
    """Complete a list of routes that may serve a stop, with those that the step has touched and `others`."""
    m = len(routes.length)
    for k in range(routes.counts[ROUTES]):
        count = _add_route(data, routes, stop, routes.touched[k], count)
    route, wanted = below(rng, m), count + others
    for _ in range(m):
        if count >= wanted:
            break
        route = route + 1 if route + 1 < m else 0
        count = _add_route(data, routes, stop, route, count)
    for k in range(count):
        routes.trips.is_marked[unsigned(end_of(data, routes.trips.candidates[k]))] = False
    return count


@step
def _cheapest_for_pair(
    data: DayData,
    routes: DayRoutes,
    terms: Terms,
    first: int,
    second: int,
    best: Insertion,
    thorough: bool,
    rng: Words,
) -> Insertion:
    count = 0
    for stop in (first, second):
        wanted = _NEIGHBOURS_OF_A_PAIR
        for k in range(data.near.shape[1]):
            route = routes.route[unsigned(data.near[unsigned(stop), k])]
            if route != UNROUTED and wanted:
                count, wanted = _add_route(data, routes, stop, route, count), wanted - 1
    others = routes.counts[IDLE] > 0 or not count or uniform(rng) < _OTHER_BASES
    count = _add_routes(
        data, routes, first, _MOST_BASES if thorough else _MOST_OTHER_ROUTES if others else 0, count, rng
    )
    reloading = data.further.reloads and (terms.careful or uniform(rng) < _PAIR_WITH_RELOADS)
    for attempt in range(3 if reloading else 1):
        pattern = 0 if attempt == 0 else _OWN_TRIP if attempt == 1 else below(rng, 16)
        for k in range(count):
            best = try_pair(
                data, routes, terms, first, second, routes.trips.candidates[k], pattern, best, rng
            )
    return best
