"""The segment before each node, its *head*, and that after it, its *tail*. Both include the node.

A change outdates the heads after it and the tails before it. On short routes they are renewed at once. On
long ones that waits until they are asked for, so a step walks little more than the stretch that it works on.
"""

import numpy as np

from mtsp.kernels.compiler import rare_step, signed, step, unsigned
from mtsp.solvers.hybrid.data import end_of, start_of
from mtsp.solvers.hybrid.day.data import SERVICE, DayData
from mtsp.solvers.hybrid.day.segments import Segment, joined, segment_of, store, stored
from mtsp.solvers.hybrid.day.state import DayRoutes
from mtsp.support.arrays import Floats, Ints


@step
def forget(routes: DayRoutes, stop: int) -> None:
    routes.head[unsigned(stop), 0] = routes.tail[unsigned(stop), 0] = np.nan


@step
def outdate(data: DayData, routes: DayRoutes, a: int, b: int) -> None:
    """If lazy: the tails up to node `a`, and the heads from `b` on. No start has a tail, no end a head."""
    if data.lazy:
        _outdate_along(routes.tail, routes.pred, signed(a))
        _outdate_along(routes.head, routes.succ, signed(b))


@step
def _outdate_along(table: Floats, following: Ints, node: int) -> None:
    while not np.isnan(table[unsigned(node), 0]):
        table[unsigned(node), 0], node = np.nan, signed(following[unsigned(node)])


@step
def renew(data: DayData, routes: DayRoutes, route: int, a: int, b: int) -> None:
    """Unless that can wait: the heads after node `a`, and the tails before `b`."""
    if data.timed and not data.lazy:
        first, last = routes.succ[unsigned(start_of(data, route))], routes.pred[unsigned(end_of(data, route))]
        _sweep(data, routes, route, a, last, b, first)


@step
def head_and_tail(data: DayData, routes: DayRoutes, route: int, a: int, b: int) -> tuple[Segment, Segment]:
    """Of two nodes. All heads before the one and all tails after the other then hold too."""
    if data.lazy and np.isnan(routes.head[unsigned(a), 0] + routes.tail[unsigned(b), 0]):
        _sweep(
            data,
            routes,
            route,
            _holding(routes.head, routes.pred, a),
            a,
            _holding(routes.tail, routes.succ, b),
            b,
        )
    return stored(routes.head, a), stored(routes.tail, b)


@step
def _holding(table: Floats, following: Ints, node: int) -> int:
    while np.isnan(table[unsigned(node), 0]):
        node = signed(following[unsigned(node)])
    return node


@rare_step
def _sweep(data: DayData, routes: DayRoutes, route: int, a: int, last: int, b: int, first: int) -> None:
    """The heads after `a` up to `last`, and the tails before `b` back to `first`.

    Each join waits for the one before, so the processor does both in little more than the time of one.
    """
    pace, head, tail = data.pace[unsigned(route)], stored(routes.head, a), stored(routes.tail, b)
    while a != last or b != first:
        if a != last:
            driving, a = routes.leg[unsigned(a)] * pace, signed(routes.succ[unsigned(a)])
            head = joined(head, driving, segment_of(data, a))
            store(routes.head, a, head)
        if b != first:
            b = signed(routes.pred[unsigned(b)])
            tail = joined(segment_of(data, b), routes.leg[unsigned(b)] * pace, tail)
            store(routes.tail, b, tail)


@step
def times_with(
    data: DayData, routes: DayRoutes, route: int, a: int, there: float, stop: int, onward: float
) -> tuple[float, float]:
    """The length and the lateness of a route, if a stop followed node `a` with these two legs."""
    pace, before = data.pace[unsigned(route)], unsigned(a)
    if not data.timed:
        added = (there + onward - routes.leg[before]) * pace + data.times[unsigned(stop), SERVICE]
        return routes.length[unsigned(route)] + added, 0.0
    head, tail = head_and_tail(data, routes, route, a, routes.succ[before])
    whole = joined(joined(head, there * pace, segment_of(data, stop)), onward * pace, tail)
    return whole.duration, whole.lateness
