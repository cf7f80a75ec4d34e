"""A sequence with the running lengths that let a step be judged in constant time."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.fitness import TOLERANCE
from mtsp.kernels.metrics import Space, distance
from mtsp.model.distances import legs, space_of
from mtsp.model.neighbours import nearest
from mtsp.model.problem import Problem
from mtsp.solvers.csa.declaration import CSA
from mtsp.solvers.csa.sequence import sequence_length
from mtsp.solvers.folding import as_plain
from mtsp.solvers.registry import check_can_solve
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Floats, Ints


class SearchSetup(NamedTuple):
    """What the local search needs to know, and never changes."""

    space: Space
    near: Ints
    depot: int
    idle_price: float
    """The length of a route with no city: prohibitive, unless idle salesmen are allowed."""
    with_move: bool


class Tour(NamedTuple):
    sequence: Ints
    """S, and one more depot that closes the last route."""
    position: Ints
    """By city."""
    route: Ints
    """By position: the route of the leg that leaves it."""
    leg: Floats
    """By position: the length of the leg that leaves it."""
    ahead: Floats
    """By position: how far it is from its route's start."""
    behind: Floats
    """By position: the same stretch, driven backwards."""
    opening: Ints
    """By route, and one more: the position of its depot."""
    length: Floats
    """By route, and one more that is always 0."""
    length_backwards: Floats
    longest: Ints
    """The three longest routes, so that the longest of those that a step leaves alone is at hand."""
    is_longest: Floats
    """By route: 1 for the first of those, else 0."""
    room: Floats
    """By route: how much it can grow before it is the longest."""
    fitness: Floats
    """MAX, TOTAL and SLACK."""


MAX, TOTAL, SLACK = range(3)


def search_setup(problem: Problem, settings: Settings) -> SearchSetup:
    check_can_solve(CSA, problem)
    near, problem = nearest(problem, settings.neighbours), as_plain(problem)
    space, idle_price = space_of(problem), 0.0
    if not problem.allow_idle:
        if problem.matrix is None:
            longest_leg = 2 * float(legs(problem, problem.depot, np.arange(problem.size)).max())
            longest_leg += 2 * space.rounded
        else:
            assert space.matrix is not None
            longest_leg = float(np.max(space.matrix))
        idle_price = 2.0 * sequence_length(problem) * (longest_leg or 1.0)
    with_move = settings.local_search == "reverse-move"
    return SearchSetup(space, near, problem.depot, idle_price, with_move)


def new_tour(problem: Problem) -> Tour:
    positions, routes = sequence_length(problem) + 1, problem.salesmen + 1
    return Tour(
        sequence=np.full(positions, problem.depot, np.int32),
        position=np.zeros(problem.size, np.int32),
        route=np.zeros(positions, np.int32),
        leg=np.zeros(positions),
        ahead=np.zeros(positions),
        behind=np.zeros(positions),
        opening=np.zeros(routes, np.int32),
        length=np.zeros(routes),
        length_backwards=np.zeros(routes),
        longest=np.zeros(3, np.int32),
        is_longest=np.zeros(routes),
        room=np.zeros(routes),
        fitness=np.zeros(3),
    )


@step
def price(setup: SearchSetup, a: int, b: int) -> float:
    """The length of a leg in S. Only the depot can follow itself, and that makes an empty route."""
    return setup.idle_price if a == b else distance(setup.space, a, b)


@kernel
def load(setup: SearchSetup, tour: Tour, sequence: Ints) -> None:
    for k in range(len(sequence)):
        tour.sequence[k] = sequence[k]
    reindex(setup, tour, 0, len(sequence) - 1)


@kernel
def reindex(setup: SearchSetup, tour: Tour, first: int, last: int) -> None:
    """Measure again from position `first`, which is as it was, to the end of the route that holds `last`."""
    k, route, ahead, behind = first, tour.route[first], tour.ahead[first], tour.behind[first]
    a = tour.sequence[k]
    while True:
        at, b = unsigned(k), tour.sequence[unsigned(k + 1)]
        leg = price(setup, a, b)
        tour.position[unsigned(a)], tour.route[at], tour.leg[at] = k, route, leg
        tour.ahead[at], tour.behind[at] = ahead, behind
        ahead += leg
        behind += price(setup, b, a) if setup.space.directed else leg
        k, a = k + 1, b
        if b == setup.depot:
            tour.length[route], tour.length_backwards[route] = ahead, behind
            route, ahead, behind = route + 1, 0.0, 0.0
            tour.opening[route] = k
            if k > last:
                break
    _rank_routes(tour)


@step
def _rank_routes(tour: Tour) -> None:
    length, routes = tour.length, len(tour.length) - 1
    first, second, third, total = routes, routes, routes, 0.0
    for route in range(routes):
        total += length[route]
        if length[route] > length[first]:
            first, second, third = route, first, second
        elif length[route] > length[second]:
            second, third = route, second
        elif length[route] > length[third]:
            third = route
    tour.longest[0], tour.longest[1], tour.longest[2] = first, second, third
    tour.fitness[MAX], tour.fitness[TOTAL] = length[first], total
    tour.fitness[SLACK] = TOLERANCE * length[first]
    for route in range(routes):
        tour.is_longest[route] = route == first
        tour.room[route] = (length[first] + 3.0 * tour.fitness[SLACK] - length[route]) * (route != first)


@step
def longest_except(tour: Tour, a: int, b: int) -> float:
    for k in range(2):
        if tour.longest[k] != a and tour.longest[k] != b:
            return tour.length[tour.longest[k]]
    return tour.length[tour.longest[2]]
