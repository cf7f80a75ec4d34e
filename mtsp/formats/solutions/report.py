"""The JSON object: what `--json` prints and a `.json` file holds."""

import json
import math
from dataclasses import asdict
from typing import Any

from mtsp.bounds import lower_bound
from mtsp.errors import InputError
from mtsp.formats.solutions.saved import (
    FORMAT_VERSION,
    Outcome,
    Saved,
    check_version,
    solution_of,
    to_position,
)
from mtsp.snapshot import Result, Snapshot, meets_bound


def summary(outcome: Outcome) -> dict[str, Any]:
    """Plain data. A length is None where a route needs a leg that cannot be driven."""
    solution = solution_of(outcome)
    problem = solution.problem
    bound = outcome.lower_bound if isinstance(outcome, Snapshot) else lower_bound(problem)
    report = {
        "format_version": FORMAT_VERSION,
        "name": problem.name,
        "places": problem.size,
        "salesmen": problem.salesmen,
        "depot": problem.depot,
        "depot_name": problem.names[problem.depot],
        "allow_idle": problem.allow_idle,
        "metric": problem.metric,
        "rounding": problem.rounding,
        "unit": problem.unit,
        "max": finite(solution.max),
        "total": finite(solution.total),
        "lengths": [finite(length) for length in solution.lengths],
        "routes": [list(route) for route in solution.routes],
        "route_names": [[problem.names[place] for place in route] for route in solution.routes],
        "lower_bound": finite(bound),
        "optimal": bool(math.isfinite(solution.max) and meets_bound(solution.max, bound)),
        "notes": list(problem.notes),
    }
    if isinstance(outcome, Snapshot):
        report["iterations"] = int(outcome.iterations)
        report["seconds"] = outcome.seconds
        report["stopped_because"] = outcome.stopped_because
    if isinstance(outcome, Result):
        report["settings"] = asdict(outcome.settings)
    return report


def finite(length: float) -> float | None:
    return float(length) if math.isfinite(length) else None


def render_json(outcome: Outcome) -> bytes:
    lines = (f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in summary(outcome).items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def read_report(report: Any) -> Saved:
    """Our own object, any other with `routes`, or a bare list of routes."""
    if not isinstance(report, dict):
        report = {"routes": report}
    check_version(report.get("format_version", FORMAT_VERSION))
    routes = report.get("routes")
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InputError('A solution in JSON needs "routes": a list of stops for each salesman.')
    routes = [[to_position(stop, f"Route {k}") for stop in route] for k, route in enumerate(routes, 1)]
    depot = None if report.get("depot") is None else to_position(report["depot"], "The depot")
    named = report.get("route_names")
    names = {
        place: str(name)
        for route, labels in zip(routes, named if isinstance(named, list) else [], strict=False)
        if isinstance(labels, list) and len(labels) == len(route)
        for place, name in zip(route, labels, strict=True)
    }
    return Saved(routes, depot, names)
