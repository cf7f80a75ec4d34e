"""How a round's prices change: it cools, and then, unless the problem is large, it squeezes."""

import math

import numpy as np

from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.prices import HIGHEST_PENALTY, RISE, Prices
from mtsp.solvers.hybrid.schedule import Cooling, between, levelling_params

FIRST_PENALTY, _LOWEST_PENALTY = 5.0, 0.15
# From the start of the cooling to its end. Temperatures are in typical legs.
_TEMPERATURE, _TIDINESS, _DRIVING = (4.0, 0.11), (0.15, 0.045), (0.2, 0.04)
# As a share of a typical route, and in √(leg × route).
_FIRST_SOFTNESS, _LAST_SOFTNESS = 0.08, 0.0015
# Penalties settle where so many routes break a rule: at first a share of them, and in the end a number.
_FIRST_BROKEN, _LAST_BROKEN = 0.12, 0.2
# Of a quick try, and of a fresh start. There the penalties are held down for most of the round: where all
# routes are late they would soar at once, and freeze the routes as they are.
_MENDING_TEMPERATURE, _MENDING_BROKEN = ((3.0, 0.3), (20.0, 1.0)), (0.5, 0.05)
_MENDING_PENALTY, _HELD_DOWN = (2.0, 200.0), 0.85
# By the number of stops: the share of a round that squeezes, and its temperature.
_SQUEEZING = ((500, 1000), (0.7, 0.0))
_SQUEEZING_TEMPERATURE = ((100, 200, 500, 1000), (5.0, 1.9, 0.5, 0.2))
# The highest price of length, for each salesman. An unserved stop costs a few of the longest visits at it.
_STEEPEST, _UNSERVED_IN_VISITS = 4.0, 8.0


def mean_worth(data: DayData) -> float:
    """Priorities raise the price of an unserved stop so many times, and penalties have to keep up."""
    return max(1.0, data.worth / max(1, len(data.stops)))


def prices_at(data: DayData, cooling: Cooling, progress: float) -> Prices:
    unit, route, m, stops = cooling.unit, cooling.route, len(data.pace), len(data.stops)
    cooled, one_route = progress / (1 - float(np.interp(stops, *_SQUEEZING))), 1 / max(m, 4)
    squeezing = cooled > 1 and not (cooling.ceiling or cooling.mending)
    highest_penalty = HIGHEST_PENALTY * mean_worth(data)
    if cooling.levelling:
        annealing = levelling_params(cooling)
        driving, broken = annealing.tidiness, 0.0
    elif cooling.ceiling:
        annealing = AnnealingParams(between(unit, 0.01 * unit, progress), 0.01 * unit, 1.0, cooling.ceiling)
        driving, broken = _DRIVING[0], 0.0
    elif cooling.mending:
        heat = between(*_MENDING_TEMPERATURE[cooling.fresh], progress)
        annealing = AnnealingParams(unit * heat, route, 0.1, 0.0)
        driving, broken = 1.0, between(*_MENDING_BROKEN, progress) * one_route
        if cooling.fresh and progress < _HELD_DOWN:
            highest_penalty = between(*_MENDING_PENALTY, progress / _HELD_DOWN)
    elif squeezing:
        heat = float(np.interp(stops, *_SQUEEZING_TEMPERATURE))
        annealing = AnnealingParams(unit * heat, 0.1 * route, 0.08, 0.0)
        driving, broken = _DRIVING[1] + 0.08 * heat, (0.8 + m / 80) * one_route
    else:
        hard = max(cooling.least_softness, _LAST_SOFTNESS * math.sqrt(route * unit))
        softness = between(_FIRST_SOFTNESS * route, hard, cooled)
        annealing = AnnealingParams(
            unit * between(*_TEMPERATURE, cooled), softness, between(*_TIDINESS, cooled), 0.0
        )
        driving, broken = between(*_DRIVING, cooled), between(_FIRST_BROKEN, _LAST_BROKEN * one_route, cooled)
    unserved = _UNSERVED_IN_VISITS * _STEEPEST * m * (data.longest_visit + unit)
    return Prices(
        annealing=annealing,
        driving=driving,
        steepest=_STEEPEST * m,
        idle=0.0 if data.allow_idle else unserved / 2,
        unserved=unserved if data.allow_unserved else math.inf,
        fall=RISE ** (-broken / (1 - broken)),
        lowest_penalty=highest_penalty if cooling.ceiling else _LOWEST_PENALTY,
        highest_penalty=highest_penalty,
        squeezing=squeezing,
    )
