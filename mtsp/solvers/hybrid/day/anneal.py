"""The annealing loop under a day's rules."""

import numpy as np

from mtsp.kernels.compiler import kernel, rare_step, rolled_kernel, signed, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.hybrid.best import LONGEST, SHORTFALL, BestRoutes, change_in_fairness, note_if_best
from mtsp.solvers.hybrid.cost import draw_allowance, draw_level, find_level, price_of_length, settle_level
from mtsp.solvers.hybrid.day.choice import either
from mtsp.solvers.hybrid.day.data import DayData, worth_of
from mtsp.solvers.hybrid.day.further import recreate as further
from mtsp.solvers.hybrid.day.further.ruin import group_of, rearrange_trips
from mtsp.solvers.hybrid.day.prices import Prices, Terms, adapt_penalties, change_in_cost
from mtsp.solvers.hybrid.day.recreate import choose_order, place
from mtsp.solvers.hybrid.day.routes import retime_touched, settle
from mtsp.solvers.hybrid.day.ruin import MOST_RETRIED, reshape, ruin
from mtsp.solvers.hybrid.day.state import (
    DRIVEN,
    IDLE,
    IDLE_BEFORE,
    LATENESS,
    OVERLOAD,
    ROUTES,
    TOLLS,
    WORTH,
    DayRoutes,
)
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Floats, Ints, Words

_DEAREST = 4.0
_STEPS_A_PENALTY = 50
# Of two solutions that take as long, the one that waits more and drives less is kept.
_DRIVING_IN_TIES = 1e-4
_SQUEEZE = 0.9995
# Shares of the steps: around a stop in trouble, around one on a longer route, and with a change of shape.
_IN_TROUBLE, _ON_LONGER, _RESHAPED = 0.25, 0.2, 0.05
_ONLY_RESHAPED, _NEIGHBOURS_JOINED = 0.3, 12
# Where the triangle inequality may fail, an insertion can gain. So these steps are never given up early,
# and half of them leave no stop out.
_PATIENT = 0.25
# In typical legs: the driving that a levelling step may add where it only fills a wait, and rounding noise.
_SPARE, _NOISE = 0.5, 1e-9
# A length depends by this share on where its head and tail are joined.
_ROUNDING = 1e-13


@step
def _itself(data: DayData, stop: int) -> int:
    return stop


@step
def _no_reloads(data: DayData, routes: DayRoutes, stop: int, rng: Words) -> tuple[bool, bool]:
    return False, True


_place, _group_of = either(place, further.place), either(_itself, group_of)
_rearrange_trips = either(_no_reloads, rearrange_trips)


@rolled_kernel
def anneal(
    data: DayData,
    routes: DayRoutes,
    record: BestRoutes,
    prices: Prices,
    penalties: Floats,
    queue: Ints,
    troubled: Ints,
    waiting: Ints,
    centres: Ints,
    steps: int,
    rng: Words,
) -> None:
    """Insert the stops that are `waiting`. Then make steps around `centres`, and keep those that cost little.

    One kernel does both, since each kernel compiles its own copy of all that it calls.
    """
    params, best = prices.annealing, record.fitness
    level, target, in_trouble = settle_level(params, routes.length), np.inf, 0
    for stop in waiting:
        level, queue[0] = find_level(params, routes.length, level), stop
        terms = Terms(prices, penalties, level, target, True)
        price = _recreate(data, routes, terms, queue, 1, np.inf, prices.unserved, True, rng)
        settle(data, routes, price < np.inf)
    for k in range(steps):
        if k % _STEPS_A_PENALTY == 0:
            target = _SQUEEZE * best[LONGEST] if prices.squeezing and best[SHORTFALL] < 1 else np.inf
            adapt_penalties(routes, prices, penalties, target)
            in_trouble = _list_troubled(routes, centres, target, troubled)
        centre = _choose_centre(routes, centres, troubled, in_trouble, rng)
        price = price_of_length(params, level, _length_at(routes, centre)) + prices.driving
        allowance, count = draw_allowance(params, rng) * min(price, _DEAREST), 0
        level = draw_level(_length_at(routes, centre), rng) if params.levelling else level
        if data.allow_unserved:
            count = _take_unserved(data, routes, centre, troubled, in_trouble, queue, rng)
            for j in range(count):
                allowance += worth_of(data, queue[j]) * prices.unserved
        terms = Terms(prices, penalties, level, target, False)
        kept = _step(data, routes, terms, centre, queue, count, allowance, rng)
        settle(data, routes, kept)
        if kept:
            level = find_level(params, routes.length, level)
            note_day(data, routes, record)


@step
def _choose_centre(routes: DayRoutes, centres: Ints, troubled: Ints, in_trouble: int, rng: Words) -> int:
    centre, rival = centres[below(rng, len(centres))], centres[below(rng, len(centres))]
    luck = uniform(rng)
    if in_trouble and luck < _IN_TROUBLE:
        return signed(troubled[below(rng, in_trouble)])
    is_beaten = luck > 1 - _ON_LONGER and _length_at(routes, rival) > _length_at(routes, centre)
    return signed(rival if is_beaten else centre)


@step
def _take_unserved(
    data: DayData, routes: DayRoutes, centre: int, troubled: Ints, in_trouble: int, queue: Ints, rng: Words
) -> int:
    """Put a few unserved stops into `queue`, the centre first if it is one, and count them."""
    count = 0
    for k in range(2 + below(rng, 1 + below(rng, MOST_RETRIED - 1)) if in_trouble else 1):
        stop = _group_of(data, signed(troubled[below(rng, in_trouble)]) if k else centre)
        is_new = routes.route[stop] == UNROUTED
        for j in range(count):
            is_new &= queue[j] != stop
        if is_new:
            queue[count], count = stop, count + 1
    return count


@step
def _step(
    data: DayData,
    routes: DayRoutes,
    terms: Terms,
    centre: int,
    queue: Ints,
    count: int,
    allowance: float,
    rng: Words,
) -> bool:
    """Change the routes around `centre`, with `count` unserved stops in `queue`. Say whether to keep that."""
    prices, neighbours = terms.prices, min(_NEIGHBOURS_JOINED, data.near.shape[1])
    reshapes, lawful = _rearrange_trips(data, routes, centre, rng)
    if not reshapes and neighbours > 0 and uniform(rng) < _RESHAPED * data.walking:
        reshapes, lawful = True, reshape(data, routes, centre, data.near[centre, below(rng, neighbours)], rng)
    if not lawful:
        return False
    if not (reshapes and uniform(rng) < _ONLY_RESHAPED):
        count = ruin(data, routes, centre, queue, count, rng)
    retime_touched(data, routes)
    allowance -= change_in_cost(data, routes, terms)
    choose_order(data, queue, count, rng)
    patient = prices.annealing.levelling or (not data.metric and uniform(rng) < _PATIENT)
    unserved = np.inf if patient and uniform(rng) < 0.5 else prices.unserved
    most = np.inf if patient else allowance
    terms = Terms(prices, terms.penalties, terms.level, terms.target, most == np.inf)
    allowance -= _recreate(data, routes, terms, queue, count, most, unserved, False, rng)
    if allowance == -np.inf:
        return False
    if prices.annealing.levelling:
        return _is_no_worse(data, routes)
    for k in range(routes.counts[ROUTES]):
        if 0.0 < prices.annealing.ceiling * (1 + _ROUNDING) < routes.length[routes.touched[k]]:
            return False
    return allowance >= 0.0


@rare_step
def _recreate(
    data: DayData,
    routes: DayRoutes,
    terms: Terms,
    queue: Ints,
    count: int,
    most: float,
    unserved: float,
    thorough: bool,
    rng: Words,
) -> float:
    """Place the first `count` stops of `queue`. Return the price, or infinity once it passes `most`."""
    price = 0.0
    for k in range(count):
        left = most - price + terms.prices.idle * routes.counts[IDLE]
        price += _place(data, routes, terms, signed(queue[k]), left, unserved, thorough, rng)
        if price == np.inf:
            break
    return price


@rare_step
def _is_no_worse(data: DayData, routes: DayRoutes) -> bool:
    """Of a step from a valid solution, in the order of plans."""
    new, old, served, driven, tolls = routes.totals, routes.old_totals, 0.0, 0.0, 0.0
    for k in range(routes.counts[ROUTES]):
        r = unsigned(routes.touched[k])
        if new[r, LATENESS] + new[r, OVERLOAD] > 0.0:
            return False
        served, tolls = served + new[r, WORTH] - old[r, WORTH], tolls + new[r, TOLLS] - old[r, TOLLS]
        driven += (new[r, DRIVEN] - old[r, DRIVEN]) * data.pace[r]
    idle = 0 if data.allow_idle else routes.counts[IDLE] - routes.counts[IDLE_BEFORE]
    if served or idle:
        return served > 0.0 or (served == 0.0 and idle < 0)
    change = change_in_fairness(routes.length, routes.old_length, routes.touched, routes.counts[ROUTES])
    return tolls <= _NOISE * data.unit and (change < 0 or (change == 0 and driven <= _SPARE * data.unit))


@step
def _length_at(routes: DayRoutes, stop: int) -> float:
    route = routes.route[unsigned(stop)]
    return 0.0 if route == UNROUTED else routes.length[unsigned(route)]


@step
def _list_troubled(routes: DayRoutes, centres: Ints, target: float, troubled: Ints) -> int:
    """The stops that are unserved, or on a route that breaks a rule."""
    count = 0
    for stop in centres:
        route = routes.route[stop]
        if (
            route == UNROUTED
            or routes.totals[route, LATENESS] + routes.totals[route, OVERLOAD] > 0.0
            or routes.length[route] > target
        ):
            troubled[count], count = stop, count + 1
    return count


@kernel
def note_day(data: DayData, routes: DayRoutes, record: BestRoutes) -> None:
    """The shortfall is the worth unserved and a fraction for idle salesmen, or more if a rule is broken."""
    driving, breach, unserved = 0.0, 0.0, data.worth
    for route in range(len(routes.length)):
        driving += routes.totals[route, DRIVEN] * data.pace[route]
        breach += routes.totals[route, LATENESS] / data.unit + routes.totals[route, OVERLOAD]
        unserved -= routes.totals[route, WORTH]
    shortfall = unserved + (not data.allow_idle) * routes.counts[IDLE] / (len(routes.length) + 1)
    if breach > 0.0 or (shortfall > 0.0 and not data.allow_unserved):
        shortfall += data.worth + 1 + breach
    if shortfall <= record.fitness[SHORTFALL]:
        note_if_best(record, routes.succ, routes.length, shortfall, _DRIVING_IN_TIES * driving)
