"""Branch and cut on the linear program. This is strong where routes are few and long."""

import math
from collections.abc import Generator

import numpy as np

from mtsp.bounds.branching.program import Program
from mtsp.bounds.branching.sets import Members, broken_sets, doubtful_sets, grow_sets, pairs, paths
from mtsp.bounds.reach.lagrangian import Lagrangian, Multipliers
from mtsp.bounds.trees import is_metric

MOST_STOPS = 1500
_TRIAL_PIVOTS, _SPARE_SETS, _DEEPEST = 30, 20, 300
# An objective that is this little too high is within HiGHS's tolerance, and rules nothing out.
_DOUBT = 1e-6
Verdict = Generator[None, None, bool]
Branching = tuple[np.ndarray, int]
"""A set, and a number: it has at least so many legs inside it, or fewer."""


class BranchAndCut:
    def __init__(self, lagrangian: Lagrangian) -> None:
        self._lagrangian, self._random = lagrangian, np.random.default_rng(0)
        n, graph = len(lagrangian.relaxation.stops), lagrangian.graph
        self._lengths = lagrangian.relaxation.legs(np.arange(n)[:, None], np.arange(n))
        self._used, self._cuts = np.zeros((n, n), bool), np.zeros((0, n + 1), bool)
        """The legs and sets that the last limit needed."""
        self._used[graph.origin, graph.destination] = True

    def rule_out(self, limit: float) -> Verdict:
        """False if it found a solution within the limit, or cannot tell."""
        self._limit = limit
        self._program = Program(self._lagrangian.relaxation, self._lengths, limit, self._used)
        try:
            return (yield from self._root()) or (yield from self._branch(0))
        except ArithmeticError:  # HiGHS gave up, or its answer did not hold in our own arithmetic.
            return False

    def _root(self) -> Verdict:
        program, lagrangian, limit = self._program, self._lagrangian, self._limit
        program.add_sets(self._cuts)
        problem, n = lagrangian.proof.problem, len(self._lengths)
        if not (problem.may_idle or is_metric(problem)):  # Then fewer routes may be shorter, and are barred.
            program.hold(np.arange(n + 1) < n, -np.inf, n - problem.salesmen)
        while not (ruled_out := (yield from self._cut())):
            shortfall, reduced = program.price(program.duals())
            if not program.add_hindering(reduced):
                break
        duals = program.duals()
        self._used, self._cuts = program.used.copy(), program.members[duals.sets != 0]
        if not ruled_out:
            program.drop_legs(shortfall, reduced)
            return (yield from self._cut())
        if program.is_two_way:  # Then a forest can stand for the sets, and the duals make a certificate.
            weights, penalties = program.tie_break - duals.excess, -duals.degree * limit / 2
            price = (1 + program.tie_break) * limit / 2 - lagrangian.free_start(limit, weights, penalties)
            yield from lagrangian.confirm(limit, Multipliers(weights, penalties, price), 1e-6)
        return True

    def _cut(self) -> Verdict:
        """Add legs and sets until the branch is ruled out, or neither helps."""
        program = self._program
        while not math.isnan(objective := (yield from program.solve())):
            if objective <= program.most * (1 + _DOUBT):
                self._objective, self._driven = objective, program.driven()
                self._growths = grow_sets(self._driven, self._random)
                if not len(broken := broken_sets(self._driven, self._growths)):
                    return False
                program.add_sets(broken)
                continue
            shortfall, reduced = program.price(program.duals(objective == np.inf), objective == np.inf)
            if shortfall < 0:
                return True
            if not program.add_hindering(reduced):
                break
        raise ArithmeticError

    def _branch(self, depth: int) -> Verdict:
        program = self._program
        program.drop_slack_sets(_SPARE_SETS)
        if len(candidates := doubtful_sets(self._driven, self._growths, self._random)):
            members, inside = self._strongest(candidates)
            yield
        elif loose := self._loose_legs_of_a_long_route():
            members, inside = loose[0]
        else:
            return loose is not None
        least, most = program.range_of(members)
        for side in ((inside, most), (least, inside - 1)):
            program.hold(members, *side)
            if not ((yield from self._cut()) or (depth < _DEEPEST and (yield from self._branch(depth + 1)))):
                return False
        program.hold(members, least, most)
        return True

    def _strongest(self, candidates: Members) -> Branching:
        """The one whose branches, by a few pivots each, close most of the gap."""
        program, gap = self._program, self._program.most * (1 + 2 * _DOUBT) - self._objective
        ranges, best = [program.range_of(members) for members in candidates], (-1.0, (candidates[0], 0))
        for members, (least, most) in zip(candidates, ranges, strict=True):
            inside, score = math.ceil(self._driven[members[:-1]][:, members[:-1]].sum() / 2), 1.0
            for side in ((inside, most), (least, inside - 1)):
                if score > best[0]:
                    program.hold(members, *side)
                    score *= min(1.0, max(1e-4, (program.estimate(_TRIAL_PIVOTS) - self._objective) / gap))
            program.hold(members, least, most)
            best = (score, (members, inside)) if score > best[0] else best
        return best[1]

    def _loose_legs_of_a_long_route(self) -> list[Branching] | None:
        """Of a whole solution that HiGHS's tolerance let pass. None if no route is too long."""
        relaxation, proof, base = self._lagrangian.relaxation, self._lagrangian.proof, len(self._driven)

        def length(path: list[int]) -> float:
            return (
                relaxation.first[path[0]]
                + self._lengths[path[:-1], path[1:]].sum()
                + relaxation.last[path[-1]]
            )

        routes = [min(path, path[::-1], key=length) for path in paths(self._driven > 0.5)]
        if length(longest := max(routes, key=length)) > self._limit * (1 + 1e-13):
            legs, inside = pairs(base, [base, *longest], [*longest, base]), 1 + (len(longest) == 1)
            return [(leg, inside) for leg in legs if self._program.range_of(leg)[0] < inside]
        if (idle := proof.problem.salesmen - len(routes)) >= 0:
            proof.offer([relaxation.stops[route].tolist() for route in routes] + [[]] * idle)
        return None
