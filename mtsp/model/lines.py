"""The lines that routes follow on a map."""

import math
from itertools import pairwise

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.roads import Leg, Point
from mtsp.model.solution import Draft
from mtsp.support.arrays import Floats


def route_lines(plan: Draft) -> list[Floats]:
    """Each route as rows of latitude and longitude: along the roads, where the problem has them."""
    roads, points = plan.problem.roads, _points(plan.problem)
    paths = [[points[place] for place in plan.path(k)] for k in range(len(plan.routes))]
    if roads is None:
        return list(map(np.array, paths))
    roads.trace(driven_legs(plan))
    return list(map(roads.line, paths))


def driven_legs(plan: Draft) -> list[Leg]:
    """In order, without those that cannot be driven."""
    points = _points(plan.problem)
    return [
        (points[origin], points[destination])
        for k in range(len(plan.routes))
        for (origin, destination), length in zip(pairwise(plan.path(k)), plan.legs(k), strict=True)
        if length < math.inf
    ]


def _points(problem: Problem) -> list[Point]:
    assert problem.coordinates is not None
    return [(latitude, longitude) for latitude, longitude in problem.coordinates.tolist()]
