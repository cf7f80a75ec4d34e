"""A plan's moments and lengths as people read them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from mtsp.model.units import seconds_in
from mtsp.support.errors import InputError
from mtsp.support.words import length_text

if TYPE_CHECKING:
    from mtsp.model.problem import Problem

MINUTES_A_DAY = 1440
# Far beyond any plan.
_MOST_SECONDS = 1e12


class Clock(NamedTuple):
    """Shows a walk's moments."""

    unit: str
    offset: float = 0.0
    """When all set out, where no rule is about the time of day and so every walk starts at 0."""

    @property
    def tells_the_time(self) -> bool:
        """Otherwise its moments are plain numbers, as in the benchmarks."""
        return seconds_in(self.unit) is not None

    def minutes(self, moment: float) -> int:
        """Since the first midnight, rounded."""
        seconds = (self.offset + moment) * (seconds_in(self.unit) or 0)
        if not seconds <= _MOST_SECONDS:
            raise InputError(f"A route of {moment:g} {self.unit} is too long to be given times of day.")
        return int(round(seconds, 6) / 60 + 0.5)

    def text(self, moment: float) -> str:
        """08:14, or 01:30 +1d after midnight."""
        if not self.tells_the_time:
            return length_text(moment)
        days, minutes = divmod(self.minutes(moment), MINUTES_A_DAY)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}d" if days else "")

    def span_text(self, first: float, last: float) -> str:
        """Of a window or a shift; empty for any time."""
        if last == math.inf:
            return f"from {self.text(first)}" if first else ""
        return f"{self.text(first)}–{self.text(last)}" if first else f"by {self.text(last)}"


def clock_of(problem: Problem) -> Clock | None:
    """None where nobody has said when the day starts."""
    if problem.day.timed:
        return Clock(problem.length_unit)
    return None if problem.start_time is None else Clock(problem.length_unit, problem.start_time)


def rounded_text(length: float, unit: str) -> str:
    """For a dispatcher or a driver, who needs no hundredths: 4 h 37 min, 12.3 km."""
    if (per_unit := seconds_in(unit)) and length * per_unit <= _MOST_SECONDS:
        hours, minutes = divmod(int(length * per_unit / 60 + 0.5), 60)
        return f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min"
    if unit in ("km", "mi", "m") and math.isfinite(length):
        return f"{length:,.{int(length < 100 and unit != 'm')}f} {unit}"
    return length_text(length, unit)
