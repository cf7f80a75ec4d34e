"""The order of plans, and the routes after the longest."""

import csv
import json
import shlex
from pathlib import Path

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem, Salesman
from mtsp.solvers.hybrid.aside import lone_routes, rest_of
from mtsp.solvers.hybrid.best import LONGEST, change_in_fairness, new_record, note_if_best
from mtsp.solvers.settings import Settings

FAIR = Path(__file__).parents[2] / "io" / "inputs" / "fair"


def longest_first(result):
    return sorted(result.solution.lengths, reverse=True)


def with_an_outlier(stops, salesmen):
    points = np.random.default_rng(stops).random((stops, 2))
    return Problem.from_coordinates([(0.5, 0.5), (9, 9), *points], salesmen)


def test_the_record_and_a_step_follow_the_order_of_sorted_lists():
    rng, everybody = np.random.default_rng(0), np.arange(4, dtype=np.int32)
    record, seen = new_record(everybody.copy(), 4, fair=True), []
    for old, new in rng.integers(0, 4, (500, 2, 4)) * 1.0:
        before, after = (sorted(lengths.tolist(), reverse=True) for lengths in (old, new))
        assert np.sign(change_in_fairness(new, old, everybody, 4)) == (after > before) - (after < before)
        note_if_best(record, everybody, new + 1, 0.0, 0.0)
        seen.append([length + 1 for length in after])
        assert record.fitness[LONGEST:-1].tolist() == min(seen)


@pytest.mark.parametrize("row", list(csv.DictReader((FAIR / "expected.csv").read_text().splitlines())))
def test_the_command_gives_every_length(row, cli):
    printed = cli("solve", FAIR / row["file"], *shlex.split(row["arguments"]), "--json").out
    expected = list(map(float, row["lengths"].split()))
    assert sorted(json.loads(printed)["lengths"], reverse=True) == pytest.approx(expected, abs=6e-5)


@pytest.mark.parametrize("stop_rule", [{"iterations": 300}, {"stagnation": 1}])
def test_beside_a_far_stop_the_others_share_the_rest(stop_rule):
    problem = with_an_outlier(60, 5)
    fair, total = (mtsp.solve(problem, workers=1, then=then, **stop_rule) for then in ("fair", "total"))
    alone = mtsp.solve(rest_of(problem, {0: [1]}), workers=1, iterations=20, then="total")
    assert fair.solution.max == total.solution.max
    assert longest_first(fair)[1] < 1.01 * alone.solution.max < 0.7 * longest_first(total)[1]
    assert fair.fairness_cost == pytest.approx(
        fair.solution.total - total.solution.total, abs=0.01 * total.solution.total
    )
    assert (total.fairness_cost, fair.iterations < 100) == (None, True)


def test_many_far_stops_get_a_salesman_each_in_few_iterations():
    angles = np.arange(40) * 2 * np.pi / 40
    far = np.column_stack([np.cos(angles), np.sin(angles)]) * np.arange(140, 100, -1)[:, None]
    problem = Problem.from_coordinates([(0, 0), *far, *np.random.default_rng(0).random((60, 2))], 43)
    lengths = longest_first(mtsp.solve(problem, iterations=60, workers=1))
    assert lengths[:40] == pytest.approx(2 * np.arange(140, 100, -1))
    assert lengths[40] < 1.15 * lengths[42]


def test_a_route_that_has_to_wait_takes_work_from_the_others():
    # Whoever serves the stop that opens at 100 has all morning for the others, but nobody may idle.
    points = [(0, 0), *np.random.default_rng(0).random((25, 2))]
    day = Problem.from_coordinates(points, 3, service=1, windows={1: (100, 101)}, start_time=0)
    assert sorted(map(len, mtsp.solve(day, iterations=40, workers=1).solution.routes)) == [1, 1, 23]


def test_a_lone_route_takes_the_stops_on_its_way_and_goes_to_the_nearest_salesman():
    points = [(0, 0), (50, 0), (90, 0), (70, 0), (0, 5), (1, 1)]
    team = [Salesman("West", 0), Salesman("East", 1), Salesman("Pinned", 1)]
    problem = Problem.from_coordinates(points, team=team, assigned={5: "Pinned"})
    lone, length = lone_routes(problem.replace(assigned=()), {}, 1)
    assert ({who: sorted(route) for who, route in lone.items()}, length) == ({1: [2, 3]}, 80)
    rest = rest_of(problem, lone)
    assert (rest.crew.names, rest.crew.stops.tolist(), rest.assigned) == (
        ("West", "Pinned"),
        [4, 5],
        ((5, 1),),
    )


def test_the_fewest_salesmen_share_fairly():
    problem = with_an_outlier(30, 1).replace(service=1.5)
    lengths = longest_first(mtsp.fewest_salesmen(problem, 26, iterations=40, workers=1))
    assert (len(lengths), lengths[1] < 1.05 * lengths[2]) == (3, True)


def test_auto_is_hybrid_with_its_settings_and_refuses_those_of_two():
    assert Settings(then="total").algorithm_for(with_an_outlier(3, 2)).name == "hybrid"
    with pytest.raises(InputError, match="theta is CSA's and compact is Hybrid's"):
        Settings(theta=0.5, compact=True)
