"""A table with a row for each salesman, or for several who are alike."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import chain

from mtsp.io.read.edits import with_base
from mtsp.io.read.options import File
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.bases import column_fact
from mtsp.io.read.rules.limits import AMOUNTS, limits_in
from mtsp.io.read.rules.loads import amount_in
from mtsp.io.read.rules.skills import skills_in
from mtsp.io.read.rules.team_cells import shifts_in, speed_in
from mtsp.io.read.rules.team_fields import team_fields
from mtsp.io.read.rules.team_table import TeamTable, find_team, grids_in
from mtsp.io.read.tables import words
from mtsp.io.read.tables.angles import read_angle
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.io.read.tables.numbers import Numbers, is_gap
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_IN_TEAM
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary
from mtsp.support.words import quoted

TEAM_TABLE = "The team's table"
"""The fact that holds the name of its sheet or key."""
_OPEN_END = Vocabulary("open anywhere laststop offen")


def with_team_file(reading: Reading, file: File) -> Reading:
    try:
        return with_team(reading, grids_in(file), quoted(file.name))
    except InputError as error:
        # The options that other tables' messages name are not for this file.
        is_for_all = any(map(error.message.offers, ("hidden_rows", "window_unit", "ignore")))
        complaint = error if is_for_all else InputError(error.message.text)
        raise complaint.after("In the team's file: ") from error


def with_team(reading: Reading, grids: Iterable[Grid], origin: str) -> Reading:
    """Places are by name, and an empty start is the depot. A base that is given by coordinates is added."""
    table, notes = _without_remarks(find_team(grids, reading.options))
    fields, unread = team_fields(table, reading)
    titles = {field: table.titles[column] for field, column in fields.items()}
    cells = {field: [row.cell(column) for row in table.rows] for field, column in fields.items()}
    if "count" in cells and all(cell in words.YES and cell != "1" for cell in cells["count"] if cell):
        cells["count"] = [cell or "0" if any(cells["count"]) else "" for cell in cells["count"]]  # Ticks.
    of_shifts = [field for field in fields if field.startswith("shift")]
    shifts = (
        shifts_in({f: cells[f] for f in of_shifts}, {f: titles[f] for f in of_shifts}, reading)
        if of_shifts
        else []
    )
    numbers = Numbers(lambda: (cell for row in table.rows for cell in row.cells), None, table.grid.separator)
    of_limits = {f: title for f, title in titles.items() if f in AMOUNTS or f.startswith("break ")}
    try:
        limits = limits_in({field: cells[field] for field in of_limits}, of_limits, reading, numbers)
    except InputError as error:
        faulty = [title for title in of_limits.values() if quoted(title) in error.message.text]
        way = remedy("plan without it", ignore=",".join(faulty or of_limits.values()))
        raise InputError(error.message.text, way) from error
    team: list[Salesman] = []
    for k, row in enumerate(table.rows):
        own = {
            field: column[k]
            for field, column in cells.items()
            if not is_gap(column[k]) or field in ("name", "start")
        }
        name = own.get("name") or str(len(team) + 1)
        try:
            member = _member(name, own, titles, numbers, reading.places.unit)
            skills = (
                skills_in(titles[field], cells[field][k]) for field in fields if field.startswith("skills ")
            )
            member = member._replace(
                skills=tuple(dict.fromkeys(chain(*skills))), **limits[k] if limits else {}
            )
            count = _whole("count", "1" if own.get("count", "1") in words.YES else own["count"], numbers)
            for base in ("start", "end") if count else ():
                if point := _point(own, base, numbers, geographic=reading.places.geographic):
                    reading, place = with_base(reading, f"{name}'s {base}", point)
                    member = member._replace(**{base: place})  # type: ignore[arg-type]
        except InputError as error:
            raise error.after(f"{table.grid.where(row, name)}: ") from error
        if (
            member.end in _OPEN_END
            if isinstance(member.end, str) and member.end not in reading.places.names
            else False
        ):
            member = member._replace(end=None, open_route=True)
        names = partial(_numbered, own.get("name", ""), count, len(team))
        team += [
            member._replace(name=names(j), shift=shifts[k] if shifts else None)
            for j in range(min(count, MOST_IN_TEAM + 1))
        ]
        if len(team) > MOST_IN_TEAM:
            break
    if not 0 < len(team) <= MOST_IN_TEAM:
        raise InputError(f"There must be from 1 to {MOST_IN_TEAM} salesmen.")
    facts = (
        reading.facts
        | {"Team": origin}
        | {column_fact(field): title for field, title in titles.items() if field in ("speed", *of_limits)}
    )
    return replace(reading.adding({}, notes).without(unread), team=tuple(team), facts=facts)


def _without_remarks(table: TeamTable) -> tuple[TeamTable, list[str]]:
    def is_remark(row: Row) -> bool:
        return row.filled[0] in words.TOTAL or not any(map(str.isalnum, "".join(row.cells)))

    for row in table.rows:
        if table.grid.separator and row.width > len(table.titles):
            where = table.grid.where(row, row.cells[0])
            raise InputError(f"{where} has {row.width} cells for {len(table.titles)} titles.")
    notes = [
        f"Not read as a salesman: {quoted(' '.join(row.filled))}." for row in filter(is_remark, table.rows)
    ]
    return table._replace(rows=[row for row in table.rows if not is_remark(row)]), notes


def _member(name: str, own: dict[str, str], titles: dict[str, str], numbers: Numbers, unit: str) -> Salesman:
    """A capacity that is no number stays as it is, to be refused only if capacities count."""
    speeds = {
        field: speed_in(own[field], titles[field], numbers, unit)
        for field in ("speed", "speed_factor")
        if field in own
    }
    for title, speed in speeds.items():
        if not speed > 0:
            raise InputError(f"the speed {quoted(own[title])} is no number above 0.")
    capacity: dict[str, float | str] = {}
    for field, cell in own.items():
        if field.startswith("capacity "):
            measure, amount = amount_in(cell, field.removeprefix("capacity "), numbers)
            capacity[measure] = amount if amount >= 0 else cell
    return Salesman(
        name,
        own.get("start", ""),
        own.get("end"),
        speeds.get("speed"),
        capacity or None,
        max_stops=_whole("most stops", own["max_stops"], numbers) if "max_stops" in own else None,
        speed_factor=speeds.get("speed_factor", 1.0),
    )


def _whole(what: str, cell: str, numbers: Numbers) -> int:
    number = 0.0 if cell in words.NO else numbers.read(cell)
    if not (number >= 0 and number.is_integer()):
        raise InputError(f"the {what} {quoted(cell)} is no whole number.")
    return int(number)


def _point(own: dict[str, str], base: str, numbers: Numbers, *, geographic: bool) -> tuple[float, ...] | None:
    given = {
        field.removeprefix(f"{base} "): cell for field, cell in own.items() if field.startswith(f"{base} ")
    }
    if not given:
        return None
    axes = ("latitude", "longitude") if geographic else ("x", "y")
    if not given.keys() >= set(axes):
        raise InputError(f"the {base} needs its {axes[0]} and its {axes[1]}, as the stops have.")
    if not geographic:
        return tuple(numbers.read(given[axis]) for axis in axes)
    angles = [read_angle(given[axis]) for axis in axes]
    if None in angles:
        raise InputError(f"{quoted(given[axes[angles.index(None)]])} is not a number of degrees.")
    if not any(point := tuple(angle.degrees for angle in angles if angle)):
        raise InputError(f"the {base} is at 0, 0, which stands for a place that was not found.")
    return point


def _numbered(name: str, count: int, before: int, k: int) -> str:
    return str(before + k + 1) if not name else f"{name} {k + 1}" if count > 1 else name
