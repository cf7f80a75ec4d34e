"""Tolls that keep each salesman to a district, and each street to one salesman.

A route's district is a polygon around its stops, drawn again every few steps. The deeper inside it a stop
lies, the less it pays to be on that route. So where two districts overlap, each gives way from its rim
inwards, until a straight line parts them. In a plan like another, a stop also pays for leaving its keeper.
"""

import math
from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, rare_step, step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.model.places import ANYBODY
from mtsp.support.arrays import Floats, Ints

NO_STREET = -1
DIRECTIONS = 32
# In the usual gap between two stops: from where on it makes no difference how far in or out a stop lies.
_DEEPEST, _FARTHEST = 2.0, 6.0
RIM, CENTRE, STREET, KEEPER = range(4)
X, Y, STOPS = range(3)


class Tolls(NamedTuple):
    rim: float
    """For each gap that a stop lies farther out than deep inside its district."""
    centre: float
    """For each gap from its district's centre."""
    street: float
    """For being on a street that another has most of."""


@by_reference
class Ground(NamedTuple):
    reach: Floats
    """By place and direction: how far out it lies, in usual gaps."""
    street: Ints
    """By place: its stretch of street, or NO_STREET."""
    keeper: Ints = np.empty(0, np.int32)
    """By place: the route that it should stay on, or ANYBODY. Empty unless the plan is like another."""


NO_GROUND = Ground(np.empty((0, DIRECTIONS)), np.empty(0, np.int32))
"""For a plan that need not be compact."""


@by_reference
class Districts(NamedTuple):
    reach: Floats
    street: Ints
    keeper: Ints
    rim: Floats
    """By route and direction."""
    centre: Floats
    """By route: the X and Y of its stops on average, and how many STOPS it has."""
    holder: Ints
    votes: Ints
    """By street: the route that has most of it."""
    price: Floats
    """The `Tolls`, and that for leaving a KEEPER."""


def new_districts(ground: Ground, salesmen: int) -> Districts:
    rim, centre = np.zeros((salesmen, DIRECTIONS)), np.zeros((salesmen, 3))
    holder, votes = np.zeros((2, ground.street.max(initial=0) + 1), np.int32)
    return Districts(*ground, rim, centre, holder, votes, np.zeros(KEEPER + 1))


@kernel
def draw_districts(districts: Districts, stops: Ints, route_of: Ints, tolls: Tolls) -> None:
    """Around those of `stops` that are on a route."""
    rim, centre, holder, votes = districts.rim, districts.centre, districts.holder, districts.votes
    for route in range(len(rim)):
        centre[route, X] = centre[route, Y] = centre[route, STOPS] = 0.0
        for k in range(DIRECTIONS):
            rim[route, k] = -np.inf
    for street in range(len(votes)):
        votes[street] = 0
    for stop in stops:
        route, street, reach = route_of[stop], districts.street[stop], districts.reach[unsigned(stop)]
        if route < 0:
            continue
        centre[route, STOPS] += 1.0
        centre[route, X] += (reach[0] - centre[route, X]) / centre[route, STOPS]
        centre[route, Y] += (reach[DIRECTIONS // 4] - centre[route, Y]) / centre[route, STOPS]
        for k in range(DIRECTIONS):
            rim[unsigned(route), k] = max(rim[unsigned(route), k], reach[k])
        if street != NO_STREET:  # Boyer and Moore's vote.
            holder[street] = holder[street] if votes[street] else route
            votes[street] += 1 if holder[street] == route else -1
    districts.price[RIM], districts.price[CENTRE], districts.price[STREET] = tolls


@step
def toll(districts: Districts, stop: int, route: int) -> float:
    price = _toll(districts, stop, route) if districts.price[RIM] > 0.0 else 0.0
    if districts.price[KEEPER] > 0.0:
        keeper = districts.keeper[unsigned(stop)]
        price += districts.price[KEEPER] if (keeper != ANYBODY) & (keeper != route) else 0.0
    return price


@rare_step
def _toll(districts: Districts, stop: int, route: int) -> float:
    at, own, price = unsigned(stop), unsigned(route), districts.price
    outside, street = -_DEEPEST, districts.street[at]
    for k in range(DIRECTIONS):
        outside = max(outside, districts.reach[at, k] - districts.rim[own, k])
    east = districts.reach[at, 0] - districts.centre[own, X]
    north = districts.reach[at, DIRECTIONS // 4] - districts.centre[own, Y]
    away = math.sqrt(east * east + north * north) if districts.centre[own, STOPS] else 0.0
    is_astray = street != NO_STREET and districts.holder[unsigned(street)] != route
    return (
        price[RIM] * (_DEEPEST + min(outside, _FARTHEST)) + price[CENTRE] * away + price[STREET] * is_astray
    )
