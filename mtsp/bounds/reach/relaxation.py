"""A problem with all its rules relaxed: one base for all, the fastest pace, and no loads, windows or pins."""

from typing import NamedTuple

import numpy as np

from mtsp.bounds.trees import shortest_ways
from mtsp.kernels.compiler import step
from mtsp.kernels.metrics import Space, legs_in
from mtsp.model.distances import space_of
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints


class Relaxation(NamedTuple):
    """Stops go by their position in `stops`. Half of a stop's service counts to each of its legs."""

    space: Space
    stops: Ints
    """In an order that keeps neighbours together."""
    salesmen: int
    pace: float
    half_service: Floats
    first: Floats
    """By stop: the leg to it from a start."""
    last: Floats
    before: Floats
    """By stop: the least that lies before it on a route."""
    after: Floats

    @property
    def way(self) -> Floats:
        return np.minimum(self.before, self.after)

    def legs(self, origins: np.ndarray, destinations: np.ndarray) -> Floats:
        driven = legs_in(self.space, self.stops[origins], self.stops[destinations])
        return driven * self.pace + self.half_service[origins] + self.half_service[destinations]


def relax(problem: Problem) -> Relaxation:
    from scipy.spatial import KDTree

    crew, space, stops = problem.crew, space_of(problem), problem.crew.stops
    if problem.matrix is None:
        stops = stops[KDTree(space.points[stops]).indices]
    first, last, after = np.full(len(stops), np.inf), np.zeros(len(stops)), np.zeros(len(stops))
    for start in np.unique(crew.starts):
        first = np.minimum(first, legs_in(space, start, stops))
    if NOWHERE not in crew.ends:
        last, after = last + np.inf, shortest_ways(problem, crew.ends, inwards=True)[stops]
        for end in np.unique(crew.ends):
            last = np.minimum(last, legs_in(space, stops, end))
    pace, half = float(crew.pace.min()), crew.service[stops] / 2
    lengths = (one * pace + half for one in (first, last, shortest_ways(problem, crew.starts)[stops], after))
    return Relaxation(space, stops, min(problem.salesmen, len(stops)), pace, half, *lengths)


@step
def weighted(length: float, weight: float, room: float, other_weight: float, other_room: float) -> float:
    """A leg's share in the reach inequalities. A stop's room is half the limit, less its way."""
    rise = other_weight - weight
    return max(weight, other_weight) * length - max(rise * room, -rise * other_room)
