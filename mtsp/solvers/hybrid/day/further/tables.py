"""The further rules as the kernels see them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.references import by_reference
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import legs
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.solvers.hybrid.day.outset import Outset
from mtsp.support.arrays import Floats, Ints

ACCESS, RECEIVER, GROUP, NEXT_IN_GROUP, SUPPLIERS, FIRST_SPAN = range(6)
DELIVERED, COLLECTED, TAKEN_ON = range(3)
DISTANCE, RANGE, DURATION, BREAK_TIME, BREAK_OPENS, BREAK_CLOSES, NO_BREAK_FROM = range(7)
DRIVEN_ON_TRIP, IDLE_LENGTH, IDLE_BREACH = range(7, 10)
# Sums of worth are exact up to here, with room for a fraction.
_MOST_WORTH, _FINEST_PRIORITY = 2.0**40, 1e-6


@by_reference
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
    """By node and measure, in typical loads: DELIVERED from the base, COLLECTED for it, TAKEN_ON of pairs.

    A start has what is on board already.
    """
    capacity: Floats
    limits: Floats
    """By route: the most DISTANCE, RANGE and DURATION, the break, and what its past brings."""
    spans: Floats
    ready: Floats
    """By place: when its delivery is back at the base. Empty if none is on its way."""
    distances: Floats
    """Empty if limits count the legs themselves."""
    typical_distance: float
    reload_time: float
    reloads: bool
    paired: bool
    limits_distance: bool
    intricate: bool
    """Whether segments only give a bound, as with breaks, several windows or goods on their way back."""
    pairs_walked: bool
    """Whether it takes a walk to price a pair."""


def further_rules(problem: Problem, near: Ints, outset: Outset, *, by_trip: bool) -> Further:
    """Unless loads count `by_trip`, they are left to the sums of whole routes."""
    crew, day, m = problem.crew, problem.day, problem.salesmen
    goods, capacity = _goods(problem, outset, by_trip=by_trip)
    # Half of the slack that a solution is checked with.
    slack, owed = 1 + TIME_SLACK / 2, outset.breaks[:, 0] > 0
    no_break_from = np.where(outset.latest < np.inf, np.inf, np.nextafter(day.break_opens, np.inf))
    limits = np.column_stack(
        [
            *(most * slack for most in (day.max_distance, day.max_trip_distance, day.max_duration)),
            outset.breaks * (1.0, 1.0, slack),
            np.where(owed, no_break_from, day.opens),
            outset.driven_on_trip,
            outset.idle_length,
            outset.idle_breach,
        ]
    )
    farthest = limits[:, :DURATION].max(where=np.isfinite(limits[:, :DURATION]), initial=-1.0)
    limits[:, DISTANCE] -= outset.driven
    distances, hops = np.empty((0, 0)), (crew.stops[:, None], near[crew.stops, :3])
    if farthest >= 0 and problem.distances is not None:
        distances = np.ascontiguousarray(np.minimum(problem.distances, 2 * farthest + 1))
    gaps = distances[hops] if len(distances) else legs(problem, *hops)
    gaps = gaps[(gaps > 0) & np.isfinite(gaps)]
    ends = np.column_stack(
        [np.zeros(3 * m), np.concatenate([np.full(m, np.inf), day.closes, np.full(m, np.inf)])]
    )
    ready = crew.past.ready if crew.past and crew.past.ready.any() else np.empty(0)
    # What he has on board takes room until he delivers it, and so perhaps until his next reload.
    may_defer = day.reloads and day.collects and goods[problem.size :, :, DELIVERED].any()
    intricate = bool(owed.any() or len(day.spans) > problem.size or len(ready) or may_defer)
    return Further(
        links=_links(problem),
        allowed=np.array(crew.allowed, order="C"),
        worth=np.bincount(crew.group, _worth(problem), problem.size).astype(float),
        goods=goods,
        capacity=capacity,
        limits=limits,
        spans=np.vstack([day.spans, ends]) * (1.0, slack),
        ready=ready,
        distances=distances,
        typical_distance=float(gaps.mean()) if len(gaps) else 1.0,
        reload_time=float(day.reload_time),
        reloads=bool(day.reloads),
        paired=bool((crew.paired_with != NOWHERE).any()),
        limits_distance=bool(farthest >= 0),
        intricate=intricate,
        pairs_walked=bool(intricate or day.reloads or farthest >= 0 or goods[..., :TAKEN_ON].any()),
    )


def _goods(problem: Problem, outset: Outset, *, by_trip: bool) -> tuple[Floats, Floats]:
    """And the capacities, in the measures that can bind."""
    crew, day = problem.crew, problem.day
    handed_on = np.where((crew.deliver_to != NOWHERE)[:, None], day.pickups, 0.0)
    goods = np.stack([day.loads, day.pickups - handed_on, handed_on - day.received], axis=2)
    goods = np.concatenate([goods, outset.goods, np.zeros((2 * problem.salesmen, *goods.shape[1:]))])
    total = (day.loads + day.pickups).sum(axis=0) + outset.goods[:, :, COLLECTED].sum(axis=0)
    binding = (day.capacity < total).any(axis=0) & by_trip
    typical = total[binding] / len(crew.stops)
    goods = goods[:, binding] / typical[:, None]
    capacity = day.capacity[:, binding] / typical * (1 + LOAD_SLACK / 2)
    if crew.past and day.reloads and (count := crew.past.is_to_load.sum()):
        # One more measure counts the deliveries to be loaded, and a trip that has begun is full of it.
        to_load = np.zeros((len(goods), 1, 3))
        to_load[: problem.size, 0, DELIVERED] = crew.past.is_to_load
        to_load[problem.size + np.flatnonzero(outset.place != crew.starts), 0, COLLECTED] = count
        goods, capacity = (
            np.hstack([goods, to_load]),
            np.pad(capacity, ((0, 0), (0, 1)), constant_values=count),
        )
    return np.ascontiguousarray(goods), np.ascontiguousarray(capacity)


def _links(problem: Problem) -> Ints:
    crew, size, first_span = problem.crew, problem.size, problem.day.first_span
    links = np.full((size + 3 * problem.salesmen + 1, FIRST_SPAN + 1), NOWHERE, np.int32)
    links[:size, ACCESS], links[:size, RECEIVER], links[:size, GROUP] = (
        crew.access,
        crew.deliver_to,
        crew.group,
    )
    links[:size, SUPPLIERS] = np.bincount(crew.deliver_to[crew.deliver_to != NOWHERE], minlength=size)
    links[:, FIRST_SPAN] = np.append(first_span, first_span[-1] + 1 + np.arange(3 * problem.salesmen))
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
