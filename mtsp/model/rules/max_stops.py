"""A cap on each salesman's stops."""

from __future__ import annotations

from typing import TYPE_CHECKING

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

    def binds(self, problem: Problem) -> bool:
        return problem.crew.most_stops < len(problem.crew.stops)

    def words(self, problem: Problem) -> str:
        return f"at most {problem.max_stops} each"

    def check_problem(self, problem: Problem) -> None:
        if problem.allow_unserved:
            return
        crew, m, raise_it = problem.crew, problem.salesmen, remedy("raise the cap", max_stops=...)
        if m * crew.most_stops < len(crew.stops):
            raise InputError(
                f"{head_count(m)} with at most {counted(crew.most_stops, 'stop')} each can serve "
                f"{m * crew.most_stops}, but there are {len(crew.stops)} stops.",
                raise_it,
            )
        if (fixed := crew.assigned_counts).max() > crew.most_stops:
            raise InputError(
                f"Salesman {crew.names[fixed.argmax()]} is assigned {fixed.max()} stops, "
                f"but may have at most {crew.most_stops}.",
                raise_it,
            )

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        if len(walk.stops) <= problem.crew.most_stops:
            return None
        who = salesman_title(problem, walk.salesman)
        return f"{who} has {len(walk.stops)} stops, but may have {problem.max_stops}."
