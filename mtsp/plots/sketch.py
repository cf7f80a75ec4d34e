"""Bare lines for a map that changes several times a second. A figure would be laid out anew each time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.model.walk import places_of
from mtsp.plots.layout import drawing_coordinates
from mtsp.plots.palette import MUTED, route_colour
from mtsp.support.arrays import Floats, Ints


class Stroke(NamedTuple):
    points: Floats
    """In the map's coordinates."""
    colour: str
    width: float
    opacity: float = 1.0
    in_pairs: bool = False
    """Whether each two points make a line of their own."""


def route_strokes(solution: Draft, styles: Sequence[int]) -> list[Stroke]:
    """The longest route comes last, and is the boldest."""
    problem, points = solution.problem, drawing_coordinates(solution.problem)
    return [
        Stroke(
            points[places_of(problem, k, solution.activities[k])],
            route_colour(styles[k]),
            1.0 if solution.lengths[k] == solution.max else 0.6,
        )
        for k in np.argsort(solution.lengths, kind="stable").tolist()
        if solution.routes[k]
    ]


def trial_stroke(problem: Problem, legs: Ints) -> Stroke:
    return Stroke(drawing_coordinates(problem)[legs.ravel()], MUTED, 0.8, 0.55, in_pairs=True)
