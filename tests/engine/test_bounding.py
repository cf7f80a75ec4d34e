"""A run and the work on its bound."""

import math
import threading
import time

import numpy as np
import pytest

import mtsp
from mtsp import Problem
from mtsp.bounds.lower import lower_bound
from mtsp.bounds.verdict import verdict_on
from mtsp.engine import bounding
from mtsp.engine.run import Run
from mtsp.solvers.settings import Settings
from tests import oracles

SMALL = oracles.random_problem(2, 16, 3, "plane")
LARGE = oracles.random_problem(2, 150, 3, "plane")


def finished(problem, bounded=True, **settings):
    run = Run(problem, Settings(workers=1, **settings), bounded=bounded)
    for _ in run:
        pass
    return run.result()


def test_a_proof_hands_over_its_routes_unless_a_solver_was_named():
    optimum = finished(SMALL, iterations=0)
    assert optimum.optimal
    for named in ({"algorithm": "hybrid"}, {"algorithm": "csa", "population": 1}, {"population": 1}):
        result = finished(SMALL, iterations=0, **named)
        assert result.solution.routes == finished(SMALL, False, iterations=0, **named).solution.routes
        assert result.lower_bound == pytest.approx(optimum.solution.max)
        assert not result.optimal


@pytest.mark.parametrize("algorithm", ["csa", "tcx"])
def test_no_proof_cuts_a_watched_run_short_or_changes_its_routes(algorithm):
    problem = oracles.random_problem(2, 7, 2, "plane")
    proved, plain = (
        finished(problem, bounded, algorithm=algorithm, iterations=130) for bounded in (True, False)
    )
    assert (proved.optimal, plain.optimal) == (True, False)
    assert (proved.stopped_because, proved.iterations) == ("iterations", 130)
    assert proved.solution.routes == plain.solution.routes


def test_hybrid_shortens_the_total_and_ends_once_it_is_proved_optimal():
    result = finished(SMALL, time_limit=1e4)
    assert (result.stopped_because, result.iterations > 1) == ("optimal", True)


def test_the_bound_rises_during_a_run_and_a_seed_repeats_it():
    result, again = (finished(LARGE, iterations=30) for _ in range(2))
    bounds = [point.lower_bound for point in result.history]
    assert bounds == sorted(bounds)
    assert type(result.lower_bound) is float
    assert bounds[0] == lower_bound(LARGE) < 0.95 * bounds[-1] < result.solution.max
    assert (again.lower_bound, again.solution.routes) == (result.lower_bound, result.solution.routes)


@pytest.mark.parametrize("kind", ["plane", "directed"])
def test_prove_closes_the_gap_beyond_the_smallest_problems(kind):
    problem = oracles.random_problem(4, 22, 2, kind)
    assert not finished(problem, iterations=5).optimal
    assert finished(problem, iterations=5, prove=True, time_limit=1e4).optimal


def test_the_time_limit_and_stop_hold_during_a_proof():
    assert finished(LARGE, prove=True, time_limit=0.3).stopped_because == "time_limit"
    run = Run(LARGE, Settings(prove=True, iterations=1, time_limit=1e4, workers=1))
    for turn, _ in enumerate(run):
        if turn == 20:
            run.stop()
    assert (turn, run.stopped_because, run.iterations) == (21, "user", 1)


def test_rules_for_a_day_do_not_keep_a_small_problem_from_being_proved():
    rng = np.random.default_rng(5)
    opens = rng.integers(0, 200, 14).astype(float)
    windows = [(0, 999), *zip(opens, opens + 150, strict=True)]
    day = Problem.from_coordinates(
        rng.random((15, 2)) * 50, 3, windows=windows, service=5, loads=[0] + [1] * 14, capacity=6
    )
    assert finished(day, iterations=1).optimal


@pytest.mark.parametrize(
    ("longest", "bound", "words"),
    [
        (100, 100, "optimal"),
        (100, 96.95, "no plan can be more than 3.1% shorter"),
        (100, 99.9999, "no plan can be more than 0.01% shorter"),
        (100, 0, ""),
        (math.inf, math.inf, ""),
    ],
)
def test_the_words_never_promise_more_than_is_known(longest, bound, words):
    assert verdict_on(mtsp.read("figure1"), longest, bound) == words


def test_the_library_takes_prove():
    assert mtsp.solve(SMALL, prove=True).settings.time_limit == 60


@pytest.mark.parametrize(
    "settings", [{"iterations": 3}, {"algorithm": "csa", "time_limit": 1e4, "prove": True}]
)
def test_the_first_routes_come_before_the_bounds_kernels_which_are_off_the_clock(settings, monkeypatch):
    run, routes_then, rehearse = Run(SMALL, Settings(**settings)), [], bounding.rehearse_bound

    def compile_for_a_day(*arguments):
        routes_then.append(run.latest)
        rehearse(*arguments)

    monkeypatch.setattr(bounding, "rehearse_bound", compile_for_a_day)
    monkeypatch.setattr(
        "mtsp.engine.run.perf_counter", lambda: time.perf_counter() + 86_400 * len(routes_then)
    )
    for _ in run:
        pass
    assert [snapshot is None for snapshot in routes_then] == [False]
    assert (run.result().optimal, run.seconds < 1e4) == (True, True)


def test_a_short_run_of_csa_leaves_the_bound_alone_and_a_longer_one_raises_it():
    quick, brief, longer = lower_bound(LARGE), *(finished(LARGE, theta=0.2, iterations=n) for n in (20, 250))
    assert quick == brief.lower_bound < longer.lower_bound


def test_a_timed_run_goes_on_while_another_process_compiles_the_bound(monkeypatch):
    monkeypatch.setitem(bounding.compiled_elsewhere, bounding.KernelSet("csa", True), threading.Event())
    monkeypatch.setattr(bounding, "rehearse_bound", lambda *_: pytest.fail("It waited."))
    assert finished(LARGE, theta=0.2, time_limit=0.3).lower_bound == lower_bound(LARGE)
