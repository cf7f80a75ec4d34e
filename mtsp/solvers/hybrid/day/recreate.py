"""Putting stops into routes, each where it costs least."""

import numpy as np

from mtsp.kernels.compiler import rare_step, signed, step, unsigned
from mtsp.kernels.randomness import below, random_word, uniform
from mtsp.solvers.hybrid.cost import cost
from mtsp.solvers.hybrid.data import end_of, span, start_of
from mtsp.solvers.hybrid.day.data import EARLIEST, LATEST, SERVICE, DayData
from mtsp.solvers.hybrid.day.prices import FOR_LATENESS, FOR_OVERLOAD, Prices
from mtsp.solvers.hybrid.day.routes import (
    DRIVEN,
    FIRST_LOAD,
    IDLE,
    LATENESS,
    OVERLOAD,
    ROUTES,
    VISITS,
    DayRoutes,
    insert,
    lateness_of,
)
from mtsp.solvers.hybrid.day.segments import joined, segment_of, stored
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Floats, Ints, Words

NO_PLACE = -1
_MOST_BASES_TRIED = 32


@step
def choose_order(data: DayData, queue: Ints, count: int, rng: Words) -> None:
    """At random, or by a trait: heavy, far, near, narrow, early or late stops first."""
    rule = below(rng, 12)
    for i in range(1, count):
        stop, j = queue[i], i
        if rule >= 7:
            j = below(rng, i + 1)
            queue[i] = queue[unsigned(j)]
        else:
            key = _trait(data, rule, stop)
            while j > 0 and _trait(data, rule, queue[unsigned(j - 1)]) > key:
                queue[unsigned(j)], j = queue[unsigned(j - 1)], j - 1
        queue[unsigned(j)] = stop


@step
def _trait(data: DayData, rule: int, stop: int) -> float:
    at = unsigned(stop)
    if rule == 0:
        return data.from_base[at]
    if rule >= 3 and data.timed and rule < 6:
        earliest, latest = data.times[at, EARLIEST], data.times[at, LATEST]
        return latest - earliest if rule == 3 else earliest if rule == 4 else -latest
    return -data.loads[at, 0] if rule >= 4 and data.loads.shape[1] else -data.from_base[at]


@rare_step
def place(
    data: DayData,
    routes: DayRoutes,
    prices: Prices,
    fines: Floats,
    level: float,
    stop: int,
    most: float,
    rng: Words,
) -> float:
    """Insert a stop or leave it unserved, and return the price. Infinite if that would be `most` or more."""
    cheapest, after = min(most, prices.unserved), signed(NO_PLACE)
    luck, tried = random_word(rng), 0
    # Now and then a neighbour is overlooked, so that greed does not repeat.
    blink, wanted = int(luck & np.uint64(63)), int(prices.knobs[0])
    for k in range(data.near.shape[1]):
        other = data.near[unsigned(stop), k]
        route = routes.route[unsigned(other)]
        if route == UNROUTED or k == blink:
            continue
        before = routes.pred[unsigned(other)]
        cheapest, after = _try_both(
            data, routes, prices, fines, level, stop, route, before, other, cheapest, after
        )
        if (tried := tried + 1) >= wanted and (after != NO_PLACE or tried >= prices.knobs[1]):
            break
    m, touched, owner = len(routes.length), routes.counts[ROUTES], data.owner[unsigned(stop)]
    many = routes.counts[IDLE] > 0 or uniform(rng) < prices.knobs[2] or most == np.inf
    route = below(rng, m)
    for k in range(touched + many * min(m, _MOST_BASES_TRIED)):
        route = route + 1 if route + 1 < m else 0
        own = routes.touched[k] if k < touched else route if owner < 0 else owner
        first, last = start_of(data, own), routes.pred[unsigned(end_of(data, own))]
        cheapest, after = _try_both(
            data, routes, prices, fines, level, stop, own, first, last, cheapest, after
        )
    if uniform(rng) < prices.knobs[3] or (after == NO_PLACE and most == np.inf and not data.allow_unserved):
        for own in range(m):
            node = start_of(data, own)
            while node != end_of(data, own):
                cheapest, after = _try_both(
                    data, routes, prices, fines, level, stop, own, node, node, cheapest, after
                )
                node = routes.succ[unsigned(node)]
    if after == NO_PLACE:
        return prices.unserved if prices.unserved < most else np.inf
    insert(data, routes, stop, after)
    return cheapest


@step
def _try_both(
    data: DayData,
    routes: DayRoutes,
    prices: Prices,
    fines: Floats,
    level: float,
    stop: int,
    route: int,
    one: int,
    other: int,
    cheapest: float,
    after: int,
) -> tuple[float, int]:
    """The cheapest so far, once `stop` has been tried after two nodes of a route."""
    r, at, totals = unsigned(route), unsigned(stop), routes.totals
    if data.owner[at] >= 0 and data.owner[at] != route:
        return cheapest, after
    overload = -totals[r, OVERLOAD]
    for k in range(data.loads.shape[1]):
        overload += max(0.0, totals[r, FIRST_LOAD + k] + data.loads[at, k] - data.capacity[r, k])
    fixed = fines[r, FOR_OVERLOAD] * overload * data.unit - prices.idle * (totals[r, VISITS] == 0)
    if fixed >= cheapest:
        return cheapest, after
    pace, node = data.pace[r], signed(one)
    while True:
        following = routes.succ[unsigned(node)]
        there, onward = span(data, node, stop), span(data, stop, following)
        detour = there + onward - routes.leg[unsigned(node)]
        price = fixed + prices.driving * detour * pace
        if price < cheapest:
            length, lateness = routes.length[r] + detour * pace + data.times[at, SERVICE], 0.0
            if data.timed:
                head = joined(stored(routes.head, node), there * pace, segment_of(data, stop))
                length, _, _, lateness = joined(head, onward * pace, stored(routes.tail, following))
            lateness = lateness_of(data, lateness, totals[r, DRIVEN] + detour)
            price += fines[r, FOR_LATENESS] * (lateness - totals[r, LATENESS])
            price += cost(prices.annealing, level, length) - cost(prices.annealing, level, routes.length[r])
            if price < cheapest:
                cheapest, after = price, node
        if node == other:
            return cheapest, after
        node = signed(other)
