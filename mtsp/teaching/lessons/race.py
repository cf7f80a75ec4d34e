"""Lesson 3's race: reverse/move against plain 2-opt, from the same start, check for check."""

from bisect import bisect_right
from statistics import fmean

from mtsp.kernels.fitness import fitter
from mtsp.model.problem import Problem
from mtsp.solvers.csa.search import MOVED
from mtsp.solvers.csa.trace import random_sequence
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons import search
from mtsp.teaching.lessons.attempts import describe
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, accepted
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Panel, Scene

STARTS = 100


class _Runner:
    def __init__(self, name: str, problem: Problem, kind: str, start: Ints) -> None:
        self.name, self.probe = name, SearchProbe(problem, Settings(algorithm="csa", local_search=kind))
        self.trace = self.probe.trace(start)
        steps = list(accepted(self.trace))
        self.attempts = [Attempt.logged(row) for row, _, _ in steps]
        self.checks = [0, *(int(row["check"]) + 1 for row, _, _ in steps)]
        self.sequences = [start, *(after for _, _, after in steps)]

    def picture(self, scene: Scene, check: int) -> Panel:
        k = bisect_right(self.checks, check) - 1
        now, stopped = self.sequences[k], ", stopped" if check >= self.trace.checks else ""
        change = (self.sequences[k - 1], now) if k and self.checks[k] == check else None
        return scene.map(now, f"{self.name}: max {number(scene.measure(now).max)}{stopped}", change=change)

    def attempt_at(self, check: int) -> Attempt | None:
        return self.attempts[self.checks.index(check) - 1] if check in self.checks[1:] else None

    def news(self, scene: Scene, check: int) -> str:
        if attempt := self.attempt_at(check):
            before = self.sequences[self.checks.index(check) - 1]
            return f"{self.name} {describe(scene, before, attempt).replace(' ', 's ', 1)}"
        return f"{self.name} {'has stopped' if check > self.trace.checks else 'finds nothing'}"

    def curve(self, scene: Scene, tone: str) -> dict[str, object]:
        longest = [scene.measure(sequence).max for sequence in (*self.sequences, self.trace.end)]
        return {"name": self.name, "tone": tone, "x": [*self.checks, self.trace.checks], "y": longest}


def lesson(problem: Problem, start: Ints, seed: int) -> Deck:
    scene = Scene(problem)
    ours, plain = (
        _Runner("reverse/move", problem, "reverse-move", start),
        _Runner("2-opt", problem, "2-opt", start),
    )
    deck = Deck(scene, "Reverse/move against 2-opt", search.CODE, pace=max(60, 20_000 // len(start)))
    chart = scene.chart(
        "Max", "positions checked", [ours.curve(scene, "first"), plain.curve(scene, "second")]
    )

    def show(say: str, line: int, check: int) -> None:
        pictures = [runner.picture(scene, check) for runner in (ours, plain)]
        deck.add(say, line, pictures, side=[scene.panel("chart", chart=chart, at=check)])

    show("Both start from the same solution; 2-opt is the same search without the move.", search.MOVE, 0)
    for check in sorted({*ours.checks[1:], *plain.checks[1:]}):
        attempt = ours.attempt_at(check)
        line = search.MOVE if attempt and attempt.operator == MOVED else search.REVERSE
        show(f"At check {check:,}, {ours.news(scene, check)}, and {plain.news(scene, check)}.", line, check)
    end = max(ours.trace.checks, plain.trace.checks)
    first, second = ((runner.trace.max, runner.trace.total) for runner in (ours, plain))
    winner = ours.name if fitter(*first, *second) else plain.name if fitter(*second, *first) else "neither"
    show(f"Both have reached a local optimum, and from this start {winner} is fitter.", search.UNTIL, end)
    show(_over_many_starts(ours.probe, plain.probe, seed), search.UNTIL, end)
    return deck


def _over_many_starts(ours: SearchProbe, plain: SearchProbe, seed: int) -> str:
    starts = [random_sequence(ours.problem, seed + k) for k in range(STARTS)]
    with_move, without = (
        number(fmean(probe.shown(probe.search(start).max) for start in starts)) for probe in (ours, plain)
    )
    return (
        f"One race proves little: over {STARTS} random starts the mean max is {with_move} for reverse/move "
        f"and {without} for 2-opt."
    )
