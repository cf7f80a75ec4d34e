"""A saved reply of OSRM's table service, or of openrouteservice's, which has the same shape."""

from typing import Any

import numpy as np

from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.grid import find_column
from mtsp.io.read.tables.legs import complete
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.messages import Note, remedy
from mtsp.support.words import quoted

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
    notes: list[str] = []
    if len(tables) > 1 and not options.value_column:
        other = remedy("use its distances", value_column="distances")
        notes.append(Note("The reply's durations were used.", other))
    if reply.get("fallback_speed_cells"):
        notes.append("OSRM found no road for some legs, and estimated them from the straight line.")
    matrix = _table(reply, key)
    columns = list(range(len(matrix)))
    sources, destinations = (_locations(reply, side, len(matrix)) for side in ("sources", "destinations"))
    if sources and destinations and sources != destinations:
        if sorted(sources) != sorted(destinations):
            raise InputError(
                "The reply's sources and destinations are different places. Ask for all as both."
            )
        columns = [destinations.index(place) for place in sources]
        matrix = matrix[:, columns]
    fields: dict[str, Any] = {"unit": _UNITS[key] if "code" in reply or key == "durations" else ""}
    if key == "durations" and reply.get("distances"):
        try:
            far = _table(reply, "distances").reshape(matrix.shape)[:, columns]
            # Near neighbours can get less than 0.
            fields |= {"distances": np.maximum(0, far), "distance_unit": "m" if "code" in reply else ""}
        except ValueError:
            notes.append("The reply's distances are no table like its durations, and are not reported.")
    names = [str(place) for place in range(len(matrix))]
    if sources:
        fields |= {"coordinates": [(lat, lon) for lon, lat in sources], "geographic": True}
        streets = [str(source.get("name") or "") for source in reply["sources"]]
        if len(set(streets) - {""}) == len(names):
            names = streets
        elif any(streets):
            fields["columns"] = {"street": streets}
    return complete(matrix, names, OSRM_TABLE, options, notes, **fields).adding({"Lengths": key})


def _table(reply: dict[str, Any], key: str) -> Floats:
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
    return np.where(np.isnan(matrix), np.inf, matrix)


def _locations(reply: dict[str, Any], side: str, size: int) -> list[tuple[float, float]]:
    try:
        places = [(float(place["location"][0]), float(place["location"][1])) for place in reply[side]]
    except (LookupError, TypeError, ValueError, OverflowError):
        return []
    if places and len(places) != size:
        raise InputError(f"The reply has {len(places):,} {side} for a table of {size:,}.")
    return places
