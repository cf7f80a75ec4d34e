import itertools
import math

import numpy as np
import pytest

import mtsp
from mtsp import Problem, Salesman, Solution
from mtsp.model.solution import Draft
from mtsp.solvers.hybrid.competition import Competition
from mtsp.solvers.hybrid.data import search_data
from mtsp.solvers.hybrid.recombining.recombiner import Recombiner
from mtsp.solvers.hybrid.recombining.stock import add_to_stock
from mtsp.solvers.hybrid.routes import to_links
from mtsp.support.threads import WorkerPool


def shortest_cover(problem, routes):
    """By trying every choice of a route for each salesman."""
    choices = itertools.product(*([own[k] for own in routes] for k in range(problem.salesmen)))
    return min(
        max(length for _, length in choice)
        for choice in choices
        if {stop for stops, _ in choice for stop in stops} == {*problem.crew.stops}
    )


def test_the_best_routes_of_many_poor_plans_are_put_together():
    gains = 0
    for seed in range(12):
        rng = np.random.default_rng(seed)
        team = [Salesman(str(k), k) for k in range(3)]
        problem = Problem.from_coordinates(rng.random((11, 2)), team=team, allow_idle=True)
        recombiner, data, plans = (
            Recombiner(problem, WorkerPool(1), 2 - seed % 2, seed),
            search_data(problem),
            [],
        )
        for stock in itertools.islice(itertools.cycle(recombiner.stocks), 30):
            plans.append(plan := Solution(problem, np.array_split(rng.permutation(problem.crew.stops), 3)))
            add_to_stock(stock, to_links(data, plan.routes), np.array(plan.lengths), math.inf)
        longest = min(plan.max for plan in plans)
        found = [Solution(problem, plan).max for plan in next(recombiner.plans(data.stops, longest, 12))]
        best = shortest_cover(problem, [[*zip(plan.routes, plan.lengths, strict=True)] for plan in plans])
        assert bool(found) == (best < longest)
        assert min(found, default=longest) <= best * (1 + 1e-9)
        gains += bool(found)
    assert gains > 3


@pytest.mark.parametrize(
    "rules",
    [
        {"assigned": {1: 0, 2: 3}, "max_stops": 9},
        {"windows": [None, *((k, k + 60) for k in range(40))], "loads": [0] + [1] * 40, "capacity": 9},
        {"pairs": [(k, k + 1) for k in range(1, 20, 2)], "pickups": [0] + [1, 0] * 20, "capacity": 4},
    ],
)
def test_plans_that_are_put_together_keep_the_rules(rules, monkeypatch):
    problem, plans = Problem.from_coordinates(np.random.default_rng(1).random((41, 2)) * 20, 6, **rules), []

    def recombine(self, _ticks):
        plans.extend(next(self._recombiner.plans(problem.crew.stops, 1.2 * self.leader.longest, 4)))
        yield True

    monkeypatch.setattr(Competition, "_recombine", recombine)
    mtsp.solve(problem, algorithm="hybrid", iterations=14, workers=2)
    assert plans
    assert [Draft(problem, plan).fault() for plan in plans] == [None] * len(plans)
