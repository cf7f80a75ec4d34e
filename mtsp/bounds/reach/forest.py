"""The cheapest way to tie every stop to a start, and to send some home, at given multipliers."""

from typing import NamedTuple

import numpy as np

from mtsp.bounds.reach.relaxation import Relaxation, weighted
from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.support.arrays import Floats, Ints

WEIGHT, ROOM, PENALTY = range(3)
START = _TAKEN = -1


class Graph(NamedTuple):
    """Some legs, both ways round and sorted by their origin. Each is as long as its shorter direction."""

    begin: Ints
    origin: Ints
    destination: Ints
    length: Floats


class Forest(NamedTuple):
    order: Ints
    """In which Prim's method took the stops."""
    parent: Ints
    """By stop: another, or START."""
    price: Floats
    """By stop: that of the leg from its parent."""
    length: Floats
    degree: Floats
    excess: Floats
    """By stop: how the price grows with its weight. Over a set, it is what the set's reach is broken by."""


def graph_of(relaxation: Relaxation, origins: np.ndarray, destinations: np.ndarray) -> Graph:
    n = len(relaxation.stops)
    one, other = origins.astype(np.int64), destinations.astype(np.int64)
    pairs = np.sort(np.concatenate([one * n + other, other * n + one]))
    one, other = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], n)
    one, other = one[one != other].astype(np.int32), other[one != other].astype(np.int32)
    lengths = relaxation.legs(one, other)
    if relaxation.space.directed:
        lengths = np.minimum(lengths, relaxation.legs(other, one))
    return Graph(np.searchsorted(one, np.arange(n + 1)).astype(np.int32), one, other, lengths)


def cheapest_forest(graph: Graph, stops: Floats, start_prices: Floats) -> tuple[Forest, float]:
    """`stops` has a row of WEIGHT, ROOM and PENALTY for each. Also returns the sum of the weights' steps."""
    n = len(stops)
    order, parent, heap, slot = np.empty((4, n), np.int32)
    forest = Forest(order, parent, start_prices, *np.zeros((3, n)))
    return forest, _grow(graph, stops, forest, heap, slot)


@kernel
def _grow(graph: Graph, stops: Floats, forest: Forest, heap: Ints, slot: Ints) -> float:
    """Prim's method. The legs from the starts are left out of the excess."""
    n, price, steps = len(stops), forest.price, 0.0
    for stop in range(n):
        forest.parent[stop] = START
        _rise(heap, slot, price, stop, stop)
    for taken in range(n):
        a, size, hole = unsigned(heap[0]), n - taken - 1, 0
        while 2 * hole + 1 < size:
            child = 2 * hole + 1
            left, right = unsigned(heap[unsigned(child)]), unsigned(heap[unsigned(child + 1)])
            child += (child + 1 < size) & (price[right] < price[left])
            heap[unsigned(hole)] = heap[unsigned(child)]
            slot[unsigned(heap[unsigned(hole)])], hole = hole, child
        _rise(heap, slot, price, heap[size], hole)
        slot[a], forest.order[taken] = _TAKEN, a
        weight, room, penalty = stops[a, WEIGHT], stops[a, ROOM], stops[a, PENALTY]
        forest.degree[a] += 1
        if forest.parent[a] != START:
            b = unsigned(forest.parent[a])
            low, high = (a, b) if weight < stops[b, WEIGHT] else (b, a)
            forest.degree[b] += 1
            forest.excess[low] += stops[low, ROOM]
            forest.excess[high] += forest.length[a] - stops[low, ROOM]
            steps += stops[high, WEIGHT] - stops[low, WEIGHT]
        for leg in range(graph.begin[a], graph.begin[a + 1]):
            b, length = unsigned(graph.destination[unsigned(leg)]), graph.length[unsigned(leg)]
            offer = (
                weighted(length, weight, room, stops[b, WEIGHT], stops[b, ROOM]) + penalty + stops[b, PENALTY]
            )
            if (slot[b] != _TAKEN) & (offer < price[b]):
                price[b], forest.parent[b], forest.length[b] = offer, a, length
                _rise(heap, slot, price, b, slot[b])
    return steps


@step
def _rise(heap: Ints, slot: Ints, price: Floats, stop: int, hole: int) -> None:
    while hole:
        above = heap[unsigned((hole - 1) >> 1)]
        if price[unsigned(above)] <= price[unsigned(stop)]:
            break
        heap[unsigned(hole)], slot[unsigned(above)], hole = above, hole, (hole - 1) >> 1
    heap[unsigned(hole)], slot[unsigned(stop)] = stop, hole
