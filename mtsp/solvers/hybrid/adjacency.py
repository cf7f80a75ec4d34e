"""Which stops the hybrid tries to join."""

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.model.distances import space_of
from mtsp.model.neighbours import triangle_sides
from mtsp.model.problem import Problem
from mtsp.support.arrays import Ints

_ALWAYS_NEAREST = 4


def all_round_neighbours(problem: Problem, near: Ints, count: int) -> Ints:
    """The very nearest stops, then those that share a Delaunay triangle, then the next nearest."""
    count = min(count, near.shape[1])
    origins, destinations = triangle_sides(problem)
    if not len(origins):
        return near[:, :count].copy()
    space, places = space_of(problem), np.arange(problem.size)
    rank = np.tile(np.where(np.arange(count) < _ALWAYS_NEAREST, 0, 2), problem.size)
    rank = np.concatenate([np.ones(len(origins), int), rank])
    origins = np.concatenate([origins, np.repeat(places, count)])
    destinations = np.concatenate([destinations, near[:, :count].ravel()])

    by_rank = np.argsort(rank, kind="stable")
    unique = by_rank[np.unique((origins * problem.size + destinations)[by_rank], return_index=True)[1]]
    origins, destinations, rank = origins[unique], destinations[unique], rank[unique]
    lengths = legs_in(space, origins, destinations)
    order = np.lexsort((lengths, rank, origins))
    chosen = order[np.searchsorted(origins, places)[:, None] + np.arange(count)]
    chosen = np.take_along_axis(chosen, np.argsort(lengths[chosen], axis=1, kind="stable"), axis=1)
    return destinations[chosen].astype(np.int32)
