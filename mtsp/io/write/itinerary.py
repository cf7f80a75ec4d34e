"""A salesman's route, place by place."""

from typing import Literal, NamedTuple

from mtsp.model.solution import Solution


class Visit(NamedTuple):
    order: int
    """0 at the start."""
    place: int
    name: str
    role: Literal["start", "stop", "end"]
    leg: float
    """The distance from the place before."""
    distance: float | None
    """The same by the problem's table of distances, where its legs are times."""
    driving: float
    """That leg, and all that follows, in the unit of a route's length."""
    service: float
    arrival: float
    departure: float


def itinerary(solution: Solution, salesman: int) -> list[Visit]:
    """An idle salesman has only a start, and an open route no end."""
    walk, stops = solution.walk(salesman), len(solution.routes[salesman])
    far = [None] * len(walk.places) if walk.distances is None else [0.0, *walk.distances.tolist()]
    legs, driving = ([0.0, *row.tolist()] for row in (walk.legs, walk.driving))
    times = (row.tolist() for row in (walk.service, walk.arrivals, walk.departures))
    rows = zip(walk.places[: None if stops else 1].tolist(), legs, far, driving, *times, strict=False)
    return [
        Visit(
            order,
            place,
            solution.problem.names[place],
            "end" if order > stops else "stop" if order else "start",
            *rest,
        )
        for order, (place, *rest) in enumerate(rows)
    ]
