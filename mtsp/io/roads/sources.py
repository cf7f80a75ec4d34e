"""Where roads come from: a map's file, the sample map, or the user's own server."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from urllib.parse import urlsplit

from mtsp.io.datasets.download import fetch_file
from mtsp.io.roads.client import OsrmClient
from mtsp.io.roads.extract import ways_of
from mtsp.io.roads.graph import graph_name, map_ending, serving
from mtsp.model.roads import Leg, Point
from mtsp.support.arrays import Floats
from mtsp.support.cores import available_cores
from mtsp.support.errors import InputError
from mtsp.support.words import quoted

SAMPLE_MAPS = {"liechtenstein": "78b6add7a6dbb88cc7965612d440d9a05d49f9d4da4d95d525130321c27cef48"}
_PROBED_PLACES = 10
_MARGIN_DEGREES = 0.05
_EDITION = re.compile(r"-(latest|\d{6})$")
_permitted: Collection[str] | None = None


class RoadSource(ABC):
    name: str

    @abstractmethod
    def client(self) -> AbstractContextManager[OsrmClient]: ...

    @abstractmethod
    def edition(self, points: Floats) -> bytes:
        """Changes whenever its table for these points may."""

    def lines(self, paths: list[list[Point]]) -> dict[Leg, Floats]:
        with self.client() as client:
            return {leg: line for path in paths for leg, line in client.lines(path).items()}


@dataclass
class MapFile(RoadSource):
    path: Path
    profile: str
    name: str

    @property
    def map_name(self) -> str:
        """The same for each edition of a map, such as malta-latest.osm.pbf and malta-260101.osm.pbf."""
        return _EDITION.sub("", self.path.name.lower().removesuffix(map_ending(self.path)))

    def covers(self, point: Point) -> bool:
        low, high = self._bounds
        return bool(((low <= point) & (point <= high)).all())

    @cached_property
    def _bounds(self) -> tuple[Floats, Floats]:
        points = ways_of(self.path).points
        return points.min(0, initial=180) - _MARGIN_DEGREES, points.max(0, initial=-180) + _MARGIN_DEGREES

    @contextmanager
    def client(self) -> Iterator[OsrmClient]:
        # Larger tiles are no quicker, and take more memory.
        with (
            serving(self.path, self.profile) as address,
            closing(OsrmClient(address, self.profile, "OSRM", 400, min(4, available_cores()))) as client,
        ):
            yield client

    def edition(self, points: Floats) -> bytes:
        return graph_name(self.path, self.profile).encode()


@dataclass
class OwnServer(RoadSource):
    address: str
    profile: str
    name: str

    def client(self) -> AbstractContextManager[OsrmClient]:
        # OSRM's usual limit. Such a request also fits the usual limit of a proxy.
        return closing(OsrmClient(self.address, self.profile, f"The OSRM server at {self.name}", 100, 2))

    def edition(self, points: Floats) -> bytes:
        """A server may have been given another map or profile, which a few legs betray."""
        with self.client() as client:
            probe = client.table(points[:: max(1, len(points) // _PROBED_PLACES)])
            client.check_profile(points[[0, len(points) // 2, -1]].tolist())
        return f"{self.address} {self.profile} {date.today()}".encode() + probe.tobytes()


def permit_only(sources: Collection[str] | None) -> None:
    """For a process that serves strangers. None permits all."""
    global _permitted
    _permitted = sources


def open_roads(source: str, profile: str) -> RoadSource:
    if _permitted is not None and source not in _permitted:
        raise InputError("Only whoever started this dashboard chooses its maps and servers.")
    if "://" in source:
        return _server(source, profile)
    path = Path(os.path.expanduser(source))  # noqa: PTH111
    # Unlike Path's method, this takes any text.
    if os.path.isfile(path):  # noqa: PTH113
        if not map_ending(path):
            raise InputError(f"The map {quoted(path.name)} must be OpenStreetMap's, ending in .osm.pbf.")
        return MapFile(path.absolute(), profile, path.name)
    if (name := source.lower()) in SAMPLE_MAPS:
        stored = fetch_file(f"the map {name}", f"osm/{name}.osm.pbf", SAMPLE_MAPS[name])
        return MapFile(stored.absolute(), profile, name)
    raise InputError(
        f"There is no map {quoted(source)}. Roads come from a file ending in .osm.pbf, the sample "
        f"{', '.join(SAMPLE_MAPS)}, or an OSRM server such as http://127.0.0.1:5000."
    )


def lines_from(source: str, profile: str, paths: list[list[Point]]) -> dict[Leg, Floats]:
    return open_roads(source, profile).lines(paths)


def _server(address: str, profile: str) -> OwnServer:
    try:
        parts = urlsplit(address)
        is_plain = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_plain = False
    if "@" in address:
        raise InputError(
            "Put the server's user and password in your .netrc file, since plans keep its address."
        )
    if not is_plain or parts.query or parts.fragment:
        raise InputError(f"A server's address is like http://127.0.0.1:5000, not {quoted(address)}.")
    return OwnServer(address.rstrip("/"), profile, parts.netloc)
