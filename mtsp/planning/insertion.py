"""Where stops fit into one route. All its gaps are judged at once, and only the likeliest are walked."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.metrics import legs_in
from mtsp.model.distances import own_legs, space_of
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.reloading import reloaded_anew, without_empty_trips
from mtsp.model.walk import Stops, Walk, breaches_of, walk_routes
from mtsp.support.arrays import Floats, Ints

# So many places are walked for a stop, and for each stop of a pair.
_PLACES_TRIED, _TRIED_IN_A_PAIR = 20, 6
# Beyond so many stops, fewer are.
_STOPS_FOR_ALL_TRIES, _LEAST_TRIED = 150, 2
# The ways into a gap: straight, after a new reload, before one, and between two.
_BEFORE, _AFTER = np.array([[False], [True], [False], [True]]), np.array([[False], [False], [True], [True]])
_CRUMBS = 1e-9


def walks_with(problem: Problem, salesman: int, route: Stops, group: Sequence[int]) -> list[Walk]:
    """Some ways to add the stops, each after those that collect for it. The best is first."""
    day, most = problem.day, _PLACES_TRIED if len(group) == 1 else _TRIED_IN_A_PAIR
    count = int(np.clip(most * _STOPS_FOR_ALL_TRIES / problem.size, _LEAST_TRIED, most))
    is_thorough = count == most
    if not problem.crew.may_serve(group[0], salesman) or not (day.restricted or len(group) > 1):
        count = 1  # No place will do, or the detour says it all.
    walks = walk_routes(problem, [(salesman, route)])
    for stop in group:
        walks = sorted(walks, key=_lateness_and_length)[:count]
        routes = {route: None for walk in walks for route in _likely_routes(walk, stop, count)}
        walks = walk_routes(problem, ((salesman, route) for route in routes))
    best, *others = ranked(walks)
    return [reloaded_anew(best) if is_thorough else best, *others]


def ranked(walks: list[Walk]) -> list[Walk]:
    """First that with the fewest obstacles, then by lateness and length."""
    walks = sorted(walks, key=_lateness_and_length)
    best = next((walk for walk in walks if not obstacles(walk)), None)
    best = best or min(walks, key=lambda walk: len(obstacles(walk)))
    return [best, *(walk for walk in walks if walk is not best)]


def obstacles(walk: Walk) -> list[str]:
    breaches = breaches_of(walk.problem, walk)
    return [*breaches, "It needs a leg that cannot be driven."] if walk.length == math.inf else breaches


def with_stop(walk: Walk, stop: int, gap: int, way: int) -> tuple[int, ...]:
    """Its activities, with the stop after `gap` of them, in one of the four ways."""
    base, route = int(walk.places[0]), walk.activities.tolist()
    route[gap:gap] = [*([base] if _BEFORE[way] else []), stop, *([base] if _AFTER[way] else [])]
    return tuple(without_empty_trips(route, base).tolist()) if way else tuple(route)


def _lateness_and_length(walk: Walk) -> tuple[float, float]:
    problem = walk.problem
    if not problem.day.timed or walk.length == math.inf:
        return 0.0, walk.length
    late = (walk.leaves + walk.arrivals + walk.waits - problem.day.latest[walk.places])[walk.settled :]
    return round(float(np.maximum(0.0, late).sum()), 6), walk.length


def _likely_routes(walk: Walk, stop: int, count: int) -> list[tuple[int, ...]]:
    """In turns those that add least to the length, and to the driving. Those that break a rule come last."""
    gaps = _Gaps(walk, stop)
    added, excess = gaps.detours, gaps.overload() + gaps.overrun()
    if walk.problem.day.timed and walk.length < math.inf:
        added, lateness = gaps.timing()
        excess += lateness
    possible, excess = np.flatnonzero(gaps.are_possible()), np.where(excess > _CRUMBS, excess, 0.0).ravel()
    orders = (np.lexsort((key.ravel()[possible], excess[possible]))[:count] for key in (added, gaps.detours))
    chosen = dict.fromkeys(possible[np.column_stack(list(orders)).ravel()].tolist())
    return [with_stop(walk, stop, *divmod(at, gaps.count)[::-1]) for at in list(chosen)[:count]]


class _Gaps:
    """A stop in each gap of a route. Figures are by way and gap, and breaches are shares of their limits."""

    def __init__(self, walk: Walk, stop: int) -> None:
        problem, who = walk.problem, walk.salesman
        self._walk, self._stop, self.count = walk, stop, len(walk.activities) + 1
        self._before, self._after = (way[: 4 if problem.reloads else 1] for way in (_BEFORE, _AFTER))
        self._origins = walk.places[: self.count]
        self._destinations = np.append(walk.activities, problem.crew.ends[who])
        self._trips = np.split(np.arange(self.count), walk.reloads)
        leg = partial(own_legs, problem, who) if problem.profiles else partial(legs_in, space_of(problem))
        self._legs = self._legs_by(leg)
        to_base, out, there, back, from_base, onward, direct = (legs * walk.pace for legs in self._legs)
        self._there = np.where(self._before, to_base + problem.day.reload_time + out, there)
        self._onward = np.where(self._after, back + problem.day.reload_time + from_base, onward)
        self.detours = self._there + self._onward - direct

    def are_possible(self) -> NDArray[np.bool_]:
        """After the past and its givers, before its receiver, and without two reloads in a row."""
        walk, base, gaps = self._walk, self._walk.places[0], np.arange(self.count)
        givers = np.flatnonzero(walk.problem.crew.deliver_to[self._origins] == self._stop)
        is_in_order = gaps >= max(min(walk.settled, self.count - 1), givers.max(initial=0))
        is_last = (self._destinations == base) | (gaps == self.count - 1)
        takers = np.flatnonzero(self._destinations == walk.problem.crew.deliver_to[self._stop])
        is_in_order &= gaps <= max(takers.min(initial=self.count), is_in_order.argmax())
        return is_in_order & ~(self._before & (self._origins == base)) & ~(self._after & is_last)

    def timing(self) -> tuple[Floats, Floats]:
        """About what it adds to the length, and how late it makes the route."""
        walk, day, count = self._walk, self._walk.problem.day, self.count
        early, late = self._slack()
        spans, service = day.spans_at(self._stop), walk.problem.crew.service[self._stop]

        def served(arrival: Floats) -> Floats:
            is_open = arrival[..., None] <= spans[:, 1]
            return np.maximum(arrival, np.where(is_open.any(axis=2), spans[is_open.argmax(axis=2), 0], 0.0))

        start = served(early + self._there)
        lateness = np.maximum(0.0, start - spans[-1, 1]) + np.maximum(
            0.0, start + service + self._onward - late
        )
        leaving = (walk.leaves + walk.departures)[:count] + self._there
        waits_later = np.cumsum(np.append(walk.waits[1:], 0.0)[::-1])[::-1][:count]
        added = np.maximum(0.0, served(leaving) - leaving + self.detours + service - waits_later)
        return added, lateness / (walk.length or 1.0)

    def overload(self) -> Floats:
        walk, stop, day, past = self._walk, self._stop, self._walk.problem.day, self._walk.problem.crew.past
        excess, load = np.zeros(self.detours.shape), day.loads[stop]
        if past and 0 < walk.settled < self.count:  # His trip has its goods, unless he is at the base.
            trip = next(trip for trip in self._trips if trip[-1] >= walk.settled)
            has_begun = np.isin(np.arange(self.count), trip) & (trip[0] < walk.settled) & ~self._before
            excess += has_begun * past.is_to_load[stop]
            load = np.where(has_begun[..., None], 0.0, load)
        if not day.loaded:
            return excess
        on_board, pickup = walk.on_board[: self.count], day.pickups[stop]
        head, tail, behind, ahead = np.zeros((4, *on_board.shape))
        for trip in self._trips:
            head[trip] = np.maximum.accumulate(on_board[trip])
            tail[trip] = np.maximum.accumulate(on_board[trip][::-1])[::-1]
            behind[trip] = np.cumsum(day.pickups[self._origins[trip]], axis=0)
            ahead[trip] = np.cumsum(day.loads[self._origins[trip]][::-1], axis=0)[::-1]
        ahead -= day.loads[self._origins]
        before, after = self._before[..., None], self._after[..., None]
        gone = before * behind + after * ahead
        peak = np.maximum(np.where(before, on_board, head) + load, np.where(after, on_board, tail) + pickup)
        capacity = np.maximum(day.capacity[walk.salesman], _CRUMBS)
        return excess + np.maximum(0.0, (peak - gone) / capacity - 1).sum(axis=2)

    def overrun(self) -> Floats:
        """Of the limits on distance."""
        walk, day, table = self._walk, self._walk.problem.day, self._walk.problem.distances
        reach, most = day.max_trip_distance[walk.salesman], day.max_distance[walk.salesman]
        if reach == most == math.inf:
            return np.zeros(self.detours.shape)
        legs = self._legs if table is None else self._legs_by(lambda a, b: np.minimum(table[a, b], 1e30))
        to_base, out, there, back, from_base, onward, direct = legs
        since, until = np.zeros((2, self.count))
        for trip in self._trips:
            since[trip] = np.cumsum(direct[trip]) - direct[trip]
            until[trip] = direct[trip].sum() - since[trip] - direct[trip]
        own = np.where(self._before, out, since + there) + np.where(self._after, back, onward + until)
        others = self._before * (since + to_base), self._after * (from_base + until)
        whole = direct.sum() - (since + direct + until) + own + sum(others)
        limits = ((own, reach), (others[0], reach), (others[1], reach), (whole, most))
        return sum((np.maximum(0.0, far / max(limit, _CRUMBS) - 1) for far, limit in limits), np.zeros(1))

    def _legs_by(self, leg: Callable[[Ints, Ints], Floats]) -> tuple[Floats, ...]:
        """From the gap to the base, on to the stop, and straight; the same from the stop on; and the gap."""
        here, there = self._origins, self._destinations
        base, stop = np.full_like(here, here[0]), np.full_like(here, self._stop)
        origins = np.concatenate([here, base, here, stop, base, stop, here])
        destinations = np.concatenate([base, stop, stop, base, there, there, there])
        legs = np.where(destinations == NOWHERE, 0.0, leg(origins, np.maximum(destinations, 0)))
        return tuple(legs.reshape(7, -1))

    def _slack(self) -> tuple[Floats, Floats]:
        """By gap: the earliest that he can enter it, and the latest that he may leave it."""
        walk, day, who, past = (
            self._walk,
            self._walk.problem.day,
            self._walk.salesman,
            self._walk.problem.crew.past,
        )
        driving, service = [*walk.driving.tolist(), 0.0], walk.service.tolist()
        if walk.rest:  # It is taken to stay on its leg.
            driving[walk.rest.leg] += walk.rest.time
        first, spans = min(walk.settled, self.count - 1), [day.spans_at(at).tolist() for at in self._origins]
        early = [float(past.free[who] if past and walk.settled else day.opens[who])] * (first + 1)
        for at in range(first + 1, self.count):
            arrival = early[-1] + driving[at - 1]
            early.append(next((max(a, arrival) for a, b in spans[at] if arrival <= b), arrival) + service[at])
        late = [float(day.closes[who])]
        for at in range(self.count - 1, 0, -1):
            start = late[-1] - driving[at] - service[at]
            late.append(next((min(b, start) for a, b in reversed(spans[at]) if a <= start), start))
        return np.array(early), np.array(late[::-1])
