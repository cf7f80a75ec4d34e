"""The day's kernels against the one walk, and the search as a whole."""

import importlib.util

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem
from mtsp.bounds.visits import visits_of
from mtsp.engine.compilation import KernelSet
from mtsp.model.solution import Draft
from mtsp.solvers.hybrid.day.solver import DayHybrid
from mtsp.solvers.hybrid.day.state import IDLE, LATENESS, OVERLOAD
from mtsp.solvers.settings import Settings
from tests.day_oracles import random_day


@pytest.mark.parametrize("most_retimed", [0, 100], ids=["lazily", "at once"])
def test_the_kernels_figures_are_those_of_the_walk_even_where_rules_are_broken(monkeypatch, most_retimed):
    monkeypatch.setattr("mtsp.solvers.hybrid.day.annealer._MOST_STOPS_RETIMED", most_retimed)
    broken = 0
    for problem in filter(None, (random_day(seed, most_stops=25) for seed in range(60))):
        if np.isinf(visits_of(problem).least).any() and not problem.allow_unserved:
            continue  # A run refuses it before any solver sees it.
        solver = DayHybrid(problem, Settings(algorithm="hybrid", iterations=9, workers=1), None, 0.0)
        for _ in range(2):
            solver.advance(0.0)
        routes, draft = solver.competition._annealers[0].routes, Draft(problem, solver.trial())
        assert routes.counts[IDLE] == draft.routes.count(())
        for k, length in enumerate(draft.lengths):
            is_broken = routes.totals[k, [LATENESS, OVERLOAD]].any()
            assert is_broken == (k in draft.breaches or length == np.inf)
            assert is_broken or routes.length[k] == pytest.approx(length, rel=1e-7)
            broken += is_broken
    assert broken > 5


@pytest.mark.parametrize("pinned", [0, 100])
def test_one_long_route_among_short_ones_is_not_walked_at_each_change(pinned):
    rng, assigned = np.random.default_rng(0), dict.fromkeys(range(1, pinned + 1), 0)
    windows = [None, *((opens, opens + 50) for opens in rng.uniform(0, 9, 120))]
    problem = Problem.from_coordinates(rng.random((121, 2)), 6, windows=windows, assigned=assigned)
    solver = DayHybrid(problem, Settings(algorithm="hybrid", iterations=9, workers=1), None, 0.0)
    for _ in range(3):
        solver.advance(0.0)
    annealer = solver.competition._annealers[0]
    assert annealer.data.lazy == bool(pinned)
    assert annealer.routes.length == pytest.approx(Draft(problem, solver.trial()).lengths)


@pytest.mark.parametrize(
    ("name", "salesmen", "switch"), [("solomon/RC103.txt", 13, True), ("cvrp/X-n110-k13.vrp", 14, False)]
)
def test_an_independent_checker_measures_the_same(shared, name, salesmen, switch):
    spec = importlib.util.spec_from_file_location("check_day", shared / "tools" / "check_day.py")
    spec.loader.exec_module(checker := importlib.util.module_from_spec(spec))
    problem = mtsp.read(shared / "data" / name, salesmen, loads=True, windows=switch, allow_idle=True)
    solution = mtsp.solve(problem, iterations=20, workers=2).solution
    routes = [[stop - 1 for stop in route] for route in solution.routes]
    assert checker.measure(checker.read_instance(shared / "data" / name), routes) == pytest.approx(
        solution.lengths
    )


def test_a_seed_repeats_its_routes():
    day = mtsp.read("delivery_day")
    one, again, other = (
        mtsp.solve(day, iterations=2, workers=2, seed=seed).solution.routes for seed in (1, 1, 2)
    )
    assert one == again != other


def test_a_large_day_is_built_in_slices_that_are_each_a_plan(monkeypatch):
    monkeypatch.setattr("mtsp.solvers.hybrid.day.solver._INSERTIONS_A_STEP", 10)
    rng, size = np.random.default_rng(0), 1500
    opens = rng.uniform(0, 400, size)
    windows = [None, *zip(opens[1:], opens[1:] + 200, strict=True)]
    day = Problem.from_coordinates(
        rng.random((size, 2)) * 30, 2, windows=windows, shift=(0, 900), allow_unserved=True
    )
    solver = DayHybrid(day, Settings(algorithm="hybrid", iterations=1, workers=1), None, 0.0)
    first = solver.advance(0.0)
    assert not first.settled
    assert 0 < len(first.best.unserved) < size - 100  # There is a plan from the first slice on.
    assert 0 < len(mtsp.solve(day, iterations=40, workers=1).solution.unserved) < size / 2


def test_none_found_is_told_from_proved_impossible():
    # The loads add up to two vans' worth, but no set of them is one van's.
    packing = Problem.from_coordinates([(k, 0) for k in range(6)], 2, loads=[0, 3, 3, 3, 3, 2], capacity=7)
    with pytest.raises(InputError, match="Proved impossible: however the stops are shared out"):
        mtsp.solve(packing, iterations=3)
    larger = Problem.from_coordinates(
        [(k, 0) for k in range(26)], 2, loads=[0, 3, 3, 3, 3, 2] + [0] * 20, capacity=7
    )
    with pytest.raises(InputError, match="No valid plan was found in 3 iterations, though one may exist"):
        mtsp.solve(larger, iterations=3)
    with pytest.raises(InputError, match="Proved impossible: no two of '1', '2', '3' fit into one route"):
        mtsp.solve(packing.replace(loads=[0, 4, 4, 4, 1, 1]), iterations=3)
    with pytest.raises(
        InputError, match="Proved impossible: some route takes at least 15, but no shift is longer than 14"
    ):
        mtsp.solve(packing.replace(capacity=99, service=2, shift=(0, 14), open_routes=True, salesmen=1))


def test_rules_that_do_not_bind_leave_the_problem_to_any_solver():
    roomy = Problem.from_coordinates([(k, k % 2) for k in range(5)], 2, loads=[0, 1, 1, 1, 1], capacity=4)
    assert KernelSet.needed(roomy.replace(allow_unserved=True), Settings(theta=0.5)) == KernelSet("csa", True)
    assert KernelSet.needed(roomy.replace(capacity=3), Settings(theta=0.5)) == KernelSet(
        "hybrid", True, "day"
    )
    with pytest.raises(InputError, match="CSA cannot solve this: it does not support loads"):
        mtsp.solve(roomy.replace(capacity=3), algorithm="csa")
