"""What a plan like another is judged by, and the toll for a stop on a route that is not its keeper's."""

import itertools
from collections.abc import Sequence

import numpy as np

from mtsp.model.places import ANYBODY
from mtsp.model.solution import Draft
from mtsp.model.walk import Stops
from mtsp.solvers.hybrid.schedule import Cooling

# For each share of the stops that changes hands, the longest route must gain this much.
_WORTH = 0.22
# Among fewer stops, one that changes hands still counts as one in so many.
_LEAST_STOPS = 40
# In typical legs, at the start of a round: against the heat. It has faded by a share of the round.
_FIRST_TOLL, _FADED_AT = 0.3, 0.7
# By turns, for the tolls of fresh rounds. The first makes sure of few changes, even in a short run.
_FACTORS = (4.0, 1.0, 2.0, 0.7, 1.0)


class Loyalty:
    def __init__(self, like: Draft) -> None:
        crew = like.problem.crew
        self.keeper = np.full(like.problem.size, ANYBODY, np.int32)
        """By place. A stop that its salesman may no longer serve is as good as new."""
        for salesman, route in enumerate(like.routes):
            stops = np.array(route, np.int32)
            self.keeper[stops[crew.may_serve(stops, salesman)]] = salesman
        self._count = max(int((self.keeper != ANYBODY).sum()), _LEAST_STOPS)
        if crew.past:
            self.keeper[crew.past.is_settled] = ANYBODY
        self._kept_at_best, self._salesmen = int((self.keeper != ANYBODY).sum()), like.problem.salesmen
        self._factors, self._factor = itertools.cycle(_FACTORS), 1.0
        self._round: Cooling | None = None

    def handicap(self, routes: Sequence[Stops]) -> float:
        """The factor by which their lengths count. A stop that is left out has lost its salesman too."""
        salesman = np.repeat(np.arange(len(routes)), list(map(len, routes)))
        keeper = self.keeper[np.concatenate(routes).astype(np.int32)]
        return float(1 + _WORTH * (self._kept_at_best - (keeper == salesman).sum()) / self._count)

    def toll(self, longest: float, cooling: Cooling, progress: float) -> float:
        """What a change of hands adds to the handicap, in the annealing's terms of m × max."""
        if cooling is not self._round:
            self._round = cooling
            self._factor = next(self._factors) if cooling.fresh and not cooling.mending else 1.0
        heat = 0.0 if cooling.ceiling else max(0.0, 1 - progress / _FADED_AT)
        worth = _WORTH * self._salesmen * longest / self._count
        toll = self._factor * worth + _FIRST_TOLL * cooling.unit * heat**2
        return 0.0 if cooling.mending else float(np.float32(min(toll, 1e30)))  # Sums of these are exact.
