"""The Lagrangian at given multipliers: on a sparse graph to climb by, and on all legs to prove a bound."""

from typing import NamedTuple

import numpy as np

from mtsp.bounds.proof import Certificate, Proof, Work
from mtsp.bounds.reach.forest import START, Forest, cheapest_forest, graph_of
from mtsp.bounds.reach.overlooked import overlooked_legs
from mtsp.bounds.reach.relaxation import relax
from mtsp.model.neighbours import nearest, triangle_sides
from mtsp.support.arrays import Floats

_NEAREST, _NEAREST_IN_A_MATRIX = 5, 10
# The value must exceed this share of its terms' size, which is far more than they can be rounded by.
_MARGIN = 1e-11
_MOST_TRIES = 12


class Multipliers(NamedTuple):
    weights: Floats
    """By stop: those of the reach inequalities."""
    penalties: Floats
    """By stop: for not having two legs."""
    start_price: float
    """For each route, beyond `free_start`: so it hardly changes with the limit and the weights."""


class Value(NamedTuple):
    value: float
    """If above 0, no solution of the graph's legs keeps the limit."""
    slope: float
    """How fast it falls as the limit grows."""
    forest: Forest
    routes: int
    stops: Floats
    start_price: float
    size: float
    """Of its largest terms, which cancel."""


class Lagrangian:
    def __init__(self, proof: Proof) -> None:
        problem = proof.problem
        self.proof, self.relaxation = proof, relax(problem)
        stops, position = self.relaxation.stops, np.zeros(problem.size, np.int32)
        position[stops] = np.arange(len(stops))
        count = _NEAREST if problem.matrix is None else _NEAREST_IN_A_MATRIX
        near, (one, other) = nearest(problem, count, problem.crew.stops)[stops], triangle_sides(problem)
        origins = np.concatenate([np.repeat(stops, near.shape[1]), one])
        self.graph = graph_of(self.relaxation, position[origins], position[np.append(near, other)])
        self.least_limit = 2 * float(self.relaxation.way.max())
        """Below it a stop would have no room."""

    def free_start(self, limit: float, weights: Floats, penalties: Floats) -> float:
        """The start price at which the m-th cheapest first leg is free."""
        m = self.relaxation.salesmen
        return -np.partition(weights * (self.relaxation.first - limit / 2) + penalties, m - 1)[m - 1]

    def at(self, limit: float, multipliers: Multipliers) -> Value:
        relaxation, m, (weights, penalties, _) = self.relaxation, self.relaxation.salesmen, multipliers
        first, last = relaxation.first - limit / 2, relaxation.last - limit / 2
        starts, ends = weights * first + penalties, weights * last + penalties
        start_price = max(0.0, multipliers.start_price + self.free_start(limit, weights, penalties))
        stops = np.column_stack([weights, limit / 2 - relaxation.way, penalties])
        forest, steps = cheapest_forest(self.graph, stops, starts + start_price)
        roots, home = np.flatnonzero(forest.parent == START), np.argpartition(ends, m - 1)[:m]
        home = home[ends[home] < 0.0]
        value = forest.price.sum() + ends[home].sum() - 2 * penalties.sum() - m * start_price
        forest.degree[home] += 1
        forest.excess[home] += last[home]
        # Beyond the salesmen's number, the start price pays back what a first leg earns.
        forest.excess[roots] += first[roots] * (m / len(roots))
        slope = (steps + weights[home].sum() + weights[roots].mean() * m) / 2
        size = limit * (steps + 2 * weights[roots].sum() + m * weights.max()) + m * start_price
        return Value(value, slope, forest, len(roots), stops, start_price, size)

    def confirm(self, limit: float, multipliers: Multipliers, care: float) -> Work:
        """Rule out `limit`, or one a little lower: by about the share `care`, if no leg is overlooked."""
        proof, relaxation = self.proof, self.relaxation
        for attempt in range(_MOST_TRIES):
            if limit <= max(self.least_limit, proof.certificate.limit if proof.certificate else 0.0):
                return
            found = self.at(limit, multipliers)
            terms = found.size + np.abs(found.forest.price).sum() + 2 * np.abs(multipliers.penalties).sum()
            if found.value > _MARGIN * terms:
                origins, destinations, saving = yield from overlooked_legs(
                    relaxation, found.stops, found.forest
                )
                if saving > _MARGIN * terms:
                    origins = np.append(self.graph.origin, origins)
                    self.graph = graph_of(
                        relaxation, origins, np.append(self.graph.destination, destinations)
                    )
                if found.value - saving > _MARGIN * terms:
                    proof.certificate = Certificate(
                        limit, relaxation.stops, *multipliers[:2], found.start_price
                    )
                    proof.rule_out(limit)
                    return
            else:
                limit = (limit + found.value / found.slope) * (1 - care * 1.5**attempt)
            yield
