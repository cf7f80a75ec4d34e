"""Putting stops into routes, each where it costs least."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import signed, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.model.places import ANYBODY
from mtsp.solvers.hybrid.data import end_of, start_of
from mtsp.solvers.hybrid.day.choice import either
from mtsp.solvers.hybrid.day.data import EARLIEST, LATEST, DayData, legs_through, worth_of
from mtsp.solvers.hybrid.day.further.tables import COLLECTED, DELIVERED
from mtsp.solvers.hybrid.day.prices import FOR_OVERLOAD, Terms, least_price, length_cost, price_of_time
from mtsp.solvers.hybrid.day.routes import insert
from mtsp.solvers.hybrid.day.state import (
    FIRST_LOAD,
    IDLE,
    OVERLOAD,
    ROUTES,
    VISITS,
    DayRoutes,
)
from mtsp.solvers.hybrid.day.summaries import times_with
from mtsp.solvers.hybrid.districts import toll
from mtsp.solvers.hybrid.routes import UNROUTED, is_claimed
from mtsp.support.arrays import Ints, Words

NO_PLACE = -1
# The second counts while no place has been found.
_NEIGHBOURS, _MOST_NEIGHBOURS = 12, 22
# How often the ends of routes that the step has not touched are tried, and of how many.
_OTHER_BASES, _MOST_BASES = 0.15, 32
_NEAR, _NARROW, _EARLY, _LATE, _TRAITS = 0, 3, 4, 5, 7


class Offer(NamedTuple):
    price: float
    after: int
    """The node that the stop would follow."""


@step
def choose_order(data: DayData, queue: Ints, count: int, rng: Words) -> None:
    """By one of the traits, or about as often at random."""
    trait = below(rng, _TRAITS + 5)
    for i in range(1, count):
        stop, j = queue[i], i
        if trait >= _TRAITS:
            j = below(rng, i + 1)
            queue[i] = queue[unsigned(j)]
        else:
            key = _key(data, trait, stop)
            while j > 0 and _key(data, trait, queue[unsigned(j - 1)]) > key:
                queue[unsigned(j)], j = queue[unsigned(j - 1)], j - 1
        queue[unsigned(j)] = stop


@step
def _key(data: DayData, trait: int, stop: int) -> float:
    """A trait that the problem lacks gives way to the heavy, and that to the far."""
    at = unsigned(stop)
    if trait == _NEAR:
        return data.from_base[at]
    if data.timed and _NARROW <= trait <= _LATE:
        earliest, latest = data.times[at, EARLIEST], data.times[at, LATEST]
        return latest - earliest if trait == _NARROW else earliest if trait == _EARLY else -latest
    load = _load_of(data, stop) if trait >= _EARLY else np.nan
    # What is worth more comes before the far.
    return (
        -data.from_base[at] - (worth_of(data, stop) - 1.0) * data.longest_visit if np.isnan(load) else -load
    )


@step
def _load_on_the_route(data: DayData, stop: int) -> float:
    return data.loads[unsigned(stop), 0] if data.loads.shape[1] else np.nan


@step
def _load_on_the_trip(data: DayData, stop: int) -> float:
    goods, at = data.further.goods, unsigned(stop)
    return (
        goods[at, 0, DELIVERED] + goods[at, 0, COLLECTED]
        if goods.shape[1]
        else _load_on_the_route(data, stop)
    )


_load_of = either(_load_on_the_route, _load_on_the_trip)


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
    """Insert a stop or leave it `unserved` at that price. Return the price, or infinity from `most` on."""
    best, tried = Offer(min(most, unserved), signed(NO_PLACE)), 0
    # Now and then a neighbour is overlooked, so that greed does not repeat.
    blink = below(rng, 64)
    for k in range(data.near.shape[1]):
        other = data.near[unsigned(stop), k]
        route = routes.route[unsigned(other)]
        if route == UNROUTED or k == blink:
            continue
        before, tried = routes.pred[unsigned(other)], tried + 1
        best = _try_after(data, routes, terms, stop, route, before, other, False, best)
        if tried >= (_MOST_NEIGHBOURS if best.after == NO_PLACE else _NEIGHBOURS):
            break
    m, touched, owner = len(routes.length), routes.counts[ROUTES], data.owner[unsigned(stop)]
    everywhere = uniform(rng) * max(500, len(data.stops) // 2) < 1.0
    tries_busy = thorough or everywhere or owner != ANYBODY or uniform(rng) < _OTHER_BASES
    others = 1 if owner != ANYBODY else m if everywhere else min(m, _MOST_BASES)
    route = below(rng, m)
    for k in range(touched + others * (tries_busy or routes.counts[IDLE] > 0)):
        route = route + 1 if route + 1 < m else 0
        own = routes.touched[k] if k < touched else route if owner == ANYBODY else owner
        first, last = start_of(data, own), routes.pred[unsigned(end_of(data, own))]
        if (k < touched or tries_busy or first == last) and is_claimed(data, routes, own):
            best = _try_after(data, routes, terms, stop, own, first, last, everywhere, best)
    if best.after == NO_PLACE:
        return unserved if unserved < most else np.inf
    insert(data, routes, stop, best.after)
    return best.price


@step
def _try_after(
    data: DayData,
    routes: DayRoutes,
    terms: Terms,
    stop: int,
    route: int,
    one: int,
    other: int,
    between: bool,
    best: Offer,
) -> Offer:
    """The cheapest so far, once `stop` has been tried after two nodes of a route, or all `between` too."""
    r, at, totals = unsigned(route), unsigned(stop), routes.totals
    if data.owner[at] != ANYBODY and data.owner[at] != route:
        return best
    overload = -totals[r, OVERLOAD]
    for k in range(data.loads.shape[1]):
        overload += max(0.0, totals[r, FIRST_LOAD + k] + data.loads[at, k] - data.capacity[r, k])
    fixed = terms.penalties[r, FOR_OVERLOAD] * overload * data.unit - terms.prices.idle * (
        totals[r, VISITS] == 0
    )
    fixed += toll(routes.districts, stop, route)
    if fixed >= best.price:
        return best
    node = signed(one)
    while True:
        following = routes.succ[unsigned(node)]
        there, onward = legs_through(data, route, node, stop, following)
        if fixed + least_price(data, routes, terms, route, node, there, stop, onward) < best.price:
            times = times_with(data, routes, route, node, there, stop, onward)
            price = price_of_time(
                data, routes, terms, route, there + onward - routes.leg[unsigned(node)], times
            )
            price += fixed - length_cost(terms, route, routes.length[r])
            if price < best.price:
                best = Offer(price, node)
        if node == other:
            return best
        node = signed(following if between else other)
