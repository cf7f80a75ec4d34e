"""Lesson 1: a solution is one sequence, and its fitness is (max, total)."""

import math
from itertools import pairwise
from typing import NamedTuple

from mtsp.csa.search import MOVED
from mtsp.csa.trace import random_sequence
from mtsp.fitness import TOLERANCE
from mtsp.jit import Ints
from mtsp.lessons import examples
from mtsp.lessons.attempts import describe
from mtsp.lessons.bench import Attempt, Bench, accepted
from mtsp.player.deck import Deck
from mtsp.player.stage import Stage
from mtsp.player.wording import counted, number
from mtsp.problem import Problem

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
    return _tell(Bench(examples.figure1()), story.start, story, ", though its cities are in their best order")


def lesson(problem: Problem, seed: int) -> Deck:
    bench = Bench(problem)
    story = _find_story(bench, seed)
    return _tell(bench, story.start if story else bench.search(random_sequence(problem, seed)).end, story)


def _tell(bench: Bench, start: Ints, story: Story | None, aside: str = "") -> Deck:
    problem, stage = bench.problem, Stage(bench.problem)
    deck, solution = Deck(stage, "A solution", CODE), stage.measure(start)
    longest = solution.lengths.index(solution.max)

    def show(say: str, line: int, focus: int | None = None) -> None:
        strip, bars = stage.strip(start, focus=focus), stage.bars(start)
        deck.add(say, line, [stage.map(start, focus=focus)], under=[strip], side=[bars])

    cities = counted(problem.size - 1, "city", "cities")
    task = f" and visit {cities}, with no way back" if problem.open_routes else f", visit {cities} and return"
    deck.add(
        f"{counted(problem.salesmen, 'salesman', 'salesmen')} must start at the depot (the square){task}, "
        "keeping the longest route short.",
        GIVEN,
        [stage.map(None)],
    )
    show("A solution is one sequence S that lists every route: point at a cell to find its city.", SEQUENCE)
    counting = "up to its last city" if problem.open_routes else "with the way back"
    if problem.crew.service.any():
        counting += ", time at the cities included"
    for k, length in enumerate(solution.lengths[:3]):
        route, name = stage.spell((problem.depot, *solution.routes[k])), stage.route_names[k]
        opens = "The next copy of the depot opens" if k else "The depot opens"
        long = number(length, problem.length_unit)
        show(f"{opens} route {name}, {route}, which is {long} long {counting}.", SEQUENCE, k)
    show(
        f"Route {stage.route_names[longest]} is the longest{aside}, so max is {number(solution.max)}: "
        "the number to make small.",
        LONGEST,
        longest,
    )
    show(f"All routes add up to a total of {number(solution.total)}, which breaks ties in max.", SUM)
    if story:
        _tell_story(deck, bench, story)
    elif problem.salesmen == 1:
        show("With one salesman max and total are the same, so the shorter route is simply fitter.", BY_MAX)
    else:
        show("Fitness is (max, total): a tidier short route may have room for another city.", FITTER)
    return deck


def _tell_story(deck: Deck, bench: Bench, story: Story) -> None:
    stage, (start, tidy, relieve) = deck.stage, story
    tidied = tidy.on(start)
    relieved = relieve.on(tidied)

    def show(say: str, line: int, before: Ints, after: Ints) -> None:
        deck.add(
            f"{say}: {bench.reason(bench.fitness(before), bench.fitness(after))}.",
            line,
            [stage.map(after, change=(before, after))],
            under=[stage.strip(after)],
            side=[stage.bars(after, before)],
            verdict="kept" if bench.improves(before, after) else "refused",
        )

    if hasty := _too_early(bench, story):
        say = f"To relieve the longest route, try to {describe(stage, start, hasty)}"
        show(say, BY_MAX, start, hasty.on(start))
    lead = "Undo that, and tidy up first" if hasty else "Tidy up"
    show(f"{lead}; {describe(stage, start, tidy)}", BY_TOTAL, start, tidied)
    lead = "That made room to" if hasty else "Then"
    show(f"{lead} {describe(stage, tidied, relieve)}", BY_MAX, tidied, relieved)
    deck.add(
        "Judged by max alone, the tidying would have been thrown away: that is why fitness is (max, total).",
        FITTER,
        [stage.map(start, "Before"), stage.map(relieved, "After both steps")],
        under=[stage.strip(relieved)],
        side=[stage.bars(relieved, start)],
    )


def _too_early(bench: Bench, story: Story) -> Attempt | None:
    """The relieving move, if it fails before the tidying wherever in that route the city is put."""
    start, tidy, relieve = story
    tidied, depot = tidy.on(start), bench.problem.depot
    if relieve.operator != MOVED or tidied[relieve.c1_at] == depot:
        return None
    order, routes = start.tolist(), (start == depot).cumsum()
    c1_at, c2_at = order.index(tidied[relieve.c1_at]), order.index(tidied[relieve.c2_at])
    if routes[c1_at] == routes[c2_at]:
        return None
    tries = [Attempt(MOVED, at, c2_at) for at in range(len(start)) if routes[at] == routes[c1_at]]
    best = min(tries, key=lambda attempt: bench.fitness(attempt.on(start)))
    return None if bench.improves(start, best.on(start)) else best


def _find_story(bench: Bench, seed: int) -> Story | None:
    """The paper's story as it happens late in a real search, if possible with a tidying that made room."""
    fallback = None
    for trial in range(_STARTS_TRIED):
        steps = list(accepted(bench.trace(random_sequence(bench.problem, seed + trial))))[-20:]
        for (tidy, start, _), (relieve, _, _) in reversed(list(pairwise(steps))):
            ties = math.isclose(bench.fitness(start)[0], tidy["max"], rel_tol=TOLERANCE)
            if (
                ties
                and relieve["max"] < tidy["max"] * (1 - TOLERANCE)
                and bench.shown(tidy["max"]) < math.inf
            ):
                story = Story(start, Attempt.logged(tidy), Attempt.logged(relieve))
                if _too_early(bench, story):
                    return story
                fallback = fallback or story
    return fallback
