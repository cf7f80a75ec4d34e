"""Routes, checked and measured from scratch."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.problem import Problem
from mtsp.model.reloading import with_reloads, without_empty_trips
from mtsp.model.rules.reloads import RELOADS
from mtsp.model.walk import Walk, breaches_of, places_of, walk_routes
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.notebook import shown
from mtsp.support.words import listed

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure


Route = Sequence[int] | Sequence[Sequence[int]] | np.ndarray
"""A salesman's stops. With reloads, his start stands between two trips, or they are listed trip by trip."""


class Shortfall(NamedTuple):
    """What a plan leaves unserved. Plans are ranked by it before their lengths."""

    priority: float
    stops: int

    @classmethod
    def of(cls, problem: Problem, unserved: Sequence[int] | np.ndarray) -> "Shortfall":
        # Rounded, so that 0.1 + 0.2 is as much as 0.3.
        lost = math.fsum(problem.day.priorities[np.asarray(unserved, int)].tolist())
        return cls(float(f"{lost:.14g}"), len(unserved))


@dataclass(frozen=True, init=False, repr=False)
class Draft:
    """Routes that are measured, but may break rules or leave stops out: a plan in the making."""

    problem: Problem
    routes: tuple[tuple[int, ...], ...]
    lengths: tuple[float, ...]
    activities: tuple[tuple[int, ...], ...]
    """The routes with their reloads, each as its salesman's start. A Draft or a Solution takes them back."""

    def __init__(self, problem: Problem, routes: Iterable[Route]) -> None:
        """A route that names no reload, but needs some, gets those that make it shortest."""
        checked, unserved = _checked(problem, routes)
        walks = walk_routes(problem, enumerate(checked))
        if problem.reloads:
            walks = [walk if len(walk.reloads) else with_reloads(problem, walk) for walk in walks]
        stops = tuple(tuple(walk.stops.tolist()) for walk in walks)
        self.unserved: tuple[int, ...]
        """The stops in no route."""
        self.breaches: dict[int, list[str]]
        """Internal: by salesman, a sentence for each rule that his route breaks."""
        vars(self).update(
            problem=problem,
            routes=stops,
            activities=tuple(tuple(walk.activities.tolist()) for walk in walks) if problem.reloads else stops,
            lengths=tuple(walk.length for walk in walks),
            unserved=unserved,
            breaches={walk.salesman: found for walk in walks if (found := breaches_of(problem, walk))},
        )

    def fault(self) -> InputError | None:
        """Internal: the first reason why it is no solution."""
        problem = self.problem
        if self.unserved and not problem.allow_unserved:
            return InputError(f"Stops in no route: {listed(problem.names[stop] for stop in self.unserved)}.")
        if not (problem.may_idle or all(self.routes)):
            return InputError(
                f"Salesman {problem.crew.names[self.routes.index(())]} has no stop.", ALLOW_IDLE
            )
        return next((InputError(found[0]) for found in self.breaches.values()), None)

    @cached_property
    def trips(self) -> tuple[tuple[tuple[int, ...], ...], ...]:
        """For each salesman, his stops from one visit to the base to the next."""
        return tuple(
            tuple(tuple(trip) for is_reload, trip in groupby(route, base.__eq__) if not is_reload)
            for base, route in zip(self.problem.crew.starts.tolist(), self.activities, strict=True)
        )

    @cached_property
    def shortfall(self) -> Shortfall:
        """The sum of the unserved stops' priorities, and their number."""
        return Shortfall.of(self.problem, self.unserved)

    @cached_property
    def max(self) -> float:
        return max(self.lengths)

    @cached_property
    def min(self) -> float:
        return min(self.lengths)

    @cached_property
    def total(self) -> float:
        return math.fsum(self.lengths)

    def path(self, salesman: int) -> tuple[int, ...]:
        """Every place that a salesman is at, in order, from the start to the end."""
        return tuple(places_of(self.problem, salesman, self.activities[salesman]).tolist())

    def legs(self, salesman: int) -> Floats:
        """The distance of each leg of `path(salesman)`."""
        return self.walk(salesman).legs

    def schedule(self, salesman: int) -> tuple[Floats, Floats]:
        """The route's length so far on reaching, and on leaving, each place of `path(salesman)`."""
        walk = self.walk(salesman)
        return walk.arrivals, walk.departures

    def departure(self, salesman: int) -> float:
        """When a salesman sets out, in the problem's unit since midnight. `schedule` counts from there."""
        return self.walk(salesman).leaves if self.problem.day.timed else self.problem.start_time or 0.0

    def walk(self, salesman: int) -> Walk:
        """Internal: all the figures of one route."""
        return walk_routes(self.problem, [(salesman, self.activities[salesman])])[0]

    def walks(self) -> list[Walk]:
        """Internal: those of all routes."""
        return walk_routes(self.problem, enumerate(self.activities))

    def to_frame(self) -> "DataFrame":
        """A row for each visit, with its salesman, times and loads, and the user's own columns."""
        return shown("frame:visits_frame", self)

    def plot(self) -> "Figure":
        """The routes on a map."""
        return shown("figures:routes", self)

    def _repr_html_(self) -> str:
        return shown("summary:of_solution", self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.routes)} routes, max {self.max:g}, total {self.total:g}>"


class Solution(Draft):
    """A route for each salesman: its stops in order, as 0-based positions, without the depot.

    It keeps every rule. A route that needs a leg that cannot be driven is infinitely long.
    """

    def __init__(self, problem: Problem, routes: Iterable[Route]) -> None:
        super().__init__(problem, routes)
        if fault := self.fault():
            raise fault


def _checked(problem: Problem, routes: Iterable[Route]) -> tuple[list[np.ndarray], tuple[int, ...]]:
    """A route for each salesman, and the stops in none."""
    checked = [_stops(problem, number, route) for number, route in enumerate(routes, 1)]
    if len(checked) > problem.salesmen:
        raise InputError(f"There are {len(checked)} routes for {problem.salesmen} salesmen.")
    checked += [np.empty(0, np.int32)] * (problem.salesmen - len(checked))
    served = checked
    if problem.reloads:
        bases = problem.crew.starts
        checked = [without_empty_trips(route, base) for route, base in zip(checked, bases, strict=True)]
        served = [route[route != base] for route, base in zip(checked, bases, strict=True)]
    visits = np.bincount(np.concatenate(served), minlength=problem.size)
    is_stop = np.zeros(problem.size, bool)
    is_stop[problem.crew.stops] = True
    for wrong, complaint in (
        (~is_stop & (visits > 0), "A depot stands in a route as a stop"),
        (visits > 1, "Stops visited more than once"),
    ):
        if wrong.any():
            ways = [RELOADS] if wrong[problem.crew.starts].any() and not problem.reloads else []
            raise InputError(
                f"{complaint}: {listed(problem.names[place] for place in np.flatnonzero(wrong))}.", *ways
            )
    return checked, tuple(np.flatnonzero(is_stop & (visits == 0)).tolist())


def _stops(problem: Problem, number: int, route: Any) -> np.ndarray:
    complaint = f"Route {number} must list stops by their positions, from 0 to {problem.size - 1}"
    try:
        if isinstance(route, list | tuple) and route and hasattr(route[0], "__len__"):
            base = int(problem.crew.starts[min(number, problem.salesmen) - 1])
            route = [place for trip in route for place in (base, *trip)][1:]
        stops = np.asarray(route)
    except (TypeError, ValueError) as error:
        raise InputError(f"{complaint}.") from error
    if stops.ndim != 1 or (stops.size and stops.dtype.kind not in "iu"):
        raise InputError(f"{complaint}.")
    outside = stops[(stops < 0) | (stops >= problem.size)]
    if outside.size:
        raise InputError(f"{complaint}, but has {outside[0]}.")
    return stops.astype(np.int32)
