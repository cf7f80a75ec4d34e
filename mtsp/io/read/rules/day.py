"""A problem's windows and shifts, which must hold together."""

import math
from collections.abc import Mapping
from typing import Any

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.windows import read_windows
from mtsp.model.problem import Problem
from mtsp.model.units import Span, seconds_in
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
    problem = problem.replace(shift=given.get("shift"), windows=read_windows(reading, problem, titles))
    if not problem.windows:
        return problem
    problem = _past_midnight(problem, notes)
    return problem if reading.options.ignores(BASE_WINDOW) else _while_the_bases_are_open(problem)


def _past_midnight(problem: Problem, notes: list[str]) -> Problem:
    """On a night shift, 01:00 is the next day's."""
    if not (per_unit := seconds_in(problem.length_unit)):
        return problem
    whole, day = DAY / per_unit, problem.day
    early = (day.latest < day.opens.min()) & (day.earliest + whole <= day.closes.max())
    if day.closes.max() == math.inf or not early.any():
        return problem
    names = (name for name, is_early in zip(problem.names, early, strict=True) if is_early)
    notes.append(f"On this night shift, these windows are after midnight: {listed(names)}.")
    windows = zip(
        problem.windows, day.earliest + whole * (day.earliest > 0), day.latest + whole, early, strict=True
    )
    return problem.replace(windows=[(first, last) if moved else own for own, first, last, moved in windows])


def _while_the_bases_are_open(problem: Problem) -> Problem:
    """In a problem, a shift takes the place of its base's window. A file that states both means both."""

    def narrowed(shift: Span | None, start: int, end: int) -> Span | None:
        (opens, _), (_, closes) = (problem.windows[base] or (None, None) for base in (start, end))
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
