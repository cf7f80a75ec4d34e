"""The price of a stop, or of a pair, at given places in a route.

Segments and trips give it in constant time. Where they only give a bound, a promising place is walked.
"""

import numpy as np

from mtsp.kernels.compiler import signed, step, unsigned
from mtsp.kernels.randomness import below
from mtsp.solvers.hybrid.data import end_of, start_of
from mtsp.solvers.hybrid.day.data import SERVICE, DayData, legs_through
from mtsp.solvers.hybrid.day.further.trips import (
    AFTER,
    BEFORE,
    change_in_overload,
    leg_by,
    overload_by_pair,
    possible_ways,
    reloads_after,
)
from mtsp.solvers.hybrid.day.further.walk import NONE, Insertion, walk
from mtsp.solvers.hybrid.day.prices import FOR_OVERLOAD, Terms, least_price, length_cost, price_of_time
from mtsp.solvers.hybrid.day.segments import joined, segment_of, stored
from mtsp.solvers.hybrid.day.state import (
    FIRST_LOAD,
    OVERLOAD,
    SPAN,
    UNSEEN_LATENESS,
    VISITS,
    DayRoutes,
    overload_of,
)
from mtsp.solvers.hybrid.day.summaries import head_and_tail, times_with
from mtsp.solvers.hybrid.districts import toll
from mtsp.support.arrays import Words

_THERE, _ONWARD, _DETOUR, _LEAST_DETOUR = range(4)
_FEW_PLACES = 12


@step
def _fixed_price(
    data: DayData, routes: DayRoutes, terms: Terms, route: int, first: int, second: int
) -> tuple[float, float]:
    """What is the same at every place of the route, and the overload in the measures that add up along it."""
    r, totals, overload = unsigned(route), routes.totals, 0.0
    for k in range(data.loads.shape[1]):
        load = data.loads[unsigned(first), k] + (0.0 if second == NONE else data.loads[unsigned(second), k])
        overload += max(0.0, totals[r, FIRST_LOAD + k] + load - data.capacity[r, k])
    price = toll(routes.districts, first, route) - terms.prices.idle * (totals[r, VISITS] == 0)
    price += 0.0 if second == NONE else toll(routes.districts, second, route)
    return price - length_cost(terms, route, routes.length[r]), overload


@step
def _with_unseen(
    routes: DayRoutes, terms: Terms, route: int, times: tuple[float, float]
) -> tuple[float, float]:
    """As a rule, the length and the lateness that segments do not show stay as they are."""
    (length, lateness), r, totals = times, unsigned(route), routes.totals
    if terms.careful:
        return times
    return length + (routes.length[r] - totals[r, SPAN]), lateness + totals[r, UNSEEN_LATENESS]


@step
def _walked(
    data: DayData, routes: DayRoutes, terms: Terms, route: int, offer: Insertion, detour: float
) -> float:
    """The exact price."""
    r = unsigned(route)
    fixed, summed = _fixed_price(data, routes, terms, route, offer.first, offer.second)
    overload, length, lateness = walk(data, routes, route, offer)
    overload += summed - routes.totals[r, OVERLOAD]
    fixed += terms.penalties[r, FOR_OVERLOAD] * data.unit * overload
    return fixed + price_of_time(data, routes, terms, route, detour, (length, lateness))


@step
def try_stop(
    data: DayData, routes: DayRoutes, terms: Terms, stop: int, a: int, walked: bool, best: Insertion
) -> Insertion:
    """The cheapest so far, once a stop has been tried after node `a`, with and without reloads."""
    route, b = signed(routes.route[unsigned(a)]), signed(routes.succ[unsigned(a)])
    r, none, tries_all = unsigned(route), signed(NONE), terms.careful or reloads_after(data, routes, a)
    penalty, totals = terms.penalties[r, FOR_OVERLOAD] * data.unit, routes.totals
    relief, direct = penalty * totals[r, OVERLOAD], legs_through(data, route, a, stop, b)
    least = least_price(data, routes, terms, route, a, direct[0], stop, direct[1])
    if least - relief >= best.price and totals[r, VISITS] and not tries_all:
        return best
    fixed, summed = _fixed_price(data, routes, terms, route, stop, none)
    fixed += penalty * (summed - overload_of(data, routes, route))
    ways, by_base = possible_ways(data, a, b) if data.further.reloads else 0, direct
    for way in range(ways + 1):
        if way == 1:
            by_base = leg_by(data, route, a, stop, True), leg_by(data, route, stop, b, True)
        if way & ways != way:
            continue
        there, onward = by_base[0] if way & BEFORE else direct[0], by_base[1] if way & AFTER else direct[1]
        detour = there + onward - routes.leg[unsigned(a)]
        times = _with_unseen(routes, terms, route, times_with(data, routes, route, a, there, stop, onward))
        price = fixed + price_of_time(data, routes, terms, route, detour, times)
        wants_a_reload = False
        if price - relief < best.price:
            overload = change_in_overload(data, routes, route, a, stop, b, way)
            price, wants_a_reload = price + penalty * overload, overload > 0.0 or relief > 0.0 or walked
            if price < best.price:
                offer = Insertion(price, stop, a, way, none, none, none)
                price = _walked(data, routes, terms, route, offer, detour) if walked else price
                best = Insertion(price, stop, a, way, none, none, none) if price < best.price else best
        if not (way or tries_all or wants_a_reload):
            break
    return best


@step
def try_pair(
    data: DayData,
    routes: DayRoutes,
    terms: Terms,
    first: int,
    second: int,
    route: int,
    pattern: int,
    best: Insertion,
    rng: Words,
) -> Insertion:
    """The cheapest so far, once a pair has been tried at all places of a route.

    `pattern` has the ways of both, two bits each. The reloads that there are, stay.
    """
    r, legs, spots, pace = unsigned(route), routes.trips.legs, routes.trips.spots, data.pace[unsigned(route)]
    kept = 1 + below(rng, 2)
    count = _list_detours(data, routes, first, second, route, pattern, kept)
    fixed, summed = _fixed_price(data, routes, terms, route, first, second)
    penalty = terms.penalties[r, FOR_OVERLOAD] * data.unit
    fixed += penalty * (summed - overload_of(data, routes, route))
    if data.timed:  # All its heads and tails are needed.
        head_and_tail(data, routes, route, spots[unsigned(count - 1)], routes.succ[unsigned(spots[0])])
    served = routes.length[r] + data.times[unsigned(first), SERVICE] + data.times[unsigned(second), SERVICE]
    between = pattern & AFTER != 0 or pattern >> 2 & BEFORE != 0
    direct = leg_by(data, route, first, second, between)
    # Now and then a place is overlooked, so that greed does not repeat.
    blink = below(rng, 8 * count) if best.price < np.inf else NONE
    for i in range(count):
        a, found, found_detour, overload = signed(spots[i]), best, 0.0, 0.0
        middle = joined(stored(routes.head, a), legs[i, 0, _THERE] * pace, segment_of(data, first))
        for j in range(i, count):
            b = signed(spots[unsigned(j)])
            least = legs[i, 0, _DETOUR] + (legs[j, 1, _LEAST_DETOUR] if j > i else 0.0)
            if j == i:
                there, detour = (
                    direct,
                    legs[i, 0, _THERE] + direct + legs[i, 1, _ONWARD] - routes.leg[unsigned(a)],
                )
            else:
                there, detour = legs[j, 1, _THERE], legs[i, 0, _DETOUR] + legs[j, 1, _DETOUR]
                if data.timed:
                    leg = legs[i, 0, _ONWARD] if j == i + 1 else routes.leg[unsigned(spots[unsigned(j - 1)])]
                    middle = joined(middle, leg * pace, segment_of(data, b))
            overload = max(overload, overload_by_pair(data, routes, route, first, b, pattern != 0))
            length = routes.length[r] if data.timed else served + least * pace
            lateness = middle.lateness if data.timed else 0.0
            floor = (
                fixed
                + penalty * overload
                + price_of_time(data, routes, terms, route, least, (length, lateness))
            )
            if floor >= found.price and (count > _FEW_PLACES or not terms.careful):
                break
            length, lateness = served + detour * pace, 0.0
            if data.timed:
                head = joined(middle, there * pace, segment_of(data, second))
                tail = stored(routes.tail, routes.succ[unsigned(b)])
                length, _, _, lateness = joined(head, legs[j, 1, _ONWARD] * pace, tail)
            times = _with_unseen(routes, terms, route, (length, lateness))
            price = fixed + penalty * overload + price_of_time(data, routes, terms, route, detour, times)
            if price < found.price and j != blink:
                way, second_way = (
                    _way(data, routes, a, pattern, kept),
                    _way(data, routes, b, pattern >> 2, kept),
                )
                if j == i:
                    way, second_way = way & BEFORE, second_way & AFTER | (BEFORE if between else 0)
                found, found_detour = Insertion(price, first, a, way, second, b, second_way), detour
        if found.price < best.price and data.further.pairs_walked:
            price = _walked(data, routes, terms, route, found, found_detour)
            found = Insertion(price, first, a, found.way, second, found.second_after, found.second_way)
        best = found if found.price < best.price else best
    return best


@step
def _way(data: DayData, routes: DayRoutes, a: int, wanted: int, kept: int) -> int:
    wanted |= kept if reloads_after(data, routes, a) else 0
    return wanted & possible_ways(data, a, routes.succ[unsigned(a)])


@step
def _list_detours(
    data: DayData, routes: DayRoutes, first: int, second: int, route: int, pattern: int, kept: int
) -> int:
    """Of both stops after each node of the route, which it counts."""
    legs, a, count = routes.trips.legs, start_of(data, route), 0
    while a != end_of(data, route):
        b, at = signed(routes.succ[unsigned(a)]), unsigned(count)
        for side in range(2):
            stop, way = second if side else first, _way(data, routes, a, pattern >> 2 * side, kept)
            there, onward = (
                leg_by(data, route, a, stop, way & BEFORE != 0),
                leg_by(data, route, stop, b, way & AFTER != 0),
            )
            legs[at, side, _THERE], legs[at, side, _ONWARD] = there, onward
            legs[at, side, _DETOUR] = there + onward - routes.leg[unsigned(a)]
        routes.trips.spots[at], a, count = a, b, count + 1
    least = np.inf
    for j in range(count - 1, -1, -1):
        least = legs[unsigned(j), 1, _LEAST_DETOUR] = min(least, legs[unsigned(j), 1, _DETOUR])
    return count
