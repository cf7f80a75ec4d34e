"""Routes, checked and measured from scratch."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mtsp.crew import ANYBODY, NOWHERE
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
        lengths = _measure(problem, checked)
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
        return tuple(_path(self.problem, salesman, np.array(self.routes[salesman], np.int32)).tolist())

    def legs(self, salesman: int) -> Floats:
        """The distance of each leg of `path(salesman)`."""
        path = self.path(salesman)
        return legs(self.problem, path[:-1], path[1:])

    def schedule(self, salesman: int) -> tuple[Floats, Floats]:
        """The route's length so far on reaching, and on leaving, each place of `path(salesman)`."""
        crew = self.problem.crew
        service = crew.service[list(self.path(salesman))]
        leaving = np.cumsum(np.append(0.0, self.legs(salesman) * crew.pace[salesman]) + service)
        return leaving - service, leaving

    def __repr__(self) -> str:
        return f"<Solution: {len(self.routes)} routes, max {self.max:g}, total {self.total:g}>"


def _path(problem: Problem, salesman: int, stops: np.ndarray) -> np.ndarray:
    start, end = problem.crew.starts[salesman], problem.crew.ends[salesman]
    if not len(stops):  # An idle salesman stays put.
        return np.array([start, start])
    return np.concatenate([[start], stops] if end == NOWHERE else [[start], stops, [end]])


def _measure(problem: Problem, routes: list[np.ndarray]) -> list[float]:
    crew = problem.crew
    paths = [_path(problem, salesman, stops) for salesman, stops in enumerate(routes)]
    walk = np.concatenate(paths)
    driven, served = legs(problem, walk[:-1], walk[1:]).tolist(), crew.service[walk].tolist()
    ends = np.cumsum([len(path) for path in paths]).tolist()
    return [
        math.fsum(driven[first : end - 1]) * pace + math.fsum(served[first:end])
        for first, end, pace in zip([0, *ends], ends, crew.pace.tolist(), strict=False)
    ]


def _checked(problem: Problem, routes: Iterable[Sequence[int] | np.ndarray]) -> list[np.ndarray]:
    checked = [_stops(problem, number, route) for number, route in enumerate(routes, 1)]
    if len(checked) > problem.salesmen:
        raise InputError(f"There are {len(checked)} routes for {problem.salesmen} salesmen.")
    checked += [np.empty(0, np.int32)] * (problem.salesmen - len(checked))
    _check_visits(problem, np.bincount(np.concatenate(checked), minlength=problem.size))
    crew = problem.crew
    for salesman, (name, stops) in enumerate(zip(crew.names, checked, strict=True)):
        if not len(stops) and not problem.allow_idle:
            raise InputError(f"Salesman {name} has no stop, and idle ones are not allowed (--allow-idle).")
        if len(stops) > crew.most_stops:
            raise InputError(f"Salesman {name} has {len(stops)} stops, but may have {crew.most_stops}.")
        if problem.assigned and (strays := stops[~np.isin(crew.owner[stops], (ANYBODY, salesman))]).size:
            stop, owner = problem.names[strays[0]], crew.names[crew.owner[strays[0]]]
            raise InputError(f"{stop!r} is assigned to salesman {owner}, but stands in the route of {name}.")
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
            places = np.flatnonzero(wrong)
            shown = ", ".join(repr(problem.names[place]) for place in places[:5])
            more = f" and {len(places) - 5:,} more" if len(places) > 5 else ""
            raise InputError(f"{complaint}: {shown}{more}.")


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
