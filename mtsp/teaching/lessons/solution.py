"""Lesson 1: a solution is one sequence, and its fitness is (max, total)."""

import math
from itertools import pairwise
from typing import NamedTuple

from mtsp.kernels.fitness import TOLERANCE
from mtsp.model.problem import Problem
from mtsp.solvers.csa.search import MOVED
from mtsp.solvers.csa.trace import random_sequence
from mtsp.support.arrays import Ints
from mtsp.support.words import counted
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons import examples
from mtsp.teaching.lessons.attempts import describe
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, accepted
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene

CODE = (
    "given a depot, n cities, m salesmen",
    "S ← all routes; a depot opens each",
    "max ← length of the longest route",
    "total ← sum of all route lengths",
    "a solution is fitter than another if",
    "  its max is lower, or",
    "  max is equal and total is lower",
)
GIVEN, SEQUENCE, LONGEST, SUM, FITTER, BY_MAX, BY_TOTAL = range(len(CODE))
_STARTS_TRIED = 30


class Story(NamedTuple):
    """A step that lowers only the total, and then one that lowers the max."""

    start: Ints
    tidy: Attempt
    relieve: Attempt


def paper_lesson() -> Deck:
    story = Story(examples.figure1_sequence(), Attempt(MOVED, 6, 4), Attempt(MOVED, 6, 8))
    return _tell(
        SearchProbe(examples.figure1()), story.start, story, ", though its cities are in their best order"
    )


def lesson(problem: Problem, seed: int) -> Deck:
    probe = SearchProbe(problem)
    story = _find_story(probe, seed)
    return _tell(probe, story.start if story else probe.search(random_sequence(problem, seed)).end, story)


def _tell(probe: SearchProbe, start: Ints, story: Story | None, aside: str = "") -> Deck:
    problem, scene = probe.problem, Scene(probe.problem)
    deck, solution = Deck(scene, "A solution", CODE), scene.measure(start)
    longest = solution.lengths.index(solution.max)

    def show(say: str, line: int, focus: int | None = None) -> None:
        strip, bars = scene.strip(start, focus=focus), scene.bars(start)
        deck.add(say, line, [scene.map(start, focus=focus)], under=[strip], side=[bars])

    cities = counted(problem.size - 1, "city", "cities")
    task = f" and visit {cities}, with no way back" if problem.open_routes else f", visit {cities} and return"
    deck.add(
        f"{counted(problem.salesmen, 'salesman', 'salesmen')} must start at the depot (the star){task}, "
        "keeping the longest route short.",
        GIVEN,
        [scene.map(None)],
    )
    show("A solution is one sequence S that lists every route: point at a cell to find its city.", SEQUENCE)
    counting = "up to its last city" if problem.open_routes else "with the way back"
    if problem.crew.service.any():
        counting += ", time at the cities included"
    for k, length in enumerate(solution.lengths[:3]):
        route, name = scene.spell((problem.depot, *solution.routes[k])), scene.route_names[k]
        opens = "The next copy of the depot opens" if k else "The depot opens"
        long = number(length, problem.length_unit)
        show(f"{opens} route {name} ({route}), which is {long} long {counting}.", SEQUENCE, k)
    show(
        f"Route {scene.route_names[longest]} is the longest{aside}, so max is {number(solution.max)}: "
        "the number to make small.",
        LONGEST,
        longest,
    )
    show(f"All routes add up to a total of {number(solution.total)}, which breaks ties in max.", SUM)
    if story:
        _tell_story(deck, probe, story)
    elif problem.salesmen == 1:
        show("With one salesman max and total are the same, so the shorter route is simply fitter.", BY_MAX)
    else:
        show("Fitness is (max, total): a tidier short route may have room for another city.", FITTER)
    return deck


def _tell_story(deck: Deck, probe: SearchProbe, story: Story) -> None:
    scene, (start, tidy, relieve) = deck.scene, story
    tidied = tidy.on(start)
    relieved = relieve.on(tidied)

    def show(say: str, line: int, before: Ints, after: Ints) -> None:
        deck.add(
            f"{say}: {probe.reason(probe.fitness(before), probe.fitness(after))}.",
            line,
            [scene.map(after, change=(before, after))],
            under=[scene.strip(after)],
            side=[scene.bars(after, before)],
            verdict="kept" if probe.improves(before, after) else "refused",
        )

    if hasty := _too_early(probe, story):
        say = f"To relieve the longest route, try to {describe(scene, start, hasty)}"
        show(say, BY_MAX, start, hasty.on(start))
    lead = "Undo that, and tidy up first" if hasty else "Tidy up"
    show(f"{lead}; {describe(scene, start, tidy)}", BY_TOTAL, start, tidied)
    lead = "That made room to" if hasty else "Then"
    show(f"{lead} {describe(scene, tidied, relieve)}", BY_MAX, tidied, relieved)
    deck.add(
        "Judged by max alone, the tidying would have been thrown away: that is why fitness is (max, total).",
        FITTER,
        [scene.map(start, "Before"), scene.map(relieved, "After both steps")],
        under=[scene.strip(relieved)],
        side=[scene.bars(relieved, start)],
    )


def _too_early(probe: SearchProbe, story: Story) -> Attempt | None:
    """The relieving move, if it fails before the tidying wherever in that route the city is put."""
    start, tidy, relieve = story
    tidied, depot = tidy.on(start), probe.problem.depot
    if relieve.operator != MOVED or tidied[relieve.c1_at] == depot:
        return None
    order, routes = start.tolist(), (start == depot).cumsum()
    c1_at, c2_at = order.index(tidied[relieve.c1_at]), order.index(tidied[relieve.c2_at])
    if routes[c1_at] == routes[c2_at]:
        return None
    tries = [Attempt(MOVED, at, c2_at) for at in range(len(start)) if routes[at] == routes[c1_at]]
    best = min(tries, key=lambda attempt: probe.fitness(attempt.on(start)))
    return None if probe.improves(start, best.on(start)) else best


def _find_story(probe: SearchProbe, seed: int) -> Story | None:
    """The paper's story as it happens late in a real search, if possible with a tidying that made room."""
    fallback = None
    for trial in range(_STARTS_TRIED):
        steps = list(accepted(probe.trace(random_sequence(probe.problem, seed + trial))))[-20:]
        for (tidy, start, _), (relieve, _, _) in reversed(list(pairwise(steps))):
            ties = math.isclose(probe.fitness(start)[0], tidy["max"], rel_tol=TOLERANCE)
            if (
                ties
                and relieve["max"] < tidy["max"] * (1 - TOLERANCE)
                and probe.shown(tidy["max"]) < math.inf
            ):
                story = Story(start, Attempt.logged(tidy), Attempt.logged(relieve))
                if _too_early(probe, story):
                    return story
                fallback = fallback or story
    return fallback
