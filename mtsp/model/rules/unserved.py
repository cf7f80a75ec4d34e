"""Stops that do not fit may be left out."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mtsp.model.rules.max_stops import MaxStops
from mtsp.model.rules.rule import Rule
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
        return bool(has_gaps or MaxStops().is_set(problem) or problem.day.timed or problem.day.loaded)

    def words(self, problem: Problem) -> str:
        return "stops may be unserved"


ALLOW_UNSERVED = remedy("serve as many stops as possible", allow_unserved=True)
