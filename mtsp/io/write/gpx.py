"""GPX 1.1: a waypoint for each place, a route for each salesman, and its track on roads."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from mtsp.bounds.reasons import unserved_reasons
from mtsp.io.write.geojson import arrival_text, lon_lat, positions_of
from mtsp.io.write.remarks import remarks_on
from mtsp.io.write.saved import (
    FORMAT_VERSION,
    RELOAD,
    Outcome,
    Place,
    Saved,
    solution_of,
    to_position,
)
from mtsp.model.clock import Clock
from mtsp.model.crew import route_name
from mtsp.model.itinerary import PLACELESS_KINDS, cargo_at, itinerary
from mtsp.model.lines import route_lines
from mtsp.support.errors import InputError, check_version
from mtsp.support.words import length_text

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def render_gpx(outcome: Outcome, clock: Clock | None = None) -> bytes:
    solution = solution_of(outcome)
    problem, positions = solution.problem, lon_lat(solution.problem)
    spaces = {"xmlns": "http://www.topografix.com/GPX/1/1", "xmlns:mtsp": "urn:mtsp"}
    root = Element("gpx", spaces, version="1.1", creator="mtsp")
    metadata = describe(SubElement(root, "metadata"), name=problem.name, desc=remarks_on(problem))
    _extend(metadata, "format_version", FORMAT_VERSION)

    def point(parent: Element, tag: str, place: int, **texts: str) -> Element:
        lon, lat = map(decimal, positions[place])
        return describe(SubElement(parent, tag, lat=lat, lon=lon), **{"name": problem.names[place]} | texts)

    reasons = unserved_reasons(solution)
    for place in range(problem.size):
        own = (f"{title}: {cells[place]}" for title, cells in problem.columns.items() if cells[place])
        point(
            root,
            "wpt",
            place,
            cmt=reasons.get(place, ""),
            desc="; ".join(own),
            type="unserved" if place in reasons else "",
        )
    for salesman, walk in enumerate(solution.walks()):
        about = {"name": route_name(problem, salesman), "desc": length_text(walk.length, problem.length_unit)}
        route = describe(SubElement(root, "rte"), **about, number=str(salesman + 1))
        visits = itinerary(walk)
        for visit, cargo in zip(visits, cargo_at(problem, visits), strict=True):
            # GPX's own <time> needs a date and a time zone.
            texts = {"name": visit.label, "cmt": cargo.text, "desc": arrival_text(visit, clock)}
            mark = point(route, "rtept", visit.event.place, **texts, type=visit.event.kind)
            _extend(mark, "position", visit.event.place)
    for salesman, line in enumerate(route_lines(solution) if problem.roads else ()):
        if solution.routes[salesman]:
            track = describe(
                SubElement(root, "trk"), name=route_name(problem, salesman), number=str(salesman + 1)
            )
            segment = SubElement(track, "trkseg")
            for lon, lat in positions_of(line):
                SubElement(segment, "trkpt", lat=decimal(lat), lon=decimal(lon))
    return as_xml(root)


def decimal(angle: float) -> str:
    return np.format_float_positional(angle, trim="0")


def as_xml(root: Element) -> bytes:
    indent(root, " ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'.encode()


def describe(element: Element, **texts: str) -> Element:
    for tag, text in texts.items():
        if text:
            SubElement(element, tag).text = _NOT_IN_XML.sub(" ", text)
    return element


def _extend(element: Element, tag: str, value: int) -> None:
    SubElement(SubElement(element, "extensions"), f"mtsp:{tag}").text = str(value)


def read_gpx_routes(root: Element) -> Saved:
    check_version(root.findtext("metadata/extensions/format_version", FORMAT_VERSION), FORMAT_VERSION)
    routes = root.findall("rte")
    if not routes:
        raise InputError("The file holds no GPX routes.")

    def place(point: Element) -> Place:
        if point.findtext("type") == "reload":
            return RELOAD
        position = point.findtext("extensions/position")
        return Place(
            None if position is None else to_position(position, "A route point"), point.findtext("name")
        )

    start = routes[0].find("rtept[type='start']")
    return Saved(
        [
            [
                place(point)
                for point in route.findall("rtept")
                if point.findtext("type") not in ("start", "end", *PLACELESS_KINDS)
            ]
            for route in routes
        ],
        None if start is None else place(start),
        tuple(route.findtext("name", "") for route in routes),
    )
