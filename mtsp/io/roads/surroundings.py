"""What a map shows around some points, so that a person can find a place on it."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from mtsp.io.roads.extract import SETTLEMENTS, ways_of
from mtsp.io.roads.gazetteer import gazetteer_of
from mtsp.io.roads.sources import MapFile
from mtsp.io.roads.streets import streets_around
from mtsp.model.roads import Point, Roads
from mtsp.support.arrays import Floats

_MARGIN_DEGREES, _WIDEST_WITH_STREETS = 0.003, 0.04
# In latitude and longitude, as shares of the view.
_ROOM_FOR_A_NAME = np.array([0.05, 0.25])


def surroundings(source: MapFile, points: Sequence[Point]) -> tuple[Floats, Roads, dict[str, Point]]:
    """Two corners, the streets, and the names that have room. Without points, it is the whole map."""
    ways, gazetteer = ways_of(source.path), gazetteer_of(source.path)
    seen = np.array(points) if points else ways.points
    view = np.array([seen.min(axis=0) - _MARGIN_DEGREES, seen.max(axis=0) + _MARGIN_DEGREES])
    towns = (
        (town.names[0], (town.latitude, town.longitude))
        for kind in SETTLEMENTS
        for town in gazetteer.settlements
        if town.kind == kind
    )
    streets = ((name, (lat, lon)) for name, lat, lon in gazetteer.streets_in(*map(tuple, view.tolist())))
    names = _with_room(chain(towns, streets if np.ptp(view[:, 0]) < _WIDEST_WITH_STREETS else ()), view)
    return view, Roads(source.profile, source.name, streets_around(ways, view)), names


def _with_room(names: Iterable[tuple[str, Point]], view: Floats) -> dict[str, Point]:
    kept: dict[str, Point] = {}
    room = _ROOM_FOR_A_NAME * np.ptp(view, axis=0).max()
    for name, point in names:
        is_seen = (view[0] < point).all() and (point < view[1]).all()
        if is_seen and all((abs(np.subtract(point, other)) > room).any() for other in kept.values()):
            kept.setdefault(name, point)
    return kept
