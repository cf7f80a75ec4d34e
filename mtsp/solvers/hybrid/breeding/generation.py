"""Each member takes from another the cycles that gain most for the variety that they cost."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, rolled_kernel, step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.breeding.child import (
    MOST_CUTS,
    PIECES,
    Child,
    copy_of,
    exchange,
    judge,
    leg_between,
    port_towards,
    take_back,
    write_out,
)
from mtsp.solvers.hybrid.breeding.cycles import NONE, Cycles, find_cycles
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.data import SearchData
from mtsp.support.arrays import Floats, Ints, Words


@by_reference
class Generation(NamedTuple):
    parents: Ints
    fathers: Ints
    """By member."""
    children: Ints
    lengths: Floats
    """By child and route."""
    uses: Ints
    """By a leg's hash: how many parents have it."""
    entropy: Floats
    """By that number."""
    tried: int
    taken: int
    """Cycles, at most, for each child."""
    dearest: float
    """A cycle that adds more to the total is not tried."""


@kernel
def count_uses(data: SearchData, generation: Generation) -> None:
    for slot in range(len(generation.uses)):
        generation.uses[slot] = 0
    for k in range(len(generation.parents)):
        member = generation.parents[k]
        for at in range(1, len(member)):
            generation.uses[_slot(data, generation, member[at - 1], member[at])] += 1


@step
def _slot(data: SearchData, generation: Generation, a: int, b: int) -> int:
    low, high = min(a, b, data.space.size), min(max(a, b), data.space.size)
    return unsigned((low * 40_503 + high * 2_654_435_761 >> 7) + low & len(generation.uses) - 1)


@rolled_kernel
def breed(
    data: SearchData,
    generation: Generation,
    members: Ints,
    cycles: Cycles,
    child: Child,
    worth: Floats,
    params: AnnealingParams,
    rng: Words,
) -> int:
    """Make the children of `members`, and return how many cycles they took."""
    taken = 0
    for k in members:
        mother, own, lengths = generation.parents[k], generation.children[k], generation.lengths[k]
        father = generation.parents[generation.fathers[k]]
        count = find_cycles(data, mother, father, cycles, generation.tried, rng)
        copy_of(data, mother, child)
        level, before = judge(child, params, lengths)
        for cycle in range(count):
            gain = before - _try(data, generation, cycles, cycle, child, params, level)
            worth[cycle] = gain / _variety_lost(data, generation, child) if gain > 1e-10 * before else 0.0
            take_back(child)
        for _ in range(min(count, generation.taken)):
            best = 0
            for cycle in range(count):
                best = cycle if worth[cycle] > worth[best] else best
            if worth[best] <= 0.0:
                break
            worth[best] = 0.0
            if _try(data, generation, cycles, best, child, params, level) < before:
                write_out(child, own)
                copy_of(data, own, child)
                level, before = judge(child, params, lengths)
                taken += 1
            take_back(child)
    return taken


@kernel
def _try(
    data: SearchData,
    generation: Generation,
    cycles: Cycles,
    cycle: int,
    child: Child,
    params: AnnealingParams,
    level: float,
) -> float:
    """Exchange a cycle's legs and return the cost, which is infinite if it cannot be done."""
    first, ports, added = cycles.begin[cycle], child.chain, 0.0
    size = cycles.begin[cycle + 1] - first
    if size > 2 * MOST_CUTS:
        return np.inf
    for k in range(size):
        ports[k] = port_towards(child, cycles.nodes[first + k], cycles.nodes[first + (k ^ 1)])
        if ports[k] == NONE:  # Taking another cycle has cut this leg.
            return np.inf
    ports[size] = ports[0]
    for k in range(0, size, 2):
        added += leg_between(data, child, ports[k + 1], ports[k + 2])
        added -= abs(child.along[ports[k] >> 1] - child.along[ports[k + 1] >> 1])
    if added > generation.dearest:
        return np.inf
    return exchange(data, child, size, params, level)


@step
def _variety_lost(data: SearchData, generation: Generation, child: Child) -> float:
    """In the entropy of the population's legs. Next to nothing if it grows."""
    lost, order, entropy, most = 0.0, child.order, generation.entropy, len(generation.parents)
    for k in range(1, child.counts[PIECES] + 1):
        at = child.last[k]
        if child.mate[2 * at + 1] != NONE:
            uses = min(most, max(1, generation.uses[_slot(data, generation, order[at], order[at + 1])]))
            lost += entropy[uses] - entropy[uses - 1]
            for port in (2 * at + 1, 2 * at + 2):  # A new leg is met at both its ends.
                slot = _slot(data, generation, order[port >> 1], order[child.mate[port] >> 1])
                uses = min(most - 1, generation.uses[slot])
                lost += (entropy[uses] - entropy[uses + 1]) / 2
    return max(lost, 1e-6)
