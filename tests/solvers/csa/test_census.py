from contextlib import closing
from itertools import pairwise

import numpy as np
import pytest

from mtsp import Problem
from mtsp.solvers.csa.census import MOST_MEMBERS, census, likeness
from mtsp.solvers.csa.sequence import to_solution
from mtsp.solvers.csa.solver import CompetitiveSearch
from mtsp.solvers.settings import Settings

PROBLEM = Problem.from_coordinates(np.random.default_rng(1).random((30, 2)), 3, depot=4)


def legs(sequence, directed):
    pairs = [leg for leg in pairwise([*sequence, sequence[0]]) if leg[0] != leg[1]]
    return pairs if directed else list(map(frozenset, pairs))


@pytest.mark.parametrize("directed", [False, True])
def test_likeness_is_the_share_of_legs_that_the_best_has_too(directed):
    rng = np.random.default_rng(2)
    for _ in range(50):  # With the depot 2, routes of one stop, and idle salesmen.
        rows = np.array([[2, *rng.permutation([0, 1, 3, 4, 5, 2, 2])] for _ in range(6)], np.int32)
        best = legs(rows[0], directed)
        expected = [np.mean([leg in best for leg in legs(row, directed)]) for row in rows]
        assert likeness(rows, rows[0], directed) == pytest.approx(expected)


def after(iterations, **settings):
    resolved = Settings(algorithm="csa", workers=1, **settings).resolved(PROBLEM)
    with closing(CompetitiveSearch(PROBLEM, resolved)) as solver:
        assert census(solver) is None
        while not ((status := solver.advance(0.0)).settled and status.iteration == iterations):
            pass
        return solver, census(solver)


def test_a_census_has_all_who_competed_with_the_kept_ones_first():
    solver, found = after(3, population=20, theta=0.25)
    slots = solver.population.order[:20]
    measured = [to_solution(PROBLEM, sequence).max for sequence in solver.population.sequences[slots]]
    longest, shares, kept = zip(*found.members, strict=True)
    assert (found[:3], kept) == ((3, 20, 5), (True,) * 5 + (False,) * 15)
    assert (longest, shares[0]) == (pytest.approx(measured), 1)
    assert longest[0] == min(longest)
    assert found.likeness == pytest.approx(np.mean(shares[1:5]))


def test_a_large_population_is_sampled_and_a_lone_survivor_is_like_nobody():
    _, found = after(0, population=600, theta=0.001)
    assert (len(found.members), found.size, found.likeness) == (MOST_MEMBERS, 600, None)
