import math
from itertools import combinations

import numpy as np
import pytest

from mtsp import Problem
from mtsp.solvers.csa.operators import predict_move, predict_reverse
from mtsp.solvers.csa.search import MOVED, REVERSED
from mtsp.solvers.csa.sequence import move, reverse, signature, to_routes
from mtsp.solvers.csa.tour import load, new_tour, search_setup
from mtsp.solvers.csa.trace import apply, random_sequence
from mtsp.solvers.settings import Settings
from tests.oracles import random_problem, route_length

ONE_ROUTE, THREE_ROUTES = "0 1 2 3 4 5 6", "0 1 2 0 5 3 4 0 6 7 8 9 10"


def sequence(text):
    return np.array(text.split(), np.int32)


@pytest.mark.parametrize(
    ("before", "c2", "c3", "operator", "after"),
    [
        (ONE_ROUTE, 1, 5, REVERSED, "0 5 4 3 2 1 6"),
        (ONE_ROUTE, 1, 5, MOVED, "0 2 3 4 1 5 6"),
        (THREE_ROUTES, 1, 7, REVERSED, "0 7 6 0 4 3 5 0 2 1 8 9 10"),
        (THREE_ROUTES, 1, 7, MOVED, "0 2 0 5 3 4 0 6 1 7 8 9 10"),
    ],
)
def test_the_worked_examples_of_figures_2_and_3(before, c2, c3, operator, after):
    s = sequence(before)
    apply(s, operator, c1_at=list(s).index(c3) - 1, c2_at=list(s).index(c2))
    assert list(s) == list(sequence(after))


def assert_measures(predicted, problem, setup, s):
    routes = to_routes(s)
    lengths = [route_length(problem, route) for route in routes]
    if not problem.allow_idle and not all(map(len, routes)):
        assert predicted[0] >= setup.idle_price * (1 - 1e-9)
    elif math.inf in lengths:
        assert predicted[0] >= setup.space.impassable * (1 - 1e-9)
    else:
        assert predicted == pytest.approx((max(lengths), sum(lengths)), rel=1e-9, abs=1e-12 * sum(lengths))


@pytest.mark.parametrize("seed", range(28))
def test_every_predicted_step_equals_the_measured_one(seed):
    problem = random_problem(seed, stops=9, salesmen=1 + seed % 5, allow_idle=seed % 3 == 0)
    setup, tour, start = (
        search_setup(problem, Settings(algorithm="csa")),
        new_tour(problem),
        random_sequence(problem, seed),
    )
    load(setup, tour, start)
    for first, last in combinations(range(1, len(start)), 2):
        s = start.copy()
        reverse(s, first, last)
        assert_measures(predict_reverse(setup, tour, first, last), problem, setup, s)
    for origin in np.flatnonzero(start != problem.depot):
        for after in set(range(len(start))) - {origin}:
            s = start.copy()
            move(s, origin, after)
            assert_measures(predict_move(setup, tour, origin, after), problem, setup, s)


def test_solutions_are_the_same_in_any_order_of_routes_and_both_directions():
    original = signature(sequence("0 1 2 0 3 4 5"), False)
    assert signature(sequence("0 5 4 3 0 1 2"), False) == original
    assert signature(sequence("0 1 2 0 4 3 5"), False) != original
    assert signature(sequence("0 1 0 2 3 4 5"), False) != original


def test_direction_tells_one_way_solutions_apart():
    original = signature(sequence("0 1 2 0 3 4 5"), True)
    assert signature(sequence("0 3 4 5 0 1 2"), True) == original
    assert signature(sequence("0 2 1 0 3 4 5"), True) != original


@pytest.mark.parametrize(("salesmen", "busy"), [(1, 1), (3, 3), (5, 5), (8, 5)])
def test_a_random_solution_visits_each_city_once_and_keeps_salesmen_busy(salesmen, busy):
    problem = Problem.from_coordinates(np.zeros((6, 2)), salesmen, depot=2, allow_idle=True)
    for seed in range(20):
        routes = to_routes(random_sequence(problem, seed))
        assert sorted(np.concatenate(routes)) == [0, 1, 3, 4, 5]
        assert (len(routes), sum(len(route) > 0 for route in routes)) == (salesmen, busy)
