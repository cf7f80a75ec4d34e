"""Lesson 3: the local search, one attempt at a time, from the kernel's own log."""

from typing import Any

import numpy as np

from mtsp.csa.search import MOVED
from mtsp.jit import Ints
from mtsp.lessons.attempts import describe, marked_places, strip_after, strip_before
from mtsp.lessons.bench import Attempt, Bench
from mtsp.player.deck import Deck
from mtsp.player.stage import Stage
from mtsp.player.wording import counted, number
from mtsp.problem import Problem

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
    bench = Bench(problem)
    trace = bench.trace(start)
    walk = _Walk(bench, trace.start)
    walk.show(
        "The local search checks one position of S after another, and keeps any step that is fitter.", START
    )
    starts = np.searchsorted(trace.attempts["check"], np.arange(trace.checks + 1))
    detailed = True
    for check in range(trace.checks):
        if detailed and len(walk.deck.steps) > MOST_DETAILED_STEPS:
            detailed = False
            walk.show("From here on, only the accepted steps and the last round of failures are shown.", LOOP)
        rows, c1_at = trace.attempts[starts[check] : starts[check + 1]], check % bench.positions
        if detailed:
            walk.pick(c1_at)
        for row in rows if detailed else rows[rows["kept"]]:
            walk.attempt(row)
        if not rows["kept"].any():
            walk.fail(c1_at, shown=detailed or check >= trace.checks - bench.positions)
    walk.show(
        f"{bench.positions} positions in a row changed nothing, so this is a local optimum: max "
        f"{number(bench.shown(trace.max))}, after {counted(int(trace.attempts['kept'].sum()), 'step')} "
        f"kept of {trace.attempt_count:,} tried.",
        UNTIL,
    )
    return walk.deck


class _Walk:
    """Follows the log, keeping S and the count of failures."""

    def __init__(self, bench: Bench, start: Ints) -> None:
        self.bench, self.stage = bench, Stage(bench.problem)
        self.deck = Deck(self.stage, "The local search", CODE, jump="Next accepted", pace=900)
        self.sequence, self.fitness, self.failures = start, bench.fitness(start), 0

    def show(self, say: str, line: int, marks: dict[str, int] | None = None) -> None:
        places = marked_places(self.sequence, marks or {})
        picture = self.stage.map(self.sequence, marks=places, near=self._near(places))
        self._add(say, line, picture, self.stage.strip(self.sequence, marks=marks))

    def pick(self, c1_at: int) -> None:
        marks = {"c1": c1_at, "c3": (c1_at + 1) % len(self.sequence)}
        c1, c3 = (self.stage.name(self.sequence[at]) for at in marks.values())
        say = (
            f"At position {c1_at}, c1 is {c1} and c3 is {c3}; each ringed neighbour of c1 gets a turn as c2."
        )
        self.show(say, PICK, marks)

    def attempt(self, row: np.void) -> None:
        stage, before, attempt, kept = self.stage, self.sequence, Attempt.logged(row), bool(row["kept"])
        after, fitness = attempt.on(before), (float(row["max"]), float(row["total"]))
        places = marked_places(before, attempt.marks(len(before)))
        self._add(
            f"With {stage.name(places['c2'])} as c2, try to {describe(stage, before, attempt)}: "
            f"{self.bench.reason(self.fitness, fitness)}.",
            MOVE if attempt.operator == MOVED else REVERSE,
            stage.map(before, change=(before, after), proposed=True, marks=places, near=self._near(places)),
            strip_before(stage, before, attempt),
            stage.bars(after, before) if len(before) <= _MOST_POSITIONS_MEASURED else None,
            verdict="kept" if kept else "refused",
            landmark=kept,
        )
        if kept:
            self.sequence, self.fitness, self.failures = after, self.bench.fitness(after), 0
            self._add(
                "The step is made, failures go back to 0, and the search goes on to the next position.",
                COUNT,
                stage.map(after, change=(before, after), removed=None, marks=places),
                strip_after(stage, before, attempt),
                stage.bars(after, before),
            )

    def fail(self, c1_at: int, *, shown: bool) -> None:
        self.failures += 1
        if shown:
            c1, failures = self.stage.name(self.sequence[c1_at]), counted(self.failures, "failure")
            self.show(
                f"No neighbour of {c1} gave a fitter solution: {failures} in a row.", COUNT, {"c1": c1_at}
            )

    def _near(self, places: dict[str, int]) -> list[int] | None:
        return self.bench.rules.near[places["c1"]].tolist() if places else None

    def _add(
        self, say: str, line: int, picture: int, strip: int, bars: int | None = None, **parts: Any
    ) -> None:
        meter = self.stage.panel(
            "meter", title="Failures in a row", value=self.failures, of=len(self.sequence)
        )
        side = [meter, self.stage.bars(self.sequence) if bars is None else bars]
        self.deck.add(say, line, [picture], under=[strip], side=side, **parts)
