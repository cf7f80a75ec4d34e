from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import mtsp
from mtsp import Problem, Solution
from mtsp.kernels.randomness import new_state
from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.best import LONGEST
from mtsp.solvers.hybrid.breeding.child import new_child
from mtsp.solvers.hybrid.breeding.cycles import find_cycles, new_cycles
from mtsp.solvers.hybrid.breeding.member import as_links, as_member
from mtsp.solvers.hybrid.breeding.population import Population
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.data import search_data
from mtsp.solvers.hybrid.relink import relink
from mtsp.solvers.hybrid.routes import to_lists
from mtsp.solvers.hybrid.starts import Starts
from mtsp.support.threads import WorkerPool
from tests import oracles
from tests.solvers.hybrid.cases import assert_sound, begun, problems


def alike(count):
    return (problem for problem in problems(count) if not (problem.team or problem.assigned))


def founded(problem, size):
    data = search_data(problem)
    starts = Starts(problem, data, 1)
    return data, [as_member(data, starts.unlike_any(0.3)) for _ in range(size)], starts.unit


def legs_of(data, pairs):
    return Counter(map(frozenset if data.reversible else tuple, pairs))


def legs_in_member(data, member):
    routes = np.split(member, np.flatnonzero(member >= data.space.size)[2::2])
    return legs_of(data, (pair for route in routes for pair in pairwise(route)))


def test_the_cycles_are_exactly_where_two_members_differ():
    for problem in alike(50):
        data, (mother, father), _ = founded(problem, 2)
        cycles = new_cycles(data)
        count = find_cycles(data, mother, father, cycles, 10**6, new_state(1))
        found = np.split(cycles.nodes[: cycles.begin[count]], cycles.begin[1:count])
        hers = legs_of(data, (pair for cycle in found for pair in cycle.reshape(-1, 2)))
        his = legs_of(data, (pair[::-1] for cycle in found for pair in np.roll(cycle, -1).reshape(-1, 2)))
        assert hers == legs_in_member(data, mother) - legs_in_member(data, father)
        assert his == legs_in_member(data, father) - legs_in_member(data, mother)


def test_children_keep_the_rules_and_their_lengths_are_true():
    changed = []
    for problem in alike(50):
        data, members, unit = founded(problem, 8)
        annealer, random = Annealer(data, new_state(1)), np.random.default_rng(1)
        population = Population(members, [annealer], WorkerPool(1), unit, 5 * unit)
        for generation in range(6):
            assert sum(population.breed(generation / 5, random, 3)) == len(members)
        bred = population._generation
        for child, lengths in zip(bred.children, bred.lengths, strict=True):
            annealer.begin(as_links(data, child))
            assert_sound(problem, annealer)
            assert lengths == pytest.approx(annealer.routes.length, abs=1e-9 * lengths.sum())
        changed.append((bred.children != members).any())
    assert np.mean(changed) > 0.7


def test_breeding_alone_finds_the_way_round_a_ring():
    angles = np.random.default_rng(1).permutation(40) * 2 * np.pi / 40
    problem = Problem.from_coordinates(np.column_stack([np.cos(angles), np.sin(angles)]), 1)
    data, random = search_data(problem), np.random.default_rng(1)
    members = [np.array([40, *random.permutation(data.stops), 41], np.int32) for _ in range(60)]
    population = Population(members, [Annealer(data, new_state(1))], WorkerPool(1), 1.0, 100.0)
    while not population.is_spent:
        list(population.breed(0.0, random, 60))
    best = Solution(problem, to_lists(data, next(population.fittest())))
    assert best.max == pytest.approx(80 * np.sin(np.pi / 40))


def test_relinking_keeps_the_rules_and_the_lengths_true():
    changed = []
    for problem in alike(60):
        annealer, unit, _ = begun(problem)
        data, before, hot = (
            annealer.data,
            annealer.routes.succ.tolist(),
            AnnealingParams(unit, 9 * unit, 0.1, 0.0),
        )
        relink(data, annealer.routes, annealer.record, hot, new_child(data), 5000, annealer.rng)
        assert_sound(problem, annealer)
        assert annealer.record.fitness[LONGEST] <= annealer.routes.length.max() * (1 + 1e-9)
        changed.append(annealer.routes.succ.tolist() != before)
    assert np.mean(changed) > 0.7


def test_only_a_matrix_that_is_no_map_is_relinked():
    random = np.random.default_rng(1)
    points = random.random((100, 2))
    roads = np.linalg.norm(points[:, None] - points, axis=2) * random.uniform(1, 1.5, (100, 100))
    for matrix, scattered in ((roads, False), (random.random((100, 100)), True)):
        problem = Problem.from_matrix(matrix * (1 - np.eye(100)), 3)
        assert Starts(problem, search_data(problem), 1).is_scattered() == scattered


@pytest.mark.parametrize("one_way", [False, True])
def test_routes_planted_in_a_random_matrix_are_found(one_way):
    random = np.random.default_rng(2)
    matrix = random.integers(20, 1000, (61, 61)).astype(float)
    for route in random.permutation(np.arange(1, 61)).reshape(3, -1):
        matrix[[0, *route], [*route, 0]] = 10
    matrix = (matrix if one_way else np.minimum(matrix, matrix.T)) * (1 - np.eye(61))
    found = mtsp.solve(Problem.from_matrix(matrix, 3), algorithm="hybrid", iterations=150, workers=2).solution
    assert [oracles.route_length(found.problem, route, k) for k, route in enumerate(found.routes)] == [
        210
    ] * 3


def test_a_charge_for_entering_a_place_does_not_change_who_is_near():
    random = np.random.default_rng(1)
    points = random.random((100, 2))
    plain = np.linalg.norm(points[:, None] - points, axis=2)
    charged = (plain + 5 * random.random(100)) * (1 - np.eye(100))
    around = search_data(Problem.from_matrix(charged, 3)).around
    nearest = 1 + np.where(np.eye(100), np.inf, plain)[:, 1:].argmin(axis=1)
    assert (around == nearest[:, None]).any(axis=1).mean() > 0.9
