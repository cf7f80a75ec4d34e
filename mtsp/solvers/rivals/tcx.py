"""TCX: a genetic algorithm with the two-part chromosome crossover, after Yuan, Skinner, Huang and Liu (2013).

A chromosome is a permutation of the n cities, followed by m counts that cut it into tours.
"""

import math
from itertools import cycle, islice
from typing import Any, NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.rivals.members import LegTable, Members, beats, draw_sizes, shuffle, store
from mtsp.solvers.rivals.rival import ITERATION_DONE, Loop, Rival
from mtsp.support.arrays import Ints, Words

GENERATIONS_AN_ITERATION = 200
REPLACED = 0.2
_KEPT = -1


class Crossing(NamedTuple):
    child: Ints
    stretch: Ints
    """By salesman: where the stretch that he keeps begins in the mother, and how long it is."""
    others: Ints
    """The other cities, in the father's order."""
    owner: Ints
    """By city: its salesman in the father, or _KEPT."""


def new_crossing(table: LegTable) -> Crossing:
    n, m = len(table.cities), table.salesmen
    return Crossing(*(np.zeros(shape, np.int32) for shape in (n + m + 1, (m, 2), n, len(table.out))))


class TwoPartGenetic(Rival):
    polishes = False

    def search(self) -> Loop:
        own, size = self.settings, self.settings.members
        brood, work = max(1, round(REPLACED * size)), 10 * self.problem.size
        self.make_members(size + brood)
        self._crossing, ranking = new_crossing(self.table), np.arange(size + brood, dtype=np.int32)
        self.living, given = ranking[:size], int(self.start is not None)
        if own.greedy_start:
            self.members.genes[given], given = to_chromosome(greedy_routes(self.table)), given + 1
        yield from self.each(size, found, self._crossing, ranking, given, work=work)
        while True:
            yield ITERATION_DONE
            rules = (size, own.crossover, own.swap, own.leftovers == "father")
            yield from self.each(
                GENERATIONS_AN_ITERATION, evolve, self._crossing, ranking, *rules, work=brood * work
            )

    def to_genes(self, routes: Any) -> Ints:
        return to_chromosome(routes)

    def to_routes(self, genes: Ints) -> list[Ints]:
        return to_routes(self.table, genes)

    def trial(self) -> list[Ints]:
        return self.to_routes(self._crossing.child)


def greedy_routes(table: LegTable) -> list[list[int]]:
    """The salesmen take turns, and each goes on to the nearest city that is left."""
    routes, left = [[table.depot] for _ in range(table.salesmen)], table.cities
    for route in islice(cycle(routes), len(left)):
        nearest = table.out[route[-1], left].argmin()
        route.append(left[nearest])
        left = np.delete(left, nearest)
    return [route[1:] for route in routes]


def to_chromosome(routes: Any) -> Ints:
    return np.array([*(city for route in routes for city in route), *map(len, routes), 0], np.int32)


def to_routes(table: LegTable, genes: Ints) -> list[Ints]:
    n = len(table.cities)
    return np.split(genes[:n].copy(), genes[n : n + table.salesmen - 1].cumsum())


@kernel
def found(
    table: LegTable,
    members: Members,
    crossing: Crossing,
    ranking: Ints,
    given: int,
    rng: Words,
    first: int,
    end: int,
) -> None:
    child, n = crossing.child, len(table.cities)
    for slot in range(first, end):
        _copy(members.genes[slot], child)
        if slot >= given:
            shuffle(child, n, rng)
            draw_sizes(table, child[n:], rng)
        _store(table, members, slot, child)
        _rank(members, ranking, slot)


@kernel
def evolve(
    table: LegTable,
    members: Members,
    crossing: Crossing,
    ranking: Ints,
    size: int,
    crossover: float,
    swap: float,
    as_in_father: bool,
    rng: Words,
    first: int,
    end: int,
) -> None:
    """`ranking` has the population's slots, best first, and then free ones for the children."""
    brood, child = len(ranking) - size, crossing.child
    for _ in range(first, end):
        mother = father = 0
        for k in range(brood):
            if k % 2 == 0:
                mother, father = ranking[_roulette(size, rng)], ranking[_roulette(size, rng)]
            else:
                mother, father = father, mother
            if uniform(rng) < crossover:
                cross(table, crossing, members.genes[mother], members.genes[father], as_in_father, rng)
            else:
                _copy(members.genes[mother], child)
            mutate(table, child, swap, rng)
            _store(table, members, ranking[size + k], child)
        for rank in range(size - brood, size):  # The children take the places of the worst.
            ranking[rank], ranking[rank + brood] = ranking[rank + brood], ranking[rank]
            _rank(members, ranking, rank)


@kernel
def cross(
    table: LegTable, crossing: Crossing, mother: Ints, father: Ints, as_in_father: bool, rng: Words
) -> None:
    """Each salesman keeps a stretch of the mother's tour, and gets other cities in the father's order."""
    child, stretch, others, owner = crossing
    n, m = len(table.cities), table.salesmen
    at = 0
    for salesman in range(m):
        for _ in range(father[n + salesman]):
            owner[unsigned(father[unsigned(at)])], at = salesman, at + 1
    at = 0
    for salesman in range(m):
        count = mother[n + salesman]
        size = 1 + below(rng, count) if count else 0
        stretch[salesman, 0], stretch[salesman, 1] = at + below(rng, count - size + 1), size
        for k in range(stretch[salesman, 0], stretch[salesman, 0] + size):
            owner[unsigned(mother[unsigned(k)])] = _KEPT
        at += count
    left = 0
    for k in range(n):
        others[unsigned(left)] = father[k]
        left += owner[unsigned(father[k])] != _KEPT
    at = given = 0
    for salesman in range(m):
        begin, size = stretch[salesman, 0], stretch[salesman, 1]
        if as_in_father:
            more = 0
            while given + more < left and owner[unsigned(others[unsigned(given + more)])] == salesman:
                more += 1
        else:
            more = left - given if salesman == m - 1 or given == left else 1 + below(rng, left - given)
        _copy(mother[begin : begin + size], child[at:])
        _copy(others[given : given + more], child[at + size :])
        child[n + salesman], at, given = size + more, at + size + more, given + more


@kernel
def mutate(table: LegTable, child: Ints, swap: float, rng: Words) -> None:
    """With the probability `swap` each, exchange two cities, and two counts."""
    n = len(table.cities)
    for first, size in ((0, n), (n, table.salesmen)):
        if uniform(rng) < swap:
            one, other = first + below(rng, size), first + below(rng, size)
            child[one], child[other] = child[other], child[one]


@step
def _roulette(size: int, rng: Words) -> int:
    """A rank. The best has `size` times the chance of the worst."""
    ticket = below(rng, size * (size + 1) // 2)
    return size - 1 - int((math.sqrt(8.0 * ticket + 1.0) - 1.0) / 2.0)


@step
def _store(table: LegTable, members: Members, slot: int, genes: Ints) -> None:
    at, longest, total = 0, 0.0, 0.0
    for salesman in range(table.salesmen):
        last, length = unsigned(table.depot), 0.0
        for _ in range(genes[len(table.cities) + salesman]):
            city = unsigned(genes[unsigned(at)])
            length, last, at = length + table.out[last, city], city, at + 1
        length += table.out[last, table.depot]
        longest, total = length if length > longest else longest, total + length
    store(members, slot, genes, longest, total)


@step
def _rank(members: Members, ranking: Ints, rank: int) -> None:
    """Move one up to its place among those before it."""
    slot = ranking[rank]
    while rank > 0 and beats(members, slot, ranking[rank - 1]):
        ranking[rank], rank = ranking[rank - 1], rank - 1
    ranking[rank] = slot


@step
def _copy(source: Ints, target: Ints) -> None:
    for k in range(len(source)):
        target[k] = source[k]
