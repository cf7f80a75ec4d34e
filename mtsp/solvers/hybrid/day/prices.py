"""What a route costs: its share of the longest, its driving, and a penalty for each rule that it breaks.

Each route has its own penalties. They rise while it breaks a rule and sink while it does not, so a breach
that cannot be mended where it is moves on to a route that may have room.
"""

from typing import NamedTuple

from mtsp.kernels.compiler import step, unsigned
from mtsp.solvers.hybrid.cost import AnnealingParams, cost
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.state import (
    DRIVEN,
    IDLE,
    IDLE_BEFORE,
    LATENESS,
    OVERLOAD,
    ROUTES,
    TOLLS,
    DayRoutes,
)
from mtsp.support.arrays import Floats

FOR_LATENESS, FOR_OVERLOAD, FOR_EXCESS = KINDS_OF_PENALTY = range(3)
RISE, HIGHEST_PENALTY = 1.15, 1e10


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


class Heights(NamedTuple):
    level: float
    """As in the plain hybrid's cost."""
    target: float
    """While squeezing, a route is penalised for what it has above this."""


@step
def length_cost(prices: Prices, penalties: Floats, heights: Heights, route: int, length: float) -> float:
    # Far above the level it grows only in a line, so that no length outweighs an unserved stop.
    bend = min(length, heights.level + prices.steepest * prices.annealing.softness)
    excess = max(0.0, length - heights.target)
    return (
        cost(prices.annealing, heights.level, bend)
        + prices.steepest * (length - bend)
        + penalties[unsigned(route), FOR_EXCESS] * excess
    )


@step
def change_in_cost(
    data: DayData, routes: DayRoutes, prices: Prices, penalties: Floats, heights: Heights
) -> float:
    change, new, old = (
        prices.idle * (routes.counts[IDLE] - routes.counts[IDLE_BEFORE]),
        routes.totals,
        routes.old_totals,
    )
    for k in range(routes.counts[ROUTES]):
        r = unsigned(routes.touched[k])
        change += (
            length_cost(prices, penalties, heights, r, routes.length[r])
            - length_cost(prices, penalties, heights, r, routes.old_length[r])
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
