"""The table that CSV, the workbook and the DataFrame share: a row for each event of a route."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from mtsp.io.read.rules.titles import salesman_fit
from mtsp.io.read.tables import words
from mtsp.io.read.tables.grid import Grid, Row, unique_titles
from mtsp.io.write.remarks import WHY_SKIPPED, unserved_visits
from mtsp.io.write.saved import RELOAD, Place, Saved, finite, to_position
from mtsp.model.clock import Clock
from mtsp.model.events import Event
from mtsp.model.itinerary import (
    PLACELESS_KINDS,
    Visit,
    itinerary,
    takes_on_goods,
    window_of,
    windows_of,
    windows_text,
)
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_ROWS, MOST_SALESMEN
from mtsp.support.vocabulary import Vocabulary

_ORDER = Vocabulary("order sequence seq stopnumber stopno reihenfolge ordre orden 顺序")
UNSERVED = "unserved"
Cell = str | float | None


class Column(NamedTuple):
    title: str
    kind: Literal["count", "text", "coordinate", "length", "amount", "clock", "own"]
    """A clock's value is a moment; `own` is text from the user's file."""
    value: Callable[[Visit], Cell]


class Table(NamedTuple):
    columns: list[Column]
    routes: list[list[list[Cell]]]
    """Each salesman's rows."""
    unserved: list[list[Cell]]
    """With one more cell, for the reason."""


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def distance_unit(problem: Problem) -> str:
    return "km" if problem.on_the_globe else problem.unit


def table_of(solution: Draft, clock: Clock | None) -> Table:
    problem = solution.problem
    routes = [itinerary(walk) for walk in solution.walks()]
    columns = _columns(problem, [visit for visits in routes for visit in visits], clock)
    rows = [[[column.value(visit) for column in columns] for visit in visits] for visits in routes]
    return Table(columns, rows, _unserved_rows(solution, columns))


def _columns(problem: Problem, visits: list[Visit], clock: Clock | None) -> list[Column]:
    unit = problem.length_unit
    columns = [
        Column("order", "count", lambda visit: visit.order),
        Column("name", "text", lambda visit: visit.name),
        Column("role", "text", lambda visit: visit.event.kind),
    ]
    if clock is not None:
        columns.append(
            Column("arrival", "clock", lambda v: None if v.event.kind == "start" else v.event.arrival)
        )
        columns.append(Column("departure", "clock", lambda v: None if v.event.kind == "end" else v.event.end))
    if problem.windows or any(window_of(visit.event) for visit in visits):
        columns.append(Column("opens", "clock", lambda v: (own := window_of(v.event)) and (own[0] or None)))
        columns.append(Column("closes", "clock", lambda v: (own := window_of(v.event)) and finite(own[1])))
        columns.append(Column(with_unit("waiting", unit), "length", lambda visit: visit.wait))
    columns.append(Column(with_unit("leg", distance_unit(problem)), "length", lambda visit: visit.event.leg))
    if problem.distances is not None:
        title = with_unit("distance", problem.distance_unit)
        columns.append(Column(title, "length", lambda visit: visit.event.distance))
    if problem.has_speed:
        columns.append(Column(with_unit("driving", unit), "length", lambda visit: visit.event.driving))
    if problem.crew.service.any() or any(visit.duration for visit in visits):
        columns.append(Column(with_unit("at the stop", unit), "length", lambda visit: visit.duration))
    columns.append(Column(with_unit("running total", unit), "length", lambda visit: visit.so_far))
    amounts = {"load": "delivered", "collected": "collected", "on board": "load"}
    if not (problem.pickups or takes_on_goods(visits)):
        del amounts["collected"]
    columns += [
        Column(with_unit(title, measure), "amount", _amount(field, k))
        for k, measure in enumerate(problem.day.measures)
        for title, field in amounts.items()
    ]
    if problem.pairs:
        receivers = ["" if to == NOWHERE else problem.names[to] for to in problem.crew.paired_with.tolist()]
        columns.append(Column("collected for", "text", _by_place(receivers)))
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


def _unserved_rows(solution: Draft, columns: list[Column]) -> list[list[Cell]]:
    """Only what is the stop's own is filled in."""
    problem, day, rows = solution.problem, solution.problem.day, list[list[Cell]]()
    for stop, name, reason in unserved_visits(solution):
        windows = windows_of(problem, stop)
        if len(windows) > 1:  # It uses none of them, and their whole span is no window.
            reason += f" Its windows are {windows_text(windows, Clock(problem.length_unit))}."
        own = {
            "kind": UNSERVED,
            "place": stop,
            "delivered": (day.loads[stop] + day.received[stop]).tolist(),
            "collected": day.pickups[stop].tolist(),
            "load": [math.nan] * len(day.measures),
            "window": windows[0] if len(windows) == 1 else None,
        }
        event = Event._make((dict.fromkeys(Event._fields, math.nan) | own).values())
        _order, *cells = (column.value(Visit(event, 0, None, stop, name, math.nan)) for column in columns)
        rows.append([None, *(None if cell != cell else cell for cell in cells), reason])
    for name in problem.skipped:
        rows.append(
            [*({"name": name, "role": UNSERVED}.get(column.title) for column in columns), WHY_SKIPPED]
        )
    return rows


def _by_place(values: Sequence[Cell]) -> Callable[[Visit], Cell]:
    return lambda visit: None if visit.place is None else values[visit.place]


def _amount(field: str, measure: int) -> Callable[[Visit], Cell]:
    return lambda visit: getattr(visit.event, field)[measure]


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
            if count > 2 * MOST_ROWS + 3 * MOST_SALESMEN:
                raise InputError(f"The table has more than {count - 1:,} rows, which no solution has.")
            cells = {field: row.cell(column) for field, column in columns.items()}
            if cells.get("role") in (UNSERVED, *PLACELESS_KINDS):
                continue
            who, where = cells.get("salesman", sheet), grid.where(row, cells.get("name", ""))
            order = cells.get("order", "0").replace(",", ".")
            if not who or not order.replace(".", "", 1).isdecimal():
                raise InputError(f"{where} needs a salesman, and a number for its order in the route.")
            position = to_position(cells["position"], where) if cells.get("position") else None
            place = RELOAD if cells.get("role") == "reload" else Place(position, cells.get("name"))
            routes.setdefault(who, []).append((float(order), cells.get("role", ""), place))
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
