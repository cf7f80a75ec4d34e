"""Split stops among m salesmen so that the longest route is as short as possible.

What is listed here is public and stays compatible. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mtsp.engine.run import iterate as iterate
    from mtsp.engine.run import solve as solve
    from mtsp.engine.snapshot import Fewest as Fewest
    from mtsp.engine.snapshot import Result as Result
    from mtsp.engine.snapshot import Snapshot as Snapshot
    from mtsp.experiments.library import experiment as experiment
    from mtsp.experiments.table.formats import table as table
    from mtsp.io.sets import read_set as read_set
    from mtsp.io.sources import read as read
    from mtsp.io.write.loading import read_plan as read_plan
    from mtsp.io.write.loading import read_solution as read_solution
    from mtsp.io.write.saving import write as write
    from mtsp.model.difference import difference as difference
    from mtsp.model.distances import distance_matrix as distance_matrix
    from mtsp.model.problem import Problem as Problem
    from mtsp.model.salesman import Salesman as Salesman
    from mtsp.model.solution import Solution as Solution
    from mtsp.planning.fewest import fewest_salesmen as fewest_salesmen
    from mtsp.solvers.outside.programs import Command as Command
    from mtsp.support.errors import InputError as InputError

# Imported on first use: numba and scipy take a second, which `mtsp --help` should not wait for.
_HOMES = {
    "Command": "solvers.outside.programs",
    "Fewest": "engine.snapshot",
    "InputError": "support.errors",
    "Problem": "model.problem",
    "Result": "engine.snapshot",
    "Salesman": "model.salesman",
    "Snapshot": "engine.snapshot",
    "Solution": "model.solution",
    "difference": "model.difference",
    "distance_matrix": "model.distances",
    "experiment": "experiments.library",
    "fewest_salesmen": "planning.fewest",
    "iterate": "engine.run",
    "read": "io.sources",
    "read_plan": "io.write.loading",
    "read_set": "io.sets",
    "read_solution": "io.write.loading",
    "solve": "engine.run",
    "table": "experiments.table.formats",
    "write": "io.write.saving",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mtsp' has no attribute {name!r}")
    return getattr(import_module(f"mtsp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
