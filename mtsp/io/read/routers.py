"""The shapes of routers' table replies, each turned into one."""

from collections.abc import Callable
from typing import Any, NamedTuple

from mtsp.support.limits import check_places
from mtsp.support.vocabulary import unit_in


class Waypoint(NamedTuple):
    name: str = ""
    position: tuple[float, float] | None = None
    """Latitude and longitude."""
    snapped_metres: float = 0.0


class Reply(NamedTuple):
    """Durations are in seconds. A table is a list of rows, with None for no way."""

    durations: Any
    distances: Any
    distance_unit: str
    sources: list[Waypoint]
    destinations: list[Waypoint]
    notes: tuple[str, ...] = ()


# Keys of OSRM's, openrouteservice's and GraphHopper's. A bare table may be anybody's, in any unit.
_MARKS_OF_METRES = {"code", "sources", "destinations", "metadata", "times", "weights", "info"}


def _osrm(reply: dict[str, Any]) -> Reply:
    """openrouteservice's and GraphHopper's are nearly the same."""
    about = reply.get("metadata")
    query = about.get("query") if isinstance(about, dict) else None
    unit = "m" if reply.keys() & _MARKS_OF_METRES else ""
    unit = unit_in(str(query.get("units", "m"))) if isinstance(query, dict) else unit
    estimated = ("OSRM found no road for some legs, and estimated them from the straight line.",)
    return Reply(
        reply.get("durations", reply.get("times")),
        reply.get("distances"),
        unit,
        _waypoints(reply.get("sources")),
        _waypoints(reply.get("destinations")),
        estimated if reply.get("fallback_speed_cells") else (),
    )


def _graphhopper_batch(reply: dict[str, Any]) -> Reply:
    return _osrm(reply["solution"])._replace(distance_unit="m")


def _valhalla(reply: dict[str, Any]) -> Reply:
    tables = reply["sources_to_targets"]
    if isinstance(tables, list):  # Its verbose form.
        keys = {"durations": "time", "distances": "distance"}
        tables = {name: [[leg.get(key) for leg in row] for row in tables] for name, key in keys.items()}
    unit, ends = (
        unit_in(reply.get("units", "km")),
        (_waypoints(reply.get(side, reply.get("locations"))) for side in ("sources", "targets")),
    )
    return Reply(tables.get("durations"), tables.get("distances"), unit, next(ends), next(ends))


def _google(reply: dict[str, Any]) -> Reply:
    """Its values are metres, whatever its texts say."""

    def table(*keys: str) -> list[list[Any]]:
        rows = (row["elements"] for row in reply["rows"])
        return [
            [next((leg[key]["value"] for key in keys if key in leg), None) for leg in row] for row in rows
        ]

    sources, destinations = (
        [
            Waypoint(str(address))
            for address in reply.get(f"{side}_addresses", reply.get(f"{side}Addresses", ()))
        ]
        for side in ("origin", "destination")
    )
    return Reply(table("duration_in_traffic", "duration"), table("distance"), "m", sources, destinations)


def _google_routes(legs: list[dict[str, Any]]) -> Reply:
    """A leg at a time. Whatever is 0 may be left out."""
    ends = [(int(leg.get("originIndex", 0)), int(leg.get("destinationIndex", 0))) for leg in legs]
    rows, columns = (1 + max(side) for side in zip(*ends, strict=True))
    check_places(max(rows, columns), "The reply", matrix=True)
    if min(map(min, ends)) < 0 or len(set(ends)) != rows * columns:
        raise ValueError("some of its legs are missing")
    durations: list[list[Any]] = [[None] * columns for _ in range(rows)]
    distances = [row.copy() for row in durations]
    for (origin, destination), leg in zip(ends, legs, strict=True):
        # With a mask of fields that leaves out the condition, a leg without a route has no figures.
        if leg.get("condition") == "ROUTE_EXISTS" or (
            leg.keys() & {"duration", "distanceMeters"} and leg.get("condition") != "ROUTE_NOT_FOUND"
        ):
            durations[origin][destination] = float(leg.get("duration", "0s").removesuffix("s"))
            distances[origin][destination] = leg.get("distanceMeters", 0)
    asked = {key for leg in legs for key in leg}
    return Reply(
        durations if "duration" in asked else None,
        distances if "distanceMeters" in asked else None,
        "m",
        [],
        [],
    )


def _waypoints(places: Any) -> list[Waypoint]:
    try:
        places = places[0] if isinstance(places[0], list) else places
        return [
            Waypoint(
                str(place.get("name") or ""),
                (float(place["lat"]), float(place["lon"]))
                if "lat" in place
                else (float(place["location"][1]), float(place["location"][0])),
                float(place.get("distance") or place.get("snapped_distance") or 0),
            )
            for place in places
        ]
    except (LookupError, TypeError, ValueError, OverflowError, AttributeError):
        return []


# Each is known by any of some keys, in the reply or in its first item.
_SHAPES: tuple[tuple[type, set[str], Callable[[Any], Reply]], ...] = (
    (dict, {"sources_to_targets"}, _valhalla),
    (dict, {"origin_addresses", "originAddresses"}, _google),
    (list, {"originIndex", "destinationIndex"}, _google_routes),
    (dict, {"durations", "distances", "times"}, _osrm),
)


def shape_of(document: Any) -> Callable[[Any], Reply] | None:
    if isinstance(document, dict) and shape_of(document.get("solution")) is _osrm:
        return _graphhopper_batch
    items = document[:2] if isinstance(document, list) else [document]
    keys = {key for item in items if isinstance(item, dict) for key in item}
    return next((read for kind, known, read in _SHAPES if isinstance(document, kind) and known & keys), None)


def complaint_in(document: Any) -> str | None:
    """The router's own words, if its reply is an error."""
    reply = document[0] if isinstance(document, list) and len(document) == 1 else document
    if not isinstance(reply, dict) or any(
        isinstance(value, list) and value for key, value in reply.items() if key != "hints"
    ):
        return None
    reply = reply["error"] if isinstance(reply.get("error"), dict) else reply
    said = [
        reply[key]
        for key in ("code", "error_code", "status", "error", "message", "error_message")
        if key in reply
    ]
    return ": ".join(map(str, said)) if said and said[0] not in ("Ok", "OK", "finished") else None
