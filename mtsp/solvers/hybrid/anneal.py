"""The annealing loop."""

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.hybrid.best import BestRoutes, note_if_best
from mtsp.solvers.hybrid.cost import (
    AnnealingParams,
    draw_allowance,
    find_level,
    price_of_length,
    settle_level,
)
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.journal import TOUCHED, Journal, change_in_cost, close, touch, undo_stops
from mtsp.solvers.hybrid.recreate import recreate
from mtsp.solvers.hybrid.reshape import UNCHANGED, Reshaping, swap_tails, turn_between, undo_reshaping
from mtsp.solvers.hybrid.routes import UNROUTED, Routes
from mtsp.solvers.hybrid.ruin import ruin
from mtsp.support.arrays import Ints, Words

# This many steps in a row stay on one stretch of a route, which is then in the cache.
_STRETCH = 32
_DEAREST = 4.0
_MOST_RESHAPED, _RESHAPED_A_ROUTE = 0.05, 5.0


@kernel
def anneal(
    data: SearchData,
    routes: Routes,
    journal: Journal,
    record: BestRoutes,
    params: AnnealingParams,
    centres: Ints,
    steps: int,
    rng: Words,
) -> None:
    """Ruin and recreate around `centres`, and keep each step that costs less than a random allowance."""
    level, offset = settle_level(params, routes.length), 0
    # Reshaping walks whole routes, so it is tried less often where they are long.
    reshaping_share = min(_MOST_RESHAPED, _RESHAPED_A_ROUTE * len(routes.length) / len(data.stops))
    for k in range(steps):
        if k % _STRETCH == 0:
            offset = below(rng, len(centres))
        centre = centres[unsigned(offset + below(rng, _STRETCH)) % unsigned(len(centres))]
        # Without this factor the longest routes freeze first, and the others waste their slack on noise.
        price = price_of_length(params, level, routes.length[unsigned(routes.route[unsigned(centre)])])
        allowance = draw_allowance(params, rng) * min(price, _DEAREST)
        reshaping, hopeful = Reshaping(UNCHANGED, 0, 0), True
        if uniform(rng) < reshaping_share and data.around.shape[1] > 0:
            reshaping, hopeful = _reshape(data, routes, journal, centre, rng)
            reparable = 3.0 * (data.around_length[centre, -1] + params.softness)
            hopeful = hopeful and _largest_excess(routes, journal, level) < reparable
        if hopeful:
            ruin(data, routes, journal, centre, rng)
            budget = allowance - change_in_cost(routes, journal, params, level) if data.metric else np.inf
            hopeful = recreate(data, routes, journal, params, level, budget, rng)
        change = change_in_cost(routes, journal, params, level) if hopeful else np.inf
        if change > allowance:
            undo_stops(routes, journal)
            if reshaping.kind != UNCHANGED:
                undo_reshaping(data, routes, reshaping)
        elif abs(change) > 1e-9 * params.temperature:
            level = find_level(params, routes.length, level)
            note_if_best(routes, record)
        close(routes, journal, change <= allowance)


@step
def _largest_excess(routes: Routes, journal: Journal, level: float) -> float:
    largest = 0.0
    for k in range(journal.counts[TOUCHED]):
        route = journal.touched[k]
        largest = max(largest, routes.length[route] - max(level, journal.old_length[route]))
    return largest


@step
def _reshape(
    data: SearchData, routes: Routes, journal: Journal, a: int, rng: Words
) -> tuple[Reshaping, bool]:
    """Join stop a to a neighbour by a turn or an exchange of tails. Also say whether that is lawful."""
    b = data.around[unsigned(a), unsigned(below(rng, data.around.shape[1]))]
    own, other, variant = routes.route[a], routes.route[b], below(rng, 4)
    if other == UNROUTED or a == b or routes.succ[a] == b or routes.pred[a] == b:
        return Reshaping(UNCHANGED, 0, 0), True
    touch(routes, journal, own)
    touch(routes, journal, other)
    if own == other:
        return turn_between(data, routes, a, b, variant & 1 > 0), True
    return swap_tails(data, routes, a, b, variant & 1 > 0, variant & 2 > 0)
