"""The hybrid's loop: rounds of annealing compete, and the best distinct results are annealed for longer."""

import itertools
import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from mtsp.fitness import fitter
from mtsp.hybrid.routes import UNROUTED, to_links, to_lists
from mtsp.hybrid.schedule import STEPS_A_TICK, Cooling, plan
from mtsp.hybrid.searcher import Searcher
from mtsp.hybrid.sharing import share_routes
from mtsp.hybrid.starts import Starts
from mtsp.hybrid.world import world_of
from mtsp.jit import Ints
from mtsp.problem import Problem
from mtsp.randomness import new_state
from mtsp.settings import Settings
from mtsp.snapshot import meets_bound
from mtsp.solution import Solution
from mtsp.solver import Standing
from mtsp.threads import Team

# Roughly, on a laptop. It only shapes the plan: under a time limit, rounds follow the real clock.
_SECONDS_A_TICK = 0.003
_TIDYING = 0.015


class Member(NamedTuple):
    fitness: tuple[float, float]
    succ: Ints


class Hybrid:
    """Iteration 0 makes the first routes. In each later one, every worker makes a few thousand steps."""

    tidy_iterations = 0

    def __init__(self, problem: Problem, settings: Settings, start: Solution | None, bound: float) -> None:
        self._problem, self._bound, self._world = problem, bound, world_of(problem)
        self._starts = Starts(problem, self._world, settings.seed)
        self._random = np.random.default_rng([settings.seed, 1])
        workers = range(settings.workers or 1)
        self._searchers = [Searcher(self._world, new_state(settings.seed, k)) for k in workers]
        self._team = Team(len(workers))
        # Each iteration walks all routes a few times, which must not outweigh its steps.
        self._ticks = max(8, len(self._world.stops) // 2500)
        self._budget, self._timed = self._budget_of(settings)
        self._iteration, self._now, self._stride = -1, 0.0, float(self._ticks)
        self._leader = Member((math.inf, math.inf), np.empty(0, np.int32))
        self._best: Solution | None = None
        first = next(self._starts) if start is None else to_links(self._world, start.routes)
        self._fresh = itertools.chain([first] if start is None else [], self._starts)
        self._searchers[0].begin(first)
        self._take_records(self._searchers[:1])
        self._kept = (self._leader.fitness[0],) * 2
        self._iterations = self._search()

    def advance(self, seconds: float) -> Standing:
        now = seconds / _SECONDS_A_TICK if self._timed else float(max(0, self._iteration) * self._ticks)
        if self._iteration > 0:
            self._stride = now - self._now
        self._now = now
        cooling = next(self._iterations)
        self._iteration += 1
        if self._best is None:
            self._best = Solution(self._problem, to_lists(self._world, self._leader.succ))
        return Standing(self._best, self._iteration, self._kept, cooling=cooling)

    def trial(self) -> list[Ints]:
        return to_lists(self._world, self._searchers[0].routes.succ)

    def close(self) -> None:
        self._team.close()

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
        stops = len(self._world.stops)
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
        workers, end = len(self._searchers), self._now
        pool = [self._leader]
        for stage in plan((1.0 - _TIDYING) * ticks, len(self._world.stops), workers):
            parents = self._fresh if stage.fresh else itertools.cycle([member.succ for member in pool])
            at_once = min(workers, stage.members)
            for _ in range(stage.members // at_once):
                end += stage.ticks
                cooling = self._cooling(stage.ticks * workers / at_once, stage.fresh)
                pool += yield from self._round(list(itertools.islice(parents, at_once)), cooling, end)
                if self._is_optimal():
                    return
            pool = _best_distinct(pool)
        yield from self._tidy(_TIDYING * ticks)

    def _tidy(self, ticks: float) -> Iterator[bool]:
        cooling = self._cooling(ticks, False)._replace(ceiling=self._leader.fitness[0] or self._starts.unit)
        yield from self._round([self._leader.succ], cooling, self._now + ticks)

    def _cooling(self, ticks: float, fresh: bool) -> Cooling:
        unit, world, stops = self._starts.unit, self._world, len(self._world.stops)
        typical = unit * stops / len(world.pace) + world.from_base[world.stops].mean() * world.pace.mean()
        steps = max(0.0, ticks) * STEPS_A_TICK
        return Cooling(
            unit,
            max(unit, min(typical, self._leader.fitness[0])),
            steps / stops,
            fresh,
            not world.space.directed,
        )

    def _round(self, starts: list[Ints], cooling: Cooling, end: float) -> Generator[bool, None, list[Member]]:
        """Anneal each start on a worker of its own, or one on all of them, until the clock shows `end`."""
        searchers = self._searchers
        shared = len(starts) < len(searchers) and len(self._world.pace) > 1
        for searcher, succ in zip(searchers, itertools.cycle(starts)):
            searcher.begin(succ)
        done = 0.0
        while done < 1.0:
            if self._is_optimal() and not cooling.ceiling:
                return []
            left = (end - self._now) / max(self._stride, 1e-9)
            target = 1.0 if left < 1.5 else done + (1.0 - done) / left
            progress = np.linspace(done, target, self._ticks + 1)[1:].tolist()
            (self._work_together if shared else self._work_apart)(cooling, progress)
            self._take_records(searchers)
            longest = [float(searcher.routes.length.max()) for searcher in searchers]
            self._kept, done = (min(longest), max(longest)), target
            yield done < 1.0 or (self._is_optimal() and not cooling.ceiling)
        return [_member(searcher) for searcher in searchers]

    def _work_apart(self, cooling: Cooling, progress: list[float]) -> None:
        all_routes = np.ones(len(self._world.pace), bool)
        self._team.run(lambda k: self._searchers[k].work(cooling, progress, all_routes))

    def _work_together(self, cooling: Cooling, progress: list[float]) -> None:
        searchers = self._searchers
        owners = share_routes(self._world, searchers[0].routes, len(searchers), self._random)
        self._team.run(lambda k: searchers[k].work(cooling, progress, owners == k))
        merged = searchers[0].routes.succ.copy()
        for searcher in searchers[1:]:
            np.copyto(merged, searcher.routes.succ, where=searcher.routes.route != UNROUTED)
        self._team.run(lambda k: searchers[k].take(merged))

    def _take_records(self, searchers: list[Searcher]) -> None:
        for searcher in searchers:
            longest, total = searcher.record.fitness
            if fitter(longest, total, *self._leader.fitness):
                self._leader, self._best = _member(searcher), None

    def _is_optimal(self) -> bool:
        return meets_bound(self._leader.fitness[0], self._bound)


def _member(searcher: Searcher) -> Member:
    longest, total = searcher.record.fitness.tolist()
    return Member((longest, total), searcher.record.succ.copy())


def _best_distinct(pool: list[Member]) -> list[Member]:
    """Solutions with the same longest route count as one."""
    kept: list[Member] = []
    for member in sorted(pool, key=lambda member: member.fitness):
        if not kept or not math.isclose(member.fitness[0], kept[-1].fitness[0], rel_tol=1e-9):
            kept.append(member)
    return kept
