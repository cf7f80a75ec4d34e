"""Writes a map's addresses into a database, so that a search reads only those of one street."""

import json
import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import closing
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from mtsp.io.roads.addresses.areas import Areas
from mtsp.io.roads.addresses.index import FILE, line_number, shape_of
from mtsp.io.roads.addresses.numbers import Numbering, aliases, keys_in, numbering_of, value_of
from mtsp.io.roads.addresses.survey import Survey
from mtsp.io.roads.spelling import name_key, postcode_key, tokens
from mtsp.support.progress import report

_TABLES = """
PRAGMA journal_mode = OFF;
CREATE TABLE facts (name PRIMARY KEY, json);
CREATE TABLE areas (area INTEGER PRIMARY KEY, json);
CREATE TABLE streets (street INTEGER PRIMARY KEY, numbering);
CREATE TABLE spellings (street, key, words);
CREATE TABLE other_names (street, other, latitude, longitude,
    PRIMARY KEY (street, other, latitude, longitude)) WITHOUT ROWID;
-- A house has a row for each key that it answers to. The value is that key's first number.
CREATE TABLE houses (street, value, key, is_alias, name, number, postcode, code, area, latitude, longitude);
CREATE INDEX by_value ON houses (street, value);
-- Numbers that are spread along a line. Their prefix is what all share, as 12 in 12a to 12f.
CREATE TABLE lines (street, prefix, first, last, step, json, name, postcode, code, area);
CREATE INDEX by_prefix ON lines (street, prefix);
-- A street within one area: its lowest and highest value, which piece of the street it is, and a point on it.
CREATE TABLE stretches (street, area, low, high, piece, name, code, latitude, longitude,
    PRIMARY KEY (street, area)) WITHOUT ROWID;
CREATE TABLE postcodes (code, town, latitude, longitude,
    PRIMARY KEY (code, town, latitude, longitude)) WITHOUT ROWID;
"""
_LEAST_SHARE = 0.05


def write_index(path: Path, folder: Path) -> None:
    survey = Survey(path)
    report(f"Indexing the addresses of {path.name}, once")
    try:
        with closing(sqlite3.connect(folder / FILE)) as database, database:
            database.executescript(_TABLES)
            _Writer(survey, database).write()
    except sqlite3.OperationalError as error:
        raise OSError(str(error)) from error


class _Writer:
    def __init__(self, survey: Survey, database: sqlite3.Connection) -> None:
        self._survey, self._database, self._places = survey, database, Areas(survey)
        self._lines = list(survey.interpolations())
        self._areas, self._area_of, self._codes = self._places.of_rows()
        self._postcodes = [postal.postcode for postal in survey.postals]
        names = {*survey.streets, *(name for names in survey.other_names.values() for name in names)}
        self._keys = {name: name_key(name) for name in sorted(names)}
        self._numbered = {key: k for k, key in enumerate(dict.fromkeys(filter(None, self._keys.values())))}

    def write(self) -> None:
        survey = self._survey
        spellings = {
            (self._street(name), key, " ".join(tokens(name))) for name, key in self._keys.items() if key
        }
        self._insert("spellings", sorted(spellings))
        self._insert("areas", [(k, json.dumps(area)) for k, area in enumerate(self._areas)])
        streets = np.fromiter(map(self._street, survey.streets), int)
        order = np.argsort(streets, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(streets[order])) + 1):
            if len(rows) and (street := int(streets[rows[0]])) >= 0:
                self._write_street(street, rows.tolist())
        self._insert("other_names", list(self._other_names()))
        self._insert("lines", list(self._line_rows()))
        self._insert("postcodes", self._postcode_rows())
        shapes = Counter[str]()
        for code, count in Counter(filter(None, self._codes)).items():
            shapes[shape_of(code)] += count
        facts = {
            "country": self._places.country,
            "names": self._places.names(),
            "settlements": survey.settlements,
            "shapes": [one for one in shapes if shapes[one] > _LEAST_SHARE * shapes.total()],
        }
        self._insert("facts", [(name, json.dumps(fact)) for name, fact in facts.items()])

    def _write_street(self, street: int, rows: list[int]) -> None:
        survey, country = self._survey, self._places.country
        is_twofold = any(survey.streets[row] in survey.twofold for row in rows)
        numbering = Numbering.TWOFOLD if is_twofold else numbering_of([survey.numbers[row] for row in rows])
        # A house is named as its town's ways are, which is how a router knows them.
        on_ways = {self._town(row): survey.streets[row] for row in rows if not survey.numbers[row]}
        houses, by_area, values = [], defaultdict(list), defaultdict(list)
        for row in rows:
            area, point, code = int(self._area_of[row]), self._point(row), self._codes[row]
            name, postcode = on_ways.get(self._town(row), survey.streets[row]), self._postcode(row)
            by_area[area].append((name, code, *point))
            for key in keys_in(number := survey.numbers[row]):
                values[area].append(value_of(key))
                for one in (key, *aliases(key, numbering, country)):
                    houses.append(
                        (street, value_of(one), one, one != key, name, number, postcode, code, area, *point)
                    )
        stretches = [
            (
                street,
                area,
                min(values[area], default=None),
                max(values[area], default=None),
                piece,
                *_central(spots),
            )
            for (area, spots), piece in zip(by_area.items(), _pieces(list(by_area.values())), strict=True)
        ]
        self._insert("streets", [(street, numbering)])
        self._insert("houses", houses)
        self._insert("stretches", stretches)

    def _postcode_rows(self) -> list[tuple[Any, ...]]:
        """Without the towns in which a postcode is so rare that it may be a slip."""
        drawn = {postcode_key(one.names[0]) for one in self._survey.boundaries if not one.level}
        rows, in_town, in_all = set[tuple[Any, ...]](), Counter[tuple[str, str]](), Counter[str]()
        for row, code in enumerate(self._codes):
            if code and (self._postcode(row) or code in drawn):
                town = name_key(self._town(row))
                rows.add((code, town, *(round(angle, 2) for angle in self._point(row))))
                in_town[code, town] += 1
                in_all[code] += 1
        return [row for row in rows if in_town[row[:2]] > _LEAST_SHARE * in_all[row[0]]]

    def _other_names(self) -> Iterator[tuple[Any, ...]]:
        """Both ways round, since houses may bear either name."""
        for row, others in self._survey.other_names.items():
            usual, point = (
                self._street(self._survey.streets[row]),
                [round(one, 2) for one in self._point(row)],
            )
            for other in set(map(self._street, others)) - {usual}:
                yield from ((usual, other, *point), (other, usual, *point))

    def _line_rows(self) -> Iterator[tuple[Any, ...]]:
        for name, first, last, step, line in self._lines:
            ends = [key for row in (first, last) for key in keys_in(self._survey.numbers[row])]
            if len(ends) != 2:
                continue
            if re.fullmatch(f"{re.escape(min(ends))}[a-z]", max(ends)):  # 12 to 12f
                ends = [key if key[-1].isalpha() else key + chr(ord("a") - 1) for key in ends]
            (prefix, start), (other_prefix, end) = map(line_number, ends)
            if prefix == other_prefix and start != end and (end - start) % step == 0:
                where = name, self._postcode(first), self._codes[first], int(self._area_of[first])
                yield self._street(name), prefix, start, end, step, json.dumps(line), *where

    def _insert(self, table: str, rows: list[Any]) -> None:
        if rows:
            marks = ", ".join("?" * len(rows[0]))
            self._database.executemany(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", rows)

    def _street(self, name: str) -> int:
        return self._numbered.get(self._keys[name], -1)

    def _town(self, row: int) -> str:
        return self._areas[self._area_of[row]].town

    def _postcode(self, row: int) -> str:
        return self._postcodes[self._survey.postal_of[row]]

    def _point(self, row: int) -> list[float]:
        return self._survey.degrees[2 * row : 2 * row + 2].tolist()


def _pieces(stretches: list[list[tuple[Any, ...]]]) -> list[int]:
    """The same number for stretches that run on into each other, give or take a kilometre."""
    joined, holder = DisjointSet(range(len(stretches))), dict[tuple[int, int], int]()
    for k, spots in enumerate(stretches):
        for north, east in {(round(100 * spot[-2]), round(100 * spot[-1])) for spot in spots}:
            for cell in product((north, north + 1), (east, east + 1)):
                joined.merge(k, holder.setdefault(cell, k))
    return [joined[k] for k in range(len(stretches))]


def _central(spots: list[tuple[Any, ...]]) -> tuple[Any, ...]:
    return sorted(spots, key=lambda spot: spot[-2:])[len(spots) // 2]
