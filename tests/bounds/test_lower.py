import math

import numpy as np
import pytest
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra, minimum_spanning_tree

import mtsp
from mtsp import InputError, Problem
from mtsp.bounds import trees
from mtsp.bounds.lower import lower_bound, tree_bound
from tests import oracles

X = math.inf
BASES = np.array([2, 7], np.int32)


@pytest.mark.parametrize("inwards", [False, True])
@pytest.mark.parametrize("kind", oracles.KINDS)
def test_shortest_ways_are_scipys(kind, inwards):
    problem = oracles.random_problem(1, 30, 2, kind)
    table = np.array(oracles.leg_table(problem), float)
    graph = csgraph_from_dense(table.T if inwards else table, null_value=X)
    expected = dijkstra(graph, indices=BASES, min_only=True)
    np.testing.assert_allclose(trees.shortest_ways(problem, BASES, inwards=inwards), expected, rtol=1e-9)


@pytest.mark.parametrize("kind", oracles.KINDS)
def test_the_spanning_tree_is_scipys(kind):
    problem = oracles.random_problem(2, 30, 2, kind)
    table = np.array(oracles.leg_table(problem), float)
    lift = table[np.isfinite(table)].max()  # To scipy, a leg of length 0 is none.
    expected = minimum_spanning_tree(csgraph_from_dense(table + lift, null_value=X)).sum() - 30 * lift
    assert trees.spanning_weight(problem) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_the_shortcuts_for_large_problems_err_only_downwards(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    points = rng.random((10, 2))[rng.integers(0, 10, 200)] * (seed % 2) + rng.random((200, 2)) / 10
    problem = Problem.from_coordinates(points * 10.0 ** (seed % 5), rounding="tsplib" if seed % 3 else "none")
    weight, ways = trees.spanning_weight(problem), trees.shortest_ways(problem, BASES)
    monkeypatch.setattr(trees, "MOST_PLACES_FOR_ALL_PAIRS", 0)
    least = 0 if seed % 2 else 0.95 * weight  # Near neighbours do not see the gaps between clusters.
    assert least <= trees.spanning_weight(problem) <= weight * (1 + 1e-12)
    assert (trees.shortest_ways(problem, BASES) <= ways * (1 + 1e-12)).all()


def test_a_large_problem_on_one_spot_has_the_bound_0():
    assert lower_bound(Problem.from_coordinates(np.ones((3000, 2)), 2, rounding="tsplib")) == 0


def test_a_detour_can_beat_the_direct_trip_to_the_farthest_stop():
    assert lower_bound(Problem.from_matrix([[0, 1, 100], [100, 0, 1], [1, 100, 0]])) == 3


def test_whole_legs_round_the_bound_up():
    # Four legs tie the stops to the depot and two lead home, each of length 1, so two salesmen need 3.
    assert lower_bound(Problem.from_matrix(np.ones((5, 5)), 2)) == 3
    three = Problem.from_matrix(np.ones((5, 5)), 3)
    assert (tree_bound(three), lower_bound(three)) == (pytest.approx(7 / 3), 3)
    assert lower_bound(three.replace(speed=1)) == pytest.approx(7 / 3)


@pytest.mark.parametrize(
    ("matrix", "complaint"),
    [
        ([[0, 1, X], [1, 0, X], [1, 1, 0]], "'B' cannot be reached from the depot 'D'"),
        ([[0, 1, 1], [1, 0, 1], [X, X, 0]], "'B' has no way back to the depot 'D'"),
        ([[0, 1, 1], [1, 0, 1], [X, 1, 0]], "too few for 2 salesmen"),
    ],
)
def test_a_hopeless_stop_is_named(matrix, complaint):
    with pytest.raises(InputError, match=complaint):
        lower_bound(Problem.from_matrix(matrix, 2, names="DAB"))


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize(("name", "salesmen", "optimum"), [("mtsp150", 20, 5246.49), ("sgb128", 10, 5380)])
def test_the_bound_proves_published_optima(name, salesmen, optimum):
    assert lower_bound(mtsp.read(name, salesmen)) == pytest.approx(optimum, abs=0.005)
