"""Each rival as a whole: against brute force, and under the rules of a run."""

import math

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem
from mtsp.engine.run import Run
from mtsp.solvers.rivals import rival
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.solvers.settings import Settings
from tests import oracles

PROBLEM = mtsp.read("uniform50")
pytestmark = pytest.mark.parametrize("algorithm", [one.name for one in RIVALS])


def test_it_finds_the_optimum_of_tiny_problems(algorithm, solvable):
    cases = [case for case in solvable if not RIVALS[0].obstacle(case[0])][:120]
    assert (
        {problem.directed for problem, _ in cases}
        == {problem.allow_idle for problem, _ in cases}
        == {True, False}
    )
    missed = 0
    for problem, optimum in cases:
        *_, last = mtsp.iterate(problem, algorithm=algorithm, iterations=10)
        routes = last.solution.routes
        longest = max(oracles.route_length(problem, route, k) for k, route in enumerate(routes))
        assert longest >= optimum * (1 - 1e-9)
        # What the kernels measured is what the oracle does, or longer before the last 2-opt.
        assert last.progress.kept_best >= longest * (1 - 1e-9)
        missed += longest > optimum * (1 + 1e-9)
    assert missed <= 3  # Greedy insertion cannot reach every solution.


@pytest.mark.parametrize("kind", ["directed", None])
def test_it_gains_on_its_first_solutions(algorithm, kind):
    problem = oracles.random_problem(3, 40, 4, kind) if kind else mtsp.read("clustered100")
    lengths = (now.solution.max for now in mtsp.iterate(problem, algorithm=algorithm, iterations=200))
    first = next(lengths)
    assert any(length < first for length in lengths)


def test_a_seed_repeats_its_routes_whatever_the_workers(algorithm):
    one, again, other = (
        mtsp.solve(
            mtsp.read("uniform200"),
            algorithm=algorithm,
            iterations=2,
            seed=seed,
            workers=workers,
            time_limit=limit,
        )
        for seed, workers, limit in ((1, 1, None), (1, 3, 600), (2, 1, None))
    )
    assert one.solution.routes == again.solution.routes != other.solution.routes
    assert (one.iterations, one.stopped_because, again.settings.workers) == (2, "iterations", 1)


@pytest.fixture(scope="module")
def start():
    return mtsp.solve(PROBLEM, iterations=20).solution


def test_it_never_ends_behind_its_start(algorithm, start):
    assert mtsp.solve(PROBLEM, algorithm=algorithm, start=start, iterations=1).solution.max <= start.max


def test_it_stops_by_stagnation_by_the_bound_and_in_the_middle_of_an_iteration(algorithm, monkeypatch):
    assert mtsp.solve(PROBLEM, algorithm=algorithm, stagnation=3).stopped_because == "stagnation"
    assert (
        mtsp.solve(Problem.from_coordinates([(0, 0), (3, 4)]), algorithm=algorithm).stopped_because
        == "optimal"
    )
    monkeypatch.setattr(rival, "_WORK_A_SLICE", 1)
    run = Run(PROBLEM, Settings(algorithm=algorithm, time_limit=600))
    for _ in run:
        assert sorted(np.concatenate(run.trial() or [PROBLEM.crew.stops])) == list(range(1, 51))
        run.stop()
    assert (run.result().stopped_because, run.iterations) == ("user", 0)


def test_it_takes_odd_problems(algorithm):
    for problem, optimum in (
        (Problem.from_coordinates(np.ones((9, 2)), 3), 0),
        (Problem.from_coordinates([(0, 0), (3, 4)], 5, allow_idle=True), 10),
        (Problem.from_coordinates([(3, 4), (0, 0), (6, 8), (3, 0)], 3, depot=2), 20),
        (Problem.from_matrix([[0, 1, math.inf], [math.inf, 0, 1], [1, math.inf, 0]]), 3),
    ):
        assert mtsp.solve(problem, algorithm=algorithm, iterations=3).solution.max == optimum


def test_it_refuses_a_rule_by_name(algorithm):
    with pytest.raises(InputError, match=r"does not support a cap on stops.*algorithm='hybrid'"):
        mtsp.solve(PROBLEM.replace(max_stops=20), algorithm=algorithm)
    with pytest.raises(InputError, match="up to 5,000 stops"):
        mtsp.solve(Problem.from_coordinates(np.zeros((5002, 2))), algorithm=algorithm)
