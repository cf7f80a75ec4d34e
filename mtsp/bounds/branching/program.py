"""The reach inequalities as a linear program for one limit, which HiGHS solves. It finds the fewest routes.

A stop has a row for its two legs, one for its excess, and one to be left as often as it is entered.
A leg has a column for each end that may have the lower weight. Where the direction of travel matters, it has
those twice: away from that end, and towards it. A set of stops has a row for the legs inside it.
"""

from collections.abc import Generator
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array, hstack, identity

from mtsp.bounds.branching.sets import Members
from mtsp.bounds.reach.relaxation import Relaxation
from mtsp.support.arrays import Floats

_STATUS = highspy.HighsModelStatus
# Devex pricing, since steepest edges would be worked out anew after each cut.
_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
}
_PIVOTS_A_SLICE, _LEGS_KEPT_A_STOP = 150, 4
# HiGHS gives up after this, so that a time limit holds if it stalls. Its clock counts all its runs.
_STALLED_SECONDS = 3.0
_MARGIN = 1e-9


class Duals(NamedTuple):
    degree: Floats
    excess: Floats
    balance: Floats
    sets: Floats


class Direction(NamedTuple):
    """Lengths are in halves of the limit."""

    sign: float
    """1 away from the lower end, -1 towards it, and 0 for either."""
    lengths: Floats
    """By the lower end and the higher."""
    room: Floats
    base: Floats
    """The base is always the lower end."""


class Program:
    """In a set, the member after the last stop is the base."""

    def __init__(self, relaxation: Relaxation, lengths: Floats, limit: float, used: Members) -> None:
        """`used` says which pairs of stops get columns at first."""
        self._n, half = len(lengths), limit / 2
        away = Direction(1.0, lengths / half, 1 - relaxation.before / half, relaxation.first / half)
        towards = Direction(-1.0, away.lengths.T, 1 - relaxation.after / half, relaxation.last / half)
        self.is_two_way = all(map(np.array_equal, away[1:], towards[1:]))
        self._directions = [away._replace(sign=0.0)] if self.is_two_way else [away, towards]
        drivable = away.lengths <= away.room[:, None] + towards.room + _MARGIN
        np.fill_diagonal(drivable, False)
        self._possible = np.array([drivable, drivable.T][: len(self._directions)])
        # Length counts a little too, or all solutions with as many routes would tie.
        self.tie_break = 0.1 / relaxation.salesmen
        self.most = 2 * relaxation.salesmen * (1 + self.tie_break)
        """The objective of a solution that keeps the limit."""
        self.used, self.members = np.zeros_like(used), np.zeros((0, self._n + 1), bool)
        self._inside = np.empty((0, 2))
        """By set: the least and the most legs inside it."""
        self._ends = np.empty((2, 0), np.int64)
        """By column: the lower end and the higher."""
        self._highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        kinds = 1 + len(self._directions)
        self._stop_rows = rows = kinds * self._n
        lower, upper = (np.repeat(sides[:kinds], self._n) for sides in ([2.0, -np.inf, 0.0], [2.0, 0.0, 0.0]))
        self._highs.addRows(rows, lower, upper, 0, np.zeros(rows, np.int32), [], [])
        stops, each = np.arange(self._n), identity(self._n, format="csr")
        for sign, _, _, base in self._directions:
            entries = hstack([each, each.multiply(base - 1), -sign * each][:kinds])
            self._add_columns(np.full(self._n, self._n), stops, 1 + self.tie_break * base, 2.0, entries)
        self.add_legs(used)

    def add_legs(self, pairs: Members) -> None:
        new, n = (pairs | pairs.T) & ~self.used, self._n
        self.used |= new
        for (sign, lengths, room, _), possible in zip(self._directions, self._possible, strict=True):
            a, b = np.nonzero(new & possible)
            ones = np.ones(len(a))
            values = np.concatenate([ones, ones, room[a], lengths[a, b] - room[a], sign * ones, -sign * ones])
            rows = np.concatenate([kind * n + end for kind in range(3) for end in (a, b)])
            entries = csr_array((values, (np.tile(np.arange(len(a)), 6), rows)), (len(a), 3 * n))
            self._add_columns(a, b, self.tie_break * lengths[a, b], 1.0, entries[:, : self._stop_rows])

    def _add_columns(self, a: np.ndarray, b: np.ndarray, costs: Floats, most: float, entries: Any) -> None:
        in_sets = csr_array((self.members[:, a] & self.members[:, b]).T, dtype=float)
        table, bounds = csr_array(hstack([entries, in_sets])), (np.zeros(len(a)), np.full(len(a), most))
        self._highs.addCols(len(a), costs, *bounds, table.nnz, table.indptr, table.indices, table.data)
        self._ends = np.hstack([self._ends, [a, b]])

    def add_sets(self, members: Members) -> None:
        inside = np.array([free_range(row) for row in members]).reshape(-1, 2)
        rows, legs = np.nonzero(members[:, self._ends[0]] & members[:, self._ends[1]])
        begin = np.searchsorted(rows, np.arange(len(members)))
        self._highs.addRows(len(members), *inside.T.copy(), len(legs), begin, legs, np.ones(len(legs)))
        self.members, self._inside = np.vstack([self.members, members]), np.vstack([self._inside, inside])

    def drop_slack_sets(self, spare: int) -> None:
        """If there are more than `spare` that neither bind nor are held by a branch."""
        inside = np.array(self._highs.getSolution().row_value[self._stop_rows :])
        slack = (inside < self._inside[:, 1] - 1e-3) & (self._inside[:, 0] == -np.inf)
        slack &= self._inside[:, 1] >= self.members.sum(axis=1) - 1 + self.members[:, -1]
        if slack.sum() > spare:
            self._highs.deleteRows(slack.sum(), self._stop_rows + np.flatnonzero(slack))
            self.members, self._inside = self.members[~slack], self._inside[~slack]

    def range_of(self, members: np.ndarray) -> tuple[float, float]:
        row = self._row_of(members)
        return self._inside[row, 0], self._inside[row, 1]

    def hold(self, members: np.ndarray, least: float, most: float) -> None:
        """The set is to have that many legs inside it."""
        row = self._row_of(members)
        self._inside[row] = least, most
        self._highs.changeRowBounds(self._stop_rows + row, least, most)

    def _row_of(self, members: np.ndarray) -> int:
        if (same := (self.members == members).all(axis=1)).any():
            return int(same.argmax())
        self.add_sets(members[None])
        return len(same)

    def solve(self) -> Generator[None, None, float]:
        """The least objective with these columns; infinite if there is none, and NaN if HiGHS gave up."""
        while True:
            objective = self.estimate(_PIVOTS_A_SLICE)
            yield
            if self._highs.getModelStatus() != _STATUS.kIterationLimit:
                return objective

    def estimate(self, pivots: int) -> float:
        self._highs.setOptionValue("simplex_iteration_limit", pivots)
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + _STALLED_SECONDS)
        self._highs.run()
        status = self._highs.getModelStatus()
        if status in (_STATUS.kOptimal, _STATUS.kIterationLimit):
            return self._highs.getObjectiveValue()
        return np.inf if status == _STATUS.kInfeasible else np.nan

    def driven(self) -> Floats:
        """By pair of stops, in either direction."""
        size, use = self._n + 1, self._highs.getSolution().col_value
        driven = np.bincount(self._ends[0] * size + self._ends[1], use, size**2).reshape(size, size)[:-1, :-1]
        return np.add(driven, driven.T, dtype=float)

    def duals(self, infeasible: bool = False) -> Duals:
        """Or a ray along which they could grow for ever. Signs that HiGHS's tolerance let through are cut."""
        found = np.array(self._highs.getDualRay()[2] if infeasible else self._highs.getSolution().row_dual)
        degree, excess, balance, sets = np.split(found, [self._n, 2 * self._n, self._stop_rows])
        sets = np.where(np.isfinite(self._inside[:, 0]), sets, np.minimum(sets, 0.0))
        return Duals(degree, np.minimum(excess, 0.0), balance if len(balance) else np.zeros(self._n), sets)

    def price(self, duals: Duals, infeasible: bool = False) -> tuple[float, Floats]:
        """By how much the duals fall short of ruling out every solution, with any legs. Below 0, they do.

        This is weak duality in our own arithmetic, so it holds however wrong the duals are. Also returns, by
        pair of stops, what using that leg would add.
        """
        (degree, excess, balance, sets), counts = duals, float(not infeasible)
        priced, members = sets[sets != 0], self.members[sets != 0].astype(float)
        sides, in_sets = np.where(priced > 0, *self._inside[sets != 0].T), (members.T * priced) @ members
        reduced, at_base = np.full((self._n, self._n), np.inf), np.full(self._n, np.inf)
        for (sign, lengths, room, base), possible in zip(self._directions, self._possible, strict=True):
            higher = degree - sign * balance
            own = (counts * self.tie_break - excess) * lengths + np.outer(room, excess) - higher
            own -= (degree + sign * balance + excess * room)[:, None]
            np.minimum(reduced, own, out=reduced, where=possible)
            at_base = np.minimum(at_base, counts * (1 + self.tie_break * base) - higher - excess * (base - 1))
        reduced, at_base = np.minimum(reduced, reduced.T) - in_sets[:-1, :-1], at_base - in_sets[-1, :-1]
        least = 2 * degree.sum() + priced @ sides + np.minimum(reduced, 0.0).sum() / 2
        least += 2 * np.minimum(at_base, 0.0).sum()
        size = self.most + np.abs([degree, excess, balance]).sum() + np.abs(priced) @ (1 + np.abs(sides))
        return counts * self.most + _MARGIN * size - least, reduced

    def add_hindering(self, reduced: Floats) -> bool:
        """For each stop, the leg without a column that would help most. Say if there was any."""
        gains = np.where(self.used, 0.0, reduced)
        best = (gains < -_MARGIN) & (gains == gains.min(axis=0))
        if best.any():
            self.add_legs(best)
        return bool(best.any())

    def drop_legs(self, shortfall: float, reduced: Floats) -> None:
        """For good, those that no solution can use; and until missed, all but each stop's cheapest."""
        self._possible &= reduced <= shortfall
        kept = reduced <= np.sort(reduced)[:, min(self._n - 1, _LEGS_KEPT_A_STOP)].clip(0.0) + _MARGIN
        self.used &= (kept | kept.T) & (reduced <= shortfall)
        dropped = ~np.pad(self.used, (0, 1), constant_values=True)[*self._ends]
        self._highs.deleteCols(dropped.sum(), np.flatnonzero(dropped))
        self._ends = self._ends[:, ~dropped]


def free_range(members: np.ndarray) -> tuple[float, float]:
    """Of the legs inside a set: stops form no circle, but the base and one stop may."""
    return -np.inf, members.sum() - 1.0 + members[-1]
