"""The one place where a route is measured. Kernels keep their own fast forms, which are tested against it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mtsp.model.distances import legs
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

Stops = Sequence[int] | np.ndarray


@dataclass(frozen=True, eq=False)
class Walk:
    """A route from its start to its end. Times are in the problem's `length_unit`, counted from the start."""

    places: Ints
    legs: Floats
    """From each place to the next, by the problem's metric."""
    distances: Floats | None
    """The same legs by the problem's table of distances, if it has one."""
    pace: float
    service: Floats
    """At each place."""

    @property
    def length(self) -> float:
        return math.fsum(self.legs.tolist()) * self.pace + math.fsum(self.service.tolist())

    @property
    def driving(self) -> Floats:
        """What each leg adds to the length."""
        return self.legs * self.pace

    @property
    def departures(self) -> Floats:
        return np.cumsum(np.append(0.0, self.driving) + self.service)

    @property
    def arrivals(self) -> Floats:
        return self.departures - self.service


def places_of(problem: Problem, salesman: int, stops: Stops) -> Ints:
    start, end = problem.crew.starts[salesman], problem.crew.ends[salesman]
    if not len(stops):  # An idle salesman stays put.
        return np.array([start, start])
    return np.concatenate([[start], stops] if end == NOWHERE else [[start], stops, [end]])


def walk_routes(problem: Problem, routes: Iterable[tuple[int, Stops]]) -> list[Walk]:
    """A walk for each salesman and his stops. All are measured at once, since there may be thousands."""
    paths = [(salesman, places_of(problem, salesman, stops)) for salesman, stops in routes]
    places = np.concatenate([path for _, path in paths])
    driven, served = legs(problem, places[:-1], places[1:]), problem.crew.service[places]
    far = None if problem.distances is None else problem.distances[places[:-1], places[1:]]
    walks, end = [], 0
    for salesman, path in paths:
        first, end = end, end + len(path)
        between, pace = slice(first, end - 1), float(problem.crew.pace[salesman])
        walks.append(
            Walk(path, driven[between], None if far is None else far[between], pace, served[first:end])
        )
    return walks
