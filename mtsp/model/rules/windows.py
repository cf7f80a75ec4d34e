"""Service starts within a stop's window, or within any one of several. Whoever is early waits."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from mtsp.model.clock import Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.day import TIME_SLACK
from mtsp.model.places import by_place
from mtsp.model.rules.rule import Rule
from mtsp.model.units import Opening, checked_opening, seconds_in, spans_of
from mtsp.support.errors import InputError
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Windows(Rule):
    option = Option("windows", bool, "Time windows", "Heed the file's time windows and shifts.", True)
    title = "time windows"
    outlasts_places, is_about_time = False, True

    def checked(self, problem: Problem) -> tuple[Opening, ...]:
        unit, given = problem.length_unit, by_place(problem, "windows", problem.windows)
        windows = tuple(
            checked_opening(problem, unit, f"The window of {name!r}", opening)
            for name, opening in zip(problem.names, given, strict=False)
        )
        return windows if any(windows) else ()

    def words(self, problem: Problem) -> str:
        return self.title

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        starts, latest = walk.leaves + walk.arrivals + walk.waits, problem.day.latest[walk.places]
        late = starts > latest * (1 + TIME_SLACK)
        late[: walk.settled + 1] = False
        if not late.any():
            return None
        at, unit = int(late.argmax()), problem.length_unit
        return (
            f"{route_name(problem, walk.salesman)} would reach {problem.names[walk.places[at]]!r} "
            f"{delay_text(starts[at] - latest[at], unit)} after it closes at {Clock(unit).text(latest[at])}"
            f"{with_the_break(walk, at)}."
        )


class SeveralWindows(Rule):
    """It has no field of its own, but a solver or a bound may know only of one window a stop."""

    option = Option("several_windows", bool, "Several windows", "Any one of a stop's windows will do.")
    title = "several windows at a stop"

    def is_set(self, problem: Problem) -> bool:
        return bool(problem.windows) and problem.day.has_several_windows

    def check_problem(self, problem: Problem) -> None:
        """A spare base's window means nothing."""
        ends = {
            int(base) for member in problem.team for base in (member.start, member.end) if base is not None
        }
        for base in sorted(ends or {problem.depot}):
            if len(spans_of(problem.windows[base])) > 1:
                raise InputError(f"{problem.names[base]!r} is a base, and so can have only one window.")

    def words(self, problem: Problem) -> str:
        return "several windows"

    def saved(self, problem: Problem) -> bool:
        return True


def with_the_break(walk: Walk, at: int) -> str:
    """To end a complaint about the walk's place `at`."""
    return ", with the break" if walk.rest and walk.rest.leg < at else ""


def delay_text(delay: float, unit: str) -> str:
    """Never nothing."""
    return "seconds" if delay * (seconds_in(unit) or math.inf) < 30 else rounded_text(delay, unit)
