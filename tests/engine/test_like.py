"""A plan like another, and one that only starts from another."""

import itertools
from pathlib import Path

import numpy as np
import pytest

import mtsp
from mtsp import InputError, Problem, Salesman, Solution
from mtsp.model.resemblance import handed_back, resembling
from mtsp.model.solution import Draft
from mtsp.model.stored import draft_of
from mtsp.solvers.hybrid.loyalty import Loyalty
from tests import day_oracles, rule_oracles

BRIEF = {"iterations": 8, "workers": 1}
TOWN = np.random.default_rng(5).random((81, 2)) * 60
TOWN[0] = 30


def day(clients, salesmen=4, **rules):
    places = [0, *clients]
    return Problem.from_coordinates(TOWN[places], salesmen, names=[f"C{k}" for k in places], **rules)


def all_plans(problem):
    stops = problem.crew.stops.tolist()
    for order in itertools.permutations(stops):
        for cut in range(1, len(stops)):
            yield order[:cut], order[cut:]


@pytest.mark.parametrize("rules", [{}, {"loads": [0, 1, 1, 1, 2, 2], "capacity": 4}, {"pairs": {1: 2}}])
def test_it_is_the_best_by_brute_force_once_each_change_of_hands_is_paid_for(rules):
    changed = 0
    for seed in range(3):
        rng = np.random.default_rng(seed)
        problem = day(rng.permutation(80)[:5] + 1, 2, **rules)
        like = Draft(problem, np.split(rng.permutation(5)[:4] + 1, [rng.integers(1, 4)]))
        handicap, drafts = Loyalty(like).handicap, (Draft(problem, plan) for plan in all_plans(problem))
        best = min(draft.max * handicap(draft.routes) for draft in drafts if not draft.fault())
        found = mtsp.solve(problem, like=like, **BRIEF)
        assert best <= found.solution.max * handicap(found.solution.routes) <= 1.005 * best, seed
        changed += found.likeness.changed_hands
    assert changed


@pytest.mark.parametrize(
    ("rules", "settings"),
    [
        ({}, {}),
        ({}, {"compact": True, "workers": 2}),
        ({"shift": (0, 400), "service": 5}, {"then": "total"}),
        ({"max_distance": 400}, {}),
    ],
)
def test_returning_stops_change_hands_only_for_a_gain_over_pinning_them_all(rules, settings):
    yesterday = mtsp.solve(day(range(1, 61), **rules), **BRIEF | settings).solution
    today = day(range(80, 20, -1), **rules)
    found, carried = mtsp.solve(today, like=yesterday, **BRIEF | settings), draft_of(yesterday, today)
    pins = {stop: salesman for salesman, route in enumerate(carried.routes) for stop in route}
    pinned = mtsp.solve(today.replace(assigned=pins), **BRIEF | settings)
    change = mtsp.difference(yesterday, found.solution)
    assert (found.likeness.returning, found.likeness.kept, pinned.likeness) == (40, change.kept, None)
    assert change.kept >= 28
    assert found.solution.max * Loyalty(carried).handicap(found.solution.routes) < 1.04 * pinned.solution.max


def test_under_all_rules_as_much_is_served_and_a_plan_that_is_best_stays_as_it_is():
    days = (make(seed) for seed in range(9) for make in (day_oracles.random_day, rule_oracles.random_day))
    rng, brief, served = np.random.default_rng(1), {"iterations": 6, "workers": 1}, []
    for problem in filter(None, days):
        if not (optimum := rule_oracles.optimum(problem)):
            continue
        cuts = np.sort(rng.integers(0, len(problem.crew.stops), problem.salesmen - 1))
        like = Draft(problem, np.split(rng.permutation(problem.crew.stops)[1:], cuts))
        figures = rule_oracles.figures_of(mtsp.solve(problem, like=like, **brief).solution)
        served.append(figures[:2] == optimum[:2])
        assert figures[3] <= 1.04 * optimum[3] or not served[-1] or figures[2] != optimum[2]
        best = mtsp.solve(problem, **brief).solution
        again = mtsp.solve(problem, like=best, seed=2, **brief).solution
        if rule_oracles.figures_of(best)[:4] == pytest.approx(optimum[:4]):
            assert mtsp.difference(best, again).changed_hands == 0
    assert sum(served) > max(8, 0.95 * len(served))


def test_a_stop_changes_hands_where_a_rule_forbids_its_salesman_or_a_new_one_has_nothing_to_do():
    team = [Salesman("Ann", 0), Salesman("Bo", 0, skills="gas")]
    yesterday = mtsp.solve(day(range(1, 21), 2, team=team), **BRIEF).solution
    anns = yesterday.routes[0][3]
    needy = mtsp.solve(yesterday.problem.replace(needs={anns: "gas"}), like=yesterday, **BRIEF)
    assert anns in needy.solution.routes[1]
    more = yesterday.problem.replace(team=[Salesman("Cy", 0), *team])
    assert mtsp.solve(more, like=yesterday, **BRIEF).solution.max < 0.85 * yesterday.max


def test_no_stop_changes_hands_for_the_sake_of_the_shorter_routes():
    line = Problem.from_coordinates([(0, 0), (100, 0), (0, 10), (0, -10), (0, -11)], 3)
    like = Solution(line, [[1], [3, 2], [4]])
    found = mtsp.solve(line, like=like, **BRIEF)
    assert (found.solution.routes, found.likeness) == (like.routes, (4, 4, 0.0))
    assert mtsp.solve(line, start=like, **BRIEF).solution.lengths == (200, 20, 22)


def test_only_hybrid_makes_a_plan_like_another():
    problem = day(range(1, 5), 1)
    with pytest.raises(InputError, match="CSA cannot make a plan like another"):
        mtsp.solve(problem, like=Solution(problem, [[1, 2, 3, 4]]), algorithm="csa")


def test_routes_go_back_to_their_salesmen_as_well_as_brute_force_has_it():
    team = [Salesman(name, 0, speed=speed) for name, speed in zip("ABCDE", (1, 2, 1, 2, 1), strict=True)]
    problem, rng = day(range(1, 13), 5, team=team, allow_idle=True), np.random.default_rng(1)
    swaps = [
        order
        for order in itertools.permutations(range(5))
        if all(k % 2 == one % 2 for k, one in enumerate(order))
    ]
    for _ in range(40):
        old, new = (
            Draft(problem, np.split(rng.permutation(12) + 1, np.sort(rng.integers(0, 13, 4)))) for _ in "ab"
        )

        def kept(routes, old=old):
            return sum(len({*was} & {*route}) for was, route in zip(old.routes, routes, strict=True))

        options = [[new.routes[k] for k in order] for order in swaps]
        assert (handed := handed_back(new, old)) in options
        assert kept(handed) == max(map(kept, options))


def test_the_old_direction_and_order_return_where_they_are_cheap():
    row = Problem.from_coordinates([(0, 0), (10, 0), (20, 0), (20, 1), (20, 1.1), (20, 10), (0, 10)])
    old, new = Draft(row, [[1, 2, 4, 3, 6]]), Solution(row, [[6, 5, 4, 3, 2, 1]])
    assert resembling(new, old).routes == ((1, 2, 3, 4, 5, 6),)
    assert resembling(new, old, 0.01, 0.01).routes == ((1, 2, 4, 3, 5, 6),)
    timed = row.replace(windows={6: (0, 10)})
    assert resembling(Solution(timed, new.routes), Draft(timed, old.routes), 0.5, 0.5).routes[0][0] == 6


@pytest.mark.parametrize("rules", [{}, {"shift": (0, 400)}])
def test_planning_again_for_no_gain_changes_no_sheet(rules):
    problem = day(range(1, 16), **rules)
    first = mtsp.solve(problem, **BRIEF).solution
    turned = Solution(problem, [route[::-1] for route in first.routes[::-1]])
    worse = Solution(
        problem, [[route[1], route[0], *route[2:]] if route[3:] else route for route in turned.routes]
    )
    assert mtsp.solve(problem, start=turned, seed=2, **BRIEF).solution.routes == turned.routes
    assert (
        mtsp.difference(turned, mtsp.solve(problem, start=worse, seed=2, **BRIEF).solution).changed_hands == 0
    )


def test_the_command_line_says_how_many_changed_hands(cli):
    for name, clients in (("monday", range(1, 13)), ("tuesday", range(16, 4, -1))):
        rows = (f"C{k},{TOWN[k, 0]},{TOWN[k, 1]}\n" for k in (0, *clients))
        Path(f"{name}.csv").write_text("name,x,y\n" + "".join(rows))
    cli("solve", "monday.csv", "-m", 3, "--iterations", 4, "-o", "monday.json")
    tuesday = ("solve", "tuesday.csv", "--like", "monday.json", "--iterations", 6, "--workers", 1)
    found = cli(*tuesday, "--json").json
    assert (found["salesmen"], found["like"]["returning"]) == (3, 8)
    assert (
        f"{found['like']['changed_hands']} of 8 returning stops changed hands. Keeping" in cli(*tuesday).out
    )
    assert cli(*tuesday, "--runs", 2, "--json").json["like"]["returning"] == 8
    Path("team.csv").write_text("name,start\nAnn,C0\nBo,C0\nCy,C0\nDi,C0\n")
    with_a_team = ("solve", "monday.csv", "--team", "team.csv", "--iterations", 1, "--json")
    assert [cli(*with_a_team, flag, "monday.json").json["salesmen"] for flag in ("--like", "--start")] == [
        4,
        3,
    ]
