"""The map of stops and routes."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mtsp.model.clock import clock_of, rounded_text
from mtsp.model.crew import is_named, route_name
from mtsp.model.lines import route_lines
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.plots.districts import district_traces
from mtsp.plots.layout import drawing_coordinates, map_layout
from mtsp.plots.palette import (
    COLOURS,
    INK,
    MUTED,
    PAPER,
    STYLES,
    WARNING,
    route_colour,
    route_dash,
    translucent,
)
from mtsp.plots.past import failed_stops, legs_behind
from mtsp.plots.roads import line_trace, pieces_along, projected, street_traces, with_gaps
from mtsp.plots.selection import NOTHING, Selection, salesman_code
from mtsp.plots.text import Figure, Trace, plain, shortened
from mtsp.support.arrays import Floats
from mtsp.support.words import length_text

# A browser draws a long line quickly, but each marker, label and arrow slowly.
MOST_MARKED = 600
MOST_DETAILED = 3000
MOST_NAMED = 25
MOST_NUMBERED_ROUTES = 40
MOST_ARROWS = 200
_MOST_ROLES, _STOPS_FOR_A_BEARING = 12, 300
_TINY = 0.4
_ARROWS_AT, _NUMBERS_AT = (0.12, 0.37, 0.57, 0.8), (0.2, 0.25, 0.3, 0.44, 0.5, 0.65, 0.72)


def route_figure(
    problem: Problem,
    solution: Draft | None = None,
    *,
    styles: Sequence[int] | None = None,
    street_map: bool = False,
    selection: Selection = NOTHING,
    scale: float = 1.0,
    on_the_clock: bool = False,
    on_roads: bool = True,
    most_named: int = MOST_NAMED,
    districts: bool = False,
) -> Figure:
    """The stops, with the routes if there are any. A point's `customdata` is its place.

    Route k has the palette's style `styles[k]`, by default k. Only the dashboard can draw the `street_map`.
    `scale` is its size beside the usual one. A small map has smaller dots, and a tiny one no labels.
    `on_the_clock`, it speaks of times of day and rounded lengths. Routes follow the problem's roads, if
    it has any; a live run, which cannot wait for their lines, turns `on_roads` off.
    All places are named if they are no more than `most_named`, or else those of the chosen route if they are.
    `districts` shades the area of each route's stops.
    """
    dot = scale**0.5 * float(np.interp(np.log10(problem.size / scale**2), [1, 2, 3, 5], [9, 6, 3.5, 1.5]))
    is_tiny = scale < _TINY
    if solution is None or not any(solution.routes):
        traces = [_stops(problem, dot)]
    else:
        styles = range(len(solution.routes)) if styles is None else styles
        behind = legs_behind(solution)
        lines = (
            [projected(problem, line) for line in route_lines(solution)] if problem.roads and on_roads else []
        )
        past = [solution.path(salesman)[: legs + 1] for salesman, legs in enumerate(behind) if legs]
        if lines and past:
            lines = [_along_roads(problem, _ahead(solution, k, legs)) for k, legs in enumerate(behind)]
        weight = 0.6 if is_tiny else 1.0
        traces = _routes(solution, styles, lines, behind, dot, weight, selection.salesman, on_the_clock)
        traces = [*_past(problem, past, bool(lines), dot), *traces] if past else traces
        traces = [*district_traces(solution, styles), *traces] if districts else traces
        traces += (
            [_crosses(problem, solution.unserved, "Unserved", "In no route")] if solution.unserved else []
        )
        traces += (
            [_crosses(problem, failed, "Failed", "Failed")] if (failed := failed_stops(solution)) else []
        )
        if (
            problem.directed
            or problem.open_routes
            or problem.windows
            or problem.day.collects
            or (problem.crew.starts != problem.crew.ends).any()
        ):
            traces.append(_arrows(solution, styles, lines, behind))
        if 1 < len(solution.routes) <= MOST_NUMBERED_ROUTES and not is_tiny:
            traces.append(_numbers(solution, styles, lines, behind))
    if (named := _named(problem, solution, selection, most_named)) and not is_tiny:
        traces.append(_names(problem, named, selection.stop))
    marks = [*_rings(problem, selection.stop), _bases(problem)]
    on_top = [mark | {"type": traces[0]["type"]} for mark in marks]  # WebGL would cover any drawn otherwise.
    return {
        "data": [*street_traces(problem), *traces, *on_top],
        "layout": map_layout(problem, street_map=street_map, axes=not is_tiny),
    }


def bare_figure(problem: Problem, *, street_map: bool, scale: float) -> Figure:
    """The map with only its bases, for routes that are sketched over it."""
    layout = map_layout(problem, street_map=street_map, axes=scale >= _TINY)
    return {"data": [*street_traces(problem), _bases(problem)], "layout": layout}


def styles_by_bearing(solution: Draft) -> list[int]:
    """Styles that go round the depot: neighbours differ, and colours stay when a solver renumbers routes."""
    if solution.problem.team or is_named(solution.problem, 0):  # Each is somebody, and keeps a colour.
        return list(range(len(solution.routes)))
    points = drawing_coordinates(solution.problem)
    offsets = points - points[solution.problem.depot]
    ahead = complex(*offsets.mean(axis=0)) or 1
    samples = (list(route[:: 1 + len(route) // _STOPS_FOR_A_BEARING]) for route in solution.routes)
    centres = np.array([complex(*offsets[stops].sum(axis=0)) for stops in samples])
    bearings = np.where([bool(route) for route in solution.routes], np.angle(centres / ahead), np.inf)
    return bearings.argsort(kind="stable").argsort().tolist()


def _at(problem: Problem, places: Sequence[int] | np.ndarray) -> Trace:
    """Points at `places`; -1 breaks the line."""
    places = np.asarray(places, np.int32)
    x, y = np.where(places[:, None] < 0, np.nan, drawing_coordinates(problem)[places]).T
    return {"type": "scatter", "x": x, "y": y, "customdata": places}


def _stops(problem: Problem, dot: float) -> Trace:
    stops = problem.crew.stops
    return _at(problem, stops) | {
        "type": "scatter" if problem.size <= MOST_DETAILED else "scattergl",
        "name": "Stops",
        "mode": "markers",
        "marker": {"color": MUTED, "size": dot},
        "text": [plain(problem.names[stop]) for stop in stops.tolist()],
        "hovertemplate": "<b>%{text}</b><extra></extra>",
    }


def _crosses(problem: Problem, stops: Sequence[int], name: str, words: str) -> Trace:
    return _at(problem, stops) | {
        "name": name,
        "mode": "markers",
        "marker": {"symbol": "x", "color": WARNING, "size": 9},
        "text": [plain(problem.names[stop]) for stop in stops],
        "hovertemplate": f"<b>%{{text}}</b><br>{words}<extra></extra>",
    }


def _ahead(solution: Draft, salesman: int, behind: int) -> list[int]:
    """The rest of his path, or else its last leg."""
    path = solution.path(salesman)
    return list(path[min(behind, len(path) - 2) :])


def _along_roads(problem: Problem, path: Sequence[int]) -> Floats:
    assert problem.roads
    assert problem.coordinates is not None
    return projected(problem, problem.roads.line(list(map(tuple, problem.coordinates[list(path)].tolist()))))


def _past(problem: Problem, paths: list[tuple[int, ...]], on_roads: bool, dot: float) -> list[Trace]:
    """What has been driven is thin and grey."""
    places, line = (
        [place for path in paths for place in (*path, -1)],
        {"color": translucent(MUTED, 0.55), "width": 1.2},
    )
    trace = _at(problem, places) | {
        "name": "Past",
        "mode": "markers" if on_roads else "lines+markers" if problem.size <= MOST_MARKED else "lines",
        "line": line,
        "marker": {"color": PAPER, "size": dot, "line": {"color": MUTED, "width": 1.2}},
        "text": [plain(problem.names[place]) for place in places],
        "hovertemplate": "<b>%{text}</b><br>Past<extra></extra>",
    }
    if not on_roads:
        return [trace]
    driven = with_gaps(_along_roads(problem, path) for path in paths)
    return [line_trace(driven, line) | {"name": "Past on roads"}, trace]


def _routes(
    solution: Draft,
    styles: Sequence[int],
    on_roads: list[Floats],
    behind: list[int],
    dot: float,
    weight: float,
    chosen: int | None,
    on_the_clock: bool,
) -> list[Trace]:
    """One trace for all routes of a style, and last, on top, one for the `chosen` or else the longest."""
    longest = solution.lengths.index(solution.max) if chosen is None else chosen
    alike = defaultdict(list)
    for salesman, route in enumerate(solution.routes):
        if route and salesman != longest:
            alike[styles[salesman] % STYLES].append(salesman)
    width = weight * float(np.interp(np.log10(solution.problem.size), [2, 4, 5], [1.8, 1.0, 0.6]))
    faint = {} if chosen is None else {"opacity": 0.3}

    def drawn(salesmen: list[int], style: int, width: float) -> list[Trace]:
        trace = _lines(solution, on_the_clock, salesmen, behind, style, width, dot)
        if not on_roads:
            return [trace]
        line = line_trace(
            with_gaps(on_roads[k] for k in salesmen if behind[k] < len(solution.path(k)) - 1), trace["line"]
        )
        return [line | {"name": "On roads"}, trace | {"mode": "markers"}]

    others = [
        one | faint for style, salesmen in sorted(alike.items()) for one in drawn(salesmen, style, width)
    ]
    solid = styles[longest] % len(COLOURS)
    return [*others, *drawn([longest], solid, width * (2.3 if others else 1.3))]


def _lines(
    solution: Draft,
    on_the_clock: bool,
    salesmen: list[int],
    behind: list[int],
    style: int,
    width: float,
    dot: float,
) -> Trace:
    problem = solution.problem
    places = [place for salesman in salesmen for place in (*solution.path(salesman)[behind[salesman] :], -1)]
    texts = [
        text
        for salesman in salesmen
        for text in (*_hovers(solution, salesman, on_the_clock)[behind[salesman] :], "")
    ]
    title = ", ".join(_route_title(solution, salesman, on_the_clock) for salesman in salesmen[:2])
    # Where the texts are bare names, the route is named only if the trace holds no other.
    suffix = "<br>%{fullData.name}" if problem.size > MOST_DETAILED and len(salesmen) == 1 else ""
    return _at(problem, places[:-1]) | {
        "name": title,
        "mode": "lines+markers" if problem.size <= MOST_MARKED else "lines",
        "line": {"color": route_colour(style), "dash": route_dash(style), "width": width},
        "marker": {"color": route_colour(style), "size": dot + width - 2},
        "text": texts[:-1],
        "hovertemplate": f"%{{text}}{suffix}<extra></extra>",
    }


def _route_title(solution: Draft, salesman: int, rounded: bool) -> str:
    length = solution.lengths[salesman]
    longest = " (longest)" if length == solution.max and len(solution.routes) > 1 else ""
    name = shortened(route_name(solution.problem, salesman), 40)
    return plain(
        f"{name}: {(rounded_text if rounded else length_text)(length, solution.problem.length_unit)}{longest}"
    )


def _hovers(solution: Draft, salesman: int, on_the_clock: bool) -> list[str]:
    problem = solution.problem
    names = [plain(problem.names[place]) for place in solution.path(salesman)]
    if problem.size > MOST_DETAILED:
        return names
    title, count = _route_title(solution, salesman, on_the_clock), len(solution.routes[salesman])
    unit = plain(problem.length_unit)
    hovers = [f"<b>{name}</b><br>{title}" for name in names]
    walk, clock = solution.walk(salesman), clock_of(problem) if on_the_clock else None
    # Arrays, since making each event would take a live map four times as long.
    stops = np.flatnonzero(walk.activities != walk.places[0]) + 1
    for number, (at, so_far) in enumerate(zip(stops.tolist(), walk.arrivals[stops].tolist(), strict=True), 1):
        when = f"at {clock.text(walk.leaves + so_far)}" if clock else f"after {length_text(so_far, unit)}"
        hovers[at] += f"<br>Stop {number} of {count}, {when}"
    return hovers


def _arrows(solution: Draft, styles: Sequence[int], on_roads: list[Floats], behind: list[int]) -> Trace:
    """Arrowheads on the legs that have most room for one, or a few along each route's roads."""
    points = drawing_coordinates(solution.problem)
    paths = [points[_ahead(solution, salesman, legs)] for salesman, legs in enumerate(behind)]
    pieces = [pieces_along(line, _ARROWS_AT) for line in on_roads] or [
        (path[:-1], path[1:]) for path in paths
    ]
    starts, ends = map(np.concatenate, zip(*pieces, strict=True))
    owners = np.repeat(styles, [len(first) for first, _ in pieces])
    room: Floats = np.hypot(*(ends - starts).T)
    if solution.problem.directed or on_roads:
        shown = np.argsort(-room)[: min(MOST_ARROWS, np.count_nonzero(room))]
    else:  # One a route tells its start from its end.
        last = np.cumsum([len(path) - 1 for path in paths])
        longest = [first + room[first:end].argmax() for first, end in pairwise([0, *last])]
        shown = np.array([leg for leg in longest if room[leg]][:MOST_ARROWS], int)
    starts, steps = starts[shown], (ends - starts)[shown]
    x, y = (starts + 0.56 * steps).T  # Off centre, so that there and back do not cover each other.
    marker = {
        "symbol": "arrow",
        "size": 14,
        "angle": np.degrees(np.arctan2(*steps.T)),
        "color": [route_colour(style) for style in owners[shown]],
    }
    return {"name": "Direction", "x": x, "y": y, "mode": "markers", "marker": marker, "hoverinfo": "skip"}


def _numbers(solution: Draft, styles: Sequence[int], on_roads: list[Floats], behind: list[int]) -> Trace:
    """Each route's number, so that colour is not the only signal."""
    points = drawing_coordinates(solution.problem)
    busy = [salesman for salesman, route in enumerate(solution.routes) if route]
    if on_roads:
        spots = [_clearest(points, pieces_along(on_roads[k], _NUMBERS_AT)[1], on_roads[k][0]) for k in busy]
    else:
        spots = [_spot(points, points[_ahead(solution, k, behind[k])]) for k in busy]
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
        "customdata": list(map(salesman_code, busy)),
        "hoverinfo": "none",
    }


def _spot(points: Floats, path: Floats) -> Floats:
    """On a leg, before its arrow, away from the start and clear of the stops."""
    return _clearest(points, 0.7 * path[:-1] + 0.3 * path[1:], path[0], np.hypot(*np.diff(path, axis=0).T))


def _clearest(points: Floats, spots: Floats, start: Floats, room: Floats | float = 1.0) -> Floats:
    if len(points) <= MOST_MARKED:
        room = np.linalg.norm(spots[:, None] - points, axis=2).min(axis=1)
    return spots[int((room * np.hypot(*(spots - start).T)).argmax())]


def _named(problem: Problem, solution: Draft | None, selection: Selection, most: int) -> list[int]:
    """Those first whose names matter most, for where there is not room for all."""
    first = [] if selection.stop is None else [selection.stop]
    route = solution.path(selection.salesman) if solution and selection.salesman is not None else ()
    first += route if len(route) <= most else ()
    everywhere = (problem.depot, *range(problem.size)) if problem.size <= most else ()
    return list(dict.fromkeys([*first, *everywhere]))


def _names(problem: Problem, places: list[int], selected: int | None) -> Trace:
    room = {problem.depot: 16, selected: 22}
    return _at(problem, places) | {
        "name": "Names",
        "meta": {"names": True},  # The dashboard moves them apart.
        "mode": "markers+text",
        "marker": {"size": [room.get(place, 12) for place in places], "opacity": 0},  # Keeps the text clear.
        "text": [plain(shortened(problem.names[place], 20)) for place in places],
        "textposition": "top center",
        "textfont": {"color": INK, "size": 11, "shadow": "auto"},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _rings(problem: Problem, selected: int | None) -> list[Trace]:
    pins = [stop for stop, _ in problem.assigned[:MOST_MARKED]]
    looks = (
        ("Pinned", pins, "diamond-open", 11),
        ("Selected", [] if selected is None else [selected], "circle-open", 22),
    )
    return [
        _at(problem, places)
        | {"name": name, "mode": "markers", "hoverinfo": "skip"}
        | {"marker": {"symbol": symbol, "size": size, "color": INK, "line": {"width": size / 9}}}
        for name, places, symbol, size in looks
        if places
    ]


def _bases(problem: Problem) -> Trace:
    """A star where somebody starts, a square where routes only end, a hollow star for a base not in use."""
    crew, roles = problem.crew, defaultdict(list)
    starts, ends = crew.starts.tolist(), crew.ends.tolist()
    for member, start, end in zip(problem.team, starts, ends, strict=False):
        name = plain(shortened(member.name, 40))
        roles[start].append(f"{name} starts{' and ends' if end == start else ''} here")
        if end not in (start, NOWHERE):
            roles[end].append(f"{name} ends here")
    places = np.delete(np.arange(problem.size), crew.stops).tolist()
    unused = "A base that is not in use" if problem.team else "Depot"
    return _at(problem, places) | {
        "name": "Depot",
        "mode": "markers",
        "marker": {
            "symbol": ["star" if p in starts else "square" if p in ends else "star-open" for p in places],
            "size": [18 if place in starts else 12 for place in places],
            "color": INK,
            "opacity": 1,
            "line": {"color": PAPER, "width": 1.5},
        },
        "text": [plain(problem.names[place]) for place in places],
        "hovertext": ["<br>".join(roles[place][:_MOST_ROLES]) or unused for place in places],
        "hovertemplate": "<b>%{text}</b><br>%{hovertext}<extra></extra>",
    }
