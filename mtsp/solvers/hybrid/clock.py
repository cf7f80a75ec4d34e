"""A run's time, in ticks: read off the real clock under a time limit, and counted otherwise."""

import math

from mtsp.solvers.settings import Settings

# Roughly, on a laptop. It only shapes the schedule: under a time limit, rounds follow the real clock.
_SECONDS_A_TICK = 0.003


class Clock:
    def __init__(self, settings: Settings, stops: int) -> None:
        self.ticks = max(8, stops // 2500)
        """In an iteration. Each walks all routes a few times, which must not outweigh its steps."""
        by_clock = (settings.time_limit or math.inf) / _SECONDS_A_TICK
        by_count = math.inf if settings.iterations is None else float(settings.iterations * self.ticks)
        self._timed = by_count > 2 * by_clock
        self.end = by_clock if self._timed else by_count
        self.iteration, self.now = -1, 0.0
        self.stride = self.mean_stride = float(self.ticks)
        """How far the last iteration moved the clock, and how far they do of late."""

    @property
    def left(self) -> float:
        return self.end - self.now

    def read(self, seconds: float) -> None:
        """Before an iteration."""
        now = seconds / _SECONDS_A_TICK if self._timed else float(max(0, self.iteration) * self.ticks)
        if self.iteration > 0:
            self.stride = now - self.now
            self.mean_stride += (self.stride - self.mean_stride) / min(self.iteration, 20)
        self.now = now
