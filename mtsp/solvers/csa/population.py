"""CSA's population, and the kernels that select, breed and search it."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.atomic import add_to
from mtsp.kernels.compiler import kernel, step
from mtsp.kernels.fitness import fitter
from mtsp.kernels.randomness import random_word
from mtsp.solvers.csa.candidates import candidate_pair, pair_count
from mtsp.solvers.csa.mutations import mutate
from mtsp.solvers.csa.search import WORK, Cursor, begin, search
from mtsp.solvers.csa.sequence import copy_sequence, randomise, signature
from mtsp.solvers.csa.tour import MAX, TOTAL, SearchSetup, Tour
from mtsp.support.arrays import Ints, Longs, Words

MEMBER = np.dtype(
    [
        ("max", np.float64),
        ("total", np.float64),
        ("signature", np.uint64),
        ("key", np.uint64),  # Fixes the order of its candidate set, and whatever was random in its making.
        ("drawn", np.int64),  # Pairs taken from its candidate set.
        ("parent", np.int32),  # A slot, or RANDOM, or GIVEN.
        ("first", np.int32),  # The parent's pair that made it.
        ("last", np.int32),
        ("searched", np.bool_),
    ],
    align=True,
)
RANDOM, GIVEN = -1, -2
KEPT, CHILDREN, BETTER, SAME, WORSE, TICKET = range(6)


class Population(NamedTuple):
    """Solutions stay in their slots; `order` lists the kept ones, best first, and then the children."""

    sequences: Ints
    members: np.ndarray
    order: Ints
    counts: Longs
    """KEPT and CHILDREN; the mutations that ended BETTER, the SAME or WORSE; the next child's TICKET."""
    rng: Words


class Searcher(NamedTuple):
    """One thread's own memory."""

    tour: Tour
    cursor: Cursor
    slot: Longs
    """The child that it is searching, or -1."""
    rng: Words


def kept_count(size: int, theta: float) -> int:
    return max(1, round(theta * size))


def new_population(slots: int, positions: int, rng: Words) -> Population:
    sequences, order = np.zeros((slots, positions), np.int32), np.arange(slots, dtype=np.int32)
    return Population(sequences, np.zeros(slots, MEMBER), order, np.zeros(6, np.int64), rng)


@kernel
def start_population(population: Population, size: int) -> None:
    """Step 1: forget everybody, and order `size` random solutions."""
    population.counts[KEPT] = population.counts[CHILDREN] = population.counts[TICKET] = 0
    for _ in range(size):
        _order_child(population, RANDOM, 0, 0)


@kernel
def select(population: Population, keep: int, idle_price: float) -> bool:
    """Step 2: keep the best distinct solutions, an older before its equal. Say if any has candidates left."""
    members, order, counts = population.members, population.order, population.counts
    kept = counts[KEPT]
    for k in range(kept, kept + counts[CHILDREN]):
        child = members[order[k]]
        if child["parent"] >= 0:
            counts[outcome(child, members[child["parent"]])] += 1
        if 0.0 < idle_price <= child["max"] or _is_among(members, order, kept, child["signature"]):
            continue
        rank = kept
        while rank > 0 and _beats(child, members[order[rank - 1]]):
            rank -= 1
        if rank < keep:
            slot, order[k] = order[k], order[kept]
            for later in range(kept, rank, -1):
                order[later] = order[later - 1]
            order[rank], kept = slot, min(kept + 1, keep)
    counts[KEPT], counts[CHILDREN] = kept, 0
    pairs, candidates_left = pair_count(population.sequences.shape[1]), False
    for rank in range(kept):
        candidates_left |= members[order[rank]]["drawn"] < pairs
    return candidates_left


@step
def outcome(child: np.void, parent: np.void) -> int:
    if child["signature"] == parent["signature"]:
        return SAME
    return BETTER if _beats(child, parent) else WORSE


@step
def _beats(one: np.void, other: np.void) -> bool:
    return fitter(one["max"], one["total"], other["max"], other["total"])


@step
def _is_among(members: np.ndarray, order: Ints, count: int, wanted: np.uint64) -> bool:
    found = False
    for rank in range(count):
        found |= members[order[rank]]["signature"] == wanted
    return found


@kernel
def breed(population: Population, size: int) -> None:
    """Step 3: share the free places among the kept solutions, and draw a candidate pair for each."""
    kept, positions = population.counts[KEPT], population.sequences.shape[1]
    each, spare = divmod(max(1, size - kept), kept)
    population.counts[TICKET] = 0
    for rank in range(kept):
        slot = population.order[rank]
        parent = population.members[slot]
        children = min(each + (spare > 0), pair_count(positions) - parent["drawn"])
        spare -= children > each
        for _ in range(children):
            first, last = candidate_pair(positions, parent["key"], parent["drawn"])
            parent["drawn"] += 1
            _order_child(population, slot, first, last)


@step
def _order_child(population: Population, parent: int, first: int, last: int) -> None:
    counts = population.counts
    child = population.members[population.order[counts[KEPT] + counts[CHILDREN]]]
    child["parent"], child["first"], child["last"] = parent, first, last
    child["key"], child["drawn"], child["searched"] = random_word(population.rng), 0, False
    counts[CHILDREN] += 1


@kernel
def make_child(
    setup: SearchSetup, population: Population, slot: int, mutation: int, rng: Words, out: Ints
) -> None:
    """Write the child in `slot` as it is before its search. It depends on the child's record alone."""
    child = population.members[slot]
    rng[0] = child["key"]
    if child["parent"] == RANDOM:
        randomise(out, setup.depot, len(out) + 1 - len(setup.near), rng)
    elif child["parent"] != GIVEN:
        copy_sequence(population.sequences[child["parent"]], out)
        mutate(out, mutation, child["first"], child["last"], rng)


@kernel
def search_children(
    setup: SearchSetup, population: Population, searcher: Searcher, mutation: int, work: int
) -> None:
    """Step 4: take children from the shared queue and search them, until it is empty or `work` is spent."""
    tour, cursor, counts = searcher.tour, searcher.cursor, population.counts
    cursor.counts[WORK] = 0
    while True:
        if searcher.slot[0] < 0:
            ticket = add_to(counts[TICKET:], 1)
            if ticket >= counts[CHILDREN]:
                return
            slot = searcher.slot[0] = population.order[counts[KEPT] + ticket]
            make_child(setup, population, slot, mutation, searcher.rng, population.sequences[slot])
            begin(setup, tour, cursor, population.sequences[slot])
        finished = search(setup, tour, cursor, work, None)
        child, sequence = population.members[searcher.slot[0]], population.sequences[searcher.slot[0]]
        copy_sequence(tour.sequence[:-1], sequence)
        child["max"], child["total"] = tour.fitness[MAX], tour.fitness[TOTAL]
        if not finished:
            return
        child["signature"], child["searched"] = signature(sequence, setup.space.directed), True
        searcher.slot[0] = -1
