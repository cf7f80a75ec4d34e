"""A set of m tours, and the greedy insertion that GGA-SS, the bee colonies and IWO share.

The tours stand one after another in a path, with the depot before, between and after them.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.fitness import fitter
from mtsp.kernels.randomness import uniform
from mtsp.solvers.rivals.members import MAX, TOTAL, LegTable, Members, shuffle, store
from mtsp.support.arrays import Floats, Ints, Words


class TourSet(NamedTuple):
    """A child in the making."""

    path: Ints
    opening: Ints
    """By tour: where its depot stands in the path. One more entry is the path's end."""
    leg: Floats
    """By position: the leg to the next."""
    length: Floats
    loose: Ints
    """The cities that are in no tour. The last is inserted first."""


def new_draft(table: LegTable) -> TourSet:
    n, m = len(table.cities), table.salesmen
    path, opening, loose = (np.zeros(size, np.int32) for size in (n + m + 1, m + 1, n))
    return TourSet(path, opening, np.zeros(n + m + 1), np.zeros(m), loose)


def to_path(table: LegTable, routes: Iterable[Iterable[int]]) -> Ints:
    return np.array([table.depot, *(place for route in routes for place in (*route, table.depot))], np.int32)


def to_tours(table: LegTable, path: Ints) -> list[Ints]:
    depots = np.flatnonzero(path == table.depot)[: table.salesmen + 1]
    return [path[first + 1 : end].copy() for first, end in pairwise(depots)]


@step
def measure(table: LegTable, draft: TourSet) -> None:
    """Work out all else from the path."""
    at = 0
    for tour in range(table.salesmen):
        draft.opening[tour], length = at, 0.0
        while True:
            origin, destination = draft.path[unsigned(at)], draft.path[unsigned(at + 1)]
            draft.leg[unsigned(at)] = table.out[unsigned(origin), unsigned(destination)]
            length, at = length + draft.leg[unsigned(at)], at + 1
            if destination == table.depot:
                break
        draft.length[tour] = length
    draft.opening[table.salesmen] = at


@step
def fitness_of(draft: TourSet) -> tuple[float, float]:
    longest, total = 0.0, 0.0
    for length in draft.length:
        longest, total = length if length > longest else longest, total + length
    return longest, total


@step
def is_fitter_than(draft: TourSet, members: Members, slot: int) -> bool:
    longest, total = fitness_of(draft)
    return fitter(longest, total, members.fitness[slot, MAX], members.fitness[slot, TOTAL])


@step
def keep(draft: TourSet, members: Members, slot: int) -> None:
    longest, total = fitness_of(draft)
    store(members, slot, draft.path, longest, total)


@step
def loose_count(draft: TourSet) -> int:
    return len(draft.path) - 1 - draft.opening[len(draft.length)]


@kernel
def thin_out(table: LegTable, draft: TourSet, parent: Ints, copy: float, rng: Words) -> None:
    """Each city keeps its place with the probability `copy`. The others come loose, in random order."""
    written = loose = 0
    for place in parent:
        if place == table.depot or uniform(rng) < copy:
            draft.path[unsigned(written)], written = place, written + 1
        else:
            draft.loose[unsigned(loose)], loose = place, loose + 1
    shuffle(draft.loose, loose, rng)
    measure(table, draft)


@kernel
def insert_one(table: LegTable, draft: TourSet, spare_longest: bool) -> None:
    """Put a loose city into a tour that must not stay empty, or else where it costs least."""
    city, opening, length = draft.loose[loose_count(draft) - 1], draft.opening, draft.length
    into, out = table.into[unsigned(city)], table.out[unsigned(city)]
    longest, empty = 0, -1
    for tour in range(table.salesmen):
        longest = tour if length[tour] > length[longest] else longest
        empty = tour if opening[tour + 1] == opening[tour] + 1 and not table.allow_idle else empty
    chosen, after, least_excess, least = 0, 0, np.inf, np.inf
    for tour in range(table.salesmen):
        if tour != empty if empty >= 0 else spare_longest and tour == longest and table.salesmen > 1:
            continue
        cheapest, place = np.inf, 0
        for at in range(opening[tour], opening[tour + 1]):
            here, following = unsigned(draft.path[unsigned(at)]), unsigned(draft.path[unsigned(at + 1)])
            detour = into[here] + out[following] - draft.leg[unsigned(at)]
            if detour < cheapest:
                cheapest, place = detour, at
        excess = 0.0 if spare_longest else max(0.0, length[tour] + cheapest - length[longest])
        if excess < least_excess or (excess == least_excess and cheapest < least):
            chosen, after, least_excess, least = tour, place, excess, cheapest
    path, leg = draft.path[after:], draft.leg[after:]
    for at in range(opening[table.salesmen] - after, 0, -1):
        path[unsigned(at + 1)], leg[unsigned(at + 1)] = path[unsigned(at)], leg[unsigned(at)]
    path[1], leg[0], leg[1] = city, into[path[0]], out[path[2]]
    length[chosen] += least
    for tour in range(chosen + 1, table.salesmen + 1):
        opening[tour] += 1


@kernel
def complete(table: LegTable, draft: TourSet, spare_longest: bool) -> None:
    for _ in range(loose_count(draft)):
        insert_one(table, draft, spare_longest)
    measure(table, draft)  # Sums drift, most of all beside a leg that cannot be driven.


@step
def make_neighbour(
    table: LegTable, draft: TourSet, parent: Ints, copy: float, spare_longest: bool, rng: Words
) -> None:
    """With a `copy` of 0, it is a new random solution."""
    thin_out(table, draft, parent, copy, rng)
    complete(table, draft, spare_longest)


@kernel
def two_opt(table: LegTable, draft: TourSet) -> None:
    """Reverse stretches within each tour, until none makes it shorter."""
    path, out = draft.path, table.out
    for tour in range(table.salesmen):
        first, end, improved = draft.opening[tour], draft.opening[tour + 1], True
        noise = 1e-10 * draft.length[tour]
        while improved:
            improved = False
            for i in range(first + 1, end - 1):
                a, b, turning = unsigned(path[i - 1]), unsigned(path[i]), 0.0
                for j in range(i + 1, end):
                    c, d = unsigned(path[unsigned(j)]), unsigned(path[unsigned(j + 1)])
                    if table.directed:
                        before = unsigned(path[unsigned(j - 1)])
                        turning += out[c, before] - out[before, c]
                    if out[a, c] + out[b, d] + turning < out[a, b] + out[c, d] - noise:
                        for k in range((j - i + 1) // 2):
                            path[i + k], path[j - k] = path[j - k], path[i + k]
                        b, turning, improved = c, -turning, True
    measure(table, draft)


@kernel
def load(table: LegTable, draft: TourSet, path: Ints) -> None:
    for at in range(len(path)):
        draft.path[at] = path[at]
    measure(table, draft)
