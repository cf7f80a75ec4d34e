"""One local search from Python, with every attempt that the kernel made."""

from dataclasses import dataclass

import numpy as np

from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.csa.search import ATTEMPT, CHECKS, LOGGED, MOVED, begin, new_cursor, search
from mtsp.solvers.csa.sequence import move, randomise, reverse_at, sequence_length
from mtsp.solvers.csa.tour import MAX, TOTAL, SearchSetup, new_tour
from mtsp.support.arrays import Ints

_NO_LIMIT = 2**62


@dataclass(frozen=True, eq=False)
class Trace:
    start: Ints
    end: Ints
    max: float
    total: float
    checks: int
    attempts: np.ndarray
    """The first attempts, as rows of `search.ATTEMPT`. Steps that would leave S as it is are not tried."""
    attempt_count: int


def random_sequence(problem: Problem, seed: int) -> Ints:
    sequence = np.zeros(sequence_length(problem), np.int32)
    randomise(sequence, problem.depot, problem.salesmen, new_state(seed))
    return sequence


def local_search(problem: Problem, setup: SearchSetup, start: Ints, *, most_logged: int = 0) -> Trace:
    """Search from `start` to a local optimum, logging up to `most_logged` attempts."""
    tour, cursor, log = new_tour(problem), new_cursor(), np.empty(most_logged, ATTEMPT)
    begin(setup, tour, cursor, start)
    search(setup, tour, cursor, _NO_LIMIT, log if most_logged else None)
    logged, checks = int(cursor.counts[LOGGED]), int(cursor.counts[CHECKS])
    longest, total = float(tour.fitness[MAX]), float(tour.fitness[TOTAL])
    return Trace(start.copy(), tour.sequence[:-1].copy(), longest, total, checks, log[:logged].copy(), logged)


def apply(sequence: Ints, operator: int, c1_at: int, c2_at: int) -> None:
    """Make the step of a logged attempt, in place."""
    if operator == MOVED:
        move(sequence, int(c2_at), int(c1_at))
    else:
        reverse_at(sequence, int(c1_at), int(c2_at))
