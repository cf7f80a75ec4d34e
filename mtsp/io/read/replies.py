"""A router's saved table of durations or distances."""

from typing import Any

import numpy as np

from mtsp.io.read.documents import expecting_shape
from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.routers import Reply, Waypoint, complaint_in, shape_of
from mtsp.io.read.tables.grid import find_column
from mtsp.io.read.tables.legs import complete
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.words import listed

ROUTER_TABLE = "a router's table"
TABLES = ("durations", "distances")
_FAR_METRES = 200


def is_reply(document: Any) -> bool:
    return bool(shape_of(document) or complaint_in(document))


def read_reply(document: Any, options: ReadOptions) -> Reading:
    reply = _understood(document)
    tables = [key for key in TABLES if _is_given(getattr(reply, key))]
    if not tables:
        raise InputError("The reply holds neither durations nor distances.")
    key, notes = tables[find_column(options.value_column or "1", tables, "table")], list(reply.notes)
    matrix = _table(getattr(reply, key), key)
    columns = _columns(reply, len(matrix))
    fields: dict[str, Any] = {"unit": "s" if key == "durations" else reply.distance_unit}
    if fields["unit"] in ("km", "mi"):
        fields["time_unit"] = "min"
    if key == "durations" and "distances" in tables:
        try:
            far = _table(reply.distances, "distances").reshape(matrix.shape)[:, columns]
            # Near neighbours can get less than 0.
            fields |= {"distances": np.maximum(0, far), "distance_unit": reply.distance_unit}
        except ValueError:
            notes.append("The reply's distances are no table like its durations, and are not reported.")
    names, labels = [str(place) for place in range(len(matrix))], [source.name for source in reply.sources]
    if len(set(labels) - {""}) == len(names):
        names = labels
    elif any(labels):
        fields["columns"] = {"street": labels}
    if reply.sources and reply.sources[0].position:
        fields |= {"coordinates": [source.position for source in reply.sources], "geographic": True}
    notes += _far_from_a_road(reply.sources, names)
    return complete(matrix[:, columns], names, ROUTER_TABLE, options, notes, **fields).adding(
        {"Lengths": key}
    )


def _understood(document: Any) -> Reply:
    shape = shape_of(document)
    if shape is None or (complaint_in(document) and "sources_to_targets" not in document):
        raise InputError(
            f"The file is a router's error, not its table: {str(complaint_in(document))[:300]!r}."
        )
    with expecting_shape(lambda error: f"The router's reply is not whole: {error}."):
        return shape(document)


def _is_given(rows: Any) -> bool:
    """What was not asked for is missing, or null in every leg."""
    is_table = isinstance(rows, list) and rows and all(isinstance(row, list) and row for row in rows)
    return any(leg is not None for row in rows for leg in row) if is_table else rows is not None


def _table(rows: Any, key: str) -> Floats:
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


def _columns(reply: Reply, size: int) -> list[int]:
    """For each source, its place among the destinations."""
    for side, places in (("sources", reply.sources), ("destinations", reply.destinations)):
        if len(places) not in (0, size):
            raise InputError(f"The reply has {len(places):,} {side} for a table of {size:,}.")
    sources, destinations = (
        [repr(one.position or one.name) for one in side] for side in (reply.sources, reply.destinations)
    )
    if not (sources and destinations) or sources == destinations:
        return list(range(size))
    if sorted(sources) != sorted(destinations):
        raise InputError("The reply's sources and destinations are different places. Ask for all as both.")
    return [destinations.index(place) for place in sources]


def _far_from_a_road(places: list[Waypoint], names: list[str]) -> list[str]:
    far = {
        name: one.snapped_metres
        for name, one in zip(names, places, strict=False)
        if one.snapped_metres > _FAR_METRES
    }
    if not far:
        return []
    moved = f"The router moved {listed(far)} up to {max(far.values()):,.0f} m to reach a road."
    return [f"{moved} Its lengths are from there, so check those coordinates."]
