"""The solver's kernels on one problem, and their verdicts in words."""

import math
from collections.abc import Iterator
from functools import cmp_to_key
from typing import NamedTuple

import numpy as np

from mtsp.kernels.fitness import TOLERANCE, fitter
from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.csa.candidates import candidate_pair
from mtsp.solvers.csa.mutations import REVERSE, mutate
from mtsp.solvers.csa.search import MOVED, begin, new_cursor
from mtsp.solvers.csa.sequence import sequence_length, signature
from mtsp.solvers.csa.tour import MAX, TOTAL, new_tour, search_setup
from mtsp.solvers.csa.trace import Trace, apply, local_search
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.words import from_to
from mtsp.support.words import length_text as number
from mtsp.teaching.player.deck import Verdict

MOST_LOGGED = 1_000_000
Fitness = tuple[float, float]
"""(max, total) as the search sees them: a forbidden empty route or leg has a prohibitive price."""


class Attempt(NamedTuple):
    """A reversal or a move, by the positions of c1 and c2."""

    operator: int
    c1_at: int
    c2_at: int

    @classmethod
    def logged(cls, row: np.void) -> "Attempt":
        return cls(int(row["operator"]), int(row["c1_at"]), int(row["c2_at"]))

    def on(self, sequence: Ints) -> Ints:
        changed = sequence.copy()
        apply(changed, *self)
        return changed

    def segment(self, positions: int) -> tuple[int, int]:
        """The positions that are turned over, or the one that is moved."""
        other = self.c2_at if self.operator == MOVED else (self.c1_at + 1) % positions
        return min(self.c2_at, other), max(self.c2_at, other)

    def marks(self, positions: int) -> dict[str, int]:
        return {"c1": self.c1_at, "c2": self.c2_at, "c3": (self.c1_at + 1) % positions}


class SearchProbe:
    def __init__(self, problem: Problem, settings: Settings | None = None) -> None:
        self.problem, self.setup = problem, search_setup(problem, settings or Settings(algorithm="csa"))
        self.directed = self.setup.space.directed  # Open routes make any problem one-way.
        self.positions = sequence_length(problem)
        self.pair_count = math.comb(self.positions, 2)

    def fitness(self, sequence: Ints) -> Fitness:
        tour = new_tour(self.problem)  # A new one, for the threads of several students share a probe.
        begin(self.setup, tour, new_cursor(), sequence)
        return float(tour.fitness[MAX]), float(tour.fitness[TOTAL])

    def improves(self, before: Ints, after: Ints) -> bool:
        return fitter(*self.fitness(after), *self.fitness(before))

    def identity(self, sequence: Ints) -> int:
        return int(signature(sequence, self.directed))

    def search(self, start: Ints) -> Trace:
        return local_search(self.problem, self.setup, start)

    def trace(self, start: Ints) -> Trace:
        """A search with its log."""
        count = local_search(self.problem, self.setup, start, most_logged=1).attempt_count
        return local_search(self.problem, self.setup, start, most_logged=min(count + 1, MOST_LOGGED))

    def candidate(self, seed: int, drawn: int) -> tuple[int, int]:
        first, last = candidate_pair(self.positions, new_state(seed)[0], drawn % self.pair_count)
        return int(first), int(last)

    def candidate_number(self, seed: int, pair: tuple[int, int]) -> int:
        """How many candidates are drawn before `pair`."""
        key, wanted = new_state(seed)[0], (min(pair), max(pair))
        numbers = (k for k in range(self.pair_count) if candidate_pair(self.positions, key, k) == wanted)
        return next(numbers, 0)

    def mutated(self, parent: Ints, pair: tuple[int, int]) -> Ints:
        child = parent.copy()
        mutate(child, REVERSE, *pair, new_state(0))
        return child

    def outcome(self, parent: Ints, child: Ints) -> Verdict:
        if self.identity(parent) == self.identity(child):
            return "same"
        if self.improves(parent, child):
            return "better"
        return "worse" if self.improves(child, parent) else "equal"

    def shown(self, length: float) -> float:
        """A length without the search's prohibitive prices."""
        return (
            math.inf
            if length >= min(self.setup.space.impassable, self.setup.idle_price or math.inf)
            else length
        )

    def reason(self, before: Fitness, after: Fitness) -> str:
        """Why `after` is fitter than `before`, or is not."""
        wins, old, new = fitter(*after, *before), self.fault(before), self.fault(after)
        if old and old == new:
            return f"the penalised length {'falls' if wins else 'does not fall'}, and there is still {old}"
        if old or new:
            return f"it does away with {old}" if wins else f"it leaves {new}"
        if not math.isclose(before[0], after[0], rel_tol=TOLERANCE):
            return f"max {'falls' if wins else 'rises'} {from_to(before[0], after[0])}"
        if math.isclose(before[1], after[1], rel_tol=TOLERANCE):
            return "max and total both stay as they are"
        total = f"total {'falls' if wins else 'rises'} {from_to(before[1], after[1])}"
        return f"max stays at {number(after[0])} and {total}"

    def fault(self, fitness: Fitness) -> str | None:
        if math.isfinite(self.shown(fitness[0])):
            return None
        is_idle = 0 < self.setup.idle_price <= fitness[0]
        return "a salesman with no city" if is_idle else "a leg that cannot be driven"


@cmp_to_key
def fittest_first(one: Fitness, other: Fitness) -> int:
    """A key to sort by. Plain tuples would rank by the rounding errors of equal maxima."""
    return int(fitter(*other, *one)) - int(fitter(*one, *other))


def accepted(trace: Trace) -> Iterator[tuple[np.void, Ints, Ints]]:
    """Each logged step that the search kept, with S before and after it."""
    before = trace.start
    for row in trace.attempts[trace.attempts["kept"]]:
        after = Attempt.logged(row).on(before)
        yield row, before, after
        before = after


def late_in_a_search(probe: SearchProbe, start: Ints, steps: int = 4) -> list[Ints]:
    """S before each of the last steps, when it is tidy enough to read, and then the local optimum."""
    return [start, *(after for _, _, after in accepted(probe.trace(start)))][-steps - 1 :]
