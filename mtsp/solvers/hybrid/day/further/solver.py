"""The hybrid under the further rules. In its routes, a salesman's start is a reload."""

from collections.abc import Sequence

import numpy as np

from mtsp.model.walk import Stops
from mtsp.solvers.hybrid.day.further.trips import RELOAD
from mtsp.solvers.hybrid.day.solver import DayCompetition, DayHybrid
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Ints

# Trips take long to sort out, so a few long rounds do better than many short ones.
_EFFORT_OF_RELOADS = 12.0


class WholeDayCompetition(DayCompetition):
    further = True

    def _effort(self) -> float:
        return _EFFORT_OF_RELOADS if self.problem.reloads else 1.0

    def _lists(self, succ: Ints) -> list[Ints]:
        """Each after its past."""
        routes, reloads, crew = super()._lists(succ), succ[len(succ) // 2 :] == RELOAD, self.problem.crew
        for k, start in enumerate(crew.starts) if reloads.any() else ():
            routes[k] = np.insert(
                routes[k], np.flatnonzero(reloads[[self.problem.size + k, *routes[k]]]), start
            )
        for k, kept in crew.past.kept.items() if crew.past else ():
            routes[k] = np.append(kept, routes[k])
        return routes

    def _links(self, routes: Sequence[Stops]) -> Ints:
        stops, reloads, past = [], np.full(len(self._data.place), UNROUTED, np.int32), self.problem.crew.past
        for k, (activities, start) in enumerate(zip(routes, self.problem.crew.starts, strict=True)):
            route = np.asarray(activities, np.int32)
            if past:
                route = route[np.flatnonzero(past.is_settled[route]).max(initial=-1) + 1 :]
            nodes, is_stop = np.append(self.problem.size + k, route), np.append(True, route != start)
            reloads[nodes[:-1][is_stop[:-1] & ~is_stop[1:]]] = RELOAD
            stops.append(route[is_stop[1:]])
        return np.concatenate([super()._links(stops), reloads])


class WholeDayHybrid(DayHybrid):
    engine = WholeDayCompetition
