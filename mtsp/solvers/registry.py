"""Every solver, by name, and which of them `auto` stands for."""

from mtsp.model.problem import Problem
from mtsp.solvers.algorithm import Algorithm, Setting
from mtsp.solvers.csa.declaration import CSA
from mtsp.solvers.hybrid.declaration import HYBRID
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.support.errors import InputError, one_of
from mtsp.support.messages import remedy

AUTO = "auto"
ALGORITHMS: dict[str, Algorithm] = {}


def register(algorithm: Algorithm) -> None:
    ALGORITHMS[algorithm.name] = algorithm


for built_in in (CSA, HYBRID, *RIVALS):
    register(built_in)


def candidates(name: str) -> tuple[Algorithm, ...]:
    """The algorithms that a name can stand for."""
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
