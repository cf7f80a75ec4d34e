"""One tab's runs, and which of them the page shows."""

import itertools
from collections.abc import Callable, Sequence

from mtsp import Problem, Solution
from mtsp.engine.run import Run
from mtsp.model.problem import same_problem
from mtsp.solvers.settings import Settings
from mtsp.support.cores import available_cores

from ..pace import Pace
from ..turns import Turns
from ..worker import Worker

MOST_RUNS = 16


class TabRuns:
    """A run keeps the problem that it began with, whatever is chosen meanwhile."""

    def __init__(self, problem: Problem, is_watched: Callable[[], bool]) -> None:
        self.problem = self.chosen = problem
        """The problem on show, and the one in the sidebar."""
        self.shown: list[Worker] = []
        """The latest run of `problem`, or those of a race."""
        self.earlier: list[Worker] = []
        self.errors: list[str] = []
        self.loaded: Solution | None = None
        """Routes from a file, on show until the next run."""
        self._is_watched = is_watched
        self._last_loaded: Solution | None = None
        self._before_launch: Solution | None = None
        self._groups: list[list[Worker]] = []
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
            launched = len(self.shown)
            self.errors = list(dict.fromkeys(worker.error for worker in failed if worker.error))
            self._groups = [kept for group in self._groups if (kept := [w for w in group if w not in failed])]
            self._show(self.problem)
            self.loaded = self._before_launch if len(failed) == launched else None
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
        self,
        entrants: Sequence[Settings],
        pace: Pace,
        *,
        paused: bool = False,
        improve: bool = False,
    ) -> None:
        """Solve the chosen problem, or `improve` the routes on show."""
        if self.live:
            return
        problem, start = (self.problem, self.solution) if improve else (self.chosen, None)
        # With its old seed, a run that goes on would mostly find again what it found before.
        reseed = sum(worker.run.start is not None for worker in self.earlier + self.shown) + 1 if start else 0
        group: list[Worker] = []
        cores = entrants[0].workers or available_cores()
        # Equal time means little unless all have as many threads.
        threaded = all(one.algorithm_for(problem).threaded for one in entrants)
        threads, turns = max(1, cores // len(entrants)) if threaded else 1, Turns(cores)
        for settings in entrants:
            settings = settings.replace(workers=threads, seed=settings.seed + reseed)
            how = (next(self._numbers), pace, self._is_watched)
            run = Run(problem, settings, start)
            group.append(Worker(run, *how, paused=paused, rivals=entrants, turns=turns))
        self._groups.append(group)
        while sum(map(len, self._groups)) > MOST_RUNS:
            del self._groups[0]
        self._before_launch = self.loaded if same_problem(problem, self.problem) else None
        self.errors, self.loaded = [], None
        self._show(problem)

    def forget_earlier(self) -> None:
        self._groups = [group for group in self._groups if group[0] not in self.earlier]
        self.earlier = []

    def _groups_of(self, problem: Problem) -> list[list[Worker]]:
        return [group for group in self._groups if same_problem(group[0].run.problem, problem)]

    def _show(self, problem: Problem) -> None:
        groups = self._groups_of(problem)
        self.problem, self.shown = problem, groups[-1] if groups else []
        self.earlier = [worker for group in groups[:-1] for worker in group]
