"""The hybrid's loop: rounds of annealing compete, and the best distinct results are annealed for longer."""

import itertools
import math
from abc import abstractmethod
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from mtsp.kernels.fitness import fitter, meets_bound
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.hybrid.best import BestRoutes
from mtsp.solvers.hybrid.data import Nodes
from mtsp.solvers.hybrid.routes import to_links, to_lists
from mtsp.solvers.hybrid.schedule import (
    STEPS_A_TICK,
    Cooling,
    Phase,
    Warmth,
    phases_for,
    prelude,
    shortest_round,
)
from mtsp.solvers.interface import Solver, Status
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Floats, Ints
from mtsp.support.threads import WorkerPool

# Roughly, on a laptop. It only shapes the schedule: under a time limit, rounds follow the real clock.
_SECONDS_A_TICK = 0.003
_TIDYING = 0.015
# By the number of stops: the ticks in which the total is shortened, once the longest route is optimal.
_LAST_TIDYING = ((8, 40, 2000, 6000), (16, 96, 96, 300))
# A long competition begins with one that has this share of its time, for those who stop it early.
_PILOT_RUN, _LEAST_TICKS_OF_A_PILOT_RUN = 1 / 8, 800
# Up to this size fresh rounds find other districts than breeding does, so both get their turn.
_MOST_STOPS_FOR_BOTH = 600
_BREEDING_OF_BOTH, _BALANCING_OF_BOTH = 0.35, 0.15
# Each pair is for few routes and for many. With many, members differ in districts and annealing gains more.
_FEW_AND_MANY, _BREEDING, _FIRST_HEATING = (3, 10), (0.63, 0.32), (1.0, 2.7)
# For a later round of bred routes, in typical legs and as a share of the longest route.
_LATER_TEMPERATURE, _LATER_SOFTNESS = (0.3, 1.0), (0.02, 0.08)


class Member(NamedTuple):
    succ: Ints
    longest: float = math.inf
    total: float = math.inf
    shortfall: float = 0.0
    """What it leaves undone, which counts before its lengths. Above the number of stops, it is not valid."""


class Offspring(NamedTuple):
    starts: Iterator[Ints]
    """Endless, and the best first."""
    warmth: Warmth


class Links(Protocol):
    @property
    def succ(self) -> Ints: ...
    @property
    def length(self) -> Floats: ...


class Contestant(Protocol):
    """One thread's search."""

    @property
    def routes(self) -> Links: ...
    @property
    def record(self) -> BestRoutes: ...
    def begin(self, succ: Ints) -> None: ...


class Competition(Solver):
    """Iteration 0 makes the first routes. In each later one, every worker makes a few thousand steps."""

    _annealers: Sequence[Contestant]
    _fresh: Iterator[Ints]
    """An endless supply of first routes."""
    _unit: float
    """A typical leg."""
    _way_out: float
    """From a base to a typical stop."""

    def __init__(self, problem: Problem, settings: Settings, bound: float, nodes: Nodes) -> None:
        self._problem, self._bound, self._nodes = problem, bound, nodes
        self._pool = WorkerPool(settings.workers or 1)
        # Each iteration walks all routes a few times, which must not outweigh its steps.
        self._ticks = max(8, len(nodes.stops) // 2500)
        self._size = len(nodes.stops)
        """The stops of a plain problem that takes as long to anneal."""
        self._budget, self._timed = self._budget_of(settings)
        self._iteration, self._now, self._stride = -1, 0.0, float(self._ticks)
        self._mean_stride = self._stride
        self._leader = Member(np.empty(0, np.int32), shortfall=math.inf)
        self._best: Solution | None = None
        self._taken: Solution | None = None
        self._kept: tuple[float, float] | None = None
        self._iterations = self._search()

    @abstractmethod
    def _work(self, cooling: Cooling, progress: list[float], alone: bool) -> None:
        """Have each worker make a tick at each point of the round. If `alone`, all began from one start."""

    def _prologue(self) -> Iterator[bool]:
        yield True

    def advance(self, seconds: float) -> Status:
        now = seconds / _SECONDS_A_TICK if self._timed else float(max(0, self._iteration) * self._ticks)
        if self._iteration > 0:
            self._stride = now - self._now
            self._mean_stride += (self._stride - self._mean_stride) / min(self._iteration, 20)
        self._now = now
        cooling = next(self._iterations)
        self._iteration += 1
        if self._best is None and self._has_a_solution():
            self._best = Solution(self._problem, to_lists(self._nodes, self._leader.succ))
        return Status(self._best, self._iteration, self._kept, cooling=cooling)

    def learn(self, bound: float, solution: Solution | None) -> None:
        self._bound = bound
        if solution is not None and solution is not self._taken:
            self._taken = solution
            self._annealers[0].begin(to_links(self._nodes, solution.routes))
            self._take_records(self._annealers[:1])
            self._iterations = self._search()

    def trial(self) -> list[Ints]:
        return to_lists(self._nodes, self._annealers[0].routes.succ)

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
        yield from self._prologue()
        for attempt in itertools.count():
            if self._is_optimal():
                break
            ticks = max(50.0, self._size / 10) * 2.0 ** min(attempt, 10)
            if self._budget is not None and not attempt:
                ticks = self._budget - self._now
            yield from self._compete(ticks)
        while True:
            yield from self._tidy(float(np.interp(len(self._nodes.stops), *_LAST_TIDYING)))

    def _compete(self, ticks: float) -> Iterator[bool]:
        workers, end = len(self._annealers), self._now + (1.0 - _TIDYING) * ticks
        if _PILOT_RUN * ticks > max(_LEAST_TICKS_OF_A_PILOT_RUN, shortest_round(self._size)):
            yield from self._compete(_PILOT_RUN * ticks)
        else:
            yield from self._phase(prelude(ticks, self._size, workers), self._fresh)
        pool, both = [self._leader], self._size <= _MOST_STOPS_FOR_BOTH
        share = _BREEDING_OF_BOTH if both else self._by_routes(_BREEDING)
        offspring = yield from self._breed(share * (end - self._now))
        if offspring and both:
            share = _BALANCING_OF_BOTH * (end - self._now)
            members = max(workers, phases_for(4 * share, self._size, workers)[0].members)
            pool += yield from self._phase(Phase(members, share * workers / members, False), *offspring)
            offspring = None
        for k, phase in enumerate(phases_for(end - self._now, self._size, workers)):
            if offspring and not k:
                starts, (temperature, softness) = offspring
                heated = Warmth(self._by_routes(_FIRST_HEATING) * temperature, softness)
                found = yield from self._phase(phase._replace(fresh=False), starts, heated)
            else:
                parents = self._fresh if phase.fresh else itertools.cycle([member.succ for member in pool])
                softness = self._by_routes(_LATER_SOFTNESS) * self._leader.longest
                warmth = offspring and Warmth(self._by_routes(_LATER_TEMPERATURE), softness)
                found = yield from self._phase(phase, parents, warmth)
            pool = _best_distinct(pool + found)
        if not self._is_optimal():
            yield from self._tidy(_TIDYING * ticks)

    def _by_routes(self, pair: tuple[float, float]) -> float:
        return float(np.interp(len(self._nodes.pace), _FEW_AND_MANY, pair))

    def _breed(self, ticks: float) -> Generator[bool, None, Offspring | None]:
        """Spend up to so many ticks on populations, where that pays."""
        yield from ()
        return None

    def _phase(
        self, phase: Phase, parents: Iterator[Ints], warmth: Warmth | None = None
    ) -> Generator[bool, None, list[Member]]:
        workers, end, results = len(self._annealers), self._now, []
        at_once = min(workers, phase.members)
        for _ in range(phase.members // at_once):
            if self._is_optimal():
                break
            end += phase.ticks
            cooling = self._cooling(phase.ticks * workers / at_once, phase.fresh)._replace(warmth=warmth)
            results += yield from self._round(list(itertools.islice(parents, at_once)), cooling, end)
        return results

    def _tidy(self, ticks: float) -> Iterator[bool]:
        cooling = self._cooling(ticks, False)._replace(ceiling=self._leader.longest or self._unit)
        yield from self._round([self._leader.succ], cooling, self._now + ticks)

    def _cooling(self, ticks: float, fresh: bool) -> Cooling:
        unit, nodes, stops = self._unit, self._nodes, max(1, len(self._nodes.stops))
        typical = unit * stops / len(nodes.pace) + self._way_out
        steps = max(0.0, ticks) * STEPS_A_TICK
        return Cooling(
            unit,
            max(unit, min(typical, self._leader.longest)),
            steps / stops,
            fresh,
            not nodes.space.directed,
        )

    def _round(self, starts: list[Ints], cooling: Cooling, end: float) -> Generator[bool, None, list[Member]]:
        """Anneal each start on a worker of its own, or one on all of them, until the clock shows `end`."""
        annealers = self._annealers
        for annealer, succ in zip(annealers, itertools.cycle(starts)):
            annealer.begin(succ)
        done = 0.0
        while done < 1.0:
            if self._is_optimal() and not cooling.ceiling:
                return []
            left = (end - self._now) / max(self._stride, 1e-9)
            target = 1.0 if left < 1.5 else done + (1.0 - done) / left
            progress = np.linspace(done, target, self._ticks + 1)[1:].tolist()
            self._work(cooling, progress, len(starts) < len(annealers))
            self._take_records(annealers)
            done = target
            yield done < 1.0 or (self._is_optimal() and not cooling.ceiling)
        return [_member(annealer) for annealer in annealers]

    def _take_records(self, annealers: Sequence[Contestant]) -> None:
        for annealer in annealers:
            own, leader = Member(annealer.record.succ, *annealer.record.fitness), self._leader
            if own.shortfall < leader.shortfall or (
                own.shortfall == leader.shortfall and fitter(*own[1:3], leader.longest, leader.total)
            ):
                self._leader, self._best = _member(annealer), None
        longest = [float(annealer.routes.length.max()) for annealer in annealers]
        self._kept = (min(longest), max(longest))

    def _has_a_solution(self) -> bool:
        return self._leader.shortfall < len(self._nodes.stops) + 1

    def _is_optimal(self) -> bool:
        return not self._leader.shortfall and meets_bound(self._leader.longest, self._bound)


def _member(annealer: Contestant) -> Member:
    return Member(annealer.record.succ.copy(), *annealer.record.fitness.tolist())


def _best_distinct(pool: list[Member]) -> list[Member]:
    """Solutions with the same longest route count as one."""
    kept: list[Member] = []
    for member in sorted(pool, key=lambda member: (member.shortfall, member.longest, member.total)):
        if not kept or not math.isclose(member.longest, kept[-1].longest, rel_tol=1e-9):
            kept.append(member)
    return kept
