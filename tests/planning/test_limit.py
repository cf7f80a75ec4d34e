"""A limit for a given number of salesmen."""

import itertools
from pathlib import Path

import numpy as np
import pytest

import mtsp
from mtsp import Problem, Salesman
from mtsp.planning.limit import limited

CROSS = "name,x,y\nD,0,0\nE,10,0\nN,0,10\nW,-10,0\nS,0,-10\n"


@pytest.mark.parametrize("unit", ["km", "min"])
def test_as_many_stops_are_served_within_the_limit_as_by_brute_force(unit):
    for seed in range(4):
        points = np.random.default_rng(seed).random((6, 2)) * 10
        problem = Problem.from_coordinates(points, 2, unit=unit, allow_unserved=True)
        legs, limit = mtsp.distance_matrix(problem), 9 + seed
        tours = (tour for size in range(6) for tour in itertools.permutations(range(1, 6), size))
        short = {frozenset(tour) for tour in tours if legs[[0, *tour], [*tour, 0]].sum() <= limit}
        found = mtsp.solve(limited(problem, limit), iterations=4, workers=1).solution
        assert 5 - len(found.unserved) == max(len(one | other) for one in short for other in short)
        assert found.max <= limit


def test_a_salesmans_own_limit_holds_where_it_is_lower():
    team = [
        Salesman("Ann", 0, max_duration=5),
        Salesman("Bo", 0, max_duration=50),
        Salesman("Cy", 0),
        Salesman("Di", 0),
    ]
    problem = Problem.from_coordinates([(k, 0) for k in range(5)], 3, team=team)
    assert limited(problem, 20).day.max_duration.tolist() == [5, 20, 20]


def test_lengths_on_the_command_line_may_have_units(cli):
    # The routes are in hours. One stop takes 20 minutes' driving and 6 of service, and two take 46 minutes.
    Path("cross.csv").write_text(CROSS)
    day = ("solve", "cross.csv", "--unit", "km", "--iterations", 4, "--workers", 1)
    timed = (*day, "--speed", 60, "--service", "6min")
    found = cli(*timed, "--limit", "45 minutes", "--json").json
    assert (found["limit"], found["lengths"]) == (0.75, pytest.approx([26 / 60] * 4))
    assert cli(*day, "--limit", "35000m", "--json").json["limit"] == 35
    assert mtsp.read("cross.csv", unit="km", speed=60, reload_time="1h30min").reload_time == 1.5
    assert "such as 15min or 6.5h, not '17:00'" in cli(*timed, "--limit", "17:00").complaint
    assert "The time for a reload must be a number" in cli(*timed, "--reload-time", "soon").complaint


def test_the_command_line_keeps_the_limit_or_says_what_would_help(cli):
    Path("cross.csv").write_text(CROSS)
    two = ("solve", "cross.csv", "-m", 2, "--iterations", 4, "--workers", 1, "--limit")
    assert cli(*two, 35, "--json").json["max"] == pytest.approx(20 + 200**0.5)
    assert len(cli(*two, 30, "--allow-unserved", "--json").json["unserved"]) == 2
    assert (
        "at least 34.14. Raise the limit (--limit), or add salesmen (-m), or serve" in cli(*two, 34).complaint
    )
