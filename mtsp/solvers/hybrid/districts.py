"""Tolls that keep each salesman to a district, and each street to one salesman.

A route's district is a polygon around its stops, drawn again every few steps. The deeper inside it a stop
lies, the less it pays to be on that route. So where two districts overlap, each gives way from its rim
inwards, until a straight line parts them.
"""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, rare_step, step, unsigned
from mtsp.model.problem import Problem
from mtsp.model.territories import NO_STREET, plane_of, streets_of
from mtsp.support.arrays import Floats, Ints
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

_DIRECTIONS = 32
# In the usual gap between two stops.
DEEPEST, FARTHEST, OFF_ITS_STREET, TRIM, PRICE = range(5)
TUNE = np.array([2.0, 6.0, 1.0, 0.0, 1.0])


class Districts(NamedTuple):
    reach: Floats
    """By stop and direction: how far out it lies, in usual gaps. Empty unless the plan is to be compact."""
    rim: Floats
    """By route and direction."""
    inner: Floats
    street: Ints
    """By stop."""
    holder: Ints
    votes: Ints
    """By street: the route that has most of it."""
    price: Floats
    """Of a gap, as its only entry."""
    tune: Floats


def reach_and_streets(problem: Problem, near: Ints, *, compact: bool) -> tuple[Floats, Ints]:
    if not compact:
        return np.empty((0, _DIRECTIONS)), np.empty(0, np.int32)
    if problem.coordinates is None:
        raise InputError(
            "Compact districts need to know where the stops lie, and a matrix does not say.",
            remedy("give their coordinates", coordinates=...),
            remedy("do without districts", compact=False),
        )
    points, stops = plane_of(problem), problem.crew.stops
    gaps = np.linalg.norm(points[stops, None] - points[near[stops, :4]], axis=2)
    gap = float(np.median(gaps[gaps > 0])) if gaps.any() else 1.0
    angles = 2 * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS
    return (points - points[stops[0]]) / gap @ np.array([np.cos(angles), np.sin(angles)]), streets_of(problem)


def new_districts(reach: Floats, street: Ints, salesmen: int) -> Districts:
    rim, inner = np.zeros((2, salesmen, _DIRECTIONS))
    holder, votes = np.zeros((2, street.max(initial=0) + 1), np.int32)
    return Districts(reach, rim, inner, street, holder, votes, np.zeros(1), TUNE.copy())


@kernel
def draw_districts(districts: Districts, stops: Ints, route_of: Ints, price: float) -> None:
    """Around those of `stops` that are on a route."""
    rim, inner, holder, votes = districts.rim, districts.inner, districts.holder, districts.votes
    districts.price[0] = price * districts.tune[PRICE]
    for route in range(len(rim)):
        for k in range(_DIRECTIONS):
            rim[route, k] = inner[route, k] = -np.inf
    for street in range(len(votes)):
        votes[street] = 0
    for stop in stops:
        route, street = route_of[stop], districts.street[stop]
        if route < 0:
            continue
        for k in range(_DIRECTIONS):
            reach = districts.reach[unsigned(stop), k]
            inner[unsigned(route), k] = max(inner[unsigned(route), k], min(rim[unsigned(route), k], reach))
            rim[unsigned(route), k] = max(rim[unsigned(route), k], reach)
        if street != NO_STREET:  # Boyer and Moore's vote.
            holder[street] = holder[street] if votes[street] else route
            votes[street] += 1 if holder[street] == route else -1
    for route in range(len(rim)):
        for k in range(_DIRECTIONS):
            if inner[route, k] > -np.inf:
                rim[route, k] -= districts.tune[TRIM] * (rim[route, k] - inner[route, k])


@step
def toll(districts: Districts, stop: int, route: int) -> float:
    return _toll(districts, stop, route) if districts.price[0] > 0.0 else 0.0


@rare_step
def _toll(districts: Districts, stop: int, route: int) -> float:
    tune = districts.tune
    outside, street = -tune[DEEPEST], districts.street[unsigned(stop)]
    for k in range(_DIRECTIONS):
        outside = max(outside, districts.reach[unsigned(stop), k] - districts.rim[unsigned(route), k])
    gaps = tune[DEEPEST] + min(outside, tune[FARTHEST])
    if street != NO_STREET and districts.holder[unsigned(street)] != route:
        gaps += tune[OFF_ITS_STREET]
    return districts.price[0] * gaps
