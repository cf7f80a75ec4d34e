"""Numbers as people write them: either decimal mark, grouped thousands, and lengths with a unit."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from itertools import islice

import numpy as np

from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.tables.grid import Native
from mtsp.support.arrays import Floats
from mtsp.support.messages import Note, remedy
from mtsp.support.vocabulary import unit_in
from mtsp.support.words import quoted


def _written_with(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}"
    return re.compile(rf"[-+]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_WRITTEN_WITH = {".": _written_with(".", ","), ",": _written_with(",", ".")}
_EITHER_WAY = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])")
_NOT_PLAIN = re.compile(r"[^-+0-9.eE|]")
_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "–": "-", "—": "-", "’": "'", "٫": ".", "\u200e": "", "\u200f": ""}
)
_GAPS = {
    "",
    "-",
    "--",
    "x",
    "na",
    "n/a",
    "#n/a",
    "#nv",
    "nan",
    "null",
    "none",
    "inf",
    "infinity",
    "∞",
    "/",
    "*",
}
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_AMOUNT = re.compile(r"(\d[\d.,]*) ?([^\W\d]+)\.? ?")
_IN_BASE_UNITS = {
    "km": ("km", 1.0),
    "m": ("km", 0.001),
    "mi": ("mi", 1.0),
    "ft": ("mi", 1 / 5280),
    "h": ("min", 60.0),
    "min": ("min", 1.0),
    "s": ("min", 1 / 60),
}


def tidy(cell: str) -> str:
    """Without typography, and without the wrapping that keeps a spreadsheet from converting it."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_TYPOGRAPHY).strip()
    return cell[2:-1] if cell.startswith('="') else cell.removeprefix("'")


def _marks(text: str) -> list[str]:
    return [mark for mark, form in _WRITTEN_WITH.items() if len(text) < 60 and form.fullmatch(text)]


def is_number(cell: str) -> bool:
    return bool(_marks(tidy(cell)))


def is_gap(cell: str) -> bool:
    """The ways to say that there is no way."""
    return tidy(cell).lower() in _GAPS


def filled_cells(cells: Iterable[str], is_empty: Callable[[str], bool] = is_gap) -> list[str]:
    """The first that hold something, wherever in the column they stand: enough to tell what it holds."""
    return list(islice((cell for cell in cells if cell and not is_empty(cell)), 200))


def is_length(cell: str) -> bool:
    return is_number(cell) or bool(_CLOCK.fullmatch(cell) or _amounts(tidy(cell)))


def _amounts(text: str) -> list[tuple[str, str]]:
    if len(text) > 40 or _AMOUNT.sub("", text):
        return []
    amounts = [(number, unit_in(word)) for number, word in _AMOUNT.findall(text)]
    return amounts if all(unit for _, unit in amounts) else []


class Numbers:
    """Reads one table's numbers. Only one like 1,234 needs the table's other `cells` to be understood."""

    def __init__(
        self, cells: Callable[[], Iterable[str]], decimal: str | None, separator: str | None
    ) -> None:
        self._cells, self._given, self._separator = cells, decimal, separator
        self.has_bare = False
        self.units: set[str] = set()
        self.notes: dict[str, None] = {}

    def read(self, cell: str) -> float:
        """NaN if the cell is no number."""
        if isinstance(cell, Native):
            return float(cell)
        text = tidy(cell)
        marks = [mark for mark in _marks(text) if self._given in (None, mark)]
        if not marks:
            return math.nan
        mark = self._settle(text) if len(marks) == 2 and ("." in text or "," in text) else marks[0]
        other = "," if mark == "." else "."
        if other in text and not self._given and not self.notes:
            doubt = f"In numbers like {quoted(text)}, {other!r} groups thousands."
            self.notes[Note(doubt, remedy("name the decimal mark", decimal=...))] = None
        return float(text.replace(other, "").replace(" ", "").replace("'", "").replace(mark, "."))

    def read_plain(self, cells: list[str]) -> Floats | None:
        """All at once, with NaN for an empty cell; None if some need a closer look."""
        text = "|".join(cells)
        if "," in text and "." in text:
            return None
        mark = "," if "," in text else "."
        pointed = text.replace(",", ".")
        if _NOT_PLAIN.search(pointed) or text.count("|") != len(cells) - 1:
            return None
        if mark in text and self._given not in (None, mark):
            return None
        if (
            mark in text
            and not self._given
            and self.__dict__.get("_mark") != mark
            and _EITHER_WAY.search(text)
        ):
            return None
        with suppress(ValueError):
            values = np.array([cell or "nan" for cell in pointed.split("|")], np.float64)
            self.has_bare = self.has_bare or bool((values > 0).any())
            return values
        return None

    def read_length(self, cell: str) -> float | None:
        """NaN for a gap, and None for a cell that is no length."""
        if is_gap(cell):
            return math.nan
        if not math.isnan(value := self.read(cell)):
            self.has_bare = self.has_bare or value > 0
            return value
        if clock := _CLOCK.fullmatch(cell):
            self.units.add("h")
            self.notes["Times like 1:05 were read as hours and minutes, and are given in minutes."] = None
            return 60 * int(clock[1]) + int(clock[2]) + float(clock[3] or 0) / 60
        amounts = _amounts(tidy(cell))
        self.units.update(unit for _, unit in amounts)
        value = sum(self.read(number) * _IN_BASE_UNITS[unit][1] for number, unit in amounts)
        return value if amounts and not math.isnan(value) else None

    def unit(self) -> str | None:
        """That of the lengths read so far: empty if they name none, None if they cannot be compared."""
        bases = {_IN_BASE_UNITS[unit][0] for unit in self.units}
        if len(bases) > 1 or (self.has_bare and self.units - bases):
            return None
        return next(iter(bases), "")

    def _settle(self, text: str) -> str:
        if self._mark is not None:
            return self._mark
        raise AmbiguousError(
            f"Is the mark in {quoted(text)} a decimal mark, or does it group thousands?",
            {"decimal point": {"decimal": "point"}, "decimal comma": {"decimal": "comma"}},
        )

    @cached_property
    def _mark(self) -> str | None:
        marked = (cell for cell in self._cells() if ("." in cell or "," in cell) and type(cell) is str)
        texts = [re.sub(r" ?[^\W\d]+$", "", tidy(cell)) for cell in islice(marked, 20_000)]
        evident = {marks[0] for marks in map(_marks, texts) if len(marks) == 1}
        if evident:
            return evident.pop() if len(evident) == 1 else None
        # Semicolons come from the countries with a decimal comma.
        usual, other = (",", ".") if self._separator == ";" else (".", ",")
        if any(other in text for text in texts):
            return None
        # Beside 850, 1.200 may well be 1200.
        hundreds = (cell for cell in islice(self._cells(), 20_000) if re.fullmatch(r"[1-9]\d\d", cell))
        return None if self._separator != "," and any(hundreds) else usual
