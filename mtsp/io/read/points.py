"""Points from maps and devices: GeoJSON, GPX and KML. They become a table of stops."""

import math
import re
from collections import Counter
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.records import with_keys
from mtsp.io.read.tables.grid import Grid
from mtsp.io.read.tables.layout import Layout
from mtsp.io.read.tables.stops import read_stops
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places

Point = tuple[object, object, dict[str, Any]]
"""East, north and the point's other values."""
_MOST_PROPERTIES = 250
_MERCATOR_RADIUS = 6_378_137.0


def is_geojson(document: Any) -> bool:
    kinds = ("FeatureCollection", "Feature", "MultiPoint", "Point", "GeometryCollection")
    return isinstance(document, dict) and document.get("type") in kinds


def read_geojson(document: dict[str, Any], options: ReadOptions) -> Reading:
    features = document.get("features", document.get("geometries", [document]))
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise InputError("The GeoJSON's features must be a list of objects.")
    points: list[Point] = []
    others: Counter[str] = Counter()
    for number, feature in enumerate(features, 1):
        geometry = feature.get("geometry", feature)
        values = dict(feature["properties"]) if isinstance(feature.get("properties"), dict) else {}
        if "id" in feature:
            values.setdefault("id", feature["id"])
        kind = geometry.get("type") if isinstance(geometry, dict) else None
        if kind not in (None, "Feature", "Point", "MultiPoint"):
            others[str(kind)] += 1
            continue
        found = geometry.get("coordinates") if kind else None
        for position in found if kind == "MultiPoint" and isinstance(found, list) and found else [found]:
            if not isinstance(position, list) or len(position) < 2:
                raise InputError(f"Feature {number} ({values.get('name', 'no name')}) has no coordinates.")
            points.append((position[0], position[1], values))
    system = str(document.get("crs") or "CRS84")
    if re.search(r"\b(3857|900913)\b", system):
        points = [_from_web_mercator(*point) for point in points]
    # There are hundreds of systems in degrees, and no projected one keeps a day's stops so near its origin.
    projected = not (re.search(r"CRS84|\b(4326|3857|900913)\b", system) or all(map(_may_be_degrees, points)))
    reading = replace(_as_stops(points, "GeoJSON", options, others, projected), options=options)
    if "features" not in document:
        return reading
    shared = document["properties"] if isinstance(document.get("properties"), dict) else {}
    return with_keys(reading, shared | document, ("features", "properties"))


def _may_be_degrees(point: Point) -> bool:
    east, north, _ = point
    return (
        isinstance(east, int | float)
        and isinstance(north, int | float)
        and abs(east) <= 360
        and abs(north) <= 90
    )


def _from_web_mercator(x: Any, y: Any, values: dict[str, Any]) -> Point:
    """Its metres are too long, by half in Munich."""
    try:
        latitude = math.atan(math.sinh(y / _MERCATOR_RADIUS))
        return math.degrees(x / _MERCATOR_RADIUS), math.degrees(latitude), values
    except (TypeError, OverflowError) as error:
        raise InputError(f"{x}, {y} are no coordinates in Web Mercator.") from error


def read_xml_points(root: Element, options: ReadOptions) -> Reading:
    if root.tag == "gpx":
        marks = root.findall("wpt") or root.findall("rte/rtept")
        points: list[Point] = [(mark.get("lon"), mark.get("lat"), _texts(mark)) for mark in marks]
        lines = Counter(
            track=len(root.findall("trk")), route=len(root.findall("rte")) * (root.find("wpt") is not None)
        )
        return _as_stops(points, "GPX", options, +lines)
    if root.tag != "kml":
        raise InputError(
            f"Of XML, only GPX and KML are read, not <{root.tag}>. Save the table as CSV or xlsx."
        )
    points, others = [], Counter[str]()
    fields = {field.get("name", ""): _title(field, {}) for field in root.iter("SimpleField")}
    for mark in root.iter("Placemark"):
        if mark.find(".//Point") is None and any(
            part.tag in ("coordinates", "coord") for part in mark.iter()
        ):
            others["line" if mark.find(".//Polygon") is None else "Polygon"] += 1
            continue
        data = {_title(item, {}): item.findtext("value", item.text or "") for item in mark.iter("Data")}
        data |= {_title(item, fields): item.text or "" for item in mark.iter("SimpleData")}
        for position in [element.text or "" for element in mark.findall(".//Point/coordinates")] or [""]:
            east, north, *_ = f"{position},".split(",")
            points.append((east, north, data | _texts(mark)))
    return _as_stops(points, "KML", options, others)


def _title(field: Element, titles: dict[str, str]) -> str:
    """What people see of a KML field, which may be HTML."""
    shown = re.sub("<[^<>]*>", "", field.findtext("displayName") or "").strip()
    return shown or titles.get(name := field.get("name", ""), name)


def _texts(mark: Element) -> dict[str, Any]:
    return {child.tag: child.text for child in mark if not len(child) and child.tag != "styleUrl"}


def _as_stops(
    points: list[Point], kind: str, options: ReadOptions, others: Counter[str], projected: bool = False
) -> Reading:
    left_out = ", ".join(f"{count} × {shape}" for shape, count in others.items())
    if not points:
        raise InputError(f"The {kind} file holds no points" + (f", only {left_out}." if left_out else "."))
    check_places(len(points), f"The {kind} file")
    keys = list({key: None for _, _, values in points for key in values})
    if len(keys) > _MOST_PROPERTIES:
        raise InputError(
            f"The points have {len(keys):,} different properties; the limit is {_MOST_PROPERTIES}."
        )
    if lacking := [
        k for k, (east, north, _) in enumerate(points, 1) if east in (None, "") or north in (None, "")
    ]:
        raise InputError(
            f"Point {lacking[0]} ({points[lacking[0] - 1][2].get('name', 'no name')}) has no coordinates."
        )
    grid = Grid.of(
        [[east, north, *map(values.get, keys)] for east, north, values in points], row_word="Point"
    )
    east, north = ("easting", "northing") if projected else ("longitude", "latitude")
    if not (options.lat_column or options.lon_column or options.x_column or options.y_column):
        options = (
            replace(options, x_column=east, y_column=north)
            if projected
            else replace(options, lat_column=north, lon_column=east)
        )
    reading = read_stops(grid, Layout("stops", [east, north, *keys], 1, []), options)
    facts = {"No stops": left_out} if left_out else {}
    facts |= {"They are": "in a projected system, so a flat plane"} if projected else {}
    areas = {shape: "an area, which may be a stop" for shape in others if shape.endswith("Polygon")}
    return reading.adding(facts, format=kind).without(areas)
