"""A table's cells as text. Rows are streamed, since a large matrix would not fit as strings."""

import datetime
import json
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_ROWS
from mtsp.support.words import listed, quoted

HEAD_ROWS = 80


class Native(str):
    """A number that the file stored as a number, so that its point is a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def width(self) -> int:
        """Up to the last cell that holds something."""
        return len(without_trailing_blanks(self.cells))


@dataclass(frozen=True)
class Grid:
    source: Callable[[], Iterable[Row]]
    separator: str | None = None
    length: int = 0
    """About how many rows there are, where that is known without reading them."""
    row_word: str = "Row"
    hidden: tuple[int, ...] = ()
    """The rows that a workbook does not show."""

    @classmethod
    def of(cls, rows: Sequence[Sequence[object]], first: int = 1, row_word: str = "Row") -> "Grid":
        def source() -> Iterator[Row]:
            return (Row(number, [as_text(cell) for cell in row]) for number, row in enumerate(rows, first))

        return cls(source, None, len(rows), row_word)

    def rows(self, start: int = 0) -> Iterator[Row]:
        """The rows that hold something, from the row numbered `start` on."""
        last = 0
        for row in self.source():
            if any(row.cells):
                last = row.number
                if last >= start:
                    yield row
            elif row.number - last > MOST_ROWS:
                raise InputError(f"More than {MOST_ROWS:,} empty rows follow row {last:,}. Delete them.")

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    def where(self, row: Row, name: str = "") -> str:
        return f"{self.row_word} {row.number}" + (f" ({quoted(name)})" if name else "")


def as_text(value: object) -> str:
    if isinstance(value, str):
        return value if isinstance(value, Native) else unicodedata.normalize("NFC", value.strip())
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float | int):
        return Native(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return "" if value is None else str(value)


def without_trailing_blanks(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def unique_titles(titles: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """A different title for each column, and none of `taken`."""
    seen, unique = {title.casefold() for title in taken}, []
    copies: dict[str, int] = {}
    for number, title in enumerate(titles, 1):
        base = candidate = " ".join(title.split()) or f"column {number}"
        while candidate.casefold() in seen:
            copies[base] = copies.get(base, 1) + 1
            candidate = f"{base} ({copies[base]})"
        seen.add(candidate.casefold())
        unique.append(candidate)
    return unique


def find_column(wanted: str, titles: Sequence[str], what: str = "column") -> int:
    """By title, or else by its number from 1."""
    for key in (str, str.casefold):
        matches = [column for column, title in enumerate(titles) if key(title) == key(wanted.strip())]
        if matches:
            return matches[0]
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(titles):
        return int(wanted) - 1
    raise InputError(f"There is no {what} {quoted(wanted)}. There are {listed(titles, 12)}.")
