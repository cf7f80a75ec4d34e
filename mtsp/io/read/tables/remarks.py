"""The rows of a table of stops that are no stops: comments, units, repeated titles, totals and footnotes."""

import math
import re

from mtsp.io.read.options import ReadOptions
from mtsp.io.read.tables import words
from mtsp.io.read.tables.angles import is_coordinate, split_pair
from mtsp.io.read.tables.axes import Axes, NoPlacesError
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.io.read.tables.layout import is_comment
from mtsp.io.read.tables.numbers import Numbers
from mtsp.io.read.tables.visible import unwanted
from mtsp.support.words import listed

_END = re.compile(r"EOF|END|\(\d+ rows\)")
_UNIT_CELL = re.compile(r"[(\[]?(?:°[NE]?|deg(?:rees)?|grad|dd|wgs ?84|k?m|-+)[)\]]?", re.IGNORECASE)


def is_remark(rows: list[Row], k: int, axes: Axes, header: list[str]) -> bool:
    """Of the row at position `k`."""
    row = rows[k]
    cells = [row.cell(column) for column in axes.columns]
    if any(cell[:1].isdigit() for cell in cells) or any(is_coordinate(c) or split_pair(c) for c in cells):
        return False
    first, at_end = row.filled[0], k >= len(rows) - 3
    footnote = (
        len(row.filled) == 1
        and k
        and row.number > rows[k - 1].number + 1
        and (":" in first or first.count(" ") > 2)
    )
    units = (
        k == 0
        and all(map(_UNIT_CELL.fullmatch, cells))
        and ("-" not in cells[0] or not any(map(str.isalnum, "".join(row.cells))))
    )
    repeated = row.filled == [title for title in header if title]
    closing = at_end and (first in words.TOTAL or _END.fullmatch(" ".join(row.filled)) or footnote)
    return bool(is_comment(row) or units or repeated or closing)


def without_remarks(
    grid: Grid, rows: list[Row], axes: Axes, header: list[str], options: ReadOptions
) -> tuple[list[Row], list[str]]:
    """Only a row that is plainly no stop is passed over, and never in silence."""
    stops, skipped = list[Row](), list[Row]()
    for k, row in enumerate(rows):
        (skipped if is_remark(rows, k, axes, header) else stops).append(row)
    if len(stops) > 2 and _holds_totals(stops, axes):
        skipped.append(stops.pop())
    if not stops:
        raise NoPlacesError("The table has no rows with coordinates.")
    notes = [f"Not read as stops: {listed(' '.join(row.filled) for row in skipped)}."] if skipped else []
    if marked := [row for row in stops if row.cell(0).startswith(("# ", "//"))]:
        doubt = f"Some rows start like a comment, such as {grid.where(marked[0], marked[0].cells[0])}."
        dropped = set(unwanted([row.number for row in marked], doubt, options))
        stops = [row for row in stops if row.number not in dropped]
    return stops, notes


def _holds_totals(rows: list[Row], axes: Axes) -> bool:
    """Of the last row. A stop may be called Total too, but its coordinates are no sums."""
    if not any(cell in words.TOTAL for cell in rows[-1].filled[:2]):
        return False
    numbers = Numbers(list, ".", None)
    *values, total = (numbers.read(row.cell(axes.columns[0]).replace(",", ".")) for row in rows)
    return math.isclose(sum(values), total, rel_tol=1e-3)
