import dataclasses
import math

import numpy as np
import pytest

from mtsp import InputError, Problem
from mtsp.support import limits

POINTS = [(0, 0), (3, 4), (6, 0)]
NAMES = ["Depot", "School", "Mill"]
points, matrix = Problem.from_coordinates, Problem.from_matrix


def test_nobody_can_change_a_problem():
    given = np.array(POINTS, float)
    problem = points(given)
    given[1] = 99
    assert problem.coordinates[1].tolist() == [3, 4]
    with pytest.raises(ValueError, match="read-only"):
        problem.coordinates[1] = 99
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.salesmen = 2


def test_replace_gives_a_checked_copy():
    problem = points(POINTS, names=NAMES)
    other = problem.replace(salesmen=2, depot=" school")
    assert (other.salesmen, other.depot, other.crew.stops.tolist()) == (2, 1, [0, 2])
    assert (problem.salesmen, problem.depot) == (1, 0)
    with pytest.raises(InputError, match="3 salesmen cannot each get one of 2 stops"):
        problem.replace(salesmen=3)


def test_an_exact_name_wins_over_one_that_differs_in_case():
    assert points(POINTS, names=["a", "A", "b"], depot="A").depot == 1


def test_a_matrix_may_be_one_way_and_its_diagonal_is_ignored():
    assert not matrix([[9999, 1], [1, math.nan]]).directed
    problem = matrix([[-1, math.inf], [1, 9999]])
    assert problem.directed
    assert problem.matrix.tolist() == [[0, math.inf], [1, 0]]


@pytest.mark.parametrize(
    ("table", "fields", "complaint"),
    [
        ([(0, 0)], {}, "at least one stop"),
        ([0, 1, 2], {}, "a row for each place"),
        ([(0, 0), (1,)], {}, "rows of equal length"),
        ([(0, 0), ("a", 1)], {}, "must be numbers"),
        ([(0,), (1,)], {}, "two or three coordinates"),
        ([(0, 0), (math.nan, 1)], {"names": ["a", "b"]}, "Place 'b'"),
        ([(0, 0), (1e200, 1)], {}, "no larger than"),
        ([(48, 11), (120, 30)], {"geographic": True}, "columns swapped"),
        ([(48, 11), (48, 400)], {"geographic": True}, "a longitude"),
        (POINTS, {"geographic": True, "metric": "manhattan"}, "cannot measure latitudes"),
        (POINTS, {"metric": "taxi"}, "one of euclidean"),
        (POINTS, {"metric": "matrix"}, "A matrix goes with"),
        (POINTS, {"rounding": "up"}, "one of none, tsplib"),
        (POINTS, {"names": NAMES[:2]}, "3 places but 2 names"),
        (POINTS, {"columns": {"phone": ["1"]}}, "1 values of phone"),
        (POINTS, {"salesmen": 0}, "whole number from 1"),
        (POINTS, {"salesmen": 1.5}, "whole number"),
        (POINTS, {"salesmen": True}, "whole number"),
        (POINTS, {"depot": 3}, "from 0 to 2"),
        (POINTS, {"depot": -1}, "from 0 to 2"),
        (POINTS, {"names": NAMES, "depot": "Church"}, "'Church' is not among the places"),
        (POINTS, {"names": ["a", "a", "b"], "depot": "a"}, "ambiguous"),
    ],
)
def test_bad_coordinates_are_refused_with_the_reason(table, fields, complaint):
    with pytest.raises(InputError, match=complaint):
        points(table, **fields)


@pytest.mark.parametrize(
    ("table", "fields", "complaint"),
    [
        ([[0, 1, 2], [1, 0, 2]], {}, "2 rows and 3 columns"),
        ([[0, 1], [-2, 0]], {"names": ["a", "b"]}, "from 'b' to 'a' is -2"),
        ([[0, math.nan], [1, 0]], {}, "from '0' to '1' is nan"),
        ([[0, 1e200], [1, 0]], {}, "from 0 to 1e"),
        ([[0, 1], [1, 0]], {"coordinates": POINTS}, "coordinates for 3"),
    ],
)
def test_a_bad_matrix_is_refused_with_the_reason(table, fields, complaint):
    with pytest.raises(InputError, match=complaint):
        matrix(table, **fields)


def test_the_limit_on_stops_is_inclusive(monkeypatch):
    monkeypatch.setattr(limits, "MOST_MATRIX_STOPS", 3)
    assert points(np.zeros((limits.MOST_STOPS + 1, 2))).size == limits.MOST_STOPS + 1
    assert matrix(np.zeros((4, 4))).size == 4
    with pytest.raises(InputError, match="100,001 stops; the limit is 100,000"):
        points(np.zeros((limits.MOST_STOPS + 2, 2)))
    with pytest.raises(InputError, match="the limit is 3"):
        matrix(np.zeros((5, 5)))
