"""Problems by path, by name or from a DataFrame."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, Never

from mtsp.io import datasets
from mtsp.io.datasets.catalogue import SAMPLES
from mtsp.io.datasets.random_sets import is_random_set
from mtsp.io.read.choices import make_problem
from mtsp.io.read.frames import frame_file
from mtsp.io.read.options import READ_OPTIONS, ROAD_OPTIONS, File, ReadOptions
from mtsp.io.read.packing import file_at, is_plan
from mtsp.io.read.problems import understand
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.team import with_team_file
from mtsp.model.labelled import is_labelled
from mtsp.model.problem import PROBLEM_OPTIONS, Problem
from mtsp.model.rules import RULE_OPTIONS
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from pandas import DataFrame

    from mtsp.model.salesman import Salesman

Source = str | os.PathLike[str]
Column = str | int
"""By title, or by number from 1."""


def read(
    source: Source | File | DataFrame,
    salesmen: int | None = None,
    *,
    depot: str | int | None = None,
    allow_idle: bool | None = None,
    rounding: Literal["none", "tsplib"] | None = None,
    speed: float | None = None,
    service: ArrayLike | None = None,
    open_routes: bool | None = None,
    team: Source | File | DataFrame | Sequence[Salesman] | None = None,
    max_stops: int | None = None,
    loads: bool | ArrayLike | Mapping[str, ArrayLike] | None = None,
    capacity: float | str | Mapping[str, float] | None = None,
    windows: bool | Sequence[Any] | Mapping[Any, Any] | None = None,
    shift: str | tuple[Any, Any] | None = None,
    start_time: str | float | None = None,
    allow_unserved: bool | None = None,
    reloads: bool | None = None,
    reload_time: float | str | None = None,
    roads: Source | None = None,
    profile: Literal["car", "bike", "foot"] | None = None,
    max_snap: float | None = None,
    corrections: Source | File | DataFrame | None = None,
    ignore: str | Sequence[str] | None = None,
    coordinates: Source | File | DataFrame | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    sheet: str | int | None = None,
    header_row: int | None = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    layout: Literal["stops", "matrix", "pairs"] | None = None,
    name_column: Column | None = None,
    lat_column: Column | None = None,
    lon_column: Column | None = None,
    x_column: Column | None = None,
    y_column: Column | None = None,
    depot_column: Column | None = None,
    address_column: Column | None = None,
    service_column: Column | None = None,
    service_unit: Literal["h", "min", "s"] | None = None,
    salesman_column: Column | None = None,
    load_column: Column | None = None,
    earliest_column: Column | None = None,
    latest_column: Column | None = None,
    window_column: Column | None = None,
    window_unit: Literal["hhmm", "h", "min", "s", "day"] | None = None,
    pickup_column: Column | None = None,
    deliver_to_column: Column | None = None,
    collect_from_column: Column | None = None,
    pair_column: Column | None = None,
    pair_loads: Literal["carried", "base"] | None = None,
    needs_column: Column | None = None,
    priority_column: Column | None = None,
    from_column: Column | None = None,
    to_column: Column | None = None,
    value_column: Column | None = None,
    rows_are: Literal["from", "to"] | None = None,
    gaps: Literal["mirror", "closed"] | None = None,
    **unknown: Never,
) -> Problem:
    """The problem in a file, a DataFrame or a saved plan, or the sample or public instance of that name.

    All that the table states holds, or is refused by name. `loads=False`, `windows=False` and `ignore`, a
    title or several, leave rules out on purpose.

    The keywords are the command line's options, and None leaves each to the table. Of the problem: `depot`,
    a name or an id as text or a 0-based position as an int; `allow_idle`; `rounding`. The rules, such as
    `speed`, `service` in place of the table's column, and `team`. And what the reader cannot tell, such as
    `encoding`, `lat_column`, or `coordinates`, a second table to draw a matrix by. `roads` measures on roads.
    """
    options = {name: value for name, value in locals().items() if name not in ("source", "unknown")}
    choices, wanted = sorted_options(options | unknown)
    # Unlike Path's methods, these two take any text, however long.
    if isinstance(source, str | os.PathLike) and (not os.path.exists(source) or os.path.isdir(source)):  # noqa: PTH110, PTH112
        return make_problem(open_name(os.fspath(source), ReadOptions(**wanted)), choices)
    file = _as_file(source)
    if is_plan(file.data):
        return _from_plan(file, choices, wanted)
    return make_problem(understand(file, ReadOptions(**wanted)), choices)


def sorted_options(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those that are given: the choices, and the fields of `ReadOptions`, with their files read."""
    given = {name: value for name, value in options.items() if value is not None}
    if isinstance(given.get("team"), str | os.PathLike | File) or is_labelled(given.get("team")):
        given["team_file"] = given.pop("team")
    if given.get("reload_time"):
        given.setdefault("reloads", True)
    names = [option.name for option in (*PROBLEM_OPTIONS, *RULE_OPTIONS)]
    if unknown := sorted(options.keys() - {*names, *(option.name for option in READ_OPTIONS)}):
        raise InputError(f"mtsp.read has no option {unknown[0]!r}.")
    for name in given.keys() & {"coordinates", "team_file", "corrections"}:
        given[name] = _as_file(given[name])
    return {name: given.pop(name) for name in names if name in given}, given


def _as_file(source: object) -> File:
    if isinstance(source, str | os.PathLike):
        return file_at(source)
    return source if isinstance(source, File) else frame_file(source)


def _from_plan(file: File, choices: dict[str, Any], wanted: dict[str, Any]) -> Problem:
    from mtsp.io.plans.file import open_plan  # Its routes bring in numba.

    plan = open_plan(file)
    if plan.unplaced:
        raise InputError("Some of the plan's addresses are not placed yet. Open it on the Plan page.")
    if not (choices or wanted):
        return plan.problem
    if others := sorted(wanted.keys() - {"team_file", "ignore", *(option.name for option in ROAD_OPTIONS)}):
        raise InputError(
            "A plan's places have been read already.", remedy("leave it out", **{others[0]: None})
        )
    kept, reading = dict(plan.choices), replace(plan.reading, options=plan.reading.options.answered(**wanted))
    if "team_file" in wanted:
        reading = with_team_file(reading, wanted["team_file"])
    if "team_file" in wanted or "team" in choices:
        kept |= {"team": None, "salesmen": None}
    return make_problem(reading, kept | choices)


def open_name(name: str, options: ReadOptions) -> Reading:
    if is_random_set(name):
        raise InputError(f"{name} is a set of instances, which only an experiment takes.")
    located = datasets.locate(name)
    if located is None:
        similar = datasets.similar_names(name)
        hint = f" Similar names: {', '.join(similar)}." if similar else ""
        raise InputError(f"There is no file, sample or public instance called {name!r}.{hint}")
    team_file = (SAMPLES / located.filename).with_suffix(".team.csv")
    own = replace(options, team_file=file_at(team_file)) if team_file.exists() else options
    reading = understand(File(located.data, located.filename), options if options.team_file else own)
    return replace(
        reading.vary(**located.fields), salesmen=located.salesmen or reading.salesmen, options=options
    )
