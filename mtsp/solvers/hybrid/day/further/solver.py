"""The hybrid under the further rules. In its routes, a salesman's start is a reload."""

from collections.abc import Sequence

import numpy as np

from mtsp.model.walk import Stops
from mtsp.solvers.hybrid.day.further.trips import RELOAD
from mtsp.solvers.hybrid.day.solver import DayCompetition, DayHybrid
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Ints


class WholeDayCompetition(DayCompetition):
    further = True

    def _lists(self, succ: Ints) -> list[Ints]:
        routes, reloads = super()._lists(succ), succ[len(succ) // 2 :] == RELOAD
        if not reloads.any():
            return routes
        return [
            np.insert(route, np.flatnonzero(reloads[route]) + 1, start)
            for route, start in zip(routes, self.problem.crew.starts, strict=True)
        ]

    def _links(self, routes: Sequence[Stops]) -> Ints:
        stops, reloads = [], np.full(len(self._data.place), UNROUTED, np.int32)
        for activities, start in zip(routes, self.problem.crew.starts, strict=True):
            route = np.asarray(activities, np.int32)
            is_stop = route != start
            reloads[route[:-1][is_stop[:-1] & ~is_stop[1:]]] = RELOAD
            stops.append(route[is_stop])
        return np.concatenate([super()._links(stops), reloads])


class WholeDayHybrid(DayHybrid):
    engine = WholeDayCompetition
