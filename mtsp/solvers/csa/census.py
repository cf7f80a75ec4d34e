"""A look at CSA's population between two iterations, which changes nothing."""

from typing import NamedTuple

import numpy as np

from mtsp.solvers.csa.population import CHILDREN, KEPT
from mtsp.solvers.csa.solver import CompetitiveSearch
from mtsp.support.arrays import Floats, Ints

MOST_MEMBERS = 200


class Census(NamedTuple):
    """Those who competed in an iteration: the kept ones, best first, and then the dropped ones."""

    iteration: int
    size: int
    kept: int
    members: list[list[float]]
    """Its longest route, its likeness to the best, and whether it was kept. Of very many, an even sample."""

    @property
    def likeness(self) -> float | None:
        """The mean of the other kept ones, who are the parents of all that follows."""
        others = [likeness for _, likeness, is_kept in self.members[1:] if is_kept]
        return sum(others) / len(others) if others else None


def census(solver: CompetitiveSearch) -> Census | None:
    """None within an iteration, and while nobody has valid routes."""
    population, size = solver.population, solver.competitors
    kept = int(population.counts[KEPT])
    if population.counts[CHILDREN] or not kept:
        return None
    ranks = np.linspace(0, size - 1, min(size, MOST_MEMBERS)).round().astype(int)
    slots = population.order[ranks]
    longest = population.members["max"][slots]
    shares = likeness(
        population.sequences[slots], population.sequences[slots[0]], solver.setup.space.directed
    )
    is_valid = longest < min(solver.setup.space.impassable, solver.setup.idle_price or np.inf)
    members = np.column_stack([longest, shares.round(4), ranks < kept])[is_valid].tolist()
    return Census(solver.iteration, size, kept, members) if is_valid[0] else None


def likeness(sequences: Ints, best: Ints, directed: bool) -> Floats:
    """For each row, the share of its legs that `best` has too."""
    depot = best[0]
    after, before = np.empty((2, best.max() + 1), best.dtype)
    after[best], before[best] = np.roll(best, -1), np.roll(best, 1)
    starts, ends = sequences, np.roll(sequences, -1, axis=1)

    def is_in_best(start: Ints, end: Ints) -> np.ndarray:
        # The depot has many neighbours, so a leg from there is looked up at its other end.
        return np.where(start == depot, before[end] == start, after[start] == end)

    shared = is_in_best(starts, ends) if directed else is_in_best(starts, ends) | is_in_best(ends, starts)
    is_leg = starts != ends
    shares: Floats = (shared & is_leg).sum(axis=1) / is_leg.sum(axis=1)
    return shares
