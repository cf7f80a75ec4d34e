"""A reading's places, measured on roads in place of straight lines."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.model.addresses import addresses_of
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.roads import PROFILES, Roads, Router
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.messages import remedy
from mtsp.support.words import listed, quoted

USUAL_MAX_SNAP = 500
_NOTICEABLE_METRES = 200
_MOST_NAMED = 5


class NotOnRoadsError(InputError):
    """The file has its own distances, or lies in a plane."""


class Measured(NamedTuple):
    """Kept with a reading, so that another team or one stop fewer needs neither the map nor any time."""

    tables: Problem
    off_road: Floats

    @property
    def source(self) -> tuple[str, str]:
        assert self.tables.roads is not None
        return self.tables.roads.source, self.tables.roads.profile


def measured(reading: Reading) -> Reading:
    """With its roads measured, if it has any and they are not yet."""
    options, places, known = reading.options, reading.places, reading.measured
    if options.roads is None:
        return reading
    if places.matrix is not None:
        raise NotOnRoadsError("The file has its own distances.", remedy("leave out the roads", roads=None))
    if places.metric != "great_circle" or places.coordinates is None:
        raise NotOnRoadsError(
            "Roads need latitudes and longitudes, or addresses.",
            remedy("name the columns of degrees", lat_column=..., lon_column=...),
        )
    check_places(places.size, "With roads, the file", matrix=True)
    source, check = (options.roads, options.profile or "car"), partial(_refuse_far, reading)
    if known and known.source == source and (rows := _rows_in(known.tables, places)) is not None:
        check(known.off_road[rows])
        if rows == list(range(known.tables.size)):
            return reading
        old, part = known.tables, np.ix_(rows, rows)
        assert old.matrix is not None
        assert old.distances is not None
        minutes, kilometres, off_road, roads = (
            old.matrix[part],
            old.distances[part],
            known.off_road[rows],
            old.roads,
        )
    else:
        from mtsp.io.roads.extract import ways_of
        from mtsp.io.roads.sources import MapFile, open_roads
        from mtsp.io.roads.streets import streets_around
        from mtsp.io.roads.tables import road_tables

        opened = open_roads(*source)
        addresses = addresses_of(places.columns, places.names)
        minutes, kilometres, off_road, kerbs = road_tables(opened, places.coordinates, addresses, check)
        pairs = zip(map(tuple, places.coordinates.tolist()), map(tuple, kerbs.tolist()), strict=True)
        moved = {point: kerb for point, kerb in pairs if point != kerb}
        streets = (
            streets_around(ways_of(opened.path), places.coordinates) if isinstance(opened, MapFile) else ()
        )
        roads = Roads(source[1], options.roads, streets, router=router_for(options), kerbs=moved)
    tables = road_problem(places.coordinates, minutes, kilometres, roads)
    return replace(reading, measured=Measured(tables, off_road))


def road_problem(points: Floats, minutes: Floats, kilometres: Floats, roads: Roads | None) -> Problem:
    return Problem.from_matrix(
        minutes,
        distances=kilometres,
        coordinates=points,
        geographic=True,
        unit="min",
        distance_unit="km",
        roads=roads,
    )


def on_roads(reading: Reading) -> Reading:
    """With the roads' minutes as its places' distances."""
    reading = measured(reading)
    if reading.options.roads is None or reading.measured is None:
        return reading
    places, (tables, off_road) = reading.places, reading.measured
    notes = list(places.notes)
    if far := _far(places, off_road, _NOTICEABLE_METRES):
        notes.append(f"The way from the nearest road is not counted for {far}.")
    own = {
        name: getattr(places, name)
        for name in ("name", "names", "columns", "depot", "understood", "left_out", "skipped")
    }
    return replace(reading, places=tables.replace(**own, notes=notes))


def router_for(options: ReadOptions) -> Router:
    from mtsp.io.roads.sources import lines_from

    return partial(lines_from, options.roads or "", options.profile or "car")


def refuse_cut_off(problem: Problem) -> None:
    """Name the stops that no salesman can get to, or away from."""
    assert problem.matrix is not None
    assert problem.roads is not None
    crew, is_open = problem.crew, np.isfinite(problem.matrix)
    back = np.where(crew.ends[:, None] == NOWHERE, True, is_open[:, crew.ends].T)
    lost = crew.stops[~(is_open[crew.starts] & back)[:, crew.stops].any(axis=0)]
    if len(lost) and not problem.allow_unserved:
        start, how = quoted(problem.names[crew.starts[0]]), PROFILES[problem.roads.profile]
        which = (
            "any stop" if len(lost) == len(crew.stops) > 1 else listed(problem.names[stop] for stop in lost)
        )
        raise InputError(
            f"No road leads from {start} to {which} and back {how}.",
            remedy("check the coordinates"),
            remedy("serve the others", allow_unserved=True),
        )


def _rows_in(tables: Problem, places: Problem) -> list[int] | None:
    if np.array_equal(np.asarray(tables.coordinates), np.asarray(places.coordinates)):
        return list(range(places.size))
    known = {tuple(point): row for row, point in enumerate(np.asarray(tables.coordinates).tolist())}
    points = list(map(tuple, np.asarray(places.coordinates).tolist()))
    return [known[point] for point in points] if known.keys() >= set(points) else None


def far_remark(metres: float) -> str:
    return f"is {_metres_text(metres)} from the nearest road"


def _refuse_far(reading: Reading, off_road: Floats) -> None:
    """OSRM moves a place to the nearest road, however far that is."""
    places, most = reading.places, reading.options.max_snap or USUAL_MAX_SNAP
    if far := _far(places, off_road, most):
        allow = remedy(f"allow more than {most:,g} m", max_snap=...)
        if lookup := reading.lookup:  # Its addresses can be placed again, or skipped.
            away = dict(
                zip(map(tuple, np.asarray(places.coordinates).tolist()), off_road.tolist(), strict=True)
            )
            sought = [
                one.doubted(far_remark(metres)) if metres > most else one
                for one in lookup.sought
                for metres in [
                    away.get(tuple(round(angle, 7) for angle in one.place.point), 0) if one.place else 0
                ]
            ]
            lookup._replace(sought=sought).refuse_doubts(allow)
        if (off_road > most).all():
            raise InputError(
                f"No place is near a road of this map: {far}. Are latitude and longitude swapped?",
                remedy("take a map of their region", roads=...),
            )
        raise InputError(
            f"Too far from any road in the map: {far}.",
            remedy("check the coordinates"),
            allow,
        )


def _far(places: Problem, off_road: Floats, metres: float) -> str:
    far = np.flatnonzero(off_road > metres).tolist()
    named = (
        f"{quoted(places.names[place])} ({_metres_text(off_road[place])})" for place in far[:_MOST_NAMED]
    )
    return ", ".join(named) + (f" and {len(far) - _MOST_NAMED:,} more" if len(far) > _MOST_NAMED else "")


def _metres_text(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"
