"""What a route costs: its share of the longest, its driving, and a fine for each rule that it breaks.

Each route has its own fines. They rise while it breaks a rule and sink while it does not, so a breach that
cannot be mended where it is moves on to a route that may have room.
"""

from typing import NamedTuple

from mtsp.kernels.compiler import step, unsigned
from mtsp.solvers.hybrid.cost import AnnealingParams, cost
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.routes import DRIVEN, IDLE, IDLE_BEFORE, LATENESS, OVERLOAD, ROUTES, DayRoutes
from mtsp.support.arrays import Floats

FOR_LATENESS, FOR_OVERLOAD, FOR_EXCESS = KINDS_OF_FINE = range(3)
RISE, HIGHEST_FINE = 1.15, 1e10


class Prices(NamedTuple):
    annealing: AnnealingParams
    driving: float
    """Beside the duration, which alone would be blind to driving that fills a wait."""
    steepest: float
    """The highest price of length."""
    idle: float
    unserved: float
    fall: float
    """The factor by which the fine for a rule that is kept sinks."""
    lowest_fine: float
    highest_fine: float
    squeezing: bool
    """Whether a route is also fined for being as long as the best plan's longest."""


class Heights(NamedTuple):
    level: float
    """As in the plain hybrid's cost."""
    target: float
    """While squeezing, a route is fined for what it has above this."""


@step
def length_cost(prices: Prices, fines: Floats, heights: Heights, route: int, length: float) -> float:
    # Far above the level it grows only in a line, so that no length outweighs an unserved stop.
    bend = min(length, heights.level + prices.steepest * prices.annealing.softness)
    excess = max(0.0, length - heights.target)
    return (
        cost(prices.annealing, heights.level, bend)
        + prices.steepest * (length - bend)
        + fines[unsigned(route), FOR_EXCESS] * excess
    )


@step
def change_in_cost(
    data: DayData, routes: DayRoutes, prices: Prices, fines: Floats, heights: Heights
) -> float:
    change, new, old = (
        prices.idle * (routes.counts[IDLE] - routes.counts[IDLE_BEFORE]),
        routes.totals,
        routes.old_totals,
    )
    for k in range(routes.counts[ROUTES]):
        r = unsigned(routes.touched[k])
        change += (
            length_cost(prices, fines, heights, r, routes.length[r])
            - length_cost(prices, fines, heights, r, routes.old_length[r])
            + prices.driving * data.pace[r] * (new[r, DRIVEN] - old[r, DRIVEN])
            + fines[r, FOR_LATENESS] * (new[r, LATENESS] - old[r, LATENESS])
            + fines[r, FOR_OVERLOAD] * (new[r, OVERLOAD] - old[r, OVERLOAD]) * data.unit
        )
    return change


@step
def adapt_fines(routes: DayRoutes, prices: Prices, fines: Floats, target: float) -> None:
    for route in range(len(fines)):
        breaches = (
            routes.totals[route, LATENESS],
            routes.totals[route, OVERLOAD],
            routes.length[route] - target,
        )
        for kind in range(len(breaches)):
            fine = fines[route, kind] * (RISE if breaches[kind] > 0.0 else prices.fall)
            fines[route, kind] = min(max(fine, prices.lowest_fine), prices.highest_fine)
