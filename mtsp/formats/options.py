"""What a user can say about a file, where the reader cannot tell or tells wrongly."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from mtsp.errors import InputError, one_of, whole_number

LAYOUTS = ("stops", "matrix", "pairs")
NO_COLUMN = "none"
GAPS = ("mirror", "closed")
RULE_COLUMNS = ("service_column", "salesman_column")
STOP_COLUMNS = (
    "name_column",
    "lat_column",
    "lon_column",
    "x_column",
    "y_column",
    "depot_column",
    *RULE_COLUMNS,
)
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}


class File(NamedTuple):
    data: bytes
    name: str


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """None means: find out. A column is given by its title or by its number, counted from 1."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    """Counted from 1; 0 says that there is none."""
    layout: str | None = None
    name_column: str | None = None
    lat_column: str | None = None
    lon_column: str | None = None
    x_column: str | None = None
    y_column: str | None = None
    depot_column: str | None = None
    service_column: str | None = None
    salesman_column: str | None = None
    from_column: str | None = None
    to_column: str | None = None
    value_column: str | None = None
    gaps: str | None = None
    """A leg given one way only is as long the other way (mirror), or cannot be driven back (closed)."""
    unit: str | None = None
    coordinates: File | None = None
    """A second file, to draw a matrix by."""

    def __post_init__(self) -> None:
        separator = "\t" if self.separator == "\\t" else self.separator
        object.__setattr__(self, "separator", SEPARATORS.get(separator or "", separator))
        object.__setattr__(self, "decimal", DECIMAL_MARKS.get(self.decimal or "", self.decimal))
        for name, value in list(vars(self).items()):
            if isinstance(value, int) and (name == "sheet" or name.endswith("_column")):
                object.__setattr__(self, name, str(value))
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            names = ", ".join(SEPARATORS)
            raise InputError(f"The separator must be one character or one of {names}, not {separator!r}.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be point or comma, not {self.decimal!r}.")
        if self.layout is not None:
            one_of("The layout", self.layout, LAYOUTS)
        if self.gaps is not None:
            one_of("The rule for gaps", self.gaps, GAPS)
        if isinstance(self.header_row, str) and self.header_row.isdecimal():
            object.__setattr__(self, "header_row", int(self.header_row))
        if self.header_row is not None:
            whole_number("The header row", self.header_row, 0)
        if (self.lat_column or self.lon_column) and (self.x_column or self.y_column):
            raise InputError("Name the columns of latitude and longitude, or those of x and y, not both.")


class SolutionGivenError(InputError):
    def __init__(self, *_: object) -> None:
        super().__init__("This is a solution, not a problem. Open its problem, then load it as a solution.")


class AmbiguousError(InputError):
    """A file can be read in several ways. The page asks; the message names the options that settle it."""

    def __init__(self, question: str, answers: Mapping[str, Mapping[str, str]]) -> None:
        """`answers` maps each way, in words, to the reading options that choose it."""
        ways = [f"{as_flags(options)} ({label[:80]})" for label, options in list(answers.items())[:4]]
        verb = "Say which" if len(ways) > 1 else "Settle it"
        super().__init__(f"{question} {verb} with {' or '.join(ways)}.")
        self.question, self.answers = question, answers

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.question, self.answers)


def as_flags(options: Mapping[str, str]) -> str:
    return " ".join(
        f"--{name.replace('_', '-')} " + (value if value.isalnum() else f'"{value}"')
        for name, value in options.items()
    )
