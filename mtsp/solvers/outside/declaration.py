"""An outside solver under its name."""

from typing import Self

from mtsp.model.rules import ALL_RULES
from mtsp.solvers.algorithm import Algorithm
from mtsp.solvers.outside.programs import Program

_ADDED = "A solver that was added to mtsp, which checks and measures its routes."
NOT_HERE = "is not installed here. Only the command line and the library run code that a plan names."


class OwnSolver(str):
    """To tables, files and links it is only a name. So nothing that is read from one brings a program."""

    program: Program | None
    """None where a plan names it, until the command line or the library lets it run."""

    def __new__(cls, name: str, program: Program | None = None) -> Self:
        solver = super().__new__(cls, name)
        solver.program = program
        return solver

    @property
    def algorithm(self) -> Algorithm:
        """It is offered any problem, since its routes are checked against every rule."""
        return Algorithm(
            name=self,
            title=str(self),
            summary=_ADDED if self.program else f"This solver {NOT_HERE}",
            solver="mtsp.solvers.outside.solver:OutsideSolver",
            rules=tuple(rule.name for rule in ALL_RULES),
            threaded=False,
            needs_time_limit=True,
        )
