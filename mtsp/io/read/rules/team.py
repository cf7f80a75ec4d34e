"""A table with a row for each salesman: name, start, end, speed, capacities and shift."""

import re
from itertools import islice
from typing import NamedTuple

from mtsp.io.read.documents import is_json, load_json
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.packing import is_workbook, unpack
from mtsp.io.read.records import find_records
from mtsp.io.read.rules.loads import without_unit
from mtsp.io.read.rules.titles import is_team, team_columns
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.delimited import split_text
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.io.read.tables.hidden import hidden_note
from mtsp.io.read.tables.layout import is_comment
from mtsp.io.read.tables.numbers import Numbers, is_gap, is_number
from mtsp.io.read.tables.workbook import read_sheets
from mtsp.io.read.text import decode
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_IN_TEAM
from mtsp.support.times import is_any_time, seconds_of
from mtsp.support.words import listed, quoted

_IN_ORDER = {"name": 0, "start": 1, "end": 2, "speed": 3}
_KILOMETRES = {"km": 1.0, "mi": 1.609344}
_KMH = {r"km ?[/_ ]?h(?:r|our)?|kph|км/ч|公里/小时": 1.0, r"mph|mi/h": _KILOMETRES["mi"], r"m/s": 3.6}


class TeamFile(NamedTuple):
    members: tuple[Salesman, ...]
    notes: tuple[str, ...] = ()


class _Table(NamedTuple):
    grid: Grid
    header: Row | None
    columns: dict[str, int]


def understand_team(file: File, unit: str) -> TeamFile:
    """Places are by name, and an empty start is the depot. A speed that names its unit becomes `unit`/h."""
    try:
        return _read(_find_table(_grids(unpack(file).data)), unit)
    except InputError as error:
        # The options that other tables' messages name are not for this file.
        raise InputError(f"In the team's file: {error.message.text}") from error


def team_beside_the_stops(file: File, unit: str) -> TeamFile:
    """From a workbook's sheet that is plainly a team. It has no members if there is none."""
    data = unpack(file).data
    sheets = read_sheets(data).values() if is_workbook(data) else ()
    teams = [grid for grid in sheets if any(is_team(row.cells) for row in grid.head[:3])]
    return _read(_find_table(teams), unit) if teams else TeamFile(())


def _grids(data: bytes) -> list[Grid]:
    """Each sheet, or the text split in each way that it can be."""
    if is_workbook(data):
        return list(read_sheets(data).values())
    text = decode(data).content
    if is_json(text):
        return [find_records(load_json(text), ReadOptions())[0]]
    marks = [mark for mark in "\t;|,，" if mark in text]
    return [split_text(text, mark) for mark in marks or ", "]


def _find_table(grids: list[Grid]) -> _Table:
    """The one with the most known titles."""
    tables, faults = [], []
    for grid in grids:
        try:
            titled = [_Table(grid, row, team_columns(row.cells)) for row in grid.head[:12]]
            tables += [table for table in titled if _is_titled(table)]
            tables += [_Table(grid, None, _IN_ORDER)] if _is_bare(grid) else []
        except InputError as error:
            faults.append(error)
    if not tables:
        raise faults[0] if faults else InputError("It needs a row of titles: name, start, end, speed.")
    teams = [table for table in tables if not (table.header and has_axes(table.header.cells))]
    return max(teams or tables, key=lambda table: len(table.columns) if table.header else 1)


def _is_titled(table: _Table) -> bool:
    titles = table.header.filled if table.header else []
    if len(titles) == 1:
        only_names = "name" in table.columns and all(row.width == 1 for row in table.grid.head)
        return only_names and len(words.words_of(titles[0])) == 1
    return len(table.columns) > 1 and not any(map(is_number, titles))


def _is_bare(grid: Grid) -> bool:
    """No titles, and the columns in their usual order."""
    rows = [row for row in grid.head if not is_comment(row)]
    speeds = (row.cell(_IN_ORDER["speed"]) for row in rows)
    if not rows or any(map(words.is_axis, rows[0].cells[:9])):
        return False
    return all(2 <= row.width <= 4 for row in rows) and all(
        is_gap(cell) or is_number(cell) for cell in speeds
    )


def _read(table: _Table, unit: str) -> TeamFile:
    grid, header, columns = table
    body = (
        row
        for row in grid.rows(header.number + 1 if header else 0)
        if not (is_comment(row) and len(row.filled) == 1)
    )
    rows = list(islice(body, MOST_IN_TEAM + 1))
    if not 0 < len(rows) <= MOST_IN_TEAM:
        raise InputError(f"There must be from 1 to {MOST_IN_TEAM} salesmen.")
    titles = header.cells if header else list(_IN_ORDER)
    columns = _with_shifts(columns, rows)
    unused = [title for column, title in enumerate(titles) if title and column not in columns.values()]
    if "start" not in columns and any(map(words.is_axis, unused)):
        raise InputError("A start is the name of a place among the stops, not a pair of coordinates.")

    def cell(row: Row, field: str) -> str:
        return row.cell(columns[field]) if field in columns else ""

    numbers = Numbers(lambda: (cell(row, "speed") for row in rows), None, grid.separator)
    amounts = Numbers(lambda: (text for row in rows for text in row.cells), None, grid.separator)
    members, notes = [], [f"Not honoured in the team's file: {listed(unused)}."] * bool(unused)
    for number, row in enumerate(rows, 1):
        name = cell(row, "name") or str(number)
        if not cell(row, "start") and (name in words.TOTAL or not any(map(str.isalnum, "".join(row.cells)))):
            notes.append(f"Not read as a salesman: {quoted(' '.join(row.filled))}.")
            continue
        if grid.separator and row.width > len(titles):
            raise InputError(f"{grid.where(row, name)} has {row.width} cells for {len(titles)} titles.")
        speed, written = None, cell(row, "speed")
        if not is_gap(written):
            speed = _speed(written, titles[columns["speed"]], numbers, unit)
            if not speed > 0:
                raise InputError(
                    f"{grid.where(row, name)}: the speed {quoted(written)} is no number above 0."
                )
        end = cell(row, "end")
        capacity, shift = _capacity(row, columns, amounts), _shift(row, columns)
        members.append(
            Salesman(name, cell(row, "start"), None if end in ("", "-") else end, speed, capacity, shift)
        )
    return TeamFile(tuple(members), (*notes, *hidden_note(grid)))


def _with_shifts(columns: dict[str, int], rows: list[Row]) -> dict[str, int]:
    """A start and an end that are times of day are the shift's."""
    columns = dict(columns)
    for place, part in (("start", "shift earliest"), ("end", "shift latest")):
        cells = [cell for row in rows if place in columns and (cell := row.cell(columns[place]))]
        if cells and all(seconds_of(cell) is not None and not is_number(cell) for cell in cells):
            columns.setdefault(part, columns.pop(place))
    return columns


def _capacity(row: Row, columns: dict[str, int], amounts: Numbers) -> dict[str, float | str] | None:
    """What is no number stays as it is, to be refused only if capacities count."""
    capacity: dict[str, float | str] = {}
    for field, column in columns.items():
        if field.startswith("capacity ") and not is_gap(cell := row.cell(column)):
            amount = amounts.read(without_unit(cell))
            capacity[field.removeprefix("capacity ")] = amount if amount >= 0 else cell
    return capacity or None


def _shift(row: Row, columns: dict[str, int]) -> str | tuple[str, str] | None:
    """As it is written. The problem knows its unit."""
    first, last, both = (
        "" if part not in columns or is_any_time(cell := row.cell(columns[part])) else str(cell)
        for part in ("shift earliest", "shift latest", "shift both")
    )
    return (first, last) if first or last else both or None


def _speed(cell: str, title: str, numbers: Numbers, unit: str) -> float:
    for text in (cell, title):
        for pattern, kmh in _KMH.items():
            if re.search(pattern, text, re.IGNORECASE):
                speed = numbers.read(re.sub(pattern, "", cell, flags=re.IGNORECASE).strip())
                return speed * kmh / _KILOMETRES.get(unit, kmh)
    return numbers.read(cell)
