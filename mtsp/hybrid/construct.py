"""First routes: one tour through the stops, cut into a piece for each salesman."""

import numpy as np

from mtsp.crew import ANYBODY
from mtsp.distances import distance
from mtsp.hybrid.cost import Climate, find_level
from mtsp.hybrid.recreate import cheapest_place
from mtsp.hybrid.routes import Routes, insert
from mtsp.hybrid.world import World, end_of, span, start_of
from mtsp.jit import Floats, Ints, Words, kernel

_MOST_SCANNED = 20_000


@kernel
def order_by_nearest(world: World, tour: Ints, position: Ints) -> None:
    """Follow each stop of `tour` by the nearest one left. `position` is all -1, before and after."""
    for k in range(len(tour)):
        position[tour[k]] = k
    for k in range(len(tour) - 1):
        here, chosen, least = tour[k], -1, np.inf
        for other in world.near[here]:
            if position[other] > k:
                chosen = position[other]
                break
        if chosen < 0:
            for j in range(k + 1, min(len(tour), k + _MOST_SCANNED)):
                leg = distance(world.space, here, tour[j])
                if leg < least:
                    chosen, least = j, leg
                    if leg <= world.near_length[here, -1]:
                        break
        tour[k + 1], tour[chosen] = tour[chosen], tour[k + 1]
        position[tour[k + 1]], position[tour[chosen]] = k + 1, chosen
    for stop in tour:
        position[stop] = -1


@kernel
def insert_all(world: World, routes: Routes, climate: Climate, stops: Ints, rng: Words) -> None:
    level = 0.0
    for k, stop in enumerate(stops):
        waiting = len(stops) - k if world.owner[stop] == ANYBODY else len(world.place)
        insert(world, routes, stop, cheapest_place(world, routes, climate, level, stop, waiting, rng)[0])
        level = find_level(climate, routes.length, level)


@kernel
def split(world: World, tour: Ints, legs: Floats, ends: Ints) -> float:
    """Cut `tour` into a piece for each route so that the longest route is short, by bisection."""
    low, high = 0.0, _fill(world, tour, legs, ends, np.inf)
    high = max(high, _fill(world, tour, legs, ends, 0.0))
    for _ in range(40):
        limit = (low + high) / 2
        if _fill(world, tour, legs, ends, limit) <= limit:
            high = limit
        else:
            low = limit
        if high - low < 1e-3 * high:
            break
    return _fill(world, tour, legs, ends, high)


@kernel
def _fill(world: World, tour: Ints, legs: Floats, ends: Ints, limit: float) -> float:
    """Fill each route to the limit, and with whatever later ones cannot take. Return the longest."""
    least, most, k, longest = int(not world.allow_idle), world.most_stops, 0, 0.0
    for route in range(len(ends)):
        needed, room = least * (len(ends) - route - 1), most * (len(ends) - route - 1)
        first, so_far, length, pace = k, 0.0, 0.0, world.pace[route]
        must_reach = max(first + least, len(tour) - room)
        while k < min(first + most, len(tour) - needed):
            leg = legs[k - 1] if k > first else span(world, start_of(world, route), tour[k])
            grown = so_far + leg * pace + world.service[tour[k]]
            closed = grown + span(world, tour[k], end_of(world, route)) * pace
            if closed > limit and k >= must_reach:
                break
            so_far, length, k = grown, closed, k + 1
        ends[route], longest = k, max(longest, length)
    return longest
