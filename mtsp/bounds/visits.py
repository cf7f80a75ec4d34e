"""Each stop on its own: the shortest route that could serve it, or why there is none."""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.bounds import validity
from mtsp.bounds.trees import is_metric, shortest_ways
from mtsp.model.crew import traits
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import legs
from mtsp.model.past import Past
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.walk import walk_routes
from mtsp.support.arrays import Floats, Ints, Longs

# Each group of salesmen costs a search for shortest paths.
_MOST_GROUPS = 8
# Each salesman with a past is a kind of his own: the most stops to try with all, and legs to search for all.
_MOST_ATTEMPTS, _LEGS_SEARCHED = 5_000_000, 50_000_000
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
    past = crew.past
    if not validity.LONE_STOPS.holds(problem) or (past and len(past.kept) * len(stops) > _MOST_ATTEMPTS):
        return Visits(np.zeros(len(stops)), np.full(len(stops), Hurdle.NONE), np.zeros(len(stops)), [])
    least, needed, useless = np.full(len(stops), np.inf), np.full(len(stops), np.inf), []
    hurdle = np.zeros(len(stops), np.int64)
    for kinds in _groups(problem):
        group = [salesman for kind in kinds for salesman in kind]
        starts, ends = crew.starts[group], crew.ends[group]
        origins = past.origins[group] if past else starts
        ways, whole, trip = _ways(problem, problem, origins, ends), np.zeros(len(stops)), np.zeros(len(stops))
        if np.isfinite([day.max_distance[group], day.max_trip_distance[group]]).any():
            driven = problem if problem.distances is None else problem.shared(_by_distances)
            whole = trip = np.add(*_ways(problem, driven, origins, ends))
            if problem.reloads:  # A trip may end at the start, and may lie between a pair's two stops.
                bases = np.append(starts, origins), np.append(starts, ends)
                trip = np.add(*_ways(problem, driven, *bases, paired=False))
        from_base = shortest_ways(problem, starts) if past else np.zeros(0)
        for kind in kinds:
            reached, length, figure = _attempt(problem, kind, ways, whole, trip, from_base)
            needed = np.where(
                reached > hurdle, figure, np.where(reached == hurdle, np.fmin(needed, figure), needed)
            )
            hurdle = np.maximum(hurdle, reached)
            np.minimum(least, length, out=least, where=reached == Hurdle.NONE)
            useless += [] if (reached == Hurdle.NONE).any() or (past and kind[0] in past.kept) else kind
    if past:
        least[could_change_vans(problem)[stops] & (least < np.inf)] = 0.0
        settled = past.is_settled[stops]
        hurdle[settled], least[settled] = (
            Hurdle.NONE,
            _least_lengths(problem, past)[past.holder[stops[settled]]],
        )
    return Visits(least, hurdle, needed, sorted(useless))


def could_change_vans(problem: Problem) -> NDArray[np.bool_]:
    """By place: its delivery is on board, and another trip could take it once that van is back.

    No search tries that, so nothing is proved that hangs on it.
    """
    if not (past := problem.crew.past):
        return np.zeros(problem.size, bool)
    is_on_board = problem.day.loads.any(axis=1) & ~past.is_to_load & ~past.is_settled
    return is_on_board & (problem.salesmen > 1 and (past.loads_again & ~past.is_closed).any())


def _least_lengths(problem: Problem, past: Past) -> Floats:
    """By salesman, of the routes that have begun or are locked. On a matrix, a stop may be a shortcut."""
    lengths = np.zeros(problem.salesmen)
    for walk in walk_routes(problem, past.kept.items()) if past.kept else ():
        is_exact = past.is_closed[walk.salesman] or is_metric(problem)
        lengths[walk.salesman] = (
            walk.length if is_exact and walk.length < np.inf else walk.arrivals[walk.settled]
        )
    return lengths


def _once_loaded(problem: Problem, past: Past, who: int, from_base: Floats) -> Floats:
    """By stop, the earliest arrival with a delivery that is on no van yet."""
    crew, day, origin = problem.crew, problem.day, past.origins[who]
    leaves = np.where(past.ready > 0, past.ready + day.reload_time, 0.0)
    if origin != crew.starts[who]:
        way_back = legs(problem, origin, crew.starts[who]) if is_metric(problem) else 0.0
        leaves = np.maximum(leaves, past.free[who] + way_back * crew.pace[who] + day.reload_time)
    return np.where(past.is_to_load, leaves + from_base * crew.pace[who], 0.0)[crew.stops]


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
    problem: Problem, kind: list[int], ways: _Ways, whole: Floats, trip: Floats, from_base: Floats
) -> tuple[Longs, Floats, Floats]:
    """By stop: the hurdle at which salesmen of one kind fail, their least length, and what they need."""
    crew, day, stops, who = problem.crew, problem.day, problem.crew.stops, kind[0]
    pace, opens, service = crew.pace[who], day.opens[who], crew.service[stops]
    past, begun = crew.past, crew.past and crew.past.begun.get(who)
    arrival, length = opens + ways.there * pace, (ways.there + ways.back) * pace + service
    if past and begun:
        opens, arrival = begun.steps[0].end, past.free[who] + ways.there * pace
    if past:
        arrival = np.maximum(arrival, _once_loaded(problem, past, who, from_base))
    if problem.pairs:
        givers, receivers, between = _pairs(problem)
        first, second = np.searchsorted(stops, givers), np.searchsorted(stops, receivers)
        np.maximum.at(
            arrival, second, _served_from(problem, arrival)[first] + service[first] + between * pace
        )
        length[second] += service[first]
    end = _served_from(problem, arrival) + service + ways.back * pace
    if begun and day.timed:
        length = end - opens
    elif day.fixed_start and not past:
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
    past = problem.crew.past
    if not (problem.team or past):
        return [[list(range(problem.salesmen))]]
    kinds = defaultdict(list)
    for salesman, kind in enumerate(traits(problem).tolist()):
        kinds[(past.origins[salesman] if past else kind[0], *kind[1:], kind[0])].append(salesman)
    most = max(_MOST_GROUPS, _LEGS_SEARCHED // problem.size**2) if past else _MOST_GROUPS
    ranks = {bases: rank for rank, bases in enumerate(sorted({kind[:2] for kind in kinds}))}
    groups = defaultdict(list)
    for kind, salesmen in kinds.items():
        groups[ranks[kind[:2]] * most // len(ranks)].append(salesmen)
    return list(groups.values())
