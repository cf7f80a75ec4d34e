"""A problem as the hybrid's kernels see it.

Nodes are the problem's places, then a start for each route, then an end for each route.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.crew import NOWHERE
from mtsp.distances import Space, distance, legs_in, space_of
from mtsp.hybrid.adjacency import all_round_neighbours
from mtsp.neighbours import nearest
from mtsp.jit import Floats, Ints, step, unsigned
from mtsp.problem import Problem

_NEAR, _ALL_ROUND = 40, 8


class World(NamedTuple):
    space: Space
    stops: Ints
    place: Ints
    """By node. An open route ends NOWHERE, which is at no distance from anywhere."""
    near: Ints
    """By place: the nearest stops."""
    near_length: Floats
    around: Ints
    """By place: a few stops on all sides, nearest first. They lead out of a cluster."""
    around_length: Floats
    spacing: Floats
    by_a_base: NDArray[np.bool_]
    from_base: Floats
    service: Floats
    owner: Ints
    """By place: the route that must serve it, or ANYBODY."""
    pace: Floats
    """By route: what a unit of distance adds to its length."""
    most_stops: int
    allow_idle: bool


def world_of(problem: Problem) -> World:
    space, crew = space_of(problem), problem.crew
    places, stops = np.arange(problem.size, dtype=np.int32), crew.stops
    near = nearest(problem, _NEAR, among=stops)
    around = all_round_neighbours(problem, stops, near, _ALL_ROUND)
    near_length = legs_in(space, places[:, None], near)
    from_base = np.full(problem.size, np.inf)
    for base in np.setdiff1d([crew.starts, crew.ends], NOWHERE):
        from_base = np.minimum(from_base, np.minimum(legs_in(space, base, places), legs_in(space, places, base)))
    from mtsp.hybrid.tuning import K
    spacing = legs_in(space, places[:, None], around).sum(axis=1) + 1e-300
    spacing = (spacing / spacing.mean()) ** K["x8"]
    return World(
        spacing=spacing,
        space=space,
        stops=stops,
        place=np.concatenate([places, crew.starts, crew.ends]),
        near=near,
        near_length=near_length,
        around=around,
        around_length=legs_in(space, places[:, None], around),
        by_a_base=from_base <= near_length[:, :10].max(axis=1, initial=0.0),
        from_base=from_base,
        service=crew.service,
        owner=crew.owner,
        pace=crew.pace,
        most_stops=crew.most_stops,
        allow_idle=bool(problem.allow_idle),
    )


@step
def start_of(world: World, route: int) -> int:
    return world.space.size + route


@step
def end_of(world: World, route: int) -> int:
    return world.space.size + len(world.pace) + route


@step
def is_stop(world: World, node: int) -> bool:
    return node < world.space.size


@step
def span(world: World, a: int, b: int) -> float:
    """The distance between two nodes. A start followed by its end is an idle salesman, who stays put."""
    if is_stop(world, max(a, b)):
        return distance(world.space, a, b)
    origin, destination = world.place[unsigned(a)], world.place[unsigned(b)]
    if min(origin, destination) == NOWHERE or not is_stop(world, min(a, b)):
        return 0.0
    return distance(world.space, origin, destination)
