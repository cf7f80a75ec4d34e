"""Giving a stop to another salesman by hand."""

import math
from typing import NamedTuple

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.model.distances import space_of
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.model.walk import places_of, walk_routes


class Move(NamedTuple):
    stop: int
    salesman: int
    position: int
    """Where in the new route the stop adds least."""
    longest: float
    """The plan's longest route afterwards, and its total."""
    total: float
    obstacle: str | None


def salesman_of(solution: Solution, stop: int) -> int:
    return next(salesman for salesman, route in enumerate(solution.routes) if stop in route)


def moves_of(solution: Solution, stop: int) -> list[Move]:
    """A move to each other salesman, the cheapest first and the impossible ones last."""
    problem, giver = solution.problem, salesman_of(solution, stop)
    rest = [place for place in solution.routes[giver] if place != stop]
    lengths = np.array(solution.lengths)
    lengths[giver] = _length(problem, giver, rest)
    moves = []
    for taker, route in enumerate(solution.routes):
        if taker == giver:
            continue
        position = _cheapest_position(problem, taker, route, stop)
        after = lengths.copy()
        after[taker] = _length(problem, taker, [*route[:position], stop, *route[position:]])
        obstacle = None
        if not rest and not problem.allow_idle:
            obstacle = "it is its salesman's only stop, and idle ones are not allowed"
        elif len(route) >= problem.crew.most_stops:
            obstacle = "this salesman has the most stops allowed"
        elif after.max() == math.inf:
            obstacle = "that needs a leg that cannot be driven"
        moves.append(Move(stop, taker, position, float(after.max()), float(after.sum()), obstacle))
    return sorted(moves, key=lambda move: (move.obstacle is not None, move.longest, move.total))


def moved(solution: Solution, move: Move) -> Solution:
    """The plan after `move`, with the stop pinned to its new salesman."""
    routes = [[place for place in route if place != move.stop] for route in solution.routes]
    routes[move.salesman].insert(move.position, move.stop)
    assigned = dict(solution.problem.assigned) | {move.stop: move.salesman}
    return Solution(solution.problem.replace(assigned=assigned), routes)


def pinned(solution: Solution, stop: int, pin: bool) -> Solution:
    """The same routes, with the stop pinned to its salesman or free."""
    assigned = {place: who for place, who in solution.problem.assigned if place != stop}
    if pin:
        assigned[stop] = salesman_of(solution, stop)
    return Solution(solution.problem.replace(assigned=assigned), solution.routes)


def _length(problem: Problem, salesman: int, route: list[int]) -> float:
    return walk_routes(problem, [(salesman, route)])[0].length


def _cheapest_position(problem: Problem, salesman: int, route: tuple[int, ...], stop: int) -> int:
    if not route:
        return 0
    walk, space = places_of(problem, salesman, route), space_of(problem)
    detours = legs_in(space, walk[: len(route) + 1], stop)
    detours[: len(walk) - 1] += legs_in(space, stop, walk[1:]) - legs_in(space, walk[:-1], walk[1:])
    return int(detours.argmin())
