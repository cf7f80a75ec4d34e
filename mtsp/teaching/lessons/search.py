"""Lesson 3: the local search, one attempt at a time, from the kernel's own log."""

from typing import Any

import numpy as np

from mtsp.model.problem import Problem
from mtsp.solvers.csa.search import MOVED
from mtsp.support.arrays import Ints
from mtsp.support.words import counted
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.attempts import describe, marked_places, strip_after, strip_before
from mtsp.teaching.lessons.probe import Attempt, SearchProbe
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene

CODE = (
    "failures ← 0",
    "for each position, round and round:",
    "  c1 ← its city; c3 ← the next one",
    "  for c2 among the 6 nearest to c1:",
    "    reverse c2…c3; keep if fitter",
    "    else move c2; keep if fitter",
    "  failures ← 0 if kept, else + 1",
    "until failures = n + m",
)
START, LOOP, PICK, NEIGHBOURS, REVERSE, MOVE, COUNT, UNTIL = range(len(CODE))
MOST_DETAILED_STEPS = 2000
"""After these, only accepted steps and the last round of failures are shown."""
# Bars for what each attempt would give need a solution for each, which makes a larger lesson slow to open.
_MOST_POSITIONS_MEASURED = 40


def lesson(problem: Problem, start: Ints) -> Deck:
    probe = SearchProbe(problem)
    trace = probe.trace(start)
    walk = _Walk(probe, trace.start)
    walk.show(
        "The local search checks one position of S after another, and keeps any step that is fitter.", START
    )
    starts = np.searchsorted(trace.attempts["check"], np.arange(trace.checks + 1))
    detailed = True
    for check in range(trace.checks):
        if detailed and len(walk.deck.steps) > MOST_DETAILED_STEPS:
            detailed = False
            walk.show("From here on, only the accepted steps and the last round of failures are shown.", LOOP)
        rows, c1_at = trace.attempts[starts[check] : starts[check + 1]], check % probe.positions
        if detailed:
            walk.pick(c1_at)
        for row in rows if detailed else rows[rows["kept"]]:
            walk.attempt(row)
        if not rows["kept"].any():
            walk.fail(c1_at, shown=detailed or check >= trace.checks - probe.positions)
    walk.show(
        f"{probe.positions} positions in a row changed nothing, so this is a local optimum: max "
        f"{number(probe.shown(trace.max))}, after {counted(int(trace.attempts['kept'].sum()), 'step')} "
        f"kept of {trace.attempt_count:,} tried.",
        UNTIL,
    )
    return walk.deck


class _Walk:
    """Follows the log, keeping S and the count of failures."""

    def __init__(self, probe: SearchProbe, start: Ints) -> None:
        self.probe, self.scene = probe, Scene(probe.problem)
        self.deck = Deck(self.scene, "The local search", CODE, jump="Next accepted", pace=900)
        self.sequence, self.fitness, self.failures = start, probe.fitness(start), 0

    def show(self, say: str, line: int, marks: dict[str, int] | None = None) -> None:
        places = marked_places(self.sequence, marks or {})
        picture = self.scene.map(self.sequence, marks=places, near=self._near(places))
        self._add(say, line, picture, self.scene.strip(self.sequence, marks=marks))

    def pick(self, c1_at: int) -> None:
        marks = {"c1": c1_at, "c3": (c1_at + 1) % len(self.sequence)}
        c1, c3 = (self.scene.name(self.sequence[at]) for at in marks.values())
        say = (
            f"At position {c1_at}, c1 is {c1} and c3 is {c3}; each ringed neighbour of c1 gets a turn as c2."
        )
        self.show(say, PICK, marks)

    def attempt(self, row: np.void) -> None:
        scene, before, attempt, kept = self.scene, self.sequence, Attempt.logged(row), bool(row["kept"])
        after, fitness = attempt.on(before), (float(row["max"]), float(row["total"]))
        places = marked_places(before, attempt.marks(len(before)))
        self._add(
            f"With {scene.name(places['c2'])} as c2, try to {describe(scene, before, attempt)}: "
            f"{self.probe.reason(self.fitness, fitness)}.",
            MOVE if attempt.operator == MOVED else REVERSE,
            scene.map(before, change=(before, after), proposed=True, marks=places, near=self._near(places)),
            strip_before(scene, before, attempt),
            scene.bars(after, before) if len(before) <= _MOST_POSITIONS_MEASURED else None,
            verdict="kept" if kept else "refused",
            landmark=kept,
        )
        if kept:
            self.sequence, self.fitness, self.failures = after, self.probe.fitness(after), 0
            self._add(
                "The step is made, failures go back to 0, and the search goes on to the next position.",
                COUNT,
                scene.map(after, change=(before, after), removed=None, marks=places),
                strip_after(scene, before, attempt),
                scene.bars(after, before),
            )

    def fail(self, c1_at: int, *, shown: bool) -> None:
        self.failures += 1
        if shown:
            c1, failures = self.scene.name(self.sequence[c1_at]), counted(self.failures, "failure")
            self.show(
                f"No neighbour of {c1} gave a fitter solution: {failures} in a row.", COUNT, {"c1": c1_at}
            )

    def _near(self, places: dict[str, int]) -> list[int] | None:
        return self.probe.setup.near[places["c1"]].tolist() if places else None

    def _add(
        self, say: str, line: int, picture: int, strip: int, bars: int | None = None, **parts: Any
    ) -> None:
        meter = self.scene.panel(
            "meter", title="Failures in a row", value=self.failures, of=len(self.sequence)
        )
        side = [meter, self.scene.bars(self.sequence) if bars is None else bars]
        self.deck.add(say, line, [picture], under=[strip], side=side, **parts)
