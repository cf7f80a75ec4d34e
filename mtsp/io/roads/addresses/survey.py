"""Reads from a map all that tells where an address is."""

import re
import sys
from array import array
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from mtsp.io.roads.extract import QUARTERS, SETTLEMENTS, Settlement, outline_of, rank_of, things_in
from mtsp.model.roads import Point
from mtsp.support.progress import report

_NAME = re.compile(r"(?:alt|official|short|loc)_name(?::\w\w)?|name:\w\w")
_DISTRICTS = ("addr:suburb", "addr:district", "addr:hamlet", "addr:place")
_STEPS = {"odd": 2, "even": 2, "all": 1, "alphabetic": 1}
REGION_LEVEL, PLACE_LEVEL = 6, 12


class Postal(NamedTuple):
    """What a house says of where it is."""

    town: str = ""
    districts: tuple[str, ...] = ()
    postcode: str = ""


class Boundary(NamedTuple):
    names: list[str]
    level: int
    """OpenStreetMap's: 2 for a country, and about 8 for a municipality. 0 for a postcode."""
    shape: Any
    """Empty where the map's edge cuts it."""


class Interpolation(NamedTuple):
    """Houses that the map has only as a line from one number to another."""

    street: str
    first: int
    last: int
    """The two rows of the survey."""
    step: int
    line: list[Point]


class Survey:
    """A row is a house, or with no number the middle of a way. It keeps columns, which take less memory."""

    def __init__(self, path: Path) -> None:
        self.streets: list[str] = []
        self.numbers: list[str] = []
        self.postals: dict[Postal, int] = {}
        self.postal_of, self.degrees, self._ids = array("i"), array("d"), array("q")
        self.other_names: dict[int, list[str]] = {}
        self.twofold: set[str] = set()
        """The streets whose houses have two kinds of number."""
        self.settlements: list[Settlement] = []
        self.boundaries: list[Boundary] = []
        self.countries, self.states = Counter[str](), Counter[str]()
        self._lines: list[tuple[str, int, list[int], list[Point]]] = []
        self._associated: list[tuple[dict[str, str], list[tuple[int, str]]]] = []
        self._outlined: list[tuple[int, dict[str, str], list[int]]] = []
        keys = ("highway", "place", "boundary", "addr:housenumber", "addr:conscriptionnumber")
        for count, thing in enumerate(things_in(path, keys=(*keys, "addr:interpolation", "type"))):
            if count % 50_000 == 0:
                report(f"Reading the addresses of {path.name}, once")
            (self._read_relation if thing.is_relation() else self._read)(thing)
        self._read_outlines(path)
        self._associate()

    def interpolations(self) -> Iterator[Interpolation]:
        for street, step, nodes, line in self._lines:
            ends = [(k, row) for k, node in enumerate(nodes) if (row := self._row_of(node)) is not None]
            for (start, first), (end, last) in pairwise(ends):
                name = self.streets[first] = self.streets[first] or street or self.streets[last]
                self.streets[last] = self.streets[last] or name
                if self.streets[last] == name:
                    yield Interpolation(name, first, last, step, line[start : end + 1])

    def _read(self, thing: Any) -> None:
        tags, outline = thing.tags, outline_of(thing)
        if not outline:
            return
        identity = _identity(thing.type_str(), thing.id)
        if "addr:interpolation" in tags and len(outline) > 1:
            self._read_line(thing, outline)
        if "addr:housenumber" in tags or "addr:conscriptionnumber" in tags:
            self._add_house(identity, tags, _middle(outline))
        elif "name" in tags and len(outline) > 1 and rank_of(tags) is not None:
            name, *others = _names(tags)
            if others:
                self.other_names[len(self.streets)] = others
            self._add(identity, name, "", Postal(), outline[len(outline) // 2])
        if thing.is_node():
            if tags.get("place") in (*SETTLEMENTS, *QUARTERS) and "name" in tags:
                self.settlements.append(Settlement(_names(tags), tags["place"], *outline[0]))
        elif _level(tags) is not None and thing.is_closed() and 1 < len(outline) == len(thing.nodes):
            self._add_boundary(tags, [outline])

    def _read_line(self, way: Any, outline: list[Point]) -> None:
        kind = way.tags["addr:interpolation"]
        if step := int(kind) if kind.isdecimal() else _STEPS.get(kind):
            nodes = [_identity("n", node.ref) for node in way.nodes if node.location.valid()]
            self._lines.append((way.tags.get("addr:street", ""), step, nodes, outline))

    def _read_relation(self, relation: Any) -> None:
        tags = relation.tags
        if tags.get("type") in ("associatedStreet", "street"):
            members = [(_identity(one.type, one.ref), one.role) for one in relation.members]
            self._associated.append((dict(tags), members))
        elif "addr:housenumber" in tags or _level(tags) is not None:
            ways = [one.ref for one in relation.members if one.type == "w"]
            self._outlined.append((_identity("r", relation.id), dict(tags), ways))

    def _read_outlines(self, path: Path) -> None:
        """A relation comes after its ways, so they are read in a second pass."""
        wanted = {way for *_, ways in self._outlined for way in ways}
        lines = {way.id: np.array(outline_of(way)) for way in things_in(path, ways=wanted)} if wanted else {}
        for identity, tags, ways in self._outlined:
            own = [lines[way] for way in dict.fromkeys(ways) if len(lines.get(way, ())) > 1]
            if "addr:housenumber" not in tags:
                self._add_boundary(tags, own if len(own) == len(set(ways)) else [])
            elif own:
                self._add_house(identity, tags, _middle(np.concatenate(own).tolist()))

    def _associate(self) -> None:
        postals = list(self.postals)
        for tags, members in self._associated:
            rows = [row for member, _ in members if (row := self._row_of(member)) is not None]
            ways = (self.streets[row] for row in rows if not self.numbers[row])
            name, shared = tags.get("name") or tags.get("addr:street") or next(ways, ""), _postal(tags)
            for row in (row for row in rows if self.numbers[row]):
                self.streets[row] = self.streets[row] or name
                own = postals[self.postal_of[row]]
                postal = own._replace(town=own.town or shared.town, postcode=own.postcode or shared.postcode)
                if postal not in self.postals:
                    postals.append(postal)
                self.postal_of[row] = self.postals.setdefault(postal, len(self.postals))

    def _add_house(self, identity: int, tags: Any, point: Point) -> None:
        street, place, postal = tags.get("addr:street"), tags.get("addr:place", ""), _postal(tags)
        number = tags.get("addr:housenumber", "")
        if in_district := tags.get("addr:conscriptionnumber"):
            number, place = number or in_district, place or postal.town
            if street and (in_street := tags.get("addr:streetnumber")):
                number = f"{in_district}/{in_street}"
                self.twofold.add(street)
        if number:
            self._add(identity, street or place, number, postal, point)
        if in_district and street and "addr:place" in tags:
            self._add(identity, place, in_district, postal, point)
        if country := tags.get("addr:country"):
            self.countries[country.upper()] += 1
        if state := tags.get("addr:state") or tags.get("addr:province"):
            self.states[state] += 1

    def _add(self, identity: int, street: str, number: str, postal: Postal, point: Point) -> None:
        self._ids.append(identity)
        self.streets.append(sys.intern(street))
        self.numbers.append(sys.intern(number))
        self.postal_of.append(self.postals.setdefault(postal, len(self.postals)))
        self.degrees.extend(point)

    def _add_boundary(self, tags: Any, lines: list[Any]) -> None:
        level = _level(tags) or 0
        names = _names(tags) if level else [tags["postal_code"]]
        country, _, state = (tags.get("ISO3166-2") or tags.get("ISO3166-1", "")).partition("-")
        if country:
            self.countries[country] += 1
        shape = shapely.build_area(shapely.MultiLineString(lines))
        self.boundaries.append(Boundary(names, level, shape))
        # A place of its own, since MI is the province of Milan and never the city.
        if level and (code := state or country).isalpha():
            self.boundaries.append(Boundary([code], min(level, REGION_LEVEL), shape))

    def _row_of(self, identity: int) -> int | None:
        ids, rows = self._sorted_ids
        k = int(ids.searchsorted(identity))
        return int(rows[k]) if k < len(ids) and ids[k] == identity else None

    @cached_property
    def _sorted_ids(self) -> tuple[Any, Any]:
        return np.unique(self._ids, return_index=True)


def _identity(kind: str, number: int) -> int:
    return 3 * number + "nwr".index(kind)


def _middle(outline: list[Point]) -> Point:
    if len(outline) == 1:
        return outline[0]
    latitude, longitude = (round((min(angles) + max(angles)) / 2, 7) for angles in zip(*outline, strict=True))
    return latitude, longitude


def _postal(tags: Any) -> Postal:
    districts = tuple(filter(None, map(tags.get, _DISTRICTS)))
    return Postal(tags.get("addr:city", "").partition(",")[0], districts, tags.get("addr:postcode", ""))


def _level(tags: Any) -> int | None:
    """None for what is no boundary."""
    kind, level = tags.get("boundary"), tags.get("admin_level", "")
    if kind == "postal_code" and "postal_code" in tags:
        return 0
    if "name" not in tags:
        return None
    if kind == "administrative" and level.isdecimal():
        return max(int(level), 1)
    return PLACE_LEVEL if tags.get("place") in (*SETTLEMENTS, *QUARTERS) else None


def _names(tags: Any) -> list[str]:
    """The usual one first."""
    others = (name for key, names in dict(tags).items() if _NAME.fullmatch(key) for name in names.split(";"))
    return list(dict.fromkeys([tags["name"], *filter(None, map(str.strip, others))]))
