"""GGA-SS: a steady-state grouping genetic algorithm, after Singh and Baghel (2009)."""

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import kernel, signed, step, unsigned
from mtsp.kernels.fitness import TOLERANCE
from mtsp.kernels.randomness import uniform
from mtsp.solvers.rivals.members import BEST, MAX, TOTAL, LegTable, Members, beats, shuffle, tournament
from mtsp.solvers.rivals.rival import ITERATION_DONE, Loop, Rival
from mtsp.solvers.rivals.tours import TourSet, complete, fitness_of, keep, measure, thin_out, two_opt
from mtsp.support.arrays import Ints, Words

Flags = NDArray[np.bool_]
_TRIES_FOR_A_NEW_ONE = 3


class GroupingGenetic(Rival):
    def search(self) -> Loop:
        own, size = self.settings, self.settings.members
        self.make_members(size)
        spare, taken = own.insertion == "outside-longest", np.zeros(self.problem.size, bool)
        yield from self.each(size, found, self.draft, spare, self.start is not None)
        while True:
            yield ITERATION_DONE
            odds = (own.crossover, own.tournament, own.copy)
            yield from self.each(size, breed, self.draft, taken, odds, spare, own.polish_children)


@kernel
def found(
    table: LegTable,
    members: Members,
    draft: TourSet,
    spare: bool,
    has_start: bool,
    rng: Words,
    first: int,
    end: int,
) -> None:
    for slot in range(first, end):
        for _ in range(_TRIES_FOR_A_NEW_ONE):
            thin_out(table, draft, members.genes[slot], 1.0 if has_start and slot == 0 else 0.0, rng)
            complete(table, draft, spare)
            if not _is_known(members, draft):
                break
        keep(draft, members, slot)


@kernel
def breed(
    table: LegTable,
    members: Members,
    draft: TourSet,
    taken: Flags,
    odds: tuple[float, float, float],
    spare: bool,
    polish: bool,
    rng: Words,
    first: int,
    end: int,
) -> None:
    crossover, better_wins, copy = odds
    size = len(members.genes) + BEST
    for _ in range(first, end):
        mother = members.genes[tournament(members, size, better_wins, rng)]
        if uniform(rng) < crossover:
            cross(
                table, draft, mother, members.genes[tournament(members, size, better_wins, rng)], taken, rng
            )
        else:
            thin_out(table, draft, mother, copy, rng)
        complete(table, draft, spare)
        if polish:
            two_opt(table, draft)
        if not _is_known(members, draft):
            keep(draft, members, _worst(members, size))


@kernel
def cross(table: LegTable, draft: TourSet, mother: Ints, father: Ints, taken: Flags, rng: Words) -> None:
    """m times, copy the best tour that is left of either parent. The other cities come loose."""
    for city in table.cities:
        taken[city] = False
    draft.path[0], written, left = table.depot, 1, len(table.cities)
    for tour in range(table.salesmen):
        parent = mother if uniform(rng) < 0.5 else father
        at = _best_tour(table, parent, taken) + 1
        needed = 0 if table.allow_idle else table.salesmen - 1 - tour  # A city for each later tour.
        while parent[at] != table.depot and left > needed:
            if not taken[parent[at]]:
                draft.path[written], taken[parent[at]] = parent[at], True
                written, left = written + 1, left - 1
            at += 1
        draft.path[written], written = table.depot, written + 1
    loose = 0
    for city in table.cities:
        if not taken[city]:
            draft.loose[loose], loose = city, loose + 1
    shuffle(draft.loose, loose, rng)
    measure(table, draft)


@step
def _best_tour(table: LegTable, parent: Ints, taken: Flags) -> int:
    """Where the tour opens that has the least length for each city that it has left."""
    best, least = 0, np.inf
    opening, last, length, count = 0, table.depot, 0.0, 0
    for at in range(1, len(parent)):
        place = parent[unsigned(at)]
        if taken[unsigned(place)]:
            continue
        length, last = length + table.out[unsigned(last), unsigned(place)], signed(place)
        if place != table.depot:
            count += 1
            continue
        if count and length / count < least:
            best, least = opening, length / count
        opening, length, count = at, 0.0, 0
    return best


@step
def _is_known(members: Members, draft: TourSet) -> bool:
    """Solutions of the same max and total count as the same."""
    longest, total = fitness_of(draft)
    for slot in range(len(members.genes) + BEST):
        theirs, their_total = members.fitness[slot, MAX], members.fitness[slot, TOTAL]
        if abs(total - their_total) <= TOLERANCE * total and abs(longest - theirs) <= TOLERANCE * longest:
            return True
    return False


@step
def _worst(members: Members, size: int) -> int:
    worst = 0
    for slot in range(1, size):
        worst = slot if beats(members, worst, slot) else worst
    return worst
