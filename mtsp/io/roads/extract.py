"""A map's streets, houses and settlements, read once and kept in the cache."""

import json
import zipfile
from array import array
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from mtsp.io.roads.cache import digest_of, discard, made_once
from mtsp.io.roads.graph import map_ending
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
SETTLEMENTS, QUARTERS = ("city", "town", "village"), ("suburb", "quarter", "neighbourhood", "hamlet")
_FORMAT = 1


class House(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    latitude: float
    longitude: float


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


class Directory(NamedTuple):
    houses: list[House]
    settlements: list[Settlement]
    streets: list[tuple[list[str], float, float]]
    """A named way's names, the usual one first, and its middle."""


def ways_of(path: Path) -> Ways:
    return _ways(path, digest_of(path))


@lru_cache(1)
def _ways(path: Path, _digest: str) -> Ways:
    def load(folder: Path) -> Ways:
        with (folder / "ways.npz").open("rb") as file, np.load(file) as saved:
            return Ways(*(saved[name] for name in Ways._fields))

    ways: Ways = _cached(path, load)
    return ways


def directory_of(path: Path) -> Directory:
    houses, settlements, streets = _cached(
        path, lambda folder: json.loads((folder / "names.json").read_bytes())
    )
    return Directory(list(map(House._make, houses)), list(map(Settlement._make, settlements)), streets)


def _cached(path: Path, load: Any) -> Any:
    make = partial(made_once, f"streets-{digest_of(path)}-{_FORMAT}", partial(_extract, path))
    folder = make()
    try:
        return load(folder)
    except (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile):
        discard(folder)
        return load(make())


def _extract(path: Path, folder: Path) -> None:
    import osmium

    report(f"Reading the streets and addresses of {path.name}, once")
    file = osmium.io.File(str(path), map_ending(path)[1:])
    found, points, starts, ranks = Directory([], [], []), array("d"), [0], []
    wanted = osmium.filter.KeyFilter("highway", "place", "addr:housenumber")
    try:
        things: Any = osmium.FileProcessor(file).with_locations().with_filter(wanted)
        outlined: dict[int, tuple[str, str, str, str]] = {}
        for thing in things:
            tags, outline = thing.tags, _outline(thing)
            if thing.is_relation() and "addr:housenumber" in tags:
                ways = (
                    member.ref for member in thing.members if member.type == "w" and member.role != "inner"
                )
                outlined.update((way, _address(tags)) for way in islice(ways, 1))
            if not outline:
                continue
            if "addr:housenumber" in tags:
                found.houses.append(House(*_address(tags), *_middle(outline)))
            if thing.is_node() and tags.get("place") in (*SETTLEMENTS, *QUARTERS) and "name" in tags:
                found.settlements.append(Settlement(_names(tags), tags["place"], *outline[0]))
            elif (
                len(outline) > 1
                and (rank := _RANKS.get(tags.get("highway", "").removesuffix("_link"))) is not None
            ):
                points.extend(angle for point in outline for angle in point)
                starts.append(len(points) // 2)
                ranks.append(rank)
                if "name" in tags:
                    found.streets.append((_names(tags), *outline[len(outline) // 2]))
        # A building with a courtyard has its address on a relation, which comes after its outline.
        if outlined:
            only = (
                osmium.filter.IdFilter(outlined),
                osmium.filter.EntityFilter(osmium.osm.WAY),
            )
            things = osmium.FileProcessor(file).with_locations().with_filter(only[1]).with_filter(only[0])
            for way in things:
                if outline := _outline(way):
                    found.houses.append(House(*outlined[way.id], *_middle(outline)))
    except RuntimeError as error:
        raise InputError(f"The map {path.name} is damaged, or is none: {str(error)[:200]}.") from error
    np.savez(folder / "ways.npz", points=np.array(points).reshape(-1, 2), starts=starts, ranks=ranks)
    (folder / "names.json").write_text(json.dumps(found))


def _outline(thing: Any) -> list[tuple[float, float]]:
    """An extract lacks the nodes beyond its border."""
    nodes = [thing] if thing.is_node() else thing.nodes if thing.is_way() else ()
    return [(at.lat, at.lon) for node in nodes if (at := node.location).valid()]


def _middle(outline: list[tuple[float, float]]) -> tuple[float, float]:
    latitude, longitude = (round((min(angles) + max(angles)) / 2, 7) for angles in zip(*outline, strict=True))
    return latitude, longitude


def _address(tags: Any) -> tuple[str, str, str, str]:
    street = tags.get("addr:street") or tags.get("addr:place", "")
    return street, tags["addr:housenumber"], tags.get("addr:postcode", ""), tags.get("addr:city", "")


def _names(tags: Any) -> list[str]:
    others = (
        tag.v
        for tag in tags
        if tag.k in ("alt_name", "official_name") or (tag.k[:5] == "name:" and len(tag.k) == 7)
    )
    return list(dict.fromkeys([tags["name"], *others]))
