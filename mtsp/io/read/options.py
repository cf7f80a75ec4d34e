"""What a user can say about a file, where the reader cannot tell or tells wrongly."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from mtsp.model.roads import PROFILES
from mtsp.support.errors import InputError, one_of, whole_number
from mtsp.support.messages import Question, remedy
from mtsp.support.options import Option

NO_COLUMN = "none"
WINDOW_COLUMNS = {"earliest": "earliest_column", "latest": "latest_column", "both": "window_column"}
PAIR_COLUMNS = {"to": "deliver_to_column", "from": "collect_from_column", "shared": "pair_column"}
ANSWERS = {
    "layout": ("stops", "matrix", "pairs"),
    "hidden_rows": ("read", "skip"),
    "service_unit": ("h", "min", "s"),
    "window_unit": ("hhmm", "h", "min", "s", "day"),
    "pair_loads": ("carried", "base"),
    "rows_are": ("from", "to"),
    "gaps": ("mirror", "closed"),
    "profile": tuple(PROFILES),
}
"""Of the options that have only a few."""
RULE_COLUMNS = (
    *("service_column", "salesman_column", "load_column", *WINDOW_COLUMNS.values()),
    *("pickup_column", *PAIR_COLUMNS.values(), "needs_column", "priority_column"),
)
STOP_COLUMNS = (
    "name_column",
    "lat_column",
    "lon_column",
    "x_column",
    "y_column",
    "depot_column",
    "address_column",
    *RULE_COLUMNS,
)
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}


class File(NamedTuple):
    data: bytes
    name: str


def _option(label: str, metavar: str, text: str, kind: type = str, default: Any = None) -> Any:
    return field(default=default, metadata={"kind": kind, "label": label, "help": text, "metavar": metavar})


def _column(label: str, what: str) -> Any:
    return _option(label, "COLUMN", f"The column of {what}.")


def _is_a_correction(saved: object) -> bool:
    match saved:
        case (str(), float() | int(), float() | int()) | (str(), float() | int(), float() | int(), str()):
            return True
        case (str(), None, None, str()):
            return True
    return False


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """None means: find out."""

    roads: str | None = _option(
        "Roads",
        "SOURCE",
        "Minutes on roads: a FILE.osm.pbf, the sample liechtenstein, or an OSRM server's URL.",
    )
    profile: str | None = _option("Going", "KIND", "On roads: car, bike or foot. By default: car.")
    max_snap: float | None = _option(
        "Farthest from a road, m",
        "METRES",
        "A place that is farther from any road is refused. By default: 500.",
        float,
    )
    corrections: File | None = _option(
        "Corrections",
        "FILE.csv",
        "The list of doubtful addresses, with your answers. `mtsp locate` writes it.",
        Path,
    )
    located: tuple[tuple[Any, ...], ...] | None = None
    """The fields of each `Correction` that the user has made. They come before the list's."""
    team_file: File | None = None
    """In place of the file's own team."""
    ignore: tuple[str, ...] = _option(
        "Ignore", "COLUMN", "A column, key or sheet whose rule is to be left out. Repeatable.", list, ()
    )
    coordinates: File | None = _option("Coordinates", "FILE", "A second file, to draw a matrix by.", Path)
    unit: str | None = _option("Unit", "TEXT", "What a matrix or x and y are measured in.")
    encoding: str | None = _option("Encoding", "NAME", "Such as utf-8, cp1252 or gb18030.")
    separator: str | None = _option("Separator", "MARK", "comma, semicolon, tab, bar, space, or any other.")
    decimal: str | None = _option("Decimal mark", "MARK", "The decimal mark: point or comma.")
    sheet: str | None = _option("Sheet", "SHEET", "A workbook's sheet, by name or number.")
    header_row: int | None = _option("Titles", "ROW", "The row of titles, from 1; 0 if there is none.", int)
    hidden_rows: str | None = _option(
        "Hidden rows", "RULE", "Rows that are hidden, filtered out or marked as a comment: read, or skip."
    )
    layout: str | None = _option("The table holds", "KIND", "stops, matrix or pairs.")
    name_column: str | None = _column("Names", "names, by title or by number from 1")
    lat_column: str | None = _column("Latitude", "latitudes")
    lon_column: str | None = _column("Longitude", "longitudes")
    x_column: str | None = _column("x, in a plane", "x, in a plane")
    y_column: str | None = _column("y, in a plane", "y, in a plane")
    depot_column: str | None = _column("Depot mark", "marks for the depot")
    address_column: str | None = _column("Addresses", "addresses, or several with commas between")
    service_column: str | None = _column("Time at a stop", "times at the stops, or none")
    service_unit: str | None = _option(
        "Numbers at a stop", "UNIT", "What a bare time at a stop is: h, min or s."
    )
    salesman_column: str | None = _column("Fixed salesman", "each stop's fixed salesman, or none")
    load_column: str | None = _column("Loads", "loads, or several with commas between, or none")
    earliest_column: str | None = _column("Earliest", "the windows' starts, or none")
    latest_column: str | None = _column("Latest", "the windows' ends, or none")
    window_column: str | None = _column("Whole window", "whole windows such as 9-11, or none")
    window_unit: str | None = _option(
        "Numbers in windows", "UNIT", "What a bare number in a window or a shift is: hhmm, h, min, s or day."
    )
    pickup_column: str | None = _column(
        "Pickups", "what is collected, or several with commas between, or none"
    )
    deliver_to_column: str | None = _column("Deliver to", "the stop that receives a row's pickup, or none")
    collect_from_column: str | None = _column("Collect from", "the stop where a row's goods are collected")
    pair_column: str | None = _column(
        "Pair's number", "a number that a pickup shares with its delivery, or none"
    )
    pair_loads: str | None = _option(
        "A pair's loads", "KIND", "They are carried from the one stop to the other, or come from the base."
    )
    needs_column: str | None = _column("Needs", "the skills that a stop needs, or several, or none")
    priority_column: str | None = _column("Priorities", "priorities, the greatest first, or none")
    from_column: str | None = _column("From", "each pair's origin")
    to_column: str | None = _column("To", "each pair's destination")
    value_column: str | None = _column("Lengths", "each pair's length, or OSRM's durations or distances")
    rows_are: str | None = _option("A matrix's rows are", "END", "Where a matrix's legs are: from, or to.")
    gaps: str | None = _option("A leg given one way", "RULE", "One way only: mirror, or closed back.")

    def __post_init__(self) -> None:
        separator = "\t" if self.separator == "\\t" else self.separator
        object.__setattr__(self, "separator", SEPARATORS.get(separator or "", separator))
        object.__setattr__(self, "decimal", DECIMAL_MARKS.get(self.decimal or "", self.decimal))
        for name, value in list(vars(self).items()):
            if isinstance(value, int) and (name == "sheet" or name.endswith("_column")):
                object.__setattr__(self, name, str(value))
            elif name in RULE_COLUMNS and isinstance(value, str) and value.casefold() == NO_COLUMN:
                object.__setattr__(self, name, NO_COLUMN)
            elif name in ANSWERS and value is not None:
                one_of(f"The option {name}", value, ANSWERS[name])
        names = (self.ignore,) if isinstance(self.ignore, str) else self.ignore or ()
        if not (isinstance(names, tuple | list | set) and all(isinstance(name, str) for name in names)):
            raise InputError(f"What to ignore must be a title or a list of titles, not {names!r}.")
        object.__setattr__(self, "ignore", tuple(dict.fromkeys(names)))
        if not all(map(_is_a_correction, self.located or ())):
            raise InputError(
                "A corrected address needs its text, and then a latitude and a longitude or neither."
            )
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            marks = ", ".join(SEPARATORS)
            raise InputError(f"The separator must be one character or one of {marks}, not {separator!r}.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be point or comma, not {self.decimal!r}.")
        if isinstance(self.roads, os.PathLike):
            object.__setattr__(self, "roads", os.fspath(self.roads))
        if not isinstance(self.roads, str | None):
            raise InputError(f"The roads must be a path, a name or an address, not {self.roads!r}.")
        Option("max_snap", float, "Distance from a road", "").checked(self.max_snap)
        if self.roads is None and (self.profile or self.max_snap):
            raise InputError(
                "A profile, or a distance from a road, needs roads.", remedy("give them", roads=...)
            )
        if isinstance(self.header_row, str) and self.header_row.isdecimal():
            object.__setattr__(self, "header_row", int(self.header_row))
        if self.header_row is not None:
            whole_number("The header row", self.header_row, 0)
        if (self.lat_column or self.lon_column) and (self.x_column or self.y_column):
            raise InputError("Name the columns of latitude and longitude, or those of x and y, not both.")

    def ignores(self, name: str) -> bool:
        """One entry may list several names, with commas between."""
        listed = (part for whole in self.ignore for part in (whole, *whole.split(",")))
        return name.casefold() in {part.strip().casefold() for part in listed}

    def answered(self, **answers: Any) -> "ReadOptions":
        """A name to ignore adds to those before it."""
        if isinstance(answers.get("ignore"), str):
            answers["ignore"] = (*self.ignore, answers["ignore"])
        return replace(self, **answers)


READ_OPTIONS = tuple(Option(own.name, **own.metadata) for own in fields(ReadOptions) if own.metadata)
ROAD_OPTIONS = READ_OPTIONS[:3]


class SolutionGivenError(InputError):
    def __init__(self, *_: object) -> None:
        super().__init__("This is a solution, not a problem. Open its problem, then load it as a solution.")


class AmbiguousError(InputError):
    """A file can be read in several ways. Its remedies are the answers."""

    def __init__(self, question: str, answers: Mapping[str, Mapping[str, Any]]) -> None:
        """`answers` maps each way, in words, to the options that choose it."""
        super().__init__(Question(question, *(remedy(way, **options) for way, options in answers.items())))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.message.text, dict(self.message.remedies))
