"""The map of stops and routes."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from mtsp.jit import Floats
from mtsp.plots.layout import drawing_coordinates, map_layout
from mtsp.plots.palette import COLOURS, INK, MUTED, PAPER, STYLES, route_colour, route_dash
from mtsp.plots.text import Figure, Trace, length_text, plain, shortened
from mtsp.problem import Problem
from mtsp.solution import Solution

# A browser draws a long line quickly, but each marker, label and arrow slowly.
MOST_MARKED = 600
MOST_DETAILED = 3000
MOST_NAMED = 25
MOST_NUMBERED_ROUTES = 40
MOST_ARROWS = 200


def route_figure(
    problem: Problem,
    solution: Solution | None = None,
    *,
    styles: Sequence[int] | None = None,
    street_map: bool = False,
) -> Figure:
    """The stops, with the routes if there are any. A point's `customdata` is its place.

    Route k has the palette's style `styles[k]`, by default k. Only the dashboard can draw the `street_map`.
    """
    if solution is None:
        traces = [_stops(problem)]
    else:
        styles = range(len(solution.routes)) if styles is None else styles
        traces = _routes(solution, styles)
        if problem.directed:
            traces.append(_arrows(solution, styles))
        if 1 < len(solution.routes) <= MOST_NUMBERED_ROUTES:
            traces.append(_numbers(solution, styles))
    if problem.size <= MOST_NAMED:
        traces.append(_names(problem))
    return {"data": [*traces, _depot(problem)], "layout": map_layout(problem, street_map=street_map)}


def styles_by_bearing(solution: Solution) -> list[int]:
    """Styles that go round the depot: neighbours differ, and colours stay when a solver renumbers routes."""
    points = drawing_coordinates(solution.problem)
    offsets = points - points[solution.problem.depot]
    ahead = complex(*offsets.mean(axis=0)) or 1
    centres = np.array([complex(*offsets[list(route)].sum(axis=0)) for route in solution.routes])
    bearings = np.where([bool(route) for route in solution.routes], np.angle(centres / ahead), np.inf)
    return bearings.argsort(kind="stable").argsort().tolist()


def _at(problem: Problem, places: Sequence[int] | np.ndarray) -> Trace:
    """Points at `places`; -1 breaks the line."""
    places = np.asarray(places, np.int32)
    x, y = np.where(places[:, None] < 0, np.nan, drawing_coordinates(problem)[places]).T
    return {"type": "scatter", "x": x, "y": y, "customdata": places}


def _marker_size(problem: Problem) -> float:
    return float(np.interp(np.log10(problem.size), [1, 2, 3, 5], [9, 6, 3.5, 1.5]))


def _stops(problem: Problem) -> Trace:
    stops = np.delete(np.arange(problem.size), problem.depot)
    return _at(problem, stops) | {
        "type": "scatter" if problem.size <= MOST_DETAILED else "scattergl",
        "name": "Stops",
        "mode": "markers",
        "marker": {"color": MUTED, "size": _marker_size(problem)},
        "text": [plain(problem.names[stop]) for stop in stops.tolist()],
        "hovertemplate": "<b>%{text}</b><extra></extra>",
    }


def _routes(solution: Solution, styles: Sequence[int]) -> list[Trace]:
    """One trace for all routes of a style, and last, on top, one for the longest."""
    longest = solution.lengths.index(solution.max)
    alike = defaultdict(list)
    for salesman, route in enumerate(solution.routes):
        if route and salesman != longest:
            alike[styles[salesman] % STYLES].append(salesman)
    width = float(np.interp(np.log10(solution.problem.size), [2, 4, 5], [1.8, 1.0, 0.6]))
    others = [_lines(solution, salesmen, style, width) for style, salesmen in sorted(alike.items())]
    solid = styles[longest] % len(COLOURS)
    return [*others, _lines(solution, [longest], solid, width * (2.3 if others else 1.3))]


def _lines(solution: Solution, salesmen: list[int], style: int, width: float) -> Trace:
    problem = solution.problem
    places = [place for salesman in salesmen for place in (*solution.path(salesman), -1)]
    texts = [text for salesman in salesmen for text in (*_hovers(solution, salesman), "")]
    title = ", ".join(_route_title(solution, salesman) for salesman in salesmen[:2])
    # Where the texts are bare names, the route is named only if the trace holds no other.
    suffix = "<br>%{fullData.name}" if problem.size > MOST_DETAILED and len(salesmen) == 1 else ""
    return _at(problem, places[:-1]) | {
        "name": title,
        "mode": "lines+markers" if problem.size <= MOST_MARKED else "lines",
        "line": {"color": route_colour(style), "dash": route_dash(style), "width": width},
        "marker": {"color": route_colour(style), "size": _marker_size(problem) + width - 2},
        "text": texts[:-1],
        "hovertemplate": f"%{{text}}{suffix}<extra></extra>",
    }


def _route_title(solution: Solution, salesman: int) -> str:
    length = solution.lengths[salesman]
    longest = " (longest)" if length == solution.max and len(solution.routes) > 1 else ""
    return f"Route {salesman + 1}: {plain(length_text(length, solution.problem.unit))}{longest}"


def _hovers(solution: Solution, salesman: int) -> list[str]:
    problem = solution.problem
    names = [plain(problem.names[place]) for place in solution.path(salesman)]
    if problem.size > MOST_DETAILED:
        return names
    title, count, unit = _route_title(solution, salesman), len(solution.routes[salesman]), plain(problem.unit)
    hovers = [f"<b>{name}</b><br>{title}" for name in names]
    for number, so_far in enumerate(solution.legs(salesman).cumsum()[:count].tolist(), 1):
        hovers[number] += f"<br>Stop {number} of {count}, after {length_text(so_far, unit)}"
    return hovers


def _arrows(solution: Solution, styles: Sequence[int]) -> Trace:
    """Arrowheads on the legs that have most room for one."""
    points = drawing_coordinates(solution.problem)
    paths = [solution.path(salesman) for salesman in range(len(solution.routes))]
    starts, ends = (points[np.concatenate([p[part] for p in paths])] for part in (np.s_[:-1], np.s_[1:]))
    owners = np.repeat(styles, [len(path) - 1 for path in paths])
    room: Floats = np.hypot(*(ends - starts).T)
    shown = np.argsort(-room)[: min(MOST_ARROWS, np.count_nonzero(room))]
    starts, steps = starts[shown], (ends - starts)[shown]
    x, y = (starts + 0.56 * steps).T  # Off centre, so that there and back do not cover each other.
    marker = {
        "symbol": "arrow",
        "size": 14,
        "angle": np.degrees(np.arctan2(*steps.T)),
        "color": [route_colour(style) for style in owners[shown]],
    }
    return {"name": "Direction", "x": x, "y": y, "mode": "markers", "marker": marker, "hoverinfo": "skip"}


def _numbers(solution: Solution, styles: Sequence[int]) -> Trace:
    """Each route's number, so that colour is not the only signal: on a long leg, away from the depot."""
    points = drawing_coordinates(solution.problem)
    away = np.hypot(*(points - points[solution.problem.depot]).T)
    busy = [salesman for salesman, route in enumerate(solution.routes) if route]
    spots = []
    for path in (np.array(solution.path(salesman)) for salesman in busy):
        leg = (
            np.hypot(*np.diff(points[path], axis=0).T) * np.minimum(away[path[1:]], away[path[:-1]])
        ).argmax()
        inner, outer = sorted(path[leg : leg + 2], key=away.__getitem__)
        spots.append(0.35 * points[inner] + 0.65 * points[outer])
    x, y = np.transpose(spots)
    ring = {"color": [route_colour(styles[k]) for k in busy], "width": 1.5}
    return {
        "x": x,
        "y": y,
        "name": "Route numbers",
        "mode": "markers+text",
        "marker": {"symbol": "square", "color": PAPER, "size": 15, "line": ring},
        "text": [str(salesman + 1) for salesman in busy],
        "textfont": {"color": INK, "size": 10, "weight": 600},
        "hoverinfo": "skip",
    }


def _names(problem: Problem) -> Trace:
    return _at(problem, range(problem.size)) | {
        "name": "Names",
        "mode": "markers+text",
        "marker": {"size": 16, "opacity": 0},  # Keeps the text clear of the stop.
        "text": [plain(shortened(name, 20)) for name in problem.names],
        "textposition": "top center",
        "textfont": {"color": INK, "size": 11},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _depot(problem: Problem) -> Trace:
    return _at(problem, [problem.depot]) | {
        "name": "Depot",
        "mode": "markers",
        "marker": {"symbol": "star", "size": 18, "color": INK, "line": {"color": PAPER, "width": 1.5}},
        "text": [plain(problem.names[problem.depot])],
        "hovertemplate": "<b>%{text}</b><br>Depot<extra></extra>",
    }
