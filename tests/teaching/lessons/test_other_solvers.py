"""Lessons 7 and 8."""

import json

import numpy as np
import pytest

from mtsp import Solution
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.teaching.lessons import hybrid, rivals
from mtsp.teaching.lessons.examples import figure1


def maps_of(deck):
    """By step, the routes on each of its maps; None for a blank."""
    data = json.loads(deck.to_json())
    panels = [[data["panels"][k] for k in step["main"]] for step in data["steps"]]
    return [
        [
            [path[1:-1] for path in data["states"][one["state"]]["paths"]] if "state" in one else None
            for one in row
        ]
        for row in panels
    ]


def test_all_rivals_make_a_whole_child_from_the_same_parents(problem):
    mothers = set()
    for rival in RIVALS:
        deck = rivals.lesson(problem, 1, rival.name)
        mother, *_, child = maps_of(deck)[-1]
        mothers.add(str(mother))
        ours, hers = Solution(problem, child), Solution(problem, mother)
        if ours.max != pytest.approx(hers.max):
            assert deck.steps[-1].verdict == ("better" if ours.max < hers.max else "worse")
        assert all(0 <= step.line < len(deck.code) for step in deck.steps)
    assert len(mothers) == 1


@pytest.mark.parametrize("kept", [True, False])
def test_a_step_of_hybrid_takes_stops_out_and_puts_them_back_one_by_one(problem, kept):
    deck = hybrid.lesson(problem, 1, kept)
    shown = [now for _, now in maps_of(deck)]
    counts, stops = [sum(map(len, routes)) for routes in shown], len(problem.crew.stops)
    assert counts == [stops, *range(counts[1], stops + 1), stops]
    assert shown[-1] == (shown[-2] if deck.steps[-1].verdict == "kept" else shown[0])
    assert len(Solution(problem, shown[-2]).routes) == problem.salesmen


def test_on_the_papers_example_a_step_of_each_fate_is_found():
    problem = figure1()
    start = rivals.parents(problem, 1)[0][:-1]
    before = Solution(problem, [route[1:] for route in np.split(start, np.flatnonzero(start == 0))[1:]])
    good, bad = (hybrid.find_step(problem, start, 1, kept) for kept in (True, False))
    assert (good.kept, bad.kept) == (True, False)
    assert Solution(problem, good.routes).max <= before.max < Solution(problem, bad.routes).max
