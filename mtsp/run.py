"""Drives any solver in short slices."""

import math
import threading
from collections.abc import Generator
from contextlib import closing
from time import perf_counter
from typing import Any

import numpy as np

from mtsp.bounds import lower_bound
from mtsp.csa.solver import CompetitiveSearch
from mtsp.distances import MOST_TABULATED, is_tabulated
from mtsp.errors import InputError
from mtsp.history import History
from mtsp.hybrid.solver import Hybrid
from mtsp.jit import Ints
from mtsp.problem import Problem
from mtsp.settings import Algorithm, Settings
from mtsp.snapshot import Progress, Result, Snapshot, meets_bound
from mtsp.solution import Solution
from mtsp.solver import Solver
from mtsp.stop import Moment, rule_for


def solve(problem: Problem, *, start: Solution | None = None, **settings: Any) -> Result:
    """Solve `problem`, from the solution `start` if one is given.

    The settings are `algorithm`, `seed` and `workers`; the stop rules `time_limit`, `iterations`,
    `stagnation` and `until_exhausted`; and CSA's `population`, `theta`, `mutation`, `neighbours` and
    `local_search`.
    """
    run = Run(problem, Settings(**settings), start)
    for _ in run:
        pass
    return run.result()


def iterate(
    problem: Problem, *, start: Solution | None = None, **settings: Any
) -> Generator[Snapshot, None, None]:
    """Like `solve`, but yield a snapshot after each iteration, and now and then during a long one."""
    return iter(Run(problem, Settings(**settings), start))


class Run:
    """One run, to be iterated once. Other threads may call `stop` and read `history` and `latest`."""

    def __init__(self, problem: Problem, settings: Settings, start: Solution | None = None) -> None:
        self.problem = problem
        self.settings = settings.resolved(problem)
        self.start = None if start is None else Solution(problem, start.routes)
        self.history = History()
        self.latest: Snapshot | None = None
        self._stop_asked = False
        self._solver: Solver | None = None

    def stop(self) -> None:
        """End the run after the current slice."""
        self._stop_asked = True

    def trial(self) -> list[Ints]:
        """The routes that the solver is trying. Only for the thread that iterates."""
        return self._solver.trial() if self._solver else []

    def result(self) -> Result:
        if self.latest is None:
            raise RuntimeError("The run has not started.")
        if math.isinf(self.latest.solution.max):
            raise InputError(_no_drivable_routes(self.latest.solution))
        return Result(**vars(self.latest), settings=self.settings, history=self.history.points())

    def __iter__(self) -> Generator[Snapshot, None, None]:
        compile_kernels(self.problem, self.settings)
        seconds, resumed = 0.0, perf_counter()
        bound = lower_bound(self.problem)
        with closing(_solver(self.problem, self.settings, self.start, bound)) as solver:
            rule = rule_for(self.settings, solver.tidy_iterations)
            best, fitness, improved_at, reason = None, (math.inf, math.inf), 0, None
            while reason is None:
                standing = solver.advance(seconds + perf_counter() - resumed)
                seconds += perf_counter() - resumed
                if standing.best is not best:
                    best, improved_at = standing.best, standing.iteration
                    fitness = (best.max, best.total)
                now = Moment(
                    standing, seconds, standing.iteration - improved_at, meets_bound(fitness[0], bound)
                )
                reason = "user" if self._stop_asked else rule(now)
                progress = Progress(standing.iteration, seconds, *fitness, *standing.kept, *standing.outcomes)
                self.history.add(progress)
                self.latest = Snapshot(best, bound, progress, standing.origin, reason)
                self._solver = None if reason else solver  # A finished run must not hold its memory.
                yield self.latest
                resumed = perf_counter()


def _solver(problem: Problem, settings: Settings, start: Solution | None, bound: float) -> Solver:
    if settings.algorithm == "csa":
        return CompetitiveSearch(problem, settings, start)
    return Hybrid(problem, settings, start, bound)


_compiled: set[tuple[str, bool]] = set()
_compiling = threading.Lock()


def is_compiled(problem: Problem, settings: Settings) -> bool:
    return _kernels_for(problem, settings) in _compiled


def _kernels_for(problem: Problem, settings: Settings) -> tuple[Algorithm, bool]:
    """The algorithm, and whether it looks distances up. CSA folds a crew's rules into a table."""
    algorithm = settings.resolved(problem).algorithm
    return algorithm, is_tabulated(problem) or (algorithm == "csa" and problem.has_rules)


def compile_kernels(problem: Problem, settings: Settings) -> None:
    """Compile the kernels that such a run needs, or load them from the cache, outside its clock."""
    if is_compiled(problem, settings):
        return
    algorithm, tabulated = _kernels_for(problem, settings)
    points = np.random.default_rng(0).random((30 if tabulated else MOST_TABULATED + 1, 2))
    plain = Problem.from_coordinates(points, 2)
    brief = Settings(algorithm=algorithm, workers=2, iterations=2, population=2)
    # With an assignment, hybrid makes its first routes in another way.
    for rehearsal in [plain] if algorithm == "csa" else [plain, plain.replace(assigned={1: 0})]:
        with _compiling, closing(_solver(rehearsal, brief, None, lower_bound(rehearsal))) as solver:
            while solver.advance(0.0).iteration < 2:
                pass
    _compiled.add((algorithm, tabulated))


def _no_drivable_routes(solution: Solution) -> str:
    salesman = solution.lengths.index(math.inf)
    leg = int(solution.legs(salesman).argmax())
    origin, destination = (solution.problem.names[place] for place in solution.path(salesman)[leg : leg + 2])
    return (
        f"No routes were found that avoid the legs that cannot be driven: the best still needs {origin!r} to "
        f"{destination!r}. Try fewer salesmen, idle ones (--allow-idle) or more time."
    )
