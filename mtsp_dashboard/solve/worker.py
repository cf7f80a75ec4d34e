"""A run on a thread of its own. It never calls Streamlit: the page reads it and gives it orders."""

import logging
import math
import threading
from collections.abc import Callable, Sequence
from time import monotonic

from mtsp import InputError, Snapshot
from mtsp.jit import Ints
from mtsp.replay import Recorder, Recording
from mtsp.run import Run, compile_kernels, is_compiled
from mtsp.settings import Settings
from mtsp_dashboard.solve.pace import Pace, delay

# As long as Streamlit keeps the session of a tab that has lost its connection.
SECONDS_TO_RETURN = 120.0
_SECONDS_BETWEEN_LOOKS = 0.5
_SECONDS_BETWEEN_TRIALS = 0.04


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
    ) -> None:
        """Start `run`. If `paused`, it goes as far as its first solution.

        Once nobody watches, it rests, and then ends unless they come back. In a race, it waits until its
        `rivals` are compiled too, since a compilation would slow it down.
        """
        self.run, self.number, self.paused = run, number, paused
        self._rivals = rivals
        self.compiling = self._needs_compiling(run)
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
        threading.Thread(target=self._work, name="mtsp-run", daemon=True).start()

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
        except InputError as error:
            self.error = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("A run failed")
            self.error = f"The solver failed with {error!r}. The terminal has the details."
        finally:
            self._order(ended=True)

    def _job(self) -> Recording | None:
        return self._drive(self.run).recording(self.run.result())

    def _needs_compiling(self, run: Run) -> bool:
        return not all(is_compiled(run.problem, settings) for settings in (*self._rivals, run.settings))

    def _drive(self, run: Run, *, linger: bool = True) -> Recorder:
        self.compiling = self._needs_compiling(run)
        for settings in (*self._rivals, run.settings):
            compile_kernels(run.problem, settings)
        self.compiling, self._iteration = False, 0
        recorder, best, gains, seconds = Recorder(), None, 0, 0.0
        for snapshot in run:
            self.run = run  # Not before it has routes, or the map would be empty for a moment.
            recorder.add(snapshot)
            self._note_trial(snapshot)
            is_gain = linger and snapshot.solution is not best
            if snapshot.stopped_because is None:
                self._wait_for_turn(snapshot, gains if is_gain else None, snapshot.seconds - seconds)
            best, gains, seconds = snapshot.solution, gains + is_gain, snapshot.seconds
        return recorder

    def _note_trial(self, snapshot: Snapshot) -> None:
        if self.paused or snapshot.stopped_because or monotonic() - self._tried_at >= _SECONDS_BETWEEN_TRIALS:
            self.trial, self._tried_at = self.run.trial(), monotonic()

    def _wait_for_turn(self, snapshot: Snapshot, gain: int | None, search_seconds: float) -> None:
        arrived = seen = monotonic()
        with self._orders:
            is_new_iteration, self._iteration = snapshot.iterations > self._iteration, snapshot.iterations
            self._steps = max(0, self._steps - is_new_iteration)
            while not self.stopping:
                if not self._is_watched():
                    if monotonic() - seen >= SECONDS_TO_RETURN:
                        self.stop()
                    else:
                        self._orders.wait(_SECONDS_BETWEEN_LOOKS)
                    continue
                seen = monotonic()
                due = arrived + delay(self._pace, gain=gain, search_seconds=search_seconds)
                if self._steps or (not self.paused and seen >= due):
                    return
                if self.paused and not self._resting:
                    self._order(_resting=True)
                self._orders.wait(_SECONDS_BETWEEN_LOOKS if self.paused else due - seen)
