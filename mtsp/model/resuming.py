"""The times of a route on a day that is under way: its past as it was, and the rest from there."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from mtsp.model.past import Begun, Past
from mtsp.model.timing import Break, Rest, on_the_clock, schedule, steps_of
from mtsp.support.arrays import Floats

if TYPE_CHECKING:
    from mtsp.model.day import Day
    from mtsp.model.walk import Walk


def resumed(past: Past, walk: Walk) -> Walk:
    """`walk` begins with its salesman's past, and has no times yet."""
    day, who, begun = walk.problem.day, walk.salesman, past.begun[walk.salesman]
    fixed = min(len(begun.activities) + bool(begun.at_base), len(walk.legs))
    walk = replace(walk, settled=fixed, legs=_drivable(walk.legs, fixed))
    if walk.distances is not None:
        walk = replace(walk, distances=_drivable(walk.distances, fixed))
    driving, service, waits = walk.driving, walk.service.copy(), walk.waits.copy()
    left, rest, moment = begun.steps[0].end, *_recorded(begun, fixed, driving, service, waits)
    if fixed < len(driving):
        loading, free = _loading(past, walk), float(past.free[who])
        if begun.at_base:
            free = max(free, loading[fixed] + day.reload_time)
            start = max(begun.at_base.arrival, free - day.reload_time)
            waits[fixed], service[fixed] = waits[fixed] + start - begun.at_base.start, free - start
        if driving[fixed:].sum() < math.inf:
            ahead, later = schedule(
                steps_of(day, walk, loading)[fixed:], break_ahead(day, past, who, free), free
            )
            waits[fixed + 1 :] = ahead[1:]
            rest = Rest(fixed + later.leg, free + later.start - left, later.time) if later else rest
        driving[fixed] += 0.0 if begun.at_base else free - moment
    return replace(walk, timed_driving=driving, service=service, waits=waits, leaves=left, rest=rest)


def not_yet_left(past: Past, walk: Walk) -> Walk:
    """With its times, where a trip may have to wait for its goods."""
    day, loading = walk.problem.day, _loading(past, walk)
    loading[0] += day.reload_time if loading[0] else 0.0
    return on_the_clock(day, walk, loading)


def break_ahead(day: Day, past: Past, who: int, free: float) -> Break:
    """Of one who has left. If he has been held up beyond its window, he takes it as soon as he can."""
    steps = past.begun[who].steps
    is_owed = steps[0].end <= day.break_opens[who] and all(step.kind != "break" for step in steps)
    time = float(day.break_time[who]) if is_owed else 0.0
    return Break(time, max(free, day.break_opens[who]), max(free, day.break_closes[who]))


def _recorded(
    begun: Begun, fixed: int, driving: Floats, service: Floats, waits: Floats
) -> tuple[Rest | None, float]:
    """Write the times of the first `fixed` legs. Return the break among them, and when they are over."""
    left = moment = begun.steps[0].end
    at, rest, paused, waited = 0, None, 0.0, 0.0
    for step in begun.steps[1:]:
        if step.kind == "break" and at < len(driving):
            rest = Rest(at, step.start - left, step.end - step.start)
            paused, waited = step.end - step.arrival, step.start - step.arrival
        elif step.kind != "break" and at < fixed:
            driving[at], at = max(0.0, step.arrival - moment - paused), at + 1
            waits[at], service[at] = waited + step.start - step.arrival, step.end - step.start
            moment, paused, waited = step.end, 0.0, 0.0
    if begun.at_base and len(begun.activities) < fixed == len(driving):  # What was to be a reload is the end.
        waits[at], service[at] = waits[at] - (begun.at_base.start - begun.at_base.arrival), 0.0
    return rest, moment + (rest.time if rest and rest.leg == fixed else 0.0)


def _loading(past: Past, walk: Walk) -> Floats:
    """By position: at the start and at each reload, when the last of that trip's goods is back."""
    loading, at_base = np.zeros(len(walk.places)), np.append(0, walk.reloads)
    loading[at_base] = np.maximum.reduceat(past.ready[walk.places], at_base)
    return loading


def _drivable(legs: Floats, fixed: int) -> Floats:
    """A leg of the past has been driven, even if it is closed by now."""
    return np.where(np.isinf(legs) & (np.arange(len(legs)) < fixed), 0.0, legs)
