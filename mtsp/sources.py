"""Problems by path or by name."""

import os
from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from mtsp import datasets, formats
from mtsp.crew import Salesman
from mtsp.datasets.catalogue import SAMPLES
from mtsp.errors import InputError
from mtsp.formats.choices import Choices, pose
from mtsp.formats.options import File, ReadOptions
from mtsp.formats.problems import understand
from mtsp.formats.reading import Reading
from mtsp.formats.rules.team import understand_team
from mtsp.problem import Problem, Rounding
from mtsp.solution import Solution

Source = str | os.PathLike[str]


def read(
    source: Source,
    salesmen: int | None = None,
    *,
    depot: int | str | None = None,
    allow_idle: bool = False,
    rounding: Rounding = "none",
    speed: float | None = None,
    service: float | Sequence[float] | None = None,
    open_routes: bool = False,
    team: Source | Sequence[Salesman] | None = None,
    max_stops: int | None = None,
    coordinates: Source | None = None,
    **options: Any,
) -> Problem:
    """The problem in a file, or the sample or public instance of that name.

    `depot` is a name or an id as text, or a 0-based position as an int. `service` takes the place of the
    file's column of times at the stops. `team` is a file of name, start, end and speed, or a list.
    `coordinates` is a second file to draw a matrix by.

    What the reader cannot tell, `options` say: `encoding`, `separator`, `decimal`, `sheet`, `header_row`,
    `layout`, `gaps`, `unit`, and `name_column`, `lat_column`, `lon_column`, `x_column`, `y_column`,
    `depot_column`, `service_column`, `salesman_column`, `from_column`, `to_column` and `value_column`.
    """
    if unknown := sorted(options.keys() - {field.name for field in fields(ReadOptions)}):
        raise InputError(f"mtsp.read has no option {unknown[0]!r}.")
    second = None if coordinates is None else _file(coordinates)
    reading = open_source(source, ReadOptions(coordinates=second, **options))
    if isinstance(team, str | os.PathLike):
        team, notes = understand_team(_file(team), reading.places.unit, reading.places.names)
        reading = reading.adding({}, notes)
    choices = Choices(
        salesmen=salesmen,
        depot=depot,
        allow_idle=allow_idle,
        rounding=rounding,
        speed=speed,
        service=service,
        open_routes=open_routes,
        team=team,
        max_stops=max_stops,
    )
    return pose(reading, choices)


def read_solution(problem: Problem, path: Source) -> Solution:
    """The routes saved in a file, checked and measured for `problem`."""
    return formats.read_solution(problem, *_file(path))


def open_source(source: Source, options: ReadOptions) -> Reading:
    # Unlike Path's methods, these two take any text, however long.
    if os.path.exists(source) and not os.path.isdir(source):  # noqa: PTH110, PTH112
        return understand(_file(source), options)
    return open_name(os.fspath(source), options)


def open_name(name: str, options: ReadOptions) -> Reading:
    located = datasets.locate(name)
    if located is None:
        similar = datasets.similar_names(name)
        hint = f" Similar names: {', '.join(similar)}." if similar else ""
        raise InputError(f"There is no file, sample or public instance called {name!r}.{hint}")
    reading = understand(File(located.data, located.filename), options)
    team_file = (SAMPLES / located.filename).with_suffix(".team.csv")
    team = formats.read_team(*_file(team_file)) if team_file.exists() else ()
    return replace(reading.vary(**located.fields), salesmen=located.salesmen or reading.salesmen, team=team)


def _file(path: Source) -> File:
    return File(formats.read_file(path), Path(path).name)
