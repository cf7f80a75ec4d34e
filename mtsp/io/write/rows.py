"""The table that CSV and the workbook share: a row for each place of a route."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from mtsp.io.read.rules.titles import salesman_fit
from mtsp.io.read.tables import words
from mtsp.io.read.tables.grid import Grid, Row, unique_titles
from mtsp.io.write.itinerary import WHY_SKIPPED, Visit, unserved_visits
from mtsp.io.write.saved import Place, Saved, finite, to_position
from mtsp.model.clock import Clock
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_ROWS, MOST_SALESMEN
from mtsp.support.vocabulary import Vocabulary

_ORDER = Vocabulary("order sequence seq stopnumber stopno reihenfolge ordre orden 顺序")


UNSERVED = "unserved"


class Column(NamedTuple):
    title: str
    kind: Literal["count", "text", "coordinate", "length", "amount", "clock", "own"]
    """A clock's value is a moment; `own` is text from the user's file."""
    value: Callable[[Visit], str | float | None]


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def distance_unit(problem: Problem) -> str:
    return "km" if problem.on_the_globe else problem.unit


def columns_of(problem: Problem, clock: Clock | None) -> list[Column]:
    unit, served = problem.length_unit, bool(problem.crew.service.any())
    columns = [
        Column("order", "count", lambda visit: visit.order),
        Column("name", "text", lambda visit: visit.name),
        Column("role", "text", lambda visit: visit.role),
    ]
    if clock is not None:
        columns.append(
            Column("arrival", "clock", lambda v: None if v.role == "start" else v.leaves + v.arrival)
        )
        columns.append(
            Column("departure", "clock", lambda v: None if v.role == "end" else v.leaves + v.departure)
        )
    if problem.windows:
        earliest, latest = problem.day.earliest.tolist(), problem.day.latest.tolist()
        columns.append(Column("opens", "clock", lambda visit: earliest[visit.place] or None))
        columns.append(Column("closes", "clock", lambda visit: finite(latest[visit.place])))
        columns.append(Column(with_unit("waiting", unit), "length", lambda visit: visit.wait))
    columns.append(Column(with_unit("leg", distance_unit(problem)), "length", lambda visit: visit.leg))
    if problem.distances is not None:
        columns.append(Column(with_unit("distance", problem.distance_unit), "length", lambda v: v.distance))
    if problem.has_speed:
        columns.append(Column(with_unit("driving", unit), "length", lambda visit: visit.driving))
    if served:
        columns.append(Column(with_unit("at the stop", unit), "length", lambda visit: visit.service))
    columns.append(Column(with_unit("running total", unit), "length", lambda visit: visit.departure))
    for measure, loads in zip(problem.day.measures, problem.day.loads.T.tolist(), strict=True):
        columns.append(Column(with_unit("load", measure), "amount", _by_place(loads)))
    if problem.coordinates is not None:
        axes = ("latitude", "longitude") if problem.geographic else "xyz"
        columns += [
            Column(axis, "coordinate", _by_place(values))
            for axis, values in zip(axes, problem.coordinates.T.tolist(), strict=False)
        ]
    columns.append(Column("position", "count", lambda visit: visit.place))
    own = unique_titles(problem.columns, ["salesman", *(column.title for column in columns)])
    return columns + [
        Column(title, "own", _by_place(cells))
        for title, cells in zip(own, problem.columns.values(), strict=True)
    ]


def unserved_rows(solution: Draft, columns: list[Column]) -> list[list[str | float | None]]:
    """Under the same columns, with one more for the reason. Only what is the stop's own is filled in."""
    rows: list[list[str | float | None]] = []
    for stop, name, reason in unserved_visits(solution):
        visit = Visit(0, stop, name, "stop", math.nan, None, *[math.nan] * 6)
        cells = {column.title: column.value(visit) for column in columns} | {"order": None, "role": UNSERVED}
        rows.append([*(None if cell != cell else cell for cell in cells.values()), reason])
    for name in solution.problem.skipped:
        rows.append(
            [*({"name": name, "role": UNSERVED}.get(column.title) for column in columns), WHY_SKIPPED]
        )
    return rows


def _by_place(values: Sequence[str] | Sequence[float]) -> Callable[[Visit], str | float]:
    return lambda visit: values[visit.place]


def has_routes(grid: Grid) -> bool:
    try:
        return _find_header(grid.head, alone=True)[0] is not None
    except InputError:
        return False


def read_rows(grids: dict[str, Grid]) -> Saved:
    """A table with a salesman in each row, or a sheet for each salesman. `order` counts if it is there."""
    routes: dict[str, list[tuple[float, str, Place]]] = {}
    for sheet, grid in grids.items():
        header, columns = _find_header(grid.head, alone=len(grids) == 1)
        if header is None:
            continue
        for count, row in enumerate(grid.rows(header.number + 1)):
            if count > MOST_ROWS + 2 * MOST_SALESMEN:
                raise InputError(f"The table has more than {count - 1:,} rows, which no solution has.")
            cells = {field: row.cell(column) for field, column in columns.items()}
            if cells.get("role") == UNSERVED:
                continue
            who, where = cells.get("salesman", sheet), grid.where(row, cells.get("name", ""))
            order = cells.get("order", "0").replace(",", ".")
            if not who or not order.replace(".", "", 1).isdecimal():
                raise InputError(f"{where} needs a salesman, and a number for its order in the route.")
            position = to_position(cells["position"], where) if cells.get("position") else None
            routes.setdefault(who, []).append(
                (float(order), cells.get("role", ""), Place(position, cells.get("name")))
            )
    if not routes:
        raise InputError("A table of routes needs the columns salesman and name, and a row for each stop.")
    visits = [sorted(route, key=lambda visit: visit[0]) for route in routes.values()]
    starts = [place for _, role, place in visits[0] if role == "start"]
    stops = [[place for _, role, place in route if role not in ("start", "end")] for route in visits]
    return Saved(stops, starts[0] if starts else None, tuple(routes))


def _find_header(head: Iterable[Row], alone: bool) -> tuple[Row | None, dict[str, int]]:
    for row in islice(head, 12):
        titles, columns = [title.casefold() for title in row.cells[:100]], dict[str, int]()
        tests: dict[str, Callable[[str], object]] = {
            "order": _ORDER.__contains__,
            "name": words.NAME.score,
            "salesman": salesman_fit,
        }
        for field, test in tests.items():
            exact = [k for k, title in enumerate(titles) if title == field]
            found = exact or [
                k for k, title in enumerate(titles) if test(title) and k not in columns.values()
            ]
            columns |= {field: found[0]} if found else {}
        if "role" in titles and "position" in titles:
            columns |= {"role": titles.index("role"), "position": titles.index("position")}
            if columns.get("salesman", 0) > columns["position"]:  # The user's own, in a workbook.
                del columns["salesman"]
        if "name" in columns and (
            "role" in columns or ("salesman" in columns and (alone or "order" in columns))
        ):
            return row, columns
    return None, {}
