"""A morning's plan is saved, planned again at 8:20, and again from that."""

import json

import numpy as np
import pytest

import mtsp

BRIEF = ("--iterations", 6, "--workers", 1)
DAY = ("--speed", 60, "--shift", "08:00-18:00", "--capacity", 4)
# On a line, a kilometre a minute. Times have seconds, which the JSON's times of day leave out.
MORNING = """name,x_km,y_km,service_minutes,demand
Yard,0,0,0,0
A,10.3,0,5,1
B,20.3,0,5,1
C,30.3,0,5,1
X,-10.3,0,5,1
Y,-20.3,0,5,1
"""
ROUTES = {"routes": [["A", "B", "C"], ["X", "Y"]]}


@pytest.fixture
def solve(cli, tmp_path, monkeypatch):
    """With the morning's plan in morning.json, and as bare routes in routes.json."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stops.csv").write_text(MORNING)
    (tmp_path / "routes.json").write_text(json.dumps(ROUTES))
    problem = mtsp.read("stops.csv", 2, speed=60, shift="08:00-18:00", capacity=4)
    for name in ("morning.json", "morning.mtspplan"):
        mtsp.write(mtsp.read_solution(problem, "routes.json"), name)

    def solve(stops, start, now, *flags):
        (tmp_path / "stops.csv").write_text(stops)
        return cli("solve", "stops.csv", *DAY, "--start", start, "--now", now, *flags, *BRIEF, "--json")

    return solve


@pytest.mark.parametrize("kind", ["json", "mtspplan"])
def test_a_day_is_planned_again_twice_and_its_past_stays(solve, cli, kind):
    # A took longer by today's file, C is cancelled, and the new N needs a reload. The rows have moved.
    today = MORNING.replace("A,10.3,0,5,1", "N,-1,0,5,1\nA,10.3,0,50,2").replace("C,30.3,0,5,1\n", "")
    noon = json.loads(solve(today, f"morning.{kind}", "8:20", "--reloads", "--out", f"noon.{kind}").out)
    assert (noon["departures"], noon["arrivals"][0][:2]) == (["08:00", "08:00"], ["08:10", "08:25"])
    assert [len(trips) for trips in noon["trips"]] in ([1, 2], [2, 1])
    assert sorted(noon["lengths"]) == pytest.approx([50.6 / 60, (50.6 + 1 + 5 + 1) / 60])
    assert noon["events"][0][0]["collected"] == {"": 3}
    assert (
        json.loads(cli("evaluate", "stops.csv", f"noon.{kind}", *DAY, "--reloads", "--json").out)["moments"]
        == noon["moments"]
    )
    assert (
        "Without --now" in cli("solve", "stops.csv", *DAY, "--reloads", "--start", f"noon.{kind}", *BRIEF).err
    )
    later = json.loads(solve(today + "M,2,0,5,1\n", f"noon.{kind}", "13:00", "--reloads").out)
    for before, after in zip(noon["moments"], later["moments"], strict=True):
        assert np.array(after[: len(before) - 1]) == pytest.approx(np.array(before[:-1]))
    assert [
        names[-1] == "M" and times[-1]
        for names, times in zip(later["route_names"], later["arrivals"], strict=True)
    ].count("13:02") == 1


@pytest.mark.parametrize(
    ("today", "start", "cause"),
    [
        (MORNING + "N,-1,0,5,1\n", "morning.json", "'N' has a delivery that needs a trip that has not begun"),
        (MORNING.replace("A,10.3,0,5,1\n", ""), "morning.json", "'A' is not among the stops"),
        (MORNING.replace("A,10.3,0,5,1\n", ""), "routes.json", "lacks its exact times"),
        (
            MORNING.replace("C,30.3", "C,330.3"),
            "morning.json",
            "'C' has its goods on the van of '1' and cannot be",
        ),
    ],
)
def test_a_rest_of_the_day_that_cannot_be_planned_names_its_cause(solve, today, start, cause):
    assert cause in solve(today, start, "8:20").err


def test_what_cannot_be_served_may_be_left_out(solve):
    report = json.loads(solve(MORNING + "N,-1,0,5,1\n", "routes.json", "8:20", "--allow-unserved").out)
    assert (report["route_names"], [one["name"] for one in report["unserved"]]) == (ROUTES["routes"], ["N"])


def test_now_needs_a_plan_and_a_solver_that_knows_the_past(solve, cli):
    assert "--start" in cli("solve", "stops.csv", *DAY, "-m", 2, "--now", "8:20").err
    assert "a past" in solve(MORNING, "morning.json", "8:20", "--algorithm", "csa").err


def test_the_library_takes_the_same_by_keyword(solve):
    problem = mtsp.read("stops.csv", 2, speed=60, shift="08:00-18:00", capacity=4)
    result = mtsp.solve(problem, start=mtsp.read_plan(problem, "morning.json"), now="8:20", iterations=2)
    assert (result.solution.routes, result.likeness.changed_hands) == (((1, 2, 3), (4, 5)), 0)
