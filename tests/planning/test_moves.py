import math

import numpy as np
import pytest

from mtsp import InputError, Problem, Solution
from mtsp.planning.moves import moved, moves_of, pinned
from tests.oracles import random_request, route_length


def random_plans():
    for seed in range(250):
        places, fields = random_request(seed, most_stops=8)
        try:
            problem = places.replace(**fields)
            stops = np.random.default_rng(seed).permutation(problem.crew.stops)
            yield Solution(problem, np.array_split(stops, problem.salesmen))
        except InputError:
            continue


def test_a_move_costs_what_it_says_at_the_best_position_or_is_impossible():
    made = refused = 0
    for plan in (plan for plan in random_plans() if plan.max < math.inf):
        for move in (move for stop in plan.problem.crew.stops.tolist() for move in moves_of(plan, stop)):
            try:
                after = moved(plan, move)
            except InputError:
                after = None
            assert (move.obstacle is None) == (after is not None and after.max < math.inf)
            if move.obstacle:
                refused += 1
                continue
            route = plan.routes[move.salesman]
            ways = ([*route[:k], move.stop, *route[k:]] for k in range(len(route) + 1))
            least = min(route_length(plan.problem, way, move.salesman) for way in ways)
            assert after.lengths[move.salesman] == pytest.approx(least)
            assert (move.longest, move.total) == pytest.approx((after.max, after.total))
            assert (move.stop, move.salesman) in after.problem.assigned
            made += 1
    assert min(made, refused) > 30


def test_pinning_changes_the_rules_and_not_the_routes():
    plan = Solution(
        Problem.from_coordinates([(k, k % 2) for k in range(4)], 2, assigned={1: 0}), [[1], [3, 2]]
    )
    held = pinned(plan, 2, True)
    assert (held.routes, held.problem.assigned) == (plan.routes, ((1, 0), (2, 1)))
    assert pinned(held, 1, False).problem.assigned == ((2, 1),)
