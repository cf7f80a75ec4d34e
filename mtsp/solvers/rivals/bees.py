"""The artificial bee colonies ABC(FC) and ABC(VC), after Venkatesh and Singh (2015)."""

import numpy as np

from mtsp.kernels.compiler import kernel
from mtsp.solvers.rivals.members import LegTable, Members, tournament
from mtsp.solvers.rivals.rival import ITERATION_DONE, Loop, Rival
from mtsp.solvers.rivals.tours import TourSet, is_fitter_than, keep, make_neighbour
from mtsp.support.arrays import Ints, Words

EMPLOYED, ONLOOKER, SCOUT = range(3)


class FixedColony(Rival):
    """Its neighbours stay as far away."""

    def copy_probability(self) -> float:
        return self.settings.copy

    def search(self) -> Loop:
        own, size = self.settings, self.settings.members
        self.make_members(size)
        idle = np.full(size, own.patience, np.int32)
        hive = (self.draft, idle, own.patience, own.tournament, own.insertion == "outside-longest")
        if self.start is not None:
            yield from self.each(1, fly, *hive, EMPLOYED, 1.0)
        yield from self.each(size, fly, *hive, SCOUT, 0.0)
        while True:
            yield ITERATION_DONE
            copy = self.copy_probability()
            idle += 1
            yield from self.each(size, fly, *hive, EMPLOYED, copy)
            yield from self.each(own.onlookers, fly, *hive, ONLOOKER, copy)
            yield from self.each(size, fly, *hive, SCOUT, 0.0)


class VaryingColony(FixedColony):
    """Its neighbours come closer as the run goes on."""

    def copy_probability(self) -> float:
        return self.rising(self.settings.first_copy, self.settings.last_copy)


@kernel
def fly(
    table: LegTable,
    members: Members,
    draft: TourSet,
    idle: Ints,
    patience: int,
    better_wins: float,
    spare: bool,
    role: int,
    copy: float,
    rng: Words,
    first: int,
    end: int,
) -> None:
    """`idle` counts each solution's iterations without a gain."""
    for bee in range(first, end):
        slot = tournament(members, len(idle), better_wins, rng) if role == ONLOOKER else bee
        if role == SCOUT and idle[slot] < patience:
            continue
        make_neighbour(table, draft, members.genes[slot], copy, spare, rng)
        if role == SCOUT or is_fitter_than(draft, members, slot):
            keep(draft, members, slot)
            idle[slot] = 0
