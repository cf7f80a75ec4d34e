"""Routes, checked and measured from scratch."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mtsp.distances import legs
from mtsp.errors import InputError
from mtsp.jit import Floats
from mtsp.problem import Problem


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
        walk = np.concatenate([part for route in checked for part in (route, [problem.depot])])
        all_legs = legs(problem, np.roll(walk, 1), walk).tolist()
        ends = np.cumsum([len(route) + 1 for route in checked]).tolist()
        lengths = (math.fsum(all_legs[start:end]) for start, end in zip([0, *ends], ends, strict=False))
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
        return (self.problem.depot, *self.routes[salesman], self.problem.depot)

    def legs(self, salesman: int) -> Floats:
        """The length of each leg of `path(salesman)`."""
        path = self.path(salesman)
        return legs(self.problem, path[:-1], path[1:])

    def __repr__(self) -> str:
        return f"<Solution: {len(self.routes)} routes, max {self.max:g}, total {self.total:g}>"


def _checked(problem: Problem, routes: Iterable[Sequence[int] | np.ndarray]) -> list[np.ndarray]:
    checked = [_stops(problem, number, route) for number, route in enumerate(routes, 1)]
    if len(checked) > problem.salesmen:
        raise InputError(f"There are {len(checked)} routes for {problem.salesmen} salesmen.")
    checked += [np.empty(0, np.int32)] * (problem.salesmen - len(checked))
    visits = np.bincount(np.concatenate(checked), minlength=problem.size)
    if visits[problem.depot]:
        raise InputError(f"The depot {problem.names[problem.depot]!r} stands in a route as a stop.")
    visits[problem.depot] = 1
    for wrong, complaint in ((visits > 1, "visited more than once"), (visits == 0, "in no route")):
        if wrong.any():
            places = np.flatnonzero(wrong)
            shown = ", ".join(repr(problem.names[place]) for place in places[:5])
            more = f" and {len(places) - 5:,} more" if len(places) > 5 else ""
            raise InputError(f"Stops {complaint}: {shown}{more}.")
    idle = [number for number, route in enumerate(checked, 1) if not len(route)]
    if idle and not problem.allow_idle:
        raise InputError(f"Salesman {idle[0]} has no stop, and idle ones are not allowed (--allow-idle).")
    return checked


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
