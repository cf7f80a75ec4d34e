"""Routes, checked and measured from scratch."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.problem import Problem
from mtsp.model.walk import Walk, places_of, walk_routes
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.words import listed


@dataclass(frozen=True, init=False, repr=False)
class Solution:
    """A route for each salesman: its stops in order, as 0-based positions, without the depot.

    A route that needs a leg that cannot be driven is infinitely long.
    """

    problem: Problem
    routes: tuple[tuple[int, ...], ...]
    lengths: tuple[float, ...]

    def __init__(self, problem: Problem, routes: Iterable[Sequence[int] | np.ndarray]) -> None:
        checked = _checked(problem, routes)
        lengths = (walk.length for walk in walk_routes(problem, enumerate(checked)))
        object.__setattr__(self, "problem", problem)
        object.__setattr__(self, "routes", tuple(tuple(route.tolist()) for route in checked))
        object.__setattr__(self, "lengths", tuple(lengths))

    @property
    def max(self) -> float:
        return max(self.lengths)

    @property
    def total(self) -> float:
        return math.fsum(self.lengths)

    def path(self, salesman: int) -> tuple[int, ...]:
        """Every place that a salesman is at, in order, from the start to the end."""
        return tuple(places_of(self.problem, salesman, self.routes[salesman]).tolist())

    def legs(self, salesman: int) -> Floats:
        """The distance of each leg of `path(salesman)`."""
        return self.walk(salesman).legs

    def schedule(self, salesman: int) -> tuple[Floats, Floats]:
        """The route's length so far on reaching, and on leaving, each place of `path(salesman)`."""
        walk = self.walk(salesman)
        return walk.arrivals, walk.departures

    def walk(self, salesman: int) -> Walk:
        """Internal: all the figures of one route."""
        return walk_routes(self.problem, [(salesman, self.routes[salesman])])[0]

    def __repr__(self) -> str:
        return f"<Solution: {len(self.routes)} routes, max {self.max:g}, total {self.total:g}>"


def _checked(problem: Problem, routes: Iterable[Sequence[int] | np.ndarray]) -> list[np.ndarray]:
    checked = [_stops(problem, number, route) for number, route in enumerate(routes, 1)]
    if len(checked) > problem.salesmen:
        raise InputError(f"There are {len(checked)} routes for {problem.salesmen} salesmen.")
    checked += [np.empty(0, np.int32)] * (problem.salesmen - len(checked))
    _check_visits(problem, np.bincount(np.concatenate(checked), minlength=problem.size))
    for name, stops in zip(problem.crew.names, checked, strict=True):
        if not len(stops) and not problem.allow_idle:
            raise InputError(f"Salesman {name} has no stop.", ALLOW_IDLE)
    for rule in problem.rules:
        rule.check_routes(problem, checked)
    return checked


def _check_visits(problem: Problem, visits: np.ndarray) -> None:
    is_stop = np.zeros(problem.size, bool)
    is_stop[problem.crew.stops] = True
    for wrong, complaint in (
        (~is_stop & (visits > 0), "A depot stands in a route as a stop"),
        (visits > 1, "Stops visited more than once"),
        (is_stop & (visits == 0), "Stops in no route"),
    ):
        if wrong.any():
            raise InputError(
                f"{complaint}: {listed(problem.names[place] for place in np.flatnonzero(wrong))}."
            )


def _stops(problem: Problem, number: int, route: Sequence[int] | np.ndarray) -> np.ndarray:
    complaint = f"Route {number} must list stops by their positions, from 0 to {problem.size - 1}"
    try:
        stops = np.asarray(route)
    except ValueError as error:
        raise InputError(f"{complaint}.") from error
    if stops.ndim != 1 or (stops.size and stops.dtype.kind not in "iu"):
        raise InputError(f"{complaint}.")
    outside = stops[(stops < 0) | (stops >= problem.size)]
    if outside.size:
        raise InputError(f"{complaint}, but has {outside[0]}.")
    return stops.astype(np.int32)
