"""How large a population is, and how its members are made and judged.

Most of it depends on the share of a route that is spent on the way out. Where that is small, the problem is
nearly one tour, and balance is cheap to restore. Where it is large, the routes' districts decide.
"""

from typing import NamedTuple

import numpy as np

from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.schedule import STEPS_A_TICK, Warmth

FOUNDING = 0.32
"""The share of a population's time that may go to making its members."""
_MOST_STOPS, _LOOSE_CAP = 20_000, 1.5
_LEAST_MEMBERS, _STOPS_A_NEEDED_MEMBER = 5, 1000
_USUAL_MEMBERS, _MOST_MEMBERS, _STOPS_A_MEMBER = 120, 400, 4
_LEAST_OUTWARD, _MOST_OUTWARD = 0.1, 0.5
# Each pair is a constant, and a factor of the outward share.
_STEPS_A_STOP, _TEMPERATURE_AFTER = (3.5, 11.0), (0.1, 1.2)
_MOST_EXTRA_STEPS, _SWEPT = 3.0, 4.0
_SOFTNESS, _SOFTNESS_SPREAD, _SOFTNESS_AFTER = 0.033, 2.5, 0.7


class Recipe(NamedTuple):
    size: int
    """At most."""
    ticks: int
    """Of each member's round."""
    outward: float
    softness: float

    @property
    def swept(self) -> float:
        """The share of the members that begin as slices of a cake."""
        return _SWEPT * self.outward

    def varied_softness(self, random: np.random.Generator) -> float:
        """So that a further population finds other districts."""
        return self.softness * _SOFTNESS_SPREAD ** random.uniform(-1, 1)

    def warmth_after(self, last_softness: float) -> Warmth:
        temperature = _TEMPERATURE_AFTER[0] + _TEMPERATURE_AFTER[1] * self.outward
        return Warmth(temperature, _SOFTNESS_AFTER * last_softness)


def recipe_for(data: SearchData, route: float, way_out: float, ticks: float) -> Recipe | None:
    """None if so many ticks, of all workers together, are better spent on annealing."""
    stops = len(data.stops)
    # A tight cap forbids most children.
    is_free = data.most_stops >= min(stops - len(data.pace), _LOOSE_CAP * stops / len(data.pace))
    if not (data.alike and is_free and stops <= _MOST_STOPS):
        return None
    outward = float(np.clip(way_out / route, _LEAST_OUTWARD, _MOST_OUTWARD))
    least = max(1.0, stops * (_STEPS_A_STOP[0] + _STEPS_A_STOP[1] * outward) / STEPS_A_TICK)
    if FOUNDING * ticks < (_LEAST_MEMBERS + stops / _STOPS_A_NEEDED_MEMBER) * least:
        return None
    size = int(np.clip(stops // _STOPS_A_MEMBER, _USUAL_MEMBERS, _MOST_MEMBERS))
    each = np.clip(1.5 * FOUNDING * ticks / size, least, _MOST_EXTRA_STEPS * least)
    return Recipe(size, round(each), outward, _SOFTNESS * route / outward**2)
