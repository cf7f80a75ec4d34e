"""The lessons on the paper's own examples, against the sequences that it prints."""

import json
from itertools import permutations

import pytest

from mtsp import Solution
from mtsp.teaching.lessons import examples, mutation, operators, search, solution
from mtsp.teaching.lessons.probe import SearchProbe


def sequences(deck):
    """S at each step, as the player gets it, from the step's last strip."""
    data = json.loads(deck.to_json())
    states = [data["panels"][step["under"][-1]]["state"] for step in data["steps"] if "under" in step]
    return [" ".join(str(p) for path in data["states"][k]["paths"] for p in path[:-1]) for k in states]


def distinct(items):
    return list(dict.fromkeys(items))


def test_the_story_of_cities_3_4_5_and_6():
    deck = solution.paper_lesson()
    assert distinct(sequences(deck)) == [
        "0 1 2 0 5 3 4 0 6 7 8 9 10",
        "0 1 2 0 5 3 4 6 0 7 8 9 10",  # Too early: there is no room for city 6 yet.
        "0 1 2 0 3 4 5 0 6 7 8 9 10",
        "0 1 2 0 3 4 5 6 0 7 8 9 10",
    ]
    judged = [step for step in deck.steps if step.verdict]
    assert [step.verdict for step in judged] == ["refused", "kept", "kept"]
    assert "max stays at 182.53 and total falls" in judged[1].say
    assert "max falls from 182.53 to 178.51" in judged[2].say


def test_the_longest_route_is_in_its_best_order_as_the_lesson_says():
    problem = examples.figure1()
    orders = permutations(range(6, 11))
    best = min(Solution(problem, [(1, 2), (5, 3, 4), order]).lengths[2] for order in orders)
    assert any(f"best order, so max is {best:.2f}" in step.say for step in solution.paper_lesson().steps)


@pytest.mark.parametrize(
    ("example", "expected"),
    [
        (examples.figure2, ["0 1 2 3 4 5 6", "0 5 4 3 2 1 6", "0 2 3 4 1 5 6"]),
        (
            examples.figure3,
            ["0 1 2 0 5 3 4 0 6 7 8 9 10", "0 7 6 0 4 3 5 0 2 1 8 9 10", "0 2 0 5 3 4 0 6 1 7 8 9 10"],
        ),
    ],
)
def test_figures_2_and_3(example, expected):
    assert distinct(sequences(operators.lesson(example()))) == expected


def test_figure_2_dashes_the_legs_that_go_and_makes_the_new_ones_bold():
    deck = operators.lesson(examples.figure2())
    reversal, move = ([deck.scene.panels[k] for k in step.main] for step in deck.steps if step.verdict)
    assert (reversal[0]["removed"], reversal[1]["added"]) == ([(0, 1), (5, 6)], [(0, 5), (1, 6)])
    assert (move[0]["removed"], move[1]["added"]) == ([(0, 1), (1, 2), (4, 5)], [(0, 2), (1, 4), (1, 5)])


def test_the_search_from_figure_1_ends_where_the_story_does():
    deck = search.lesson(examples.figure1(), examples.figure1_sequence())
    assert sequences(deck)[-1] == "0 1 2 0 3 4 5 6 0 7 8 9 10"
    assert sum(step.landmark for step in deck.steps) == 2


def test_figure_4_opens_on_a_mutation_that_ends_better():
    problem = examples.figure1()
    opening = mutation.opening(problem, 1)
    deck = mutation.lesson(problem, opening.parent, SearchProbe(problem).candidate(1, opening.drawn))
    assert deck.steps[-1].verdict == "better"
    assert [deck.scene.panels[k]["kind"] for k in deck.steps[-1].main] == ["map"] * 4
