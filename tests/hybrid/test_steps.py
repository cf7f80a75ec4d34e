import numpy as np
import pytest

from mtsp import Problem, Solution
from mtsp.hybrid.anneal import anneal
from mtsp.hybrid.cost import Climate, cost, settle_level
from mtsp.hybrid.junctions import (
    A2,
    B2,
    A,
    B,
    is_open,
    leads_to,
    list_junctions,
    new_junctions,
    price_of_swap,
)
from mtsp.hybrid.polish import polish
from mtsp.hybrid.recruit import recruit
from mtsp.hybrid.regraft import regraft
from mtsp.hybrid.reshape import swap_tails, undo_reshaping
from mtsp.hybrid.routes import to_links, to_lists
from mtsp.hybrid.schedule import Cooling
from tests import oracles
from tests.hybrid.cases import assert_sound, begun, problems, state_of

pytestmark = pytest.mark.boundscheck


def steps(searcher, climate, stops, count):
    tools = (searcher.world, searcher.routes, searcher.journal, searcher.record)
    anneal(*tools, climate, stops, count, searcher.rng)


def swaps(searcher, climate, stops, unit):
    world, routes, junctions = searcher.world, searcher.routes, new_junctions(searcher.world)
    count = list_junctions(world, routes, junctions, stops, unit, 2.0)
    regraft(world, routes, searcher.journal, searcher.record, climate, junctions, count, 10**5, searcher.rng)


def test_an_undone_step_restores_the_state_exactly():
    for problem in problems(60):
        searcher, unit, stops = begun(problem)
        # Below zero, the allowance refuses every step. Not knowing the metric, each is made to its end first.
        refusing = Climate(-1e200, 1e3 * unit, 0.1, 0.0)
        before, world = state_of(searcher.routes), searcher.world
        for searcher.world in (world, world._replace(metric=False)):
            steps(searcher, refusing, stops, 300)
            assert state_of(searcher.routes) == before
        if world.reversible:
            swaps(searcher, refusing, stops, unit)
            assert state_of(searcher.routes) == before


def test_kept_steps_keep_the_rules_and_the_lengths_true():
    changed = []
    for problem in problems(60):
        searcher, unit, stops = begun(problem)
        before, hot = searcher.routes.succ.tolist(), Climate(20 * unit, 20 * unit, 0.1, 0.0)
        steps(searcher, hot, stops, 300)
        assert_sound(problem, searcher)
        if searcher.world.reversible:
            swaps(searcher, hot, stops, unit)
            assert_sound(problem, searcher)
        changed.append(searcher.routes.succ.tolist() != before)
    assert np.mean(changed) > 0.8


def test_a_swap_costs_what_was_predicted():
    checked = 0
    for problem in problems(40):
        searcher, unit, stops = begun(problem)
        world, routes, junctions = searcher.world, searcher.routes, new_junctions(searcher.world)
        if not world.reversible or world.space.matrix is None or world.space.impassable < np.inf:
            continue
        climate, level = Climate(unit, unit, 0.1, 0.0), float(routes.length.mean())
        before = sum(cost(climate, level, length) for length in routes.length)
        for k in range(list_junctions(world, routes, junctions, stops, unit, 2.0)):
            if is_open(world, routes, junctions, k):
                nodes, predicted = (
                    junctions.nodes[k],
                    price_of_swap(world, routes, junctions, k, climate, level),
                )
                onward = leads_to(world, routes.succ, nodes[A], nodes[A2])
                turned = onward == leads_to(world, routes.succ, nodes[B], nodes[B2])
                swap, _ = swap_tails(world, routes, nodes[A], nodes[B], onward, turned)
                after = sum(cost(climate, level, length) for length in routes.length)
                assert after == pytest.approx(before + predicted, rel=1e-8)
                undo_reshaping(world, routes, swap)
                checked += 1
    assert checked > 500


def test_the_routes_together_pay_m_for_a_unit_of_length():
    climate, lengths = Climate(1.0, 2.0, 0.25, 0.0), np.array([10.0, 50.0, 99.0, 101.0])
    # The two long routes pay 4 − 4 × 0.25 = 3 between them: (99 + 101 − 2 × level) / 2 = 3.
    assert settle_level(climate, lengths) == 97


def test_lin_kernighan_finds_the_shortest_order_of_a_few_stops():
    for seed in range(20):
        problem = oracles.random_problem(seed, 7, 1, kind=("plane", "symmetric")[seed % 2])
        searcher, _, stops = begun(problem)
        searcher.begin(to_links(searcher.world, [np.sort(stops)]))
        searcher.path.awake[stops] = True
        polish(searcher.world, searcher.routes, searcher.path, 5000.0, searcher.rng)
        assert_sound(problem, searcher)
        assert searcher.routes.length[0] == pytest.approx(oracles.optimal_max(problem))


def test_a_salesman_with_little_to_do_is_sent_to_the_far_stops():
    problem = Problem.from_coordinates([(0, 0), (1, 0), (100, -30), (101, 30)], 2)
    searcher, _, _ = begun(problem)
    searcher.begin(to_links(searcher.world, [(1,), (2, 3)]))
    recruit(searcher.world, searcher.routes, np.ones(2, bool), Climate(1.0, 1.0, 0.1, 0.0), searcher.rng)
    routes = Solution(problem, to_lists(searcher.world, searcher.routes.succ)).routes
    assert [len({2, 3} & set(route)) for route in routes] == [1, 1]


def test_a_worker_changes_only_its_own_routes():
    for problem in problems(30):
        searcher, unit, _ = begun(problem)
        world, mine = searcher.world, np.arange(problem.salesmen) != 1
        before = to_lists(world, searcher.routes.succ)
        cooling = Cooling(unit, unit, 1000.0, True, not world.space.directed)
        searcher.work(cooling, [0.1, 0.2, 0.9, 1.0], mine)
        assert_sound(problem, searcher)
        for route in np.flatnonzero(~mine):
            assert to_lists(world, searcher.routes.succ)[route].tolist() == before[route].tolist()
