"""Random mixtures of loads, windows, shifts and every other rule, against trying all solutions."""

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
from tests import day_oracles, oracles

BRIEF = {"algorithm": "hybrid", "iterations": 6, "workers": 1}


@pytest.fixture(scope="module")
def days():
    problems = filter(None, map(day_oracles.random_day, range(760)))
    return [(problem, day_oracles.optimum(problem)) for problem in problems]


def measured(problem, routes):
    table = oracles.leg_table(problem)
    return [day_oracles.duration(problem, route, k, table) for k, route in enumerate(routes)]


def test_every_pair_of_rules_is_mixed(days):
    rules = (*oracles.RULES, *day_oracles.RULES)
    used = ([rule for rule in rules if getattr(problem, rule)] for problem, optimum in days if optimum)
    pairs = Counter((one, other) for own in used for one in own for other in own)
    assert (len(pairs), min(pairs.values()) >= 20) == (len(rules) ** 2, True)
    assert sum(optimum is None for _, optimum in days) > 60
    assert sum(bool(optimum and optimum[0]) for _, optimum in days) > 60


def test_random_routes_are_checked_and_measured_as_the_oracle_does(days):
    rng, verdicts = np.random.default_rng(1), Counter()
    for problem, _ in days * 3:
        stops = rng.permutation(problem.crew.stops)[problem.allow_unserved * rng.integers(3) :]
        routes = np.split(stops, np.sort(rng.integers(0, len(stops) + 1, problem.salesmen - 1)))
        lengths, solution = measured(problem, routes), None
        with suppress(InputError):
            solution = Solution(problem, routes)
        verdicts[allowed := None not in lengths] += 1
        assert (solution is not None and solution.max < math.inf) == allowed
        if allowed:
            assert solution.lengths == pytest.approx(lengths, rel=1e-7, abs=1e-9 * max(lengths))
            table = oracles.leg_table(problem)
            for k in (k for k, route in enumerate(routes) if len(route) and problem.day.timed):
                end = day_oracles.finish(problem, routes[k], k, solution.departure(k), table)
                assert end == pytest.approx(solution.departure(k) + solution.schedule(k)[1][-1])
    assert min(verdicts.values()) > 400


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
            assert count_hopeless(problem) <= optimum[0]
            assert count_hopeless(problem) < optimum[0] or bound <= optimum[2] * (1 + 1e-7), vars(problem)
    assert proved > 0.7 * sum(optimum is None for _, optimum in days)


def test_hybrid_reaches_the_fairest_plan_or_finds_no_plan(days):
    missed = []
    for problem, optimum in days:
        if optimum is None:
            with pytest.raises(InputError, match=r"Proved impossible|though one may exist|be driven|leg to"):
                mtsp.solve(problem, **BRIEF | {"iterations": 1})
            continue
        result = mtsp.solve(problem, **BRIEF | {"iterations": 20 if optimum[0] else 10})
        solution = result.solution
        idle = 0 if problem.allow_idle else solution.routes.count(())
        found = (len(solution.unserved), idle, *sorted(measured(problem, solution.routes), reverse=True))
        if found != pytest.approx(optimum, rel=1e-7, abs=1e-9 * optimum[2]):
            missed.append((vars(problem), found, optimum))
        assert result.lower_bound <= solution.max * (1 + 1e-9)
        assert list(unserved_reasons(solution)) == list(solution.unserved)
    assert missed == []


def test_the_fewest_salesmen_are_those_of_brute_force(days):
    tried = 0
    for problem, optimum in days[:250]:
        if problem.allow_unserved or not optimum or not optimum[2]:
            continue
        limit, counts = optimum[2] * 1.3, []
        for m in range(1, problem.salesmen + 1):
            with suppress(InputError):
                best = day_oracles.optimum(problem.replace(salesmen=m))
                if best and best[2] <= limit:
                    counts.append(m)
        fewest = mtsp.fewest_salesmen(problem, limit, **BRIEF)
        assert (fewest.solution.problem.salesmen, fewest.solution.max <= limit) == (counts[0], True)
        tried += 1
    assert tried > 40


def test_a_move_takes_the_best_lawful_place_or_names_the_rule_that_it_breaks(days):
    verdicts = Counter()
    for problem in (problem for problem, optimum in days[:300] if optimum):
        solution = mtsp.solve(problem, **BRIEF | {"iterations": 2}).solution
        for move in (move for stop in problem.crew.stops.tolist() for move in moves_of(solution, stop)):
            after, route = moved(solution, move), solution.routes[move.salesman]
            lengths, table = measured(after.problem, after.routes), oracles.leg_table(problem)
            assert (
                (move.obstacle is None)
                == (None not in lengths)
                == (not after.fault() and after.max < math.inf)
            )
            ways = ([*route[:k], move.stop, *route[k:]] for k in range(len(route) + 1))
            lawful = {day_oracles.duration(after.problem, way, move.salesman, table) for way in ways} - {None}
            assert lengths[move.salesman] == (pytest.approx(min(lawful)) if lawful else None)
            verdicts[move.obstacle is None] += 1
    assert min(verdicts.values()) > 100


def test_a_start_that_breaks_rules_is_mended(days):
    mended = 0
    for problem, optimum in days[:200]:
        draft = Draft(problem, [problem.crew.stops[1:]])
        if optimum and draft.fault():
            solution = mtsp.solve(problem, start=draft, **BRIEF).solution
            assert len(solution.unserved) == optimum[0]
            mended += 1
    assert mended > 60
