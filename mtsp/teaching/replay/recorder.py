"""A run's improvements, in bounded memory."""

from dataclasses import dataclass

from mtsp.engine.snapshot import Progress, Result, Snapshot
from mtsp.solvers.csa.sequence import sequence_length, to_sequence
from mtsp.solvers.interface import Parentage
from mtsp.support.arrays import Ints

MOST_IMPROVEMENTS = 200
MOST_POSITIONS = 250_000
"""Of all kept improvements together, though there is always room for the first and the best."""


@dataclass(frozen=True, eq=False)
class Improvement:
    progress: Progress
    sequence: Ints
    origin: Parentage | None


@dataclass(frozen=True, eq=False)
class Recording:
    result: Result
    improvements: tuple[Improvement, ...]
    """From the first solution to the best."""
    improvement_count: int
    """How many there were before thinning."""


class Recorder:
    """Keeps the first solution, the latest, and an ever thinner, even sample of those between."""

    def __init__(self) -> None:
        self._sample: list[Improvement] = []
        self._latest: Snapshot | None = None
        self._count, self._stride = 0, 1

    def add(self, snapshot: Snapshot) -> None:
        if self._latest is not None and snapshot.solution is self._latest.solution:
            return
        if self._count % self._stride == 0:
            self._sample.append(_improvement(snapshot))
        self._latest, self._count = snapshot, self._count + 1
        room = min(MOST_IMPROVEMENTS, MOST_POSITIONS // sequence_length(snapshot.solution.problem))
        if len(self._sample) >= max(2, room):
            self._sample, self._stride = self._sample[::2], 2 * self._stride

    def recording(self, result: Result) -> Recording:
        self.add(result)
        assert self._latest is not None
        kept = self._sample
        if kept[-1].progress is not self._latest.progress:
            kept = [*kept, _improvement(self._latest)]
        return Recording(result, tuple(kept), self._count)


def _improvement(snapshot: Snapshot) -> Improvement:
    return Improvement(snapshot.progress, to_sequence(snapshot.solution), snapshot.origin)
