"""How the time allowed is shared among rounds of annealing, and how each round cools."""

import math
from typing import NamedTuple

from mtsp.hybrid.cost import Climate
from mtsp.hybrid.tuning import K

STEPS_A_TICK = 1000


class Stage(NamedTuple):
    """The `members` best solutions, or new ones in the first stage, each get a round of annealing."""

    members: int
    ticks: float
    """Of each round."""
    fresh: bool


def plan(ticks: float, stops: int, workers: int) -> list[Stage]:
    """Halve the members and double their rounds from stage to stage, until one has all the workers."""
    shortest = max(16.0, K["short"] * stops / STEPS_A_TICK)
    prelude = Stage(workers, min(K["pre"] * ticks, shortest), True)
    ticks -= prelude.ticks
    stages = 1
    while 2 ** stages * (stages + K["last"]) * shortest <= ticks * workers and 2**stages <= K["most"] * workers:
        stages += 1
    share = ticks / (stages - 1 + K["last"])
    sizes = [workers * math.ceil(2**stage / workers) for stage in range(stages - 1, 0, -1)]
    contests = [Stage(size, share * workers / size, not k) for k, size in enumerate(sizes)]
    return [prelude, *contests, Stage(1, share * K["last"], False)]


class Cooling(NamedTuple):
    unit: float
    route: float
    """A typical route's length."""
    fresh: bool
    polishing: bool
    ceiling: float = 0.0
    """If above 0, the round only shortens the total, and no route may grow past this."""

    def climate(self, progress: float) -> Climate | None:
        """The climate at a point of the round, from 0 to 1. None is a turn for Lin-Kernighan."""
        unit = self.unit
        first = K["lk0"] * (self.fresh and self.polishing)
        last = 1.0 - K["cold"]
        frozen = last - K["lk"] * self.polishing
        if progress < first or frozen <= progress < last:
            return None
        if self.ceiling:
            return Climate(_between(unit, 0.01 * unit, progress), 0.01 * unit, 1.0, self.ceiling)
        if progress < frozen:
            done = (progress - first) / (frozen - first)
            temperature = _between(K["T0"] if self.fresh else K["TR"], K["T1"], done) * unit
            softness = _between(max((K["S0"] if self.fresh else K["SR"]) * self.route, unit), K["S1"] * unit, done)
            return Climate(temperature, softness, _between(K["e0"], K["e1"], done), 0.0)
        done = (progress - last) / (1.0 - last)
        return Climate(_between(K["T1"], K["T2"], done) * unit, _between(K["S1"], K["S2"], done) * unit, K["e1"], 0.0)


def _between(first: float, last: float, done: float) -> float:
    return first * (last / first) ** done
