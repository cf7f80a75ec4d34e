"""The lines that routes follow on a map."""

import math
from itertools import pairwise

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.roads import Leg, Point
from mtsp.model.solution import Draft
from mtsp.support.arrays import Floats


def route_lines(draft: Draft) -> list[Floats]:
    """Each route as rows of latitude and longitude: along the roads, where the problem has them."""
    roads, points = draft.problem.roads, _points(draft.problem)
    paths = [[points[place] for place in draft.path(k)] for k in range(len(draft.routes))]
    if roads is None:
        return list(map(np.array, paths))
    roads.trace(driven_legs(draft))
    return list(map(roads.line, paths))


def driven_legs(draft: Draft) -> list[Leg]:
    """In order, without those that cannot be driven."""
    points = _points(draft.problem)
    return [
        (points[origin], points[destination])
        for k in range(len(draft.routes))
        for (origin, destination), length in zip(pairwise(draft.path(k)), draft.legs(k), strict=True)
        if length < math.inf
    ]


def _points(problem: Problem) -> list[Point]:
    assert problem.coordinates is not None
    return [(latitude, longitude) for latitude, longitude in problem.coordinates.tolist()]
