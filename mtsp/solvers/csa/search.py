"""The local search, reverse/move. It can pause after any check, and can log each attempt."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.solvers.csa.operators import predict_move, predict_reverse
from mtsp.solvers.csa.prefilter import hopeless_neighbours
from mtsp.solvers.csa.sequence import move, reverse_at
from mtsp.solvers.csa.tour import MAX, SLACK, TOTAL, SearchSetup, Tour, load, reindex
from mtsp.support.arrays import Floats, Ints, Longs

REVERSED, MOVED = 0, 1
ATTEMPT = np.dtype(
    [
        ("check", np.int64),  # How many positions were checked before this one.
        ("failures", np.int32),  # How many of them, in a row, changed nothing.
        ("c1_at", np.int32),  # Positions in S. c3 follows c1.
        ("c2_at", np.int32),
        ("operator", np.int8),  # REVERSED or MOVED.
        ("kept", np.bool_),
        ("max", np.float64),  # The fitness that the step gives, or would have given.
        ("total", np.float64),
    ],
    align=True,
)


class Cursor(NamedTuple):
    """How far a search has come."""

    counts: Longs
    """AT, FAILURES, CHECKS, WORK and LOGGED."""
    least_max: Floats
    """Ties are judged against the least max so far, so that max cannot creep up and the search cycle."""


AT, FAILURES, CHECKS, WORK, LOGGED = range(5)


def new_cursor() -> Cursor:
    return Cursor(np.zeros(5, np.int64), np.zeros(1))


@kernel
def begin(setup: SearchSetup, tour: Tour, cursor: Cursor, sequence: Ints) -> None:
    load(setup, tour, sequence)
    cursor.counts[AT] = cursor.counts[FAILURES] = cursor.counts[CHECKS] = cursor.counts[LOGGED] = 0
    cursor.least_max[0] = tour.fitness[MAX]


@kernel
def search(setup: SearchSetup, tour: Tour, cursor: Cursor, work_limit: int, log: np.ndarray | None) -> bool:
    """Check positions until n+m in a row change nothing (True) or WORK reaches its limit (False).

    `log` is None, which compiles the logging away, or an array of ATTEMPT. What does not fit is counted only.
    """
    counts, positions = cursor.counts, len(tour.sequence) - 1
    while counts[FAILURES] < positions:
        if counts[WORK] >= work_limit:
            return False
        changed = _check(setup, tour, cursor, counts[AT], log)
        counts[FAILURES] = 0 if changed else counts[FAILURES] + 1
        counts[AT] = counts[AT] + 1 if counts[AT] + 1 < positions else 0
        counts[CHECKS] += 1
        counts[WORK] += 4 * setup.near.shape[1] + len(tour.opening) // 4
    return True


@step
def _check(setup: SearchSetup, tour: Tour, cursor: Cursor, c1_at: int, log: np.ndarray | None) -> bool:
    """Try each neighbour of c1 as c2, and keep the first step that gives a better fitness."""
    c1 = unsigned(tour.sequence[c1_at])
    for k in range(hopeless_neighbours(setup, tour, c1_at) if log is None else 0, setup.near.shape[1]):
        c2 = setup.near[c1, k]
        if c2 == setup.depot:
            for copy in range(1, len(tour.opening) - 1):
                if _try_reverse(setup, tour, cursor, c1_at, tour.opening[copy], log):
                    return True
            continue
        c2_at = tour.position[unsigned(c2)]
        if _try_reverse(setup, tour, cursor, c1_at, c2_at, log):
            return True
        if setup.with_move and _try_move(setup, tour, cursor, c1_at, c2_at, log):
            return True
    return False


@step
def _try_reverse(
    setup: SearchSetup, tour: Tour, cursor: Cursor, c1_at: int, c2_at: int, log: np.ndarray | None
) -> bool:
    c3_at = c1_at + 1
    wraps = c3_at == len(tour.sequence) - 1
    if c2_at == c3_at or (wraps and setup.space.directed):
        return False
    # Where c3 is position 0, reversing the rest of the cycle would give the same routes.
    first, last = (c2_at + 1, c1_at) if wraps else (min(c2_at, c3_at), max(c2_at, c3_at))
    longest, total = predict_reverse(setup, tour, first, last)
    if not _judge(tour, cursor, longest, total, REVERSED, c1_at, c2_at, log):
        return False
    reverse_at(tour.sequence[:-1], c1_at, c2_at)
    _settle(setup, tour, cursor, 0 if wraps else first - 1, last)
    return True


@step
def _try_move(
    setup: SearchSetup, tour: Tour, cursor: Cursor, c1_at: int, c2_at: int, log: np.ndarray | None
) -> bool:
    if c2_at == c1_at + 1:
        return False
    longest, total = predict_move(setup, tour, c2_at, c1_at)
    if not _judge(tour, cursor, longest, total, MOVED, c1_at, c2_at, log):
        return False
    move(tour.sequence, c2_at, c1_at)
    _settle(setup, tour, cursor, min(c2_at - 1, c1_at), max(c2_at, c1_at))
    return True


@step
def is_better(tour: Tour, cursor: Cursor, longest: float, total: float) -> bool:
    least, slack = cursor.least_max[0], tour.fitness[SLACK]
    if longest > least + slack:
        return False
    return longest < least - slack or total < tour.fitness[TOTAL] - slack


@step
def _judge(
    tour: Tour,
    cursor: Cursor,
    longest: float,
    total: float,
    operator: int,
    c1_at: int,
    c2_at: int,
    log: np.ndarray | None,
) -> bool:
    kept = is_better(tour, cursor, longest, total)
    if log is not None:
        counts = cursor.counts
        if counts[LOGGED] < len(log):
            row = log[counts[LOGGED]]
            row["check"], row["failures"] = counts[CHECKS], counts[FAILURES]
            row["c1_at"], row["c2_at"], row["operator"] = c1_at, c2_at, operator
            row["kept"], row["max"], row["total"] = kept, longest, total
        counts[LOGGED] += 1
    return kept


@step
def _settle(setup: SearchSetup, tour: Tour, cursor: Cursor, first: int, last: int) -> None:
    reindex(setup, tour, first, last)
    cursor.least_max[0] = min(cursor.least_max[0], tour.fitness[MAX])
    cursor.counts[WORK] += tour.opening[tour.route[last] + 1] - first + len(tour.opening)
