"""Short routes that a search has met: for each set of stops, its best order."""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, unsigned
from mtsp.kernels.randomness import scramble
from mtsp.kernels.references import by_reference
from mtsp.model.crew import kinds_of
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints, Words

_SLOTS = 1 << 15
# So many times the mean number of stops fit into a slot.
_WIDTH = 4


@by_reference
class Stock(NamedTuple):
    """A route has one slot, by its key, and pushes out whichever was there."""

    key: Words
    length: Floats
    kind: Ints
    size: Ints
    stops: Ints
    kind_of: Ints
    """By salesman. Those of one kind could drive each other's routes."""
    places: int


def new_stock(problem: Problem) -> Stock:
    stops = np.empty((_SLOTS, 1 + _WIDTH * len(problem.crew.stops) // problem.salesmen), np.int32)
    kind, size = np.zeros((2, _SLOTS), np.int32)
    key, length = np.zeros(_SLOTS, np.uint64), np.full(_SLOTS, np.inf)
    return Stock(key, length, kind, size, stops, kinds_of(problem).astype(np.int32), problem.size)


@kernel
def add_to_stock(stock: Stock, succ: Ints, lengths: Floats, limit: float) -> None:
    """The routes that are shorter than `limit`."""
    for route in range(len(lengths)):
        if lengths[route] >= limit:
            continue
        node, key, size = succ[stock.places + route], scramble(~np.uint64(stock.kind_of[route])), 0
        while node < stock.places:
            key, size, node = key + scramble(np.uint64(node + 1)), size + 1, succ[unsigned(node)]
        slot = unsigned(key & np.uint64(_SLOTS - 1))
        if size > stock.stops.shape[1] or (stock.key[slot] == key and stock.length[slot] <= lengths[route]):
            continue
        stock.key[slot], stock.length[slot] = key, lengths[route]
        stock.kind[slot], stock.size[slot] = stock.kind_of[route], size
        node = succ[stock.places + route]
        for k in range(size):
            stock.stops[slot, k], node = node, succ[unsigned(node)]
