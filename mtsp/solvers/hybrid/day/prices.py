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

FOR_LATENESS, FOR_OVERLOAD = range(2)


class Prices(NamedTuple):
    annealing: AnnealingParams
    driving: float
    """Beside the duration, which alone would be blind to driving that fills a wait."""
    idle: float
    unserved: float
    rise: float
    fall: float
    """The factors by which fines change."""
    least_fine: float
    most_fine: float
    knobs: Floats


@step
def route_cost(
    data: DayData, prices: Prices, fines: Floats, level: float, route: int, length: float, totals: Floats
) -> float:
    r = unsigned(route)
    return (
        cost(prices.annealing, level, length)
        + prices.driving * data.pace[r] * totals[r, DRIVEN]
        + fines[r, FOR_LATENESS] * totals[r, LATENESS]
        + fines[r, FOR_OVERLOAD] * totals[r, OVERLOAD] * data.unit
    )


@step
def change_in_cost(data: DayData, routes: DayRoutes, prices: Prices, fines: Floats, level: float) -> float:
    change = prices.idle * (routes.counts[IDLE] - routes.counts[IDLE_BEFORE])
    for k in range(routes.counts[ROUTES]):
        route = routes.touched[k]
        change += route_cost(data, prices, fines, level, route, routes.length[route], routes.totals)
        change -= route_cost(data, prices, fines, level, route, routes.old_length[route], routes.old_totals)
    return change


@step
def adapt_fines(routes: DayRoutes, prices: Prices, fines: Floats) -> None:
    for route in range(len(fines)):
        for kind in range(2):
            factor = prices.rise if routes.totals[route, LATENESS + kind] > 0.0 else prices.fall
            fines[route, kind] = min(max(fines[route, kind] * factor, prices.least_fine), prices.most_fine)
