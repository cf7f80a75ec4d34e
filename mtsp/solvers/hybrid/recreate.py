"""Putting removed stops back, each at the cheapest place beside a neighbour or a base."""

import numpy as np

from mtsp.kernels.compiler import kernel, signed, step, unsigned
from mtsp.kernels.metrics import distance
from mtsp.kernels.randomness import below, random_word, uniform
from mtsp.model.places import ANYBODY
from mtsp.solvers.hybrid.cost import AnnealingParams, cost
from mtsp.solvers.hybrid.data import SearchData, end_of, span, start_of
from mtsp.solvers.hybrid.districts import toll
from mtsp.solvers.hybrid.journal import INSERTED, REMOVED, Journal, touch
from mtsp.solvers.hybrid.routes import UNROUTED, Routes, insert, is_claimed
from mtsp.support.arrays import Words

NO_PLACE = -1
_MOST_BASES_TRIED = 32
_AT_RANDOM, _FARTHEST_FIRST = 0.5, 0.35


@step
def recreate(
    data: SearchData,
    routes: Routes,
    journal: Journal,
    params: AnnealingParams,
    level: float,
    budget: float,
    rng: Words,
) -> bool:
    """Insert all removed stops. False if the rules leave no room for one, or they cost more than `budget`."""
    _choose_order(data, journal, rng)
    removed = journal.counts[REMOVED]
    for k in range(removed):
        stop = journal.queue[k]
        after, price = cheapest_place(data, routes, params, level, stop, removed - k, rng)
        budget -= price
        if after == NO_PLACE or budget < 0.0:
            return False
        touch(routes, journal, routes.route[unsigned(after)])
        journal.split_leg[k] = routes.leg[unsigned(after)]
        journal.counts[INSERTED] += 1
        insert(data, routes, stop, after)
        journal.tolls[0] += toll(routes.districts, stop, routes.route[unsigned(after)])
    return idle_against_the_rules(data, routes) == 0


@step
def cheapest_place(
    data: SearchData,
    routes: Routes,
    params: AnnealingParams,
    level: float,
    stop: int,
    waiting: int,
    rng: Words,
) -> tuple[int, float]:
    """The node that `stop` should follow, and the price. The last stops `waiting` go to idle salesmen."""
    if idle_against_the_rules(data, routes) >= waiting:
        return cheapest_anywhere(data, routes, params, level, stop, True)
    after, price = _cheapest_nearby(data, routes, params, level, stop, rng)
    return (
        cheapest_anywhere(data, routes, params, level, stop, False) if after == NO_PLACE else (after, price)
    )


@step
def idle_against_the_rules(data: SearchData, routes: Routes) -> int:
    return 0 if data.allow_idle else routes.visits[len(routes.length)]


@step
def _choose_order(data: SearchData, journal: Journal, rng: Words) -> None:
    """At random, farthest from a base first, or nearest first."""
    rule, queue, keys = uniform(rng), journal.queue, journal.keys
    for i in range(journal.counts[REMOVED]):
        stop, j = journal.removed[i], i
        if rule < _AT_RANDOM:
            j = below(rng, i + 1)
            queue[i] = queue[unsigned(j)]
        else:
            key = data.from_base[unsigned(stop)] * (-1.0 if rule < _AT_RANDOM + _FARTHEST_FIRST else 1.0)
            while j > 0 and keys[unsigned(j - 1)] > key:
                keys[unsigned(j)], queue[unsigned(j)], j = (
                    keys[unsigned(j - 1)],
                    queue[unsigned(j - 1)],
                    j - 1,
                )
            keys[unsigned(j)] = key
        queue[unsigned(j)] = stop


@step
def _cheapest_nearby(
    data: SearchData, routes: Routes, params: AnnealingParams, level: float, stop: int, rng: Words
) -> tuple[int, float]:
    c, cheapest, place, wanted = unsigned(stop), np.inf, NO_PLACE, data.neighbours_tried
    luck = random_word(rng)
    blink = int(
        luck & np.uint64(127)
    )  # Now and then a neighbour is overlooked, so that greed does not repeat.
    for k in range(data.near.shape[1]):
        other = data.near[c, k]
        route = routes.route[unsigned(other)]
        if route == UNROUTED or k == blink or not _has_room(data, routes, route, stop):
            continue
        onward = data.near_length[c, k]
        back = distance(data.space, other, stop) if data.space.directed else onward
        before = routes.pred[unsigned(other)]
        behind = back + span(data, stop, routes.succ[unsigned(other)]) - routes.leg[unsigned(other)]
        in_front = span(data, before, stop) + onward - routes.leg[unsigned(before)]
        price = _price(data, routes, params, level, stop, route, min(behind, in_front))
        if price < cheapest:
            cheapest, place = price, other if behind < in_front else before
        wanted -= 1
        if wanted == 0:
            break
    m = len(routes.length)
    if data.by_a_base[c] or routes.visits[m] > 0 or luck >> np.uint64(56) < np.uint64(data.bases_tried):
        route = below(rng, m)
        for _ in range(min(m, _MOST_BASES_TRIED)):
            route = route + 1 if route + 1 < m else 0
            if is_claimed(data, routes, route) and _has_room(data, routes, route, stop):
                first, last = start_of(data, route), routes.pred[unsigned(end_of(data, route))]
                at_start, at_end = _detour(data, routes, stop, first), _detour(data, routes, stop, last)
                price = _price(data, routes, params, level, stop, route, min(at_start, at_end))
                if price < cheapest:
                    cheapest, place = price, first if at_start < at_end else last
    return signed(place), cheapest


@kernel
def cheapest_anywhere(
    data: SearchData, routes: Routes, params: AnnealingParams, level: float, stop: int, idle_only: bool
) -> tuple[int, float]:
    cheapest, place = np.inf, NO_PLACE
    for route in range(len(routes.length)):
        if (
            not is_claimed(data, routes, route)
            or not _has_room(data, routes, route, stop)
            or (idle_only and routes.visits[route] > 0)
        ):
            continue
        node = start_of(data, route)
        while node != end_of(data, route):
            price = _price(data, routes, params, level, stop, route, _detour(data, routes, stop, node))
            if price < cheapest:
                cheapest, place = price, node
            node = routes.succ[unsigned(node)]
    return signed(place), cheapest


@step
def _has_room(data: SearchData, routes: Routes, route: int, stop: int) -> bool:
    owner = data.owner[unsigned(stop)]
    return (routes.visits[unsigned(route)] < data.most_stops) & ((owner == ANYBODY) | (owner == route))


@step
def _detour(data: SearchData, routes: Routes, stop: int, after: int) -> float:
    return (
        span(data, after, stop) + span(data, stop, routes.succ[unsigned(after)]) - routes.leg[unsigned(after)]
    )


@step
def _price(
    data: SearchData,
    routes: Routes,
    params: AnnealingParams,
    level: float,
    stop: int,
    route: int,
    detour: float,
) -> float:
    length = routes.length[unsigned(route)]
    grown = length + detour * data.pace[unsigned(route)] + data.service[unsigned(stop)]
    return cost(params, level, grown) - cost(params, level, length) + toll(routes.districts, stop, route)
