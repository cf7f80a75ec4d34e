"""Times of day, for problems whose lengths are durations."""

import re
from datetime import time, timedelta

from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

_SECONDS_IN = {
    name: seconds
    for seconds, names in ((1, "s sec seconds"), (60, "min minutes"), (3600, "h hours"))
    for name in names.split()
}
_TIME = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d))?(?::(\d\d))?\s*(am|pm)?", re.IGNORECASE)
_DAY = 86_400
# Far beyond any plan, and within what a timedelta holds.
_MOST_SECONDS = 1e12


def parse_time(text: str) -> time:
    """Reads 8, 8:30, 08.30, 0830 and 8:30 pm."""
    if match := _TIME.fullmatch(text.strip()):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if match[4] and 1 <= hour <= 12:
            hour = hour % 12 + 12 * (match[4].lower() == "pm")
        elif match[4]:
            hour = 24
        if hour < 24 and minute < 60 and second < 60:
            return time(hour, minute, second)
    raise InputError(f"The start time must be a time of day such as 08:30, not {text!r}.")


def has_clock(problem: Problem) -> bool:
    return problem.length_unit.lower() in _SECONDS_IN


def check_clock(problem: Problem) -> None:
    if has_clock(problem):
        return
    if problem.on_the_globe or problem.unit in ("km", "mi", "miles"):
        ways = [remedy("give a speed too", speed=...)]
    else:
        ways = [
            remedy("say that they are minutes", unit="min"),
            remedy("kilometres at a speed", unit="km", speed=...),
        ]
    raise InputError("A start time needs routes that are measured in time.", *ways)


def seconds_per_unit(problem: Problem) -> int:
    check_clock(problem)
    return _SECONDS_IN[problem.length_unit.lower()]


def elapsed(problem: Problem, start_time: time, length: float) -> timedelta:
    """The time since the first midnight at which a route is `length` long."""
    start = timedelta(hours=start_time.hour, minutes=start_time.minute, seconds=start_time.second)
    seconds = length * seconds_per_unit(problem)
    if not seconds <= _MOST_SECONDS:
        raise InputError(f"A route of {length:g} {problem.length_unit} is too long to be given times of day.")
    return start + timedelta(seconds=seconds)


def clock_text(problem: Problem, start_time: time, length: float) -> str:
    """To the nearest minute: 08:14, or 01:30 +1d after midnight."""
    minutes = int(elapsed(problem, start_time, length).total_seconds() / 60 + 0.5)
    days, minutes = divmod(minutes, _DAY // 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}d" if days else "")
