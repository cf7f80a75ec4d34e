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
from mtsp.io.read.rules.team import with_team_file
from mtsp.model.problem import PROBLEM_OPTIONS, Problem
from mtsp.model.rules import RULE_OPTIONS
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

Source = str | os.PathLike[str]


def read(source: Source | File, salesmen: int | None = None, **options: Any) -> Problem:
    """The problem in a file or a saved plan, or the sample or public instance of that name.

    All that the file states holds, or is refused by name. `loads=False`, `windows=False` and `ignore`, a
    title or several, leave rules out on purpose.

    The other `options` are those of the command line too. Of the problem: `depot`, a name or an id as text
    or a 0-based position as an int; `allow_idle`; `rounding`. The rules, such as `speed`, `service` in place
    of the file's column, and `team`, a file or a list. And what the reader cannot tell, such as `encoding`,
    `lat_column`, or `coordinates`, a second file to draw a matrix by. `roads` measures it on roads.
    """
    choices, wanted = sorted_options({"salesmen": salesmen, **options})
    # Unlike Path's methods, these two take any text, however long.
    if not isinstance(source, File) and (not os.path.exists(source) or os.path.isdir(source)):  # noqa: PTH110, PTH112
        return make_problem(open_name(os.fspath(source), ReadOptions(**wanted)), choices)
    file = source if isinstance(source, File) else file_at(source)
    if is_plan(file.data):
        return _from_plan(file, choices, wanted)
    return make_problem(understand(file, ReadOptions(**wanted)), choices)


def sorted_options(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those that are given: the choices, and the fields of `ReadOptions`, with their files read."""
    given = {name: value for name, value in options.items() if value is not None}
    if isinstance(given.get("team"), str | os.PathLike | File):
        given["team_file"] = given.pop("team")
    names = [option.name for option in (*PROBLEM_OPTIONS, *RULE_OPTIONS)]
    if unknown := sorted(options.keys() - {*names, *(option.name for option in READ_OPTIONS)}):
        raise InputError(f"mtsp.read has no option {unknown[0]!r}.")
    for name in given.keys() & {"coordinates", "team_file"}:
        given[name] = given[name] if isinstance(given[name], File) else file_at(given[name])
    return {name: given.pop(name) for name in names if name in given}, given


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
