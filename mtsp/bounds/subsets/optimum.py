"""The least limit on a route's length within which the salesmen can share out the stops."""

import math
from collections import Counter
from collections.abc import Generator

import numpy as np

from mtsp.bounds.proof import Proof, Work
from mtsp.bounds.subsets.orders import TooManyLabelsError, best_order, route_lengths, sums_by_set
from mtsp.bounds.subsets.unions import share_out
from mtsp.bounds.visits import visits_of
from mtsp.model.crew import traits
from mtsp.model.problem import Problem
from mtsp.model.solution import Shortfall
from mtsp.support.arrays import Floats, Longs

MOST_STOPS = 18
Shares = dict[int, int]
"""By salesman, his set."""
FeasibleSets = dict[int, tuple[Longs, Floats]]
"""By salesman, the sets that he can serve and their lengths, shortest first."""


def solve_exactly(proof: Proof) -> Generator[None, None, bool]:
    """False if the windows leave too many orders to keep."""
    try:
        yield from _solve(proof)
    except TooManyLabelsError:
        return False
    return True


def _solve(proof: Proof) -> Work:
    problem, stops = proof.problem, proof.problem.crew.stops
    limit = proof.target
    feasible = yield from _feasible_sets(problem, limit)
    shares = yield from _share(problem, feasible, limit, problem.may_idle)
    if (unserved := _unserved(problem, shares)) > proof.shortfall:
        if limit < math.inf:
            proof.rule_out(limit)
            return
        if not problem.allow_unserved:
            if proof.best is None:  # Else it needs a closed leg, and the run says which.
                proof.raise_to(math.inf)
            return
        proof.shortfall, proof.bound = unserved, 0.0
    assert shares is not None
    lengths = np.unique(np.concatenate([[0.0], *(lengths for _, lengths in feasible.values())]))
    too_short, enough = -1, len(lengths) - 1
    while enough - too_short > 1:
        middle = (too_short + enough) // 2
        tried = yield from _share(problem, feasible, lengths[middle], problem.may_idle)
        if tried is not None and _unserved(problem, tried) <= unserved:
            enough, shares = middle, tried
        else:
            too_short = middle
    least = float(lengths[enough])
    if problem.may_idle and not problem.allow_idle:
        all_busy = yield from _share(problem, feasible, least, False)
        shares = all_busy if all_busy and _unserved(problem, all_busy) <= unserved else shares
    routes: list[list[int]] = [[] for _ in range(problem.salesmen)]
    for salesman, own in shares.items():
        routes[salesman] = yield from best_order(
            problem, salesman, stops[own >> np.arange(len(stops)) & 1 > 0], least * (1 + 1e-9)
        )
    proof.offer(routes)
    proof.raise_to(least)


def _feasible_sets(problem: Problem, limit: float) -> Generator[None, None, FeasibleSets]:
    """Of salesmen who are alike, those beyond the number of stops are left out: they would be idle."""
    crew = problem.crew
    owners, bits = crew.owner[crew.stops], 1 << np.arange(len(crew.stops))
    is_hopeless = np.isinf(visits_of(problem).least)  # Perhaps by a rule that the table passes over.
    feasible: FeasibleSets = {}
    by_kind: dict[bytes, tuple[Longs, Floats]] = {}
    unpinned: Counter[bytes] = Counter()
    for salesman, kind in enumerate(row.tobytes() for row in traits(problem)):
        if salesman not in owners:
            unpinned[kind] += 1
            if unpinned[kind] > len(owners):
                continue
        if kind not in by_kind:
            lengths = yield from route_lengths(problem, salesman, limit)
            sets = np.flatnonzero(lengths < np.inf)
            sets = sets[np.argsort(lengths[sets], kind="stable")]
            by_kind[kind] = sets, lengths[sets]
        sets, lengths = by_kind[kind]
        allowed = sets & bits[is_hopeless | ~crew.may_serve(crew.stops, salesman)].sum() == 0
        feasible[salesman] = sets[allowed], lengths[allowed]
    return feasible


def _share(
    problem: Problem, feasible: FeasibleSets, limit: float, idle: bool
) -> Generator[None, None, Shares | None]:
    within = (sets[: np.searchsorted(lengths, limit, "right")] for sets, lengths in feasible.values())
    priorities = problem.day.priorities[problem.crew.stops]
    worth = sums_by_set(priorities) if priorities.any() else np.zeros(1 << len(priorities))
    chosen = yield from share_out(
        [np.append(sets, 0) if idle else sets for sets in within], len(priorities), worth
    )
    return None if chosen is None else dict(zip(feasible, chosen, strict=True))


def _unserved(problem: Problem, shares: Shares | None) -> Shortfall:
    stops = problem.crew.stops
    if shares is None:
        return Shortfall(math.inf, len(stops))
    return Shortfall.of(problem, stops[sum(shares.values()) >> np.arange(len(stops)) & 1 == 0])
