"""The one order of plans, and the best routes so far.

A fitness is a row of figures, of which the first that differs decides: the shortfall, the lengths of the
routes from the longest down, and the total. If the total is to come second, only one length is in it.
"""

import math
from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, rare_step, step, unsigned
from mtsp.kernels.fitness import TOLERANCE
from mtsp.kernels.references import by_reference
from mtsp.support.arrays import Floats, Ints

SHORTFALL, LONGEST = range(2)


class Member(NamedTuple):
    succ: Ints
    fitness: Floats

    @property
    def longest(self) -> float:
        return float(self.fitness[LONGEST])

    @property
    def shortfall(self) -> float:
        """What it leaves undone. Above the number of stops, it is not valid."""
        return float(self.fitness[SHORTFALL])


@by_reference
class BestRoutes(NamedTuple):
    succ: Ints
    fitness: Floats
    offered: Floats
    """Room for another fitness."""
    order: Ints
    """The routes from the longest down, when they were last sorted."""


def new_record(succ: Ints, salesmen: int, *, fair: bool) -> BestRoutes:
    fitness = np.full(2 + (salesmen if fair else 1), np.inf)
    return BestRoutes(succ, fitness, fitness.copy(), np.arange(salesmen, dtype=np.int32))


def best_distinct(pool: list[Member]) -> list[Member]:
    """The best first. Solutions with the same longest route count as one."""
    kept: list[Member] = []
    for member in sorted(pool, key=lambda member: member.fitness.tolist()):
        if not kept or not math.isclose(member.longest, kept[-1].longest, rel_tol=1e-9):
            kept.append(member)
    return kept


@kernel
def precedes(fitness: Floats, other: Floats) -> bool:
    """By more than rounding noise."""
    if fitness[SHORTFALL] != other[SHORTFALL]:
        return bool(fitness[SHORTFALL] < other[SHORTFALL])
    for k in range(LONGEST, len(fitness)):
        if abs(fitness[k] - other[k]) > TOLERANCE * max(fitness[k], fitness[LONGEST]):
            return bool(fitness[k] < other[k])
    return False


@kernel
def note_if_best(record: BestRoutes, succ: Ints, lengths: Floats, shortfall: float, extra: float) -> None:
    """`extra` is added to the total."""
    longest, total, best, offered = 0.0, extra, record.fitness, record.offered
    for length in lengths:
        longest, total = max(longest, length), total + length
    if shortfall == best[SHORTFALL] and longest > best[LONGEST] * (1 + TOLERANCE):
        return
    offered[SHORTFALL], offered[LONGEST], offered[len(offered) - 1] = shortfall, longest, total
    if len(offered) > 3:
        _list_in_order(record, lengths)
    if precedes(offered, best):
        for k in range(len(best)):
            best[k] = offered[k]
        for node in range(len(succ)):
            record.succ[node] = succ[node]


@rare_step
def _list_in_order(record: BestRoutes, lengths: Floats) -> None:
    """By insertion, since a step moves few routes."""
    order = record.order
    for i in range(1, len(order)):
        route, j = order[i], i
        while j > 0 and lengths[unsigned(order[unsigned(j - 1)])] < lengths[unsigned(route)]:
            order[unsigned(j)], j = order[unsigned(j - 1)], j - 1
        order[unsigned(j)] = route
    for rank in range(len(order)):
        record.offered[LONGEST + rank] = lengths[unsigned(order[rank])]


@step
def change_in_fairness(lengths: Floats, old_lengths: Floats, touched: Ints, count: int) -> int:
    """Of the first `count` routes that a step has touched: below 0 if they are fairer, 0 if they tie."""
    below, noise = np.inf, -1.0
    for _ in range(2 * count):
        top = -np.inf
        for k in range(count):
            for length in (lengths[unsigned(touched[k])], old_lengths[unsigned(touched[k])]):
                top = max(top, length) if length < below else top
        noise = TOLERANCE * abs(top) / 8 if noise < 0.0 else noise
        more = 0
        for k in range(count):
            more += top - noise <= lengths[unsigned(touched[k])] < below
            more -= top - noise <= old_lengths[unsigned(touched[k])] < below
        if more:
            return more
        below = top - noise
    return 0
