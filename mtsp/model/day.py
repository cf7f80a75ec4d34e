"""Loads, windows, breaks and limits as arrays, whichever of them are set."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mtsp.model.measures import matched
from mtsp.model.places import NOWHERE
from mtsp.model.units import Span, seconds_in, spans_of
from mtsp.support.arrays import Floats, Ints
from mtsp.support.limits import MOST_SALESMEN

if TYPE_CHECKING:
    from mtsp.model.problem import Problem

# The share by which rounding may seem to pass a closing time or a capacity.
TIME_SLACK, LOAD_SLACK = 2e-11, 1e-10
_USUAL_START_SECONDS = 8 * 3600
_ANY_TIME = (0.0, math.inf)


@dataclass(frozen=True, eq=False)
class Day:
    measures: tuple[str, ...]
    loads: Floats
    """By place and measure: what is brought from the base; 0 at a base."""
    pickups: Floats
    """What is collected, be it for the base or for a pair's receiver."""
    received: Floats
    """What pairs bring."""
    capacity: Floats
    """By salesman and measure; infinite where there is none."""
    timed: bool
    """Whether there is any window, shift or break."""
    earliest: Floats
    latest: Floats
    """By place, for the start of its service. A base's own window is in `opens` and `closes` instead."""
    spans: Floats
    first_span: Ints
    """Place p is open in `spans[first_span[p] : first_span[p + 1]]`: one or more rows of two moments."""
    opens: Floats
    closes: Floats
    """By salesman: the shift, or what is left of it to one who has not left. A fixed start is at `opens`."""
    fixed_start: bool
    usual_start: Floats
    """By salesman. Of the departures that are equally good, the nearest to this is taken."""
    break_time: Floats
    break_opens: Floats
    break_closes: Floats
    """By salesman. A time of 0 is no break."""
    max_distance: Floats
    max_trip_distance: Floats
    max_duration: Floats
    """By salesman; infinite where there is no limit."""
    reloads: bool
    reload_time: float
    priorities: Floats
    """By place; 0 where every stop must be served."""
    has_ties: bool
    """Whether pairs, skills or the past tie stops to each other or to salesmen."""

    @cached_property
    def loaded(self) -> bool:
        """Whether somebody could not carry everything."""
        return bool((self.capacity < (self.loads + self.pickups).sum(axis=0)).any())

    @cached_property
    def restricted(self) -> bool:
        """Whether its rules may leave no solution."""
        limits = (self.max_distance, self.max_trip_distance, self.max_duration)
        return self.timed or self.loaded or self.has_ties or bool(np.isfinite(limits).any())

    @cached_property
    def collects(self) -> bool:
        return bool(self.pickups.any())

    @property
    def has_several_windows(self) -> bool:
        return len(self.spans) > len(self.earliest)

    def spans_at(self, place: int) -> Floats:
        return self.spans[self.first_span[place] : self.first_span[place + 1]]


def is_timed(problem: Problem) -> bool:
    has_own_hours = any(member.shift or member.break_window for member in problem.team)
    has_begun = problem.under_way and problem.under_way.now is not None
    return bool(problem.windows or problem.shift or problem.break_window or has_own_hours or has_begun)


def measures_of(problem: Problem) -> tuple[str, ...]:
    return tuple({**problem.loads, **problem.pickups})


def own_or_shared(problem: Problem, field: str) -> list[Any]:
    """For each salesman at work, or once where there is no team: his own value, or else the problem's."""
    own = [getattr(member, field) for member in problem.team[: problem.salesmen]] or [None]
    return [getattr(problem, field) if value is None else value for value in own]


def fewest_to_carry(problem: Problem) -> int:
    """Of salesmen like the first. Loads that none of them can carry do not count."""
    if problem.reloads:
        return 1
    day, capacity = problem.day, problem.day.capacity[0]
    for_the_base = day.pickups * (problem.crew.deliver_to == NOWHERE)[:, None]
    total = np.maximum(*(one[(one <= capacity).all(axis=1)].sum(axis=0) for one in (day.loads, for_the_base)))
    shares = (total[capacity > 0] / capacity[capacity > 0]).max(initial=1.0)
    return min(math.ceil(shares * (1 - LOAD_SLACK)), MOST_SALESMEN)


def lay_out_day(problem: Problem) -> Day:
    crew, m, measures = problem.crew, problem.salesmen, measures_of(problem)
    is_stop = np.zeros(problem.size, bool)
    is_stop[crew.stops] = True
    loads, pickups, received = np.zeros((3, problem.size, len(measures)))
    for amounts, given in ((loads, problem.loads), (pickups, problem.pickups)):
        for measure, by_place in given.items():
            amounts[:, measures.index(measure)] = np.where(is_stop, by_place, 0.0)
    givers, past = np.flatnonzero(crew.paired_with != NOWHERE), crew.past
    if past:
        pickups[past.is_past] = past.collected[past.is_past]
    np.add.at(received, crew.paired_with[givers], pickups[givers])
    if past:
        loads[past.is_past] = np.maximum(0.0, past.delivered - received)[past.is_past]
    shared = matched("The capacity", problem.capacity, measures)
    capacities = [
        shared | matched(f"{member.name}'s capacity", member.capacity, measures) for member in problem.team
    ]
    capacity = [[own.get(name, math.inf) for name in measures] for own in capacities[:m] or [shared]]

    spans, first_span = _spans(problem)
    earliest, latest = spans.T
    if problem.windows:
        earliest, latest = earliest[first_span[:-1]], latest[first_span[1:] - 1]
        is_open = np.isnan(spans) | ~np.repeat(is_stop, np.diff(first_span))[:, None]
        spans = np.where(is_open, _ANY_TIME, spans)
    else:
        spans = np.tile(_ANY_TIME, (problem.size, 1))
    homes = [member.start if member.end is None else member.end for member in problem.team[:m]]
    opens, closes = earliest[crew.starts], latest[homes or crew.starts]
    for shifts in ([problem.shift], [member.shift for member in problem.team[:m]] or [None]):
        opens, closes = _overruled(opens, shifts, 0), _overruled(closes, shifts, 1)
    per_unit = seconds_in(problem.length_unit)
    usual_start = np.nan_to_num(opens, nan=_USUAL_START_SECONDS / per_unit if per_unit else 0.0)
    timed = is_timed(problem)
    if past:
        opens = np.where(np.isin(np.arange(m), list(past.begun)), opens, np.fmax(opens, past.free))

    def by_salesman(values: list[Any], missing: float) -> Floats:
        return np.full(m, [missing if value is None else value for value in values], float)

    break_windows = [span or _ANY_TIME for span in own_or_shared(problem, "break_window")]
    return Day(
        measures=measures,
        loads=loads,
        pickups=pickups,
        received=received,
        capacity=np.broadcast_to(np.array(capacity, float), (m, len(measures))),
        timed=timed,
        earliest=np.where(is_stop & ~np.isnan(earliest), earliest, 0.0),
        latest=np.where(is_stop & ~np.isnan(latest), latest, np.inf),
        spans=spans,
        first_span=first_span,
        opens=np.fmax(opens, timed * (problem.start_time or 0.0)),
        closes=np.where(np.isnan(closes), np.inf, closes),
        fixed_start=timed and problem.start_time is not None,
        usual_start=usual_start,
        break_time=by_salesman(own_or_shared(problem, "break_time"), 0.0),
        break_opens=by_salesman([first for first, _ in break_windows], 0.0),
        break_closes=by_salesman([last for _, last in break_windows], math.inf),
        max_distance=by_salesman(own_or_shared(problem, "max_distance"), math.inf),
        max_trip_distance=by_salesman(own_or_shared(problem, "max_trip_distance"), math.inf),
        max_duration=by_salesman(own_or_shared(problem, "max_duration"), math.inf),
        reloads=problem.reloads,
        reload_time=problem.reload_time if problem.reloads else 0.0,
        priorities=np.where(is_stop & problem.allow_unserved, problem.priorities or 0.0, 0.0),
        has_ties=bool(len(givers) or crew.needs or past),
    )


def _spans(problem: Problem) -> tuple[Floats, Ints]:
    """Those of all places in a row, with NaN for an open end, and where each place's begin."""
    if not problem.windows:
        return np.broadcast_to(np.nan, (problem.size, 2)), np.arange(problem.size + 1, dtype=np.int32)
    by_place = [spans_of(opening) or ((None, None),) for opening in problem.windows]
    spans = np.array([span for own in by_place for span in own], float)
    return spans, np.cumsum([0, *map(len, by_place)], dtype=np.int32)


def _overruled(moments: Floats, shifts: list[Span | None], end: int) -> Floats:
    given = np.array([shift and shift[end] for shift in shifts], float)
    return np.where(np.isnan(given), moments, given)
