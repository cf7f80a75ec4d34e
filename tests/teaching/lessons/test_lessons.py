"""Every lesson, on awkward problems too, against what the solver itself does."""

import json
from collections import Counter
from itertools import permutations

import numpy as np
import pytest

import mtsp
from mtsp.solvers.csa.search import MOVED, REVERSED
from mtsp.solvers.csa.sequence import to_routes, to_sequence
from mtsp.solvers.csa.trace import local_search, random_sequence
from mtsp.support.words import from_to
from mtsp.teaching.lessons import basins, examples, iteration, mutation, operators, race, search, solution
from mtsp.teaching.lessons.probe import Attempt, SearchProbe


def parts(deck, step, kind):
    panels = (deck.scene.panels[k] for k in (*step.main, *step.under, *step.side))
    return [panel for panel in panels if panel["kind"] == kind]


def drawn(deck):
    """S for each state of the deck, read back from what the player is sent."""
    states = json.loads(deck.to_json())["states"]
    return [[place for path in state["paths"] for place in path[:-1]] for state in states]


def legs(sequence, open_routes=False):
    steps = zip(sequence, np.roll(sequence, -1), strict=True)
    return Counter(
        tuple(sorted((a, b))) for a, b in steps if a != b and not (open_routes and b == sequence[0])
    )


def test_every_step_has_one_sentence_a_lit_line_and_a_picture(problem):
    start, opening = random_sequence(problem, 1), mutation.opening(problem, 1)
    for deck in (
        solution.lesson(problem, 1),
        operators.lesson(operators.example_for(problem, 1)),
        search.lesson(problem, start),
        race.lesson(problem, start, 1),
        mutation.lesson(problem, opening.parent, SearchProbe(problem).candidate(1, opening.drawn)),
        basins.lesson(problem, 1),
        iteration.lesson(problem, 1),
    ):
        data = json.loads(deck.to_json())
        assert len(data["steps"]) >= 3
        for step in data["steps"]:
            assert step["say"].endswith(".")
            assert ". " not in step["say"]
            assert not {"nan", "inf", "None"} & set(step["say"].rstrip(".").split())
            assert 0 <= step["line"] < len(data["code"])
            assert step["main"]


def test_lesson_2_judges_and_skips_as_the_kernel_does(problem):
    probe = SearchProbe(problem)
    trace = probe.trace(random_sequence(problem, 4))
    sequence = trace.start
    for row in trace.attempts:
        attempt = Attempt.logged(row)
        assert operators.obstacle(sequence, attempt, probe.directed) is None
        assert probe.improves(sequence, attempt.on(sequence)) == row["kept"]
        sequence = attempt.on(sequence) if row["kept"] else sequence
    assert sequence.tolist() == trace.end.tolist()


def test_lesson_2_takes_any_two_positions():
    problem = examples.random_instance(4, 2, 1)
    start = np.array([0, 1, 0, 2, 3, 4], np.int32)
    said = {}
    for pair in permutations(range(6), 2):
        deck = operators.lesson(examples.Example(problem, start, *pair))
        said[pair] = " ".join(step.say for step in deck.steps)
        assert all(sorted(sequence) == sorted(start) for sequence in drawn(deck))
    assert "c2 already follows c1" in said[3, 4]
    assert "a depot is never moved" in said[4, 2]
    assert "the depot that starts S stays" in said[3, 0]
    assert "would not be kept, because it leaves a salesman with no city" in said[4, 1]
    for pair in ((2, 2), (0, 6), (-1, 2)):
        with pytest.raises(mtsp.InputError):
            operators.lesson(examples.Example(problem, start, *pair))


@pytest.mark.parametrize("operator", [REVERSED, MOVED])
@pytest.mark.parametrize("c1_at", [0, 8, 12])  # From 12, the segment holds position 0.
def test_cells_travel_from_where_they_were(operator, c1_at):
    example = examples.Example(examples.figure1(), examples.figure1_sequence(), c1_at, 5)
    deck = operators.lesson(example)
    strip = parts(deck, [step for step in deck.steps if step.verdict][operator], "strip")[-1]
    assert example.sequence[strip["ids"]].tolist() == drawn(deck)[strip["state"]]


@pytest.mark.parametrize("most_detailed", [10, 10**6])
def test_lesson_3s_dashed_and_bold_legs_add_up_to_the_solvers_result(problem, most_detailed, monkeypatch):
    monkeypatch.setattr(search, "MOST_DETAILED_STEPS", most_detailed)
    start, probe = random_sequence(problem, 2), SearchProbe(problem)
    deck, unlogged = search.lesson(problem, start), local_search(problem, probe.setup, start)
    current = legs(start, problem.open_routes)
    for step in deck.steps:
        if step.verdict == "kept":
            (picture,) = parts(deck, step, "map")
            current = current - Counter(picture["removed"]) + Counter(picture["added"])
    assert current == legs(unlogged.end, problem.open_routes)
    assert drawn(deck)[parts(deck, deck.steps[-1], "strip")[0]["state"]] == unlogged.end.tolist()
    failures = [parts(deck, step, "meter")[0]["value"] for step in deck.steps if step.line == search.COUNT]
    assert failures[-len(start) :] == list(range(1, len(start) + 1))


def test_lesson_3_shows_every_attempt_with_the_kernels_count_of_failures():
    problem = examples.figure1()
    start = random_sequence(problem, 1)
    deck, log = search.lesson(problem, start), SearchProbe(problem).trace(start).attempts
    shown = [
        (step.verdict == "kept", parts(deck, step, "meter")[0]["value"])
        for step in deck.steps
        if step.verdict
    ]
    assert shown == log[["kept", "failures"]].tolist()


def test_the_race_ends_where_each_search_does():
    problem = examples.random_instance(30, 3, 1)
    start = random_sequence(problem, 1)
    deck, given = race.lesson(problem, start, 1), mtsp.Solution(problem, to_routes(start))
    ends = [drawn(deck)[picture["state"]] for picture in parts(deck, deck.steps[-1], "map")]
    for kind, end in zip(("reverse-move", "2-opt"), ends, strict=True):
        result = mtsp.solve(
            problem, start=given, algorithm="csa", population=1, iterations=0, local_search=kind
        )
        assert end == to_sequence(result.solution).tolist()
    assert ends[0] != ends[1]


def test_lesson_4_names_each_outcome_rightly():
    problem = examples.figure1()
    probe, parent, outcomes = SearchProbe(problem), mutation.opening(problem, 1).parent, []
    old = mtsp.Solution(problem, to_routes(parent))
    for number in range(probe.pair_count):
        deck = mutation.lesson(problem, parent, probe.candidate(1, number))
        end = np.array(drawn(deck)[parts(deck, deck.steps[-1], "map")[3]["state"]])
        new = mtsp.Solution(problem, to_routes(end))
        fitter = (round(new.max, 6), new.total) < (round(old.max, 6), old.total)
        outcomes.append("same" if legs(end) == legs(parent) else "better" if fitter else "worse")
        assert deck.steps[-1].verdict == outcomes[-1]
    assert set(outcomes) == {"better", "same", "worse"}
    assert next(mutation.better_candidates(probe, parent, 1, 0)) == outcomes.index("better")


def test_no_mutation_betters_the_optimum():
    problem = examples.figure1()
    best = to_sequence(mtsp.solve(problem, algorithm="csa", iterations=5).solution)
    assert not list(mutation.better_candidates(SearchProbe(problem), best, 1, 0))


def test_basins_account_for_every_start_and_mutation(problem):
    deck, probe = basins.lesson(problem, 1), SearchProbe(problem)
    ends = [probe.search(start).end for start in basins.Survey(problem, 1).starts]
    turns = (1,) if problem.directed or problem.open_routes else (1, -1)
    optima = {frozenset(min(tuple(route[::t]) for t in turns) for route in to_routes(end)) for end in ends}
    assert any(f"{basins.STARTS} starts reach {len(optima)} local" in step.say for step in deck.steps)
    for step in (step for step in deck.steps if step.line == basins.MUTATE):
        (landscape,) = parts(deck, step, "basins")
        assert sum(well["balls"] for well in landscape["wells"]) == basins.STARTS
        words = [word for arrow in landscape["arrows"] for word in arrow["label"].split()]
        assert sum(map(int, words[::2])) == min(probe.pair_count, basins.MOST_MUTATIONS)


@pytest.mark.parametrize("number", [1, 4])
def test_lesson_6_is_the_solvers_own_iteration(number):
    problem = examples.figure1_grown()
    deck = iteration.lesson(problem, 3, population=20, theta=0.2, iteration=number)
    result = mtsp.solve(problem, algorithm="csa", seed=3, population=20, theta=0.2, iterations=number)
    searched, _, struck, chosen, last = (parts(deck, step, "tiles")[0]["tiles"] for step in deck.steps[-5:])
    assert drawn(deck)[last[0]["state"]] == to_sequence(result.solution).tolist()
    survivors = [tile["id"] for tile in struck if tile["tone"] != "struck"][:4]
    assert survivors == [tile["id"] for tile in chosen if tile["tone"] == "kept"]
    tones, (before, after) = Counter(tile["tone"] for tile in searched), result.history[-2:]
    for word in ("better", "same", "worse"):
        assert tones[word] == getattr(after, word) - getattr(before, word)


@pytest.mark.parametrize(
    ("p", "theta", "quota", "children"),
    [
        (20, 0.2, "0.2 × 20 = 4, so the best 4 are kept", "the 16 free places at 4 a parent"),
        (15, 0.25, "3.75, rounded to 4, so", "the 11 free places at 2 to 3 a parent"),
        (10, 0.25, "2.5, rounded to 2 (a half goes to the even number), so", "the 8 free places at 4 a"),
        (5, 0.1, "0.5, rounded up to 1, so the best one is kept", "the 4 free places at 4 a parent"),
    ],
)
def test_lesson_6_explains_how_many_are_kept(p, theta, quota, children):
    said = " ".join(step.say for step in iteration.lesson(examples.figure1_grown(), 1, p, theta).steps)
    assert quota in said
    assert children in said


def test_other_routes_of_the_same_fitness_are_not_called_worse():
    probe = SearchProbe(mtsp.Problem.from_coordinates(np.ones((4, 2)), 2))
    assert probe.outcome(np.int32([0, 1, 0, 2, 3]), np.int32([0, 2, 0, 1, 3])) == "equal"


def test_lesson_6_ends_when_the_candidate_sets_are_empty():
    deck = iteration.lesson(examples.figure1(), 1, iteration=500)
    assert "CSA ends" in deck.steps[-1].say
    assert {tile["left"] for tile in parts(deck, deck.steps[-1], "tiles")[0]["tiles"]} == {0}


def test_a_large_one_way_problem_is_cut_down_and_says_so():
    large = mtsp.Problem.from_matrix(np.random.default_rng(1).random((400, 400)), 25, depot=7)
    small, note = examples.teachable(large)
    places = [int(name) for name in small.names]
    assert (small.size, small.salesmen, places[small.depot], len(set(places))) == (151, 10, 7, 151)
    assert small.matrix[3, 9] == large.matrix[places[3], places[9]]
    assert "150 of the 399 stops and 10 of the 25 salesmen" in note
    assert examples.teachable(small) == (small, None)


def test_lesson_1_counts_an_open_route_as_it_is_driven():
    problem = mtsp.Problem.from_coordinates(
        [(0, 0), (3, 4), (3, 10)], open_routes=True, service=2, unit="min"
    )
    said = " ".join(step.say for step in solution.lesson(problem, 1).steps)
    assert "(0 1 2), which is 15 min long up to its last city, time at the cities included" in said  # 5+2+6+2
    assert "return" not in said


def test_rules_that_csa_lacks_are_left_out_and_named():
    team = [mtsp.Salesman("Ann", 5, 2, speed=3), mtsp.Salesman("Bo", 1, speed=9)]
    setup = {
        "team": team,
        "assigned": {7: "Bo"},
        "max_stops": 150,
        "service": range(201),
        "open_routes": True,
    }
    small, note = examples.teachable(examples.random_instance(200, 2, 1).replace(**setup))
    places = [int(name) for name in small.names]
    assert (places[small.depot], small.size, small.speed, small.open_routes) == (5, 151, 3, True)
    assert not {1, 2} & set(places)
    assert list(small.service[1:]) == places[1:]
    assert "leave out a team and a cap on stops and assigned stops" in note
    assert "150 of the 198 stops" in note
    assert iteration.lesson(small, 1, population=2).steps


def test_a_tiny_change_is_still_told_apart():
    assert from_to(182.5312, 182.5309) == "from 182.5312 to 182.5309"
