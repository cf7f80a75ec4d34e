"""A problem as the hybrid's kernels see it.

Nodes are the problem's places, then a start for each route, then an end for each route.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.metrics import Space, distance, legs_in
from mtsp.kernels.references import by_reference
from mtsp.model.distances import space_of
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.solvers.hybrid.adjacency import neighbours
from mtsp.solvers.hybrid.districts import NO_GROUND, Ground
from mtsp.support.arrays import Floats, Ints

_NEAR, _ALL_ROUND = 40, 8


class Nodes(Protocol):
    @property
    def space(self) -> Space: ...
    @property
    def stops(self) -> Ints: ...
    @property
    def place(self) -> Ints: ...
    @property
    def pace(self) -> Floats: ...


@by_reference
class SearchData(NamedTuple):
    space: Space
    stops: Ints
    place: Ints
    """By node. An open route ends NOWHERE, which is at no distance from anywhere."""
    near: Ints
    """By place: the nearest stops. One-way legs count by their reduced cost."""
    near_length: Floats
    around: Ints
    """By place: a few stops on all sides, the likeliest first. They lead out of a cluster."""
    around_length: Floats
    by_a_base: NDArray[np.bool_]
    from_base: Floats
    neighbours_tried: int
    """For each insertion. More where routes are short, since their legs are long and pass many stops by."""
    bases_tried: int
    """How often in 256 a stop that is not `by_a_base` tries the legs from and to the bases."""
    service: Floats
    owner: Ints
    """By place: the route that must serve it, or ANYBODY."""
    pace: Floats
    """By route: what a unit of distance adds to its length."""
    most_stops: int
    allow_idle: bool
    metric: bool
    """Whether the triangle inequality is sure to hold, so that no insertion shortens a route."""
    alike: bool
    """Whether any salesman could take over any route."""
    reversible: bool
    """Whether all routes have one base and one pace, and are as long backwards."""
    ground: Ground


def search_data(problem: Problem, ground: Ground = NO_GROUND) -> SearchData:
    space, crew = space_of(problem), problem.crew
    places, stops = np.arange(problem.size, dtype=np.int32), crew.stops
    near, around = neighbours(problem, _NEAR, _ALL_ROUND)
    near_length = legs_in(space, places[:, None], near)
    from_base = distances_from_a_base(problem)
    stops_a_route = len(stops) / problem.salesmen
    return SearchData(
        ground=ground,
        space=space,
        stops=stops,
        place=np.concatenate([places, crew.starts, crew.ends]),
        near=near,
        near_length=near_length,
        around=around,
        around_length=legs_in(space, places[:, None], around),
        by_a_base=from_base <= near_length[:, :10].max(axis=1, initial=0.0),
        from_base=from_base,
        neighbours_tried=int(np.clip(55 / stops_a_route**0.3, 8, 18)),
        bases_tried=int(np.clip(2000 / stops_a_route, 4, 96)),
        service=crew.service,
        owner=crew.owner,
        pace=crew.pace,
        most_stops=int(crew.most_stops[0]),
        allow_idle=bool(problem.allow_idle),
        metric=problem.matrix is None and not space.rounded,
        alike=not (problem.team or problem.assigned),
        reversible=not (problem.team or problem.open_routes or space.directed),
    )


def distances_from_a_base(problem: Problem) -> Floats:
    space, places, least = space_of(problem), np.arange(problem.size), np.full(problem.size, np.inf)
    for base in np.setdiff1d([problem.crew.starts, problem.crew.ends], NOWHERE):
        least = np.minimum(least, np.minimum(legs_in(space, base, places), legs_in(space, places, base)))
    return least


@step
def start_of(data: Nodes, route: int) -> int:
    return data.space.size + route


@step
def end_of(data: Nodes, route: int) -> int:
    return data.space.size + len(data.pace) + route


@step
def is_stop(data: Nodes, node: int) -> bool:
    return node < data.space.size


@step
def span(data: Nodes, a: int, b: int) -> float:
    """The distance between two nodes. A start followed by its end is an idle salesman, who stays put."""
    if is_stop(data, max(a, b)):
        return distance(data.space, a, b)
    origin, destination = data.place[unsigned(a)], data.place[unsigned(b)]
    if min(origin, destination) == NOWHERE or not is_stop(data, min(a, b)):
        return 0.0
    return distance(data.space, origin, destination)
