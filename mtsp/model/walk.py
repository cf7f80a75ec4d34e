"""The one place where a route is measured. Kernels keep their own fast forms, which are tested against it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mtsp.model.day import Day
from mtsp.model.distances import legs, own_legs
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

Stops = Sequence[int] | np.ndarray


@dataclass(frozen=True, eq=False)
class Walk:
    """A route from its start to its end. Times are in the problem's `length_unit`, counted from the start."""

    salesman: int
    places: Ints
    stops: Ints
    legs: Floats
    """From each place to the next, by the problem's metric."""
    distances: Floats | None
    """The same legs by the problem's table of distances, if it has one."""
    pace: float
    service: Floats
    """At each place."""
    waits: Floats
    """At each place, before its service."""
    load: Floats
    """By measure."""
    leaves: float = 0.0
    """The moment of the start, under windows or shifts."""

    @cached_property
    def length(self) -> float:
        at_stops = math.fsum(self.service.tolist()) + float(self.waits.sum())
        return math.fsum(self.legs.tolist()) * self.pace + at_stops

    @property
    def driving(self) -> Floats:
        """What each leg adds to the length."""
        return self.legs * self.pace

    @property
    def departures(self) -> Floats:
        return np.cumsum(np.append(0.0, self.driving) + self.waits + self.service)

    @property
    def arrivals(self) -> Floats:
        return self.departures - self.service - self.waits


def places_of(problem: Problem, salesman: int, stops: Stops) -> Ints:
    start, end = problem.crew.starts[salesman], problem.crew.ends[salesman]
    if not len(stops):  # An idle salesman stays put.
        return np.array([start, start])
    return np.concatenate([[start], stops] if end == NOWHERE else [[start], stops, [end]])


def walk_routes(problem: Problem, routes: Iterable[tuple[int, Stops]]) -> list[Walk]:
    """A walk for each salesman and his stops. All are measured at once, since there may be thousands."""
    paths = [(salesman, len(stops), places_of(problem, salesman, stops)) for salesman, stops in routes]
    places, day = np.concatenate([path for *_, path in paths]), problem.day
    driven, served = legs(problem, places[:-1], places[1:]), problem.crew.service[places]
    far = None if problem.distances is None else problem.distances[places[:-1], places[1:]]
    walks, end, no_waits, no_load = [], 0, np.zeros(len(places)), np.zeros(0)
    for salesman, count, path in paths:
        first, end = end, end + len(path)
        between = slice(first, end - 1)
        walk = Walk(
            salesman=salesman,
            places=path,
            stops=path[1 : count + 1],
            legs=own_legs(problem, salesman, path[:-1], path[1:]) if problem.profiles else driven[between],
            distances=None if far is None else far[between],
            pace=float(problem.crew.pace[salesman]),
            service=served[first:end],
            waits=no_waits[first:end],
            load=day.loads[path].sum(axis=0) if day.measures else no_load,
        )
        walks.append(_on_the_clock(day, walk) if day.timed and walk.length < math.inf else walk)
    return walks


def _on_the_clock(day: Day, walk: Walk) -> Walk:
    """With the departure that makes it shortest: as late as spares waiting, while nothing is missed."""
    salesman, unhindered = walk.salesman, walk.arrivals
    ready = day.earliest[walk.places] - unhindered
    leaves = day.opens[salesman]
    if not day.fixed_start:
        last_chance = min((day.latest[walk.places] - unhindered).min(), day.closes[salesman] - walk.length)
        leaves = max(leaves, min(last_chance, max(ready.max(), day.usual_start[salesman])))
    waited = np.maximum.accumulate(np.maximum(ready - leaves, 0.0))
    return replace(walk, waits=np.diff(waited, prepend=0.0), leaves=float(leaves))


def breaches_of(problem: Problem, walk: Walk) -> list[str]:
    """A sentence for each rule that the route breaks. One that cannot be driven has no times to judge."""
    rules = [rule for rule in problem.rules if walk.length < math.inf or not rule.is_about_time]
    return [breach for rule in rules if (breach := rule.breach(problem, walk))]
