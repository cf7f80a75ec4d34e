"""What a run tells the world: the same records serve the progress bar, the page, replay and experiments."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from mtsp.kernels.fitness import meets_bound
from mtsp.model.solution import Solution
from mtsp.support.notebook import shown
from mtsp.support.words import counted

if TYPE_CHECKING:  # Reading and writing a solution loads no solver.
    from plotly.graph_objects import Figure

    from mtsp.bounds.proof import Certificate
    from mtsp.solvers.interface import Parentage
    from mtsp.solvers.settings import Settings

StopReason = Literal[
    "time_limit", "iterations", "stagnation", "exhausted", "finished", "optimal", "bound_met", "user"
]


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
    lower_bound: float = 0.0


class Likeness(NamedTuple):
    """Of a plan that was to be like another."""

    returning: int
    """How many stops both serve."""
    kept: int
    """How many of those have the same salesman."""
    cost: float | None
    """By what share its longest route passes that of a brief free search. None if that is not known."""

    @property
    def changed_hands(self) -> int:
        return self.returning - self.kept


def likeness_text(likeness: Likeness) -> str:
    returning, kept, cost = likeness
    words = f"{likeness.changed_hands:,} of {counted(returning, 'returning stop')} changed hands."
    if cost is None or not kept:
        return words
    costs = f"makes the longest route {cost:.1%} longer than" if cost >= 0.0005 else "costs nothing against"
    return f"{words} Keeping {'them' if kept == returning else 'the rest'} {costs} a brief free search."


@dataclass(frozen=True, repr=False)
class Snapshot:
    """A run at one moment. `solution` is the best so far, and the same object until a better one is found."""

    solution: Solution
    lower_bound: float
    progress: Progress
    origin: "Parentage | None" = None
    stopped_because: StopReason | None = None
    certificate: "Certificate | None" = field(default=None, compare=False)
    """Internal: the multipliers behind the highest Lagrangian bound so far."""
    fairness_cost: float | None = None
    """What sharing the work fairly has added to the total; None until hybrid has measured it."""
    likeness: Likeness | None = None
    """At the end of a run with `like`."""

    @property
    def iterations(self) -> int:
        return self.progress.iteration

    @property
    def seconds(self) -> float:
        """Search time: set-up counts; compilation and the time between two snapshots do not."""
        return self.progress.seconds

    @property
    def optimal(self) -> bool:
        """Whether the longest route is proved to be as short as possible, with no rule left out."""
        return self.meets_bound and not self.solution.problem.left_out

    @property
    def meets_bound(self) -> bool:
        """Internal: the same for the problem as it was read."""
        if self.solution.unserved and not self.solution.max:  # A bound of 0 may only say that none is known.
            return self.stopped_because in ("optimal", "bound_met")
        return meets_bound(self.progress.max, self.lower_bound)

    def __repr__(self) -> str:
        solution = self.solution
        return (
            f"<{type(self).__name__}: {len(solution.routes)} routes, max {solution.max:g}, "
            f"total {solution.total:g}, lower bound {self.lower_bound:g}, "
            f"{counted(self.iterations, 'iteration')} in {self.seconds:.3g} s, "
            f"stopped because {self.stopped_because!r}>"
        )

    def _repr_html_(self) -> str:
        return shown("summary:of_snapshot", self)


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Snapshot):
    """The last snapshot of a run, with its settings as resolved and its history."""

    settings: "Settings"
    history: tuple[Progress, ...]

    def plot(self) -> "Figure":
        """How the longest route, the total and the bound went during the run."""
        return shown("figures:convergence", self)


@dataclass(frozen=True, kw_only=True, repr=False)
class Fewest(Result):
    """The solution for the smallest m found. `seconds` and `iterations` count the search for m too."""

    limit: float
    proved: bool
    """Whether one salesman fewer is impossible. If not, no such solution was found, but one may exist."""
