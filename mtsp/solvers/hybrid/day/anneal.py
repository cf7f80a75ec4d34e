"""The annealing loop under a day's rules."""

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.fitness import fitter
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.hybrid.best import BestRoutes
from mtsp.solvers.hybrid.cost import draw_allowance, find_level, price_of_length, settle_level
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.prices import Prices, adapt_fines, change_in_cost
from mtsp.solvers.hybrid.day.recreate import choose_order, place
from mtsp.solvers.hybrid.day.routes import (
    IDLE,
    LATENESS,
    OVERLOAD,
    ROUTES,
    VISITS,
    DayRoutes,
    retime_touched,
    settle,
)
from mtsp.solvers.hybrid.day.ruin import reshape, ruin
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Floats, Ints, Words

_DEAREST = 4.0


@kernel
def build(data: DayData, routes: DayRoutes, prices: Prices, fines: Floats, stops: Ints, rng: Words) -> None:
    level = settle_level(prices.annealing, routes.length)
    for stop in stops:
        level = find_level(prices.annealing, routes.length, level)
        place(data, routes, prices, fines, level, stop, np.inf, rng)
        settle(data, routes, True)


@kernel
def anneal(
    data: DayData,
    routes: DayRoutes,
    record: BestRoutes,
    prices: Prices,
    fines: Floats,
    queue: Ints,
    troubled: Ints,
    steps: int,
    rng: Words,
) -> None:
    """Ruin and recreate, and keep each step that costs less than a random allowance."""
    params, knobs = prices.annealing, prices.knobs
    level, in_trouble = settle_level(params, routes.length), 0
    period = int(knobs[7])
    for k in range(steps):
        if k % period == 0:
            adapt_fines(routes, prices, fines)
            in_trouble = _list_troubled(data, routes, troubled)
        centre, rival = data.stops[below(rng, len(data.stops))], data.stops[below(rng, len(data.stops))]
        luck = uniform(rng)
        if in_trouble and luck < knobs[8]:
            centre = troubled[below(rng, in_trouble)]
        elif luck > knobs[9] and _length_at(routes, rival) > _length_at(routes, centre):
            centre = rival
        price = price_of_length(params, level, _length_at(routes, centre)) + prices.driving
        allowance = draw_allowance(params, rng) * min(price, _DEAREST)
        count, lawful = 0, True
        if routes.route[centre] == UNROUTED:
            queue[0], count = centre, 1
        if data.allow_unserved and in_trouble:
            extra = troubled[below(rng, in_trouble)]
            if routes.route[extra] == UNROUTED and extra != centre:
                queue[count], count = extra, count + 1
        allowance += prices.unserved * count if count else 0.0
        if uniform(rng) < knobs[10] and data.near.shape[1]:
            lawful = reshape(
                data, routes, centre, data.near[centre, below(rng, min(12, data.near.shape[1]))], rng
            )
        if routes.counts[ROUTES] == 0 or uniform(rng) > knobs[11]:
            count = ruin(data, routes, centre, queue, count, knobs, rng)
        retime_touched(data, routes)
        allowance -= change_in_cost(data, routes, prices, fines, level)
        choose_order(data, queue, count, rng)
        for j in range(count * lawful):
            # Where no insertion can gain, a step is given up as soon as it costs too much.
            most = allowance + prices.idle * routes.counts[IDLE] if data.metric else np.inf
            allowance -= place(data, routes, prices, fines, level, queue[j], most, rng)
            if allowance == -np.inf:
                break
        kept = lawful and allowance >= 0.0 and not _passes_ceiling(routes, params.ceiling)
        settle(data, routes, kept)
        if kept:
            level = find_level(params, routes.length, level)
            note_if_best(data, routes, record)


@step
def _length_at(routes: DayRoutes, stop: int) -> float:
    route = routes.route[unsigned(stop)]
    return 0.0 if route == UNROUTED else routes.length[unsigned(route)]


@step
def _passes_ceiling(routes: DayRoutes, ceiling: float) -> bool:
    for k in range(routes.counts[ROUTES]):
        if 0.0 < ceiling < routes.length[routes.touched[k]]:
            return True
    return False


@step
def _list_troubled(data: DayData, routes: DayRoutes, troubled: Ints) -> int:
    """The stops that are unserved, or on a route that breaks a rule."""
    count = 0
    for stop in data.stops:
        route = routes.route[stop]
        if route == UNROUTED or routes.totals[route, LATENESS] + routes.totals[route, OVERLOAD] > 0.0:
            troubled[count], count = stop, count + 1
    return count


@kernel
def note_if_best(data: DayData, routes: DayRoutes, record: BestRoutes) -> None:
    """A fitness is the longest route, the total and the shortfall, which counts first.

    That is the number of unserved stops and a fraction for idle salesmen, or more for a plan that is not valid.
    """
    longest, total, breach, unserved = 0.0, 0.0, 0.0, float(len(data.stops))
    for route in range(len(routes.length)):
        longest, total = max(longest, routes.length[route]), total + routes.length[route]
        breach += routes.totals[route, LATENESS] / data.unit + routes.totals[route, OVERLOAD]
        unserved -= routes.totals[route, VISITS]
    shortfall = unserved + (not data.allow_idle) * routes.counts[IDLE] / (len(routes.length) + 1)
    if breach > 0.0 or (shortfall > 0.0 and not data.allow_unserved):
        shortfall += len(data.stops) + 1 + breach
    best = record.fitness
    if shortfall < best[2] or (shortfall == best[2] and fitter(longest, total, best[0], best[1])):
        best[0], best[1], best[2] = longest, total, shortfall
        for node in range(len(routes.succ)):
            record.succ[node] = routes.succ[node]
