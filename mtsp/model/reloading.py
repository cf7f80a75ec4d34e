"""Where to reload, for stops whose order is given."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import own_legs
from mtsp.model.problem import Problem
from mtsp.model.walk import Stops, Walk, breaches_of, walk_routes

# Under windows or limits the cheapest reloads may not do, so several ways to each stop are kept: fewer where
# trips are long, so that the steps along them stay about within the budget.
_MOST_WAYS, _LEAST_WAYS, _STEPS = 16, 3, 20_000
# A longer route keeps the reloads that it has, or none, unless it needs others.
_SHORT_ROUTE = 30


class _Way(NamedTuple):
    """To be at the base after some of the stops."""

    busy: float
    moment: float
    """The earliest, without any break."""
    distance: float
    reloads: tuple[int, ...]
    """Before which stops."""


def with_reloads(problem: Problem, walk: Walk) -> Walk:
    """`walk` has none. It stays as it is if it breaks no rule, or if no reloads make room for its stops."""
    if len(walk.stops) < 2 or _is_settled(walk) or not (faults := _faults(walk)):
        return walk
    day, ways = problem.day, []
    fits = (walk.load <= day.capacity[walk.salesman] * (1 + LOAD_SLACK)).all()
    fits &= walk.driven.sum() <= day.max_trip_distance[walk.salesman] * (1 + TIME_SLACK)
    if fits and faults < math.inf and len(walk.stops) > _SHORT_ROUTE:  # It could only gain a shortcut.
        return walk
    for punctual in (True, False) if problem.windows else (False,):
        if ways := _ways(problem, walk, punctual=punctual):
            break
    routes = [
        (walk.salesman, np.insert(walk.stops, way.reloads, walk.places[0])) for way in ways if way.reloads
    ]
    judged = [(_faults(one), one) for one in (walk_routes(problem, routes) if routes else ())]
    if fits:
        judged.append((faults, walk))
    return min(judged, key=lambda one: (one[0], one[1].length), default=(faults, walk))[1]


def reloaded_anew(walk: Walk) -> Walk:
    """After a change to its stops: with better reloads, if it breaks a rule or is short."""
    problem = walk.problem
    is_long = len(walk.stops) > _SHORT_ROUTE
    if not problem.reloads or _is_settled(walk) or (is_long and not _faults(walk)):
        return walk
    other = with_reloads(problem, walk_routes(problem, [(walk.salesman, walk.stops)])[0])
    return min(walk, other, key=lambda one: (_faults(one), one.length)) if len(walk.reloads) else other


def without_empty_trips(route: Stops, base: int) -> np.ndarray:
    route = np.asarray(route, np.int32)
    route = route[(route != base) | (np.append(base, route[:-1]) != base)]
    return route[:-1] if len(route) and route[-1] == base else route


def _is_settled(walk: Walk) -> bool:
    """A route that has begun or is locked has the reloads that it is given."""
    past = walk.problem.crew.past
    return bool(past and walk.salesman in past.kept)


def _faults(walk: Walk) -> float:
    return len(breaches_of(walk.problem, walk)) if walk.length < math.inf else math.inf


def _ways(problem: Problem, walk: Walk, *, punctual: bool) -> list[_Way]:
    """Through all the stops, by trips that keep the capacity, the range and, if `punctual`, the windows."""
    day, who, stops, base, count = problem.day, walk.salesman, walk.stops, walk.places[0], len(walk.stops)
    out, back = own_legs(problem, who, base, stops), own_legs(problem, who, stops, base)
    back[-1] = walk.legs[count:].sum()
    far_out, far_back = out, back
    if problem.distances is not None:
        far_out, far_back = problem.distances[base, stops], problem.distances[stops, base]
        far_back[-1] = walk.driven[count:].sum()
    out, back = (out * walk.pace).tolist(), (back * walk.pace + day.reload_time).tolist()
    back[-1] -= day.reload_time
    driving, driven, service = walk.driving.tolist(), walk.driven.tolist(), walk.service[1:].tolist()
    spans = [day.spans_at(stop).tolist() if punctual else [[0.0, math.inf]] for stop in stops]
    lasts, kept = list(_farthest_loads(problem, walk)), 1
    if day.timed or day.max_distance[who] < math.inf:
        kept = int(np.clip(_STEPS / (1 + np.abs(lasts - np.arange(count)).sum()), _LEAST_WAYS, _MOST_WAYS))

    at_base: list[list[_Way]] = [[_Way(0.0, float(day.opens[who]), 0.0, ())], *([] for _ in stops)]
    for first, last_that_fits in enumerate(lasts):
        for way in _best(at_base[first], kept):
            busy, moment, trip = way.busy, way.moment, 0.0
            reloads = (*way.reloads, first) if first else ()
            for k in range(first, last_that_fits + 1):
                leg, trip = (out[k], far_out[k]) if k == first else (driving[k], trip + driven[k])
                starts = (max(moment + leg, a) for a, b in spans[k] if moment + leg <= b * (1 + TIME_SLACK))
                busy, moment = busy + leg + service[k], next(starts, math.inf) + service[k]
                if moment == math.inf or trip > day.max_trip_distance[who] * (1 + TIME_SLACK):
                    break
                if (whole := trip + far_back[k]) <= day.max_trip_distance[who] * (1 + TIME_SLACK):
                    at_base[k + 1].append(
                        _Way(busy + back[k], moment + back[k], way.distance + whole, reloads)
                    )
        at_base[first] = []
    return _best(at_base[count], kept)


def _best(ways: list[_Way], count: int) -> list[_Way]:
    """The earliest, the shortest by distance, and the least busy."""
    ways = sorted(way for way in ways if way.busy < math.inf)
    if len(ways) <= count or count == 1:
        return ways[:count]
    extremes = min(ways, key=lambda way: way.moment), min(ways, key=lambda way: way.distance)
    return list(dict.fromkeys([*ways[: count - 2], *extremes]))


def _farthest_loads(problem: Problem, walk: Walk) -> Iterator[int]:
    """For each stop as a trip's first, the last with which the load still fits."""
    day, count = problem.day, len(walk.stops)
    capacity, (givers, receivers) = day.capacity[walk.salesman] * (1 + LOAD_SLACK), walk.pairs
    loads, pickups, paired = day.loads[walk.stops], day.pickups[walk.places], np.zeros_like(walk.on_board)
    np.add.at(paired, receivers, -pickups[givers])
    paired[givers] += pickups[givers]
    pickups[givers] = 0.0
    paired = np.cumsum(paired, axis=0)
    # No trip outgrows the loads that it sets out with, which spares looking at all later stops.
    ends = np.full(count, count)
    for total, own, most in zip(np.cumsum(loads, axis=0).T, loads.T, capacity, strict=True):
        ends = np.minimum(ends, 1 + np.searchsorted(total, total - own + most, "right"))
    for first, end in enumerate(ends.tolist()):
        # On leaving stop k of a trip to stop j: all deliveries up to j, less those up to k, and the pickups.
        delivered = np.cumsum(loads[first:end], axis=0)
        change = np.cumsum(pickups[first + 1 : end + 1], axis=0) + paired[first + 1 : end + 1] - delivered
        peak = delivered + np.maximum(np.maximum.accumulate(change), paired[first])
        yield first + int((peak <= capacity).all(axis=1).sum()) - 1
