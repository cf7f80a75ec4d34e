"""What a route costs: its share of the longest, its driving, and a penalty for each rule that it breaks.

Each route has its own penalties. They rise while it breaks a rule and sink while it does not, so a breach
that cannot be mended where it is moves on to a route that may have room.
"""

from typing import NamedTuple

from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.cost import AnnealingParams, cost, price_of_length
from mtsp.solvers.hybrid.day.data import EARLIEST, LATEST, SERVICE, DayData, overtime
from mtsp.solvers.hybrid.day.state import (
    DRIVEN,
    IDLE,
    IDLE_BEFORE,
    LATENESS,
    OVERLOAD,
    ROUTES,
    SERVED,
    SPAN,
    TOLLS,
    DayRoutes,
    lateness_of,
)
from mtsp.support.arrays import Floats

FOR_LATENESS, FOR_OVERLOAD, FOR_EXCESS = KINDS_OF_PENALTY = range(3)
RISE, HIGHEST_PENALTY = 1.15, 1e10


@by_reference
class Prices(NamedTuple):
    annealing: AnnealingParams
    driving: float
    """Beside the duration, which alone would be blind to driving that fills a wait."""
    steepest: float
    """The highest price of length."""
    idle: float
    unserved: float
    fall: float
    """The factor by which the penalty for a rule that is kept sinks."""
    lowest_penalty: float
    highest_penalty: float
    squeezing: bool
    """Whether a route is also penalised for being as long as the best solution's longest."""


class Terms(NamedTuple):
    """All that a step is priced by."""

    prices: Prices
    penalties: Floats
    level: float
    """As in the plain hybrid's cost."""
    target: float
    """While squeezing, a route is penalised for what it has above this."""
    careful: bool
    """Whether to do without the short cuts that hold only as a rule."""


@step
def length_cost(terms: Terms, route: int, length: float) -> float:
    prices = terms.prices
    # Far above the level it grows only in a line, so that no length outweighs an unserved stop.
    bend = min(length, terms.level + prices.steepest * prices.annealing.softness)
    excess = max(0.0, length - terms.target)
    return (
        cost(prices.annealing, terms.level, bend)
        + prices.steepest * (length - bend)
        + terms.penalties[unsigned(route), FOR_EXCESS] * excess
    )


@step
def price_of_time(
    data: DayData, routes: DayRoutes, terms: Terms, route: int, detour: float, times: tuple[float, float]
) -> float:
    """What a detour and the lateness add to a route's cost, and the whole cost of its new length."""
    (length, lateness), r = times, unsigned(route)
    lateness = lateness_of(data, lateness, routes.totals[r, DRIVEN] + detour) + overtime(data, route, length)
    return (
        terms.prices.driving * detour * data.pace[r]
        + length_cost(terms, route, length)
        + terms.penalties[r, FOR_LATENESS] * (lateness - routes.totals[r, LATENESS])
    )


@step
def least_price(
    data: DayData, routes: DayRoutes, terms: Terms, route: int, a: int, there: float, stop: int, onward: float
) -> float:
    """The least that time can cost if a stop follows node `a`, by the route's sums and three windows.

    Most places are too dear by this alone, and need no head or tail.
    """
    r, at, before, times, totals = unsigned(route), unsigned(stop), unsigned(a), data.times, routes.totals
    prices, pace = terms.prices, data.pace[r]
    driving = (there + onward - routes.leg[before]) * pace
    growth, price = driving + times[at, SERVICE], prices.driving * driving
    if data.timed and not data.lazy:  # The exact price takes no longer than a close bound.
        return price
    if data.timed:
        growth -= totals[r, SPAN] - totals[r, DRIVEN] * pace - totals[r, SERVED]  # It may fill the waits.
        arrival = times[before, EARLIEST] + times[before, SERVICE] + there * pace
        next_arrival = max(arrival, times[at, EARLIEST]) + times[at, SERVICE] + onward * pace
        late = max(arrival - times[at, LATEST], next_arrival - times[unsigned(routes.succ[before]), LATEST])
        price += terms.penalties[r, FOR_LATENESS] * max(0.0, late - totals[r, LATENESS])
    slope = min(price_of_length(prices.annealing, terms.level, routes.length[r]), prices.steepest)
    return price + slope * max(0.0, growth)


@step
def change_in_cost(data: DayData, routes: DayRoutes, terms: Terms) -> float:
    prices, penalties, new, old = terms.prices, terms.penalties, routes.totals, routes.old_totals
    change = prices.idle * (routes.counts[IDLE] - routes.counts[IDLE_BEFORE])
    for k in range(routes.counts[ROUTES]):
        r = unsigned(routes.touched[k])
        change += (
            length_cost(terms, r, routes.length[r])
            - length_cost(terms, r, routes.old_length[r])
            + prices.driving * data.pace[r] * (new[r, DRIVEN] - old[r, DRIVEN])
            + penalties[r, FOR_LATENESS] * (new[r, LATENESS] - old[r, LATENESS])
            + penalties[r, FOR_OVERLOAD] * (new[r, OVERLOAD] - old[r, OVERLOAD]) * data.unit
            + (new[r, TOLLS] - old[r, TOLLS])
        )
    return change


@step
def adapt_penalties(routes: DayRoutes, prices: Prices, penalties: Floats, target: float) -> None:
    for route in range(len(penalties)):
        breaches = (
            routes.totals[route, LATENESS],
            routes.totals[route, OVERLOAD],
            routes.length[route] - target,
        )
        for kind in range(len(breaches)):
            penalty = penalties[route, kind] * (RISE if breaches[kind] > 0.0 else prices.fall)
            penalties[route, kind] = min(max(penalty, prices.lowest_penalty), prices.highest_penalty)
