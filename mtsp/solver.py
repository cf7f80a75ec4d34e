"""The interface between a run and a solver."""

from dataclasses import dataclass
from typing import Protocol

from mtsp.jit import Ints
from mtsp.snapshot import Origin
from mtsp.solution import Solution


@dataclass(slots=True)
class Standing:
    """Where a solver stands after a slice."""

    best: Solution
    iteration: int
    kept: tuple[float, float]
    """The shortest and the longest max among the solutions being worked on."""
    outcomes: tuple[int, int, int] = (0, 0, 0)
    """Mutations so far that ended better, the same and worse."""
    origin: Origin | None = None
    exhausted: bool = False
    settled: bool = True
    """False in the middle of an iteration, where only the clock and the user may end the run."""
    cooling: bool = False
    """True in the middle of an annealing, which finds nothing better until near its end."""


class Solver(Protocol):
    tidy_iterations: int
    """How many iterations without a better total end a run whose max is proved optimal."""

    def advance(self, seconds: float) -> Standing:
        """Work for a short slice, at most to the end of an iteration. The run is `seconds` old."""
        ...

    def trial(self) -> list[Ints]:
        """Between two slices: routes that it is working on or has just turned down, unchecked."""
        ...

    def close(self) -> None: ...
