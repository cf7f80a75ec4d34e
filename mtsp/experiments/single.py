"""One run on one thread, as a job, and the best of several."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mtsp.engine.compilation import KernelSet, compile_kernels
from mtsp.engine.precompile import precompile
from mtsp.engine.run import Run
from mtsp.engine.snapshot import Progress, Result, StopReason
from mtsp.experiments.machine import Machine, this_machine
from mtsp.experiments.pool import Failure, Job, LocalPool, Pool
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.settings import Settings
from mtsp.support.errors import InputError

Routes = Sequence[Sequence[int]]


class Outcome(NamedTuple):
    """A result without its problem, which the caller has."""

    routes: Routes
    lower_bound: float
    stopped_because: StopReason | None
    settings: Settings
    history: tuple[Progress, ...]
    """The first point, each improvement, and the last point."""
    cpu_seconds: float
    machine: Machine

    def result(self, problem: Problem) -> Result:
        solution, last = Solution(problem, self.routes), self.history[-1]
        return Result(
            solution,
            self.lower_bound,
            last,
            None,
            self.stopped_because,
            settings=self.settings,
            history=self.history,
        )


def run_once(
    problem: Problem, settings: Settings, start: Routes | None = None, bounded: bool = False
) -> Outcome:
    first = None if start is None else Solution(problem, start)
    run = Run(problem, settings.replace(workers=1), first, bounded=bounded)
    compile_kernels(problem, settings)
    began = time.process_time()
    for _ in run:
        pass
    cpu_seconds, result = time.process_time() - began, run.result()
    points = result.history
    steps = tuple(
        point
        for before, point in zip((None, *points), points, strict=False)
        if before is None or point is points[-1] or (point.max, point.total) != (before.max, before.total)
    )
    routes, reason = result.solution.routes, result.stopped_because
    return Outcome(routes, result.lower_bound, reason, result.settings, steps, cpu_seconds, this_machine())


def compile_for(pool: Pool, runs: Iterable[tuple[Problem, Settings]]) -> None:
    """Fill the cache once, instead of in each of this machine's helpers."""
    if isinstance(pool, LocalPool):
        for begun in [precompile(kernels) for kernels in {KernelSet.needed(*run) for run in runs}]:
            while not (pool.stopped or begun.ended.wait(0.1)):
                pass


def best_of(
    pool: Pool,
    problem: Problem,
    settings: Settings,
    start: Solution | None,
    runs: int,
    report: Callable[[int, Outcome | Failure], None],
) -> Result:
    """The best of the seeds from `settings.seed` on; of equals, the first. `report` hears of each seed."""
    seeds, routes = range(settings.seed, settings.seed + runs), None if start is None else start.routes
    best: tuple[tuple[int, float, float, int], Outcome] | None = None
    complaint = "The runs were stopped before any had finished."
    try:
        for k, answer in pool.run(
            Job(run_once, problem, (settings.replace(seed=s), routes, True)) for s in seeds
        ):
            report(seeds[k], answer)
            if isinstance(answer, Failure):
                complaint = answer.message
                continue
            rank = (-sum(map(len, answer.routes)), answer.history[-1].max, answer.history[-1].total, k)
            best = (rank, answer) if best is None or rank < best[0] else best
    except InputError as error:  # The cluster is lost, but not what it has found.
        complaint = error.message
        if best is not None:
            report(seeds[-1], Failure(complaint))
    if best is None:
        raise InputError(complaint)
    return (
        best[1]._replace(stopped_because="user" if pool.stopped else best[1].stopped_because).result(problem)
    )
