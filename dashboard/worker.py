"""A run on a thread of its own. It never calls Streamlit: the page reads it and gives it orders."""

import atexit
import math
import threading
from collections.abc import Callable, Sequence
from statistics import fmean
from time import monotonic

from mtsp import Snapshot
from mtsp.engine.compilation import KernelSet, loaded, rehearse
from mtsp.engine.precompile import precompile
from mtsp.engine.run import Run, refuse_plainly_impossible
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.threads import start_thread
from mtsp.teaching.replay import Recorder, Recording

from .pace import Pace, delay
from .turns import Turns

# As long as Streamlit keeps the session of a tab that has lost its connection.
SECONDS_TO_RETURN = 120.0
_SECONDS_BETWEEN_LOOKS, _SECONDS_TO_END = 0.5, 3.0
_SECONDS_BETWEEN_TRIALS = _SECONDS_A_TURN = 0.04


class Worker:
    def __init__(
        self,
        run: Run,
        number: int,
        pace: Pace,
        is_watched: Callable[[], bool],
        *,
        paused: bool,
        rivals: Sequence[Settings] = (),
        turns: Turns | None = None,
    ) -> None:
        """Start `run`. If `paused`, it goes as far as its first solution.

        Once nobody watches, it rests, and then ends unless they come back. In a race, it waits until its
        `rivals` are compiled too, since a compilation would slow it down.
        """
        self.run, self.number, self.paused = run, number, paused
        self._rivals, self._turns, self._turn_began = rivals, turns or Turns(1), 0.0
        self.compiling = self._needs_compiling(run)
        self.share_compiled = 0.0
        self.stopping = self.ended = False
        self.recording: Recording | None = None
        self.error: str | None = None
        self.trial: list[Ints] = []
        """Routes that the run tried a moment ago."""
        self._tried_at = -math.inf
        self._pace, self._is_watched = pace, is_watched
        self._orders = threading.Condition()
        self._resting = False
        self._steps, self._iteration = 0, 0
        atexit.register(self._end_with_python)
        start_thread(self._work, lambda error: self._order(error=error, ended=True))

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

    def _work(self) -> None:
        try:
            self.recording = self._job()
        finally:
            self._turns.give_up(self)
            atexit.unregister(self._end_with_python)

    def _end_with_python(self) -> None:
        """SciPy spoils the exit if a thread still holds a factorisation, as the work on the bound does."""
        self.stop()
        if not self.compiling:
            self.wait_until_quiet(_SECONDS_TO_END)

    def _job(self) -> Recording | None:
        return self._drive(self.run).recording(self.run.result())

    def _kernels(self, run: Run) -> set[KernelSet]:
        return {KernelSet.needed(run.problem, settings) for settings in (*self._rivals, run.settings)}

    def _needs_compiling(self, run: Run) -> bool:
        return not self._kernels(run) <= loaded

    def _drive(self, run: Run, *, recorded: bool = True) -> Recorder:
        refuse_plainly_impossible(run.problem)
        self.compiling = self._needs_compiling(run)
        under_way = [precompile(kernels) for kernels in self._kernels(run)]
        for precompilation in under_way:
            while not precompilation.ended.wait(_SECONDS_BETWEEN_LOOKS / 5):
                self.share_compiled = fmean(one.share for one in under_way)
        for kernels in self._kernels(run):
            rehearse(kernels)
        self.compiling, self._iteration = False, 0
        recorder, best, gains, seconds = Recorder(), None, 0, 0.0
        self._turns.take(self)
        for snapshot in run:
            if snapshot is None:
                if run.stopped_because is None:
                    self._wait(run, None, 0.0)
                continue
            self.run = run  # Not before it has routes, or the map would be empty for a moment.
            if recorded:
                recorder.add(snapshot)
                self._note_trial(snapshot)
            is_gain = snapshot.solution is not best
            if snapshot.stopped_because is None:
                self._wait(run, gains if is_gain else None, snapshot.seconds - seconds)
            best, gains, seconds = snapshot.solution, gains + is_gain, snapshot.seconds
        return recorder

    def _note_trial(self, snapshot: Snapshot) -> None:
        if self.paused or snapshot.stopped_because or monotonic() - self._tried_at >= _SECONDS_BETWEEN_TRIALS:
            self.trial, self._tried_at = self.run.trial(), monotonic()

    def _wait(self, run: Run, gain: int | None, search_seconds: float) -> None:
        self._keep_pace(run.iterations, gain, search_seconds)
        if run.seconds >= self._turn_began + _SECONDS_A_TURN:
            self._turn_began = run.seconds
            self._turns.give_up(self)
        self._turns.take(self)

    def _keep_pace(self, iterations: int, gain: int | None, search_seconds: float) -> None:
        arrived = seen = monotonic()
        with self._orders:
            is_new_iteration, self._iteration = iterations > self._iteration, iterations
            self._steps = max(0, self._steps - is_new_iteration)
            while not self.stopping:
                if not self._is_watched():
                    self._turns.give_up(self)
                    if monotonic() - seen >= SECONDS_TO_RETURN:
                        self.stop()
                    else:
                        self._orders.wait(_SECONDS_BETWEEN_LOOKS)
                    continue
                seen = monotonic()
                due = arrived + delay(self._pace, gain=gain, search_seconds=search_seconds)
                if self._steps or (not self.paused and seen >= due):
                    return
                self._turns.give_up(self)
                if self.paused and not self._resting:
                    self._order(_resting=True)
                self._orders.wait(_SECONDS_BETWEEN_LOOKS if self.paused else due - seen)
