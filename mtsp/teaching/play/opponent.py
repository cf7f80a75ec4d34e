"""What CSA would do from any solution, one step at a time, and how good a solution can be."""

import math
from collections.abc import Iterator
from contextlib import closing
from functools import cached_property, lru_cache
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from mtsp.bounds.methods import work_on
from mtsp.bounds.proof import Proof
from mtsp.kernels.fitness import meets_bound
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.csa.search import REVERSED
from mtsp.solvers.csa.sequence import to_sequence
from mtsp.solvers.csa.solver import CompetitiveSearch
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.teaching.lessons.mutation import better_candidates
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, accepted

MOST_ITERATIONS = 100
MOST_STOPS_PROVED = 40
_MOST_PROVING_SLICES = 300
Kind = Literal["hand", "search", "mutation", "population"]


class Move(NamedTuple):
    kind: Kind
    attempt: Attempt | None
    """None where another member of the population takes over."""
    after: Ints
    longest: float


class Opponent:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.seed, self.probe = problem, seed, SearchProbe(problem)
        self._plan = lru_cache(1024)(self._make_plan)
        self._curve = lru_cache(8)(self._make_curve)

    def plan(self, sequence: Ints) -> tuple[Move, ...]:
        """The steps to the next fitter local optimum, or none if CSA finds nothing fitter."""
        return self._plan(sequence.tobytes())

    def curve(self, start: Ints) -> list[float]:
        """Max at the start and after each step, if CSA is left alone."""
        return self._curve(start.tobytes())

    def move(self, kind: Kind, attempt: Attempt | None, after: Ints) -> Move:
        return Move(kind, attempt, after, self.longest(after))

    def longest(self, sequence: Ints) -> float:
        return self.probe.shown(self.probe.fitness(sequence)[0])

    def is_optimal(self, sequence: Ints) -> bool:
        return (longest := self.longest(sequence)) < math.inf and meets_bound(longest, self.proof.bound)

    @cached_property
    def population_best(self) -> Solution:
        settings = Settings(algorithm="csa", seed=self.seed, workers=1)
        with closing(CompetitiveSearch(self.problem, settings)) as solver:
            while (status := solver.advance(0)).iteration < MOST_ITERATIONS and not status.exhausted:
                pass
        assert status.best is not None
        return status.best

    @cached_property
    def proof(self) -> Proof:
        """Bounded by a count, not by the clock, so that a link shows everybody the same."""
        proof = Proof(self.problem)
        proof.hear_of(self.population_best)
        for _ in islice(
            work_on(proof, prove=self.problem.size - 1 <= MOST_STOPS_PROVED), _MOST_PROVING_SLICES
        ):
            if proof.is_done:
                break
        return proof

    def _make_plan(self, key: bytes) -> tuple[Move, ...]:
        probe, sequence = self.probe, np.frombuffer(key, np.int32).copy()
        if steps := tuple(self._search(sequence)):
            return steps
        for drawn in better_candidates(probe, sequence, self.seed, 0):
            first, last = probe.candidate(self.seed, drawn)
            if first:  # A student can then make the same mutation, as a 2-opt.
                mutated = probe.mutated(sequence, (first, last))
                return self.move("mutation", Attempt(REVERSED, first - 1, last), mutated), *self._search(
                    mutated
                )
        best = to_sequence(self.population_best)
        return (self.move("population", None, best),) if probe.improves(sequence, best) else ()

    def _search(self, start: Ints) -> Iterator[Move]:
        return (
            self.move("search", Attempt.logged(row), after)
            for row, _, after in accepted(self.probe.trace(start))
        )

    def _make_curve(self, key: bytes) -> list[float]:
        sequence = np.frombuffer(key, np.int32).copy()
        curve = [self.longest(sequence)]
        while plan := self.plan(sequence):
            curve += [move.longest for move in plan]
            sequence = plan[-1].after
        return curve
