import math

import numpy as np
import pytest

import mtsp
import mtsp.solvers.hybrid
from mtsp import Problem
from mtsp.solvers.hybrid.schedule import phases_for
from tests import oracles


def solve(problem, **settings):
    return mtsp.solve(problem, algorithm="hybrid", **settings)


def uniform(size, salesmen, **fields):
    return Problem.from_coordinates(np.random.default_rng(size).random((size, 2)), salesmen, **fields)


@pytest.mark.parametrize("kind", oracles.KINDS)
def test_it_matches_brute_force(kind):
    for seed in range(6):
        problem = oracles.random_problem(seed, 7, 1 + seed % 4, kind, allow_idle=seed % 2 == 0)
        found = solve(problem, iterations=12, workers=1 + seed % 3).solution
        assert found.max == pytest.approx(oracles.optimal_max(problem), rel=1e-9)


@pytest.mark.parametrize(
    "points",
    [[(0, 0), (1, 1)], [(2, 2)] * 50, [(k, 0) for k in range(50)], [(0, 0)] + [(3, 4)] * 50],
    ids=["one stop", "one point", "a line", "one address"],
)
def test_degenerate_layouts_meet_the_bound(points):
    result = solve(Problem.from_coordinates(points, min(3, len(points) - 1)), iterations=500, workers=2)
    assert (result.stopped_because, result.solution.max) == ("optimal", 2 * math.dist(points[0], points[-1]))


@pytest.mark.parametrize("workers", [1, 3])
def test_a_seed_repeats_exactly(workers):
    problem = uniform(300, 4)
    first, again, other = (solve(problem, iterations=6, workers=workers, seed=seed) for seed in (1, 1, 2))
    assert first.solution.routes == again.solution.routes != other.solution.routes


def test_the_scale_of_the_numbers_changes_nothing():
    problem = uniform(120, 3)
    scaled = (problem.replace(coordinates=problem.coordinates * 2.0**power) for power in (-30, 0, 40))
    assert len({solve(each, iterations=8, workers=1).solution.routes for each in scaled}) == 1


def test_a_start_is_shown_first_and_then_improved():
    problem = uniform(200, 3)
    start = mtsp.Solution(problem, np.array_split(np.arange(1, 200), 3))
    snapshots = list(mtsp.iterate(problem, algorithm="hybrid", start=start, iterations=5))
    assert snapshots[0].solution.routes == start.routes
    assert snapshots[-1].solution.max < start.max / 4


def test_once_the_longest_route_is_optimal_the_total_is_tidied():
    # Each of five salesmen could walk to the far end and back. Only one has to.
    problem = Problem.from_coordinates([(k, 0) for k in range(41)], 5)
    for seed in (1, 2, 3):
        result = solve(problem, iterations=600, workers=2, seed=seed, then="total")
        assert (result.stopped_because, sorted(result.solution.lengths)) == ("optimal", [2, 4, 6, 8, 80])


def test_a_grid_too_large_for_a_table_is_solved_nearly_perfectly():
    # No leg is below 1, so 1,600 points and 3 more visits to the depot take over 400 a route.
    points = [(x, y) for x in range(40) for y in range(40)]
    problem = Problem.from_coordinates(points, 4, depot=points.index((20, 20)))
    assert solve(problem, iterations=40, workers=2).solution.max < 1.015 * 400


@pytest.mark.parametrize("workers", [1, 2, 3, 16])
@pytest.mark.parametrize("stops", [10, 1000, 100_000])
def test_a_plan_spends_its_ticks(stops, workers):
    phases = phases_for(20_000, stops, workers)
    assert sum(phase.ticks * math.ceil(phase.members / workers) for phase in phases) == pytest.approx(20_000)
    assert phases[-1].members == 1
