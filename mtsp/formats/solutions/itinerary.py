"""A salesman's route, place by place."""

from typing import Literal, NamedTuple

import numpy as np

from mtsp.solution import Solution


class Visit(NamedTuple):
    order: int
    """0 at the start."""
    place: int
    name: str
    role: Literal["start", "stop", "end"]
    leg: float
    """The distance from the place before."""
    driving: float
    """That leg, and all that follows, in the unit of a route's length."""
    service: float
    arrival: float
    departure: float


def itinerary(solution: Solution, salesman: int) -> list[Visit]:
    """An idle salesman has only a start, and an open route no end."""
    problem, stops = solution.problem, len(solution.routes[salesman])
    path = solution.path(salesman)[: None if stops else 1]
    legs = np.append(0.0, solution.legs(salesman))
    arrivals, departures = solution.schedule(salesman)
    figures = (
        legs,
        legs * problem.crew.pace[salesman],
        problem.crew.service[list(path)],
        arrivals,
        departures,
    )
    return [
        Visit(
            order,
            place,
            problem.names[place],
            "end" if order > stops else "stop" if order else "start",
            *rest,
        )
        for order, (place, *rest) in enumerate(zip(path, *(row.tolist() for row in figures), strict=False))
    ]
