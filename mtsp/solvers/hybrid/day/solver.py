"""The hybrid under a day's rules: first any valid solution, and then the usual competition."""

import itertools
from collections.abc import Sequence

import numpy as np

from mtsp.kernels.randomness import new_state
from mtsp.model.distances import space_of
from mtsp.model.places import NOWHERE
from mtsp.model.solution import Draft, Solution
from mtsp.model.walk import Stops
from mtsp.solvers.hybrid.competition import Competition, Iterations
from mtsp.solvers.hybrid.day.annealer import DayAnnealer, steps_a_tick
from mtsp.solvers.hybrid.day.data import day_data
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.solvers.hybrid.schedule import STEPS_A_TICK, Cooling
from mtsp.solvers.hybrid.sharing import share_routes
from mtsp.solvers.hybrid.solver import Hybrid
from mtsp.solvers.interface import Status
from mtsp.support.arrays import Ints

_INSERTIONS_A_STEP = 40
# A round needs so many times the steps that one of the plain hybrid's does.
_EFFORT = 3
# Steps for each stop in the first round that looks for a valid solution. Each further one has twice as many.
_FIRST_MENDING = 20
# With fewer, threads gain more from a plan each than from sharing the routes of one.
_LEAST_ROUTES_A_WORKER, _LEAST_STOPS_SHARED = 2, 1500


class DayCompetition(Competition):
    further = False
    """Whether its kernels know the further rules."""
    _annealers: list[DayAnnealer]

    def _set_up(self, start: Draft | None) -> None:
        """`start` may break rules, and leave stops out."""
        problem, settings = self.problem, self.means.settings
        self._nodes = self._data = data = day_data(
            problem, self._ground, self._clock.end, further=self.further
        )
        self._steps = steps_a_tick(data)
        self.size = _EFFORT * len(data.stops) * STEPS_A_TICK // self._steps
        self._unit, served = data.unit, problem.crew.service.sum() / problem.salesmen
        self._way_out = served + float(np.median(data.from_base[problem.crew.stops])) * data.pace.mean()
        self._annealers = [
            DayAnnealer(data, new_state(settings.seed, k), fair=self.is_fair)
            for k in range(settings.workers or 1)
        ]
        self._random = np.random.default_rng([settings.seed, 1])
        # A hot round forgets where it began.
        self._fresh = (self.leader.succ for _ in itertools.count())
        self._begin_with(_lawful_part(start, data.stops) if start else [()] * problem.salesmen)

    def _begin_with(self, routes: Sequence[Stops]) -> None:
        """The other stops wait: the important first, and then those that few may serve."""
        problem, crew, first = self.problem, self.problem.crew, self._annealers[0]
        first.begin(self._links(routes))
        waiting = np.random.default_rng(self.means.settings.seed).permutation(self._data.stops)
        waiting = waiting[(first.routes.route[waiting] == UNROUTED) & (crew.group[waiting] == waiting)]
        able = crew.allowed.sum(axis=1)[crew.access[waiting]]
        priorities = np.bincount(crew.group, problem.day.priorities)[waiting]
        self._waiting = waiting[np.lexsort([able, -priorities])]
        self._build()

    @property
    def has_a_solution(self) -> bool:
        return self.leader.shortfall < self._data.worth + 1

    def _build(self) -> None:
        """Insert some of the stops that wait. All at once would keep Stop waiting."""
        first, at_once = self._annealers[0], _INSERTIONS_A_STEP * self._steps
        stops, self._waiting = np.split(self._waiting, [at_once])
        first.add(stops[first.routes.route[stops] == UNROUTED], self._cooling(0.0, True))
        if not len(self._waiting):
            first.begin(first.routes.succ)
            self._take_records([first])

    def prologue(self) -> Iterations:
        yield from self._finish_building()
        for attempt in itertools.count():
            ticks = max(16.0, _FIRST_MENDING * len(self._data.stops) / self._steps) * 2.0 ** min(attempt, 10)
            if 2 * ticks > self._clock.left:
                ticks = max(16.0, 0.8 * self._clock.left)
            cooling = self._cooling(ticks, attempt > 0)._replace(mending=True)
            rounds = self._round([self.leader.succ], cooling, self._clock.now + ticks)
            while not self.has_a_solution and next(rounds, None) is not None:
                yield self.has_a_solution
            if self.problem.allow_unserved and not self.has_a_solution:
                # At a mending's low penalties, no stop would be given up to keep a rule.
                self._annealers[0].begin(self.leader.succ)
                self.offer(self.sound_routes())
                self._begin_with(self.best_routes())
                yield from self._finish_building()
            if self.has_a_solution:
                return

    def _finish_building(self) -> Iterations:
        while len(self._waiting):
            yield None
            self._build()
        yield True

    def sound_routes(self) -> list[Ints]:
        """Those in the making, with only its past in place of each that breaks a rule."""
        kept = self.problem.crew.past.kept if self.problem.crew.past else {}
        broken = self._annealers[0].broken_routes()
        return [kept.get(k, route[:0]) if broken[k] else route for k, route in enumerate(self.trial())]

    def _work(self, cooling: Cooling, progress: list[float], alone: bool) -> None:
        annealers, data, pool = self._annealers, self._data, self.means.pool
        served = data.stops[annealers[0].routes.route[data.stops] != UNROUTED]
        has_routes_for_all = len(data.pace) >= _LEAST_ROUTES_A_WORKER * len(annealers)
        if alone and has_routes_for_all and len(served) >= _LEAST_STOPS_SHARED:
            by_route, by_node = self._deal_out(served)
            pool.run(lambda k: annealers[k].work(cooling, progress, by_node == k))
            self._merge(by_route, by_node)
        else:
            pool.run(lambda k: annealers[k].work(cooling, progress, np.ones(len(data.place), bool)))

    def _deal_out(self, served: Ints) -> tuple[Ints, Ints]:
        """A worker for each route, and for each node. Unserved stops go to any, but a pair's to the same."""
        routes, group = self._annealers[0].routes, self.problem.crew.group
        data = self._data._replace(space=space_of(self.problem), stops=served)
        by_route = share_routes(data, routes, len(self._annealers), self._random)
        by_node = by_route[routes.route[: len(data.place)]]
        unserved = np.flatnonzero(routes.route[: len(group)] == UNROUTED)
        by_node[unserved] = self._random.choice(by_route, len(group))[group[unserved]]
        return by_route, by_node

    def _merge(self, by_route: Ints, by_node: Ints) -> None:
        """Give all workers each other's routes and penalties, and the best record."""
        annealers = self._annealers
        succ, penalties = annealers[0].routes.succ.copy(), annealers[0].penalties.copy()
        for k, annealer in enumerate(annealers):
            np.copyto(succ, annealer.routes.succ, where=np.resize(by_node == k, len(succ)))  # Reloads too.
            penalties[by_route == k] = annealer.penalties[by_route == k]
        best = min((annealer.record for annealer in annealers), key=lambda record: record.fitness.tolist())
        for annealer in annealers:
            annealer.penalties[:] = penalties
            annealer.record.succ[:], annealer.record.fitness[:] = best.succ, best.fitness
        self.means.pool.run(lambda k: annealers[k].take(succ))


class DayHybrid(Hybrid):
    engine = DayCompetition
    competition: DayCompetition
    _makeshift: Solution | None = None

    def advance(self, seconds: float) -> Status:
        """Where stops may go unserved, the routes that are sound so far are a plan already."""
        status, problem = super().advance(seconds), self.competition.problem
        if problem.allow_unserved and status.best is None:
            plan = Draft(problem, self.competition.sound_routes())  # A past may leave even these unsound.
            if not plan.breaches and (self._makeshift is None or plan.shortfall < self._makeshift.shortfall):
                self._makeshift = Solution(problem, plan.activities)
        if self._makeshift and (status.best is None or self._makeshift.shortfall < status.best.shortfall):
            status.best = self._makeshift
        return status


def _lawful_part(start: Draft, servable: Ints) -> list[Ints]:
    """Without what no step would mend: stops with the wrong salesman, and pairs that are torn or reversed."""
    crew, size = start.problem.crew, start.problem.size
    routes = [np.array(route, np.int32) for route in start.activities]
    salesman, rank, is_wrong = np.full(size, -1), np.zeros(size), ~np.isin(np.arange(size), servable)
    for k, route in enumerate(routes):
        salesman[route], rank[route] = k, np.arange(len(route))
        is_wrong[route] |= ~crew.may_serve(route, k)
    givers = np.flatnonzero(crew.deliver_to != NOWHERE)
    takers = crew.deliver_to[givers]
    is_wrong[givers] |= (salesman[givers] != salesman[takers]) | (rank[givers] > rank[takers])
    is_left_out = np.isin(crew.group, crew.group[is_wrong])
    if crew.past:
        is_left_out &= ~crew.past.is_settled
    return [route[~is_left_out[route] | (route == crew.starts[k])] for k, route in enumerate(routes)]
