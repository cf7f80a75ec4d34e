"""Each stop on its own: the shortest route that could serve it, or why there is none."""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from mtsp.bounds import validity
from mtsp.bounds.trees import is_metric, shortest_ways
from mtsp.model.crew import traits
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import legs
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints, Longs

# Each group of salesmen costs a search for shortest paths.
_MOST_GROUPS = 8
_LOOSELY = 1 + TIME_SLACK


class Hurdle(IntEnum):
    """In the order in which a salesman meets them. At PAIR, he could serve the stop, but not its group."""

    NO_WAY_THERE, NO_WAY_BACK, SKILL, LOAD, RANGE, DISTANCE, WINDOW, SHIFT, HOURS, PAIR, NONE = range(11)


class Visits(NamedTuple):
    """By stop, in the order of the crew's."""

    least: Floats
    """The least length of any route that serves it; infinite if none can."""
    hurdle: Longs
    """Where the salesman fails who gets farthest."""
    needed: Floats
    """What he would need to pass it, at the least: a distance, a moment of arrival or a duration."""
    useless: list[int]
    """The salesmen who can serve no stop at all."""


class _Ways(NamedTuple):
    """By stop, the least that a route drives before it and after it."""

    there: Floats
    back: Floats


def visits_of(problem: Problem) -> Visits:
    crew, day, stops = problem.crew, problem.day, problem.crew.stops
    if not validity.LONE_STOPS.holds(problem):
        return Visits(np.zeros(len(stops)), np.full(len(stops), Hurdle.NONE), np.zeros(len(stops)), [])
    least, needed, useless = np.full(len(stops), np.inf), np.full(len(stops), np.inf), []
    hurdle = np.zeros(len(stops), np.int64)
    for kinds in _groups(problem):
        group = [salesman for kind in kinds for salesman in kind]
        starts, ends = crew.starts[group], crew.ends[group]
        ways, whole, trip = _ways(problem, problem, starts, ends), np.zeros(len(stops)), np.zeros(len(stops))
        if np.isfinite([day.max_distance[group], day.max_trip_distance[group]]).any():
            driven = problem if problem.distances is None else problem.shared(_by_distances)
            whole = trip = np.add(*_ways(problem, driven, starts, ends))
            if problem.reloads:  # A trip may end at the start, and may lie between a pair's two stops.
                trip = np.add(*_ways(problem, driven, starts, np.append(starts, ends), paired=False))
        for kind in kinds:
            reached, length, figure = _attempt(problem, kind, ways, whole, trip)
            needed = np.where(
                reached > hurdle, figure, np.where(reached == hurdle, np.fmin(needed, figure), needed)
            )
            hurdle = np.maximum(hurdle, reached)
            np.minimum(least, length, out=least, where=reached == Hurdle.NONE)
            useless += [] if (reached == Hurdle.NONE).any() else kind
    return Visits(least, hurdle, needed, sorted(useless))


def _by_distances(problem: Problem) -> Problem:
    return Problem(metric="matrix", matrix=problem.distances)


def _ways(problem: Problem, measured: Problem, starts: Ints, ends: Ints, *, paired: bool = True) -> _Ways:
    """By the legs of `measured`. The way to a receiver leads past the stop that collects for it."""
    there, stops = shortest_ways(measured, starts), problem.crew.stops
    if paired and problem.pairs:
        givers, receivers, between = _pairs(problem)
        np.maximum.at(there, receivers, there[givers] + between)
    back = np.zeros(problem.size) if NOWHERE in ends else shortest_ways(measured, ends, inwards=True)
    return _Ways(there[stops], back[stops])


def _pairs(problem: Problem) -> tuple[Longs, Ints, Floats]:
    """Their two stops, and the least that lies between them."""
    givers = np.flatnonzero(problem.crew.deliver_to != NOWHERE)
    receivers = problem.crew.deliver_to[givers]
    return (
        givers,
        receivers,
        legs(problem, givers, receivers) if is_metric(problem) else np.zeros(len(givers)),
    )


def _attempt(
    problem: Problem, kind: list[int], ways: _Ways, whole: Floats, trip: Floats
) -> tuple[Longs, Floats, Floats]:
    """By stop: the hurdle at which salesmen of one kind fail, their least length, and what they need."""
    crew, day, stops, who = problem.crew, problem.day, problem.crew.stops, kind[0]
    pace, opens, service = crew.pace[who], day.opens[who], crew.service[stops]
    arrival, length = opens + ways.there * pace, (ways.there + ways.back) * pace + service
    if problem.pairs:
        givers, receivers, between = _pairs(problem)
        first, second = np.searchsorted(stops, givers), np.searchsorted(stops, receivers)
        np.maximum.at(
            arrival, second, _served_from(problem, arrival)[first] + service[first] + between * pace
        )
        length[second] += service[first]
    end = _served_from(problem, arrival) + service + ways.back * pace
    if day.fixed_start:
        is_owed = (opens <= day.break_opens[who]) & (end > day.break_closes[who] * _LOOSELY)
        length = np.maximum(length + is_owed * day.break_time[who], end - opens)
    permitted = crew.allowed[:, kind].sum(axis=1)[crew.access[stops]] > 0 if day.has_ties else True
    checks = [
        np.isfinite(ways.there) & np.isin(crew.owner[stops], [ANYBODY, *kind]),
        np.isfinite(ways.back),
        np.broadcast_to(permitted, len(stops)),
        (room_needed(problem)[stops] <= day.capacity[who] * (1 + LOAD_SLACK)).all(axis=1),
        trip <= day.max_trip_distance[who] * _LOOSELY,
        whole <= day.max_distance[who] * _LOOSELY,
        arrival <= day.latest[stops] * _LOOSELY,
        np.maximum(end, opens + length) <= day.closes[who] * _LOOSELY,
        length <= day.max_duration[who] * _LOOSELY,
    ]
    reached = np.logical_and.accumulate(checks).sum(axis=0)
    is_whole = reached == Hurdle.PAIR
    if problem.pairs:
        group = crew.group[stops]
        size, fit = np.bincount(group)[group], np.bincount(group, is_whole)[group]
        is_whole = (fit == size) & ((size == 1) | (size <= crew.most_stops[who]))
    figures = {Hurdle.RANGE: trip, Hurdle.DISTANCE: whole, Hurdle.WINDOW: arrival, Hurdle.SHIFT: arrival}
    return (
        reached + is_whole,
        length,
        np.select([reached == at for at in figures], list(figures.values()), length),
    )


def _served_from(problem: Problem, arrival: Floats) -> Floats:
    """By stop: in the first window that is still open, or at once if none is."""
    day, stops = problem.day, problem.crew.stops
    if not day.has_several_windows:
        return np.maximum(arrival, day.earliest[stops])
    by_place = np.zeros(problem.size)
    by_place[stops] = arrival
    is_open = np.repeat(by_place, np.diff(day.first_span)) <= day.spans[:, 1] * _LOOSELY
    opens = np.minimum.reduceat(np.where(is_open, day.spans[:, 0], np.inf), day.first_span[:-1])[stops]
    return np.maximum(arrival, np.where(opens < np.inf, opens, 0.0))


def room_needed(problem: Problem) -> Floats:
    """By place and measure: the least that is on board on arriving there or on leaving."""
    day = problem.day
    return np.maximum(day.loads + day.received, day.pickups)


def _groups(problem: Problem) -> list[list[list[int]]]:
    """Kinds of salesmen who are alike, by their bases. If those are many, several share the best of them."""
    if not problem.team:
        return [[list(range(problem.salesmen))]]
    kinds = defaultdict(list)
    for salesman, kind in enumerate(traits(problem).tolist()):
        kinds[tuple(kind)].append(salesman)
    ranks = {bases: rank for rank, bases in enumerate(sorted({kind[:2] for kind in kinds}))}
    groups = defaultdict(list)
    for kind, salesmen in kinds.items():
        groups[ranks[kind[:2]] * _MOST_GROUPS // len(ranks)].append(salesmen)
    return list(groups.values())
