"""Which stops and salesmen a file's routes mean."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from mtsp.io.read.choices import notes_once_m_is_known
from mtsp.io.write.saved import RELOAD, Place, Saved, one_line
from mtsp.io.write.workbook import sheet_name
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.stored import Call, StoredPlan, StoredRoute, carry
from mtsp.support.errors import InputError
from mtsp.support.words import listed, quoted


class Finder:
    """A name outranks a position, so that routes still fit after the problem's rows were moved."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self.names = [one_line(name).casefold() for name in names]
        self.uses = Counter(self.names)
        self.positions = {name: position for position, name in enumerate(self.names)}

    def __call__(self, place: Place) -> int:
        position, name = place.position, one_line(place.name or "").casefold()
        within = position is not None and position < len(self.names)
        if position is not None and within and (not name or _same(self.names[position], name)):
            return position
        if not name:
            last = len(self.names) - 1
            raise InputError(f"There is a stop {position}, but the problem's places go from 0 to {last:,}.")
        if self.uses[name] != 1:
            count = f"{self.uses[name]} places" if self.uses[name] else "no place"
            raise InputError(f"The problem has {count} called {quoted(place.name)}.")
        return self.positions[name]

    def is_repeated(self, place: Place) -> bool:
        return self.uses[one_line(place.name or "").casefold()] > 1


def _same(ours: str, theirs: str) -> bool:
    """A spreadsheet saves 007 again as 7."""
    return ours == theirs or (ours.isdecimal() and ours.lstrip("0") == theirs)


def by_name(problem: Problem, saved: Saved) -> StoredPlan:
    """A place without a name is the problem's at that position. A base in a route is a reload."""
    find, crew, routes = Finder(problem.names), problem.crew, []

    def named(place: Place) -> Place:
        return place if place.name or place == RELOAD else place._replace(name=problem.names[find(place)])

    bases = [Place(at) for at in {*crew.starts.tolist(), *crew.ends.tolist()} - {NOWHERE}]
    bases = list(map(named, [saved.depot] if saved.depot and not problem.team else bases))
    is_base = {RELOAD, *bases, *(base.name for base in bases if not find.is_repeated(base))}.__contains__
    places = [list(map(named, route)) for route in saved.routes]
    uses = Counter(
        place for route in places for place in route if not (is_base(place) or is_base(place.name))
    )
    if twice := [
        place.name for place in uses if uses[place] > 1 and (place.position or not find.is_repeated(place))
    ]:
        raise InputError(f"Stops visited more than once: {listed(twice)}.")
    for number, route in enumerate(places):
        stops = [k for k, place in enumerate(route) if place in uses]
        times = saved.times[number] if number < len(saved.times) else ()
        departure, *arrivals = times if len(times) == len(stops) + 1 else [None] * (len(stops) + 1)
        calls = (
            Call(str(route[k].name), route[k].position, arrival, k > stops[0] and route[k - 1] not in uses)
            for k, arrival in zip(stops, arrivals, strict=True)
        )
        routes.append(StoredRoute("", tuple(calls), departure))
    ordered = _with_salesmen(problem, routes, saved.salesmen)
    is_in_order = all(one.calls == other.calls for one, other in zip(routes, ordered, strict=True))
    return StoredPlan(ordered, timetable=saved.timetable if is_in_order else None)


def _with_salesmen(
    problem: Problem, routes: list[StoredRoute], owners: tuple[str, ...]
) -> tuple[StoredRoute, ...]:
    """A number, or "Route 2", is a position. A sheet's title may be a name that was cut short."""
    if len(owners) != len(routes):
        return tuple(routes)
    numbers = [owner.removeprefix("Route ") for owner in owners]
    if sorted(numbers) == sorted(map(str, range(1, len(routes) + 1))):
        return tuple(routes[k] for k in sorted(range(len(routes)), key=lambda k: int(numbers[k])))
    names = {sheet_name(name): name for name in problem.crew.names} | {
        name: name for name in problem.crew.names
    }
    return tuple(
        route._replace(
            salesman="" if number == str(k) else names.get(owner, number if number.isdecimal() else owner)
        )
        for k, (route, owner, number) in enumerate(zip(routes, owners, numbers, strict=True), 1)
    )


def adopting(problem: Problem, saved: Saved, plan: StoredPlan, adopt: Collection[str]) -> Problem:
    """Of a team, only the first work if they alone were in a plan for these very stops."""
    changes: dict[str, Any] = {}
    count, names = len(plan.routes), [route.salesman or str(k) for k, route in enumerate(plan.routes, 1)]
    if "depot" in adopt and saved.depot and not problem.team:
        with suppress(InputError):
            changes["depot"] = Finder(problem.names)(saved.depot)
    if "salesmen" in adopt and not problem.team:
        changes |= {"salesmen": count, "notes": notes_once_m_is_known(problem)}
        if (
            not problem.salesman_names
            and any(route.salesman for route in plan.routes)
            and len(set(names)) == count
        ):
            changes["salesman_names"] = tuple(names)
    elif "salesmen" in adopt and count < problem.salesmen:
        carried = carry(plan, problem)
        if not (carried.absent or carried.new) and set(carried.salesmen) == set(range(count)):
            changes["salesmen"] = count
    changes = {name: value for name, value in changes.items() if value != getattr(problem, name)}
    return problem.replace(**changes) if changes else problem
