"""IWO: invasive weed optimisation, after Venkatesh and Singh (2015)."""

import numpy as np

from mtsp.kernels.compiler import kernel
from mtsp.kernels.fitness import TOLERANCE
from mtsp.solvers.rivals.members import MAX, TOTAL, LegTable, Members
from mtsp.solvers.rivals.rival import ITERATION_DONE, Loop, Rival
from mtsp.solvers.rivals.tours import TourSet, keep, make_neighbour
from mtsp.support.arrays import Floats, Longs, Words

_FIRST_WEEDS = 10


class Weeds(Rival):
    def search(self) -> Loop:
        own, limit = self.settings, self.settings.members
        slots = np.arange(limit * (1 + own.most_seeds))
        self.make_members(len(slots))
        spare, weeds = own.insertion == "outside-longest", slots[: min(limit, _FIRST_WEEDS)]
        yield from self.each(len(weeds), sow, self.draft, weeds, weeds, 0.0, spare)
        if self.start is not None:
            yield from self.each(1, sow, self.draft, slots[-1:], weeds, 1.0, spare)
        while True:
            self.living = weeds = survivors(self.members.fitness, weeds, limit)
            yield ITERATION_DONE
            parents = np.repeat(weeds, seed_counts(len(weeds), own.most_seeds))
            seeds = np.delete(slots, weeds)[: len(parents)]
            copy = self.rising(own.first_copy, own.last_copy)
            yield from self.each(len(seeds), sow, self.draft, parents, seeds, copy, spare)
            weeds = np.concatenate([weeds, seeds])


def seed_counts(weeds: int, most: int) -> Longs:
    """By rank, in equal groups: `most` for the best, down to 1."""
    return most - np.arange(weeds) * most // weeds


def survivors(fitness: Floats, slots: Longs, limit: int) -> Longs:
    """The best first. Of those with the same max and total, only one."""
    ranked = slots[np.lexsort((fitness[slots, TOTAL], fitness[slots, MAX]))]
    figures = fitness[ranked]
    differs = (np.abs(figures[1:] - figures[:-1]) > TOLERANCE * figures[1:]).any(axis=1)
    return ranked[np.append(True, differs)][:limit]


@kernel
def sow(
    table: LegTable,
    members: Members,
    draft: TourSet,
    parents: Longs,
    seeds: Longs,
    copy: float,
    spare: bool,
    rng: Words,
    first: int,
    end: int,
) -> None:
    for k in range(first, end):
        make_neighbour(table, draft, members.genes[parents[k]], copy, spare, rng)
        keep(draft, members, seeds[k])
