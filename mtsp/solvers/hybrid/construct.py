"""First routes: one tour through the stops, cut into a piece for each salesman."""

import numpy as np

from mtsp.kernels.compiler import kernel
from mtsp.kernels.metrics import distance
from mtsp.model.places import ANYBODY
from mtsp.solvers.hybrid.cost import AnnealingParams, find_level
from mtsp.solvers.hybrid.data import SearchData, end_of, span, start_of
from mtsp.solvers.hybrid.recreate import cheapest_place
from mtsp.solvers.hybrid.routes import Routes, insert
from mtsp.support.arrays import Floats, Ints, Words

_MOST_SCANNED = 20_000


@kernel
def order_by_nearest(data: SearchData, tour: Ints, position: Ints) -> None:
    """Follow each stop of `tour` by the nearest one left. `position` is all -1, before and after."""
    for k in range(len(tour)):
        position[tour[k]] = k
    for k in range(len(tour) - 1):
        here, chosen, least = tour[k], -1, np.inf
        for j, other in enumerate(data.near[here]):
            if data.near_length[here, j] < least and position[other] > k:
                chosen, least = position[other], data.near_length[here, j]
        if chosen < 0:
            for j in range(k + 1, min(len(tour), k + _MOST_SCANNED)):
                leg = distance(data.space, here, tour[j])
                if leg < least:
                    chosen, least = j, leg
                    if leg <= data.near_length[here, -1]:
                        break
        tour[k + 1], tour[chosen] = tour[chosen], tour[k + 1]
        position[tour[k + 1]], position[tour[chosen]] = k + 1, chosen
    for stop in tour:
        position[stop] = -1


@kernel
def insert_all(data: SearchData, routes: Routes, params: AnnealingParams, stops: Ints, rng: Words) -> None:
    level = 0.0
    for k, stop in enumerate(stops):
        waiting = len(stops) - k if data.owner[stop] == ANYBODY else len(data.place)
        insert(data, routes, stop, cheapest_place(data, routes, params, level, stop, waiting, rng)[0])
        level = find_level(params, routes.length, level)


@kernel
def split(data: SearchData, tour: Ints, legs: Floats, ends: Ints) -> float:
    """Cut `tour` into a piece for each route so that the longest route is short, by bisection."""
    low, high = 0.0, _fill(data, tour, legs, ends, np.inf)
    high = max(high, _fill(data, tour, legs, ends, 0.0))
    for _ in range(40):
        limit = (low + high) / 2
        if _fill(data, tour, legs, ends, limit) <= limit:
            high = limit
        else:
            low = limit
        if high - low < 1e-3 * high:
            break
    return _fill(data, tour, legs, ends, high)


@kernel
def _fill(data: SearchData, tour: Ints, legs: Floats, ends: Ints, limit: float) -> float:
    """Fill each route to the limit, and with whatever later ones cannot take. Return the longest."""
    least, most, k, longest = int(not data.allow_idle), data.most_stops, 0, 0.0
    for route in range(len(ends)):
        needed, room = least * (len(ends) - route - 1), most * (len(ends) - route - 1)
        first, so_far, length, pace = k, 0.0, 0.0, data.pace[route]
        must_reach = max(first + least, len(tour) - room)
        while k < min(first + most, len(tour) - needed):
            leg = legs[k - 1] if k > first else span(data, start_of(data, route), tour[k])
            grown = so_far + leg * pace + data.service[tour[k]]
            closed = grown + span(data, tour[k], end_of(data, route)) * pace
            if closed > limit and k >= must_reach:
                break
            so_far, length, k = grown, closed, k + 1
        ends[route], longest = k, max(longest, length)
    return longest
