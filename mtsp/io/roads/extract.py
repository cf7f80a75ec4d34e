"""Reads a map's file, and keeps its streets in the cache."""

import sqlite3
import zipfile
from array import array
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from mtsp.io.roads.cache import digest_of, discard, made_once
from mtsp.io.roads.graph import map_ending
from mtsp.model.roads import Point
from mtsp.support.arrays import Floats, Longs
from mtsp.support.errors import InputError
from mtsp.support.progress import report

_RANKED = (
    "motorway trunk primary",
    "secondary tertiary",
    "residential unclassified living_street pedestrian road",
    "service track cycleway footway path steps",
)
_RANKS = {kind: rank for rank, kinds in enumerate(_RANKED) for kind in kinds.split()}
SETTLEMENTS, QUARTERS = (
    ("city", "town", "village"),
    ("borough", "suburb", "quarter", "neighbourhood", "hamlet"),
)
_FORMAT = 1
_Loaded = TypeVar("_Loaded")


class Settlement(NamedTuple):
    names: list[str]
    kind: str
    latitude: float
    longitude: float


class Ways(NamedTuple):
    """Way k has the rows `starts[k]` to `starts[k + 1]` of `points`."""

    points: Floats
    starts: Longs
    ranks: Longs


def ways_of(path: Path) -> Ways:
    return _ways(path, digest_of(path))


@lru_cache(1)
def _ways(path: Path, digest: str) -> Ways:
    def load(folder: Path) -> Ways:
        with (folder / "ways.npz").open("rb") as file, np.load(file) as saved:
            return Ways(*(saved[name] for name in Ways._fields))

    return from_cache(f"streets-{digest}-{_FORMAT}", partial(_write_ways, path), load)


def from_cache(name: str, write: Callable[[Path], None], load: Callable[[Path], _Loaded]) -> _Loaded:
    """A folder that does not load is written once more."""
    folder = made_once(name, write)
    try:
        return load(folder)
    except (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile, sqlite3.DatabaseError):
        discard(folder)
        return load(made_once(name, write))


def things_in(path: Path, *, keys: Collection[str] = (), ways: Collection[int] = ()) -> Iterator[Any]:
    """The nodes, ways and relations that have one of those keys, or else those ways."""
    import osmium

    things = osmium.FileProcessor(osmium.io.File(str(path), map_ending(path)[1:])).with_locations()
    if keys:
        things.with_filter(osmium.filter.KeyFilter(*keys))
    else:
        things.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
        things.with_filter(osmium.filter.IdFilter(ways))
    try:
        yield from things
    except RuntimeError as error:
        raise InputError(f"The map {path.name} is damaged, or is none: {str(error)[:200]}.") from error


def outline_of(thing: Any) -> list[Point]:
    """An extract lacks the nodes beyond its border."""
    nodes = [thing] if thing.is_node() else thing.nodes if thing.is_way() else ()
    return [(at.lat, at.lon) for node in nodes if (at := node.location).valid()]


def rank_of(tags: Any) -> int | None:
    """None for what is no street."""
    return _RANKS.get(tags.get("highway", "").removesuffix("_link"))


def _write_ways(path: Path, folder: Path) -> None:
    report(f"Reading the streets of {path.name}, once")
    points, starts, ranks = array("d"), [0], []
    for thing in things_in(path, keys=["highway"]):
        if (rank := rank_of(thing.tags)) is not None and len(outline := outline_of(thing)) > 1:
            points.extend(angle for point in outline for angle in point)
            starts.append(len(points) // 2)
            ranks.append(rank)
    np.savez(folder / "ways.npz", points=np.array(points).reshape(-1, 2), starts=starts, ranks=ranks)
