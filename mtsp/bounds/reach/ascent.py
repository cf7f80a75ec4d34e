"""Climbs to multipliers that rule out a high limit, by subgradient steps in rounds of growing length."""

from collections.abc import Callable, Iterable

import numpy as np

from mtsp.bounds.proof import Work
from mtsp.bounds.reach.forest import START, Graph
from mtsp.bounds.reach.lagrangian import Lagrangian, Multipliers
from mtsp.support.arrays import Floats

# The steps of each round.
USUAL_ROUNDS, FURTHER_ROUNDS = (12, 25, 50, 100, 200, 400, 800), (1600, 3200, 6400, 12_800)
_STOPS_A_SLICE, _LEAST_STOPS_A_STEP = 12_000, 400
# Above this, factoring the Laplacian would hold up the run, and all weights stay equal.
_MOST_WEIGHTED = 20_000
_LEAST_LOG_WEIGHT = -12.0
# A step's pace falls to this share within a round, and each round starts a little slower than the last.
_LAST_PACE, _COOLING = 0.02, 0.9
_PENALTY_STEP, _WEIGHT_STEP, _LIMIT_STEP, _MOMENTUM = 0.8, 0.7, 0.5, 0.7
# As shares of the limit, and of a typical leg.
_LEAST_ROOM, _LEAST_LEG = 0.05, 0.3


class Ascent:
    def __init__(self, lagrangian: Lagrangian) -> None:
        self._lagrangian, self._first_graph = lagrangian, lagrangian.graph
        n = len(lagrangian.relaxation.stops)
        self._log_weights, self._penalties, self._start_price = np.zeros(n), np.zeros(n), 0.0
        """The penalties are in units of their stops' weights."""
        self._limit, self._heat, self._unit = lagrangian.proof.bound, 1.0, 0.0

    def climb(self, rounds: Iterable[int]) -> Work:
        """Each round makes so many steps, ever shorter, and then proves what it has reached."""
        for steps in rounds:
            if self._limit <= 0.0:
                return
            yield from self._round(steps)
            multipliers = self._multipliers()
            yield from self._lagrangian.confirm(self._limit, multipliers, 0.02 / steps)
            self._heat *= _COOLING

    def _multipliers(self) -> Multipliers:
        weights = np.exp(self._log_weights)
        return Multipliers(weights, weights * self._penalties, self._start_price)

    def _round(self, steps: int) -> Work:
        lagrangian, n, m = self._lagrangian, len(self._penalties), self._lagrangian.relaxation.salesmen
        drift, pull, smoothed = np.zeros(n), np.zeros(n), None
        for k in range(steps):
            pace = self._heat * _LAST_PACE ** (k / steps)
            # At the least limit, all weight on the farthest stop would be a trap.
            self._limit = max(self._limit, lagrangian.least_limit * (1 + _LEAST_ROOM * pace))
            multipliers = self._multipliers()
            found, weights = lagrangian.at(self._limit, multipliers), multipliers.weights
            forest = found.forest
            unit = self._unit = self._unit or self._typical_leg(forest.length)
            drift += (1 - _MOMENTUM) * (forest.degree - 2 - drift)
            self._penalties += _PENALTY_STEP * pace * unit * drift
            surplus = max(-3, min(found.routes - m, 3))
            self._start_price += pace * unit * surplus * weights[forest.parent == START].mean()
            if n <= _MOST_WEIGHTED:
                smoothed = smoothed or self._smoother(weights, unit)
                excess = weights * forest.excess
                pull += (1 - _MOMENTUM) * (excess - weights * (excess.sum() / weights.sum()) - pull)
                self._reweigh(_WEIGHT_STEP * pace * smoothed(pull))
            self._limit += _LIMIT_STEP * max(found.value / found.slope, -self._limit / 2)
            if k % max(1, _STOPS_A_SLICE // (n + _LEAST_STOPS_A_STEP)) == 0:
                yield

    def _typical_leg(self, lengths: Floats) -> float:
        relaxation = self._lagrangian.relaxation
        driven = np.where(lengths < relaxation.space.impassable * relaxation.pace, lengths, 0.0).mean()
        return float(max(driven - 2 * relaxation.half_service.mean(), 1e-3 * self._limit / len(lengths)))

    def _reweigh(self, change: Floats) -> None:
        raised = self._log_weights + np.clip(change - change.mean(), -1.0, 1.0)
        self._start_price *= np.exp(-raised.max())
        self._log_weights = np.maximum(raised - raised.max(), _LEAST_LOG_WEIGHT)

    def _smoother(self, weights: Floats, unit: float) -> Callable[[Floats], Floats]:
        """Turns the stops' excesses into a step, by the voltages that they would cause as currents.

        A step in weight across a leg earns it a whole room, so it must be as small as the leg is short. Plain
        subgradient steps that small would take n² rounds to cross the map.
        """
        from scipy.sparse import csc_array, diags_array
        from scipy.sparse.linalg import splu

        graph: Graph = self._first_graph
        room = np.maximum(0.5 - self._lagrangian.relaxation.way / self._limit, _LEAST_ROOM) * self._limit
        held = room * room.mean() * np.maximum(weights, 0.05)
        half = self._lagrangian.relaxation.half_service
        driven = np.maximum(0.0, graph.length - half[graph.origin] - half[graph.destination])
        conductance = (held[graph.origin] + held[graph.destination]) / 2 / (driven + _LEAST_LEG * unit)
        links = csc_array((conductance, graph.destination, graph.begin), shape=(len(room),) * 2)
        leak = 1e-7 * held / unit  # Keeps parts of the graph that no leg joins from floating away.
        laplacian = (diags_array(links.sum(axis=0) + leak) - links).tocsc()
        return splu(laplacian, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}).solve
