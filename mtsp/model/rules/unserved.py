"""Stops that do not fit may be left out, the least important first."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mtsp.model.places import by_place
from mtsp.model.rules.max_stops import MaxStops
from mtsp.model.rules.rule import Rule
from mtsp.model.units import checked_amount
from mtsp.support.messages import remedy
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class AllowUnserved(Rule):
    option = Option(
        "allow_unserved",
        bool,
        "Allow unserved stops",
        "Serve as many stops as possible, and list the others.",
        False,
    )
    title = "unserved stops"

    def binds(self, problem: Problem) -> bool:
        """Only where something could stand in a stop's way."""
        has_gaps = problem.matrix is not None and problem.matrix.max() == float("inf")
        return bool(has_gaps or MaxStops().is_set(problem) or problem.day.restricted)

    def words(self, problem: Problem) -> str:
        return "stops may be unserved"


class Priorities(Rule):
    option = Option("priorities", list, "Priorities", "The greatest sum of them is served.", ())
    title = "priorities"
    is_option = outlasts_places = False

    def checked(self, problem: Problem) -> tuple[float, ...]:
        given = zip(problem.names, by_place(problem, self.title, problem.priorities), strict=False)
        priorities = tuple(checked_amount(f"The priority of {name!r}", one) or 0.0 for name, one in given)
        return priorities if any(priorities) else ()

    def is_set(self, problem: Problem) -> bool:
        """Where all stops are served, they only wait in their field."""
        return bool(problem.priorities) and problem.allow_unserved

    def binds(self, problem: Problem) -> bool:
        return bool(problem.day.priorities.any()) and AllowUnserved().binds(problem)

    def words(self, problem: Problem) -> str:
        return self.title


ALLOW_UNSERVED = remedy("serve as many stops as possible", allow_unserved=True)
