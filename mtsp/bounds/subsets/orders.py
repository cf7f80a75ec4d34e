"""One salesman's shortest route through each set of stops: Held and Karp's table, with windows.

A set is a bit mask. A label stands for one order of a set: who leaves at t, no later than LEAVES_BY, is done
with its last stop at max(t + TAKES, DONE). Without windows, each set and last stop has one label.
"""

import math
import sys
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.bounds import validity
from mtsp.bounds.trees import shortest_ways
from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import own_legs
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

TAKES, DONE, LEAVES_BY = range(3)
# 340 MB, if they are all needed.
MOST_LABELS = 12_000_000
_LABELS_A_SLICE = 30_000


class TooManyLabelsError(Exception):
    pass


class Trip(NamedTuple):
    """Place n is the start as an origin, and the end as a destination."""

    driving: Floats
    """By destination and origin."""
    service: Floats
    earliest: Floats
    latest: Floats
    way_home: Floats
    opens: float
    leaves_by: float
    fits: NDArray[np.bool_]
    """By set: whether a route can begin with it, under the capacity, the cap on stops and the pairs."""


class Labels(NamedTuple):
    times: Floats
    parent: Ints
    first: Ints
    """By set × n + last stop: where its labels begin."""
    lasts: Ints
    """By set: the stops that it can end at."""
    length: Floats
    """By set: that of its best route."""
    best: Ints


def sums_by_set(values: Floats) -> Floats:
    sums = np.zeros(1)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def route_lengths(problem: Problem, salesman: int, limit: float) -> Generator[None, None, Floats]:
    """By set of the crew's stops, whoever may serve them. Infinite if not within `limit` and his own."""
    crew, day = problem.crew, problem.day
    limit = min(limit, day.max_duration[salesman] * (1 + TIME_SLACK))
    lengths = (yield from _tabulate(problem, salesman, crew.stops, limit)).length
    for giver, receiver in pairs_by_set(problem, crew.stops):
        lengths[giver != receiver] = np.inf
    farthest = min(day.max_distance[salesman], np.inf if day.reloads else day.max_trip_distance[salesman])
    if farthest < np.inf and problem.distances is None and not day.timed:  # The rest of a length is driving.
        most = farthest * crew.pace[salesman] + sums_by_set(crew.service[crew.stops])
        lengths[lengths > most * (1 + 2 * TIME_SLACK)] = np.inf
    return lengths


def pairs_by_set(problem: Problem, stops: Ints) -> Iterator[tuple[NDArray[np.bool_], NDArray[np.bool_]]]:
    """For each pair, whether a set has its first stop, and its second."""
    for giver in stops[problem.crew.deliver_to[stops] != NOWHERE]:
        yield (
            sums_by_set(1.0 * (stops == giver)) > 0,
            sums_by_set(1.0 * (stops == problem.crew.deliver_to[giver])) > 0,
        )


def best_order(
    problem: Problem, salesman: int, stops: Ints, limit: float
) -> Generator[None, None, list[int]]:
    if not len(stops):
        return []
    labels, order = (yield from _tabulate(problem, salesman, stops, limit)), list[int]()
    label = labels.best[-1]
    while label:
        order.insert(0, int(stops[(np.searchsorted(labels.first, label, "right") - 1) % len(stops)]))
        label = labels.parent[label]
    return order


def _tabulate(problem: Problem, salesman: int, stops: Ints, limit: float) -> Generator[None, None, Labels]:
    trip, n, sets = _trip(problem, salesman, stops), len(stops), 1 << len(stops)
    room = min(MOST_LABELS, 2 + n * sets * (math.factorial(n) if problem.windows else 1))
    labels = Labels(
        np.empty((room, 3)),
        np.empty(room, np.int32),
        np.ones(sets * n + 1, np.int32),
        np.zeros(sets, np.int32),
        np.full(sets, np.inf),
        np.zeros(sets, np.int32),
    )
    labels.times[0] = 0.0, trip.opens, trip.leaves_by
    done = 1
    while done < sets:
        if not (done := _label_sets(trip, labels, done, min(limit, sys.float_info.max))):
            raise TooManyLabelsError
        yield
    return labels


def _trip(problem: Problem, salesman: int, stops: Ints) -> Trip:
    crew, day = problem.crew, problem.day
    start, end, pace = crew.starts[salesman], crew.ends[salesman], crew.pace[salesman]
    origins, driving = np.append(stops, start), np.zeros((len(stops) + 1, len(stops) + 1))
    driving[:-1], way_home = own_legs(problem, salesman, origins, stops[:, None]), np.zeros(len(stops))
    if end != NOWHERE:
        driving[-1] = own_legs(problem, salesman, origins, end)
        way_home = shortest_ways(problem, end, inwards=True)[stops]
    fits = sums_by_set(np.ones(len(stops))) <= crew.most_stops[salesman]
    for giver, receiver in pairs_by_set(problem, stops):
        fits &= giver | ~receiver
    if validity.FLEET_CAPACITY.holds(problem):
        for amounts in (day.loads, day.pickups - day.received)[: 1 + day.collects]:
            for own, capacity in zip(amounts[stops].T, day.capacity[salesman], strict=True):
                fits &= sums_by_set(own) <= capacity * (1 + LOAD_SLACK)
    opens = float(day.opens[salesman])
    return Trip(
        driving=driving * pace,
        service=np.append(crew.service[stops], 0.0),
        earliest=np.append(day.earliest[stops], 0.0),
        latest=np.append(day.latest[stops], day.closes[salesman]),
        way_home=way_home * pace,
        opens=opens,
        leaves_by=opens if day.fixed_start else math.inf,
        fits=fits,
    )


@kernel
def _label_sets(trip: Trip, labels: Labels, first_set: int, limit: float) -> int:
    """Label some sets from `first_set` on. Return the next one, or 0 if there is no room."""
    n, times, first = len(trip.way_home), labels.times, labels.first
    count, closes = first[first_set * n], trip.latest[n] * (1 + 2 * TIME_SLACK)
    enough = count + _LABELS_A_SLICE
    for stops in range(first_set, len(labels.length)):
        if count > enough:
            return stops
        last_opening = 0.0
        for stop in range(n):
            last_opening = max(last_opening, trip.earliest[stop] * (~stops >> stop & 1))
        for last in range(n):
            before, begin = stops ^ 1 << last, count
            if stops >> last & 1 and trip.fits[stops] and (labels.lasts[before] or not before):
                previous = 0 if before else n
                for label in range(first[before * n], first[before * n + n]) if before else range(1):
                    while before and first[unsigned(before * n + previous + 1)] <= label:
                        previous += 1
                    takes, done, leaves_by = _extended(trip, times, label, previous, last)
                    if not (takes + trip.way_home[last] <= limit and done + trip.way_home[last] <= closes):
                        continue
                    if (
                        leaves_by + takes >= last_opening
                    ):  # No waiting is left that leaving later would spare.
                        leaves_by = np.inf
                    count = _keep(labels, begin, count, label, takes, done, leaves_by)
                    if count == len(times):
                        return 0
            for label in range(begin, count):
                labels.lasts[stops] |= 1 << last
                length = _extended(trip, times, label, last, n)[TAKES]
                if length <= limit and length < labels.length[stops]:
                    labels.length[stops], labels.best[stops] = length, label
            first[stops * n + last + 1] = count
    return len(labels.length)


@step
def _extended(trip: Trip, times: Floats, label: int, origin: int, place: int) -> tuple[float, float, float]:
    at, to = unsigned(label), unsigned(place)
    driving = trip.driving[to, unsigned(origin)]
    takes, arrives = times[at, TAKES] + driving, times[at, DONE] + driving
    if arrives > trip.latest[to] * (1 + TIME_SLACK) or driving == np.inf:
        return np.inf, np.inf, 0.0
    leaves_by = max(trip.opens, min(times[at, LEAVES_BY], trip.latest[to] - takes))
    takes = max(takes, trip.earliest[to] - leaves_by)
    return takes + trip.service[to], max(arrives, trip.earliest[to]) + trip.service[to], leaves_by


@step
def _keep(
    labels: Labels, begin: int, end: int, parent: int, takes: float, done: float, leaves_by: float
) -> int:
    """Add a label to those from `begin` to `end`, of which none may beat another. Return their new end."""
    times, k = labels.times, begin
    while k < end:
        at = unsigned(k)
        if times[at, TAKES] <= takes and times[at, DONE] <= done and times[at, LEAVES_BY] >= leaves_by:
            return end
        if times[at, TAKES] >= takes and times[at, DONE] >= done and times[at, LEAVES_BY] <= leaves_by:
            end -= 1
            labels.parent[at] = labels.parent[unsigned(end)]
            for column in range(3):
                times[at, column] = times[unsigned(end), column]
        else:
            k += 1
    at = unsigned(end)
    times[at, TAKES], times[at, DONE], times[at, LEAVES_BY], labels.parent[at] = (
        takes,
        done,
        leaves_by,
        parent,
    )
    return end + 1
