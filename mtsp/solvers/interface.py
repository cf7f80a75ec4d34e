"""The interface between a run and a solver."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from mtsp.model.solution import Draft, Solution
from mtsp.support.arrays import Ints


@dataclass(frozen=True, eq=False)
class Parentage:
    """How CSA came by a solution. Searching from `mutated` gives it again, step for step."""

    parent: Ints
    pair: tuple[int, int]
    mutated: Ints


@dataclass(slots=True)
class Status:
    """Where a solver stands after a slice."""

    best: Solution | None
    """None while it has no valid solution. The same object until it has a better one."""
    iteration: int
    kept: tuple[float, float] | None = None
    """The shortest and the longest max among the solutions being worked on."""
    outcomes: tuple[int, int, int] = (0, 0, 0)
    """Mutations so far that ended better, the same and worse."""
    origin: Parentage | None = None
    exhausted: bool = False
    settled: bool = True
    """False in the middle of an iteration, where only the clock and the user may end the run."""
    cooling: bool = False
    """True in the middle of an annealing, which finds nothing better until near its end."""
    lower_bound: float = 0.0
    """What it has proved. The run keeps the highest bound that it has heard of."""
    fairness_cost: float | None = None
    """How much less the total of `best` could be with the same longest route, as far as it has looked."""
    free: Draft | None = None
    """Beside a plan like another: the best that it has found with no regard to that."""
    seconds: float | None = None
    """How old the run is, if the solver keeps the clock, as one in another process must."""
    finished: bool = False
    """It has ended by itself."""


class Solver(ABC):
    """Made as `Solver(problem, resolved settings, start or None, lower bound)`.

    If its algorithm `keeps_salesmen`, the plan to be `like` may follow.
    """

    tidy_iterations = 0
    """How many iterations without a better total end a run whose max is proved optimal."""

    takes_any_routes = True
    """False if it wants more of a solution than a short longest route, which is all that a proof finds."""

    @abstractmethod
    def advance(self, seconds: float) -> Status:
        """Work for a short slice, at most to the end of an iteration. The run is `seconds` old."""

    def learn(self, bound: float, solution: Solution | None) -> None:  # noqa: B027
        """Between two slices: the bound as it stands, and any better solution that a proof has found."""

    def trial(self) -> list[Ints]:
        """Between two slices: routes that it is working on or has just turned down, unchecked."""
        return []

    def rehearse(self) -> None:  # noqa: B027
        """Call the kernels that only a long run would reach."""

    def close(self) -> None:  # noqa: B027
        """Let go of threads."""
