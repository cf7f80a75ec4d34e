import math

import pytest

from mtsp import InputError, Problem, Salesman, Solution

# A 3-4-5 rectangle.
CORNERS = Problem.from_coordinates([(0, 0), (3, 0), (3, 4), (0, 4)], 2, names="DABC")


def test_routes_are_measured_from_the_depot_and_back():
    solution = Solution(CORNERS, [[1, 2], [3]])
    assert (solution.lengths, solution.max, solution.total) == ((12, 8), 12, 20)
    assert (solution.path(0), solution.legs(0).tolist()) == ((0, 1, 2, 0), [3, 4, 5])


def test_the_schedule_tells_driving_from_time_at_stops():
    solution = Solution(CORNERS.replace(speed=2, service=(9, 1, 10, 0), open_routes=True), [[1, 2], [3]])
    arrivals, departures = solution.schedule(0)
    assert solution.path(0) == (0, 1, 2)
    assert (arrivals.tolist(), departures.tolist()) == ([0, 1.5, 4.5], [0, 2.5, 14.5])


def test_an_idle_salesman_stays_put_even_with_another_end():
    problem = CORNERS.replace(team=[Salesman("Ann", "D", "A"), Salesman("Bo", "A", "D")], allow_idle=True)
    solution = Solution(problem, [[3, 2]])
    assert (solution.routes, solution.lengths, solution.path(1)) == (((3, 2), ()), (11, 0), (1, 1))


def test_a_missing_leg_makes_only_its_own_route_infinite():
    problem = Problem.from_matrix([[0, 1, 2], [math.inf, 0, 1], [3, 1, 0]], 2, service=1)
    solution = Solution(problem, [[1], [2]])
    assert solution.lengths == (math.inf, 6)
    assert solution.schedule(0)[0].tolist() == [0, 1, math.inf]


@pytest.mark.parametrize(
    ("rules", "routes", "complaint"),
    [
        ({}, [[1], [2], [3]], "3 routes for 2 salesmen"),
        ({}, [[1], [2]], "in no route: 'C'"),
        ({}, [[1, 2], [2, 3]], "more than once: 'B'"),
        ({}, [[0, 1, 2], [3]], "as a stop: 'D'"),
        ({}, [[1, 2, 3]], "Salesman 2 has no stop"),
        ({}, [[1, 2], [3, 4]], "Route 2 .* has 4"),
        ({}, [[1, 2], [-1]], "has -1"),
        ({}, [[1, 2], [2**32 + 3]], "has 4294967299"),
        ({}, [[1.5, 2], [3]], "Route 1 must list stops"),
        ({}, [["A", "B"], ["C"]], "by their positions"),
        ({}, [1, 2, 3], "Route 1 must list stops"),
        ({"max_stops": 2, "allow_idle": True}, [[1, 2, 3]], "has 3 stops, but may have 2"),
        ({"assigned": {"A": 1}}, [[1, 2], [3]], "'A' is assigned to salesman 2"),
    ],
)
def test_wrong_routes_are_refused_with_the_reason(rules, routes, complaint):
    with pytest.raises(InputError, match=complaint):
        Solution(CORNERS.replace(**rules), routes)
