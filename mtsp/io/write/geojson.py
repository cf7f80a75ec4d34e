"""GeoJSON: a point for each place, reload and break, and a line for each route."""

import json
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from mtsp.io.read.tables.grid import unique_titles
from mtsp.io.write.remarks import map_credit, unserved_visits
from mtsp.io.write.report import names_checksum, read_report
from mtsp.io.write.saved import FORMAT_VERSION, Outcome, Saved, finite, solution_of
from mtsp.model.clock import Clock
from mtsp.model.crew import route_name
from mtsp.model.itinerary import USUAL_KINDS, Visit, cargo_at, itinerary
from mtsp.model.lines import route_lines
from mtsp.model.problem import Problem
from mtsp.plots.palette import INK, MUTED, route_colour
from mtsp.plots.routes import styles_by_bearing
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError

Position = tuple[float, float]
_OF_A_POINT = (
    *("name", "role", "position", "salesman", "order", "leg", "running_total", "arrival"),
    *("marker-color", "marker-symbol"),
)


def lon_lat(problem: Problem) -> list[Position]:
    """Each place's longitude, from -180 to below 180, and its latitude."""
    assert problem.coordinates is not None
    return positions_of(problem.coordinates)


def positions_of(points: Floats) -> list[Position]:
    return [(lon if -180 <= lon < 180 else (lon + 180) % 360 - 180, lat) for lat, lon in points.tolist()]


def render_geojson(outcome: Outcome, clock: Clock | None = None) -> bytes:
    solution = solution_of(outcome)
    problem, lines = solution.problem, []
    positions, styles, followed = lon_lat(problem), styles_by_bearing(solution), route_lines(solution)
    points: list[dict[str, Any]] = [
        {"name": name, "role": "depot", "position": k} for k, name in enumerate(problem.names)
    ]
    between = []
    for salesman, (name, walk) in enumerate(zip(problem.crew.names, solution.walks(), strict=True)):
        visits, colour = itinerary(walk), route_colour(styles[salesman])
        stops = [visit for visit in visits if visit.number]
        for visit, cargo in zip(visits, cargo_at(problem, visits), strict=True):
            facts = {"salesman": name, "marker-color": colour, **_figures(problem, visit, cargo.text, clock)}
            if visit.number:
                points[visit.event.place] |= facts
            elif visit.event.kind not in USUAL_KINDS:
                between.append(_point(positions[visit.event.place], {"name": visit.label, **facts}))
        about: dict[str, Any] = {
            "name": route_name(problem, salesman),
            "salesman": name,
            "length": finite(solution.lengths[salesman]),
            "unit": problem.length_unit,
            "stops": [visit.place for visit in stops],
            "stop_names": [visit.name for visit in stops],
            "stroke": colour,
        }
        if problem.reloads:
            about["trips"] = solution.trips[salesman]
        if walk.distances is not None:
            about |= {"distance": finite(walk.distances.sum()), "distance_unit": problem.distance_unit}
        if problem.day.measures:
            about["load"] = dict(zip(problem.day.measures, walk.load.tolist(), strict=True))
        if clock and problem.day.timed and stops:
            about["departure"] = clock.text(walk.leaves)
        lines.append(_feature(_line(positions_of(followed[salesman])), about))
    for stop, _, reason in unserved_visits(solution):
        points[stop] |= {"role": "unserved", "why_unserved": reason, "marker-color": MUTED}
    for point in points:
        if point["role"] == "depot":
            point |= {"marker-symbol": "star", "marker-color": INK}
    taken = {*_OF_A_POINT, *(key for point in points for key in point)}
    for title, cells in zip(unique_titles(problem.columns, taken), problem.columns.values(), strict=True):
        for point, cell in zip(points, cells, strict=True):
            point[title] = cell
    ours = json.dumps(
        {
            "format_version": FORMAT_VERSION,
            "depot": problem.depot,
            "depot_name": problem.names[problem.depot],
            "names_checksum": names_checksum(problem),
        }
        | ({"roads": credit} if (credit := map_credit(problem)) else {})
        | ({"skipped": problem.skipped} if problem.skipped else {})
    )
    features = ",\n".join([*map(_point, positions, points), *between, *lines])
    return f'{{"type": "FeatureCollection", "mtsp": {ours}, "features": [\n{features}\n]}}\n'.encode()


def _figures(problem: Problem, visit: Visit, goods: str, clock: Clock | None) -> dict[str, Any]:
    figures = {
        "role": visit.event.kind,
        "order": visit.order,
        "leg": finite(visit.event.leg),
        "running_total": finite(visit.so_far),
    } | ({"goods": goods} if goods else {})
    if when := arrival_text(visit, clock):
        figures |= {"arrival": when} | ({"waiting": visit.wait} if problem.windows else {})
    return figures


def arrival_text(visit: Visit, clock: Clock | None) -> str:
    return clock.text(visit.event.arrival) if clock and finite(visit.event.arrival) is not None else ""


def _point(at: Position, properties: dict[str, Any]) -> str:
    return _feature({"type": "Point", "coordinates": at}, properties)


def _feature(geometry: dict[str, Any], properties: dict[str, Any]) -> str:
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties}, ensure_ascii=False)


def _line(path: Sequence[Position]) -> dict[str, Any]:
    """Cut where it crosses longitude 180, as RFC 7946 asks: maps would draw it round the world."""
    parts = [[path[0]]]
    for (lon, lat), (next_lon, next_lat) in pairwise(path):
        if abs(next_lon - lon) > 180:
            edge = 180.0 if lon > 0 else -180.0
            crossing = lat + (next_lat - lat) * (edge - lon) / (next_lon + 2 * edge - lon)
            parts[-1].append((edge, crossing))
            parts.append([(-edge, crossing)])
        parts[-1].append((next_lon, next_lat))
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


def read_geojson_routes(document: dict[str, Any], problem: Problem) -> Saved:
    try:
        routes = [
            about
            for feature in document["features"]
            if isinstance((about := feature["properties"]).get("stops"), list)
        ]
        report = document["mtsp"] | {
            "routes": [route["stops"] for route in routes],
            "trips": [route.get("trips") for route in routes],
            "route_names": [route["stop_names"] for route in routes],
            "salesman_names": [route["salesman"] for route in routes],
        }
    except (LookupError, TypeError, AttributeError) as error:
        raise InputError("The GeoJSON holds no routes as mtsp writes them.") from error
    return read_report(report, problem)
