"""Nobody leaves before the shift, or ends after it. A start time fixes the departure."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from mtsp.model.clock import Clock
from mtsp.model.crew import route_name
from mtsp.model.day import TIME_SLACK, is_timed
from mtsp.model.rules.rule import Rule
from mtsp.model.rules.windows import delay_text, with_the_break
from mtsp.model.units import Span, checked_moment, checked_shift, clock_needed, seconds_in
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Shift(Rule):
    option = Option("shift", str, "Shift", "Nobody leaves before it or ends after it.", metavar="HH:MM-HH:MM")
    title = "shifts"
    is_about_time = True

    def checked(self, problem: Problem) -> Span | None:
        return checked_shift(problem, problem.length_unit, "The shift", problem.shift)

    def is_set(self, problem: Problem) -> bool:
        """A member's own shift counts, and so does a base's window."""
        day = problem.day
        has_ends = bool(problem.windows) and bool((day.closes < math.inf).any())
        return has_ends or bool(problem.shift) or any(member.shift for member in problem.team)

    def words(self, problem: Problem) -> str:
        return self.title

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        ends, closes, unit = walk.leaves + walk.length, problem.day.closes[walk.salesman], problem.length_unit
        if not len(walk.stops) or ends <= closes * (1 + TIME_SLACK):
            return None
        return (
            f"{route_name(problem, walk.salesman)} would finish {delay_text(ends - closes, unit)} "
            f"after the shift ends at {Clock(unit).text(closes)}{with_the_break(walk, len(walk.places))}."
        )


class StartTime(Rule):
    option = Option(
        "start_time",
        str,
        "Start time",
        "Everybody sets out then, or when a later shift starts. Otherwise each leaves at the best moment.",
        metavar="HH:MM",
    )
    title = "a start time"

    def checked(self, problem: Problem) -> float | None:
        unit = problem.length_unit
        start = checked_moment(problem, unit, "The start time", problem.start_time)
        if start is not None and not (seconds_in(unit) or is_timed(problem)):
            raise clock_needed(problem, "The start time")
        return start

    def is_set(self, problem: Problem) -> bool:
        """Without windows and shifts it only names the times."""
        return problem.day.fixed_start

    def words(self, problem: Problem) -> str:
        return f"start at {Clock(problem.length_unit).text(problem.start_time or 0.0)}"
