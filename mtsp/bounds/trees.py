"""Shortest paths and spanning trees for the lower bounds. Where they are not exact, they err downwards."""

import math

import numpy as np
from numpy.typing import ArrayLike

from mtsp.kernels.compiler import kernel
from mtsp.kernels.metrics import Space, distance
from mtsp.model.distances import legs, space_of
from mtsp.model.neighbours import nearest
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

# Above this many coordinates, looking at every pair of places would eat into a short time limit.
MOST_PLACES_FOR_ALL_PAIRS = 2500
_TREE_NEIGHBOURS = 8
_FREE = np.finfo(float).tiny  # To scipy, zero means no edge.


def is_metric(problem: Problem) -> bool:
    """Whether the triangle inequality is sure to hold."""
    rounded = problem.rounding == "tsplib" and problem.metric not in ("ceiling", "att", "geo")
    return problem.matrix is None and not rounded


def shortest_ways(problem: Problem, bases: ArrayLike, *, inwards: bool = False) -> Floats:
    """By place, the distance from the nearest of `bases` (or to it), by any way."""
    bases = np.unique(bases)
    if is_metric(problem):
        ways = np.full(problem.size, np.inf)
        for base in bases:
            ways = np.minimum(ways, legs(problem, base, np.arange(problem.size)))
        return ways
    if not _can_see_all_pairs(problem):
        exact = problem.replace(rounding="none")
        return shortest_ways(exact, bases) * _least_share_after_rounding(exact)
    space = space_of(problem)
    ways = _grow(space, bases, paths=True, inwards=inwards and problem.directed)
    return np.where(ways < space.impassable, ways, np.inf)


def spanning_weight(problem: Problem) -> float:
    """The least length of legs that tie every stop to some base."""
    bases = np.delete(np.arange(problem.size, dtype=np.int32), problem.crew.stops)
    if _can_see_all_pairs(problem):
        return float(_grow(space_of(problem), bases, paths=False).sum())
    return _tree_from_neighbours(problem, bases)


def _can_see_all_pairs(problem: Problem) -> bool:
    return problem.matrix is not None or problem.size <= MOST_PLACES_FOR_ALL_PAIRS


def _least_share_after_rounding(exact: Problem) -> float:
    """Rounding shrinks no leg by more than it can shrink the shortest: from k + 0.5 to k."""
    assert exact.coordinates is not None
    distinct = np.unique(exact.coordinates, axis=0)
    if len(distinct) < 2:
        return 0.0
    spots = Problem(metric=exact.metric, coordinates=distinct)
    shortest = math.floor(legs(spots, np.arange(spots.size), nearest(spots, 1)[:, 0]).min() + 0.5)
    return shortest / (shortest + 0.5)


def _tree_from_neighbours(problem: Problem, bases: Ints) -> float:
    """At most the weight of the minimum spanning tree, from near neighbours alone.

    A leg that is not listed is no shorter than the last listed one at either end. So a hub, joined to each
    place at the length of its last listed leg, connects whatever the missing legs could, and no later.
    """
    from scipy.sparse import coo_array, csgraph  # Slow to import, and only large problems need it.

    size, near = problem.size, nearest(problem, _TREE_NEIGHBOURS)
    hub, root = size, size + 1
    lengths = legs(problem, np.arange(size)[:, None], near)
    weights = np.append(np.column_stack([lengths, lengths[:, -1]]), np.zeros(len(bases)))
    ends = np.append(np.column_stack([near, np.full(size, hub)]), np.full(len(bases), root))
    starts = np.append(np.repeat(np.arange(size), near.shape[1] + 1), bases)
    weights[weights == 0] = _FREE
    tree = csgraph.minimum_spanning_tree(coo_array((weights, (starts, ends)), shape=(size + 2, size + 2)))
    weight = tree.data[tree.data > _FREE].sum()
    return max(0.0, float(weight - lengths[:, -1].min()))  # Less the leg that ties the hub in.


def _grow(space: Space, roots: Ints, *, paths: bool, inwards: bool = False) -> Floats:
    labels = np.full(space.size, np.inf)
    labels[roots] = 0.0
    _grow_tree(space, int(roots[0]), paths, inwards, np.arange(space.size, dtype=np.int32), labels)
    return labels


@kernel
def _grow_tree(space: Space, root: int, paths: bool, inwards: bool, waiting: Ints, labels: Floats) -> None:
    """Dijkstra's path lengths or Prim's leg lengths, without the n² edges that scipy would need stored."""
    chosen = root
    for count in range(len(waiting) - 1, 0, -1):
        joined, waiting[chosen] = waiting[chosen], waiting[count]
        chosen, least = 0, np.inf
        for k in range(count):
            place = waiting[k]
            leg = distance(space, place, joined) if inwards else distance(space, joined, place)
            if paths:
                leg += labels[joined]
            elif space.directed:
                leg = min(leg, distance(space, place, joined))
            labels[place] = min(labels[place], leg)
            if labels[place] < least:
                chosen, least = k, labels[place]
