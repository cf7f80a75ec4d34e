"""Each method on its own against brute force, under random mixtures of rules."""

import json
import math

import numpy as np
import pytest

from mtsp import InputError, Problem, Solution
from mtsp.bounds import validity
from mtsp.bounds.branching.covering import CoverSearch
from mtsp.bounds.branching.cutting import BranchAndCut
from mtsp.bounds.branching.insertion import InsertionSearch
from mtsp.bounds.branching.ladder import climb_ladder
from mtsp.bounds.branching.program import Program
from mtsp.bounds.check import confirmed_bound
from mtsp.bounds.methods import work_on
from mtsp.bounds.proof import Proof
from mtsp.bounds.reach.ascent import Ascent
from mtsp.bounds.reach.lagrangian import Lagrangian
from mtsp.bounds.subsets import orders
from mtsp.bounds.subsets.optimum import solve_exactly
from mtsp.bounds.trees import is_metric
from mtsp.engine.snapshot import Progress, Snapshot
from mtsp.io.write.certificate import render_certificate
from mtsp.model.rules import ALL_RULES
from mtsp.solvers.algorithm import FOLDED_RULES
from tests import day_oracles, oracles, rule_oracles

SEARCHES = {
    "insertion": InsertionSearch,
    "cutting": lambda proof: BranchAndCut(Lagrangian(proof)),
    "covering": lambda proof: CoverSearch(proof, Lagrangian(proof).relaxation),
}


def finish(work, slices=100_000):
    try:
        for _ in range(slices):
            next(work)
    except StopIteration as end:
        return end.value


def solved(problem):
    proof = Proof(problem)
    assert finish(solve_exactly(proof))
    return proof


def checked(proof, solution):
    snapshot = Snapshot(solution, proof.bound, Progress(*[0] * 9), certificate=proof.certificate)
    return confirmed_bound(json.loads(render_certificate(snapshot)))


@pytest.fixture(scope="module")
def days():
    """Each with its optimum by brute force, or None."""
    found = []
    problems = [*map(day_oracles.random_day, range(110)), *map(rule_oracles.random_day, range(130))]
    for problem in filter(None, problems):
        relaxed = problem.replace(allow_idle=problem.may_idle)
        try:
            Proof(problem)
        except InputError:
            continue
        found.append((problem, rule_oracles.optimum(relaxed)))
    return found


@pytest.fixture(scope="module")
def medium():
    """Too large for brute force, but not for the dynamic program, which is tested against it."""
    problems = []
    for seed in range(70):
        places, fields = oracles.random_request(seed, 14)
        plain = oracles.random_problem(seed, 12, 1 + seed % 4)
        try:
            problems += [solved(plain), solved(places.replace(**fields))]
        except InputError:
            continue
    return [(proof.problem, proof.best) for proof in problems if proof.best]


def test_the_dynamic_program_finds_the_optimum_and_its_routes(solvable):
    for problem, optimum in solvable[:500]:
        proof = solved(problem)
        assert proof.bound == proof.best.max == pytest.approx(optimum, rel=1e-11)


def test_the_dynamic_program_plans_a_day_or_shows_that_nothing_does(days):
    outcomes = set()
    for problem, optimum in (day for day in days if validity.SETS_ARE_EXACT.holds(day[0])):
        proof = solved(problem)
        if optimum is None:
            assert (proof.bound, proof.best) == (math.inf, None)
        else:
            assert proof.shortfall == proof.best.shortfall == pytest.approx(optimum[:2])
            assert proof.bound == pytest.approx(optimum[3], rel=1e-9, abs=1e-9 * problem.day.earliest.max())
        outcomes.add(optimum and min(optimum[1], 1))
    assert outcomes == {None, 0, 1}


def test_under_any_rules_the_methods_together_never_claim_more_than_brute_force(days):
    proved = 0
    for problem, optimum in (day for day in days if day[1] and not validity.SETS_ARE_EXACT.holds(day[0])):
        proof = Proof(problem)
        finish(work_on(proof, prove=False))
        shortfall = round(proof.shortfall.priority, 9), proof.shortfall.stops
        assert (*shortfall, proof.bound) <= (*optimum[:2], optimum[3] * (1 + 1e-7))
        proved += proof.is_done
    assert proved > 40


def test_no_method_is_used_under_a_rule_that_it_does_not_name():
    assert validity.LONE_STOPS.rules == {rule.name for rule in ALL_RULES}
    # The way from 1 to 2 is 50, but only 2 through the depot. So 4 will do, where any tour takes 52.
    problem = Problem.from_matrix([[0, 1, 1], [1, 0, 50], [1, 50, 0]], reloads=True)
    proof = Proof(problem)
    finish(work_on(proof, prove=False))
    assert max(proof.bound, checked(proof, Solution(problem, [[1, 0, 2]]))) <= 4
    assert validity.REACH.holds(problem.replace(reload_time=48))


def test_the_dynamic_program_confirms_a_plan_that_it_cannot_beat(medium):
    for problem, best in medium:
        proof = Proof(problem)
        proof.hear_of(best)
        finish(work_on(proof, prove=False))
        assert (proof.bound, proof.best) == (best.max, best)


def test_with_too_many_orders_to_keep_the_other_methods_take_over(monkeypatch):
    problem = oracles.random_problem(3, 10, 2, "plane")
    optimum, proof = solved(problem).bound, Proof(problem)
    monkeypatch.setattr(orders, "MOST_LABELS", 50)
    quick = proof.bound
    finish(work_on(proof, prove=False))
    assert quick < proof.bound <= optimum


def test_the_ascent_stays_below_the_optimum_and_the_checker_confirms_it(medium, solvable):
    raised = 0
    for problem, best in [*medium, *((one, solved(one).best) for one, _ in solvable[:100])]:
        proof = Proof(problem)
        quick = proof.bound
        finish(Ascent(Lagrangian(proof)).climb([20, 60]))
        assert proof.bound <= best.max * (1 + 1e-12)
        if proof.certificate:
            assert proof.certificate.limit <= checked(proof, best) <= best.max * (1 + 1e-12)
        raised += proof.bound > 1.02 * quick
    assert raised > 60


@pytest.mark.parametrize("kind", oracles.KINDS)
def test_the_sparse_graph_hides_no_leg_from_a_proof(kind):
    """The checker looks at every leg, and would refuse."""
    problem = oracles.random_problem(5, 400, 4, kind)
    if kind == "plane":
        rng = np.random.default_rng(1)
        problem = Problem.from_coordinates(
            rng.random((9, 2))[rng.integers(9, size=401)] + rng.random((401, 2)) / 30, 4
        )
    proof = Proof(problem)
    lagrangian = Lagrangian(proof)
    finish(Ascent(lagrangian).climb([30, 60]))
    solution = Solution(problem, np.array_split(problem.crew.stops, 4))
    assert proof.certificate or kind in ("grid", "rounded")
    assert checked(proof, solution) >= (proof.certificate.limit if proof.certificate else 0.0)


@pytest.mark.parametrize("name", SEARCHES)
def test_no_search_rules_out_a_limit_that_a_plan_keeps(name, medium, days):
    valid = validity.INSERTION if name == "insertion" else validity.REACH
    planned = [(one, best[3]) for one, best in days if best and not best[1] and valid.holds(one)]
    for problem, optimum in [*((one, best.max) for one, best in medium), *planned]:
        proof = Proof(problem)
        if optimum > 0:
            assert not finish(
                SEARCHES[name](proof).rule_out(optimum * (1 + 1e-12)),
                slices=5 if name == "insertion" else 200,
            )
            assert proof.bound <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_finds_the_optimum_and_proves_it_where_it_sees_all_rules(name, medium):
    def sees_all(problem):
        return (
            is_metric(problem)
            if name == "insertion"
            else {rule.name for rule in problem.rules} <= {*FOLDED_RULES}
        )

    plain = [solved(oracles.random_problem(seed, 7, 1 + seed % 4)) for seed in range(42)]
    small = [(problem, best) for problem, best in medium if len(problem.crew.stops) < 8]
    seen = [both for both in small + [(one.problem, one.best) for one in plain] if sees_all(both[0])]
    for problem, best in seen:
        proof = Proof(problem)
        finish(climb_ladder(proof, [SEARCHES[name](proof).rule_out]), slices=3000)
        assert proof.bound == pytest.approx(best.max, rel=1e-10)
    assert len(seen) > 25


def test_a_program_without_a_solution_still_ends_its_slice():
    relaxation = Lagrangian(Proof(Problem.from_coordinates([(k, k % 3) for k in range(6)], 2))).relaxation
    lengths = relaxation.legs(np.arange(5)[:, None], np.arange(5))
    program = Program(relaxation, lengths, 50.0, np.zeros((5, 5), bool))
    program.hold(np.arange(6) < 2, 1, 1)  # No leg between these two has a column.
    assert len(list(program.solve())) == 1
    assert finish(program.solve()) == math.inf
