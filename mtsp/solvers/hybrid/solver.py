"""The hybrid's loop: rounds of annealing compete, and the best distinct results are annealed for longer."""

import itertools
import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from mtsp.kernels.fitness import fitter, meets_bound
from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.data import search_data
from mtsp.solvers.hybrid.routes import UNROUTED, to_links, to_lists
from mtsp.solvers.hybrid.schedule import STEPS_A_TICK, Cooling, plan
from mtsp.solvers.hybrid.sharing import share_routes
from mtsp.solvers.hybrid.starts import Starts
from mtsp.solvers.interface import Solver, Status
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.threads import WorkerPool

# Roughly, on a laptop. It only shapes the plan: under a time limit, rounds follow the real clock.
_SECONDS_A_TICK = 0.003
_TIDYING = 0.015


class Member(NamedTuple):
    fitness: tuple[float, float]
    succ: Ints


class Hybrid(Solver):
    """Iteration 0 makes the first routes. In each later one, every worker makes a few thousand steps."""

    def __init__(self, problem: Problem, settings: Settings, start: Solution | None, bound: float) -> None:
        self._problem, self._bound, self._data = problem, bound, search_data(problem)
        self._starts = Starts(problem, self._data, settings.seed)
        self._random = np.random.default_rng([settings.seed, 1])
        workers = range(settings.workers or 1)
        self._annealers = [Annealer(self._data, new_state(settings.seed, k)) for k in workers]
        self._pool = WorkerPool(len(workers))
        # Each iteration walks all routes a few times, which must not outweigh its steps.
        self._ticks = max(8, len(self._data.stops) // 2500)
        self._budget, self._timed = self._budget_of(settings)
        self._iteration, self._now, self._stride = -1, 0.0, float(self._ticks)
        self._leader = Member((math.inf, math.inf), np.empty(0, np.int32))
        self._best: Solution | None = None
        first = next(self._starts) if start is None else to_links(self._data, start.routes)
        self._fresh = itertools.chain([first] if start is None else [], self._starts)
        self._annealers[0].begin(first)
        self._take_records(self._annealers[:1])
        self._kept = (self._leader.fitness[0],) * 2
        self._iterations = self._search()

    def advance(self, seconds: float) -> Status:
        now = seconds / _SECONDS_A_TICK if self._timed else float(max(0, self._iteration) * self._ticks)
        if self._iteration > 0:
            self._stride = now - self._now
        self._now = now
        cooling = next(self._iterations)
        self._iteration += 1
        if self._best is None:
            self._best = Solution(self._problem, to_lists(self._data, self._leader.succ))
        return Status(self._best, self._iteration, self._kept, cooling=cooling)

    def trial(self) -> list[Ints]:
        return to_lists(self._data, self._annealers[0].routes.succ)

    def close(self) -> None:
        self._pool.close()

    def _budget_of(self, settings: Settings) -> tuple[float | None, bool]:
        """The ticks allowed, and whether they are read off the clock."""
        by_clock = None if settings.time_limit is None else settings.time_limit / _SECONDS_A_TICK
        by_count = None if settings.iterations is None else float(settings.iterations * self._ticks)
        if by_clock is not None and (by_count is None or by_count > 2 * by_clock):
            return by_clock, True
        return by_count, False

    def _search(self) -> Iterator[bool]:
        """Yield after each iteration: whether a round is still cooling."""
        yield True
        stops = len(self._data.stops)
        for attempt in itertools.count():
            if self._is_optimal():
                break
            ticks = max(50.0, stops / 10) * 2.0 ** min(attempt, 10)
            if self._budget is not None and not attempt:
                ticks = self._budget - self._now
            yield from self._compete(ticks)
        while True:
            yield from self._tidy(max(16.0, min(stops / 20, 300.0)))

    def _compete(self, ticks: float) -> Iterator[bool]:
        workers, end = len(self._annealers), self._now
        pool = [self._leader]
        for phase in plan((1.0 - _TIDYING) * ticks, len(self._data.stops), workers):
            parents = self._fresh if phase.fresh else itertools.cycle([member.succ for member in pool])
            at_once = min(workers, phase.members)
            for _ in range(phase.members // at_once):
                end += phase.ticks
                cooling = self._cooling(phase.ticks * workers / at_once, phase.fresh)
                pool += yield from self._round(list(itertools.islice(parents, at_once)), cooling, end)
                if self._is_optimal():
                    return
            pool = _best_distinct(pool)
        yield from self._tidy(_TIDYING * ticks)

    def _tidy(self, ticks: float) -> Iterator[bool]:
        cooling = self._cooling(ticks, False)._replace(ceiling=self._leader.fitness[0] or self._starts.unit)
        yield from self._round([self._leader.succ], cooling, self._now + ticks)

    def _cooling(self, ticks: float, fresh: bool) -> Cooling:
        unit, data, stops = self._starts.unit, self._data, len(self._data.stops)
        typical = unit * stops / len(data.pace) + data.from_base[data.stops].mean() * data.pace.mean()
        steps = max(0.0, ticks) * STEPS_A_TICK
        return Cooling(
            unit,
            max(unit, min(typical, self._leader.fitness[0])),
            steps / stops,
            fresh,
            not data.space.directed,
        )

    def _round(self, starts: list[Ints], cooling: Cooling, end: float) -> Generator[bool, None, list[Member]]:
        """Anneal each start on a worker of its own, or one on all of them, until the clock shows `end`."""
        annealers = self._annealers
        shared = len(starts) < len(annealers) and len(self._data.pace) > 1
        for annealer, succ in zip(annealers, itertools.cycle(starts)):
            annealer.begin(succ)
        done = 0.0
        while done < 1.0:
            if self._is_optimal() and not cooling.ceiling:
                return []
            left = (end - self._now) / max(self._stride, 1e-9)
            target = 1.0 if left < 1.5 else done + (1.0 - done) / left
            progress = np.linspace(done, target, self._ticks + 1)[1:].tolist()
            (self._work_together if shared else self._work_apart)(cooling, progress)
            self._take_records(annealers)
            longest = [float(annealer.routes.length.max()) for annealer in annealers]
            self._kept, done = (min(longest), max(longest)), target
            yield done < 1.0 or (self._is_optimal() and not cooling.ceiling)
        return [_member(annealer) for annealer in annealers]

    def _work_apart(self, cooling: Cooling, progress: list[float]) -> None:
        all_routes = np.ones(len(self._data.pace), bool)
        self._pool.run(lambda k: self._annealers[k].work(cooling, progress, all_routes))

    def _work_together(self, cooling: Cooling, progress: list[float]) -> None:
        annealers = self._annealers
        owners = share_routes(self._data, annealers[0].routes, len(annealers), self._random)
        self._pool.run(lambda k: annealers[k].work(cooling, progress, owners == k))
        merged = annealers[0].routes.succ.copy()
        for annealer in annealers[1:]:
            np.copyto(merged, annealer.routes.succ, where=annealer.routes.route != UNROUTED)
        self._pool.run(lambda k: annealers[k].take(merged))

    def _take_records(self, annealers: list[Annealer]) -> None:
        for annealer in annealers:
            longest, total = annealer.record.fitness
            if fitter(longest, total, *self._leader.fitness):
                self._leader, self._best = _member(annealer), None

    def _is_optimal(self) -> bool:
        return meets_bound(self._leader.fitness[0], self._bound)


def _member(annealer: Annealer) -> Member:
    longest, total = annealer.record.fitness.tolist()
    return Member((longest, total), annealer.record.succ.copy())


def _best_distinct(pool: list[Member]) -> list[Member]:
    """Solutions with the same longest route count as one."""
    kept: list[Member] = []
    for member in sorted(pool, key=lambda member: member.fitness):
        if not kept or not math.isclose(member.fitness[0], kept[-1].fitness[0], rel_tol=1e-9):
            kept.append(member)
    return kept
