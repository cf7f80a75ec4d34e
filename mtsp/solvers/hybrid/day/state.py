"""Routes as linked lists with their times and loads, and what a step has changed, to take it back."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.districts import Districts, new_districts
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Floats, Ints

VISITS, DRIVEN, SERVED, LATENESS, OVERLOAD, TOLLS, WORTH = range(7)
# The length that segments show, the lateness that they do not, and the overload of trips.
SPAN, UNSEEN_LATENESS, TRIP_OVERLOAD, FIRST_LOAD = range(7, 11)
NODES, ROUTES, IDLE, IDLE_BEFORE = range(4)


@by_reference
class DayRoutes(NamedTuple):
    succ: Ints
    """By node. Under the further rules a second half follows, which marks the reloads."""
    pred: Ints
    route: Ints
    leg: Floats
    head: Floats
    tail: Floats
    """By node: the segment from the start to it, and that from it to the end. If lazy, NaN while outdated."""
    seam: Ints
    """By route: the node after which it last changed."""
    length: Floats
    totals: Floats
    """By route: its VISITS, the distance DRIVEN, the time SERVED and so on, and its loads from FIRST_LOAD."""
    districts: Districts

    counts: Ints
    """Of the NODES and ROUTES that this step has changed, and of the routes that are IDLE."""
    nodes: Ints
    is_saved: NDArray[np.bool_]
    old_succ: Ints
    old_route: Ints
    old_leg: Floats
    touched: Ints
    old_length: Floats
    """By route; NaN while untouched."""
    old_totals: Floats
    trips: Any
    """The `Trips` under the further rules, or None."""


def new_routes(data: DayData) -> DayRoutes:
    nodes, m, width = len(data.place), len(data.pace), FIRST_LOAD + data.loads.shape[1]
    nodes *= 1 if data.further is None else 2
    by_node = ("succ", "pred", "route", "nodes", "old_succ", "old_route")
    return DayRoutes(
        **{name: np.full(nodes, UNROUTED, np.int32) for name in by_node},
        leg=np.zeros(nodes),
        head=np.full((nodes, 4), np.nan),
        tail=np.full((nodes, 4), np.nan),
        seam=np.zeros(m, np.int32),
        length=np.zeros(m),
        totals=np.zeros((m, width)),
        districts=new_districts(data.ground, m),
        counts=np.zeros(4, np.int32),
        is_saved=np.zeros(nodes, bool),
        old_leg=np.zeros(nodes),
        touched=np.zeros(m, np.int32),
        old_length=np.full(m, np.nan),
        old_totals=np.zeros((m, width)),
        trips=None,
    )


@step
def touch(routes: DayRoutes, route: int) -> None:
    """Call before a route changes."""
    at = unsigned(route)
    if np.isnan(routes.old_length[at]):
        routes.old_length[at], routes.touched[unsigned(routes.counts[ROUTES])] = routes.length[at], route
        routes.counts[ROUTES] += 1
        for k in range(routes.totals.shape[1]):
            routes.old_totals[at, k] = routes.totals[at, k]


@step
def save(routes: DayRoutes, node: int) -> None:
    """Call before a node's successor or route changes."""
    at = unsigned(node)
    if not routes.is_saved[at]:
        routes.is_saved[at], routes.nodes[unsigned(routes.counts[NODES])] = True, node
        routes.counts[NODES] += 1
        routes.old_succ[at], routes.old_route[at] = routes.succ[at], routes.route[at]
        routes.old_leg[at] = routes.leg[at]


@step
def overload_of(data: DayData, routes: DayRoutes, route: int) -> float:
    """In the measures that add up along a whole route."""
    r, overload = unsigned(route), 0.0
    for k in range(data.loads.shape[1]):
        overload += max(0.0, routes.totals[r, FIRST_LOAD + k] - data.capacity[r, k])
    return overload if routes.totals[r, VISITS] else 0.0


@step
def lateness_of(data: DayData, lateness: float, driven: float) -> float:
    """A leg that cannot be driven counts as being very late."""
    return lateness + driven if driven >= 0.75 * data.space.impassable else lateness
