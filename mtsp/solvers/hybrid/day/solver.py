"""The hybrid under a day's rules: first any valid solution, and then the usual competition."""

import itertools

import numpy as np

from mtsp.kernels.randomness import new_state
from mtsp.model.places import ANYBODY
from mtsp.model.solution import Draft
from mtsp.solvers.hybrid.competition import Competition, Iterations
from mtsp.solvers.hybrid.day.annealer import DayAnnealer, steps_a_tick
from mtsp.solvers.hybrid.day.data import day_data
from mtsp.solvers.hybrid.routes import UNROUTED, to_links
from mtsp.solvers.hybrid.schedule import STEPS_A_TICK, Cooling
from mtsp.solvers.hybrid.solver import Hybrid

_INSERTIONS_A_STEP = 40
# A round needs so many times the steps that one of the plain hybrid's does.
_EFFORT = 3
# Steps for each stop in the first round that looks for a valid solution. Each further one has twice as many.
_FIRST_MENDING = 20


class DayCompetition(Competition):
    _annealers: list[DayAnnealer]

    def _set_up(self, start: Draft | None) -> None:
        """`start` may break rules, and leave stops out."""
        problem, settings = self.problem, self.means.settings
        self._nodes = self._data = data = day_data(problem, self._compactness)
        self._steps = steps_a_tick(data)
        self.size = _EFFORT * len(data.stops) * STEPS_A_TICK // self._steps
        self._unit, served = data.unit, problem.crew.service.sum() / problem.salesmen
        self._way_out = served + float(np.median(data.from_base[problem.crew.stops])) * data.pace.mean()
        self._annealers = [
            DayAnnealer(data, new_state(settings.seed, k), fair=self.is_fair)
            for k in range(settings.workers or 1)
        ]
        # A hot round forgets where it began.
        self._fresh = (self.leader.succ for _ in itertools.count())
        first = self._annealers[0]
        first.begin(to_links(data, _lawful_part(start, data.stops) if start else [()] * problem.salesmen))
        waiting = np.random.default_rng(settings.seed).permutation(data.stops)
        waiting = waiting[first.routes.route[waiting] == UNROUTED]
        self._waiting = waiting[np.argsort(data.owner[waiting] == ANYBODY, kind="stable")]
        self._build()

    def _build(self) -> None:
        """Insert some of the stops that wait. All at once would keep Stop waiting."""
        first, at_once = self._annealers[0], _INSERTIONS_A_STEP * self._steps
        first.add(self._waiting[:at_once], self._cooling(0.0, True))
        self._waiting = self._waiting[at_once:]
        if not len(self._waiting):
            first.begin(first.routes.succ)
            self._take_records([first])

    def prologue(self) -> Iterations:
        while len(self._waiting):
            yield None
            self._build()
        yield True
        for attempt in itertools.count():
            ticks = max(16.0, _FIRST_MENDING * len(self._data.stops) / self._steps) * 2.0 ** min(attempt, 10)
            if 2 * ticks > self._clock.left:
                ticks = max(16.0, 0.8 * self._clock.left)
            cooling = self._cooling(ticks, attempt > 0)._replace(mending=True)
            rounds = self._round([self.leader.succ], cooling, self._clock.now + ticks)
            while not self.has_a_solution and next(rounds, None) is not None:
                yield self.has_a_solution
            if self.has_a_solution:
                return

    def _work(self, cooling: Cooling, progress: list[float], alone: bool) -> None:
        self.means.pool.run(lambda k: self._annealers[k].work(cooling, progress))


class DayHybrid(Hybrid):
    engine = DayCompetition


def _lawful_part(start: Draft, servable: np.ndarray) -> list[np.ndarray]:
    """Without the stops that are pinned to another, which no step would look for."""
    owner, routes = start.problem.crew.owner, (np.array(route, np.int32) for route in start.routes)
    return [
        route[np.isin(owner[route], (ANYBODY, salesman)) & np.isin(route, servable)]
        for salesman, route in enumerate(routes)
    ]
