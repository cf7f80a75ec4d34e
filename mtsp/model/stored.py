"""A plan that was made for another day's problem, and how it is carried over to today's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mtsp.model.clock import clock_of
from mtsp.model.crew import is_named
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.model.under_way import Timetable
from mtsp.model.walk import Walk
from mtsp.support.errors import InputError
from mtsp.support.words import counted, listed


class Call(NamedTuple):
    """A stop of a stored route. Moments are in the plan's `length_unit` since midnight, where it has any."""

    name: str
    position: int | None = None
    """Among the places of the plan's own problem."""
    arrival: float | None = None
    after_reload: bool = False


class StoredRoute(NamedTuple):
    salesman: str
    """Empty if he has no name."""
    calls: tuple[Call, ...]
    departure: float | None = None


class StoredPlan(NamedTuple):
    """Routes by the names of their stops and salesmen."""

    routes: tuple[StoredRoute, ...]
    source: Draft | None = None
    """The same routes with their own problem, which most files do not hold."""
    timetable: Timetable | None = None
    """Internal. Their exact times and loads, where a file has those."""

    @property
    def has_a_past(self) -> bool:
        """Internal."""
        whole = self.source.problem if self.source else self.timetable
        return bool(whole and whole.under_way and whole.under_way.now is not None)

    def __repr__(self) -> str:
        stops = counted(sum(len(route.calls) for route in self.routes), "stop")
        return f"<StoredPlan: {counted(len(self.routes), 'route')}, {stops}>"


Plan = Draft | StoredPlan


def stored(plan: Plan) -> StoredPlan:
    if isinstance(plan, Draft):
        return StoredPlan(tuple(map(_stored_route, plan.walks())), plan)
    if not isinstance(plan, StoredPlan):
        raise InputError(f"Give a Solution, or what mtsp.read_plan makes, not this {type(plan).__name__}.")
    return plan


def _stored_route(walk: Walk) -> StoredRoute:
    problem, base, places = walk.problem, walk.places[0], walk.activities.tolist()
    leaves = walk.leaves + (clock.offset if (clock := clock_of(problem)) else 0.0)
    if walk.rest:  # Only the events know whether a break comes before or after an arrival.
        arrivals = [event.arrival for event in walk.events[1:] if event.kind != "break"]
    else:
        arrivals = (leaves + walk.arrivals[1:]).tolist()
    calls = tuple(
        Call(problem.names[place], place, arrivals[k], bool(k and places[k - 1] == base))
        for k, place in enumerate(places)
        if place != base
    )
    name = problem.crew.names[walk.salesman] if is_named(problem, walk.salesman) else ""
    return StoredRoute(name, calls, leaves)


@dataclass(frozen=True, eq=False)
class Carried:
    """A plan beside today's problem."""

    plan: StoredPlan
    problem: Problem
    places: tuple[tuple[int | None, ...], ...]
    """By stored route and call: today's stop, or None if it is absent."""
    salesmen: tuple[int | None, ...]
    """By stored route: today's salesman, or None if he is absent."""
    ambiguous: tuple[str, ...]
    """Repeated names whose stops cannot be told apart. They count as absent, and as new."""

    @cached_property
    def draft(self) -> Draft:
        """The returning stops with their salesmen, in their order. It may break today's rules."""
        problem, routes = self.problem, [list[int]() for _ in range(self.problem.salesmen)]
        for route, places, salesman in zip(self.plan.routes, self.places, self.salesmen, strict=True):
            if salesman is not None:
                for call, place in zip(route.calls, places, strict=True):
                    if call.after_reload and problem.reloads:
                        routes[salesman].append(int(problem.crew.starts[salesman]))
                    if place is not None:
                        routes[salesman].append(place)
        return Draft(problem, routes)

    @cached_property
    def returning(self) -> frozenset[int]:
        return frozenset(place for places in self.places for place in places if place is not None)

    @cached_property
    def new(self) -> tuple[int, ...]:
        return tuple(stop for stop in self.problem.crew.stops.tolist() if stop not in self.returning)

    @cached_property
    def absent(self) -> tuple[str, ...]:
        return tuple(
            call.name
            for route, places in zip(self.plan.routes, self.places, strict=True)
            for call, place in zip(route.calls, places, strict=True)
            if place is None
        )

    def notes(self) -> list[str]:
        """What did not match."""
        routes = zip(self.plan.routes, self.salesmen, strict=True)
        gone = [
            route.salesman or k for k, (route, now) in enumerate(routes, 1) if now is None and route.calls
        ]
        sentences = {
            f"Of the plan's stops, {len(self.absent):,} dropped out: {listed(self.absent)}.": self.absent,
            f"The plan lacks {counted(len(self.new), 'stop')}, to be fitted in.": self.new,
            f"Of the plan's salesmen, {len(gone):,} dropped out: {listed(gone)}.": gone,
            f"Stops that share a name count as new: {listed(self.ambiguous)}.": self.ambiguous,
        }
        return [sentence for sentence, which in sentences.items() if which]


def carry(plan: Plan, problem: Problem) -> Carried:
    """Stops go by name, and so do salesmen. Those without one go by position."""
    plan = stored(plan)
    calls, today = defaultdict[str, list[tuple[int, int]]](list), defaultdict[str, list[int]](list)
    for number, route in enumerate(plan.routes):
        for k, call in enumerate(route.calls):
            calls[_key(call.name)].append((number, k))
    for stop in problem.crew.stops.tolist():
        today[_key(problem.names[stop])].append(stop)
    places: list[list[int | None]] = [[None] * len(route.calls) for route in plan.routes]
    ambiguous = []
    for name, where in calls.items():
        own = [plan.routes[number].calls[k] for number, k in where]
        found = _told_apart(own, today[name], plan, problem)
        for (number, k), place in zip(where, found, strict=True):
            places[number][k] = place
        if None in found and set(today[name]).difference(found):
            ambiguous.append(own[0].name)
    return Carried(plan, problem, tuple(map(tuple, places)), _salesmen(plan, problem), tuple(ambiguous))


def draft_of(plan: Plan, problem: Problem) -> Draft:
    """Carried over, to start from. A plan that shares no stop with the problem is a mistake."""
    if isinstance(plan, Draft) and plan.problem is problem:
        return plan
    if (carried := carry(plan, problem)).absent and not carried.returning:
        raise InputError(f"The problem has none of the plan's stops, such as {listed(carried.absent, 3)}.")
    return carried.draft


def _key(name: str) -> str:
    """Whatever a spreadsheet or a file's format does to it, such as saving 007 as 7."""
    printable = name if name.isprintable() else "".join(one if one.isprintable() else " " for one in name)
    words = " ".join(printable.split()).casefold()
    return words.lstrip("0") if words.isdecimal() else words


def _told_apart(
    calls: list[Call], stops: list[int], plan: StoredPlan, problem: Problem
) -> Sequence[int | None]:
    """Of one name: by its exact spelling, then by where they lie, and then by the order of their rows."""
    if len(calls) == len(stops) == 1:
        return stops
    before = plan.source.problem.coordinates if plan.source else None

    def mark(name: str, points: np.ndarray | None, place: int | None, depth: int) -> tuple[object, ...]:
        is_placed = before is not None and problem.coordinates is not None
        return (name, tuple(points[place]) if is_placed and points is not None else None)[:depth]

    found: list[int | None] = [None] * len(calls)
    for depth in (2, 1, 0):
        alike = defaultdict[object, tuple[list[int], list[int]]](lambda: ([], []))
        for k in sorted(range(len(calls)), key=lambda k: calls[k].position or 0):
            if found[k] is None:
                alike[mark(calls[k].name, before, calls[k].position, depth)][0].append(k)
        for stop in sorted(set(stops).difference(found)):
            alike[mark(problem.names[stop], problem.coordinates, stop, depth)][1].append(stop)
        for old, new in alike.values():
            rows = {calls[k].position: k for k in old}
            if len(rows) == len(old) == len(new):
                for k, stop in zip(old, new, strict=True):
                    found[k] = stop
            elif len(rows) == len(old) and plan.source is None and rows.keys() <= set(new) and depth:
                for k in old:  # The same file, of which the plan left some stops unserved.
                    found[k] = calls[k].position
    return found


def _salesmen(plan: StoredPlan, problem: Problem) -> tuple[int | None, ...]:
    names = problem.crew.names
    exact, alike = {name: k for k, name in enumerate(names)}, {_key(name): k for k, name in enumerate(names)}
    found: list[int | None] = [None] * len(plan.routes)
    free = set(range(problem.salesmen))
    for number, route in enumerate(plan.routes):
        name = route.salesman or str(number + 1)  # A team may have numbers for names.
        if (salesman := exact.get(name, alike.get(_key(name)))) in free:
            found[number] = salesman
            free.discard(salesman)
    for number, route in enumerate(plan.routes):
        if found[number] is None and number in free and not (route.salesman and is_named(problem, number)):
            found[number] = number
    return tuple(found)
