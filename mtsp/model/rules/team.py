"""A team's salesmen have their own bases, speeds and limits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mtsp.model.measures import checked_capacity
from mtsp.model.places import find_place
from mtsp.model.rules.rule import Rule
from mtsp.model.rules.skills import checked_skills
from mtsp.model.rules.speed import checked_speed
from mtsp.model.salesman import Salesman
from mtsp.model.units import (
    DISTANCE_UNITS,
    checked_amount,
    checked_shift,
    checked_span,
    clock_needed,
    length_unit,
)
from mtsp.support import limits
from mtsp.support.errors import InputError, whole_number
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class Team(Rule):
    option = Option(
        "team", Path, "Team", "A row a salesman: name, start, end, speed, capacity, shift.", (), "FILE"
    )
    title = "a team"
    outlasts_places = False

    def checked(self, problem: Problem) -> tuple[Salesman, ...]:
        if len(problem.team) > limits.MOST_IN_TEAM:
            raise InputError(
                f"The team has {len(problem.team):,} salesmen; the limit is {limits.MOST_IN_TEAM:,}."
            )
        team = tuple(_checked(problem, as_salesman(row)) for row in problem.team)
        for name, uses in Counter([member.name for member in team] or problem.salesman_names).items():
            if not name.strip() or uses > 1:
                raise InputError(f"Each salesman needs a name of their own, but one is {name!r}.")
        unit = length_unit(problem, problem.speed is not None or any(member.speed for member in team))
        return tuple(
            member._replace(
                shift=checked_shift(problem, unit, f"{member.name}'s shift", member.shift),
                break_window=checked_span(
                    problem, unit, f"{member.name}'s break window", member.break_window
                ),
            )
            for member in team
        )

    def check_problem(self, problem: Problem) -> None:
        hurried = [member.name for member in problem.team if member.speed_factor != 1]
        if hurried and problem.length_unit in DISTANCE_UNITS:
            raise clock_needed(problem, f"The speed factor of {hurried[0]!r}")

    def words(self, problem: Problem) -> str:
        return f"team of {len(problem.team)}"

    def saved(self, problem: Problem) -> list[dict[str, Any]]:
        return [member.stated() for member in problem.team]


def as_salesman(row: object) -> Salesman:
    if isinstance(row, Salesman):
        return row
    if isinstance(row, Mapping) and row.keys() <= set(Salesman._fields):
        return Salesman._make({**dict.fromkeys(Salesman._fields), **Salesman._field_defaults, **row}.values())
    if not (isinstance(row, tuple | list) and 2 <= len(row) <= len(Salesman._fields)):
        raise InputError(f"A team is a list of Salesman(name, start, end, speed), not {row!r}.")
    return Salesman(*row)


def _checked(problem: Problem, member: Salesman) -> Salesman:
    name, most, profile = str(member.name), member.max_stops, member.profile
    if profile is not None or problem.profiles:
        profile = whole_number(f"{name}'s profile", profile, 0, len(problem.profiles) - 1)
    return Salesman(
        name=name,
        start=find_place(f"{name}'s start", member.start, problem.names),
        end=None if member.end in (None, "") else find_place(f"{name}'s end", member.end, problem.names),
        speed=checked_speed(f"{name}'s speed", member.speed),
        capacity=checked_capacity(f"{name}'s capacity", member.capacity),
        shift=member.shift,
        max_stops=None if most is None else whole_number(f"{name}'s most stops", most, 0),
        open_route=bool(member.open_route),
        speed_factor=checked_speed(f"{name}'s speed factor", member.speed_factor) or 1.0,
        profile=profile,
        skills=checked_skills(f"{name}'s skills", member.skills),
        max_distance=checked_amount(f"{name}'s longest distance", member.max_distance),
        max_duration=checked_amount(f"{name}'s longest duration", member.max_duration),
        max_trip_distance=checked_amount(f"{name}'s range", member.max_trip_distance),
        break_time=checked_amount(f"{name}'s break", member.break_time),
        break_window=member.break_window,
    )
