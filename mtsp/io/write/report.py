"""The JSON object: what `--json` prints and a `.json` file holds."""

import json
import math
import zlib
from typing import Any

from mtsp.bounds.lower import bound_for
from mtsp.bounds.verdict import verdict_on
from mtsp.engine.snapshot import Fewest, Result, Snapshot
from mtsp.io.write.itinerary import map_credit, unserved_visits
from mtsp.io.write.saved import (
    FORMAT_VERSION,
    Outcome,
    Place,
    Saved,
    finite,
    solution_of,
    to_position,
)
from mtsp.model.clock import Clock
from mtsp.model.problem import Problem
from mtsp.model.walk import Walk, walk_routes
from mtsp.support.errors import InputError, check_version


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
    walks = walk_routes(problem, enumerate(solution.routes))
    if clock is not None:
        report |= _times(problem, walks, clock)
    if problem.distances is not None:
        report["distances"] = [finite(walk.distances.sum()) for walk in walks if walk.distances is not None]
        report["distance_unit"] = problem.distance_unit
    if problem.loads:
        report["loads"] = {
            name: [float(walk.load[k]) for walk in walks] for k, name in enumerate(problem.loads)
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
    if isinstance(outcome, Result):
        report["settings"] = outcome.settings.as_dict()
    return report


def _times(problem: Problem, walks: list[Walk], clock: Clock) -> dict[str, Any]:
    def shown(moment: float) -> str | float | None:
        return clock.text(moment) if clock.tells_the_time and math.isfinite(moment) else finite(moment)

    at_stops = [(walk, slice(1, len(walk.stops) + 1)) for walk in walks]
    times: dict[str, Any] = {
        "start_time": shown(0.0)
        if not problem.day.timed
        else None
        if problem.start_time is None
        else shown(problem.start_time),
        "departures": [shown(walk.leaves) for walk in walks],
        "arrivals": [list(map(shown, walk.leaves + walk.arrivals[stops])) for walk, stops in at_stops],
        "finishes": [shown(walk.leaves + walk.length) for walk in walks],
    }
    return times | (
        {"waits": [walk.waits[stops].tolist() for walk, stops in at_stops]} if problem.windows else {}
    )


def render_json(outcome: Outcome, clock: Clock | None = None) -> bytes:
    report = summary(outcome, clock)
    lines = (f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in report.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def read_report(report: Any, problem: Problem) -> Saved:
    """Our own object, any other with `routes`, or a bare list of routes."""
    if not isinstance(report, dict):
        report = {"routes": report}
    check_version(report.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    routes = report.get("routes")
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
    return Saved(places, depot, tuple(map(str, salesmen)))


def _list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list) else []


def _place(stop: Any, name: Any, where: str) -> Place:
    if isinstance(stop, str):
        return Place(None, stop)
    return Place(to_position(stop, where), None if name is None else str(name))
