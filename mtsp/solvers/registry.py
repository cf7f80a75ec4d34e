"""Every solver, by name, and which of them `auto` stands for."""

from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from mtsp.model.problem import Problem
from mtsp.solvers.algorithm import Algorithm, Setting
from mtsp.solvers.csa.declaration import CSA
from mtsp.solvers.hybrid.declaration import HYBRID
from mtsp.solvers.outside.declaration import OwnSolver
from mtsp.solvers.outside.programs import Command, Function, is_reference
from mtsp.solvers.outside.versions import defining
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.support.errors import InputError, one_of
from mtsp.support.messages import remedy

AUTO = "auto"


class _Algorithms(dict[str, Algorithm]):
    def __missing__(self, name: str) -> Algorithm:
        """Any other name is a user's own solver, such as one that a kept plan was solved with."""
        return (name if isinstance(name, OwnSolver) else OwnSolver(name)).algorithm


ALGORITHMS = _Algorithms()


def register(algorithm: Algorithm) -> None:
    ALGORITHMS[str(algorithm.name)] = algorithm


def register_installed() -> None:
    """Those that installed packages offer. Only a run's own process imports one."""
    for point in sorted(entry_points(group="mtsp.solvers"), key=lambda point: point.name):
        register(OwnSolver(_unlike_ours(point.name), Function(f"{point.module}:{point.attr}")).algorithm)


def _unlike_ours(name: str) -> str:
    return f"own {name}" if name in BUILT_IN else name


for built_in in (CSA, HYBRID, *RIVALS):
    register(built_in)
BUILT_IN = (AUTO, *ALGORITHMS)
register_installed()


def name_of(solver: Any) -> str:
    if isinstance(solver, Command):
        return _unlike_ours(Path(solver.main).stem)
    return _unlike_ours(defining(solver).__name__.strip("<>")) if callable(solver) else solver


def as_name(solver: Any) -> str:
    """A function or a Command goes along with its name. A text names only what is registered."""
    if isinstance(solver, Command):
        return OwnSolver(name_of(solver), solver)
    return OwnSolver(name_of(solver), Function.of(solver)) if callable(solver) else solver


def allowed_to_run(solver: Any) -> Any:
    """For what the user has typed into the command line or the library: it may be package.module:function."""
    return (
        OwnSolver(solver, Function(solver, Path.cwd()))
        if type(solver) is str and is_reference(solver)
        else solver
    )


def as_saved(name: Any) -> Any:
    """What was saved must open, even if its solver is not here."""
    return OwnSolver(name) if type(name) is str and name not in (AUTO, *ALGORITHMS) else name


def candidates(name: str) -> tuple[Algorithm, ...]:
    """The algorithms that a name can stand for."""
    if isinstance(name, OwnSolver):
        return (name.algorithm,)
    one_of("The algorithm", name, (AUTO, *ALGORITHMS))
    return (CSA, HYBRID) if name == AUTO else (ALGORITHMS[name],)


def settings_of(*names: str) -> dict[str, Setting]:
    """Those of the named algorithms, or of all. Where two declare one name, the first counts."""
    found: dict[str, Setting] = {}
    for algorithm in (one for name in names or ALGORITHMS for one in candidates(name)):
        for setting in algorithm.settings:
            found.setdefault(setting.name, setting)
    return found


def choose_algorithm(name: str, problem: Problem, *, tuned: bool) -> Algorithm:
    """What a name stands for. `auto` is hybrid, whose routes are the shortest, unless CSA was `tuned`."""
    first, *others = candidates(name)
    return others[0] if others and (first.obstacle(problem) or not tuned) else first


def check_can_solve(algorithm: Algorithm, problem: Problem) -> None:
    if obstacle := algorithm.obstacle(problem):
        able = [name for name, other in ALGORITHMS.items() if not other.obstacle(problem)]
        raise InputError(obstacle, *(remedy(f"use the {name} solver", algorithm=name) for name in able[:1]))
