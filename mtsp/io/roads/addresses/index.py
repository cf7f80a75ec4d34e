"""A map's addresses, as they are kept on disk."""

import json
import re
import sqlite3
import weakref
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from mtsp.io.roads.addresses.localities import Area, Localities, Names
from mtsp.io.roads.addresses.names import StreetNames
from mtsp.io.roads.addresses.numbers import Numbering, value_of
from mtsp.io.roads.extract import Settlement
from mtsp.model.roads import Point

FILE = "addresses.sqlite"
_HOUSE = "name, number, postcode, code, area, latitude, longitude"


class House(NamedTuple):
    """Or without a number, a point on a street."""

    street: str
    number: str
    postcode: str
    """As the house has it, if it has one."""
    code: str
    """The key of that postcode, or else of the one around it."""
    area: Area
    point: Point
    is_indirect: bool = False
    """Whether the map only implies the number that was asked for, as in a range."""


class Stretch(NamedTuple):
    """A street within one area."""

    middle: House
    values: range
    """From the lowest number that the map has there to the highest."""
    piece: int
    """The same for stretches that run on into each other."""
    area_number: int


def shape_of(postcode: str) -> str:
    return re.sub(r"\d", "9", re.sub(r"\D", "a", postcode))


def line_number(key: str) -> tuple[str, int]:
    """What stays the same along a line of houses, and what counts up."""
    prefix = key.rstrip("0123456789")
    return (key[:-1], ord(key[-1])) if prefix == key else (prefix, int(key[len(prefix) :]))


class AddressIndex:
    """For one thread at a time."""

    def __init__(self, folder: Path) -> None:
        self._database = sqlite3.connect(
            f"{(folder / FILE).as_uri()}?mode=ro", uri=True, check_same_thread=False
        )
        weakref.finalize(self, self._database.close)
        facts = {name: json.loads(text) for name, text in self._rows("SELECT * FROM facts")}
        self.country: str = facts["country"]
        self.postcode_shapes = set(facts["shapes"])
        self.settlements = list(map(Settlement._make, facts["settlements"]))
        self.localities = Localities(Names(*facts["names"]))
        self.names = StreetNames(self._rows("SELECT * FROM spellings"))
        self._area = lru_cache(50_000)(self._read_area)

    def numbering(self, street: int) -> Numbering:
        rows = self._rows("SELECT numbering FROM streets WHERE street = ?", street)
        return Numbering(rows[0][0] if rows else 0)

    def houses(self, street: int, key: str) -> list[House]:
        query = f"SELECT {_HOUSE}, is_alias FROM houses WHERE street = ? AND value = ? AND key = ?"
        return [
            *map(self._house, self._rows(query, street, value_of(key), key)),
            *self._on_lines(street, key),
        ]

    def houses_near(self, street: int, key: str, stretches: list[Stretch], count: int) -> list[House]:
        """Those with the nearest numbers."""
        query = f"""SELECT {_HOUSE}, 0 FROM houses
            WHERE street = ? AND area IN (SELECT value FROM json_each(?)) AND NOT is_alias
            GROUP BY key, area ORDER BY abs(value - ?), abs(substr(key, instr(key, '-') + 1) - ?) LIMIT ?"""
        areas, last = json.dumps([one.area_number for one in stretches]), value_of(key.rpartition("-")[2])
        return list(map(self._house, self._rows(query, street, areas, value_of(key), last, count)))

    def stretches(self, street: int) -> list[Stretch]:
        return [
            Stretch(
                House(name, "", "", code, self._area(area), (latitude, longitude)),
                range(0) if low is None else range(low, high + 1),
                piece,
                area,
            )
            for _, area, low, high, piece, name, code, latitude, longitude in self._rows(
                "SELECT * FROM stretches WHERE street = ?", street
            )
        ]

    def streets_in(self, low: Point, high: Point, count: int) -> list[tuple[str, float, float]]:
        query = """SELECT name, latitude, longitude FROM stretches
            WHERE latitude BETWEEN ? AND ? AND longitude BETWEEN ? AND ? GROUP BY street, piece LIMIT ?"""
        return self._rows(query, *map(float, (low[0], high[0], low[1], high[1])), count)

    def other_names(self, street: int) -> dict[int, list[Point]]:
        """The streets whose ways bear this one's name too, and roughly where."""
        found: dict[int, list[Point]] = {}
        for _, other, latitude, longitude in self._rows("SELECT * FROM other_names WHERE street = ?", street):
            found.setdefault(other, []).append((latitude, longitude))
        return found

    def postcode(self, code: str) -> list[tuple[str, float, float]]:
        """Roughly where it is, and the key of the town there."""
        return self._rows("SELECT town, latitude, longitude FROM postcodes WHERE code = ?", code)

    def _on_lines(self, street: int, key: str) -> Iterator[House]:
        prefix, value = line_number(key)
        query = """SELECT first, last, json, name, postcode, code, area FROM lines
            WHERE street = ? AND prefix = ?
            AND ? BETWEEN min(first, last) AND max(first, last) AND (? - first) % step = 0"""
        for first, last, line, name, *postal in self._rows(query, street, prefix, value, value):
            share = (value - first) / (last - first)
            point = shapely.LineString(json.loads(line)).interpolate(share, normalized=True)
            yield self._house((name, key, *postal, round(point.x, 7), round(point.y, 7), True))

    def _house(self, row: tuple[Any, ...]) -> House:
        name, number, postcode, code, area, latitude, longitude, is_indirect = row
        return House(name, number, postcode, code, self._area(area), (latitude, longitude), bool(is_indirect))

    def _read_area(self, area: int) -> Area:
        return Area(*json.loads(self._rows("SELECT json FROM areas WHERE area = ?", area)[0][0]))

    def _rows(self, query: str, *values: object) -> list[Any]:
        return self._database.execute(query, values).fetchall()
