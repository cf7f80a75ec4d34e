"""Which stops the hybrid tries to join."""

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.model.distances import space_of
from mtsp.model.neighbours import least_in_rows, nearest, triangle_sides
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

_ALWAYS_NEAREST = 4
_MOST_REDUCED, _REDUCTIONS, _CHEAPEST = 2000, 2, 3


def neighbours(problem: Problem, many: int, few: int) -> tuple[Ints, Ints]:
    """For each place, `many` stops that could be beside it, and a `few` that could follow it."""
    space, stops = space_of(problem), problem.crew.stops
    if not (space.directed and many < len(stops) <= _MOST_REDUCED):
        near = nearest(problem, many, among=stops)
        return near, _all_round(problem, near, few)
    assert space.matrix is not None
    costs = _reduced(space.matrix)
    either_way = np.minimum(costs, costs.T)
    return stops[least_in_rows(either_way[:, stops], many)], stops[least_in_rows(costs[:, stops], few)]


def _reduced(matrix: Floats) -> Floats:
    """Without what it costs in any case to leave a place or to enter it, which says nothing about a leg."""
    costs = np.array(matrix, float)
    np.fill_diagonal(costs, np.inf)
    for axis in (1, 0) * _REDUCTIONS:
        cheapest = np.partition(costs, _CHEAPEST - 1, axis).take(range(_CHEAPEST), axis)
        costs -= np.sort(cheapest, axis).mean(axis, keepdims=True)
    return costs


def _all_round(problem: Problem, near: Ints, count: int) -> Ints:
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
