"""Split stops among m salesmen so that the longest route is as short as possible.

What is listed here is public and stays compatible. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mtsp.crew import Salesman as Salesman
    from mtsp.errors import InputError as InputError
    from mtsp.fewest import Fewest as Fewest
    from mtsp.fewest import fewest_salesmen as fewest_salesmen
    from mtsp.formats import write as write
    from mtsp.problem import Problem as Problem
    from mtsp.run import iterate as iterate
    from mtsp.run import solve as solve
    from mtsp.snapshot import Result as Result
    from mtsp.snapshot import Snapshot as Snapshot
    from mtsp.solution import Solution as Solution
    from mtsp.sources import read as read
    from mtsp.sources import read_solution as read_solution

# Imported on first use: numba and scipy take a second, which `mtsp --help` should not wait for.
_HOMES = {
    "Fewest": "fewest",
    "InputError": "errors",
    "Problem": "problem",
    "Result": "snapshot",
    "Salesman": "crew",
    "Snapshot": "snapshot",
    "Solution": "solution",
    "fewest_salesmen": "fewest",
    "iterate": "run",
    "read": "sources",
    "read_solution": "sources",
    "solve": "run",
    "write": "formats",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mtsp' has no attribute {name!r}")
    return getattr(import_module(f"mtsp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
