"""One break, which starts within its window. The walk always finds room for it, so only other rules break."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mtsp.model.clock import Clock, rounded_text
from mtsp.model.day import own_or_shared
from mtsp.model.rules.rule import Rule
from mtsp.model.salesman import Salesman
from mtsp.model.units import Span, checked_amount, checked_span
from mtsp.support.errors import InputError
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class BreakWindow(Rule):
    option = Option("break_window", str, "Break window", "The break starts within it.", metavar="HH:MM-HH:MM")
    title = "a break's window"
    is_option = False

    def checked(self, problem: Problem) -> Span | None:
        return checked_span(problem, problem.length_unit, "The break window", problem.break_window)

    def is_set(self, problem: Problem) -> bool:
        return any(own_or_shared(problem, self.name))

    def binds(self, problem: Problem) -> bool:
        return False  # The break's time does.

    def words(self, problem: Problem) -> str:
        day = problem.day
        if len(set(own_or_shared(problem, self.name))) > 1:
            return "own break windows"
        return f"break {Clock(problem.length_unit).span_text(day.break_opens[0], day.break_closes[0])}"

    def check_problem(self, problem: Problem) -> None:
        lacking = [whose for whose, time, window in _breaks(problem) if window and time is None]
        # A window for all may be meant only for those who have a break.
        if lacking and (not problem.break_window or len(lacking) == max(1, len(problem.team))):
            raise InputError(f"{lacking[0]} break has a window, but no length.")


class BreakTime(Rule):
    option = Option("break_time", float, "Break", "How long the break takes.", metavar="T")
    title = "breaks"
    can_be_broken = True
    is_option = False

    def checked(self, problem: Problem) -> float | None:
        return checked_amount("The break", problem.break_time)

    def is_set(self, problem: Problem) -> bool:
        return any(own_or_shared(problem, self.name))

    def words(self, problem: Problem) -> str:
        times = set(problem.day.break_time.tolist())
        return self.title if len(times) > 1 else f"{rounded_text(times.pop(), problem.length_unit)} break"

    def check_problem(self, problem: Problem) -> None:
        for whose, time, window in _breaks(problem):
            if time and not (window and None not in window):
                raise InputError(f"{whose} break needs a window in which it starts, such as 12:00-13:30.")


def _breaks(problem: Problem) -> Iterator[tuple[str, float | None, Span | None]]:
    """Whose it is, its time and its window. Also of those off duty, so that any number may be put to work."""
    for one in problem.team or [Salesman("", 0)]:
        time = problem.break_time if one.break_time is None else one.break_time
        yield f"{one.name}'s" if one.name else "The", time, one.break_window or problem.break_window
