import math

import numpy as np
import pytest

import mtsp
import mtsp.engine.run
from mtsp import InputError, Problem, Salesman
from mtsp.planning.fewest import FewestSearch, verdict
from mtsp.planning.series import head_counts
from mtsp.solvers.settings import Settings
from tests.oracles import optimal_max, random_request, unchecked

# Four stops, each 10 from the depot. Alone: 20 + 3 * 14.14. In pairs: 34.14. One each: 20.
CROSS = Problem.from_coordinates([(0, 0), (10, 0), (0, 10), (-10, 0), (0, -10)], names=list("DENWS"))
BRIEF = {"iterations": 6, "workers": 1}


def small_problems():
    for seed in range(60):
        places, fields = random_request(seed, most_stops=5)
        try:
            yield seed, places.replace(**fields)
        except InputError:
            continue


def optima(problem):
    """By brute force, for each m that the rules allow."""
    least = 1 + max((who for _, who in problem.assigned), default=0)
    counts = range(least, (len(problem.team) or len(problem.crew.stops) + least) + 1)
    found = {m: optimal_max(unchecked(problem, {"salesmen": m})) for m in counts}
    return {m: longest for m, longest in found.items() if longest is not None}


def test_the_fewest_and_their_plan_match_brute_force_and_proofs_are_true():
    solved = refused = proved = 0
    for seed, problem in small_problems():
        best = optima(problem)
        levels = [longest for longest in best.values() if 0 < longest < math.inf] or [1.0]
        rng = np.random.default_rng(seed)
        limit = rng.choice(levels) * rng.choice([0.97, 1, 1, 1.05])
        able = [m for m, longest in best.items() if longest <= limit * (1 + 1e-11)]
        if not able:
            with pytest.raises(InputError, match=r"limit|reached|way back"):
                mtsp.fewest_salesmen(problem, limit, **BRIEF)
            refused += 1
            continue
        found = mtsp.fewest_salesmen(problem, limit, **BRIEF)
        assert found.solution.problem.salesmen == able[0], seed
        assert found.solution.max == pytest.approx(best[able[0]]), seed
        solved, proved = solved + 1, proved + (found.proved and able[0] > 1)
    assert min(solved, refused, proved) >= 5


def test_head_counts_are_those_that_make_a_problem():
    for seed, problem in small_problems():
        counts = head_counts(problem)
        assert all(problem.replace(salesmen=m) for m in counts), seed
        with pytest.raises(InputError):
            problem.replace(salesmen=counts[0] - 1)


@pytest.mark.parametrize(
    ("rules", "limit", "words"),
    [
        ({}, 63, "1 salesman can keep the limit of 63."),
        ({}, 35, "2 salesmen can keep the limit of 35. With 1 it is proved impossible."),
        ({}, 30, "4 salesmen can keep the limit of 30. With 3 it is proved impossible."),
        ({"max_stops": 1, "salesmen": 4}, 99, "With 3 it is proved impossible."),
        ({"assigned": {"E": 2}, "salesmen": 3}, 99, "3 salesmen can keep"),
    ],
)
def test_the_verdict_tells_proved_from_not_found(rules, limit, words):
    assert words in verdict(mtsp.fewest_salesmen(CROSS.replace(**rules), limit, **BRIEF))


def test_a_slow_last_member_of_the_team_stays_at_home():
    team = [Salesman("Van", "D", speed=1), Salesman("Car", "D", speed=1), Salesman("Snail", "D", speed=0.01)]
    found = mtsp.fewest_salesmen(CROSS.replace(team=team), 35, **BRIEF)
    assert found.solution.problem.crew.names == ("Van", "Car")
    assert verdict(found).startswith("The team's first 2 can keep")


@pytest.mark.parametrize(
    ("rules", "limit", "words"),
    [
        (
            {"service": (0, 0, 7, 0, 0)},
            26,
            "the stop 'N' within the limit of 26: that alone takes at least 27.",
        ),
        ({}, 19, "In all, 4 stops are out of reach"),
        ({"team": [("Van", "D")]}, 21, "Even the whole team of 1 cannot keep the limit of 21"),
        ({"team": [("Van", "D")]}, 60, "No plan was found .* longest route of 62.43"),
        *(({}, limit, "must be a number above 0") for limit in (0, -1, math.nan, math.inf, "9")),
    ],
)
def test_an_impossible_limit_is_refused_with_its_reason(rules, limit, words):
    with pytest.raises(InputError, match=words):
        mtsp.fewest_salesmen(CROSS.replace(**rules), limit, **BRIEF)


def test_many_salesmen_are_found_in_few_runs_that_share_the_time_limit():
    ring = np.exp(2j * np.pi * np.arange(120) / 120)
    problem = Problem.from_coordinates([(0, 0), *zip(ring.real, ring.imag, strict=True)])
    search, spent, runs = FewestSearch(problem, 2.01, Settings(time_limit=2)), 0.0, 0
    for run in search:
        assert run.settings.time_limit <= max(2 - spent, 1e-3)
        spent, runs = spent + list(run)[-1].seconds, runs + 1
    # A second stop adds a chord of 0.052, so each needs a salesman.
    assert search.result().solution.problem.salesmen == 120
    assert search.result().seconds >= spent
    assert runs < 20


def test_stopping_keeps_the_best_plan_so_far_or_says_that_there_is_none():
    def stopped(when):
        search = FewestSearch(CROSS, 30, Settings(**BRIEF))
        for run in search:
            list(run)
            if when(run.latest.solution.max):
                search.stop()
        return search.result()

    result = stopped(lambda longest: longest <= 30)
    assert (result.solution.max, result.stopped_because) == (20, "user")
    with pytest.raises(InputError, match=r"Stopped before .* 34.14, by 2 salesmen"):
        stopped(lambda longest: True)


def test_one_fewer_is_proved_impossible_only_where_a_bound_shows_it():
    problem = Problem.from_coordinates(np.random.default_rng(3).random((26, 2)))
    limit = 0.999 * mtsp.solve(problem.replace(salesmen=3), iterations=20, workers=1).solution.max
    assert "With 3 no plan was found, but it is not proved" in verdict(
        mtsp.fewest_salesmen(problem, limit, **BRIEF)
    )
    assert "With 3 it is proved impossible" in verdict(
        mtsp.fewest_salesmen(problem, limit, prove=True, **BRIEF)
    )


def test_where_a_detour_is_a_shortcut_more_salesmen_can_be_worse():
    legs = np.full((6, 6), 50.0) - 50 * np.eye(6)
    for way in ([0, 1, 2, 3, 0], [0, 4, 5, 0]):
        legs[way[:-1], way[1:]] = 1
    found = mtsp.fewest_salesmen(Problem.from_matrix(legs), 4, **BRIEF)
    assert (sorted(found.solution.routes), found.proved) == ([(1, 2, 3), (4, 5)], True)
    assert not found.solution.problem.allow_idle


def test_the_fewest_match_brute_force_on_matrices_with_shortcuts():
    for seed in range(8):
        problem = Problem.from_matrix(
            np.random.default_rng(seed).choice([1, 2, 30, 60], (6, 6)) * (1 - np.eye(6))
        )
        best = optima(problem)
        fewest = min(best, key=lambda m: (best[m], m))
        assert mtsp.fewest_salesmen(problem, best[fewest], **BRIEF).solution.problem.salesmen == fewest, seed


def busy_day(stops, **rules):
    rng = np.random.default_rng(1)
    opens = dict(enumerate(rng.integers(8, 14, stops // 2) * 60, 1))
    windows = {stop: (first, first + 180) for stop, first in opens.items()}
    points, loads = [(30, 30), *rng.random((stops, 2)) * 60], [0, *rng.integers(1, 10, stops)]
    return Problem.from_coordinates(
        points, unit="min", shift="7:00-17:00", loads=loads, windows=windows, **rules
    )


def test_with_no_time_it_goes_on_to_a_first_plan_in_few_tries_and_no_further():
    search = FewestSearch(
        busy_day(1200, service=0.2, capacity=2100), 500, Settings(time_limit=1e-6, workers=1)
    )
    found = [list(run)[-1] for run in search]
    assert len(found) <= 6
    assert [bool(last and last.solution.max <= 500) for last in found] == [False] * (len(found) - 1) + [True]
    assert (search.result().solution, search.result().stopped_because) == (found[-1].solution, "time_limit")


def test_what_a_try_takes_to_set_up_counts_against_the_time_limit(monkeypatch):
    """On a clock that moves only when a solver is made, and at each slice."""
    now, make_solver = [1.0], mtsp.engine.run.make_solver

    def slowly(*arguments):
        now[0] += 0.45
        return make_solver(*arguments)

    monkeypatch.setattr("mtsp.engine.run.make_solver", slowly)
    for module in ("engine.run", "planning.fewest"):
        monkeypatch.setattr(f"mtsp.{module}.perf_counter", lambda: now.append(now.pop() + 0.02) or now[0])
    found = mtsp.fewest_salesmen(busy_day(400, service=5, capacity=100), 400, time_limit=2, workers=1)
    assert found.seconds < 2.2
    assert found.solution.problem.salesmen <= head_counts(found.solution.problem)[0] + 2


@pytest.mark.parametrize("allow_unserved", [False, True])
@pytest.mark.parametrize(
    ("rules", "cause", "option"),
    [
        (
            {"windows": {"E": (10, 25), "N": (10, 25), "W": (10, 25), "S": (10, 20)}, "service": 2},
            "the time windows",
            "windows",
        ),
        ({"loads": [0, 6, 5, 5, 4], "capacity": 10, "pairs": {"S": "N"}}, "the capacity", "capacity"),
    ],
)
def test_the_advice_names_the_rule_that_is_in_the_way_and_not_the_limit(rules, cause, option, allow_unserved):
    problem = CROSS.replace(
        team=[("Van", "D"), ("Car", "D")], shift=(0, 500), allow_unserved=allow_unserved, **rules
    )
    with pytest.raises(InputError, match=f"There is a plan without {cause}\\.") as caught:
        mtsp.fewest_salesmen(problem, 400, **BRIEF)
    assert [caught.value.message.offers(name) for name in (option, "limit", "shift")] == [True, False, False]
