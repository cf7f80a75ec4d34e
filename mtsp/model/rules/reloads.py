"""A salesman may go back to his start for more, or for a fresh battery."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mtsp.model.clock import rounded_text
from mtsp.model.rules.rule import Rule
from mtsp.model.units import DISTANCE_UNITS, checked_amount, clock_needed
from mtsp.support.messages import remedy
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class Reloads(Rule):
    option = Option(
        "reloads", bool, "Reloads", "A salesman may go back to his base to unload and load.", False
    )
    title = "reloads"

    def words(self, problem: Problem) -> str:
        return self.title


class ReloadTime(Rule):
    option = Option(
        "reload_time",
        float,
        "At a reload",
        "The time for each reload: 15min, or in the result's unit.",
        0.0,
        "T",
    )
    title = "time at reloads"

    def checked(self, problem: Problem) -> float:
        return checked_amount("The time for a reload", problem.reload_time) or 0.0

    def is_set(self, problem: Problem) -> bool:
        return problem.reloads and problem.reload_time > 0

    def words(self, problem: Problem) -> str:
        return f"{rounded_text(problem.reload_time, problem.length_unit)} a reload"

    def check_problem(self, problem: Problem) -> None:
        if problem.length_unit in DISTANCE_UNITS:
            raise clock_needed(problem, "The time for a reload")


RELOADS = remedy("allow reloads", reloads=True)
