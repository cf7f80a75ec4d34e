"""How a round's prices change as it cools."""

import math

import numpy as np

from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.prices import Prices
from mtsp.solvers.hybrid.day.tune import T
from mtsp.solvers.hybrid.schedule import Cooling, between

STRICT_FINE = 1e9
_UNSERVED_IN_ROUTES = 10.0


def prices_at(data: DayData, cooling: Cooling, progress: float) -> Prices:
    unit, route, m = cooling.unit, cooling.route, len(data.pace)
    least_fine = float(T["least"])
    broken = between(T["b0"], T["b1"] / max(m, 4), progress)
    """The share of routes that may break a rule."""
    driving = between(T["drv0"], T["drv1"], progress)
    if cooling.ceiling:
        annealing = AnnealingParams(between(unit, 0.01 * unit, progress), 0.01 * unit, 1.0, cooling.ceiling)
        driving, least_fine = T["drv1"], STRICT_FINE
    elif cooling.mending:
        annealing = AnnealingParams(unit * between(T["m0"], T["m1"], progress), T["ms"] * route, T["mt"], 0.0)
        broken, driving = between(T["mb"], T["mb"] / 10, progress) / max(m, 4), T["md"]
    else:
        hot, soft = (1.0, 1.0) if cooling.fresh else (T["again"], T["again_s"])
        softness = between(soft * T["s0"] * route, T["s1"] * math.sqrt(route * unit), progress)
        temperature = unit * between(hot * T["t0"], T["t1"], progress)
        annealing = AnnealingParams(temperature, softness, between(T["tid0"], T["tid1"], progress), 0.0)
    unserved = _UNSERVED_IN_ROUTES * m * data.longest_visit + _UNSERVED_IN_ROUTES * m * route
    return Prices(
        annealing=annealing,
        driving=float(driving),
        idle=0.0 if data.allow_idle else unserved / 2,
        unserved=unserved if data.allow_unserved else math.inf,
        rise=T["rise"],
        fall=T["rise"] ** (-broken / (1 - broken)),
        least_fine=least_fine,
        most_fine=STRICT_FINE,
        knobs=np.array(
            [
                T[k]
                for k in "near near2 bases scan strings longest apart period focus tour reshape only".split()
            ],
            float,
        ),
    )
