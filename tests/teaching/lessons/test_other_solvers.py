"""Lessons 7 and 8."""

import json
import re

import numpy as np
import pytest

from mtsp import Solution
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.teaching.lessons import hybrid, rivals
from mtsp.teaching.lessons.examples import figure1, random_instance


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
        mothers |= set() if rival.name == "aco" else {str(mother)}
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
    judged = next(k for k, step in enumerate(deck.steps) if step.verdict)
    assert counts[: judged + 1] == [stops, *range(counts[1], stops + 1), stops]
    assert shown[judged] == shown[judged - 1]
    assert shown[judged + 1 :] == ([] if deck.steps[judged].verdict == "kept" else [shown[0]])
    assert len(Solution(problem, shown[judged]).routes) == problem.salesmen


def test_what_is_said_of_max_and_total_is_what_the_bars_show(problem):
    decks = [rivals.lesson(problem, seed, rival.name) for rival in RIVALS for seed in (1, 2)]
    for deck in (*decks, hybrid.lesson(problem, 1, True), hybrid.lesson(problem, 1, False)):
        data = json.loads(deck.to_json())
        for step in data["steps"]:
            for figure, verb, old, new in re.findall(
                r"(max|total) (rises|falls) from (\S+) to ([\d.]*\d|∞)", step["say"]
            ):
                bars = data["panels"][step["side"][0]]
                assert [data["states"][bars[when]][figure] for when in ("before", "state")] == [old, new]
                assert old != new
                assert (float(old.replace("∞", "inf")) < float(new.replace("∞", "inf"))) == (verb == "rises")


def test_a_child_with_its_parents_max_is_judged_by_its_total():
    steps = [
        step for seed in range(6) for step in rivals.lesson(random_instance(14, 4, 2), seed, "abc-vc").steps
    ]
    ties = [step for step in steps if "max stays" in step.say]
    assert {(step.verdict, "total falls" in step.say) for step in ties} <= {
        ("better", True),
        ("worse", False),
    }
    assert ties


def test_an_ant_has_no_parents_and_walks_on_the_trails_that_are_drawn(problem):
    deck = rivals.lesson(problem, 1, "aco")
    assert not re.search("(?i)mother|father|parent|child", deck.to_json())
    for step in (step for step in deck.steps if step.say.startswith("From")):
        picture = deck.scene.panels[step.main[-1]]
        is_drawn = picture["added"][0] in [sorted(leg[:2]) for leg in picture["trails"]]
        assert is_drawn == ("has faded" not in step.say)


def test_on_the_papers_example_a_step_of_each_fate_is_found():
    problem = figure1()
    start = rivals.parents(problem, 1)[0][:-1]
    before = Solution(problem, [route[1:] for route in np.split(start, np.flatnonzero(start == 0))[1:]])
    good, bad = (hybrid.find_step(problem, start, 1, kept) for kept in (True, False))
    assert (good.kept, bad.kept) == (True, False)
    assert Solution(problem, good.routes).max <= before.max < Solution(problem, bad.routes).max
