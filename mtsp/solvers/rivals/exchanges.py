"""ACO's local search: 2-opt within tours, and relocations and exchanges that bring near cities together."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.solvers.rivals.members import LegTable
from mtsp.solvers.rivals.tours import TourSet, fitness_of, measure, two_opt
from mtsp.support.arrays import Ints


class Whereabouts(NamedTuple):
    position: Ints
    """By city."""
    tour: Ints
    """By position: whose leg starts there."""


def new_whereabouts(table: LegTable) -> Whereabouts:
    return Whereabouts(
        np.zeros(len(table.out), np.int32), np.zeros(len(table.out) + table.salesmen, np.int32)
    )


@kernel
def improve(table: LegTable, draft: TourSet, near: Ints, where: Whereabouts) -> None:
    improved = True
    while improved:
        two_opt(table, draft)
        _index(draft, where)
        longest, improved = fitness_of(draft)[0], False
        for city in table.cities:
            for other in near[city]:
                i, j = where.position[unsigned(city)], where.position[unsigned(other)]
                if _change(table, draft, where, i, j, longest):
                    measure(table, draft)
                    _index(draft, where)
                    longest, improved = fitness_of(draft)[0], True


@step
def _change(table: LegTable, draft: TourSet, where: Whereabouts, i: int, j: int, longest: float) -> bool:
    """Bring the city at i before or behind the one at j."""
    path, leg, out = draft.path, draft.leg, table.out
    city, own, other = unsigned(path[i]), where.tour[i], where.tour[j]
    before, behind = unsigned(path[i - 1]), unsigned(path[i + 1])
    may_leave = table.allow_idle or before != behind
    for side in range(2):
        after = j - side
        if may_leave and after != i and after != i - 1:
            saved = out[before, behind] - leg[i - 1] - leg[i]
            detour = out[unsigned(path[after]), city] + out[city, unsigned(path[after + 1])] - leg[after]
            if _is_gain(draft, own, other, saved, detour, longest):
                way, target = (1, after) if after > i else (-1, after + 1)
                for at in range(i, target, way):
                    path[at] = path[at + way]
                path[target] = city
                return True
        k = j + 1 - 2 * side
        if path[k] != table.depot and abs(k - i) > 1:
            partner = unsigned(path[k])
            here = out[before, partner] + out[partner, behind] - leg[i - 1] - leg[i]
            there = out[unsigned(path[k - 1]), city] + out[city, unsigned(path[k + 1])] - leg[k - 1] - leg[k]
            if _is_gain(draft, own, other, here, there, longest):
                path[i], path[k] = partner, city
                return True
    return False


@step
def _is_gain(draft: TourSet, own: int, other: int, here: float, there: float, longest: float) -> bool:
    """It shortens the longest tour, or else the total. No tour may grow as long as the longest was."""
    noise = 1e-10 * longest
    if own == other:
        return here + there < -noise
    one, two, limit = draft.length[own], draft.length[other], longest - noise
    if max(one, two) >= limit and max(one + here, two + there) < limit - noise:
        return True
    return (
        here + there < -noise
        and (here <= 0.0 or one + here < limit)
        and (there <= 0.0 or two + there < limit)
    )


@step
def _index(draft: TourSet, where: Whereabouts) -> None:
    for tour in range(len(draft.length)):
        for at in range(draft.opening[tour], draft.opening[tour + 1]):
            where.position[unsigned(draft.path[unsigned(at)])], where.tour[unsigned(at)] = at, tour
