"""The further rules as the kernels see them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import legs
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

ACCESS, RECEIVER, GROUP, NEXT_IN_GROUP, SUPPLIERS, FIRST_SPAN = range(6)
DELIVERED, COLLECTED, TAKEN_ON = range(3)
DISTANCE, RANGE, DURATION, BREAK_TIME, BREAK_OPENS, BREAK_CLOSES, NO_BREAK_FROM = range(7)
# Sums of worth are exact up to here, with room for a fraction.
_MOST_WORTH, _FINEST_PRIORITY = 2.0**40, 1e-6


class Further(NamedTuple):
    links: Ints
    """By node: its row of ACCESS in `allowed`, its RECEIVER, its FIRST_SPAN, and how many SUPPLIERS it has.

    Stops that pairs link are a GROUP, which goes by its last receiver. From there, NEXT_IN_GROUP lists each
    after its receiver.
    """
    allowed: NDArray[np.bool_]
    worth: Floats
    """By place. A group's is all at its last receiver."""
    goods: Floats
    """By node and measure, in typical loads: DELIVERED from the base, COLLECTED for it, TAKEN_ON of pairs."""
    capacity: Floats
    limits: Floats
    """By route: the most DISTANCE, RANGE and DURATION, and the break."""
    spans: Floats
    distances: Floats
    """Empty if limits count the legs themselves."""
    typical_distance: float
    reload_time: float
    reloads: bool
    paired: bool
    limits_distance: bool
    intricate: bool
    """Whether there are breaks or several windows, so that segments of time only give a bound."""
    pairs_walked: bool
    """Whether it takes a walk to price a pair."""


def further_rules(problem: Problem, near: Ints, *, by_trip: bool) -> Further:
    """Unless loads count `by_trip`, they are left to the sums of whole routes."""
    crew, day, m = problem.crew, problem.day, problem.salesmen
    goods, capacity = _goods(problem, by_trip=by_trip)
    # Half of the slack that a solution is checked with.
    slack, owed = 1 + TIME_SLACK / 2, (day.break_time > 0) & (day.opens <= day.break_opens)
    no_break_from = np.inf if day.fixed_start else np.nextafter(day.break_opens, np.inf)
    limits = np.column_stack(
        [
            *(most * slack for most in (day.max_distance, day.max_trip_distance, day.max_duration)),
            np.where(owed, day.break_time, 0.0),
            day.break_opens,
            day.break_closes * slack,
            np.where(owed, no_break_from, day.opens),
        ]
    )
    farthest = limits[:, :DURATION].max(where=np.isfinite(limits[:, :DURATION]), initial=-1.0)
    distances, hops = np.empty((0, 0)), (crew.stops[:, None], near[crew.stops, :3])
    if farthest >= 0 and problem.distances is not None:
        distances = np.ascontiguousarray(np.minimum(problem.distances, 2 * farthest + 1))
    gaps = distances[hops] if len(distances) else legs(problem, *hops)
    gaps = gaps[(gaps > 0) & np.isfinite(gaps)]
    # A start stands for a reload, which has no window.
    ends = np.column_stack([np.zeros(2 * m), np.append(np.full(m, np.inf), day.closes)])
    intricate = bool(owed.any() or len(day.spans) > problem.size)
    return Further(
        links=_links(problem),
        allowed=np.array(crew.allowed, order="C"),
        worth=np.bincount(crew.group, _worth(problem), problem.size).astype(float),
        goods=goods,
        capacity=capacity,
        limits=limits,
        spans=np.vstack([day.spans, ends]) * (1.0, slack),
        distances=distances,
        typical_distance=float(gaps.mean()) if len(gaps) else 1.0,
        reload_time=float(day.reload_time),
        reloads=bool(day.reloads),
        paired=bool((crew.deliver_to != NOWHERE).any()),
        limits_distance=bool(farthest >= 0),
        intricate=intricate,
        pairs_walked=bool(intricate or day.reloads or farthest >= 0 or goods[..., :TAKEN_ON].any()),
    )


def _goods(problem: Problem, *, by_trip: bool) -> tuple[Floats, Floats]:
    """And the capacities, in the measures that can bind."""
    crew, day = problem.crew, problem.day
    handed_on = np.where((crew.deliver_to != NOWHERE)[:, None], day.pickups, 0.0)
    goods = np.stack([day.loads, day.pickups - handed_on, handed_on - day.received], axis=2)
    total = (day.loads + day.pickups).sum(axis=0)
    binding = (day.capacity < total).any(axis=0) & by_trip
    typical = total[binding] / len(crew.stops)
    goods = np.pad(goods[:, binding] / typical[:, None], ((0, 2 * problem.salesmen), (0, 0), (0, 0)))
    capacity = day.capacity[:, binding] / typical * (1 + LOAD_SLACK / 2)
    return np.ascontiguousarray(goods), np.ascontiguousarray(capacity)


def _links(problem: Problem) -> Ints:
    crew, size, first_span = problem.crew, problem.size, problem.day.first_span
    links = np.full((size + 2 * problem.salesmen + 1, FIRST_SPAN + 1), NOWHERE, np.int32)
    links[:size, ACCESS], links[:size, RECEIVER], links[:size, GROUP] = (
        crew.access,
        crew.deliver_to,
        crew.group,
    )
    links[:size, SUPPLIERS] = np.bincount(crew.deliver_to[crew.deliver_to != NOWHERE], minlength=size)
    links[:, FIRST_SPAN] = np.append(first_span, first_span[-1] + 1 + np.arange(2 * problem.salesmen))
    depth, ahead = np.zeros(size), crew.deliver_to
    while (is_linked := ahead != NOWHERE).any():
        depth, ahead = depth + is_linked, np.where(is_linked, crew.deliver_to[ahead], NOWHERE)
    order = np.lexsort((depth, crew.group))
    links[order[:-1], NEXT_IN_GROUP] = np.where(np.diff(crew.group[order]), NOWHERE, order[1:])
    return links


def _worth(problem: Problem) -> Floats:
    """Whole numbers by place, such that the least step in priority outweighs any number of stops."""
    priorities, size = problem.day.priorities, problem.size
    if not priorities.any():
        return np.ones(size)
    steps = np.round(priorities / (_FINEST_PRIORITY * min(1.0, priorities.max())))
    if steps.max() < 2.0**62:
        steps /= np.gcd.reduce(steps.astype(np.int64))
    return 1 + size * np.ceil(steps * min(1.0, _MOST_WORTH / size / steps.sum()))
