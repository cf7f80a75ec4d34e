"""Where two members differ: cycles whose legs are in turn the mother's and the father's."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.randomness import below
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.data import SearchData, is_stop
from mtsp.support.arrays import Ints, Words

NONE = -1


@by_reference
class Cycles(NamedTuple):
    nodes: Ints
    """One cycle after another, each beginning with a leg of the mother's."""
    begin: Ints
    links: Ints
    """By parent and node: the node before it and the one after, unless that leg is shared or spent."""
    walk: Ints
    met: Ints
    """By node and parent to leave it by: where it is on the walk."""
    origins: Ints


def new_cycles(data: SearchData) -> Cycles:
    size = len(data.place)
    nodes, begin, walk, origins = np.zeros((4, 2 * size + 2), np.int32)
    links, met = np.full((2, size, 2), NONE, np.int32), np.full((size, 2), NONE, np.int32)
    return Cycles(nodes, begin, links, walk, met, origins)


@kernel
def find_cycles(data: SearchData, mother: Ints, father: Ints, cycles: Cycles, most: int, rng: Words) -> int:
    """By a random walk. Return how many there are."""
    links, walk, met = cycles.links, cycles.walk, cycles.met
    _link(data, mother, links[0])
    _link(data, father, links[1])
    origins, found, top = _drop_shared(data, mother, cycles), 0, 0
    while found < most and origins:
        if not top:
            k = below(rng, origins)
            walk[0] = cycles.origins[k]
            if links[0, walk[0], 1] == NONE and (links[0, walk[0], 0] == NONE or not data.reversible):
                origins, cycles.origins[k] = origins - 1, cycles.origins[origins - 1]
                continue
        here, parent = walk[top], top & 1
        # One-way legs of the mother's are followed forwards, and the father's backwards.
        met[here, parent], side = top, below(rng, 2) if data.reversible else 1 - parent
        side ^= links[parent, here, side] == NONE
        there, links[parent, here, side] = links[parent, here, side], NONE
        links[parent, there, (1 - side) ^ (links[parent, there, 1 - side] != here)] = NONE
        top += 1
        walk[top], first = there, met[there, top & 1]
        if first != NONE:
            written = cycles.begin[found]
            for k in range(first, top):
                cycles.nodes[written + k - first], met[walk[k], k & 1] = walk[k + (first & 1)], NONE
            found += 1
            cycles.begin[found], top = written + top - first, first
    for k in range(top):
        met[walk[k], k & 1] = NONE
    return found


@step
def _link(data: SearchData, member: Ints, links: Ints) -> None:
    before, under_way = NONE, False
    for node in member:
        links[unsigned(node), 0], links[unsigned(node), 1] = before, NONE
        if under_way:
            links[unsigned(before), 1] = node
        under_way = is_stop(data, node) or not under_way
        before = node if under_way else NONE


@step
def _drop_shared(data: SearchData, mother: Ints, cycles: Cycles) -> int:
    """List the nodes that have legs left, and return their number."""
    hers, his, count = cycles.links[0], cycles.links[1], 0
    for node in mother:
        at = unsigned(node)
        for side in range(2):
            if hers[at, side] == his[at, side]:
                hers[at, side] = his[at, side] = NONE
            elif data.reversible and hers[at, side] == his[at, 1 - side]:
                hers[at, side] = his[at, 1 - side] = NONE
        cycles.origins[count] = node
        count += max(hers[at, 0], hers[at, 1]) != NONE
    return count
