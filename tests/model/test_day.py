"""Loads, windows and shifts as fields of a problem."""

import json
from datetime import time

import pytest

import mtsp
from mtsp import InputError, Problem, Salesman, Solution
from mtsp.model.clock import rounded_text
from mtsp.model.problem import same_problem
from tests.day_oracles import random_day

LINE = Problem.from_matrix([[0, 10, 20], [10, 0, 10], [20, 10, 0]], unit="min", names=["Yard", "A", "B"])


@pytest.mark.parametrize(
    ("rules", "leaves", "length"),
    [
        ({"shift": "7:00-12:00"}, 420, 40),
        ({"windows": {"B": "before 12:00"}}, 480, 40),  # Nothing speaks against the usual 08:00.
        ({"windows": {"B": "before 7:00"}}, 400, 40),
        ({"windows": {"B": (time(10), None)}}, 580, 40),
        ({"windows": {"A": "8-9", "B": "10-11"}}, 530, 90),
        ({"windows": {"B": "10-11"}, "start_time": "9:00"}, 540, 80),
        ({"shift": (600, None), "start_time": "9:00"}, 600, 40),
        ({"windows": {"Yard": "6-20"}}, 360, 40),
        ({"windows": {"Yard": "6-20"}, "shift": "5-20"}, 300, 40),
        ({"start_time": "9:00"}, 540, 40),
    ],
)
def test_when_a_salesman_leaves(rules, leaves, length):
    solution = Solution(LINE.replace(**rules), [[1, 2]])
    assert (solution.departure(0), solution.max) == (leaves, length)


def test_what_is_exactly_on_time_or_exactly_full_is_allowed():
    tenths = LINE.replace(matrix=LINE.matrix / 100, loads=[0, 0.1, 0.2], capacity=0.3, shift=(0.1, 0.5))
    assert mtsp.solve(
        tenths.replace(windows={"A": (0.2, 0.2), "B": (0, 0.3)}), iterations=1
    ).solution.routes == ((1, 2),)


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"loads": [1, 2]}, "each of the 3 places"),
        ({"loads": [0, 1, float("nan")]}, "load of 'B'"),
        ({"capacity": 5}, "no loads"),
        ({"windows": [(1, 2)]}, "each of the 3 places"),
        ({"windows": True}, "each of the 3 places"),
        ({"windows": {"A": (9, 3)}}, "window of 'A' ends at 3"),
        ({"windows": {"A": 5}}, "two times"),
        ({"windows": {"A": (-1, 3)}}, "at least 0"),
        ({"shift": "8-17", "unit": "km"}, "speed="),
        ({"team": [Salesman("Van", 0, shift="late")]}, "Van's shift"),
    ],
)
def test_a_bad_field_is_refused(rules, words):
    with pytest.raises(InputError, match=words):
        LINE.replace(**rules)


def test_the_saved_form_keeps_every_rule():
    for problem in filter(None, map(random_day, range(100))):
        assert same_problem(
            Problem.from_dict(json.loads(json.dumps(problem.to_dict(), allow_nan=False))), problem
        )


def test_lengths_for_a_dispatcher():
    lengths = [(276.73, "min"), (4.6122, "h"), (16604, "s"), (59.7, "min"), (12.34, "km"), (217.4, "km")]
    assert [rounded_text(*one) for one in lengths] == [*["4 h 37 min"] * 3, "1 h 00 min", "12.3 km", "217 km"]
