import math

import numpy as np
import pytest

from mtsp import InputError, Problem, Solution
from mtsp.planning.moves import carried_over, moved, moves_of, pinned
from tests.oracles import random_request, route_length


def random_solutions():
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
    for solution in (one for one in random_solutions() if one.max < math.inf):
        for move in (
            move for stop in solution.problem.crew.stops.tolist() for move in moves_of(solution, stop)
        ):
            after = moved(solution, move)
            assert (move.obstacle is None) == (not after.fault() and after.max < math.inf)
            if move.obstacle:
                refused += 1
                continue
            route = solution.routes[move.salesman]
            ways = ([*route[:k], move.stop, *route[k:]] for k in range(len(route) + 1))
            least = min(route_length(solution.problem, way, move.salesman) for way in ways)
            assert after.lengths[move.salesman] == pytest.approx(least)
            assert (move.longest, move.total) == pytest.approx((after.max, after.total))
            assert (move.stop, move.salesman) in after.problem.assigned
            made += 1
    assert min(made, refused) > 30


def test_pinning_changes_the_rules_and_not_the_routes():
    solution = Solution(
        Problem.from_coordinates([(k, k % 2) for k in range(4)], 2, assigned={1: 0}), [[1], [3, 2]]
    )
    held = pinned(solution, 2, True)
    assert (held.routes, held.problem.assigned) == (solution.routes, ((1, 0), (2, 1)))
    assert pinned(held, 1, False).problem.assigned == ((2, 1),)


def test_routes_are_carried_to_edited_stops():
    line = Problem.from_coordinates([(x, 0) for x in (0, 1, 2, -1, -2)], 2, loads=[0, 1, 1, 1, 1], capacity=3)
    solution, same = Solution(line, [[1, 2], [3, 4]]), {place: place for place in range(5)}
    grown = line.replace(coordinates=[*line.coordinates, (3, 0)], names=(), loads=[0, 1, 1, 1, 1, 1])
    assert sorted(carried_over(solution, grown, same, [5]).routes[0]) == [1, 2, 5]
    heavy = grown.replace(loads=[0, 1, 1, 1, 1, 2])
    assert "would carry 4" in str(carried_over(solution, heavy, same, [5]).fault())
    assert carried_over(solution, heavy.replace(allow_unserved=True), same, [5]).unserved == (5,)
    urgent = line.replace(windows={1: (3, 9), 2: (0, 2)})
    assert carried_over(solution, urgent, same, [2]).routes == ((2, 1), (3, 4))
    assert carried_over(solution, line.replace(salesmen=1), same).unserved == (3, 4)
