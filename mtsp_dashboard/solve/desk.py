"""One tab's runs, and which of them the page shows."""

import dataclasses
import itertools
from collections.abc import Callable, Sequence

import numpy as np

from mtsp import Problem, Solution
from mtsp.run import Run
from mtsp.settings import Settings, available_cores
from mtsp_dashboard.solve.pace import Pace
from mtsp_dashboard.solve.worker import Worker

MOST_RUNS = 12


class Desk:
    """A run keeps the problem that it began with, whatever is chosen meanwhile."""

    def __init__(self, problem: Problem, is_watched: Callable[[], bool]) -> None:
        self.problem = self.chosen = problem
        """The problem on show, and the one in the sidebar."""
        self.shown: list[Worker] = []
        """The latest run of `problem`, or the two of a race."""
        self.earlier: list[Worker] = []
        self.errors: list[str] = []
        self.loaded: Solution | None = None
        """Routes from a file, on show until the next run."""
        self._is_watched = is_watched
        self._last_loaded: Solution | None = None
        self._heats: list[list[Worker]] = []
        self._numbers = itertools.count(1)

    @property
    def live(self) -> list[Worker]:
        return [worker for worker in self.shown if not worker.ended]

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self.shown)

    @property
    def is_behind(self) -> bool:
        """Whether another problem was chosen while the one on show was being solved."""
        return not same_problem(self.problem, self.chosen)

    @property
    def leader(self) -> Worker | None:
        standings = [(w.run.latest.progress, w) for w in self.shown if w.run.latest is not None]
        return min(standings, key=lambda entry: (entry[0].max, entry[0].total))[1] if standings else None

    @property
    def solution(self) -> Solution | None:
        """The best routes on show."""
        leader = self.leader
        return self.loaded or (leader.run.latest.solution if leader and leader.run.latest else None)

    def follow(self, chosen: Problem, loaded: Solution | None = None) -> None:
        """Take in what the sidebar holds now, and clear away runs that failed."""
        changed, self.chosen = chosen is not self.chosen, chosen
        if failed := [worker for worker in self.shown if worker.ended and worker.error]:
            self.errors = list(dict.fromkeys(str(worker.error) for worker in failed))
            self._heats = [kept for heat in self._heats if (kept := [w for w in heat if w not in failed])]
            self._show(self.problem)
            self.loaded = None if self.shown else self._last_loaded
        if self.live:
            return
        if changed or (loaded is not None and loaded is not self._last_loaded):
            self.catch_up()
        if loaded is not self._last_loaded:
            self.loaded = self._last_loaded = loaded

    def catch_up(self) -> None:
        if self.is_behind:
            self.errors, self.loaded, self._last_loaded = [], None, None
        self._show(self.chosen)

    def launch(
        self, entrants: Sequence[Settings], pace: Pace, *, paused: bool = False, improve: bool = False
    ) -> None:
        """Solve the chosen problem or, to `improve`, go on from the routes on show."""
        if self.live:
            return
        problem, start = (self.problem, self.solution) if improve else (self.chosen, None)
        # With its old seed, a run that goes on would mostly find again what it found before.
        reseed = sum(worker.run.start is not None for worker in self.earlier + self.shown) + 1 if start else 0
        heat = []
        for settings in entrants:
            threads = max(1, (settings.workers or available_cores()) // len(entrants))
            settings = dataclasses.replace(settings, workers=threads, seed=settings.seed + reseed)
            run = Run(problem, settings, start)
            heat.append(Worker(run, next(self._numbers), pace, self._is_watched, paused=paused))
        self._heats.append(heat)
        while sum(map(len, self._heats)) > MOST_RUNS:
            del self._heats[0]
        self.errors, self.loaded = [], None
        self._show(problem)

    def forget_earlier(self) -> None:
        self._heats = [heat for heat in self._heats if heat[0] not in self.earlier]
        self._show(self.problem)

    def _show(self, problem: Problem) -> None:
        heats = [heat for heat in self._heats if same_problem(heat[0].run.problem, problem)]
        self.problem, self.shown = problem, heats[-1] if heats else []
        self.earlier = [worker for heat in heats[:-1] for worker in heat]


def same_problem(one: Problem, other: Problem) -> bool:
    """By content, so that going from 3 salesmen to 4 and back brings the runs with 3 back."""
    pairs = ((getattr(one, field.name), getattr(other, field.name)) for field in dataclasses.fields(one))
    return all(
        a is b or (np.array_equal(a, b) if np.ndarray in (type(a), type(b)) else a == b) for a, b in pairs
    )
