"""Random mixtures of every rule, against trying all solutions."""

import math
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem, Salesman, Solution
from mtsp.bounds import trees
from mtsp.bounds.lower import lower_bound
from mtsp.solvers.csa.declaration import CSA
from tests import oracles


def test_the_oracle_on_a_line():
    line = Problem.from_coordinates([(x, 0) for x in (0, 1, 2, 6, 10)], 2)
    team = [Salesman("West", 0), Salesman("East", 4, speed=2)]
    assert oracles.optimal_max(line) == 20
    assert oracles.optimal_max(line.replace(open_routes=True, service=1)) == 11
    assert oracles.optimal_max(line.replace(team=team, speed=1)) == 4  # 0-2-0, and 10-6-10 twice as fast.
    assert oracles.optimal_max(line.replace(team=team, speed=1, assigned={1: "East"})) == 9
    assert oracles.optimal_max(oracles.unchecked(line, {"max_stops": 1})) is None


def test_the_requests_mix_every_pair_of_rules_with_missing_legs(solvable):
    pairs = Counter(
        (one, other)
        for problem, _ in solvable
        if problem.directed and np.isinf(problem.matrix).any()
        for one in oracles.RULES
        for other in oracles.RULES
        if getattr(problem, one) and getattr(problem, other)
    )
    assert len(pairs) == len(oracles.RULES) ** 2
    assert min(pairs.values()) >= 10


def test_a_request_is_refused_exactly_when_its_rules_allow_no_solution(requests):
    impossible, refused = [], []
    for seed, (places, fields, optimum) in enumerate(requests):
        if optimum is None:
            impossible.append(seed)
        try:
            places.replace(**fields)
        except InputError:
            refused.append(seed)
    assert refused == impossible
    assert len(refused) > 100


def test_a_problem_that_needs_a_missing_leg_gets_an_error_and_no_routes(requests):
    hopeless = [places.replace(**fields) for places, fields, optimum in requests if optimum == math.inf]
    assert len(hopeless) > 30
    for problem in hopeless:
        with pytest.raises(InputError, match=r"be driven|leg to|Proved impossible"):
            mtsp.solve(problem, iterations=1, workers=1)


@pytest.mark.parametrize("most_for_all_pairs", [trees.MOST_PLACES_FOR_ALL_PAIRS, 0])
def test_the_lower_bound_never_exceeds_the_optimum(solvable, monkeypatch, most_for_all_pairs):
    monkeypatch.setattr(trees, "MOST_PLACES_FOR_ALL_PAIRS", most_for_all_pairs)
    monkeypatch.setattr(trees, "_TREE_NEIGHBOURS", 2)
    shares = [lower_bound(problem) / optimum for problem, optimum in solvable if optimum]
    assert max(shares) <= 1 + 1e-9
    assert np.median(shares) > 0.8
    assert all(lower_bound(problem) == 0 for problem, optimum in solvable if not optimum)


def test_the_lower_bound_holds_when_unlike_salesmen_share_a_group(solvable, monkeypatch):
    monkeypatch.setattr("mtsp.bounds.visits._MOST_GROUPS", 1)
    assert all(lower_bound(problem) <= optimum * (1 + 1e-9) for problem, optimum in solvable if problem.team)


def test_random_routes_are_checked_and_measured_as_the_oracle_does(requests):
    rng, verdicts = np.random.default_rng(1), Counter()
    for problem in (places.replace(**fields) for places, fields, optimum in requests if optimum is not None):
        stops = rng.permutation(oracles.stops_of(problem))
        routes = np.split(stops, np.sort(rng.integers(0, len(stops) + 1, problem.salesmen - 1)))
        solution = None
        with suppress(InputError):
            solution = Solution(problem, routes)
        allowed = all(oracles.may_serve(problem, route, k) for k, route in enumerate(routes))
        assert (solution is not None) == allowed
        verdicts[allowed] += 1
        if allowed:
            lengths = [oracles.route_length(problem, route, k) for k, route in enumerate(routes)]
            assert solution.lengths == pytest.approx(lengths, rel=1e-9, abs=0)
            ends = [solution.schedule(k)[1][-1] for k in range(problem.salesmen)]
            assert ends == pytest.approx(lengths, rel=1e-9, abs=0)
    assert min(verdicts[True], verdicts[False]) > 200


@pytest.mark.parametrize("algorithm", ["csa", "hybrid"])
def test_the_solver_reaches_the_optimum_and_hybrid_the_fairest(solvable, algorithm):
    supported = [problem for problem, _ in solvable if algorithm == "hybrid" or not CSA.obstacle(problem)]
    cases = [problem for problem in supported if len(problem.crew.stops) > 2][:100]
    assert len(cases) == 100
    missed, compared = [], None if algorithm == "hybrid" else 1
    for problem in cases:
        routes = mtsp.solve(problem, algorithm=algorithm, iterations=30, workers=1).solution.routes
        lengths = sorted(
            (oracles.route_length(problem, route, k) for k, route in enumerate(routes)), reverse=True
        )
        if lengths[:compared] != pytest.approx(
            (fairest := oracles.fairest_lengths(problem))[:compared], rel=1e-9
        ):
            missed.append((vars(problem), lengths, fairest))
    assert missed == []
