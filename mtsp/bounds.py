"""Lower bounds on the longest route, valid for any input."""

import math

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree

from mtsp.distances import Space, distance, legs, space_of
from mtsp.errors import InputError
from mtsp.fitness import TOLERANCE
from mtsp.jit import Floats, Ints, kernel
from mtsp.neighbours import nearest
from mtsp.problem import Problem

# Above this many coordinates, looking at every pair of places would eat into a short time limit.
MOST_PLACES_FOR_ALL_PAIRS = 2500
_TREE_NEIGHBOURS = 8
_WHOLE_METRICS = ("ceiling", "att", "geo")


def lower_bound(problem: Problem) -> float:
    """A length that no solution's longest route is below. Refuses a stop that cannot be reached."""
    bound = max(round_trip_bound(problem), tree_bound(problem))
    return float(math.ceil(bound * (1 - TOLERANCE))) if _has_whole_legs(problem) else bound


def round_trip_bound(problem: Problem) -> float:
    """Somebody has to get to the farthest stop and back."""
    rounded = problem.rounding == "tsplib" and problem.metric not in _WHOLE_METRICS
    if problem.matrix is None and not rounded:  # The triangle inequality holds.
        return 2 * float(legs(problem, problem.depot, np.arange(problem.size)).max())
    if not _can_see_all_pairs(problem):
        exact = problem.replace(rounding="none")
        return round_trip_bound(exact) * _least_share_after_rounding(exact)
    space = space_of(problem)
    out = _grow(space, problem.depot, paths=True)
    back = _grow(space, problem.depot, paths=True, inwards=True) if problem.directed else out
    for lengths, complaint in ((out, "cannot be reached from"), (back, "has no way back to")):
        if lengths.max() >= space.impassable:
            stop, depot = problem.names[lengths.argmax()], problem.names[problem.depot]
            raise InputError(f"The stop {stop!r} {complaint} the depot {depot!r} by legs that can be driven.")
    return float((out + back).max())


def tree_bound(problem: Problem) -> float:
    """The routes share a spanning tree, and each adds at least one more leg at the depot."""
    if _can_see_all_pairs(problem):
        tree = float(_grow(space_of(problem), problem.depot, paths=False).sum())
    else:
        tree = _tree_from_neighbours(problem)
    stops = np.delete(np.arange(problem.size), problem.depot)
    homeward = np.sort(legs(problem, stops, problem.depot))[: problem.salesmen]
    homeward = homeward[np.isfinite(homeward)]
    if len(homeward) < problem.salesmen and not problem.allow_idle:
        raise InputError(
            f"Only {len(homeward)} stops have a leg to the depot, too few for {problem.salesmen} salesmen. "
            "Use fewer salesmen, or allow idle ones (--allow-idle)."
        )
    by_busy_salesmen = (tree + np.cumsum(homeward)) / np.arange(1, len(homeward) + 1)
    return float(by_busy_salesmen.min() if problem.allow_idle else by_busy_salesmen[-1])


def _can_see_all_pairs(problem: Problem) -> bool:
    return problem.matrix is not None or problem.size <= MOST_PLACES_FOR_ALL_PAIRS


def _has_whole_legs(problem: Problem) -> bool:
    if problem.rounding == "tsplib" or problem.metric in _WHOLE_METRICS:
        return True
    return problem.matrix is not None and all(np.array_equal(row, np.floor(row)) for row in problem.matrix)


def _least_share_after_rounding(exact: Problem) -> float:
    """Rounding shrinks no leg by more than it can shrink the shortest: from k + 0.5 to k."""
    assert exact.coordinates is not None
    distinct = np.unique(exact.coordinates, axis=0)
    if len(distinct) < 2:
        return 0.0
    spots = Problem(metric=exact.metric, coordinates=distinct)
    shortest = math.floor(legs(spots, np.arange(spots.size), nearest(spots, 1)[:, 0]).min() + 0.5)
    return shortest / (shortest + 0.5)


def _tree_from_neighbours(problem: Problem) -> float:
    """At most the weight of the minimum spanning tree, from near neighbours alone.

    A leg that is not listed is no shorter than the last listed one at either end. So a hub, joined to each
    place at the length of its last listed leg, connects whatever the missing legs could, and no later.
    """
    size, near = problem.size, nearest(problem, _TREE_NEIGHBOURS)
    lengths = legs(problem, np.arange(size)[:, None], near)
    weights = np.column_stack([lengths, lengths[:, -1]]).ravel()
    ends = np.column_stack([near, np.full(size, size)]).ravel()
    starts = np.repeat(np.arange(size), near.shape[1] + 1)
    weights[weights == 0] = np.finfo(float).tiny  # To scipy, zero means no edge.
    tree = minimum_spanning_tree(coo_array((weights, (starts, ends)), shape=(size + 1, size + 1)))
    return max(0.0, float(tree.sum() - lengths[:, -1].min()))  # Less the leg that ties the hub in.


def _grow(space: Space, root: int, *, paths: bool, inwards: bool = False) -> Floats:
    labels = np.full(space.size, np.inf)
    _grow_tree(space, root, paths, inwards, np.arange(space.size, dtype=np.int32), labels)
    return labels


@kernel
def _grow_tree(space: Space, root: int, paths: bool, inwards: bool, waiting: Ints, labels: Floats) -> None:
    """Dijkstra's path lengths or Prim's leg lengths, without the n² edges that scipy would need stored."""
    labels[root], chosen = 0.0, root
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
