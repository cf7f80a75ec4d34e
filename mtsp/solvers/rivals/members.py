"""What all rivals work on: a table of legs, and solutions in numbered slots."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import step
from mtsp.kernels.fitness import fitter
from mtsp.kernels.metrics import legs_in
from mtsp.kernels.randomness import below, uniform
from mtsp.model.distances import space_of
from mtsp.model.problem import Problem
from mtsp.solvers.folding import as_plain
from mtsp.support.arrays import Floats, Ints, Words

BEST = -1
"""The last slot holds the best solution so far."""
MAX, TOTAL = range(2)


class LegTable(NamedTuple):
    out: Floats
    """From the row to the column."""
    into: Floats
    """The same transposed, so that both ends of an insertion are read along a row."""
    depot: int
    cities: Ints
    salesmen: int
    allow_idle: bool
    directed: bool
    impassable: float


class Members(NamedTuple):
    genes: Ints
    """A row a slot, in the algorithm's own representation."""
    fitness: Floats


def leg_table(problem: Problem) -> LegTable:
    plain = as_plain(problem)
    space = space_of(plain)
    out = plain.shared(_all_legs, plain.rounding) if space.matrix is None else space.matrix
    into = out.T.copy() if space.directed else out
    out.flags.writeable = into.flags.writeable = False
    cities = plain.crew.stops.copy()
    return LegTable(
        out, into, plain.depot, cities, plain.salesmen, plain.allow_idle, space.directed, space.impassable
    )


def _all_legs(problem: Problem) -> Floats:
    places = np.arange(problem.size)
    return legs_in(space_of(problem), places[:, None], places)


def new_members(table: LegTable, slots: int) -> Members:
    width = len(table.cities) + table.salesmen + 1
    return Members(np.zeros((slots + 1, width), np.int32), np.full((slots + 1, 2), np.inf))


@step
def beats(members: Members, one: int, other: int) -> bool:
    fitness = members.fitness
    return fitter(fitness[one, MAX], fitness[one, TOTAL], fitness[other, MAX], fitness[other, TOTAL])


@step
def store(members: Members, slot: int, genes: Ints, longest: float, total: float) -> None:
    _write(members, slot, genes, longest, total)
    if beats(members, slot, BEST):
        _write(members, BEST, genes, longest, total)


@step
def _write(members: Members, slot: int, genes: Ints, longest: float, total: float) -> None:
    row = members.genes[slot]
    for k in range(len(row)):
        row[k] = genes[k]
    members.fitness[slot, MAX], members.fitness[slot, TOTAL] = longest, total


@step
def tournament(members: Members, size: int, better_wins: float, rng: Words) -> int:
    one, other = below(rng, size), below(rng, size)
    return one if beats(members, one, other) == (uniform(rng) < better_wins) else other


@step
def shuffle(values: Ints, count: int, rng: Words) -> None:
    for k in range(count - 1, 0, -1):
        other = below(rng, k + 1)
        values[k], values[other] = values[other], values[k]


@step
def draw_sizes(table: LegTable, sizes: Ints, rng: Words) -> None:
    """Cut the cities into m tours at random: every set of cuts is as likely."""
    least = 0 if table.allow_idle else 1
    cuts = table.salesmen - 1
    room = len(table.cities) - least * table.salesmen + cuts
    for tour in range(table.salesmen):
        sizes[tour] = least
        while room > 0:
            room -= 1
            if below(rng, room + 1) < cuts:
                cuts -= 1
                break
            sizes[tour] += 1
