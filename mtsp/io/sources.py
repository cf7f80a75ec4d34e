"""Problems by path or by name."""

import os
from dataclasses import replace
from typing import Any

from mtsp.io import datasets
from mtsp.io.datasets.catalogue import SAMPLES
from mtsp.io.read.choices import make_problem
from mtsp.io.read.options import READ_OPTIONS, ROAD_OPTIONS, File, ReadOptions
from mtsp.io.read.packing import file_at, is_plan
from mtsp.io.read.problems import understand
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.team import understand_team
from mtsp.model.problem import PROBLEM_OPTIONS, Problem
from mtsp.model.rules import RULE_OPTIONS
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

Source = str | os.PathLike[str]


def read(source: Source, salesmen: int | None = None, **options: Any) -> Problem:
    """The problem in a file or a saved plan, or the sample or public instance of that name.

    `options` are those of the command line. Of the problem: `depot`, a name or an id as text or a 0-based
    position as an int; `allow_idle`; `rounding`. The rules, such as `speed`, `service` in place of the file's
    column, and `team`, a file or a list. `loads` and `windows` switch the file's own on.
    And what the reader cannot tell, such as `encoding`, `lat_column`,
    or `coordinates`, a second file to draw a matrix by. `roads` and `profile` measure it on roads.
    """
    choices = {own.name: options.pop(own.name, None) for own in (*PROBLEM_OPTIONS, *RULE_OPTIONS)}
    if unknown := sorted(options.keys() - {option.name for option in READ_OPTIONS}):
        raise InputError(f"mtsp.read has no option {unknown[0]!r}.")
    if options.get("coordinates") is not None:
        options["coordinates"] = file_at(options["coordinates"])
    choices["salesmen"] = salesmen
    # Unlike Path's methods, these two take any text, however long.
    file = file_at(source) if os.path.exists(source) and not os.path.isdir(source) else None  # noqa: PTH110, PTH112
    if file and is_plan(file.data):
        from mtsp.io.plans.file import open_plan  # Its routes bring in numba.

        plan, given = open_plan(file), _given(choices)
        if plan.unplaced:
            raise InputError("Some of the plan's addresses are not placed yet. Open it on the Plan page.")
        if not (given or _given(options)):
            return plan.problem
        reading = _on_other_roads(plan.reading, _given(options))
        choices = {**plan.choices, "capacity": plan.problem.capacity}  # The page remembers one that is off.
        choices |= ({"salesmen": None} if "team" in given else {}) | given
    else:
        wanted = ReadOptions(**options)
        reading = understand(file, wanted) if file else open_name(os.fspath(source), wanted)
    if isinstance(choices["team"], str | os.PathLike):
        team, notes = understand_team(file_at(choices.pop("team")), reading.places.unit)
        reading = reading.adding({}, notes, team=team)
    return make_problem(reading, choices)


def _given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _on_other_roads(reading: Reading, options: dict[str, Any]) -> Reading:
    if others := sorted(options.keys() - {option.name for option in ROAD_OPTIONS}):
        raise InputError(
            "A plan's places have been read already.", remedy("leave it out", **{others[0]: None})
        )
    return replace(reading, options=replace(reading.options, **options))


def open_name(name: str, options: ReadOptions) -> Reading:
    located = datasets.locate(name)
    if located is None:
        similar = datasets.similar_names(name)
        hint = f" Similar names: {', '.join(similar)}." if similar else ""
        raise InputError(f"There is no file, sample or public instance called {name!r}.{hint}")
    reading = understand(File(located.data, located.filename), options)
    team_file = (SAMPLES / located.filename).with_suffix(".team.csv")
    team = understand_team(file_at(team_file), "km").members if team_file.exists() else ()
    salesmen, is_a_day = located.salesmen or reading.salesmen, any(member.shift for member in team)
    return replace(reading.vary(**located.fields), salesmen=salesmen, team=team, is_a_day=is_a_day)
