"""The hybrid where every step keeps the rules."""

import itertools
from collections.abc import Generator, Iterator

import numpy as np

from mtsp.kernels.randomness import new_state
from mtsp.model.solution import Draft
from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.breeding.member import as_member
from mtsp.solvers.hybrid.breeding.population import Population
from mtsp.solvers.hybrid.breeding.recipe import FOUNDING, Recipe, recipe_for
from mtsp.solvers.hybrid.competition import Competition, Offspring
from mtsp.solvers.hybrid.data import SearchData, search_data
from mtsp.solvers.hybrid.routes import UNROUTED, to_links
from mtsp.solvers.hybrid.schedule import STEPS_A_TICK, Cooling
from mtsp.solvers.hybrid.sharing import share_routes
from mtsp.solvers.hybrid.solver import Hybrid
from mtsp.solvers.hybrid.starts import Starts
from mtsp.support.arrays import Ints

# Where it relinks, routes freeze at a lower temperature. If that is all it does, rounds need more steps.
_RELINKING_UNIT, _RELINKING_EFFORT = 0.45, 40
# With more one-way legs than this, breeding gains more.
_MOST_ONE_WAY_STOPS_RELINKED = 200
# Which base serves which district is settled early in a round, so a team gets more and hotter ones.
_TEAM_UNIT, _TEAM_EFFORT = 1.6, 0.4
# Routes are cramped within so many round trips to the farthest stop. Only the rest of them can change.
_CRAMPED = 1.14
# How they share the far stops is settled early in a round, so they get more and shorter ones.
_CRAMPED_EFFORT = 0.2
# With fewer routes, few swaps of tails restore the balance. They pay only where steps cannot move districts:
# in cramped routes, and in long ones that were not bred.
_LEAST_ROUTES_REGRAFTED, _LEAST_STOPS_REGRAFTED = 6, 2000
_MOST_POPULATIONS = 64
# A population's life is at most so many times as long as its founding, and it should agree before the end.
_LONGEST_LIFE, _AGREED_AT = 3.0, 0.85


class PlainCompetition(Competition):
    _annealers: list[Annealer]
    _has_bred = False

    def _set_up(self, start: Draft | None) -> None:
        problem, settings = self.problem, self.means.settings
        self._nodes = self._data = data = search_data(problem, self._ground)
        self.size = len(data.stops)
        self._starts = starts = Starts(problem, data, settings.seed)
        self._unit, self._way_out = starts.unit, data.from_base[data.stops].mean() * data.pace.mean()
        self._relinking = 0.0 if self._has_tolls else _relinking_share(data, starts)
        self._unit *= _RELINKING_UNIT if self._relinking else 1.0
        self.size *= _RELINKING_EFFORT if self._relinking == 1.0 else 1
        if problem.team:
            self._unit, self.size = _TEAM_UNIT * self._unit, int(_TEAM_EFFORT * self.size)
        is_plain = data.alike and data.reversible and not self._relinking and problem.salesmen > 1
        round_trips = 2 * data.pace[0] * data.from_base + data.service
        self._cramped_below = (
            _CRAMPED * float(round_trips[data.stops].max()) if is_plain and not self._loyalty else 0.0
        )
        self._random = np.random.default_rng([settings.seed, 1])
        self._recombines &= self._relinking < 1
        self._annealers = [
            Annealer(data, new_state(settings.seed, k), relinking=self._relinking, fair=self.is_fair)
            for k in range(settings.workers or 1)
        ]
        first = next(starts) if start is None else to_links(data, start.routes)
        self._fresh = itertools.chain([first] if start is None else [], starts)
        if self._loyalty:
            self._fresh = (self.leader.succ for _ in itertools.count())
        self._annealers[0].begin(first)
        self._take_records(self._annealers[:1])

    def rehearse(self) -> None:
        super().rehearse()
        data = self._data
        if data.alike:
            relinking = 0.0 if data.space.matrix is None else 0.5
            annealer = Annealer(data, new_state(0), relinking=relinking)
            annealer.begin(self.leader.succ)
            cooling = self._cooling(2.0, True)._replace(regrafts=True)
            annealer.work(cooling, [0.5] * 6, np.ones(len(data.pace), bool))
            members = [as_member(data, self.leader.succ)] * 2
            list(
                self._evolve(
                    Population(members, self._annealers, self.means.pool, self._unit, self._unit), 0.0
                )
            )

    def _cooling(self, ticks: float, fresh: bool) -> Cooling:
        cramped = self.leader.longest < self._cramped_below
        may_regraft = self._data.alike and not self._has_tolls and self._relinking < 1
        is_crude = not self._has_bred and len(self._data.stops) >= _LEAST_STOPS_REGRAFTED
        regrafts = may_regraft and (cramped or is_crude or self.problem.salesmen >= _LEAST_ROUTES_REGRAFTED)
        return super()._cooling(ticks, fresh)._replace(cramped=cramped, regrafts=regrafts)

    def _effort(self) -> float:
        return _CRAMPED_EFFORT if self._cooling(0.0, True).cramped else 1.0

    def _breed(self, ticks: float) -> Generator[bool, None, Offspring | None]:
        data, end, cooling = (
            self._data,
            self._clock.now + ticks,
            self._cooling(0.0, True)._replace(rough=True),
        )
        work = ticks * len(self._annealers) * self._clock.ticks / max(self._clock.mean_stride, 1e-9)
        recipe = recipe_for(data, cooling.route, self._way_out, work)
        if recipe is None or cooling.cramped or self._relinking or self._has_tolls or self.is_optimal:
            return None
        populations, took = list[Population](), 0.0
        while self._clock.now + 0.7 * took < end and len(populations) < _MOST_POPULATIONS:
            began = self._clock.now
            members = [] if populations else [as_member(data, self.leader.succ)]
            yield from self._found(members, recipe, cooling, began + FOUNDING * (end - began))
            softness = recipe.varied_softness(self._random) if populations else recipe.softness
            populations.append(Population(members, self._annealers, self.means.pool, self._unit, softness))
            yield from self._evolve(
                populations[-1], min(end - self._clock.now, _LONGEST_LIFE * (self._clock.now - began))
            )
            if self.is_optimal:
                return None
            took, self._has_bred = self._clock.now - began, True
        ranks = itertools.zip_longest(*(population.fittest() for population in populations))
        starts = itertools.cycle(succ for rank in ranks for succ in rank if succ is not None)
        return Offspring(starts, recipe.warmth_after(populations[0].softness)) if populations else None

    def _found(self, members: list[Ints], recipe: Recipe, cooling: Cooling, end: float) -> Iterator[bool]:
        """Add members, each from a start of its own and a short round, until the clock shows `end`."""
        points, made = (np.arange(recipe.ticks) + 0.5) / recipe.ticks, 0
        while len(members) < 2 or (
            self._clock.now < end and len(members) < recipe.size and not self.is_optimal
        ):
            for annealer in self._annealers:
                annealer.begin(self._starts.unlike_any(recipe.swept))
            for progress in np.array_split(points, -(-recipe.ticks // self._clock.ticks)):
                self._work(cooling, progress.tolist(), False)
                self._take_records(self._annealers)
                made += len(progress)
                if made >= self._clock.ticks:
                    made -= self._clock.ticks
                    yield True
            members += [as_member(self._data, annealer.routes.succ) for annealer in self._annealers]

    def _evolve(self, population: Population, ticks: float) -> Iterator[bool]:
        """An iteration breeds so many children that it takes about as long as any other."""
        began, bred = self._clock.now, 0
        at_once = 1 + 10 * self._clock.ticks * STEPS_A_TICK // (len(self._data.stops) + 1000)
        for generation in itertools.count():
            due = min(1.0, (self._clock.now - began) / (_AGREED_AT * ticks)) if ticks > 0 else 1.0
            for count in population.breed(due, self._random, at_once):
                bred += count
                if bred >= at_once:
                    bred = 0
                    if generation:
                        self._show(population)
                    yield True
            if population.is_spent or self._clock.now >= began + ticks or self.is_optimal:
                break
        self._show(population)

    def _show(self, population: Population) -> None:
        self._annealers[0].take(next(population.fittest()))
        self._take_records(self._annealers[:1])

    def _work(self, cooling: Cooling, progress: list[float], alone: bool) -> None:
        annealers, m = self._annealers, len(self._data.pace)
        if self._relinking or not (alone and m > 1):
            self.means.pool.run(lambda k: annealers[k].work(cooling, progress, np.ones(m, bool)))
            return
        owners = share_routes(self._data, annealers[0].routes, len(annealers), self._random)
        self.means.pool.run(lambda k: annealers[k].work(cooling, progress, owners == k))
        merged = annealers[0].routes.succ.copy()
        for annealer in annealers[1:]:
            np.copyto(merged, annealer.routes.succ, where=annealer.routes.route != UNROUTED)
        self.means.pool.run(lambda k: annealers[k].take(merged))


def _relinking_share(data: SearchData, starts: Starts) -> float:
    if not data.alike or len(data.stops) < 2:
        return 0.0
    if starts.is_scattered():
        return 1.0
    return 0.5 if data.space.directed and len(data.stops) <= _MOST_ONE_WAY_STOPS_RELINKED else 0.0


class PlainHybrid(Hybrid):
    engine = PlainCompetition
