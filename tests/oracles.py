"""Slow, plain answers to test the library against. Nothing here calls its kernels."""

import math
from itertools import combinations, pairwise, permutations

import numpy as np

from mtsp import Problem

KINDS = ("plane", "grid", "rounded", "globe", "symmetric", "directed", "gaps")


def random_problem(seed, stops, salesmen, kind=None, **fields):
    """A small problem of any kind and scale, with its depot anywhere."""
    rng = np.random.default_rng(seed)
    kind, size = kind or KINDS[seed % len(KINDS)], stops + 1
    fields = {"depot": int(rng.integers(size)), **fields}
    scale = 10.0 ** rng.integers(-6, 9)
    if kind == "plane":
        return Problem.from_coordinates(rng.random((size, 2)) * scale, salesmen, **fields)
    if kind == "grid":  # Ties, and places that coincide.
        return Problem.from_coordinates(rng.integers(0, 4, (size, 2)), salesmen, **fields)
    if kind == "rounded":  # Short legs round to nothing, which breaks the triangle inequality.
        return Problem.from_coordinates(rng.random((size, 2)) * 3, salesmen, rounding="tsplib", **fields)
    if kind == "globe":
        points = rng.uniform((-80, -180), (80, 180), (size, 2))
        return Problem.from_coordinates(points, salesmen, geographic=True, **fields)
    matrix = rng.random((size, size)) ** 2 * scale
    if kind == "symmetric":
        matrix = np.minimum(matrix, matrix.T)
    if kind == "gaps":
        closed = rng.random((size, size)) < 0.15
        closed[fields["depot"]] = closed[:, fields["depot"]] = False
        matrix[closed] = np.inf
    return Problem.from_matrix(matrix, salesmen, **fields)


def leg(problem, a, b):
    if a == b:
        return 0.0
    if problem.matrix is not None:
        length = float(problem.matrix[a, b])
    elif problem.geographic:
        (lat_a, lon_a), (lat_b, lon_b) = np.radians(problem.coordinates[[a, b]])
        across = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_a - lon_b) / 2) ** 2
        length = 2 * 6371.0088 * math.asin(math.sqrt(math.sin((lat_a - lat_b) / 2) ** 2 + across))
    else:
        length = math.dist(problem.coordinates[a], problem.coordinates[b])
    return math.floor(length + 0.5) if problem.rounding == "tsplib" else length


def leg_table(problem):
    return [[leg(problem, a, b) for b in range(problem.size)] for a in range(problem.size)]


def route_length(problem, route):
    return sum(leg(problem, a, b) for a, b in pairwise([problem.depot, *route, problem.depot]))


def optimal_max(problem):
    """The shortest longest route, by trying every order of every subset."""
    stops = [place for place in range(problem.size) if place != problem.depot]
    table, depot = leg_table(problem), problem.depot
    shortest = {frozenset(): 0.0 if problem.allow_idle else math.inf}
    for count in range(1, len(stops) + 1):
        for subset in combinations(stops, count):
            walks = ([depot, *order, depot] for order in permutations(subset))
            shortest[frozenset(subset)] = min(sum(table[a][b] for a, b in pairwise(walk)) for walk in walks)
    best = shortest
    for _ in range(problem.salesmen - 1):
        best = {
            served: min(max(shortest[own], best[served - own]) for own in shortest if own <= served)
            for served in shortest
        }
    return best[frozenset(stops)]
