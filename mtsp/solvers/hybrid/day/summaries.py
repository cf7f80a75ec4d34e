"""The segment before each node, its *head*, and that after it, its *tail*. Both include the node.

They are computed only when asked for, from the nearest that still holds. A change outdates the heads after it
and the tails before it, so a step walks little more than the stretch that it works on.
"""

import numpy as np

from mtsp.kernels.compiler import signed, step, unsigned
from mtsp.solvers.hybrid.day.data import SERVICE, DayData
from mtsp.solvers.hybrid.day.segments import Segment, joined, segment_of, store, stored
from mtsp.solvers.hybrid.day.state import DayRoutes
from mtsp.support.arrays import Floats, Ints


@step
def forget(routes: DayRoutes, stop: int) -> None:
    routes.head[unsigned(stop), 0] = routes.tail[unsigned(stop), 0] = np.nan


@step
def outdate(routes: DayRoutes, a: int, b: int) -> None:
    """The tails up to node `a`, and the heads from `b` on. A start has no tail, and an end no head."""
    _outdate_along(routes.tail, routes.pred, signed(a))
    _outdate_along(routes.head, routes.succ, signed(b))


@step
def _outdate_along(table: Floats, following: Ints, node: int) -> None:
    while not np.isnan(table[unsigned(node), 0]):
        table[unsigned(node), 0], node = np.nan, signed(following[unsigned(node)])


@step
def head_of(data: DayData, routes: DayRoutes, pace: float, last: int) -> Segment:
    node = signed(last)
    while np.isnan(routes.head[unsigned(node), 0]):
        node = signed(routes.pred[unsigned(node)])
    segment = stored(routes.head, node)
    while node != last:
        driving, node = routes.leg[unsigned(node)] * pace, signed(routes.succ[unsigned(node)])
        segment = joined(segment, driving, segment_of(data, node))
        store(routes.head, node, segment)
    return segment


@step
def tail_of(data: DayData, routes: DayRoutes, pace: float, first: int) -> Segment:
    node = signed(first)
    while np.isnan(routes.tail[unsigned(node), 0]):
        node = signed(routes.succ[unsigned(node)])
    segment = stored(routes.tail, node)
    while node != first:
        node = signed(routes.pred[unsigned(node)])
        segment = joined(segment_of(data, node), routes.leg[unsigned(node)] * pace, segment)
        store(routes.tail, node, segment)
    return segment


@step
def times_with(
    data: DayData, routes: DayRoutes, route: int, a: int, there: float, stop: int, onward: float
) -> tuple[float, float]:
    """The length and the lateness of a route, if a stop followed node `a` with these two legs."""
    pace, before = data.pace[unsigned(route)], unsigned(a)
    if not data.timed:
        added = (there + onward - routes.leg[before]) * pace + data.times[unsigned(stop), SERVICE]
        return routes.length[unsigned(route)] + added, 0.0
    head = joined(head_of(data, routes, pace, a), there * pace, segment_of(data, stop))
    whole = joined(head, onward * pace, tail_of(data, routes, pace, routes.succ[before]))
    return whole.duration, whole.lateness
