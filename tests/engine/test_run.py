"""Stop rules, and the loop that drives both solvers."""

import itertools
import math
import threading

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem, Solution
from mtsp.engine.run import Run
from mtsp.engine.stop import Moment, rule_for
from mtsp.solvers.interface import Status
from mtsp.solvers.settings import Settings
from tests import oracles

PROBLEM = oracles.random_problem(1, 40, 3, "plane")
either = pytest.mark.parametrize("algorithm", ["csa", "hybrid"])


def moment(seconds=0.0, stagnant=0, optimal=False, iteration=0, **status):
    return Moment(Status(None, iteration, (0, 0), **status), seconds, stagnant, optimal)


@pytest.mark.parametrize(
    ("now", "reason"),
    [
        (moment(seconds=1.9, stagnant=4, iteration=9), None),
        (moment(seconds=2), "time_limit"),
        (moment(iteration=10), "iterations"),
        (moment(stagnant=5), "stagnation"),
        (moment(exhausted=True), "exhausted"),
        (moment(optimal=True, stagnant=2), None),
        (moment(optimal=True, stagnant=3, seconds=2), "optimal"),
        (moment(optimal=True, stagnant=5, iteration=10, settled=False), None),
        (moment(seconds=2, settled=False), "time_limit"),
    ],
)
def test_the_first_rule_that_is_met_is_the_reason(now, reason):
    settings = Settings(time_limit=2, iterations=10, stagnation=5, until_exhausted=True)
    assert rule_for(settings, tidy_iterations=3)(now) == reason


@pytest.mark.parametrize(
    "settings",
    [
        {"algorithm": "best"},
        {"seed": -1},
        {"seed": None},
        {"workers": 0},
        {"iterations": 1.5},
        {"stagnation": 0},
        {"time_limit": 0},
        {"time_limit": math.inf},
        {"time_limit": "10"},
        {"population": 0},
        {"theta": 0},
        {"theta": math.nan},
        {"mutation": "swap"},
    ],
)
def test_bad_settings_are_refused_before_the_first_snapshot_is_asked_for(settings):
    with pytest.raises(InputError, match=f"not {next(iter(settings.values()))!r}"):
        mtsp.iterate(PROBLEM, **settings)


def test_auto_picks_csa_only_where_it_is_tuned_and_able_and_every_run_gets_a_stop_rule():
    timed, capped = PROBLEM.replace(speed=2, service=1, open_routes=True), PROBLEM.replace(max_stops=14)
    asked = [({}, PROBLEM), ({"population": 50}, PROBLEM), ({"theta": 0.5}, timed), ({"theta": 0.5}, capped)]
    chosen = [Settings(**given).resolved(problem) for given, problem in asked]
    assert [settings.algorithm for settings in chosen] == ["hybrid", "csa", "csa", "hybrid"]
    assert [settings.as_dict().get("population") for settings in chosen] == [None, 50, 50, None]
    assert all(settings.time_limit for settings in chosen)
    assert Settings(iterations=5).resolved(PROBLEM).time_limit is None
    with pytest.raises(InputError, match=r"CSA cannot .* a cap on stops"):
        mtsp.solve(capped, algorithm="csa")


@either
def test_iterate_shows_the_run_that_solve_makes(algorithm):
    settings = {"algorithm": algorithm, "iterations": 12, "seed": 4, "workers": 2}
    snapshots, result = list(mtsp.iterate(PROBLEM, **settings)), mtsp.solve(PROBLEM, **settings)
    assert [snapshot.stopped_because for snapshot in snapshots] == [None] * 12 + ["iterations"]
    assert snapshots[-1].solution.routes == result.solution.routes
    assert [point.max for point in result.history] == [snapshot.solution.max for snapshot in snapshots]
    for before, after in itertools.pairwise(snapshots):
        assert result.lower_bound <= after.solution.max <= before.solution.max * (1 + 1e-9)


@either
def test_the_seed_decides(algorithm):
    problem = oracles.random_problem(1, 300, 3, "plane")
    one, other = (mtsp.solve(problem, algorithm=algorithm, seed=seed, iterations=2) for seed in (1, 2))
    assert one.solution.routes != other.solution.routes


@either
def test_a_run_from_given_routes_never_ends_worse(algorithm):
    good = mtsp.solve(PROBLEM, algorithm="csa", iterations=30).solution
    own = {"population": 2} if algorithm == "csa" else {}
    result = mtsp.solve(PROBLEM, start=good, algorithm=algorithm, iterations=1, **own)
    assert result.solution.max <= good.max * (1 + 1e-9)
    fewer = mtsp.solve(PROBLEM.replace(salesmen=2), start=good, algorithm=algorithm, iterations=1, **own)
    assert (len(fewer.solution.routes), fewer.solution.unserved) == (2, ())


def test_stagnation_counts_from_the_last_improvement():
    result = mtsp.solve(PROBLEM, algorithm="csa", stagnation=7, population=5)
    found = next(point for point in result.history if (point.max, point.total) == result.progress[2:4])
    assert found.iteration > 0
    assert (result.stopped_because, result.iterations) == ("stagnation", found.iteration + 7)


@either
def test_a_run_ends_when_it_meets_the_bound(algorithm):
    line = Problem.from_coordinates([(x, 0) for x in range(-4, 6)], 2, depot=4)
    result = mtsp.solve(line, algorithm=algorithm, time_limit=600)
    assert (result.stopped_because, result.optimal, sorted(result.solution.lengths)) == (
        "optimal",
        True,
        [8, 10],
    )


@either
def test_the_clock_counts_the_search_and_not_the_caller(algorithm, monkeypatch):
    now = 0

    def clock():
        nonlocal now
        now += 0.01
        return now

    monkeypatch.setattr("mtsp.engine.run.perf_counter", clock)
    seconds = []
    for snapshot in mtsp.iterate(PROBLEM, algorithm=algorithm, time_limit=0.25):
        seconds.append(snapshot.seconds)
        now += 1000
    assert snapshot.stopped_because == "time_limit"
    assert seconds[-2] < 0.25 <= seconds[-1] < 1


@either
def test_a_stopped_run_keeps_its_best(algorithm):
    run = Run(PROBLEM, Settings(algorithm=algorithm, time_limit=600))
    for snapshot in run:
        if snapshot.iterations == 2:
            run.stop()
    assert (run.result().stopped_because, run.result().iterations) == ("user", 3)
    assert Solution(PROBLEM, run.result().solution.routes).max == run.result().progress.max


@either
def test_a_closed_run_leaves_no_thread_behind(algorithm):
    before, snapshots = set(threading.enumerate()), mtsp.iterate(PROBLEM, algorithm=algorithm, workers=3)
    while next(snapshots).iterations < 1:
        pass
    started = set(threading.enumerate()) - before
    snapshots.close()
    for thread in started:
        thread.join(60)
    assert [thread.is_alive() for thread in started] == [False, False]


@either
@pytest.mark.parametrize(
    ("problem", "optimum"),
    [
        (Problem.from_coordinates([(0, 0), (3, 4)]), 10),
        (Problem.from_coordinates([(0, 0), (3, 4)], 5, allow_idle=True), 10),
        (Problem.from_coordinates(np.ones((30, 2)), 4), 0),
        (Problem.from_coordinates([(0, 0), (1e100, 0), (-1e100, 0)], 2), 2e100),
        (Problem.from_coordinates([(0, 0), (1e-100, 0), (-1e-100, 0)], 2), 2e-100),
    ],
)
def test_degenerate_problems(algorithm, problem, optimum):
    assert math.isclose(mtsp.solve(problem, algorithm=algorithm, iterations=3).solution.max, optimum)


def test_a_timed_csa_run_is_repeated_by_its_count_of_iterations(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr("mtsp.engine.run.perf_counter", lambda: next(ticks))
    monkeypatch.setattr(
        "mtsp.solvers.csa.solver._WORK_A_SLICE", 20_000
    )  # So that the end falls within an iteration.
    timed = mtsp.solve(PROBLEM, algorithm="csa", time_limit=100, population=10, workers=1)
    counted = mtsp.solve(PROBLEM, algorithm="csa", iterations=timed.iterations, population=10)
    assert timed.iterations > 0
    assert timed.solution.routes == counted.solution.routes
