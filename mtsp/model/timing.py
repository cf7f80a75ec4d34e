"""When a route leaves, which of a stop's windows it uses, and where its break falls."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mtsp.model.day import TIME_SLACK, Day
from mtsp.model.units import seconds_in
from mtsp.support.arrays import Floats

if TYPE_CHECKING:
    from mtsp.model.walk import Walk

_LOOSELY = 1 + TIME_SLACK


class Rest(NamedTuple):
    """A break. It lies between the service at `places[leg]` and the next, and may use up waiting."""

    leg: int
    start: float
    time: float


class _Step(NamedTuple):
    """A leg, and the place that it leads to."""

    driving: float
    spans: list[list[float]]
    service: float


class Break(NamedTuple):
    time: float
    opens: float
    closes: float


_Label = tuple[float, float]
"""A choice of windows and of a break so far: the earliest moment it leads to, and its latest departure."""


def on_the_clock(day: Day, walk: Walk, loading: Floats | None = None) -> Walk:
    """With the departure that makes it shortest: as late as spares waiting, while nothing is missed.

    `loading` has, by position, the moments before which it can neither start nor reload.
    """
    salesman, unhindered = walk.salesman, walk.arrivals
    earliest = (
        day.earliest[walk.places] if loading is None else np.maximum(day.earliest[walk.places], loading)
    )
    ready = earliest - unhindered
    leaves = opens = float(max(day.opens[salesman], earliest[0]))
    if not day.fixed_start:
        last_chance = min((day.latest[walk.places] - unhindered).min(), day.closes[salesman] - walk.length)
        leaves = max(leaves, min(last_chance, max(ready.max(), day.usual_start[salesman])))
    if len(walk.stops) and (day.has_several_windows or day.break_time[salesman]):
        return _with_choices(day, walk, steps_of(day, walk, loading), opens, float(leaves))
    waited = np.maximum.accumulate(np.maximum(ready - leaves, 0.0))
    return replace(walk, waits=np.diff(waited, prepend=0.0), leaves=float(leaves))


def steps_of(day: Day, walk: Walk, loading: Floats | None) -> list[_Step]:
    spans = [day.spans_at(place).tolist() for place in walk.places[1:]]
    for at in () if loading is None else walk.reloads:
        spans[at - 1] = [[float(np.asarray(loading)[at]), math.inf]]
    return list(map(_Step, walk.driving.tolist(), spans, walk.service[1:].tolist()))


def _with_choices(day: Day, walk: Walk, steps: list[_Step], opens: float, leaves: float) -> Walk:
    """`leaves` stands if the departure is fixed. A route that no departure saves leaves as early as helps."""
    who = walk.salesman
    pause = Break(*(float(own[who]) for own in (day.break_time, day.break_opens, day.break_closes)))
    if not day.fixed_start:
        minute = 60 / (seconds_in(walk.problem.length_unit) or math.inf) or pause.time / 100
        shift = opens, float(day.closes[who])
        best = _best_departure(steps, pause, *shift, float(day.usual_start[who]), minute)
        leaves = min(leaves, max(shift[0], day.usual_start[who])) if best is None else best
    waits, rest = schedule(steps, pause, leaves)
    return replace(walk, waits=np.array(waits), leaves=float(leaves), rest=rest)


def _best_departure(
    steps: list[_Step], pause: Break, opens: float, closes: float, usual: float, minute: float
) -> float | None:
    """Leaving at t, a label with `busy` time spent is at max(t + busy, its earliest moment)."""
    busy, unrested, rested = 0.0, [(opens, math.inf)], list[_Label]()
    for step in steps:
        rested = [(moment + step.driving, latest) for moment, latest in rested]
        if pause.time:
            rested += [
                (max(moment + step.driving, pause.opens) + pause.time, min(latest, pause.closes - busy))
                for moment, latest in unrested
                if moment <= pause.closes * _LOOSELY
            ]
        busy += step.driving
        unrested = _served([(moment + step.driving, latest) for moment, latest in unrested], step, busy)
        rested = _served(rested, step, busy + pause.time)
        busy += step.service

    # The labels, their busy time, the first and the last departure, and the last end.
    cases = [(unrested, busy, opens, math.inf, min(closes, pause.closes) if pause.time else closes)]
    if pause.time:
        cases += [
            (unrested, busy, max(opens, math.nextafter(pause.opens, math.inf)), math.inf, closes),
            (rested, busy + pause.time, opens, pause.opens, closes),
        ]
    found = []
    for labels, spent, first, last, end in cases:
        for moment, latest in labels:
            last_chance = min(latest, last, end - spent)
            if moment <= end * _LOOSELY and first <= min(
                last, last_chance + (first + spent) * TIME_SLACK / 2
            ):
                # One who leaves after the break's window opens should be seen to, if it costs nothing.
                liked = max(usual, pause.opens + minute) if first > opens else usual
                leaves = max(first, min(last_chance, max(moment - spent, liked)))
                found.append((max(spent, moment - leaves), leaves))
    shortest = min((length + leaves * TIME_SLACK for length, leaves in found), default=0.0)
    equals = (leaves for length, leaves in found if length <= shortest)
    return min(equals, key=lambda leaves: abs(leaves - usual), default=None)


def _served(arrivals: list[_Label], step: _Step, busy: float) -> list[_Label]:
    """In each window that is still open. A label that is later, and must leave earlier, is dropped."""
    labels = [
        (max(moment, opens) + step.service, min(latest, closes - busy))
        for moment, latest in arrivals
        for opens, closes in step.spans
        if moment <= closes * _LOOSELY
    ]
    kept: list[_Label] = []
    for label in sorted(labels, key=lambda label: (label[0], -label[1])):
        if not kept or label[1] > kept[-1][1]:
            kept.append(label)
    return kept


def schedule(steps: list[_Step], pause: Break, leaves: float) -> tuple[list[float], Rest | None]:
    """The waits and the break of a route that does everything as early as it can."""
    ends = [leaves]
    for step in steps:
        ends.append(_start(step, ends[-1] + step.driving) + step.service)
    is_owed = pause.time and leaves <= pause.opens and ends[-1] > pause.closes * _LOOSELY
    leg = _leg_for_the_break(steps, pause, ends) if is_owed else None
    waits, rest, moment = [0.0], None, leaves
    for k, step in enumerate(steps):
        arrival = ready = moment + step.driving
        if k == leg:
            rest = Rest(k, _break_start(pause, moment, arrival) - leaves, pause.time)
            arrival, ready = arrival + pause.time, max(arrival, pause.opens) + pause.time
        start = _start(step, ready)
        waits.append(start - arrival)
        moment = start + step.service
    return waits, rest


def _leg_for_the_break(steps: list[_Step], pause: Break, ends: list[float]) -> int:
    """The first that makes the route least late, and then ends it soonest. `ends` are without any break."""
    best: tuple[float, float, int] | None = None
    late_anyway = 0.0
    for k, step in enumerate(steps):
        choices = [] if best is None else [(best[0], best[1] + step.driving, best[2])]
        if ends[k] <= pause.closes * _LOOSELY:
            choices.append((late_anyway, max(ends[k] + step.driving, pause.opens) + pause.time, k))
        best = None
        for late, ready, leg in choices:
            other = (late + _lateness(step, ready), _start(step, ready) + step.service, leg)
            if best is None or (other[0], other[1] * _LOOSELY) < best[:2]:
                best = other
        late_anyway += _lateness(step, ends[k] + step.driving)
    assert best is not None
    return best[2]


def _break_start(pause: Break, leaves: float, arrives: float) -> float:
    """At either end of its leg if the window allows it, and otherwise on the way."""
    if leaves >= pause.opens:
        return leaves
    return max(arrives, pause.opens) if arrives <= pause.closes else pause.opens


def _start(step: _Step, ready: float) -> float:
    """In the first window that is still open, or at once if none is."""
    return next((max(ready, opens) for opens, closes in step.spans if ready <= closes * _LOOSELY), ready)


def _lateness(step: _Step, ready: float) -> float:
    return max(0.0, ready - step.spans[-1][1] * _LOOSELY)
