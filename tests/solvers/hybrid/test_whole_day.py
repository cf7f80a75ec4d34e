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


@pytest.mark.parametrize("most_retimed", [0, 100], ids=["lazily", "at once"])
def test_the_kernels_figures_are_those_of_the_walk_even_where_rules_are_broken(monkeypatch, most_retimed):
    monkeypatch.setattr("mtsp.solvers.hybrid.day.annealer._MOST_STOPS_RETIMED", most_retimed)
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


def test_threads_that_share_a_plan_keep_its_stops_pairs_and_reloads(monkeypatch):
    monkeypatch.setattr("mtsp.solvers.hybrid.day.solver._LEAST_STOPS_SHARED", 1)
    day = day_with_every_rule(100).replace(max_stops=20)  # Some stops begin unserved.
    solver = WholeDayHybrid(day, Settings(algorithm="hybrid", iterations=9, workers=2), None, 0.0)
    competition, before = solver.competition, solver.advance(0.0).best
    cooling = competition._cooling(24.0, False)
    for _ in competition._round([competition.leader.succ], cooling, 0.0):
        pass
    one, other = (annealer.routes for annealer in competition._annealers)
    assert one.succ.tolist() == other.succ.tolist()
    after = Draft(day, competition.trial())
    assert all(old != new for old, new in zip(before.routes, after.routes, strict=True))
    assert len(after.unserved) <= len(before.unserved) != 0
    assert one.totals[:, [LATENESS, OVERLOAD]].any(axis=1).tolist() == [k in after.breaches for k in range(4)]


def test_figures_that_are_updated_piecemeal_are_those_of_long_routes():
    rng, size = np.random.default_rng(0), 200
    opens = rng.uniform(0, 600, size)
    day = Problem.from_coordinates(
        rng.random((size, 2)) * 20,
        2,
        windows=[None, *zip(opens[1:], opens[1:] + 300, strict=True)],
        loads=rng.integers(0, 10, size),
        pickups=rng.integers(0, 10, size),
        capacity=60,
        reloads=True,
    )
    solver = WholeDayHybrid(day, Settings(algorithm="hybrid", iterations=8, workers=1), None, 0.0)
    annealer = solver.competition._annealers[0]
    for _ in range(8):
        solver.advance(0.0)
        routes = annealer.routes
        piecemeal = routes.length.copy(), routes.totals.copy(), routes.trips.loads.copy()
        annealer.take(routes.succ.copy())
        for own, anew in zip(piecemeal, (routes.length, routes.totals, routes.trips.loads), strict=True):
            np.testing.assert_allclose(own, anew, atol=1e-6)
