"""Text to a grid: CSV with any separator, and columns set off by spaces."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_COLUMNS, MOST_PAIR_ROWS, MOST_STOPS

LONGEST_LINE = 1_000_000
# A CSV cell that a spreadsheet would run is written behind an apostrophe.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
_BINARY = re.compile("[\0-\x08]")  # These would make the file pass for binary.
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_RULE = re.compile(r"[ \t|+:]*[-=]{3}[-= \t|+:]*")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_MARKS = "\t;|,，"
_SAMPLE_LINES = 60
# No comment, and no heading of mere words.
_TABLE_LINE = re.compile(rf"^(?![#%] ).*[\d{_MARKS}].*", re.MULTILINE)
# Quoted text, a tab that only aligns, and numbers with decimal commas that spaces set apart.
_NO_SEPARATORS = re.compile(
    r'(?<!\w)"[^"]*"(?!\w)|(?<=[,;])\t|(?<!\S)-?\d+(?:,\d+)?(?: +-?\d+(?:,\d+)?)+(?!\S)'
)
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
    """The sniffer is shown which marks each line has, not how many: a triangle's rows differ in length."""
    filled = (line[0][:2000].strip() for line in islice(_TABLE_LINE.finditer(text), _SAMPLE_LINES))
    lines = [_NO_SEPARATORS.sub("", line) for line in filled]
    marks = ["".join(mark for mark in _MARKS if mark in line) for line in lines]
    sniffer = csv.Sniffer()
    sniffer.preferred = list(_MARKS)
    try:
        return sniffer.sniff("\n".join(f"x{line}" for line in marks), _MARKS).delimiter
    except csv.Error:  # No mark is in every line, as under a heading.
        return next((mark for mark in _MARKS if 2 * "".join(marks).count(mark) > len(marks)), " ")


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
