"""Legs outside a sparse graph that would make its forest cheaper. With none, it is the cheapest of all.

Such a leg costs less than the dearest one on the forest's path between its ends, which is the dearest that
Prim's method took between taking the one and taking the other. Blocks of stops that are too far apart for
that are passed over.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from mtsp.bounds.reach.forest import PENALTY, ROOM, WEIGHT, Forest
from mtsp.bounds.reach.relaxation import Relaxation, weighted
from mtsp.kernels.compiler import kernel, rare_step, unsigned
from mtsp.kernels.metrics import MATRIX, distance, legs_in
from mtsp.support.arrays import Floats, Ints

_BLOCK, _LEGS_A_SLICE = 32, 500_000
_NONE = -1


class Finds(NamedTuple):
    """By stop: the leg at it that saves most."""

    other: Ints
    saving: Floats


class Ranks(NamedTuple):
    rank: Ints
    """By stop: when it was taken."""
    dearest: Floats
    """A segment tree over the prices, in that order."""


def overlooked_legs(
    relaxation: Relaxation, stops: Floats, forest: Forest
) -> Generator[None, None, tuple[np.ndarray, np.ndarray, float]]:
    """Their two ends, and the most that all of them could save."""
    n, begins = len(stops), np.arange(0, len(stops), _BLOCK)
    ranks = _ranks(forest)
    lowest, highest = (extreme.reduceat(stops, begins) for extreme in (np.minimum, np.maximum))
    first, last = (extreme.reduceat(ranks.rank, begins) for extreme in (np.minimum, np.maximum))
    centres, radii = _circles(relaxation, begins)
    blocks = Blocks(centres, radii, lowest, highest, first, last)
    finds, block = Finds(np.full(n, _NONE, np.int32), np.zeros(n)), 0
    while block < len(begins):
        block = _search(relaxation, stops, ranks, blocks, finds, block)
        yield
    found = np.flatnonzero(finds.other != _NONE)
    return found, finds.other[found], float(finds.saving.sum())


class Blocks(NamedTuple):
    centre: Ints
    radius: Floats
    lowest: Floats
    highest: Floats
    """Of its stops' multipliers."""
    first: Ints
    last: Ints
    """Of their ranks."""


def _ranks(forest: Forest) -> Ranks:
    n = len(forest.order)
    rank, size = np.empty(n, np.int32), 1 << n.bit_length()
    rank[forest.order] = np.arange(n)
    dearest = np.full(2 * size, -np.inf)
    dearest[size : size + n] = forest.price[forest.order]
    while size := size // 2:
        dearest[size : 2 * size] = dearest[2 * size : 4 * size].reshape(-1, 2).max(axis=1)
    return Ranks(rank, dearest)


def _circles(relaxation: Relaxation, begins: np.ndarray) -> tuple[Ints, Floats]:
    """Two blocks' stops are at least as far apart as their centres, less their radii."""
    space, stops = relaxation.space, relaxation.stops
    centres = stops[np.minimum(begins + _BLOCK // 2, len(stops) - 1)]
    if space.kind == MATRIX:
        return centres, np.full(len(begins), np.inf)
    radii = np.maximum.reduceat(legs_in(space, stops, np.repeat(centres, _BLOCK)[: len(stops)]), begins)
    return centres, radii * (1 + 1e-9) + space.rounded  # Four roundings lose at most 2.


@kernel
def _search(
    relaxation: Relaxation, stops: Floats, ranks: Ranks, blocks: Blocks, finds: Finds, block: int
) -> int:
    """Compare some blocks from `block` on with all later ones, and return the next."""
    space, n, work, low, high = relaxation.space, len(stops), 0, blocks.lowest, blocks.highest
    while block < len(blocks.centre) and work < _LEGS_A_SLICE:
        for other in range(block, len(blocks.centre)):
            apart = distance(space, blocks.centre[block], blocks.centre[other])
            apart = max(0.0, apart - blocks.radius[block] - blocks.radius[other]) * relaxation.pace
            rise = max(high[block, WEIGHT] - low[other, WEIGHT], high[other, WEIGHT] - low[block, WEIGHT])
            least = (
                max(low[block, WEIGHT], low[other, WEIGHT]) * apart
                + low[block, PENALTY]
                + low[other, PENALTY]
            )
            least -= rise * max(high[block, ROOM], high[other, ROOM])
            dearest = _dearest_between(
                ranks,
                min(blocks.first[block], blocks.first[other]),
                max(blocks.last[block], blocks.last[other]),
            )
            work += 10
            if least >= dearest:
                continue
            work += _BLOCK * _BLOCK
            for a in range(block * _BLOCK, min(n, (block + 1) * _BLOCK)):
                for later in range(max(a + 1, other * _BLOCK), min(n, (other + 1) * _BLOCK)):
                    b = unsigned(later)
                    length = distance(space, relaxation.stops[a], relaxation.stops[b])
                    if space.directed:
                        length = min(length, distance(space, relaxation.stops[b], relaxation.stops[a]))
                    length = (
                        length * relaxation.pace + relaxation.half_service[a] + relaxation.half_service[b]
                    )
                    price = weighted(
                        length, stops[a, WEIGHT], stops[a, ROOM], stops[b, WEIGHT], stops[b, ROOM]
                    )
                    price += stops[a, PENALTY] + stops[b, PENALTY]
                    if price < dearest:
                        saving = _dearest_between(ranks, ranks.rank[a], ranks.rank[b]) - price
                        if saving > finds.saving[a]:
                            finds.other[a], finds.saving[a] = b, saving
                        if saving > finds.saving[b]:
                            finds.other[b], finds.saving[b] = a, saving
        block += 1
    return block


@rare_step
def _dearest_between(ranks: Ranks, one: int, other: int) -> float:
    """Of the stops taken after the earlier of two ranks, up to the later."""
    size, dearest = len(ranks.dearest) // 2, -np.inf
    low, high = size + min(one, other) + 1, size + max(one, other) + 1
    while low < high:
        if low & 1:
            dearest = max(dearest, ranks.dearest[unsigned(low)])
        if high & 1:
            dearest = max(dearest, ranks.dearest[unsigned(high - 1)])
        low, high = (low + 1) >> 1, high >> 1
    return dearest
