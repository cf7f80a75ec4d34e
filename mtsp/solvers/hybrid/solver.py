"""The hybrid where every step keeps the rules."""

import itertools

import numpy as np

from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.competition import Competition
from mtsp.solvers.hybrid.data import search_data
from mtsp.solvers.hybrid.routes import UNROUTED, to_links
from mtsp.solvers.hybrid.schedule import Cooling
from mtsp.solvers.hybrid.sharing import share_routes
from mtsp.solvers.hybrid.starts import Starts
from mtsp.solvers.settings import Settings


class Hybrid(Competition):
    _annealers: list[Annealer]

    def __init__(self, problem: Problem, settings: Settings, start: Solution | None, bound: float) -> None:
        self._data = data = search_data(problem)
        super().__init__(problem, settings, bound, data)
        starts = Starts(problem, data, settings.seed)
        self._unit, self._way_out = starts.unit, data.from_base[data.stops].mean() * data.pace.mean()
        self._random = np.random.default_rng([settings.seed, 1])
        self._annealers = [Annealer(data, new_state(settings.seed, k)) for k in range(settings.workers or 1)]
        first = next(starts) if start is None else to_links(data, start.routes)
        self._fresh = itertools.chain([first] if start is None else [], starts)
        self._annealers[0].begin(first)
        self._take_records(self._annealers[:1])

    def _work(self, cooling: Cooling, progress: list[float], alone: bool) -> None:
        annealers, m = self._annealers, len(self._data.pace)
        if not (alone and m > 1):
            self._pool.run(lambda k: annealers[k].work(cooling, progress, np.ones(m, bool)))
            return
        owners = share_routes(self._data, annealers[0].routes, len(annealers), self._random)
        self._pool.run(lambda k: annealers[k].work(cooling, progress, owners == k))
        merged = annealers[0].routes.succ.copy()
        for annealer in annealers[1:]:
            np.copyto(merged, annealer.routes.succ, where=annealer.routes.route != UNROUTED)
        self._pool.run(lambda k: annealers[k].take(merged))
