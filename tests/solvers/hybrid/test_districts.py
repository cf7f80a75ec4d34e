"""Compact plans, and the measure of them."""

import numpy as np
import pytest
from scipy.spatial import Delaunay

import mtsp
from mtsp import InputError, Problem
from mtsp.model.addresses import streets_of
from mtsp.model.territories import overlap_of


def compact(problem, **settings):
    return mtsp.solve(problem, compact=True, workers=1, **settings).solution


def overlap(solution):
    return overlap_of(solution.problem, solution.routes)


def test_the_overlap_is_that_of_a_triangulation():
    rng = np.random.default_rng(0)
    for _ in range(20):
        points = rng.random((41, 2))
        routes = np.split(1 + np.argsort(points[1:, 0] + rng.normal(0, 0.2, 40)), [0, 2, 12, 25])
        inside = {
            stop
            for route in routes[2:]
            for stop in np.flatnonzero(Delaunay(points[route]).find_simplex(points) >= 0)
            if stop and stop not in route
        }
        assert overlap_of(Problem.from_coordinates(points, 5), routes) == pytest.approx(len(inside) / 40)


def test_a_district_may_span_the_date_line():
    points = [(0, 179), (1, 179), (-1, 179), (0, -179), (0, 180), (0, 0)]
    assert overlap_of(Problem.from_coordinates(points, 2, geographic=True), [[1, 2, 3], [4, 5]]) == 1 / 5


@pytest.mark.parametrize("rules", [{}, {"loads": [1] * 201, "capacity": 40}], ids=["plain", "day"])
def test_districts_part_the_routes_for_little_length(rules):
    problem = Problem.from_coordinates(np.random.default_rng(3).random((201, 2)), 6, **rules)
    free = mtsp.solve(problem, iterations=16, workers=1).solution
    tidy = [compact(problem, iterations=16, seed=seed) for seed in range(5)]
    assert np.mean([overlap(plan) for plan in tidy]) < min(0.05, overlap(free) / 2)
    assert np.mean([plan.max for plan in tidy]) < 1.06 * free.max


def test_a_street_stays_with_one_salesman():
    # Three short streets in a row. Only splitting the middle one would make the two routes equal.
    points = [
        (0, -50),
        *((3 * street + house / 10 - 3, house % 2) for street in range(3) for house in range(4)),
    ]
    addresses = ["", *(f"{house + 1} {name} Road, Ely" for name in "ABC" for house in range(4))]
    problem = Problem.from_coordinates(points, 2, service=0.5, columns={"Address": addresses})
    assert sorted(map(len, mtsp.solve(problem, iterations=20).solution.routes)) == [6, 6]
    assert sorted(map(len, compact(problem, iterations=20).routes)) == [4, 8]


def test_a_street_is_its_address_without_the_house():
    typed = ["215-12 5th Avenue, Queens", "7 5TH AVENUE", "Bahnhofstrasse 7a", "Bahnhofstrasse 12-14, Schaan"]
    streets = ["5th avenue", "5th avenue", "bahnhofstrasse", "bahnhofstrasse"]
    assert streets_of({"E-mail address": "abcd", "Adresse": typed}, "abcd") == streets
    assert streets_of({"Rechnungsadresse": typed}, ["12, rue Haute", "b", "c", "d"])[:2] == ["rue haute", ""]
    assert streets_of({"Улица": ["Мира"], "Hausnummer": ["7"], "PLZ": ["9494"]}, "a") == ["мира"]


def test_pins_hold_though_districts_overlap():
    problem = Problem.from_coordinates(
        [(0, 0), (9, 1), (9, -1), (5, 0), (8, 0)], 2, assigned={1: 0, 2: 0, 3: 0}
    )
    assert compact(problem, iterations=5).routes[1] == (4,)


def test_a_bare_matrix_has_no_districts():
    with pytest.raises(InputError, match="need to know where the stops lie"):
        compact(Problem.from_matrix(1 - np.eye(4), 2))
