"""KML, for Google's maps: a folder for each salesman, with his line and his places."""

import html
from xml.etree.ElementTree import Element, SubElement

from mtsp.io.write.geojson import Position, arrival_text, lon_lat, positions_of
from mtsp.io.write.gpx import as_xml, decimal, describe
from mtsp.io.write.remarks import remarks_on, unserved_visits
from mtsp.io.write.saved import FORMAT_VERSION, RELOAD, Outcome, Place, Saved, solution_of, to_position
from mtsp.model.clock import Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.itinerary import cargo_at, itinerary
from mtsp.model.lines import route_lines
from mtsp.plots.palette import route_colour
from mtsp.plots.routes import styles_by_bearing
from mtsp.support.errors import InputError, check_version


def render_kml(outcome: Outcome, clock: Clock | None = None) -> bytes:
    """The user's text is in names and data, or escaped: a description is HTML."""
    solution = solution_of(outcome)
    problem, positions, styles = solution.problem, lon_lat(solution.problem), styles_by_bearing(solution)
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = describe(
        SubElement(root, "Document"),
        name=problem.name,
        description=html.escape(remarks_on(problem), quote=False),
    )
    _add_data(document, format_version=str(FORMAT_VERSION))

    def add_place(folder: Element, place: int, name: str, **data: str) -> None:
        mark = describe(SubElement(folder, "Placemark"), name=name)
        _add_data(mark, **data, position=str(place))
        describe(SubElement(mark, "Point"), coordinates=_coordinates([positions[place]]))

    for salesman, line in enumerate(route_lines(solution)):
        name, colour = route_name(problem, salesman), route_colour(styles[salesman])
        folder = describe(SubElement(document, "Folder"), name=name)
        if solution.routes[salesman]:
            mark = describe(SubElement(folder, "Placemark"), name=name)
            backwards = f"ff{colour[5:7]}{colour[3:5]}{colour[1:3]}"
            describe(SubElement(SubElement(mark, "Style"), "LineStyle"), color=backwards, width="4")
            _add_data(mark, length=rounded_text(solution.lengths[salesman], problem.length_unit))
            describe(
                SubElement(mark, "LineString"), tessellate="1", coordinates=_coordinates(positions_of(line))
            )
        visits = itinerary(solution.walk(salesman))
        for visit, cargo in zip(visits, cargo_at(problem, visits), strict=True):
            data = {
                "role": visit.event.kind,
                "order": str(visit.order),
                "arrival": arrival_text(visit, clock),
            }
            add_place(folder, visit.event.place, visit.label, **data, goods=cargo.text)
    if solution.unserved:
        folder = describe(SubElement(document, "Folder"), name="Unserved")
        for stop, name, reason in unserved_visits(solution):
            add_place(folder, stop, name, role="unserved", reason=reason)
    return as_xml(root)


def _coordinates(positions: list[Position]) -> str:
    return " ".join(f"{decimal(lon)},{decimal(lat)}" for lon, lat in positions)


def _add_data(element: Element, **data: str) -> None:
    extended = SubElement(element, "ExtendedData")
    for name, value in data.items():
        if value:
            describe(SubElement(extended, "Data", name=name), value=value)


def _datum(element: Element, name: str) -> str | None:
    return element.findtext(f"ExtendedData/Data[@name='{name}']/value")


def read_kml_routes(root: Element) -> Saved:
    def places(folder: Element, *roles: str) -> list[Place]:
        marks = (mark for mark in folder.findall("Placemark") if _datum(mark, "role") in roles)
        return [
            RELOAD
            if _datum(mark, "role") == "reload"
            else Place(to_position(_datum(mark, "position"), "A placemark"), mark.findtext("name"))
            for mark in marks
        ]

    for document in root.findall("Document"):
        check_version(_datum(document, "format_version") or FORMAT_VERSION, FORMAT_VERSION)
    folders = [folder for folder in root.iter("Folder") if places(folder, "start")]
    if not folders:
        raise InputError("The KML holds no routes as mtsp writes them.")
    routes = [places(folder, "stop", "reload") for folder in folders]
    return Saved(
        routes, places(folders[0], "start")[0], tuple(folder.findtext("name", "") for folder in folders)
    )
