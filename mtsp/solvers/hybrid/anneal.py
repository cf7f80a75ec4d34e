"""The annealing loop."""

import numpy as np

from mtsp.kernels.compiler import rolled_kernel, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.hybrid.best import BestRoutes, change_in_fairness, note_if_best
from mtsp.solvers.hybrid.cost import (
    AnnealingParams,
    draw_allowance,
    draw_level,
    find_level,
    price_of_length,
    settle_level,
)
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.districts import RIM
from mtsp.solvers.hybrid.journal import TOUCHED, Journal, change_in_cost, close, undo_stops
from mtsp.solvers.hybrid.recreate import recreate
from mtsp.solvers.hybrid.routes import Routes
from mtsp.solvers.hybrid.ruin import ruin
from mtsp.support.arrays import Ints, Words

# This many steps in a row stay on one stretch of a route, which is then in the cache.
_STRETCH = 32
_HEED_A_PRICE = 0.3
_DEAREST = 4.0
_NOISE = 1e-9


@rolled_kernel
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
    for k in range(steps):
        if k % _STRETCH == 0:
            offset = _draw_stretch(routes, params, level, centres, rng)
        centre = centres[unsigned(offset + below(rng, _STRETCH)) % unsigned(len(centres))]
        length = routes.length[unsigned(routes.route[unsigned(centre)])]
        # Without this factor the longest routes freeze first, and the others waste their slack on noise.
        allowance = draw_allowance(params, rng) * min(price_of_length(params, level, length), _DEAREST)
        level = draw_level(length, rng) if params.levelling else level
        ruin(data, routes, journal, centre, rng)
        is_limited = data.metric and not params.levelling
        budget = allowance - change_in_cost(routes, journal, params, level) if is_limited else np.inf
        if not recreate(data, routes, journal, params, level, budget, rng):
            change = np.inf
        elif params.levelling:
            change = change_in_fairness(
                routes.length, journal.old_length, journal.touched, journal.counts[TOUCHED]
            )
            change = np.inf if journal.tolls[0] > _NOISE * routes.districts.price[RIM] else change
        else:
            change = change_in_cost(routes, journal, params, level)
        if change > allowance:
            undo_stops(routes, journal)
        elif abs(change) > _NOISE * params.temperature:
            level = find_level(params, routes.length, level)
            note_if_best(record, routes.succ, routes.length, 0.0, 0.0)
        close(routes, journal, change <= allowance)


@step
def _draw_stretch(routes: Routes, params: AnnealingParams, level: float, centres: Ints, rng: Words) -> int:
    """Where among the centres it begins."""
    while True:
        offset = below(rng, len(centres))
        length = routes.length[unsigned(routes.route[unsigned(centres[unsigned(offset)])])]
        if uniform(rng) < params.heed + _HEED_A_PRICE * price_of_length(params, level, length):
            return offset
