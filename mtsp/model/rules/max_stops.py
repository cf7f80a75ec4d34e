"""A cap on each salesman's stops."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.places import salesman_title
from mtsp.model.rules.rule import Rule
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.options import Option
from mtsp.support.words import counted, head_count

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class MaxStops(Rule):
    option = Option(
        "max_stops",
        int,
        "Most stops",
        "The most stops for each salesman.",
        metavar="N",
        least=1,
        what="The most stops for a salesman",
    )
    title = "a cap on stops"

    def is_set(self, problem: Problem) -> bool:
        return bool(problem.max_stops) or _has_own(problem)

    def binds(self, problem: Problem) -> bool:
        return bool(problem.crew.most_stops.min() < len(problem.crew.stops))

    def words(self, problem: Problem) -> str:
        return "caps on stops" if _has_own(problem) else f"at most {problem.max_stops} each"

    def check_problem(self, problem: Problem) -> None:
        if problem.allow_unserved:
            return
        crew, caps = problem.crew, problem.crew.most_stops
        raise_it = remedy("raise the caps") if _has_own(problem) else remedy("raise the cap", max_stops=...)
        if caps.sum() < len(crew.stops):
            each = "their caps" if np.ptp(caps) else f"at most {counted(caps[0], 'stop')} each"
            raise InputError(
                f"{head_count(problem.salesmen)} with {each} can serve {caps.sum()}, "
                f"but there are {len(crew.stops)} stops.",
                raise_it,
            )
        if (over := crew.assigned_counts > caps).any():
            who = over.argmax()
            raise InputError(
                f"Salesman {crew.names[who]} is assigned {crew.assigned_counts[who]} stops, "
                f"but may have at most {caps[who]}.",
                raise_it,
            )
        if not (caps.all() or problem.allow_idle):
            raise InputError(f"{salesman_title(problem, int(caps.argmin()))} may have no stop.", ALLOW_IDLE)

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        if len(walk.stops) <= (cap := problem.crew.most_stops[walk.salesman]):
            return None
        return f"{salesman_title(problem, walk.salesman)} has {len(walk.stops)} stops, but may have {cap}."


def _has_own(problem: Problem) -> bool:
    return any(member.max_stops is not None for member in problem.team)
