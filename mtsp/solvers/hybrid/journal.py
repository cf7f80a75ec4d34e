"""What a step has changed, so that it can be priced and taken back."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.cost import AnnealingParams, cost
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.routes import UNROUTED, Routes
from mtsp.support.arrays import Floats, Ints

MOST_REMOVED = 64
REMOVED, INSERTED, TOUCHED = range(3)


@by_reference
class Journal(NamedTuple):
    counts: Ints
    """Stops REMOVED and INSERTED, and routes TOUCHED."""
    removed: Ints
    removed_after: Ints
    removed_legs: Floats
    """For each removal, the legs into and out of the stop."""
    queue: Ints
    """The removed stops, in the order of insertion."""
    keys: Floats
    split_leg: Floats
    """For each insertion, the leg that it split."""
    touched: Ints
    old_length: Floats
    """By route; NaN while untouched."""
    tolls: Floats
    """What the step has added to them, as the only entry."""


def new_journal(data: SearchData) -> Journal:
    m = len(data.pace)
    removed, removed_after, queue = (np.zeros(MOST_REMOVED, np.int32) for _ in range(3))
    return Journal(
        counts=np.zeros(3, np.int32),
        removed=removed,
        removed_after=removed_after,
        removed_legs=np.zeros((MOST_REMOVED, 2)),
        queue=queue,
        keys=np.zeros(MOST_REMOVED),
        split_leg=np.zeros(MOST_REMOVED),
        touched=np.zeros(m, np.int32),
        old_length=np.full(m, np.nan),
        tolls=np.zeros(1),
    )


@step
def is_touched(journal: Journal, route: int) -> bool:
    return not np.isnan(journal.old_length[unsigned(route)])


@step
def touch(routes: Routes, journal: Journal, route: int) -> None:
    """Call before a route changes."""
    if not is_touched(journal, route):
        journal.old_length[unsigned(route)] = routes.length[unsigned(route)]
        journal.touched[unsigned(journal.counts[TOUCHED])] = route
        journal.counts[TOUCHED] += 1


@step
def change_in_cost(routes: Routes, journal: Journal, params: AnnealingParams, level: float) -> float:
    change = journal.tolls[0]
    for k in range(journal.counts[TOUCHED]):
        route = unsigned(journal.touched[k])
        if 0.0 < params.ceiling < routes.length[route]:
            return np.inf
        change += cost(params, level, routes.length[route]) - cost(params, level, journal.old_length[route])
    return change


@step
def undo_stops(routes: Routes, journal: Journal) -> None:
    """Take back the insertions and removals. The lengths come back with `close`."""
    succ, pred, route, leg, count = routes.succ, routes.pred, routes.route, routes.leg, routes.visits
    idle = len(routes.length)
    for k in range(journal.counts[INSERTED] - 1, -1, -1):
        stop = unsigned(journal.queue[unsigned(k)])
        a, b, own = unsigned(pred[stop]), unsigned(succ[stop]), unsigned(route[stop])
        succ[a], pred[b], leg[a], route[stop] = b, a, journal.split_leg[unsigned(k)], UNROUTED
        count[own] -= 1
        count[idle] += count[own] == 0
    for k in range(journal.counts[REMOVED] - 1, -1, -1):
        entry = unsigned(k)
        stop, a = unsigned(journal.removed[entry]), unsigned(journal.removed_after[entry])
        b, own = unsigned(succ[a]), unsigned(route[a])
        succ[a], pred[stop], succ[stop], pred[b], route[stop] = stop, a, b, stop, own
        leg[a], leg[stop] = journal.removed_legs[entry, 0], journal.removed_legs[entry, 1]
        count[idle] -= count[own] == 0
        count[own] += 1


@step
def close(routes: Routes, journal: Journal, kept: bool) -> None:
    for k in range(journal.counts[TOUCHED]):
        route = unsigned(journal.touched[k])
        if not kept:
            routes.length[route] = journal.old_length[route]
        journal.old_length[route] = np.nan
    journal.counts[REMOVED] = journal.counts[INSERTED] = journal.counts[TOUCHED] = 0
    journal.tolls[0] = 0.0
