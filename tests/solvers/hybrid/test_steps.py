import numpy as np
import pytest

from mtsp import Problem
from mtsp.solvers.hybrid.anneal import anneal
from mtsp.solvers.hybrid.cost import AnnealingParams, cost, settle_level
from mtsp.solvers.hybrid.junctions import (
    A,
    B,
    is_open,
    list_junctions,
    new_junctions,
    price_of_swap,
    ways_at,
)
from mtsp.solvers.hybrid.polish import polish
from mtsp.solvers.hybrid.recruit import recruit
from mtsp.solvers.hybrid.regraft import regraft
from mtsp.solvers.hybrid.routes import to_links, to_lists
from mtsp.solvers.hybrid.schedule import Cooling
from mtsp.solvers.hybrid.tails import swap_tails, undo_swap
from tests import oracles
from tests.solvers.hybrid.cases import assert_sound, begun, problems, state_of


def steps(annealer, params, stops, count):
    tools = (annealer.data, annealer.routes, annealer.journal, annealer.record)
    anneal(*tools, params, stops, count, annealer.rng)


def swaps(annealer, params, stops, unit):
    data, routes, junctions = annealer.data, annealer.routes, new_junctions(annealer.data)
    count = list_junctions(data, routes, junctions, stops, unit, 2.0)
    regraft(data, routes, annealer.journal, annealer.record, params, junctions, count, 10**5, annealer.rng)


def test_an_undone_step_restores_the_state_exactly():
    for problem in problems(60):
        annealer, unit, stops = begun(problem)
        # Below zero, the allowance refuses every step. Not knowing the metric, each is made to its end first.
        refusing = AnnealingParams(-1e200, 1e3 * unit, 0.1, 0.0)
        before, data = state_of(annealer.routes), annealer.data
        for annealer.data in (data, data._replace(metric=False)):
            steps(annealer, refusing, stops, 300)
            assert state_of(annealer.routes) == before
        if data.alike:
            swaps(annealer, refusing, stops, unit)
            assert state_of(annealer.routes) == before


def test_kept_steps_keep_the_rules_and_the_lengths_true():
    changed = []
    for problem in problems(60):
        annealer, unit, stops = begun(problem)
        before, hot = annealer.routes.succ.tolist(), AnnealingParams(20 * unit, 20 * unit, 0.1, 0.0)
        steps(annealer, hot, stops, 300)
        assert_sound(problem, annealer)
        if annealer.data.alike:
            swaps(annealer, hot, stops, unit)
            assert_sound(problem, annealer)
        changed.append(annealer.routes.succ.tolist() != before)
    assert np.mean(changed) > 0.8


def test_a_swap_costs_what_was_predicted():
    checked = 0
    for problem in problems(40):
        annealer, unit, stops = begun(problem)
        data, routes, junctions = annealer.data, annealer.routes, new_junctions(annealer.data)
        if not data.alike or data.space.matrix is None or data.space.impassable < np.inf:
            continue
        params, level = AnnealingParams(unit, unit, 0.1, 0.0), float(routes.length.mean())
        before = sum(cost(params, level, length) for length in routes.length)
        for k in range(list_junctions(data, routes, junctions, stops, unit, 2.0)):
            if is_open(data, routes, junctions, k):
                nodes, predicted = (
                    junctions.nodes[k],
                    price_of_swap(data, routes, junctions, k, params, level),
                )
                onward, turned = ways_at(data, routes, junctions, k)
                swap, _ = swap_tails(data, routes, nodes[A], nodes[B], onward, turned)
                after = sum(cost(params, level, length) for length in routes.length)
                assert after == pytest.approx(before + predicted, rel=1e-8)
                undo_swap(data, routes, swap)
                checked += 1
    assert checked > 500


def test_the_routes_together_pay_m_for_a_unit_of_length():
    params, lengths = AnnealingParams(1.0, 2.0, 0.25, 0.0), np.array([10.0, 50.0, 99.0, 101.0])
    # The two long routes pay 4 − 4 × 0.25 = 3 between them: (99 + 101 − 2 × level) / 2 = 3.
    assert settle_level(params, lengths) == 97


def test_lin_kernighan_finds_the_shortest_order_of_a_few_stops():
    for seed in range(20):
        problem = oracles.random_problem(seed, 7, 1, kind=("plane", "symmetric")[seed % 2])
        annealer, _, stops = begun(problem)
        annealer.begin(to_links(annealer.data, [np.sort(stops)]))
        annealer.path.awake[stops] = True
        polish(annealer.data, annealer.routes, annealer.path, 5000.0, annealer.rng)
        assert_sound(problem, annealer)
        assert annealer.routes.length[0] == pytest.approx(oracles.optimal_max(problem))


def test_a_salesman_with_little_to_do_is_recruited_for_the_longest_route():
    # One stop is at the depot's door. The other four are far out, at the corners of a diamond.
    problem = Problem.from_coordinates([(0, 0), (1, 0), (90, 0), (100, 10), (110, 0), (100, -10)], salesmen=2)
    annealer, unit, _ = begun(problem)
    data, routes = annealer.data, annealer.routes
    annealer.begin(to_links(data, [np.array([1]), np.array([2, 3, 4, 5])]))
    recruit(data, routes, np.ones(2, bool), AnnealingParams(unit, 1.0, 0.1, 0.0), annealer.rng)
    assert_sound(problem, annealer)
    assert {frozenset(route.tolist()) - {1} for route in to_lists(data, routes.succ)} == {
        frozenset({2, 3}),
        frozenset({4, 5}),
    }


def test_recruiting_keeps_the_rules_and_the_lengths_true():
    changed = 0
    for problem in problems(60):
        annealer, unit, _ = begun(problem)
        if annealer.data.alike:
            before, everyone = annealer.routes.succ.tolist(), np.ones(problem.salesmen, bool)
            params = AnnealingParams(unit, 1e-6 * unit, 0.1, 0.0)
            recruit(annealer.data, annealer.routes, everyone, params, annealer.rng)
            assert_sound(problem, annealer)
            changed += annealer.routes.succ.tolist() != before
    assert changed > 20


def test_a_worker_changes_only_its_own_routes():
    for problem in problems(30):
        annealer, unit, _ = begun(problem)
        data, mine = annealer.data, np.arange(problem.salesmen) != 1
        before = to_lists(data, annealer.routes.succ)
        cooling = Cooling(unit, unit, 1000.0, True, not data.space.directed, cramped=data.alike)
        cooling = cooling._replace(regrafts=data.alike)
        annealer.work(cooling, [0.1, 0.2, 0.9, 1.0], mine)
        assert_sound(problem, annealer)
        for route in np.flatnonzero(~mine):
            assert to_lists(data, annealer.routes.succ)[route].tolist() == before[route].tolist()
