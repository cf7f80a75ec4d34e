"""Service starts within a stop's window. Whoever is early waits."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from mtsp.model.clock import Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.day import TIME_SLACK
from mtsp.model.places import find_place
from mtsp.model.rules.rule import Rule
from mtsp.model.units import Span, checked_span, seconds_in
from mtsp.support.errors import InputError
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Windows(Rule):
    option = Option("windows", bool, "Time windows", "Heed the file's time windows and shifts.", True)
    title = "time windows"
    outlasts_places, is_about_time = False, True

    def checked(self, problem: Problem) -> tuple[Span | None, ...]:
        given: Any = problem.windows
        if isinstance(given, Mapping):
            by_place = {find_place("The stop", stop, problem.names): span for stop, span in given.items()}
            given = [by_place.get(place) for place in range(problem.size)]
        if given is None or given is False:
            return ()
        if isinstance(given, str) or not hasattr(given, "__len__") or len(given) not in (0, problem.size):
            raise InputError(f"The windows must be one for each of the {problem.size} places, or a mapping.")
        unit = problem.length_unit
        windows = tuple(
            checked_span(problem, unit, f"The window of {name!r}", span)
            for name, span in zip(problem.names, given, strict=False)
        )
        return windows if any(windows) else ()

    def words(self, problem: Problem) -> str:
        return self.title

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        starts, latest = walk.leaves + walk.arrivals + walk.waits, problem.day.latest[walk.places]
        if not (late := starts > latest * (1 + TIME_SLACK)).any():
            return None
        at, unit = late.argmax(), problem.length_unit
        return (
            f"{route_name(problem, walk.salesman)} would reach {problem.names[walk.places[at]]!r} "
            f"{delay_text(starts[at] - latest[at], unit)} after it closes at {Clock(unit).text(latest[at])}."
        )


def delay_text(delay: float, unit: str) -> str:
    """Never nothing."""
    return "seconds" if delay * (seconds_in(unit) or math.inf) < 30 else rounded_text(delay, unit)
