"""The hybrid where every step keeps the rules."""

import itertools
from collections.abc import Generator, Iterator

import numpy as np

from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.competition import Competition
from mtsp.solvers.hybrid.data import search_data
from mtsp.solvers.hybrid.routes import UNROUTED, to_links
from mtsp.solvers.hybrid.schedule import P, STEPS_A_TICK, Cooling
from mtsp.solvers.hybrid.sharing import share_routes
from mtsp.solvers.hybrid.starts import Starts
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.solvers.hybrid.breeding.population import Population, as_member


class Hybrid(Competition):
    _annealers: list[Annealer]

    def __init__(self, problem: Problem, settings: Settings, start: Solution | None, bound: float) -> None:
        self._data = data = search_data(problem)
        super().__init__(problem, settings, bound, data)
        self._starts = starts = Starts(problem, data, settings.seed)
        self._unit, self._way_out = starts.unit, data.from_base[data.stops].mean() * data.pace.mean()
        self._random = np.random.default_rng([settings.seed, 1])
        self._annealers = [Annealer(data, new_state(settings.seed, k)) for k in range(settings.workers or 1)]
        first = next(starts) if start is None else to_links(data, start.routes)
        self._fresh = itertools.chain([first] if start is None else [], starts)
        self._annealers[0].begin(first)
        self._take_records(self._annealers[:1])

    def rehearse(self) -> None:
        members = [as_member(self._data, self._starts.unlike_any(0.5)) for _ in range(2)]
        population = Population(members, self._annealers, self._pool, self._unit, self._unit)
        for _ in population.breed(1, 1, self._random, 2):
            next(population.fittest())

    def _breed(self, ticks: float) -> Generator[bool, None, tuple[Iterator[Ints], float] | None]:
        data, end = self._data, self._now + (P["a"] + P["b"]) * ticks
        cooling = self._cooling(0.0, True)._replace(rough=True)
        outward = max(0.01, self._way_out / cooling.route)
        least = max(1.0, len(data.stops) * (P["init"] + P["initf"] * outward) / STEPS_A_TICK)
        affordable = P["a"] * ticks * len(self._annealers) * self._ticks / self._mean_stride
        if not (P["on"] and np.ptp(data.pace) == 0 and not self._problem.assigned and len(data.stops) < P["most"] and affordable >= P["least"] * least and outward < P["far"]):
            return None
        each = round(max(least, min(affordable / P["N"], P["imax"] * least)))
        populations: list[Population] = []
        took = 0.0
        while self._now + took < end and len(populations) < 64:
            began = self._now
            members = yield from self._members(cooling, each, outward, began + (end - began) * P["a"] / (P["a"] + P["b"]))
            if self._is_optimal():
                return None
            softness = P["c"] * cooling.route / outward**2 * (P["spread"] ** self._random.uniform(-1, 1) if populations else 1)
            populations.append(Population(members, self._annealers, self._pool, self._unit, softness))
            yield from self._evolve(populations[-1], min(end - self._now, P["slow"] * (self._now - began)))
            took = P["again"] * (self._now - began)
        if P["v"]: print(self._problem.name, len(data.pace), round(outward,3), len(members), each, len(populations), round(populations[-1].variety,2), round((end-self._now)/ticks,2), [round(p._generation.lengths.mean(1).min()/self._leader.longest*100-100,2) for p in populations][:8], flush=True)
        ranks = itertools.zip_longest(*(population.fittest() for population in populations))
        return (succ for rank in ranks for succ in rank if succ is not None), populations[0].softness

    def _members(self, cooling: Cooling, each: int, outward: float, end: float) -> Generator[bool, None, list[Ints]]:
        members: list[Ints] = []
        made = 0
        while len(members) < 2 or (self._now < end and len(members) < P["N"] and not self._is_optimal()):
            for annealer in self._annealers:
                annealer.begin(self._starts.unlike_any(P["sw0"] + P["sw"] * outward))
            for progress in np.array_split((np.arange(each) + 0.5) / each, -(-each // self._ticks)):
                self._work(cooling, progress.tolist(), False)
                self._take_records(self._annealers)
                made += len(progress)
                if made >= self._ticks:
                    made -= self._ticks
                    yield True
            members += [as_member(self._data, annealer.routes.succ) for annealer in self._annealers]
        return members

    def _evolve(self, population: Population, allowed: float) -> Iterator[bool]:
        stops = len(self._data.stops)
        began, haste, bred = self._now, max(1.0, P["h0"] * stops / 1000), 0
        at_once, g = 1 + 10 * self._ticks * STEPS_A_TICK // (stops + 1000), 0
        while not g or (population.idle_generations < 5 and self._now < began + allowed):
            due = min(1.0, (self._now - began) / (0.85 * allowed)) if allowed > 0 else 1.0
            for count in population.breed(haste, due, self._random, at_once):
                bred += count
                if bred >= at_once and g:
                    bred = 0
                    self._annealers[0].take(next(population.fittest()))
                    self._take_records(self._annealers[:1])
                    yield True
            g += 1
            haste = float(np.clip(haste * (1.1 if population.variety > max(0, 1 - due) + P["lax"] else 0.9), 1, 1 + stops / P["hmax"]))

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
