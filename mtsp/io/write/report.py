"""The JSON object: what `--json` prints and a `.json` file holds."""

import json
import math
import zlib
from functools import partial
from itertools import accumulate
from typing import Any

from mtsp.bounds.lower import bound_for
from mtsp.bounds.verdict import verdict_on
from mtsp.engine.snapshot import Fewest, Result, Snapshot
from mtsp.io.write.remarks import map_credit, unserved_visits
from mtsp.io.write.saved import (
    FORMAT_VERSION,
    RELOAD,
    Outcome,
    Place,
    Saved,
    finite,
    solution_of,
    to_position,
)
from mtsp.io.write.timetable import exact_moments, read_timetable
from mtsp.model.clock import Clock
from mtsp.model.itinerary import Visit, itinerary
from mtsp.model.problem import Problem
from mtsp.model.under_way import checked_under_way
from mtsp.model.units import seconds_in
from mtsp.model.walk import Walk
from mtsp.support.errors import InputError, check_version
from mtsp.support.limits import LARGEST_NUMBER
from mtsp.support.times import seconds_of


def names_checksum(problem: Problem) -> int:
    return zlib.crc32("\n".join(problem.names).encode(errors="replace"))


def bound_of(outcome: Outcome) -> float:
    return outcome.lower_bound if isinstance(outcome, Snapshot) else bound_for(outcome)


def summary(outcome: Outcome, clock: Clock | None = None) -> dict[str, Any]:
    """Plain data. A length is None where a route needs a leg that cannot be driven."""
    solution, bound = solution_of(outcome), bound_of(outcome)
    problem = solution.problem
    report: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "name": problem.name,
        "places": problem.size,
        "salesmen": problem.salesmen,
        "depot": problem.depot,
        "depot_name": problem.names[problem.depot],
        "allow_idle": problem.allow_idle,
        "metric": problem.metric,
        "rounding": problem.rounding,
        "unit": problem.length_unit,
        "max": finite(solution.max),
        "min": finite(solution.min),
        "total": finite(solution.total),
        "lengths": [finite(length) for length in solution.lengths],
        "routes": [list(route) for route in solution.routes],
        "trips": [list(map(list, trips)) for trips in solution.trips],
        "route_names": [[problem.names[place] for place in route] for route in solution.routes],
        "names_checksum": names_checksum(problem),
        "salesman_names": list(problem.crew.names),
        "lower_bound": finite(bound),
        "optimal": verdict_on(problem, solution.max, bound) == "optimal",
        "notes": list(problem.notes),
        "understood": dict(problem.understood),
        "left_out": list(problem.left_out),
    }
    if problem.skipped:
        report["skipped"] = list(problem.skipped)
    if credit := map_credit(problem):
        report["credit"] = credit
    if problem.rules:
        report["rules"] = problem.saved_rules()
    walks = solution.walks()
    if clock is not None or problem.day.measures or problem.reloads:
        routes = [itinerary(walk) for walk in walks]
        report |= _times(problem, walks, routes, clock) if clock else {}
        report["events"] = [[_event(problem, visit, clock) for visit in visits] for visits in routes]
        report |= {"moments": exact_moments(routes, clock)} if clock else {}
    if problem.distances is not None:
        report["distances"] = [finite(walk.distances.sum()) for walk in walks if walk.distances is not None]
        report["distance_unit"] = problem.distance_unit
    if problem.day.measures:
        report["loads"] = {
            name: [float(walk.load[k]) for walk in walks] for k, name in enumerate(problem.day.measures)
        }
    if problem.allow_unserved:
        keys = ("stop", "name", "reason")
        report["unserved"] = [dict(zip(keys, visit, strict=True)) for visit in unserved_visits(solution)]
    if isinstance(outcome, Fewest):
        report |= {"limit": outcome.limit, "fewest_proved": outcome.proved}
    if isinstance(outcome, Snapshot):
        report["iterations"] = int(outcome.iterations)
        report["seconds"] = outcome.seconds
        report["stopped_because"] = outcome.stopped_because
        report["fairness_cost"] = outcome.fairness_cost
        if likeness := outcome.likeness:
            report["like"] = {**likeness._asdict(), "changed_hands": likeness.changed_hands}
    if isinstance(outcome, Result):
        report["settings"] = outcome.settings.as_dict()
    return report


def _moment(clock: Clock | None, moment: float) -> str | float | None:
    return clock.text(moment) if clock and clock.tells_the_time and math.isfinite(moment) else finite(moment)


def _times(problem: Problem, walks: list[Walk], routes: list[list[Visit]], clock: Clock) -> dict[str, Any]:
    shown, start = partial(_moment, clock), problem.start_time if problem.day.timed else 0.0
    stops = [[visit for visit in visits if visit.number] for visits in routes]
    times: dict[str, Any] = {
        "start_time": None if start is None else shown(start),
        "departures": [shown(walk.leaves) for walk in walks],
        "arrivals": [[shown(visit.event.arrival) for visit in visits] for visits in stops],
        "finishes": [shown(walk.leaves + walk.length) for walk in walks],
    }
    return times | ({"waits": [[visit.wait for visit in own] for own in stops]} if problem.windows else {})


def _event(problem: Problem, visit: Visit, clock: Clock | None) -> dict[str, Any]:
    event, measures = visit.event, problem.day.measures
    amounts = ("delivered", "collected", "load") if measures else ()
    return (
        {"kind": event.kind, "place": visit.place, "name": visit.name}
        | {name: _moment(clock, getattr(event, name)) for name in ("arrival", "start", "end")}
        | {name: dict(zip(measures, getattr(event, name), strict=True)) for name in amounts}
    )


def render_json(outcome: Outcome, clock: Clock | None = None) -> bytes:
    report = summary(outcome, clock)
    lines = (f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in report.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def read_report(report: Any, problem: Problem) -> Saved:
    """Our own object, any other with `routes` or `trips`, or a bare list of routes."""
    if not isinstance(report, dict):
        report = {"routes": report}
    check_version(report.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    routes, trips = report.get("routes"), _list(report.get("trips"))
    if routes is None and trips:
        routes = [[stop for trip in _list(own) for stop in _list(trip)] for own in trips]
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InputError('A solution in JSON needs "routes": a list of stops for each salesman.')
    names, salesmen = _list(report.get("route_names")), _list(report.get("salesman_names"))
    names += [None] * (len(routes) - len(names))
    # For the same places, the positions count, and may have been edited. For others, the names do.
    fit = [len(_list(labels)) for labels in names] == list(map(len, routes))
    names_hold = fit and report.get("names_checksum") != names_checksum(problem)
    depot_name = report.get("depot_name") if names_hold else None
    depot = None if report.get("depot") is None else _place(report["depot"], depot_name, "The depot")
    places = []
    for number, (route, labels) in enumerate(zip(routes, map(_list, names), strict=False), 1):
        labels = labels if names_hold else [None] * len(route)
        places.append(
            [_place(stop, label, f"Route {number}") for stop, label in zip(route, labels, strict=True)]
        )
    for number, (route, own, found) in enumerate(zip(routes, map(_list, trips), places, strict=False), 1):
        if len(own) > 1 and [stop for trip in own for stop in _list(trip)] != route:
            raise InputError(f'Route {number} differs in "routes" and "trips". Delete one of the two.')
        for end in reversed(list(accumulate(len(_list(trip)) for trip in own[:-1]))):
            found.insert(end, RELOAD)
    times = (
        tuple(_read_moment(moment, problem) for moment in (departure, *_list(arrivals)))
        for departure, arrivals in zip(
            _list(report.get("departures")), _list(report.get("arrivals")), strict=False
        )
    )
    rules = report.get("rules")
    under_way = checked_under_way(rules.get("under_way")) if isinstance(rules, dict) else None
    timetable = read_timetable(report, under_way)
    return Saved(places, depot, tuple(map(str, salesmen)), tuple(times), timetable, under_way)


def _read_moment(moment: Any, problem: Problem) -> float | None:
    if isinstance(moment, str):
        seconds, per_unit = seconds_of(moment), seconds_in(problem.length_unit)
        return None if seconds is None or per_unit is None else seconds / per_unit
    return float(moment) if isinstance(moment, int | float) and 0 <= moment <= LARGEST_NUMBER else None


def _list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list) else []


def _place(stop: Any, name: Any, where: str) -> Place:
    if isinstance(stop, str):
        return Place(None, stop)
    return Place(to_position(stop, where), None if name is None else str(name))
