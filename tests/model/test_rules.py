import math

import pytest

from mtsp import InputError, Problem, Salesman

TOWN = Problem.from_coordinates([(k, 0) for k in range(6)], 2, names=["Yard", "Home", *"ABCD"])
GLOBE = Problem.from_coordinates([(48, 11), (48, 12), (49, 11)], geographic=True)
TEAM = [Salesman("Ann", "Yard", "home", speed=4), Salesman("Bo", "Home")]


def test_a_team_sets_the_head_count_and_its_bases_are_no_stops():
    problem = TOWN.replace(salesmen=1).replace(team=TEAM, speed=2, service=5, assigned={"B": "Bo"})
    crew = problem.crew
    assert (problem.salesmen, crew.names, crew.stops.tolist()) == (2, ("Ann", "Bo"), [2, 3, 4, 5])
    assert (crew.starts.tolist(), crew.ends.tolist(), crew.pace.tolist()) == ([0, 1], [1, 1], [0.25, 0.5])
    assert crew.service.tolist() == [0, 0, 5, 5, 5, 5]
    assert problem.assigned == ((3, 1),)


def test_the_base_of_somebody_off_duty_stays_a_base():
    problem = TOWN.replace(team=[Salesman("Ann", "Yard"), Salesman("Bo", "Home")], salesmen=1)
    assert (problem.crew.names, problem.crew.stops.tolist()) == (("Ann",), [2, 3, 4, 5])


def test_salesmen_may_have_names_without_a_team():
    problem = TOWN.replace(salesmen=4, salesman_names=["Ann", "3"])
    assert problem.crew.names == ("Ann", "3", "4", "5")
    assert not problem.rules
    assert problem.replace(salesmen=1).crew.names == ("Ann",)
    assert problem.replace(assigned={"C": "3"}).assigned == ((4, 1),)


@pytest.mark.parametrize(
    ("problem", "unit"),
    [
        (TOWN, ""),
        (GLOBE, "km"),
        (GLOBE.replace(speed=30), "min"),
        (GLOBE.replace(team=[Salesman("Ann", 0, speed=30)]), "min"),
        (TOWN.replace(unit="km", speed=30), "h"),
        (TOWN.replace(unit="min", service=3), "min"),
        (TOWN.replace(unit="m", speed=30), ""),
    ],
)
def test_the_unit_of_a_route(problem, unit):
    assert problem.length_unit == unit


@pytest.mark.parametrize("problem", [GLOBE, GLOBE.replace(unit=""), TOWN.replace(unit="mi")])
def test_time_is_never_added_to_distance(problem):
    with pytest.raises(InputError, match=r"cannot be added to (km|mi)\. Give a speed"):
        problem.replace(service=5)


@pytest.mark.parametrize(
    ("rules", "complaint"),
    [
        ({"speed": 0}, "above 0"),
        ({"speed": math.nan}, "above 0"),
        ({"speed": "fast"}, "'fast'"),
        ({"speed": True}, "not True"),
        ({"service": -1}, "at least 0, not -1"),
        ({"service": [0, 0, 1, math.nan, 1, 1]}, "time at 'B'"),
        ({"service": [1, 2]}, "6 places but 2 times"),
        ({"service": "long"}, "must be a number"),
        ({"open_routes": "no"}, "open_routes must be True or False"),
        ({"allow_idle": "no"}, "allow_idle must be True or False"),
        ({"max_stops": 0}, "at least 1"),
        ({"max_stops": 2}, "can serve 4, but there are 5 stops"),
        ({"team": TEAM}, "'Bo' has no speed, but others have"),
        ({"team": TEAM, "speed": 1, "salesmen": 3}, "the team has only 2"),
        ({"team": [TEAM[1], TEAM[1]]}, "a name of their own, but one is 'Bo'"),
        ({"team": [Salesman("Cy", "Church")]}, "Cy's start 'Church' is not among"),
        ({"team": [Salesman("Cy", 0, speed=-3)]}, "Cy's speed"),
        ({"team": ["Ann", "Bo"]}, "Salesman.*not 'Ann'"),
        ({"team": "team.csv"}, "Salesman"),
        ({"team": [{"name": "Ann", "base": 0}]}, "Salesman"),
        ({"team": [Salesman(str(k), 2 * k, 2 * k + 1) for k in range(3)]}, "no stop to visit"),
        ({"assigned": {"A": "Cy"}}, "'A' is assigned to 'Cy', who is not in the team"),
        ({"assigned": {"A": 2}}, "salesman 3, but only 2 are at work"),
        ({"assigned": [("A", 0), (2, 1)]}, "'A' is assigned to two"),
        ({"assigned": [0, 1, 0]}, "pairs of a stop and a salesman"),
        ({"assigned": dict.fromkeys("ABCD", 0), "max_stops": 3}, "assigned 4 stops, but may have at most 3"),
        ({"assigned": dict.fromkeys(range(1, 6), 0)}, "Salesman 2 has no stop"),
    ],
)
def test_rules_that_cannot_be_kept_are_refused_with_the_reason(rules, complaint):
    with pytest.raises(InputError, match=complaint):
        TOWN.replace(**rules)
