"""Loads, windows and shifts count only when they are switched on. Otherwise a note names the switch."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from mtsp.io.read.options import NO_COLUMN, WINDOW_COLUMNS, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.loads import load_columns, read_loads
from mtsp.io.read.rules.windows import read_windows, window_columns
from mtsp.io.read.tables.words import Vocabulary
from mtsp.model.measures import checked_capacity
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.model.units import seconds_in
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, Remedy, remedy
from mtsp.support.times import DAY
from mtsp.support.words import joined, listed, quoted

_OF_A_DAY = Vocabulary(
    "demand capacity ready due earliest latest window timewindow tw zeitfenster bedarf 需求量 时间窗"
)
_HEED_LOADS, _HEED_WINDOWS = remedy("heed them", loads=True), remedy("heed them", windows=True)


def is_on(switch: str, reading: Reading, given: Mapping[str, Any]) -> bool:
    """A capacity, a column that is named, or the values themselves switch it on too."""
    if given.get(switch, False) is not False or (switch == "loads" and "capacity" in given):
        return True
    options = ("load_column",) if switch == "loads" else WINDOW_COLUMNS.values()
    named = (getattr(reading.options, option) or NO_COLUMN for option in options)
    return switch not in given and (reading.is_a_day or any(title.casefold() != NO_COLUMN for title in named))


def switched_team(
    team: tuple[Salesman, ...], reading: Reading, given: Mapping[str, Any], notes: list[str]
) -> tuple[Salesman, ...]:
    """A file's team, without what is not switched on."""
    for field, switch, plural, way in (
        ("capacity", "loads", "capacities", _HEED_LOADS),
        ("shift", "windows", "shifts", _HEED_WINDOWS),
    ):
        if not (is_on(switch, reading, given) or field in given) and any(getattr(one, field) for one in team):
            notes.append(Note(f"The team's {plural} were not used.", way))
            team = tuple(member._replace(**{field: None}) for member in team)
    return team


def read_day(reading: Reading, problem: Problem, given: Mapping[str, Any], notes: list[str]) -> Problem:
    """`problem`, which has its speed and its team, with its loads, capacity, windows and shift."""
    known: list[str] = []
    problem = problem.replace(**_loads(reading, problem, given, notes, known))
    problem = problem.replace(
        shift=given.get("shift"), windows=_windows(reading, problem, given, notes, known)
    )
    day, columns = problem.day, problem.columns
    if unlimited := [name for k, name in enumerate(day.measures) if (day.capacity[:, k] == math.inf).all()]:
        what = f"in {listed(unlimited)} " * any(unlimited)
        notes.append(Note(f"No capacity {what}is known, so any load fits.", remedy("give one", capacity=...)))
    if unused := [t for t, cells in columns.items() if t not in known and _OF_A_DAY.score(t) and any(cells)]:
        notes.append(f"Not honoured, only carried to the exports: {listed(unused)}.")
    return _past_midnight(problem, notes) if isinstance(given.get("windows", True), bool) else problem


def _loads(
    reading: Reading, problem: Problem, given: Mapping[str, Any], notes: list[str], known: list[str]
) -> dict[str, Any]:
    if not is_on("loads", reading, given):
        known += _offer(lambda: load_columns(reading), "loads", _HEED_LOADS, notes)
        return {}
    capacity = checked_capacity("The capacity", given.get("capacity", reading.capacity))
    if not isinstance(given.get("loads", True), bool):
        return {"loads": given["loads"], "capacity": capacity}
    named = [name for one in (capacity, *(member.capacity for member in problem.team)) for name in one or ()]
    known += (titles := load_columns(reading, named)).values()
    if titles:
        return {"loads": read_loads(reading, problem, titles, notes), "capacity": capacity}
    complaint, name_it = (
        "The file has no column of loads, such as 'demand'.",
        remedy("name it", load_column=...),
    )
    if "capacity" in given:
        raise InputError(complaint, name_it)
    notes.append(Note(complaint, name_it))
    return {}


def _windows(
    reading: Reading, problem: Problem, given: Mapping[str, Any], notes: list[str], known: list[str]
) -> Any:
    if not is_on("windows", reading, given):
        known += _offer(lambda: window_columns(reading), "time windows", _HEED_WINDOWS, notes)
        return ()
    if not isinstance(given.get("windows", True), bool):
        return given["windows"]
    known += (titles := window_columns(reading)).values()
    if not (titles or any(member.shift for member in problem.team)):
        complaint = "The file has no time windows, such as the columns 'earliest' and 'latest'."
        notes.append(Note(complaint, remedy("name their column", window_column=...)))
    windows = read_windows(reading, problem, titles, notes)
    if given.get("shift") and windows and windows[problem.depot] != (None, None):
        notes.append("The depot's window was not used, since a shift was given.")
    return windows


def _offer(find: Callable[[], dict[str, str]], what: str, way: Remedy, notes: list[str]) -> list[str]:
    with suppress(AmbiguousError):
        if titles := list(find().values()):
            notes.append(Note(f"The {what} in {joined(map(quoted, titles))} were not used.", way))
        return titles
    return []


def _past_midnight(problem: Problem, notes: list[str]) -> Problem:
    """On a night shift, 01:00 is the next day's."""
    per_unit = seconds_in(problem.length_unit)
    if not (per_unit and problem.windows):
        return problem
    whole, day = DAY / per_unit, problem.day
    early = (day.latest < day.opens.min()) & (day.earliest + whole <= day.closes.max())
    if day.closes.max() == math.inf or not early.any():
        return problem
    names = (name for name, is_early in zip(problem.names, early, strict=True) if is_early)
    notes.append(f"These windows were taken to be after midnight: {listed(names)}.")
    windows = zip(
        problem.windows, day.earliest + whole * (day.earliest > 0), day.latest + whole, early, strict=True
    )
    return problem.replace(windows=[(first, last) if moved else own for own, first, last, moved in windows])
