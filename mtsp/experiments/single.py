"""One run on one thread, as a job."""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mtsp.engine.compilation import KernelSet, compile_kernels, rehearse_bound
from mtsp.engine.precompile import precompile
from mtsp.engine.run import Run
from mtsp.engine.snapshot import Likeness, Progress, Result, StopReason
from mtsp.experiments.machine import Machine, this_machine
from mtsp.experiments.pool import LocalPool, Pool
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.model.stored import Plan
from mtsp.solvers.settings import Settings

Routes = Sequence[Sequence[int]]


class Outcome(NamedTuple):
    """A result without its problem, which the caller has."""

    trips: Sequence[Routes]
    lower_bound: float
    stopped_because: StopReason | None
    settings: Settings
    history: tuple[Progress, ...]
    """The first point, each improvement, and the last point."""
    cpu_seconds: float
    machine: Machine
    fairness_cost: float | None = None
    likeness: Likeness | None = None

    @property
    def routes(self) -> list[list[int]]:
        return [[stop for trip in trips for stop in trip] for trips in self.trips]

    def result(self, problem: Problem) -> Result:
        solution, last = Solution(problem, self.trips), self.history[-1]
        return Result(
            solution,
            self.lower_bound,
            last,
            None,
            self.stopped_because,
            fairness_cost=self.fairness_cost,
            likeness=self.likeness,
            settings=self.settings,
            history=self.history,
        )


def run_once(
    problem: Problem,
    settings: Settings,
    start: Plan | None = None,
    like: Plan | None = None,
    bounded: bool = False,
    is_stopped: Callable[[], bool] = lambda: False,
) -> Outcome:
    run = Run(problem, settings.replace(workers=1), start, like=like, bounded=bounded)
    compile_kernels(problem, settings)
    if bounded or settings.prove:  # The run would keep this off its clock, but not off the CPU time.
        rehearse_bound(KernelSet.needed(problem, settings))
    began = _cpu_seconds()
    for _ in run:
        if is_stopped():
            run.stop()
    cpu_seconds, result = _cpu_seconds() - began, run.result()
    points = result.history
    steps = tuple(
        point
        for before, point in zip((None, *points), points, strict=False)
        if before is None or point is points[-1] or (point.max, point.total) != (before.max, before.total)
    )
    trips, reason = result.solution.trips, result.stopped_because
    bound, machine = result.lower_bound, this_machine()
    return Outcome(
        trips,
        bound,
        reason,
        result.settings,
        steps,
        cpu_seconds,
        machine,
        result.fairness_cost,
        result.likeness,
    )


def _cpu_seconds() -> float:
    """With those of an outside solver's processes."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def compile_for(pool: Pool, runs: Iterable[tuple[Problem, Settings]]) -> None:
    """Fill the cache once, instead of in each of this machine's helpers."""
    if isinstance(pool, LocalPool):
        for begun in [precompile(kernels) for kernels in {KernelSet.needed(*run) for run in runs}]:
            while not (pool.stopped or begun.ended.wait(0.1)):
                pass
