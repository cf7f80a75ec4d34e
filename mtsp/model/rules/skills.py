"""Only who has the skills that a stop needs may serve it."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

import numpy as np

from mtsp.model.places import by_place, salesman_title
from mtsp.model.rules.rule import Rule
from mtsp.support.errors import InputError
from mtsp.support.options import Option
from mtsp.support.words import listed

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Needs(Rule):
    option = Option("needs", list, "Skills", "The skills that a stop's salesman must have.", ())
    title = "skills"
    is_option = outlasts_places = False

    def checked(self, problem: Problem) -> tuple[tuple[str, ...], ...]:
        given = zip(problem.names, by_place(problem, "needs", problem.needs), strict=False)
        needs = tuple(checked_skills(f"The needs of {name!r}", skills) for name, skills in given)
        return needs if any(needs) else ()

    def binds(self, problem: Problem) -> bool:
        needed = frozenset[str]().union(*problem.crew.needs.values())
        return any(needed - skills for skills in problem.crew.skills or [frozenset()])

    def words(self, problem: Problem) -> str:
        return self.title

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        stops = walk.stops_ahead
        for stop in stops[~problem.crew.may_serve(stops, walk.salesman)]:
            if lacking := lacked(problem, walk.salesman, stop):
                who = salesman_title(problem, walk.salesman)
                return f"{who} lacks {listed(lacking)}, which {problem.names[stop]!r} needs."
        return None


def lacked(problem: Problem, salesman: int, stop: int) -> list[str]:
    skills = problem.crew.skills[salesman] if problem.team else frozenset()
    return [need for need in problem.needs[stop] if need.casefold() not in skills]


def checked_skills(what: str, given: Any) -> tuple[str, ...]:
    """Names or numbers, or a text such as "gas; ladder"."""
    names = () if given is None else re.split("[;,]", given) if isinstance(given, str) else given
    if not (hasattr(names, "__iter__") and all(isinstance(name, str | int | np.integer) for name in names)):
        raise InputError(f"{what} must be names, or a text such as 'gas; ladder', not {given!r}.")
    return tuple(sorted({" ".join(str(name).split()) for name in names} - {""}))
