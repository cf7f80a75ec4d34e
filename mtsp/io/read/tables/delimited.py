"""Text to a grid: CSV with any separator, and columns set off by spaces."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from mtsp.io.read.tables.addresses import address_columns
from mtsp.io.read.tables.angles import is_coordinate, split_pair
from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.io.read.tables.numbers import is_length
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_COLUMNS, MOST_PAIR_ROWS, MOST_STOPS

LONGEST_LINE = 1_000_000
# A CSV cell that a spreadsheet would run is written behind an apostrophe.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
_BINARY = re.compile("[\0-\x08]")  # These would make the file pass for binary.
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_RULE = re.compile(r"[ \t|+:]*[-=]{3}[-= \t|+:]*")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_TWO_NUMBERS = re.compile(r"(?<!\S)-?[\d.,]+ +-?[\d.,]+$")
_FILLED_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def split_text(text: str, separator: str | None = None) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    separator = separator or _find_separator(text)
    # Excel may save a million rows of bare separators below the table.
    text = text[: text.find("\n", len(text.rstrip(f"{separator} \n"))) + 1 or None]
    if (length := text.count("\n")) > MOST_PAIR_ROWS:
        raise InputError(
            f"The table has {length:,} rows; the limit is {MOST_STOPS:,} stops, or {MOST_PAIR_ROWS:,} pairs."
        )
    return Grid(partial(_rows, text, separator), separator, length, "Line")


def as_csv_text(cell: str) -> str:
    cell = _BINARY.sub(" ", cell)
    runs = FORMULA.match(cell.lstrip(" ")) and not re.fullmatch(r"-[0-9]+(\.[0-9]+)?", cell)
    return "'" + cell.lstrip(" ") if runs else cell


def _find_separator(text: str) -> str:
    """The one that gives titles of coordinates, and leaves the most digits in cells that are numbers."""
    sample = "".join(
        line[0][:2000] + "\n" for line, _ in zip(re.finditer(".+", text), range(60), strict=False)
    )

    tables = {mark: _sample_rows(sample, mark) for mark in "\t;|,， " if mark in sample} or {",": []}
    if len(tables) > 1 and " " in tables and _spaces_are_text(tables):
        del tables[" "]
    if marks := [mark for mark, rows in tables.items() if mark != " " and _is_about_addresses(rows)]:
        return marks[0]
    merits = {mark: (any(map(has_axes, rows)), _digits(rows, mark)) for mark, rows in tables.items()}
    most = max(digits for _, digits in merits.values())
    return max(merits, key=lambda mark: (merits[mark][0] and 2 * merits[mark][1] >= most, merits[mark][1]))


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    rows = []
    with suppress(InputError):  # The sample may end within quotes.
        for row in _rows(sample, separator):
            rows.append(row.cells[:40])
    return rows


def _is_about_addresses(rows: list[list[str]]) -> bool:
    """Such a table has few numbers to go by."""
    if any(map(has_axes, rows)) or any(re.search(r"\d[.,]\d{3}", cell) for row in rows for cell in row):
        return False
    titled = any(len(row) > 1 and address_columns(row) and not any(map(is_length, row)) for row in rows[:12])
    return titled and not any(mark in cell for row in rows[:1] for cell in row for mark in ";\t")


def _digits(rows: list[list[str]], separator: str) -> int:
    """Cut at its commas, 63,5 64,2 leaves 5 64, which is no pair of coordinates."""
    cells = (cell for row in rows if len(row) > 1 for cell in row)
    whole = (cell for cell in cells if separator != "," or "," in cell or not _TWO_NUMBERS.fullmatch(cell))
    numbers = (cell for cell in whole if is_length(cell) or is_coordinate(cell) or split_pair(cell))
    return sum(letter.isdigit() for cell in numbers for letter in cell)


def _spaces_are_text(tables: dict[str, list[list[str]]]) -> bool:
    """Whether another mark plainly separates, however many numbers a split at spaces finds in the names."""
    for mark, rows in tables.items():
        full = [row for row in rows if len(row) > 1]
        if mark in ";|" and 2 * len(full) > len(rows):
            return True
        even = len(full) > 1 and len({len(row) for row in full[-len(full) // 2 - 1 :]} | {len(rows[-1])}) == 1
        if mark in "\t," and even and not any(_TWO_NUMBERS.search(cell) for row in full for cell in row[-2:]):
            return True
    first = tables[" "][0] if tables[" "] else []
    return len(first) == 1 and "," in first[0] and not is_length(first[0])


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(_FILLED_LINE.finditer(text), 1):
        if line.end() - line.start() > LONGEST_LINE:
            raise InputError(f"Line {number} is longer than the limit of {LONGEST_LINE:,} characters.")
        yield line[0]


def _rows(text: str, separator: str) -> Iterator[Row]:
    for row in _spaced(text) if separator == " " else _separated(text, separator):
        if len(row.cells) > MOST_COLUMNS and row.width > MOST_COLUMNS:
            raise InputError(f"Line {row.number} has {row.width:,} columns; the limit is {MOST_COLUMNS:,}.")
        yield row


def _spaced(text: str) -> Iterator[Row]:
    for number, line in enumerate(_lines(text), 1):
        if '"' in line:
            cells = [bare or inner.replace('""', '"') for inner, bare in _WORD.findall(line)]
        else:
            cells = [] if _RULE.fullmatch(line.rstrip()) else line.split()
        if cells and cells[0][:1] in ("#", "%") and not cells[0][1:2].isdigit():
            titles = line.lstrip("#% \t").split()
            cells = titles if has_axes(titles) and len(titles) <= 4 else ["# " + " ".join(titles)]
        yield Row(number, cells)


def _separated(text: str, separator: str) -> Iterator[Row]:
    used: list[str] = []

    def lines() -> Iterator[str]:
        for line in _lines(text):
            used.append(line)
            yield line

    number = 1
    try:
        for cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            if len(used) > 1:  # A stray quote would swallow the stops below it.
                list(csv.reader(used, delimiter=separator, skipinitialspace=True, strict=True))
            cells = [cell.strip() for cell in cells]
            if "'" in used[0] or len(used) > 1:
                cells = [cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell for cell in cells]
            if not (separator == "|" and _RULE.fullmatch(used[0].rstrip())):
                yield Row(number, cells)
            number += len(used)
            used.clear()
    except csv.Error as error:
        raise InputError(
            f'Line {number} opens a quote (") that is not closed, or has a huge cell.'
        ) from error
