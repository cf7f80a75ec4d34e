"""A team's salesmen have their own starts, ends and speeds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from mtsp.model.places import find_place
from mtsp.model.rules.rule import Rule
from mtsp.model.rules.speed import checked_speed
from mtsp.support import limits
from mtsp.support.errors import InputError
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class Salesman(NamedTuple):
    """A member of a team. Places are given by name or position, and are then no stops."""

    name: str
    start: int | str
    end: int | str | None = None
    """The start, if None."""
    speed: float | None = None
    """The problem's, if None."""


class Team(Rule):
    option = Option("team", Path, "Team", "A row a salesman: name, start, end, speed.", (), "FILE")
    title = "a team"
    outlasts_places = False

    def checked(self, problem: Problem) -> tuple[Salesman, ...]:
        if len(problem.team) > limits.MOST_IN_TEAM:
            raise InputError(
                f"The team has {len(problem.team):,} salesmen; the limit is {limits.MOST_IN_TEAM:,}."
            )
        team = tuple(_salesman(problem, member) for member in problem.team)
        for name, uses in Counter([member.name for member in team] or problem.salesman_names).items():
            if not name.strip() or uses > 1:
                raise InputError(f"Each salesman needs a name of their own, but one is {name!r}.")
        return team

    def words(self, problem: Problem) -> str:
        return f"team of {len(problem.team)}"

    def saved(self, problem: Problem) -> list[dict[str, Any]]:
        return [member._asdict() for member in problem.team]


def _salesman(problem: Problem, row: object) -> Salesman:
    if isinstance(row, Mapping) and row.keys() <= set(Salesman._fields):
        row = [row.get(field) for field in Salesman._fields]
    if not (isinstance(row, tuple | list) and 2 <= len(row) <= len(Salesman._fields)):
        raise InputError(f"A team is a list of Salesman(name, start, end, speed), not {row!r}.")
    member = Salesman(*row)
    name = str(member.name)
    start = find_place(f"{name}'s start", member.start, problem.names)
    end = None if member.end in (None, "") else find_place(f"{name}'s end", member.end, problem.names)
    return Salesman(name, start, end, checked_speed(f"{name}'s speed", member.speed))
