"""Rounds of annealing compete, and the best distinct results are annealed for longer."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from mtsp.kernels.fitness import meets_bound
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.model.walk import Stops
from mtsp.solvers.hybrid.best import LONGEST, BestRoutes, Member, best_distinct, precedes
from mtsp.solvers.hybrid.clock import Clock
from mtsp.solvers.hybrid.compactness import Compactness, Tariff
from mtsp.solvers.hybrid.data import Nodes
from mtsp.solvers.hybrid.districts import KEEPER, NO_GROUND, Districts
from mtsp.solvers.hybrid.loyalty import Loyalty
from mtsp.solvers.hybrid.recombining.recombiner import Recombiner, can_recombine
from mtsp.solvers.hybrid.recombining.stock import Stock, add_to_stock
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
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Floats, Ints
from mtsp.support.threads import WorkerPool

# The share of a competition that is left for the other routes, by how much shorter they are on average.
_SLACK, _FINISHING = (0.02, 0.2), (0.015, 0.3)
# A long competition begins with one that has this share of its time, for those who stop it early.
_PILOT_RUN, _LEAST_TICKS_OF_A_PILOT_RUN = 1 / 8, 800
# Up to this size fresh rounds find other districts than breeding does, so both get their turn.
_MOST_STOPS_FOR_BOTH = 600
_BREEDING_OF_BOTH, _BALANCING_OF_BOTH = 0.35, 0.15
# Each pair is for few routes and for many. With many, members differ in districts and annealing gains more.
_FEW_AND_MANY, _BREEDING, _FIRST_HEATING = (3, 10), (0.63, 0.32), (1.0, 2.7)
# For a later round of bred routes, in typical legs and as a share of the longest route.
_LATER_TEMPERATURE, _LATER_SOFTNESS = (0.3, 1.0), (0.02, 0.08)
# A share of a competition's time, spread over its last phases. A short competition gathers too few routes.
_RECOMBINING, _PHASES_RECOMBINED, _LEAST_TICKS_RECOMBINED = 0.2, 2, 100
# Of so many fresh rounds on one-way legs, every other is strict. Those find even plans with a long total.
_LEAST_MEMBERS_VARIED = 8

Iterations = Iterator[bool | None]
"""Yields after each iteration whether a round is still cooling, or None while it makes first routes."""


class Means(NamedTuple):
    """What all the competitions of a run share."""

    settings: Settings
    clock: Clock
    pool: WorkerPool
    like: Draft | None = None
    """The plan whose stops should keep their salesmen."""


class Offspring(NamedTuple):
    starts: Iterator[Ints]
    """Endless, and the best first."""
    warmth: Warmth


class Links(Protocol):
    @property
    def succ(self) -> Ints: ...
    @property
    def length(self) -> Floats: ...
    @property
    def districts(self) -> Districts: ...


class Contestant(Protocol):
    """One thread's search."""

    stock: Stock | None

    @property
    def routes(self) -> Links: ...
    @property
    def record(self) -> BestRoutes: ...
    def begin(self, succ: Ints) -> None: ...
    def forget_record(self) -> None: ...


class Competition(ABC):
    """The search of one problem, which an engine carries out."""

    size: int
    """The stops of a plain problem that takes as long to anneal."""
    _nodes: Nodes
    _annealers: Sequence[Contestant]
    _fresh: Iterator[Ints]
    """An endless supply of first routes."""
    _unit: float
    """A typical leg."""
    _way_out: float
    """From a base to a typical stop."""

    def __init__(self, problem: Problem, means: Means, start: Draft | None, bound: float) -> None:
        self.problem, self.means, self.bound, self._clock = problem, means, bound, means.clock
        self.is_fair = means.settings.then == "fair"
        self._compactness = Compactness(problem) if means.settings.compact else None
        self._loyalty = Loyalty(means.like) if means.like else None
        self._has_tolls = bool(self._compactness or self._loyalty)
        self._recombines = can_recombine(problem) and not self._has_tolls
        self._recombiner: Recombiner | None = None
        self._ground = self._compactness.ground if self._compactness else NO_GROUND
        if self._loyalty:
            self._ground = self._ground._replace(keeper=self._loyalty.keeper)
        self.leader = Member(np.empty(0, np.int32), np.full(2, np.inf))
        self.kept: tuple[float, float] | None = None
        self._set_up(start)

    @abstractmethod
    def _set_up(self, start: Draft | None) -> None: ...

    @abstractmethod
    def _work(self, cooling: Cooling, progress: list[float], alone: bool) -> None:
        """Have each worker make a tick at each point of the round. If `alone`, all began from one start."""

    def prologue(self) -> Iterations:
        """Until it has a solution."""
        yield True

    def rehearse(self) -> None:
        """Call the kernels that only a long run would reach."""
        recombiner, routes = Recombiner(self.problem, WorkerPool(1), 1, 0), self._annealers[0].routes
        add_to_stock(recombiner.stocks[0], routes.succ, routes.length, 0.0)
        next(recombiner.plans(self._nodes.stops, 0.0, 1))

    @property
    def has_a_solution(self) -> bool:
        return self.leader.shortfall < len(self._nodes.stops) + 1

    @property
    def is_optimal(self) -> bool:
        return not self.leader.shortfall and meets_bound(self.leader.longest, self.bound)

    def best_routes(self) -> list[Ints]:
        return self._lists(self.leader.succ)

    def trial(self) -> list[Ints]:
        return self._lists(self._annealers[0].routes.succ)

    def _lists(self, succ: Ints) -> list[Ints]:
        return to_lists(self._nodes, succ)

    def _links(self, routes: Sequence[Stops]) -> Ints:
        return to_links(self._nodes, routes)

    def offer(self, routes: Sequence[Stops]) -> None:
        """They lead if they are better. Not during a round."""
        self._annealers[0].begin(self._links(routes))
        self._take_records(self._annealers[:1])

    def also_begin_with(self, routes: Sequence[Stops]) -> None:
        """Offer them, and have every other fresh round begin there."""
        self.offer(routes)
        succ = self._links(routes)
        self._fresh = (start for usual in self._fresh for start in (usual, succ))

    def compete(self, ticks: float, finish: Callable[[float], Iterations] | None = None) -> Iterations:
        """Shorten the longest route. Unless that proves optimal, some of the ticks are left to `finish`."""
        clock, workers, end, finishing = self._clock, len(self._annealers), self._clock.now + ticks, 0.0
        if _PILOT_RUN * ticks > max(_LEAST_TICKS_OF_A_PILOT_RUN, shortest_round(self.size)):
            yield from self.compete(_PILOT_RUN * ticks, finish)
        else:
            yield from self._phase(prelude(ticks, self.size, workers), self._fresh)
        if finish:
            slack = 1 - self.leader.fitness[LONGEST:-1].mean() / (self.leader.longest or 1.0)
            finishing = ticks * float(np.interp(slack, _SLACK, _FINISHING))
        end -= finishing
        recombining = _RECOMBINING * (end - clock.now) if self._gathers_routes(ticks) else 0.0
        end -= recombining
        pool, both = [self.leader], self.size <= _MOST_STOPS_FOR_BOTH
        share = _BREEDING_OF_BOTH if both else self._by_routes(_BREEDING)
        offspring = yield from self._breed(share * (end - clock.now))
        if offspring and both:
            share = _BALANCING_OF_BOTH * (end - clock.now)
            members = max(workers, phases_for(4 * share, self.size, workers)[0].members)
            pool += yield from self._phase(Phase(members, share * workers / members, False), *offspring)
            offspring = None
        phases = phases_for(end - clock.now, int(self._effort() * self.size), workers)
        for k, phase in enumerate(phases):
            if offspring and not k:
                starts, (temperature, softness) = offspring
                heated = Warmth(self._by_routes(_FIRST_HEATING) * temperature, softness)
                found = yield from self._phase(phase._replace(fresh=False), starts, heated)
            else:
                parents = self._fresh if phase.fresh else itertools.cycle([member.succ for member in pool])
                softness = self._by_routes(_LATER_SOFTNESS) * self.leader.longest
                warmth = offspring and Warmth(self._by_routes(_LATER_TEMPERATURE), softness)
                found = yield from self._phase(phase, parents, warmth)
            if recombining and k >= len(phases) - _PHASES_RECOMBINED:
                yield from self._recombine(recombining / min(_PHASES_RECOMBINED, len(phases)))
            pool = best_distinct([*pool, *found, self.leader])
        if finish and not self.is_optimal:
            yield from finish(finishing)

    def try_briefly(self, ticks: float) -> Iterations:
        yield from self._phase(Phase(len(self._annealers), ticks, True), self._fresh)

    def tidy(self, ticks: float, *, levelling: bool = False) -> Iterations:
        """Shorten the leader's total by single steps, or level its routes. The longest does not grow."""
        cooling = self._cooling(ticks, False)
        handicap = self._loyalty.handicap(self.best_routes()) if self._loyalty else 1.0
        cooling = cooling._replace(ceiling=self.leader.longest / handicap or self._unit, levelling=levelling)
        yield from self._round([self.leader.succ], cooling, self._clock.now + ticks)

    def _by_routes(self, pair: tuple[float, float]) -> float:
        return float(np.interp(len(self._nodes.pace), _FEW_AND_MANY, pair))

    def _effort(self) -> float:
        """A factor on the steps that a fresh round needs."""
        return 1.0

    def _breed(self, ticks: float) -> Generator[bool, None, Offspring | None]:
        """Spend up to so many ticks on populations, where that pays."""
        yield from ()
        return None

    def _gathers_routes(self, ticks: float) -> bool:
        """Begin to, if it pays. No plan that leaves stops out can be put together from them."""
        if not self._recombines or self.leader.shortfall or ticks < _LEAST_TICKS_RECOMBINED:
            return False
        if self._recombiner is None:
            means, annealers = self.means, self._annealers
            self._recombiner = Recombiner(self.problem, means.pool, len(annealers), means.settings.seed)
            for annealer, stock in zip(annealers, self._recombiner.stocks, strict=True):
                annealer.stock = stock
        return True

    def _recombine(self, ticks: float) -> Iterations:
        assert self._recombiner
        end = self._clock.now + ticks
        plans = self._recombiner.plans(self._nodes.stops, self.leader.longest, self._clock.ticks)
        while self._clock.now < end and not self.is_optimal:
            for plan in next(plans):
                self.offer(plan)
            yield True

    def _phase(
        self, phase: Phase, parents: Iterator[Ints], warmth: Warmth | None = None
    ) -> Generator[bool, None, list[Member]]:
        workers, end, results = len(self._annealers), self._clock.now, []
        at_once = min(workers, phase.members)
        is_varied = phase.fresh and phase.members >= _LEAST_MEMBERS_VARIED and self._nodes.space.directed
        for k in range(phase.members // at_once):
            if self.is_optimal:
                break
            end += phase.ticks
            cooling = self._cooling(phase.ticks * workers / at_once, phase.fresh)
            cooling = cooling._replace(warmth=warmth, strict=is_varied and k % 2 == 1)
            results += yield from self._round(list(itertools.islice(parents, at_once)), cooling, end)
        return results

    def _cooling(self, ticks: float, fresh: bool) -> Cooling:
        unit, nodes, stops = self._unit, self._nodes, max(1, len(self._nodes.stops))
        typical = unit * stops / len(nodes.pace) + self._way_out
        steps = max(0.0, ticks) * STEPS_A_TICK
        route = max(unit, min(typical, self.leader.longest))
        tariff = self._compactness.tariff if self._compactness else Tariff()
        cooling = Cooling(unit, route, steps / stops, fresh, not nodes.space.directed)
        return cooling._replace(tariff=tariff, to_beat=self.leader.longest)

    def _round(self, starts: list[Ints], cooling: Cooling, end: float) -> Generator[bool, None, list[Member]]:
        """Anneal each start on a worker of its own, or one on all of them, until the clock shows `end`."""
        annealers, clock = self._annealers, self._clock
        for annealer, succ in zip(annealers, itertools.cycle(starts)):
            annealer.begin(succ)
        # A few stops have few orders, so tidying them takes few steps.
        ticks = min(clock.ticks, 1 + len(self._nodes.stops) // 3) if cooling.ceiling else clock.ticks
        done = 0.0
        while done < 1.0:
            if self.is_optimal and not cooling.ceiling:
                return []
            left = (end - clock.now) / max(clock.stride, 1e-9)
            target = 1.0 if left < 1.5 else done + (1.0 - done) / left
            progress = np.linspace(done, target, ticks + 1)[1:].tolist()
            for annealer in annealers if self._has_tolls else ():
                annealer.forget_record()  # An older one may be shorter only for lack of tolls.
                if self._loyalty:
                    toll = self._loyalty.toll(self.leader.longest, cooling, progress[-1])
                    annealer.routes.districts.price[KEEPER] = toll
            self._work(cooling, progress, len(starts) < len(annealers))
            self._take_records(annealers)
            done = target
            yield done < 1.0
        if self._compactness and not (cooling.ceiling or cooling.mending):
            self._compactness.adapt_to(to_lists(self._nodes, annealers[0].routes.succ))
        return [self._member(annealer) for annealer in annealers]

    def _take_records(self, annealers: Sequence[Contestant]) -> None:
        for annealer in annealers:
            if precedes(annealer.record.fitness, self.leader.fitness):
                member = self._member(annealer)
                self.leader = member if precedes(member.fitness, self.leader.fitness) else self.leader
        longest = [float(annealer.routes.length.max()) for annealer in annealers]
        self.kept = (min(longest), max(longest))

    def _member(self, annealer: Contestant) -> Member:
        member = Member(annealer.record.succ.copy(), annealer.record.fitness.copy())
        for aim in (self._compactness, self._loyalty):
            member.fitness[LONGEST:] *= aim.handicap(to_lists(self._nodes, member.succ)) if aim else 1.0
        return member
