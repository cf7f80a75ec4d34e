"""A page to print for each salesman, in one HTML file that needs no network."""

import math
from collections.abc import Iterator
from datetime import time
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from mtsp.io.read.rules.titles import salesman_fit, service_fit
from mtsp.io.write.itinerary import itinerary
from mtsp.model import clock
from mtsp.model.crew import route_name
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.plots.layout import drawing_coordinates, is_schematic
from mtsp.plots.palette import route_colour
from mtsp.plots.routes import styles_by_bearing
from mtsp.support.words import counted, length_text

_WIDTH, _HEIGHT, _MARGIN = 700, 280, 18
_MOST_NUMBERED = 60
_MOST_DOTS_IN_ALL = 100_000
_MOST_COLUMNS = 6
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)


def render_sheets(solution: Solution, start_time: time | None = None) -> bytes:
    problem, styles = solution.problem, styles_by_bearing(solution)
    columns = [
        title for title, cells in problem.columns.items() if any(cells) and not _is_rule(problem, title)
    ]
    sheets = [
        {
            "name": route_name(problem, salesman),
            "number": salesman + 1,
            "colour": route_colour(styles[salesman]),
            "facts": _facts(solution, salesman, start_time),
            "map": _map(solution, salesman),
            "rows": list(_rows(solution, salesman, start_time, columns[:_MOST_COLUMNS])),
        }
        for salesman, route in enumerate(solution.routes)
        if route
    ]
    page = _TEMPLATES.get_template("sheets.html").render(
        title=problem.name,
        sheets=sheets,
        routes=len(solution.routes),
        columns=columns[:_MOST_COLUMNS],
        left_out=columns[_MOST_COLUMNS:],
        timed=start_time is not None,
        stays=bool(problem.crew.service.any()),
        map_note="Schematic" if is_schematic(problem) else "North is up" if problem.geographic else "",
        width=_WIDTH,
        height=_HEIGHT,
    )
    return page.encode()


def _is_rule(problem: Problem, title: str) -> bool:
    """The sheet has these already, and after a move the file's salesman would be wrong."""
    return salesman_fit(title) > 1 or (service_fit(title) > 1 and isinstance(problem.service, tuple))


def _facts(solution: Solution, salesman: int, start_time: time | None) -> list[str]:
    problem, length = solution.problem, solution.lengths[salesman]
    facts = [counted(len(solution.routes[salesman]), "stop"), _short(length, problem.length_unit)]
    if problem.unit and problem.unit != problem.length_unit:
        facts.append(_short(math.fsum(solution.legs(salesman)), problem.unit))
    if start_time is not None:
        facts.append(" to ".join(clock.clock_text(problem, start_time, at) for at in (0, length)))
    return facts


def _rows(
    solution: Solution, salesman: int, start_time: time | None, columns: list[str]
) -> Iterator[dict[str, Any]]:
    problem = solution.problem
    when = (
        partial(clock.clock_text, problem, start_time)
        if start_time
        else partial(_short, unit=problem.length_unit)
    )
    for visit in itinerary(solution, salesman):
        yield {
            "number": visit.order if visit.role == "stop" else visit.role.title(),
            "is_stop": visit.role == "stop",
            "name": visit.name,
            "cells": [problem.columns[title][visit.place] for title in columns],
            "leg": _short(visit.leg, problem.unit) if visit.order else "",
            "arrive": when(visit.arrival) if visit.order or not problem.crew.service.any() else "",
            "leave": "" if visit.role == "end" else when(visit.departure),
        }


def _map(solution: Solution, salesman: int) -> dict[str, Any]:
    """The route, as large as fits, among the other places."""
    problem, path = solution.problem, list(solution.path(salesman))
    points = drawing_coordinates(problem)
    low, high = points[path].min(axis=0), points[path].max(axis=0)
    frame = np.array([_WIDTH, _HEIGHT])
    scale = float(((high - low) / (frame - 2 * _MARGIN)).max()) or 1.0
    on_paper = ((points - (low + high) / 2) / scale * [1, -1] + frame / 2).round(1)
    others = np.delete(on_paper, path, axis=0)
    others = others[((others > 0) & (others < frame)).all(axis=1)]
    stops = on_paper[list(solution.routes[salesman])].tolist()
    return {
        "line": " ".join(f"{x},{y}" for x, y in on_paper[path].tolist()),
        "others": others.tolist() if len(others) * problem.salesmen <= _MOST_DOTS_IN_ALL else [],
        "stops": stops if len(stops) <= _MOST_NUMBERED else [],
        "start": on_paper[path[0]].tolist(),
        "end": on_paper[path[-1]].tolist() if not problem.open_routes and path[-1] != path[0] else None,
    }


def _short(length: float, unit: str) -> str:
    """A driver needs no hundredths."""
    if unit == "min" and math.isfinite(length):
        hours, minutes = divmod(round(length), 60)
        return f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min"
    return f"{length:,.1f} {unit}" if unit in ("km", "mi", "m") else length_text(length, unit)
