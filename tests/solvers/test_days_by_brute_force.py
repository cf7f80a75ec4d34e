"""Random mixtures of all rules, against trying all solutions."""

import math
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Solution
from mtsp.bounds.lower import count_hopeless, lower_bound
from mtsp.bounds.reasons import unserved_reasons
from mtsp.model.solution import Draft
from mtsp.planning.moves import moved, moves_of
from tests import day_oracles, oracles, rule_oracles

BRIEF = {"algorithm": "hybrid", "iterations": 6, "workers": 1}


@pytest.fixture(scope="module")
def days():
    """Each with the priority lost, the stops unserved, those idle, and the lengths of its optimum."""
    problems = (
        make(seed) for seed in range(240) for make in (day_oracles.random_day, rule_oracles.random_day)
    )
    return [(problem, rule_oracles.optimum(problem)) for problem in problems if problem]


def measured(problem, routes):
    table = oracles.leg_table(problem)
    return [rule_oracles.duration(problem, route, k, table) for k, route in enumerate(routes)]


def test_every_pair_of_rules_is_mixed(days):
    rules = {*oracles.RULES, *day_oracles.RULES, *rule_oracles.RULES}
    used = (rules & {rule.name for rule in problem.rules} for problem, optimum in days if optimum)
    pairs = Counter((one, other) for own in used for one in own for other in own)
    assert (len(pairs), min(pairs.values()) >= 8) == (len(rules) ** 2, True)
    assert sum(optimum is None for _, optimum in days) > 50
    assert sum(bool(optimum and optimum[1]) for _, optimum in days) > 60


def test_random_routes_are_checked_and_measured_as_the_oracle_does(days):
    rng, verdicts = np.random.default_rng(1), Counter()
    for problem, _ in days * 3:
        stops = rng.permutation(problem.crew.stops)[problem.allow_unserved * rng.integers(4) :]
        routes = np.split(stops, np.sort(rng.integers(0, len(stops) + 1, problem.salesmen - 1)))
        draft, solution = Draft(problem, routes), None
        lengths = measured(problem, draft.activities)
        with suppress(InputError):
            solution = Solution(problem, draft.trips)
        verdicts[allowed := None not in lengths] += 1
        assert (solution is not None and solution.max < math.inf) == allowed
        if allowed:
            assert solution.lengths == pytest.approx(lengths, rel=1e-7, abs=1e-9 * max(lengths))
            for walk in (walk for walk in solution.walks() if len(walk.stops)):
                steps = rule_oracles.steps_of(problem, walk.activities.tolist(), walk.salesman, None)
                end = rule_oracles.finish(problem, steps, walk.salesman, walk.leaves)
                assert end == pytest.approx(walk.events[-1].end)
                assert all(
                    e.window[0] <= e.start * (1 + 1e-9) <= e.window[1] * (1 + 2e-9) for e in walk.events
                )
    assert min(verdicts.values()) > 300


def test_stops_that_need_reloads_get_the_best_ones(days):
    rng, needed = np.random.default_rng(2), 0
    for problem in (problem for problem, _ in days * 8 if problem.reloads):
        order = rng.permutation(problem.crew.stops)[: rng.integers(2, 6)].tolist()
        plain, *others = (
            rule_oracles.duration(problem, route, 0)
            for route in rule_oracles.with_any_reloads(problem, order, 0)
        )
        if plain is None and (lawful := set(others) - {None}):
            draft, needed = Draft(problem, [order]), needed + 1
            assert (draft.breaches, draft.lengths[0]) == ({}, pytest.approx(min(lawful)))
    assert needed > 20


def test_the_bound_holds_and_only_the_impossible_is_proved_so(days):
    proved = 0
    for problem, optimum in days:
        try:
            bound = lower_bound(problem)
        except InputError:
            assert optimum is None, vars(problem)
            proved += 1
            continue
        if optimum:
            assert count_hopeless(problem) <= optimum[1]
            assert count_hopeless(problem) < optimum[1] or bound <= optimum[3] * (1 + 1e-7), vars(problem)
    assert proved > 0.7 * sum(optimum is None for _, optimum in days)


def test_hybrid_reaches_the_fairest_plan_or_finds_no_plan(days):
    missed = []
    for problem, optimum in days[:200]:
        if optimum is None:
            with pytest.raises(InputError, match=r"Proved impossible|though one may exist|be driven|leg to"):
                mtsp.solve(problem, **BRIEF | {"iterations": 1})
            continue
        result = mtsp.solve(problem, **BRIEF | {"iterations": 20 if optimum[1] else 10})
        solution = result.solution
        if (found := rule_oracles.figures_of(solution)) != pytest.approx(
            optimum, rel=1e-7, abs=1e-9 * optimum[3]
        ):
            missed.append((vars(problem), found, optimum))
        assert result.lower_bound <= solution.max * (1 + 1e-9)
        assert list(unserved_reasons(solution)) == list(solution.unserved)
    assert missed == []


def test_the_fewest_salesmen_are_those_of_brute_force(days):
    tried = 0
    for problem, optimum in days[:200]:
        if problem.allow_unserved or not optimum or not optimum[3]:
            continue
        limit, counts = optimum[3] * 1.3, []
        for m in range(1, problem.salesmen + 1):
            with suppress(InputError):
                best = rule_oracles.optimum(problem.replace(salesmen=m))
                if best and best[3] <= limit:
                    counts.append(m)
        fewest = mtsp.fewest_salesmen(problem, limit, **BRIEF)
        assert (fewest.solution.problem.salesmen, fewest.solution.max <= limit) == (counts[0], True)
        tried += 1
    assert tried > 30


def test_a_move_takes_the_best_lawful_place_or_names_the_rule_that_it_breaks(days):
    verdicts = Counter()
    for problem in (problem for problem, optimum in days[:110] if optimum):
        solution = mtsp.solve(problem, **BRIEF | {"iterations": 2}).solution
        for move in (move for stop in problem.crew.stops.tolist() for move in moves_of(solution, stop)):
            after, route = moved(solution, move), solution.activities[move.salesman]
            lengths, table = measured(after.problem, after.activities), oracles.leg_table(problem)
            assert (
                (move.obstacle is None)
                == (None not in lengths)
                == (not after.fault() and after.max < math.inf)
            )
            ways = ([*route[:k], move.stop, *route[k:]] for k in range(len(route) + 1))
            lawful = {rule_oracles.duration(after.problem, way, move.salesman, table) for way in ways} - {
                None
            }
            if problem.reloads or problem.pairs:  # There are more ways than these.
                assert not lawful or lengths[move.salesman] <= min(lawful) * (1 + 1e-7)
            else:
                assert lengths[move.salesman] == (pytest.approx(min(lawful)) if lawful else None)
            assert move.longest == pytest.approx(after.max)
            verdicts[move.obstacle is None] += 1
    assert min(verdicts.values()) > 70


def test_a_start_that_breaks_rules_is_mended(days):
    mended = 0
    for problem, optimum in days[:90]:
        draft = Draft(problem, [problem.crew.stops[1:]])
        if optimum and draft.fault():
            result = mtsp.solve(problem, start=draft, **BRIEF)
            figures = rule_oracles.figures_of(result.solution)
            assert figures[:2] == optimum[:2]
            assert figures[3] < math.inf
            mended += 1
    assert mended > 40
