"""A problem's saved form, its table of distances, and what derived problems share."""

import csv
import json
import math

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem, Solution
from mtsp.io.write.saving import render
from mtsp.model.distances import space_of
from mtsp.model.problem import same_problem
from tests.io.examples import parse

MINUTES = [[0, 5, math.inf], [6, 0, 2], [9, 3, 0]]
KILOMETRES = [[0, 4, math.inf], [4, 0, 1], [8, 1, 0]]


def test_the_saved_form_survives_json(solvable):
    roads = Problem.from_matrix(MINUTES, unit="min", distances=KILOMETRES, distance_unit="km")
    for problem in (roads, mtsp.read("service_day"), *(problem for problem, _ in solvable[:200])):
        again = Problem.from_dict(json.loads(json.dumps(problem.to_dict(), allow_nan=False)))
        assert same_problem(again, problem)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [({"format_version": 99}, "Update mtsp"), ({"colour": 1}, "colour"), ({"name": 7}, "name must be a str")],
)
def test_a_wrong_saved_form_is_refused(change, complaint):
    with pytest.raises(InputError, match=complaint):
        Problem.from_dict(mtsp.read("figure1").to_dict() | change)


def test_a_reply_with_times_and_distances_is_solved_by_time_and_reports_both():
    durations, distances = [[0, 5, 7], [6, 0, 2], [9, 3, 0]], [[0, 40, 70], [40, 0, -0.1], [80, 10, 0]]
    reply = json.dumps({"code": "Ok", "durations": durations, "distances": distances})
    solution = Solution(parse(reply.encode(), "reply.json"), [[1, 2]])
    rows = list(csv.DictReader(render(solution, "csv").decode("utf-8-sig").splitlines()))
    assert solution.max == 5 + 2 + 9
    assert [(row["leg (s)"], row["distance (m)"]) for row in rows[1:]] == [
        ("5", "40"),
        ("2", "0"),
        ("9", "80"),
    ]


@pytest.mark.parametrize("rounding", ["none", "tsplib"])
@pytest.mark.parametrize("closed", [1.0, math.inf])
def test_derived_problems_hold_the_matrix_once(rounding, closed):
    matrix = np.random.default_rng(1).random((30, 30)) * 100
    matrix[3, 4] *= closed
    problem = Problem.from_matrix(matrix, 2, rounding=rounding)
    derived = problem.replace(depot=5, name="other", open_routes=True)
    assert derived.matrix is problem.matrix
    assert space_of(derived).matrix is space_of(problem).matrix
