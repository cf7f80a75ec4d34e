"""The unit in which routes are measured, and moments in it. A moment counts from the first midnight."""

from __future__ import annotations

import math
import re
from datetime import time
from numbers import Real
from typing import TYPE_CHECKING, Any

from mtsp.support import limits
from mtsp.support.errors import InputError
from mtsp.support.messages import Remedy, remedy
from mtsp.support.times import ordered_seconds, seconds_of, split_span
from mtsp.support.words import quoted

if TYPE_CHECKING:
    from mtsp.model.problem import Problem

Span = tuple[float | None, float | None]
"""A first and a last moment. None is an open end."""
Opening = Span | tuple[Span, ...] | None
"""When a place is open: in one span, in several that are apart and in order, or at any time."""
DISTANCE_UNITS = ("km", "m", "mi", "miles")
_PER_HOUR = ("km", "mi", "miles")
_SECONDS_IN = {
    name: seconds
    for seconds, names in ((1, "s sec seconds"), (60, "min minutes"), (3600, "h hours"))
    for name in names.split()
}


def length_unit(problem: Problem, has_speed: bool) -> str:
    if not has_speed:
        return "km" if problem.on_the_globe else problem.unit
    return "min" if problem.on_the_globe else problem.time_unit or "h" if problem.unit in _PER_HOUR else ""


def seconds_in(unit: str) -> int | None:
    """None unless it is a unit of time."""
    return _SECONDS_IN.get(unit.lower())


def clock_needed(problem: Problem, what: str, *other_ways: Remedy) -> InputError:
    ways = [remedy(f"give a speed in {problem.unit}/h", speed=...)]
    if not (problem.on_the_globe or problem.unit in _PER_HOUR):
        ways = [
            remedy("say that the lengths are minutes", unit="min"),
            remedy("kilometres at a speed", unit="km", speed=...),
        ]
    return InputError(f"{what} needs routes that are measured in time.", *ways, *other_ways)


def checked_moment(problem: Problem, unit: str, what: str, value: Any) -> float | None:
    """A number is in `unit`. A text is a time of day, or a number where the unit is none of time."""
    if value is None:
        return None
    if isinstance(value, str | time):
        text, per_unit = str(value), seconds_in(unit)
        seconds = seconds_of(text)
        if per_unit and seconds is not None:
            return seconds / per_unit
        if not per_unit and text.replace(".", "", 1).isdecimal():
            return checked_moment(problem, unit, what, float(text))
        if seconds is None:
            raise InputError(f"{what} must be a time of day such as 08:30, not {quoted(text)}.")
        raise clock_needed(problem, what)
    if not (isinstance(value, Real) and 0 <= float(value) <= limits.LARGEST_NUMBER):
        raise InputError(f"{what} must be a time of day, or a number of at least 0, not {value!r}.")
    if unit in DISTANCE_UNITS:
        raise clock_needed(problem, what)
    return float(value)


def checked_span(problem: Problem, unit: str, what: str, value: Any) -> Span | None:
    """A pair of moments, or a text such as "08:00-17:00". None if both ends are open."""
    if value is None:
        return None
    ends: Any = split_span(value) if isinstance(value, str) else value
    try:
        first, last = ends
    except (TypeError, ValueError):
        raise InputError(f"{what} must be two times such as 08:00-17:00, not {quoted(value)}.") from None
    start = None if first == "" else checked_moment(problem, unit, what, first)
    end = None if last in ("", math.inf) else checked_moment(problem, unit, what, last)
    if start is None or end is None:
        return None if start is end else (start, end)
    if isinstance(first, str) and isinstance(last, str) and (per_unit := seconds_in(unit)):
        seconds = ordered_seconds(first, last, round(start * per_unit), round(end * per_unit))
        start, end = (second / per_unit for second in seconds)
    if end < start:
        raise InputError(f"{what} ends at {last}, before it starts at {first}.")
    return start, end


def spans_of(opening: Any) -> tuple[Span, ...]:
    """Of an `Opening`. There are none for any time."""
    return () if opening is None else opening if isinstance(opening[0], tuple) else (opening,)


def checked_opening(problem: Problem, unit: str, what: str, value: Any) -> Opening:
    """A span, a list of them, or a text such as "9:00-9:15; 10:10-10:40". Those that overlap are joined."""
    if not (isinstance(value, str) or _lists_spans(value)):
        return checked_span(problem, unit, what, value)
    parts = value
    if isinstance(value, str):
        parts = [part for part in re.split(r"[;,](?![^(\[]*[)\]])", value) if part.strip()] or [value]
        if "," in value and not _lists_spans(parts):  # "9, 11" is not two windows of one moment each.
            parts = [value]
    spans = [checked_span(problem, unit, what, part) or (None, None) for part in parts]
    apart: list[Span] = []
    for first, last in sorted(spans, key=lambda span: -1 if span[0] is None else span[0]):
        if not apart or ((closes := apart[-1][1]) is not None and (first or 0.0) > closes):
            apart.append((first, last))
        elif closes is not None:
            apart[-1] = (apart[-1][0], None if last is None else max(last, closes))
    return tuple(apart) if len(apart) > 1 else None if apart in ([], [(None, None)]) else apart[0]


def _lists_spans(value: Any) -> bool:
    """Rather than the two ends of one."""

    def is_span(part: Any) -> bool:
        return len(set(split_span(part) or ())) > 1 if isinstance(part, str) else hasattr(part, "__len__")

    return hasattr(value, "__len__") and all(map(is_span, value))


def checked_amount(what: str, value: Any) -> float | None:
    """A length, or a limit on one."""
    if value is None:
        return None
    if isinstance(value, bool) or not (
        isinstance(value, Real) and 0 <= float(value) <= limits.LARGEST_NUMBER
    ):
        raise InputError(f"{what} must be a number of at least 0, not {value!r}.")
    return float(value)


def checked_shift(problem: Problem, unit: str, what: str, value: Any) -> Span | None:
    shift = checked_span(problem, unit, what, value)
    if shift and shift[0] == shift[1]:
        raise InputError(f"{what} must be two times such as 08:00-17:00, not {quoted(value)}.")
    return shift
