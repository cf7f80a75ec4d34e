"""Finds a team's table in a file, and which of its columns holds what."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from mtsp.io.read.documents import is_json, load_json
from mtsp.io.read.frames import FrameFile
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.packing import is_workbook, unpack
from mtsp.io.read.rules.titles import SALESMAN, TEAM_SHEET, known_to_a_team, team_columns
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.delimited import split_text
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.io.read.tables.json_tables import tables_in
from mtsp.io.read.tables.layout import is_comment
from mtsp.io.read.tables.numbers import is_gap, is_number
from mtsp.io.read.tables.visible import visible
from mtsp.io.read.tables.workbook import read_sheets
from mtsp.io.read.text import decode
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_IN_TEAM
from mtsp.support.vocabulary import Vocabulary, words_of

_A_NAME_TOO = Vocabulary("van truck")
_IN_ORDER = ["name", "start", "end", "speed"]


class TeamTable(NamedTuple):
    grid: Grid
    titles: list[str]
    rows: list[Row]


def grids_in(file: File) -> list[Grid]:
    """Each sheet or list that may be the team, or the text split in each way that it can be."""
    if isinstance(file, FrameFile):
        return [file.grid]
    data = unpack(file).data
    if is_workbook(data):
        tables = read_sheets(data)
    elif is_json(text := decode(data).content):
        tables = tables_in(load_json(text))
    else:
        return [split_text(text, mark) for mark in [mark for mark in "\t;|,，" if mark in text] or ", "]
    return [grid for name, grid in tables.items() if name in TEAM_SHEET] or list(tables.values())


def find_team(grids: Iterable[Grid], options: ReadOptions) -> TeamTable:
    """The table with the most known titles."""
    tables, faults = list[tuple[Grid, Row | None]](), []
    for grid in grids:
        try:
            tables += [(grid, row) for row in grid.head[:12] if _is_titled(grid, row)]
            tables += [(grid, None)] if _is_bare(grid) else []
        except InputError as error:
            faults.append(error)
    if not tables:
        raise faults[0] if faults else InputError("It needs a row of titles: name, start, end, speed.")
    teams = [(grid, header) for grid, header in tables if not (header and has_axes(header.cells))]
    # A list of skills may hold another separator, which splits none of the titles.
    grid, header = max(
        teams or tables, key=lambda one: (known_to_a_team(one[1].cells), one[1].width) if one[1] else (1, 0)
    )
    body = visible(grid, options).rows(header.number + 1 if header else 0)
    rows = list(
        islice((row for row in body if not (is_comment(row) and len(row.filled) == 1)), MOST_IN_TEAM + 1)
    )
    return TeamTable(grid, header.cells if header else _IN_ORDER, rows)


def _is_titled(grid: Grid, header: Row) -> bool:
    titles, columns = header.filled, team_columns(header.cells)
    if len(titles) == 1:
        is_single = bool(columns) and all(row.width == 1 for row in grid.head)
        return is_single and ("name" not in columns or len(words_of(titles[0])) == 1)
    is_first = header is grid.head[0] and "name" in columns and not _is_bare(grid)
    return (known_to_a_team(titles) > 1 or is_first) and not any(map(is_number, titles))


def _is_bare(grid: Grid) -> bool:
    """No titles, and the columns in their usual order."""
    rows = [row for row in grid.head if not is_comment(row)]
    if not rows or any(map(words.is_axis, rows[0].cells[:9])) or rows[0].cell(0) in words.NAME:
        return False
    first = rows[0].cell(0)
    if SALESMAN.score(first) > 2 and first not in _A_NAME_TOO and not any(map(is_number, rows[0].cells)):
        return False
    return all(2 <= row.width <= 4 and (is_gap(row.cell(3)) or is_number(row.cell(3))) for row in rows)
