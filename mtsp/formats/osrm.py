"""A saved reply of OSRM's table service, or of openrouteservice's, which has the same shape."""

from typing import Any

import numpy as np

from mtsp.errors import InputError
from mtsp.formats.limits import check_places
from mtsp.formats.options import ReadOptions
from mtsp.formats.reading import Reading, quoted
from mtsp.formats.tables.grid import find_column
from mtsp.formats.tables.legs import complete

OSRM_TABLE = "OSRM table"
_UNITS = {"durations": "s", "distances": "m"}


def is_osrm(document: Any) -> bool:
    return isinstance(document, dict) and bool(
        _UNITS.keys() & document or {"code", "message"} <= document.keys()
    )


def read_osrm(reply: dict[str, Any], options: ReadOptions) -> Reading:
    tables = [key for key in _UNITS if key in reply]
    if not tables:
        raise InputError(
            f"The file is OSRM's error {quoted(reply['code'])}: {quoted(reply.get('message', ''))}."
        )
    key = tables[find_column(options.value_column or "1", tables, "table")]
    notes = []
    if len(tables) > 1 and not options.value_column:
        notes.append("The reply's durations were used. For its distances, use --value-column distances.")
    if reply.get("fallback_speed_cells"):
        notes.append("OSRM found no road for some legs, and estimated them from the straight line.")
    rows = reply[key]
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise InputError(f"The reply's {key} must be a list of rows.")
    check_places(len(rows), "The reply", matrix=True)
    if not rows or any(len(row) != len(rows) for row in rows):
        raise InputError(
            f"The reply's {key} are not square. Ask for all places as sources and as destinations."
        )
    try:
        matrix = np.array(rows, np.float64).reshape(len(rows), len(rows))
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"The reply's {key} must be numbers or null.") from error
    matrix = np.where(np.isnan(matrix), np.inf, matrix)
    sources, destinations = (_locations(reply, side, len(rows)) for side in ("sources", "destinations"))
    if sources and destinations and sources != destinations:
        if sorted(sources) != sorted(destinations):
            raise InputError(
                "The reply's sources and destinations are different places. Ask for all as both."
            )
        matrix = matrix[:, [destinations.index(place) for place in sources]]
    fields: dict[str, Any] = {"unit": _UNITS[key] if "code" in reply or key == "durations" else ""}
    names = [str(place) for place in range(len(rows))]
    if sources:
        fields |= {"coordinates": [(lat, lon) for lon, lat in sources], "geographic": True}
        streets = [str(source.get("name") or "") for source in reply["sources"]]
        if len(set(streets) - {""}) == len(names):
            names = streets
        elif any(streets):
            fields["columns"] = {"street": streets}
    return complete(matrix, names, OSRM_TABLE, options, notes, **fields).adding({"Lengths": key})


def _locations(reply: dict[str, Any], side: str, size: int) -> list[tuple[float, float]]:
    try:
        places = [(float(place["location"][0]), float(place["location"][1])) for place in reply[side]]
    except (LookupError, TypeError, ValueError, OverflowError):
        return []
    if places and len(places) != size:
        raise InputError(f"The reply has {len(places):,} {side} for a table of {size:,}.")
    return places
