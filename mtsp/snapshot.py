"""What a run tells the world: the same records serve the progress bar, the page, replay and experiments."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mtsp.fitness import TOLERANCE
from mtsp.jit import Ints
from mtsp.settings import Settings
from mtsp.solution import Solution

StopReason = Literal["time_limit", "iterations", "stagnation", "exhausted", "optimal", "user"]


class Progress(NamedTuple):
    """One point of a convergence chart."""

    iteration: int
    seconds: float
    max: float
    total: float
    kept_best: float
    """The shortest and the longest max among the solutions that the solver works on now."""
    kept_worst: float
    better: int
    """How many mutations so far ended better than their parent, back at it, or otherwise."""
    same: int
    worse: int


@dataclass(frozen=True, eq=False)
class Origin:
    """How CSA came by a solution. Searching from `mutated` gives it again, step for step."""

    parent: Ints
    pair: tuple[int, int]
    mutated: Ints


@dataclass(frozen=True)
class Snapshot:
    """A run at one moment. `solution` is the best so far, and the same object until a better one is found."""

    solution: Solution
    lower_bound: float
    progress: Progress
    origin: Origin | None = None
    stopped_because: StopReason | None = None

    @property
    def iterations(self) -> int:
        return self.progress.iteration

    @property
    def seconds(self) -> float:
        """Search time: set-up counts; compilation and the time between two snapshots do not."""
        return self.progress.seconds

    @property
    def optimal(self) -> bool:
        """Whether the longest route is proved to be as short as possible."""
        return meets_bound(self.progress.max, self.lower_bound)


@dataclass(frozen=True, kw_only=True)
class Result(Snapshot):
    """The last snapshot of a run, with its settings as resolved and its history."""

    settings: Settings
    history: tuple[Progress, ...]


def meets_bound(longest: float, lower_bound: float) -> bool:
    return longest <= lower_bound * (1 + TOLERANCE)
