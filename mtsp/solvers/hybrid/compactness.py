"""What a compact plan is judged by, and how high its tolls are."""

from typing import NamedTuple

import numpy as np

from mtsp.model.addresses import streets_of
from mtsp.model.neighbours import nearest
from mtsp.model.problem import Problem
from mtsp.model.territories import overlap_of, plane_of
from mtsp.solvers.hybrid.districts import DIRECTIONS, NO_STREET, Ground
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

# So large a share of the stops may lie in another's district for free.
_FREE_OVERLAP = 0.03
# In shares of length: for each further share of overlap, and for each share of the streets that is split.
_WEIGHT_OF_OVERLAP, _WEIGHT_OF_SPLIT_STREETS = 1.0, 0.08
# The tolls rise after a round that ends with more overlap than is free, and fall after any other.
_RISE, _FALL, _FACTORS = 1.8, 0.85, (0.5, 30.0)
# On roads, routes pass each other's stops anyway, so their lengths do little to part them.
_ON_ROADS = {"factor": 3.0, "pulling_from": 1.0}
_SOFTNESS_FOR_STREETS = 0.01
_NEIGHBOURS_FOR_A_GAP, _NEIGHBOURS_ON_A_STREET = 4, 40


class Tariff(NamedTuple):
    factor: float = 1.0
    """For the tolls."""
    pulling_from: float = 4.0
    """The factor from which stops are also drawn to centres, which costs more length."""
    service: float = 0.0
    """At a typical stop."""
    softness: float = 0.0
    """At least, as a share of a route. A perfect balance would split a street for the sake of one stop."""


class Compactness:
    def __init__(self, problem: Problem) -> None:
        if problem.coordinates is None:
            raise InputError(
                "Compact districts need to know where the stops lie, and a matrix does not say.",
                remedy("give their coordinates", coordinates=...),
                remedy("do without districts", compact=False),
            )
        self._problem, self.ground = problem, _ground_of(problem)
        self.tariff = Tariff(
            **({} if problem.matrix is None else _ON_ROADS),
            service=float(problem.crew.service[problem.crew.stops].mean()),
            softness=_SOFTNESS_FOR_STREETS if (self.ground.street != NO_STREET).any() else 0.0,
        )

    def handicap(self, routes: list[Ints]) -> float:
        """The factor by which their lengths count."""
        served = np.concatenate([np.unique(self.ground.street[route]) for route in routes])
        salesmen = np.unique(served[served != NO_STREET], return_counts=True)[1]
        split = float((salesmen > 1).mean()) if len(salesmen) else 0.0
        return 1 + _WEIGHT_OF_OVERLAP * self._excess_overlap(routes) + _WEIGHT_OF_SPLIT_STREETS * split

    def adapt_to(self, routes: list[Ints]) -> None:
        """Those that a round has ended with."""
        factor = self.tariff.factor * (_RISE if self._excess_overlap(routes) else _FALL)
        self.tariff = self.tariff._replace(factor=float(np.clip(factor, *_FACTORS)))

    def _excess_overlap(self, routes: list[Ints]) -> float:
        return max(0.0, overlap_of(self._problem, routes) - _FREE_OVERLAP)


def _ground_of(problem: Problem) -> Ground:
    points, stops = plane_of(problem), problem.crew.stops
    near = nearest(problem, _NEIGHBOURS_ON_A_STREET, among=stops)[stops]
    gaps = np.linalg.norm(points[stops, None] - points[near[:, :_NEIGHBOURS_FOR_A_GAP]], axis=2)
    in_gaps = (points - points[stops[0]]) / (gaps.mean() if gaps.any() else 1.0)
    angles = 2 * np.pi * np.arange(DIRECTIONS) / DIRECTIONS
    return Ground(in_gaps @ np.array([np.cos(angles), np.sin(angles)]), _stretches_of_street(problem, near))


def _stretches_of_street(problem: Problem, near: Ints) -> Ints:
    """Stops on one street belong together if they are near, and not too many for one salesman."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    stops = problem.crew.stops
    names, street = np.unique(streets_of(problem.columns, problem.names), return_inverse=True)
    own, rank = np.nonzero((street[near] == street[stops, None]) & (names[street[stops, None]] != ""))
    links = coo_array((np.ones(len(own)), (stops[own], near[own, rank])), (problem.size,) * 2)
    stretch = connected_components(links, directed=False)[1]
    sizes = np.bincount(stretch)[stretch]
    return np.where((sizes > 1) & (sizes <= len(stops) / problem.salesmen), stretch, NO_STREET).astype(
        np.int32
    )
