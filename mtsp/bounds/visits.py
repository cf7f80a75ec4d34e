"""Each stop on its own: the shortest route that could serve it, or why there is none."""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from mtsp.bounds.trees import shortest_ways
from mtsp.model.clock import Clock
from mtsp.model.crew import traits
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.measures import amount_text
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Longs
from mtsp.support.words import joined

# Each group of salesmen costs a search for shortest paths.
_MOST_GROUPS = 8


class Hurdle(IntEnum):
    """In the order in which a salesman meets them."""

    NO_WAY_THERE, NO_WAY_BACK, LOAD, WINDOW, SHIFT, NONE = range(6)


class Visits(NamedTuple):
    """By stop, in the order of the crew's."""

    least: Floats
    """The least length of any route that serves it; infinite if none can."""
    hurdle: Longs
    """Where the salesman fails who gets farthest."""
    arrival: Floats
    """The earliest of anybody who can carry its load."""
    useless: list[int]
    """The salesmen who can serve no stop at all."""


def visits_of(problem: Problem) -> Visits:
    crew, day, stops = problem.crew, problem.day, problem.crew.stops
    owner, service, earliest = crew.owner[stops], crew.service[stops], day.earliest[stops]
    least, soonest, useless = np.full(len(stops), np.inf), np.full(len(stops), np.inf), []
    hurdle = np.zeros(len(stops), np.int64)
    for kinds in _groups(problem):
        group = [salesman for kind in kinds for salesman in kind]
        there, back = shortest_ways(problem, crew.starts[group])[stops], np.zeros(len(stops))
        if NOWHERE not in crew.ends[group]:
            back = shortest_ways(problem, crew.ends[group], inwards=True)[stops]
        for kind in kinds:
            pace, opens, closes = crew.pace[kind[0]], day.opens[kind[0]], day.closes[kind[0]]
            arrival = opens + there * pace
            end = np.maximum(arrival, earliest) + service + back * pace
            passed = np.logical_and.accumulate(
                [
                    np.isfinite(there) & np.isin(owner, [ANYBODY, *kind]),
                    np.isfinite(back),
                    (day.loads[stops] <= day.capacity[kind[0]] * (1 + LOAD_SLACK)).all(axis=1),
                    arrival <= day.latest[stops] * (1 + TIME_SLACK),
                    end <= closes * (1 + TIME_SLACK),
                ]
            )
            length = (there + back) * pace + service
            if day.fixed_start:
                length += np.maximum(0.0, earliest - arrival)
            hurdle = np.maximum(hurdle, passed.sum(axis=0))
            np.minimum(soonest, arrival, out=soonest, where=passed[Hurdle.LOAD])
            np.minimum(least, length, out=least, where=passed[-1])
            useless += [] if passed[-1].any() else kind
    return Visits(least, hurdle, soonest, sorted(useless))


def why_hopeless(problem: Problem, visits: Visits, k: int) -> str:
    """Of the crew's stop k, to follow its name."""
    crew, day, clock = problem.crew, problem.day, Clock(problem.length_unit)
    stop, hurdle = crew.stops[k], visits.hurdle[k]
    if hurdle < Hurdle.LOAD:
        base = "a base of the team" if problem.team else f"the depot {problem.names[problem.depot]!r}"
        complaint = "has no way back to" if hurdle else "cannot be reached from"
        return f"{complaint} {base} by legs that can be driven."
    owner = crew.owner[stop]
    capacity = day.capacity if owner == ANYBODY else day.capacity[[owner]]
    nobody = "nobody" if (day.loads[stop] <= capacity).all() else "nobody who can carry its load"
    pin = "" if owner == ANYBODY else f"is pinned to {crew.names[owner]!r} and "
    if hurdle == Hurdle.LOAD:
        load, most = day.loads[stop], capacity.max(axis=0)
        over = np.flatnonzero(load > most)[:1].tolist()
        amounts = joined(amount_text(load[j], day.measures[j]) for j in over or range(len(load)))
        limit = f"the capacity of {amount_text(most[over[0]])}" if over else "any one salesman's capacity"
        return f"{pin}has a load of {amounts}, more than {limit}."
    if hurdle == Hurdle.WINDOW:
        nobody = f"{nobody} can" if owner == ANYBODY else "that salesman cannot"
        return (
            f"{pin}closes at {clock.text(day.latest[stop])}, "
            f"but {nobody} be there before {clock.text(visits.arrival[k])}."
        )
    opens = (
        f"opens at {clock.text(day.earliest[stop])} and " if day.earliest[stop] > visits.arrival[k] else ""
    )
    return f"{pin}{opens}cannot be served before the shift ends."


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
