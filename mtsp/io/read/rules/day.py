"""A problem's windows and shifts, which must hold together."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.windows import read_windows
from mtsp.model.problem import Problem
from mtsp.model.units import Span, seconds_in, spans_of
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.times import DAY
from mtsp.support.words import listed, quoted

BASE_WINDOW = "depot window"
"""What to ignore, for shifts that are longer than their base is open."""


def with_windows(
    reading: Reading, problem: Problem, titles: dict[str, str], given: Mapping[str, Any], notes: list[str]
) -> Problem:
    if "windows" in given:
        return problem.replace(shift=given.get("shift"), windows=given["windows"])
    problem = problem.replace(
        shift=given.get("shift"), windows=list(map(_as_given, read_windows(reading, problem, titles)))
    )
    if not problem.windows:
        return problem
    problem = _past_midnight(problem, notes)
    return problem if reading.options.ignores(BASE_WINDOW) else _while_the_bases_are_open(problem)


def _past_midnight(problem: Problem, notes: list[str]) -> Problem:
    """On a night shift, 01:00 is the next day's."""
    if not (per_unit := seconds_in(problem.length_unit)):
        return problem
    whole, day = DAY / per_unit, problem.day
    opens, closes = day.opens.min(), day.closes.max()

    def at_night(span: Span) -> Span:
        first, last = span[0] or 0.0, math.inf if span[1] is None else span[1]
        is_early = last < opens and first + whole <= closes < math.inf
        return (first and first + whole, last + whole) if is_early else span

    windows, stops = [spans_of(own) for own in problem.windows], set(problem.crew.stops.tolist())
    moved = [tuple(map(at_night, own)) if place in stops else own for place, own in enumerate(windows)]
    if moved == windows:
        return problem
    names = (name for name, old, new in zip(problem.names, windows, moved, strict=True) if old != new)
    notes.append(f"On this night shift, these windows are after midnight: {listed(names)}.")
    return problem.replace(windows=list(map(_as_given, moved)))


def with_breaks_past_midnight(problem: Problem) -> Problem:
    """On a night shift, a break at 01:00 is the next day's too."""
    day = problem.day
    if not (day.break_time.any() and (per_unit := seconds_in(problem.length_unit))):
        return problem
    whole = DAY / per_unit
    early = (day.break_closes < day.opens) & (day.break_opens + whole <= day.closes) & (day.closes < math.inf)
    if not (early := early & (day.break_time > 0)).any():
        return problem
    later = list(zip((day.break_opens + whole).tolist(), (day.break_closes + whole).tolist(), strict=True))
    if not problem.team:
        return problem.replace(break_window=later[0])
    team = list(problem.team)
    for k in early.nonzero()[0]:
        team[k] = team[k]._replace(break_window=later[k])
    return problem.replace(team=team, salesmen=problem.salesmen)


def _as_given(spans: Sequence[Span]) -> Span | Sequence[Span] | None:
    return spans if len(spans) > 1 else next(iter(spans), None)


def _while_the_bases_are_open(problem: Problem) -> Problem:
    """In a problem, a shift takes the place of its base's window. A file that states both means both."""

    def narrowed(shift: Span | None, start: int, end: int) -> Span | None:
        (opens, _), (_, closes) = ((*spans_of(problem.windows[at]), (None, None))[0] for at in (start, end))
        if shift is None or (opens is None and closes is None):
            return shift
        first = max((moment for moment in (shift[0], opens) if moment is not None), default=None)
        last = min((moment for moment in (shift[1], closes) if moment is not None), default=None)
        if first is not None and last is not None and last <= first:
            raise InputError(
                f"A shift lies outside the window of its base, {quoted(problem.names[start])}.",
                remedy("go by the shift alone", ignore=BASE_WINDOW),
            )
        return first, last

    if not problem.team:
        return problem.replace(shift=narrowed(problem.shift, problem.depot, problem.depot))
    team = []
    for member in problem.team:
        own, shared = (shift or (None, None) for shift in (member.shift, problem.shift))
        shift = (shared[0] if own[0] is None else own[0], shared[1] if own[1] is None else own[1])
        within = narrowed(shift, int(member.start), int(member.start if member.end is None else member.end))
        team.append(member if within == shift or shift == (None, None) else member._replace(shift=within))
    return problem.replace(team=team)
