"""The sequence S: all routes in one array, in which each copy of the depot opens a route."""

import numpy as np

from mtsp.kernels.compiler import kernel, step
from mtsp.kernels.randomness import below, scramble
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.support.arrays import Ints, Words

RELOAD = -1
"""Stands in S only to record another solver's routes. No kernel gets one."""


def sequence_length(problem: Problem) -> int:
    return problem.size - 1 + problem.salesmen


def to_sequence(solution: Solution) -> Ints:
    problem, routes = solution.problem, solution.activities
    if problem.reloads:
        started = zip(routes, problem.crew.starts.tolist(), strict=True)
        routes = tuple(tuple(RELOAD if at == start else at for at in route) for route, start in started)
    return np.array([place for route in routes for place in (problem.depot, *route)], np.int32)


def to_routes(sequence: Ints) -> list[Ints]:
    return [route[1:] for route in np.split(sequence, np.flatnonzero(sequence == sequence[0])[1:])]


def to_activities(problem: Problem, sequence: Ints) -> list[Ints]:
    routes = to_routes(sequence)
    if not problem.reloads:
        return routes
    return [np.where(own == RELOAD, at, own) for own, at in zip(routes, problem.crew.starts, strict=True)]


def to_solution(problem: Problem, sequence: Ints) -> Solution:
    return Solution(problem, to_activities(problem, sequence))


@kernel
def reverse(sequence: Ints, first: int, last: int) -> None:
    """Reverse the positions from `first` to `last`, both included."""
    while first < last:
        sequence[first], sequence[last] = sequence[last], sequence[first]
        first, last = first + 1, last - 1


@kernel
def move(sequence: Ints, origin: int, after: int) -> None:
    """Take out the city at position `origin` and put it behind the one now at position `after`."""
    city = sequence[origin]
    for k in range(origin, after):
        sequence[k] = sequence[k + 1]
    for k in range(origin, after + 1, -1):
        sequence[k] = sequence[k - 1]
    sequence[after if origin <= after else after + 1] = city


@step
def rotate_to_depot(sequence: Ints, depot: int) -> None:
    """S is a cycle: turn it until it starts with a depot."""
    shift, last = 0, len(sequence) - 1
    while sequence[shift] != depot:
        shift += 1
    if shift:
        reverse(sequence, 0, shift - 1)
        reverse(sequence, shift, last)
        reverse(sequence, 0, last)


@kernel
def reverse_at(sequence: Ints, c1_at: int, c2_at: int) -> None:
    """Reverse from c2 to c3, the successor of c1. After the last position comes position 0."""
    depot, c3_at = sequence[0], (c1_at + 1) % len(sequence)
    reverse(sequence, min(c2_at, c3_at), max(c2_at, c3_at))
    rotate_to_depot(sequence, depot)


@step
def copy_sequence(source: Ints, target: Ints) -> None:
    for k in range(len(source)):
        target[k] = source[k]


@kernel
def randomise(sequence: Ints, depot: int, salesmen: int, rng: Words) -> None:
    """Fill `sequence` with a random solution that keeps as many salesmen busy as there are cities for."""
    cities = len(sequence) - salesmen
    for k in range(cities):
        other = salesmen + below(rng, k + 1)
        sequence[salesmen + k] = sequence[other]
        sequence[other] = k if k < depot else k + 1
    # Shift the cities left, opening routes before a random choice of them (selection sampling).
    written, unopened = 0, salesmen
    for k in range(cities):
        if k == 0 or below(rng, cities - k) < unopened:
            sequence[written] = depot
            written, unopened = written + 1, unopened - 1
        sequence[written] = sequence[salesmen + k]
        written += 1
    for k in range(written, len(sequence)):
        sequence[k] = depot


@kernel
def signature(sequence: Ints, directed: bool) -> np.uint64:
    """A hash of the set of legs: the same for the same routes, in any order and, if allowed, direction."""
    total, a = np.uint64(0), sequence[-1]
    for b in sequence:
        low, high = (a, b) if directed or a < b else (b, a)
        total += scramble(np.uint64(low + 1) << np.uint64(32) | np.uint64(high))
        a = b
    return total
