"""A salesman's route, place by place."""

from itertools import repeat
from typing import Literal, NamedTuple

from mtsp.bounds.reasons import unserved_reasons
from mtsp.model.addresses import FOUND_AS
from mtsp.model.problem import Problem
from mtsp.model.roads import OSM_CREDIT
from mtsp.model.solution import Draft
from mtsp.model.understood import skipped_text

WHY_SKIPPED = "Skipped, since its address was not placed."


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
    wait: float
    arrival: float
    departure: float
    leaves: float
    """The route's start. The clock shows it plus `arrival`, or plus `departure`."""


def unserved_visits(solution: Draft) -> list[tuple[int, str, str]]:
    """Each unserved stop, with its name and the reason."""
    return [(stop, solution.problem.names[stop], why) for stop, why in unserved_reasons(solution).items()]


def map_credit(problem: Problem) -> str:
    """Empty where nothing comes from a map."""
    return f"Map data {OSM_CREDIT}" if problem.roads or FOUND_AS in problem.columns else ""


def remarks_on(problem: Problem) -> str:
    """For a format that has one place for text."""
    return ". ".join(filter(None, (skipped_text(problem), map_credit(problem))))


def itinerary(solution: Draft, salesman: int) -> list[Visit]:
    """An idle salesman has only a start, and an open route no end."""
    walk, stops = solution.walk(salesman), len(solution.routes[salesman])
    far = [None] * len(walk.places) if walk.distances is None else [0.0, *walk.distances.tolist()]
    legs, driving = ([0.0, *row.tolist()] for row in (walk.legs, walk.driving))
    times = (row.tolist() for row in (walk.service, walk.waits, walk.arrivals, walk.departures))
    rows = zip(
        walk.places[: None if stops else 1].tolist(),
        legs,
        far,
        driving,
        *times,
        repeat(walk.leaves),
        strict=False,
    )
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
