"""A page to print for each salesman, in one HTML file that needs no network."""

import hashlib
import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from mtsp.io.read.rules.titles import salesman_fit
from mtsp.io.read.tables.words import is_surely_depot
from mtsp.io.roads.spelling import address_key
from mtsp.io.write.phones import names_phones, with_phones
from mtsp.io.write.remarks import WHY_SKIPPED, map_credit, unserved_visits
from mtsp.model.addresses import FOUND_AS, address_columns, address_text
from mtsp.model.clock import MINUTES_A_DAY, Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.itinerary import (
    USUAL_KINDS,
    cargo_at,
    count_texts,
    itinerary,
    window_of,
    windows_at,
    windows_text,
)
from mtsp.model.lines import route_lines
from mtsp.model.problem import Problem
from mtsp.model.rules.loads import load_texts
from mtsp.model.solution import Draft
from mtsp.model.understood import understood_text
from mtsp.model.walk import Walk
from mtsp.planning.under_way import now_of, stop_states
from mtsp.plots.layout import drawing_coordinates, is_schematic
from mtsp.plots.palette import route_colour
from mtsp.plots.roads import projected, street_lines
from mtsp.plots.routes import styles_by_bearing
from mtsp.support.arrays import Floats
from mtsp.support.words import quoted

_WIDTH, _HEIGHT, _MARGIN = 700, 280, 18
_MOST_NUMBERED = 60
_MOST_DOTS_IN_ALL = 200_000
_MOST_COLUMNS = 6
_USUAL_NIGHT = 3 * 60
_HAS_ITS_OWN_COLUMN = ("Time at a stop", "Windows", "Loads", "Pickups", "Pairs", "Pickup or delivery")
"""Of what was understood."""
_TRAVEL_MODES = {"car": ("driving", "&dirflg=d"), "bike": ("bicycling", ""), "foot": ("walking", "&dirflg=w")}
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)


def render_sheets(
    solution: Draft, clock: Clock | None = None, only: Collection[int] | None = None, plan: str = ""
) -> bytes:
    """For all who have stops, or `only` for these salesmen. An idle one then gets an empty sheet.

    All prints with one id of a `plan` share their ticks. Without it, the routes tell one plan from another.
    """
    problem, styles, walks = solution.problem, styles_by_bearing(solution), solution.walks()
    (columns, left_out), lines = _own_columns(problem), route_lines(solution) if problem.roads else None
    chosen = [k for k, route in enumerate(solution.routes) if route] if only is None else sorted(only)
    sheets = [
        {
            "name": route_name(problem, salesman),
            "number": salesman + 1,
            "colour": route_colour(styles[salesman]),
            "facts": _facts(problem, walks[salesman], clock),
            "map": _map(solution, salesman, lines[salesman] if lines else None),
            "rows": list(_rows(problem, walks[salesman], clock, columns)),
        }
        for salesman in chosen
    ]
    unserved = (
        [*(one[1:] for one in unserved_visits(solution)), *((name, WHY_SKIPPED) for name in problem.skipped)]
        if only is None
        else []
    )
    ticks = _tick_keys(problem)
    page = _TEMPLATES.get_template("sheets.html").render(
        title=problem.name,
        sheets=sheets,
        routes=len(solution.routes),
        columns=list(columns),
        understood=understood_text(problem),
        left_out=left_out,
        unserved=unserved,
        credit=map_credit(problem),
        timed=clock is not None,
        states=stop_states(solution),
        ticks=ticks,
        plan=_digest(plan or (ticks, solution.routes)),
        goes_on=now_of(solution) is not None or (only is not None and not plan),
        night=_night(walks, clock),
        map_note=_map_note(problem),
        width=_WIDTH,
        height=_HEIGHT,
    )
    return page.encode()


def sheet_digests(draft: Draft, clock: Clock | None) -> dict[str, str]:
    """By name, for each salesman with stops: a text that changes whenever a row of his sheet does."""
    problem, columns = draft.problem, _own_columns(draft.problem)[0]

    def said(row: dict[str, Any]) -> dict[str, Any]:
        """Without what only another salesman's stops change."""
        return row | {"place": None, "cells": [cell for cell in row["cells"] if cell != [("", "")]]}

    return {
        name: _digest([said(row) for row in _rows(problem, walk, clock, columns)])
        for name, walk in zip(problem.crew.names, draft.walks(), strict=True)
        if len(walk.stops)
    }


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:12]


def _own_columns(problem: Problem) -> tuple[dict[str, tuple[str, ...]], list[str]]:
    """The user's columns that are shown, with an address as one, and the titles of those without room."""
    titles = [
        title
        for title, cells in problem.columns.items()
        if any(cells) and title != FOUND_AS and not _is_rule(problem, title)
    ]
    address = [titles[k] for k in address_columns(titles)]
    address = address if len(address) > 1 else []
    shown = {title: problem.columns[title] for title in titles if title not in address}
    if address:
        cells = zip(*(problem.columns[title] for title in address), strict=True)
        texts = (address_text(address, parts) for parts in cells)
        whole = tuple("" if text == name else text for text, name in zip(texts, problem.names, strict=True))
        shown = {"Address": whole} | shown if any(whole) else shown
    left_out = sorted(shown, key=lambda title: not names_phones(title))[_MOST_COLUMNS:]
    return {title: cells for title, cells in shown.items() if title not in left_out}, left_out


def _tick_keys(problem: Problem) -> list[str]:
    """By place, what a browser keeps its tick under: the same in every print of this day."""
    points = [None] * problem.size if problem.coordinates is None else problem.coordinates.tolist()
    keys, seen = [], Counter[str]()
    for place in zip(problem.names, points, strict=True):
        seen[key := _digest((problem.name, place))] += 1
        keys.append(f"{key}-{seen[key]}")
    return keys


def _night(walks: list[Walk], clock: Clock | None) -> int:
    """The minute of the day that is furthest from the work. A tick lasts until then."""
    busy = [walk for walk in walks if len(walk.stops) and walk.length < math.inf]
    if not (busy and clock and clock.tells_the_time):
        return _USUAL_NIGHT
    first, last = min(walk.leaves for walk in busy), max(walk.leaves + walk.length for walk in busy)
    return (clock.minutes((first + last) / 2) + MINUTES_A_DAY // 2) % MINUTES_A_DAY


def _map_note(problem: Problem) -> str:
    if problem.roads and problem.roads.complaint:
        return "Some legs are drawn straight"
    return "Schematic" if is_schematic(problem) else "North is up" if problem.geographic else ""


def _links(problem: Problem, place: int) -> dict[str, str]:
    """Each opens a phone's navigation, from wherever it is."""
    if not problem.geographic or problem.coordinates is None or problem.metric == "geo":
        return {}
    latitude, longitude = problem.coordinates[place].tolist()
    at = f"{latitude:.6f},{(longitude + 180) % 360 - 180:.6f}"
    google, apple = _TRAVEL_MODES[problem.roads.profile if problem.roads else "car"]
    return {
        "Google": f"https://www.google.com/maps/dir/?api=1&destination={at}&travelmode={google}",
        "Apple": f"https://maps.apple.com/?daddr={at}{apple}",
        "Other": f"geo:{at}?q={at}",
    }


def _found_as(problem: Problem, place: int) -> str:
    """What the map's address adds to the user's cells: nothing, the town, or all of it."""
    if FOUND_AS not in problem.columns:
        return ""
    found = problem.columns[FOUND_AS][place]
    others = (cells[place] for title, cells in problem.columns.items() if title != FOUND_AS)
    written = set(address_key(" ".join([problem.names[place], *others])).split())
    house, _, town = found.partition(", ")
    if not all(any(_stands_for(own, word) for own in written) for word in address_key(house).split()):
        return found
    return town if any(word.isalpha() for word in set(address_key(town).split()) - written) else ""


def _stands_for(short: str, word: str) -> bool:
    """As Blvd does for Boulevard."""
    letters = iter(word)
    return short == word or (word.isalpha() and short[0] == word[0] and all(one in letters for one in short))


def _is_rule(problem: Problem, title: str) -> bool:
    """The sheet has these already, and after a move the file's salesman would be wrong."""
    named = " ".join(problem.understood.get(caption, "") for caption in _HAS_ITS_OWN_COLUMN)
    return salesman_fit(title) > 1 or quoted(title) in named or is_surely_depot(title)


def _facts(problem: Problem, walk: Walk, clock: Clock | None) -> list[str]:
    facts = [*count_texts(walk), rounded_text(walk.length, problem.length_unit)]
    if problem.unit and problem.unit != problem.length_unit:
        facts.append(rounded_text(math.fsum(walk.legs), problem.unit))
    if walk.distances is not None:
        facts.append(rounded_text(math.fsum(walk.distances), problem.distance_unit))
    if clock is not None:
        facts.append(f"{clock.text(walk.leaves)} to {clock.text(walk.leaves + walk.length)}")
    return facts + load_texts(problem, walk)


def _rows(
    problem: Problem, walk: Walk, clock: Clock | None, columns: Mapping[str, tuple[str, ...]]
) -> Iterator[dict[str, Any]]:
    visits, unit = itinerary(walk), problem.length_unit
    when = clock.text if clock else partial(rounded_text, unit=unit)
    stays = any(visit.duration or window_of(visit.event) for visit in visits)
    for visit, cargo in zip(visits, cargo_at(problem, visits), strict=True):
        event, place, is_usual = visit.event, visit.place, visit.event.kind in USUAL_KINDS
        leg = (event.leg, problem.unit) if event.distance is None else (event.distance, problem.distance_unit)
        goal = place if visit.order else None
        yield {
            "kind": event.kind if is_usual else "between",
            "number": visit.number or (event.kind.title() if is_usual else ""),
            "name": visit.label,
            "place": event.place,
            "takes": rounded_text(visit.duration, unit) if visit.duration and not is_usual else "",
            "found": _found_as(problem, event.place) if is_usual else "",
            "handling": cargo.words[:1].upper() + cargo.words[1:],
            "asked": {
                "Window": windows_text(windows_at(problem, event), clock).replace(", ", ",\n"),
                "Load": cargo.amount,
                "On board": cargo.on_board,
            },
            "cells": [
                list(with_phones(title, cells[event.place] if is_usual else ""))
                for title, cells in columns.items()
            ],
            "links": {} if goal is None else _links(problem, goal),
            "leg": "" if goal is None else rounded_text(*leg),
            "arrive": when(event.arrival) if visit.order or not stays else "",
            "wait": f"wait until {when(event.start)}" if when(event.start) != when(event.arrival) else "",
            "leave": when(event.end) if stays and event.kind != "end" else "",
        }


def _map(solution: Draft, salesman: int, on_roads: Floats | None) -> dict[str, Any]:
    """The route, as large as fits, among the other places."""
    problem, path = solution.problem, list(solution.path(salesman))
    points = drawing_coordinates(problem)
    line = points[path] if on_roads is None else projected(problem, on_roads)
    low, high = line.min(axis=0), line.max(axis=0)
    frame = np.array([_WIDTH, _HEIGHT])
    scale = float(((high - low) / (frame - 2 * _MARGIN)).max()) or 1.0

    def placed(points: Floats) -> Floats:
        return ((points - (low + high) / 2) / scale * [1, -1] + frame / 2).round(1)

    has_dots = problem.size * problem.salesmen <= _MOST_DOTS_IN_ALL
    others = placed(np.delete(points, path, axis=0) if has_dots else points[:0])
    stops = placed(points[list(solution.routes[salesman])]).tolist()
    start, end = placed(points[[path[0], path[-1]]]).tolist()
    return {
        "line": " ".join(f"{x},{y}" for x, y in placed(line).tolist()),
        "streets": [(_outline(placed(streets)), width) for streets, width in street_lines(problem)],
        "others": others[((others > 0) & (others < frame)).all(axis=1)].tolist(),
        "stops": stops if len(stops) <= _MOST_NUMBERED else [],
        "start": start,
        "end": end if problem.crew.ends[salesman] == path[-1] != path[0] else None,
    }


def _outline(points: Floats) -> str:
    """An SVG path of the lines' visible pieces, in whole pixels."""
    points = points.round()
    first, second = points[:-1], points[1:]
    seen = ((np.maximum(first, second) > 0) & (np.minimum(first, second) < (_WIDTH, _HEIGHT))).all(axis=1)
    pieces, last = [], None
    for start, end in zip(first[seen].astype(int).tolist(), second[seen].astype(int).tolist(), strict=True):
        if start != end:
            if start != last:
                pieces.append(f"M{start[0]} {start[1]}")
            pieces.append(f" {end[0]} {end[1]}")
            last = end
    return "".join(pieces)
