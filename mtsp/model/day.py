"""Loads, capacities, windows and shifts as arrays, whichever of them are set."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from mtsp.model.measures import matched
from mtsp.model.units import Span, seconds_in
from mtsp.support.arrays import Floats
from mtsp.support.limits import MOST_SALESMEN

if TYPE_CHECKING:
    from mtsp.model.problem import Problem

# The share by which rounding may seem to pass a closing time or a capacity.
TIME_SLACK, LOAD_SLACK = 2e-11, 1e-10
_USUAL_START_SECONDS = 8 * 3600


@dataclass(frozen=True, eq=False)
class Day:
    measures: tuple[str, ...]
    loads: Floats
    """By place and measure; 0 at a base."""
    capacity: Floats
    """By salesman and measure; infinite where there is none."""
    timed: bool
    """Whether there is any window or shift."""
    earliest: Floats
    latest: Floats
    """By place, for the start of its service. A base's own window is in `opens` and `closes` instead."""
    opens: Floats
    closes: Floats
    """By salesman: the shift. With a fixed start, `opens` is the departure."""
    fixed_start: bool
    usual_start: Floats
    """By salesman. Of the departures that are equally good, the nearest to this is taken."""

    @property
    def loaded(self) -> bool:
        """Whether somebody could not carry everything."""
        return bool((self.capacity < self.loads.sum(axis=0)).any())


def is_timed(problem: Problem) -> bool:
    return bool(problem.windows or problem.shift or any(member.shift for member in problem.team))


def fewest_to_carry(problem: Problem) -> int:
    """Of salesmen like the first. Loads that none of them can carry do not count."""
    capacity, loads = problem.day.capacity[0], problem.day.loads
    total = loads[(loads <= capacity).all(axis=1)].sum(axis=0)
    shares = (total[capacity > 0] / capacity[capacity > 0]).max(initial=1.0)
    return min(math.ceil(shares * (1 - LOAD_SLACK)), MOST_SALESMEN)


def lay_out_day(problem: Problem) -> Day:
    crew, m, measures = problem.crew, problem.salesmen, tuple(problem.loads)
    is_stop = np.zeros(problem.size, bool)
    is_stop[crew.stops] = True
    loads = np.reshape(list(problem.loads.values()), (len(measures), problem.size)).T
    shared = matched("The capacity", problem.capacity, measures)
    capacities = [
        shared | matched(f"{member.name}'s capacity", member.capacity, measures) for member in problem.team
    ]
    capacity = [[own.get(name, math.inf) for name in measures] for own in capacities[:m] or [shared]]

    windows = np.array([window or (None, None) for window in problem.windows] or [(None, None)], float)
    earliest, latest = np.broadcast_to(windows, (problem.size, 2)).T
    homes = [member.start if member.end is None else member.end for member in problem.team[:m]]
    opens, closes = earliest[crew.starts], latest[homes or crew.starts]
    for shifts in ([problem.shift], [member.shift for member in problem.team[:m]] or [None]):
        opens, closes = _overruled(opens, shifts, 0), _overruled(closes, shifts, 1)
    per_unit = seconds_in(problem.length_unit)
    usual_start = np.nan_to_num(opens, nan=_USUAL_START_SECONDS / per_unit if per_unit else 0.0)
    timed = is_timed(problem)
    return Day(
        measures=measures,
        loads=np.where(is_stop[:, None], loads, 0.0),
        capacity=np.broadcast_to(np.array(capacity, float), (m, len(measures))),
        timed=timed,
        earliest=np.where(is_stop & ~np.isnan(earliest), earliest, 0.0),
        latest=np.where(is_stop & ~np.isnan(latest), latest, np.inf),
        opens=np.fmax(opens, timed * (problem.start_time or 0.0)),
        closes=np.where(np.isnan(closes), np.inf, closes),
        fixed_start=timed and problem.start_time is not None,
        usual_start=usual_start,
    )


def _overruled(moments: Floats, shifts: list[Span | None], end: int) -> Floats:
    given = np.array([shift and shift[end] for shift in shifts], float)
    return np.where(np.isnan(given), moments, given)
