"""The outside solvers that a plan names. Reading a plan gives only their names, and touches none of them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mtsp.solvers.outside.declaration import OwnSolver
from mtsp.solvers.outside.programs import OVERRUN, Command, Function, Program, is_reference
from mtsp.solvers.registry import BUILT_IN
from mtsp.support.errors import InputError

Declared = Mapping[str, Mapping[str, Any]]
"""A plan's `[solver.NAME]` tables."""


def checked_solvers(tables: object, algorithms: tuple[Any, ...]) -> Declared:
    if not (isinstance(tables, dict) and all(isinstance(own, dict) for own in tables.values())):
        raise InputError("solver needs a name, as in [solver.mine].")
    for name, own in tables.items():
        try:
            _check(name, own, algorithms)
        except InputError as error:
            raise error.after(f"[solver.{name}]: ") from error
    return tables


def _check(name: str, table: Mapping[str, Any], algorithms: tuple[Any, ...]) -> None:
    if name in BUILT_IN or not name.strip():
        raise InputError("Your solver needs a name of its own.")
    if name not in algorithms:
        raise InputError("It is not listed under algorithm.")
    if table.keys() - {"overrun"} not in ({"function"}, {"command"}):
        raise InputError("It takes either function or command, and perhaps overrun.")
    OVERRUN.checked(table.get("overrun"))
    if "command" in table:
        Command(table["command"])
    elif not isinstance(table["function"], str):
        raise InputError('A function is written "package.module:function".')


def as_named(algorithm: Any, declared: Declared) -> Any:
    return OwnSolver(algorithm) if algorithm in declared or is_reference(algorithm) else algorithm


def program_of(name: str, declared: Declared, folder: Path) -> Program:
    """Only for a plan that the user gave to the command line or the library."""
    table = declared.get(name, {"function": str(name)})
    if "command" in table:
        return Command(table["command"], folder=folder, overrun=table.get("overrun"))
    return Function(table["function"], folder.absolute(), table.get("overrun"))
