"""The kernels for the further rules against the one walk, and on days too large for brute force."""

import numpy as np
import pytest

import mtsp
from benchmarks.whole_days import day_with_every_rule
from mtsp import Problem, Salesman
from mtsp.bounds.visits import visits_of
from mtsp.engine.compilation import KernelSet
from mtsp.model.solution import Draft
from mtsp.solvers.hybrid.day.further.solver import WholeDayHybrid
from mtsp.solvers.hybrid.day.state import LATENESS, OVERLOAD
from mtsp.solvers.settings import Settings
from tests import rule_oracles


def test_the_kernels_figures_are_those_of_the_walk_even_where_rules_are_broken():
    broken = reloading = 0
    for problem in filter(None, (rule_oracles.random_day(seed, most_stops=20) for seed in range(70))):
        if np.isinf(visits_of(problem).least).any() and not problem.allow_unserved:
            continue  # A run refuses it before any solver sees it.
        solver = WholeDayHybrid(problem, Settings(algorithm="hybrid", iterations=9, workers=1), None, 0.0)
        for _ in range(2):
            solver.advance(0.0)
        routes = solver.competition._annealers[0].routes
        for k, route in enumerate(solver.trial()):
            length = rule_oracles.duration(problem.replace(allow_idle=True), route.tolist(), k)
            assert routes.totals[k, [LATENESS, OVERLOAD]].any() == (length is None)
            assert length is None or routes.length[k] == pytest.approx(length, rel=1e-7)
            broken, reloading = broken + (length is None), reloading + (problem.crew.starts[k] in route)
    assert min(broken, reloading) > 5


@pytest.mark.parametrize("compact", [False, True])
def test_a_day_with_every_rule_is_served_in_full(compact):
    day = day_with_every_rule(150)
    solution = mtsp.solve(day, iterations=12, workers=2, compact=compact).solution
    assert rule_oracles.figures_of(solution)[:4] == pytest.approx((0, 0, 0, solution.max))
    assert max(map(len, solution.trips)) > 1


def test_there_is_a_plan_however_short_the_time():
    solution = mtsp.solve(day_with_every_rule(1000), time_limit=0.001, workers=1).solution
    assert len(solution.unserved) < 1000


def test_many_stops_deliver_to_one():
    # Twelve farms on a ring and their dairy, all within one round of it.
    ring = [(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 14, endpoint=False)]
    day = Problem.from_coordinates(ring, pairs=dict.fromkeys(range(1, 13), 13))
    assert mtsp.solve(day, iterations=4, workers=1).solution.routes == (tuple(range(1, 14)),)


def test_a_start_with_torn_pairs_and_wrong_skills_is_mended():
    team = [Salesman("A", 0, skills="gas"), Salesman("B", 0)]
    points = [(0, 0), (1, 0), (2, 0), (-1, 0), (-2, 0), (0, 0.5)]
    day = Problem.from_coordinates(points, team=team, pairs={2: 1, 4: 3}, needs={3: "gas"})
    solution = mtsp.solve(day, start=Draft(day, [[1, 2, 4], [3, 5]]), iterations=4, workers=1).solution
    assert [[stop for stop in route if stop != 5] for route in solution.routes] == [[4, 3], [2, 1]]


def test_only_days_with_further_rules_compile_them():
    day = Problem.from_coordinates([(k, k % 2) for k in range(5)], 2, loads=[0, 1, 1, 1, 1], capacity=3)
    assert KernelSet.needed(day.replace(priorities=[0, 1, 2, 3, 4]), Settings()).variant == "day"
    assert KernelSet.needed(day.replace(reloads=True), Settings()).variant == "whole day"
