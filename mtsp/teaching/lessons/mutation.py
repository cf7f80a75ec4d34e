"""Lesson 4: mutate a local optimum, then search. The replay shows a run's improvements the same way."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from mtsp.kernels.fitness import fitter
from mtsp.model.problem import Problem
from mtsp.solvers.csa.search import REVERSED
from mtsp.solvers.csa.trace import Trace, random_sequence
from mtsp.solvers.interface import Parentage
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError, whole_number
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.attempts import describe, strip_after
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, accepted
from mtsp.teaching.player.deck import LAST_STEP, Deck, Picks
from mtsp.teaching.player.scene import Scene

CODE = (
    "parent ← a local optimum",
    "draw a pair of positions of S",
    "child ← parent, reversed between them",
    "run the local search on the child",
    "compare the child with its parent",
)
PARENT, DRAW, MUTATE, SEARCH, COMPARE = range(len(CODE))
PICKS = Picks(("from", "to"), LAST_STEP)
MOST_TRIED = 1000
"""Pairs, when looking for a mutation that ends better."""
MOST_POSITIONS_IN_STRIP = 70
_PARENTS_TRIED, _PAIRS_TRIED, _GOOD_STEP_COUNT = 20, 80, 4
_TITLES = ("a. Local optimum", "b. Mutated", "c. Searching", "d. New optimum")


@dataclass(frozen=True, eq=False)
class Opening:
    parent: Ints
    drawn: int


def opening(problem: Problem, seed: int) -> Opening:
    """A local optimum and, if there is one, a candidate that betters it, with a short search to watch."""
    probe = SearchProbe(problem)
    for trial in range(_PARENTS_TRIED):
        parent, steps = probe.search(random_sequence(problem, seed + trial)).end, {}
        for drawn in range(min(_PAIRS_TRIED, probe.pair_count)):
            mutated = probe.mutated(parent, probe.candidate(seed, drawn))
            if probe.outcome(parent, probe.search(mutated).end) == "better":
                steps[drawn] = probe.trace(mutated).attempts["kept"].sum()
        if steps:
            return Opening(parent, min(steps, key=lambda drawn: abs(steps[drawn] - _GOOD_STEP_COUNT)))
    return Opening(parent, 0)


def better_candidates(probe: SearchProbe, parent: Ints, seed: int, first: int) -> Iterator[int]:
    """The candidates, from number `first` on, whose mutation ends better."""
    fitness = probe.fitness(parent)
    for drawn in range(first, first + min(MOST_TRIED, probe.pair_count)):
        child = probe.search(probe.mutated(parent, probe.candidate(seed, drawn)))
        if fitter(child.max, child.total, *fitness):
            yield drawn


def lesson(problem: Problem, parent: Ints, pair: tuple[int, int]) -> Deck:
    first, last = sorted(whole_number("A position", at, 0, len(parent) - 1) for at in pair)
    if first == last:
        raise InputError("The two ends of the segment must be different.")
    probe = SearchProbe(problem)
    origin = Parentage(parent, (first, last), probe.mutated(parent, (first, last)))
    deck = figure4(Scene(problem), probe, origin, probe.trace(origin.mutated), most_frames=200)
    deck.picks = PICKS
    return deck


def figure4(scene: Scene, probe: SearchProbe, origin: Parentage, trace: Trace, most_frames: int) -> Deck:
    """The four panels, filled one by one. Up to `most_frames` of the search's steps are shown."""
    deck = Deck(scene, "Mutate, then search", CODE, pace=1800)
    parent, mutated, (first, last) = origin.parent, origin.mutated, origin.pair
    panels = [scene.panel("blank", title=title) for title in _TITLES]

    def show(say: str, line: int, k: int, now: Ints, strip: int, picture: dict, **parts: Any) -> None:
        panels[k] = scene.map(now, f"{_TITLES[k]}: max {number(scene.measure(now).max)}", **picture)
        under = [strip] if len(parent) <= MOST_POSITIONS_IN_STRIP else []
        before = picture["change"][0] if k and picture else None
        deck.add(say, line, tuple(panels), under=under, side=[scene.bars(now, before)], **parts)

    say = "This parent is a local optimum: no step that the local search tries makes it fitter."
    show(say, PARENT, 0, parent, scene.strip(parent), {})
    ends = {"from": first, "to": last}
    show(
        f"To get out, a mutation takes one of {probe.pair_count:,} pairs of positions in S, here those of "
        f"{scene.name(parent[first])} and {scene.name(parent[last])}.",
        DRAW,
        0,
        parent,
        scene.strip(parent, marks=ends, segment=origin.pair),
        {"change": (parent, mutated), "added": None, "marks": {key: parent[at] for key, at in ends.items()}},
    )
    is_reversal = np.array_equal(mutated, probe.mutated(parent, origin.pair))
    turned = Attempt(REVERSED, first - 1, last)
    ids = turned.on(np.arange(len(parent), dtype=np.int32)).tolist() if is_reversal and first else None
    what = f"It reverses {scene.spell(parent[first : last + 1])}" if is_reversal else "It changes S there"
    show(
        f"{what}, whatever that costs: {probe.reason(probe.fitness(parent), probe.fitness(mutated))}.",
        MUTATE,
        1,
        mutated,
        scene.strip(mutated, segment=ids and origin.pair, ids=ids),
        {"change": (parent, mutated), "removed": None},
    )
    count = int(trace.attempts["kept"].sum())
    frames = set(np.linspace(0, count - 1, min(count, most_frames) + 2)[1:-1].round().tolist())
    middle = None
    for k, (row, before, after) in enumerate(accepted(trace)):
        if count <= most_frames or k in frames:
            attempt, small = Attempt.logged(row), len(parent) <= MOST_POSITIONS_IN_STRIP
            show(
                f"Search step {k + 1} is to {describe(scene, before, attempt)}: "
                f"{probe.reason(probe.fitness(before), probe.fitness(after))}.",
                SEARCH,
                2,
                after,
                strip_after(scene, before, attempt) if small else 0,
                {"change": (before, after)},
            )
            middle = panels[2] if middle is None or 2 * k < count else middle
    if middle is None:
        show("The local search finds no step to keep.", SEARCH, 2, mutated, scene.strip(mutated), {})
    else:
        panels[2] = middle  # The finished figure shows the search under way, not its end twice.
    outcome, reason = (
        probe.outcome(parent, trace.end),
        probe.reason(probe.fitness(parent), (trace.max, trace.total)),
    )
    say = {
        "better": f"The child ends better than its parent: {reason}.",
        "same": "The child ends back at its parent: the same routes, so this mutation gained nothing.",
        "equal": f"The child ends in another local optimum, as fit as its parent: {reason}.",
        "worse": f"The child ends in another local optimum, less fit than its parent: {reason}.",
    }[outcome]
    picture = {"change": (parent, trace.end), "removed": None}
    show(say, COMPARE, 3, trace.end, scene.strip(trace.end), picture, verdict=outcome)
    return deck
