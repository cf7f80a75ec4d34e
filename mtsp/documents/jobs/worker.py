"""A run on a thread of its own. Pages read it and give it orders."""

import atexit
import math
import threading
from collections.abc import Callable, Sequence
from statistics import fmean
from time import monotonic, thread_time
from typing import Any

from mtsp.documents.jobs.pace import Pace, delay
from mtsp.documents.jobs.turns import Turns
from mtsp.documents.jobs.watch import PopulationWatch
from mtsp.documents.runs import facts_of
from mtsp.engine.compilation import KernelSet, loaded, rehearse
from mtsp.engine.precompile import precompile
from mtsp.engine.run import Run, refuse_plainly_impossible
from mtsp.engine.snapshot import Progress, Snapshot
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.threads import start_thread
from mtsp.teaching.replay import Recorder, Recording

SECONDS_TO_RETURN = 600.0
_LEAST_SECONDS_BETWEEN_SAVES, _MOST_SHARE_FOR_SAVING = 1.0, 0.01
_SECONDS_BETWEEN_LOOKS, _SECONDS_TO_END = 0.5, 3.0
_SECONDS_BETWEEN_TRIALS = 0.04


Field = tuple[Sequence[Settings], Turns, Callable[[], bool]]
"""What workers that start together share: the settings of all, the cores, and whether anybody watches."""


class Worker:
    def __init__(self, run: Run, number: int, pace: Pace, paused: bool, field: Field) -> None:
        """If `paused`, it goes as far as its first solution.

        A run that would not end by itself is stopped once nobody has watched for a while. In a race, it waits
        until its rivals are compiled too, since a compilation would slow it down.
        """
        self.run, self.number, self.paused = run, number, paused
        self._rivals, self._turns, self._is_watched = field
        self.compiling = self._needs_compiling(run)
        self.share_compiled = 0.0
        self.stopping = self.ended = False
        self.error: str | None = None
        self.trial: list[Ints] = []
        """Routes that the run tried a moment ago."""
        self._tried_at, self.population = -math.inf, PopulationWatch()
        self._pace = pace
        self._orders = threading.Condition()
        self._resting = False
        self._steps, self._iteration = 0, 0
        self._watched_at = monotonic()

    def start(self, work: Callable[["Worker"], object]) -> None:
        """`work` drives the run, or several."""
        atexit.register(self._end_with_python)
        start_thread(lambda: work(self), self._end)

    @property
    def latest(self) -> Snapshot | None:
        return self.run.latest

    @property
    def points(self) -> tuple[Progress, ...]:
        return self.run.history.points()

    @property
    def facts(self) -> dict[str, Any]:
        """As a kept run has them."""
        return facts_of(self.run) | {"continued": self.run.start is not None} | self.population.facts

    @property
    def busy(self) -> bool:
        """Whether there may be news without a further order."""
        return not (self.ended or self._resting)

    def pause(self) -> None:
        self._order(paused=True)

    def resume(self) -> None:
        self._order(paused=False, _steps=0, _resting=False)

    def step(self) -> None:
        """Pause after one more iteration."""
        with self._orders:
            self._order(paused=True, _steps=self._steps + 1, _resting=False)

    def stop(self) -> None:
        self.run.stop()
        self._order(stopping=True, _resting=False)

    def set_pace(self, pace: Pace) -> None:
        self._order(_pace=pace)

    def wait_until_quiet(self, seconds: float) -> bool:
        with self._orders:
            return self._orders.wait_for(lambda: not self.busy, seconds)

    def _order(self, **state: object) -> None:
        with self._orders:
            vars(self).update(state)
            self._orders.notify_all()

    def _end(self, error: str | None) -> None:
        self._turns.give_up(self, waited_for=False)
        atexit.unregister(self._end_with_python)
        self._order(error=error, ended=True)

    def _end_with_python(self) -> None:
        """SciPy spoils the exit if a thread still holds a factorisation, as the work on the bound does."""
        self.stop()
        if not self.compiling:
            self.wait_until_quiet(_SECONDS_TO_END)

    def _kernels(self, run: Run) -> set[KernelSet]:
        return {KernelSet.needed(run.problem, settings) for settings in (*self._rivals, run.settings)}

    def _needs_compiling(self, run: Run) -> bool:
        return not self._kernels(run) <= loaded

    def drive(self, run: Run, keep: Callable[[Recording], object] | None = None) -> Recorder:
        """`keep` hears of better routes now and then, off the run's clock."""
        refuse_plainly_impossible(run.problem)
        recorder, best, kept, gains, seconds, due = Recorder(), None, None, 0, 0.0, 0.0
        if not self._compile(run):
            return recorder
        self._iteration = 0
        self._wait_for_a_turn(run)
        for snapshot in run:
            if snapshot is None:
                if run.stopped_because is None:
                    self._wait(run, None, 0.0)
                continue
            self.run = run  # Not before it has routes, or the map would be empty for a moment.
            recorder.add(snapshot)
            self._note_trial(snapshot)
            self.population.look(run, at_once=self.paused)
            is_gain, is_new = snapshot.solution is not best, snapshot.solution is not kept
            if snapshot.stopped_because is None:
                is_worth_keeping = is_new and snapshot.solution.max < math.inf
                if keep and is_worth_keeping and (self.paused or monotonic() >= due):
                    began, kept = thread_time(), snapshot.solution
                    keep(recorder.recording(run.result()))
                    rest = (thread_time() - began) / _MOST_SHARE_FOR_SAVING
                    due = monotonic() + max(_LEAST_SECONDS_BETWEEN_SAVES, rest)
                self._wait(run, gains if is_gain else None, snapshot.seconds - seconds)
            best, gains, seconds = snapshot.solution, gains + is_gain, snapshot.seconds
        return recorder

    def _compile(self, run: Run) -> bool:
        """False if it was stopped meanwhile. The compilation goes on, for the next run."""
        self.compiling = self._needs_compiling(run)
        under_way = [precompile(kernels) for kernels in self._kernels(run)]
        for precompilation in under_way:
            while not (self.stopping or precompilation.ended.wait(_SECONDS_BETWEEN_LOOKS / 5)):
                self.share_compiled = fmean(one.share for one in under_way)
        is_cut_short = self.stopping and self.compiling
        for kernels in () if is_cut_short else self._kernels(run):
            rehearse(kernels)
        self.compiling = False
        return not is_cut_short

    def _note_trial(self, snapshot: Snapshot) -> None:
        if self.paused or snapshot.stopped_because or monotonic() - self._tried_at >= _SECONDS_BETWEEN_TRIALS:
            self.trial, self._tried_at = self.run.trial(), monotonic()

    def _wait(self, run: Run, gain: int | None, search_seconds: float) -> None:
        arrived = monotonic()
        with self._orders:
            is_new_iteration, self._iteration = run.iterations > self._iteration, run.iterations
            self._steps = max(0, self._steps - is_new_iteration)
            while not self.stopping:
                now = monotonic()
                if self._is_watched() or (run.settings.time_limit and not self.paused):
                    self._watched_at = now
                elif now - self._watched_at >= SECONDS_TO_RETURN:
                    self.stop()
                due = arrived + delay(self._pace, gain=gain, search_seconds=search_seconds)
                if self.stopping or self._steps or (not self.paused and now >= due):
                    break
                self._turns.give_up(self, waited_for=not self.paused)
                if self.paused and not self._resting:
                    self._order(_resting=True)
                self._orders.wait(_SECONDS_BETWEEN_LOOKS if self.paused else due - now)
        self._wait_for_a_turn(run)

    def _wait_for_a_turn(self, run: Run) -> None:
        """With equal iterations, or step by step, the clocks do not matter."""
        while not self.stopping:
            if self._turns.take(self, run.seconds if run.settings.time_limit and not self.paused else 0.0):
                return
