"""Reloads, pickups, pairs, skills, several windows, breaks, limits and priorities as fields of a problem."""

import json
import re

import pytest

import mtsp
from mtsp import InputError, Problem, Salesman, Solution
from mtsp.bounds.lower import lower_bound
from mtsp.model.problem import same_problem
from mtsp.model.solution import Draft
from mtsp.planning.moves import carried_over, moved, moves_of
from mtsp.solvers.settings import Settings
from tests.rule_oracles import random_day

# Ten minutes from each to the next.
LINE = Problem.from_coordinates([(0, 0), (10, 0), (20, 0), (30, 0)], unit="min", names=["Yard", *"ABC"])
MILES = LINE.replace(unit="mi")
LUNCH = {"break_time": 30, "break_window": "12:00-12:10"}
VANS = [Salesman("Ann", "Yard", skills="Gas"), Salesman("Bo", "Yard", skills="ladder")]


def test_events_follow_the_load_through_a_reload_with_a_pair_on_board():
    day = LINE.replace(
        loads=[0, 4, 0, 3], pickups=[0, 1, 2, 0], pairs={"A": "C"}, reloads=True, reload_time=5
    )
    plan = Solution(day.replace(capacity=4), [[[1, 2], [3]]])
    assert (plan.routes, plan.trips, plan.activities) == (((1, 2, 3),), (((1, 2), (3,)),), ((1, 2, 0, 3),))
    assert [
        (one.kind, one.end, *one.delivered, *one.collected, *one.load) for one in plan.walk(0).events
    ] == [
        ("start", 0, 0, 4, 4),
        ("stop", 10, 4, 1, 1),
        ("stop", 20, 0, 2, 3),
        ("reload", 45, 2, 3, 4),
        ("stop", 75, 4, 0, 0),
        ("end", 105, 0, 0, 0),
    ]


def test_routes_get_reloads_only_if_they_name_none():
    day = LINE.replace(loads=[0, 2, 2, 2], capacity=4, reloads=True)
    assert Solution(day, [[1, 2, 3]]).trips == (((1,), (2, 3)),)  # 20 + 60, rather than 40 + 60.
    assert Solution(day, [[0, 1, 2, 0, 0, 3, 0]]).activities == ((1, 2, 0, 3),)
    with pytest.raises(InputError, match=r"'Yard'\. Allow reloads"):
        Solution(day.replace(reloads=False), [[1, 0, 2, 3]])


@pytest.mark.parametrize(
    ("rules", "length", "rest"),
    [
        ({"start_time": "11:10"}, 60, None),  # It ends as the window closes.
        ({"start_time": "12:01"}, 60, None),
        ({"shift": "11:30-14:00"}, 60, None),
        ({"start_time": "11:20"}, 90, (720, 3, True)),  # On the way home from C.
        ({"start_time": "11:45"}, 90, (725, 2, False)),
        (
            {"start_time": "11:45", "windows": {"C": "13:00-14:00"}},
            105,
            (725, 2, False),
        ),  # It spares waiting.
        ({"start_time": "11:40", "service": (0, 60, 0, 0)}, 160, (720, 1, False)),  # It waits before A.
    ],
)
def test_the_break(rules, length, rest):
    walk = Solution(LINE.replace(**LUNCH, **rules), [[1, 2, 3]]).walk(0)
    breaks = [(one.start, one.place, one.on_the_way) for one in walk.events if one.kind == "break"]
    assert (walk.length, breaks) == (pytest.approx(length), [rest] if rest else [])


def test_a_free_departure_avoids_the_break_by_a_minute():
    assert Solution(LINE.replace(**LUNCH, shift="11:30-14:00"), [[1, 2, 3]]).departure(0) == 721


def test_the_departure_suits_the_best_of_several_windows():
    day = LINE.replace(windows={"A": "8:00-8:05; 9:55-10:05; 10:00-10:10", "B": ["9:00-9:05", (615, 620)]})
    assert day.windows[1] == ((480, 485), (595, 610))
    plan = Solution(day, [[1, 2, 3]])
    assert (plan.departure(0), plan.max, plan.walk(0).events[2].window) == (595, 60, (615, 620))


@pytest.mark.parametrize(
    ("problem", "route", "breach"),
    [
        (LINE.replace(loads=[0, 0, 3, 0], pickups=[0, 2, 0, 0], capacity=4), [1, 2], "carry 5 from 'A', but"),
        (LINE.replace(pairs={"B": "A"}), [1, 2], "deliver to 'A' before collecting at 'B'"),
        (LINE.replace(pairs={"B": "A"}), [1], "deliver to 'A' without collecting at 'B'"),
        (LINE.replace(pairs={"B": "A"}), [2], "collect at 'B', but not deliver to 'A'"),
        (LINE.replace(team=VANS, needs={"A": "gas; Ladder"}), [1], "Ann lacks 'Ladder', which 'A' needs"),
        (LINE.replace(max_duration=39.9), [2], "take 40 min, but may take 39.9 min"),
        (MILES.replace(max_distance=50), [3], "take 60.0 mi, but may take 50.0 mi"),
        (MILES.replace(max_trip_distance=50, reloads=True), [1, 0, 3], "take 60.0 mi on one trip"),
        (LINE.replace(**LUNCH, shift="11:30-12:45", start_time="11:30"), [3], "at 12:45, with the break"),
    ],
)
def test_a_breach_is_a_sentence(problem, route, breach):
    (sentence,) = Draft(problem, [route]).breaches[0]
    assert breach in sentence


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"pairs": {"A": "B", "B": "C", "C": "B"}}, "back to itself"),
        ({"pairs": [("A", "B"), ("A", "C")]}, "delivers to two stops"),
        ({"pairs": {"Yard": "A"}}, "is a base"),
        ({"pairs": {"A": "Yard"}, "open_routes": True}, "not all routes end"),
        (
            {"pairs": {"A": "C"}, "team": [Salesman("Ann", "Yard", "C")], "reloads": True},
            "a reload elsewhere",
        ),
        ({"windows": {"Yard": "8-9; 10-11"}}, "only one window"),
        ({"windows": {"A": "9, 11"}}, "must be a time of day"),
        ({"break_time": 30}, "needs a window"),
        ({"break_window": "12-13"}, "no length"),
        ({"max_distance": 5}, "needs a table of distances"),
        ({"unit": "km", "max_duration": 5}, "measured in time"),
        ({"priorities": {"A": -1}}, "priority of 'A'"),
        ({"needs": {"A": 1.5}}, "needs of 'A'"),
    ],
)
def test_what_makes_no_sense_is_refused(fields, complaint):
    with pytest.raises(InputError, match=complaint):
        LINE.replace(**fields)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (LINE.replace(team=VANS, needs={"B": "cold"}), "'B' needs the skill 'cold', which nobody has"),
        (LINE.replace(team=VANS, needs={"A": "gas", "B": "ladder"}, pairs={"A": "B"}), "'A' goes with 'B'"),
        (LINE.replace(pickups=[0, 5, 0, 0], capacity=4), "'A' has a pickup of 5, more than the capacity"),
        (LINE.replace(pickups=[0, 3, 3, 0], capacity=4), "the pickups add up to 6"),
        (
            LINE.replace(team=VANS, needs=["", "gas", "gas", ""], loads=[0, 3, 3, 0], capacity=4),
            "only 'Ann' may",
        ),
        (LINE.replace(pairs={"C": "A"}, windows={"A": (0, 45)}), "00:50, once its goods are collected"),
        (MILES.replace(max_trip_distance=50, reloads=True), "60.0 mi to serve, more than the range"),
        (LINE.replace(**LUNCH, start_time="11:30", max_duration=80), "'C' takes at least 1 h 30 min"),
        (LINE.replace(salesmen=3, pairs={"A": "B"}), "the pairs leave work for only 2 salesmen"),
    ],
)
def test_an_impossible_day_names_its_cause(problem, cause):
    with pytest.raises(InputError, match=f"Proved impossible: .*{re.escape(cause)}"):
        lower_bound(problem)


def test_pickups_share_the_room_of_loads_in_another_unit():
    day = LINE.replace(loads={"kg": [0, 1, 0, 0]}, pickups={"t": [0, 0, 2, 0], "crates": [0, 0, 0, 1]})
    assert day.pickups == {"kg": (0, 0, 2000, 0), "crates": (0, 0, 0, 1)}


def test_one_stop_of_priority_outranks_two_without():
    day = LINE.replace(max_stops=2, allow_unserved=True, priorities={"C": 1})
    plans = [Solution(day, [route]) for route in ([1, 2], [3], [3, 1])]
    assert sorted(plans, key=Settings().resolved(day).rank_of) == plans[::-1]


def test_a_pair_moves_as_one_and_gets_the_reload_that_it_needs():
    day = LINE.replace(
        salesmen=2, allow_idle=True, loads=[0, 3, 0, 3], capacity=4, pairs={"B": "A"}, reloads=True
    )
    draft = Draft(day.replace(assigned={"B": 0}), [[2, 1], [3]])
    after = moved(draft, *moves_of(draft, 1))
    assert (after.fault(), after.max, after.problem.assigned) == (None, 80, ((1, 1),))
    roomy = carried_over(after, after.problem.replace(capacity=6), {stop: stop for stop in range(4)})
    assert (roomy.max, len(roomy.trips[1])) == (60, 1)


def test_a_solver_that_does_not_name_a_rule_refuses_it():
    with pytest.raises(InputError, match="does not support pairs of a pickup and a delivery or reloads"):
        mtsp.solve(LINE.replace(pairs={"A": "B"}, reloads=True), algorithm="csa")


def test_every_rule_survives_its_saved_form():
    for problem in filter(None, map(random_day, range(40))):
        assert same_problem(Problem.from_dict(json.loads(json.dumps(problem.to_dict()))), problem)


def test_only_a_base_in_use_is_held_to_one_window():
    twice = [(0, 100), (200, 300)]
    assert LINE.replace(windows={"A": twice}, bases=["A"]).crew.stops.tolist() == [2, 3]
    with pytest.raises(InputError, match="is a base, and so can have only one window"):
        LINE.replace(windows={0: twice})
