"""`mtsp.experiment`: problems, solvers and seeds in, a DataFrame out."""

import hashlib
import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mtsp.experiments.design import Design
from mtsp.experiments.execute import Experiment, Given
from mtsp.experiments.folder import open_folder
from mtsp.experiments.frame import runs_frame
from mtsp.experiments.instances import instance_in
from mtsp.experiments.pool import open_pool
from mtsp.experiments.results import Record
from mtsp.io.sets import read_set
from mtsp.model.problem import Problem
from mtsp.solvers.outside.programs import Command, Function, Program, is_reference
from mtsp.solvers.outside.versions import defining
from mtsp.solvers.registry import name_of
from mtsp.support.errors import InputError

Source = str | os.PathLike[str] | Problem | np.ndarray
AnySolver = str | Callable[..., Any] | Command


def experiment(
    problems: Source | Iterable[Source] | Mapping[str, Problem | np.ndarray | Iterable[Problem]],
    solvers: AnySolver | Iterable[AnySolver | Mapping[str, AnySolver]] | Mapping[str, AnySolver],
    seeds: int | Iterable[int] = 1,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    salesmen: int | Iterable[int] | None = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **plan: Any,
) -> pd.DataFrame:
    """Run each solver on each problem with each seed, and return a row for each run.

    `problems` are names, paths, Problems or arrays; a mapping names them, and may hold lists as sets.
    `solvers` are names, functions or Commands; a mapping names your own. The other keywords are those of
    an experiment's plan. With a folder as `out`, a second call does only the runs that are missing.
    """
    sources, entered = _by_name("problem", _problems(problems)), _by_name("solver", _solvers(solvers))
    own = {name: solver for name, solver in entered.items() if solver != name}
    plan |= {"seeds": seeds, "time_limit": time_limit, "iterations": iterations, "salesmen": salesmen}
    design = Design.from_table(
        {key: _plain(value) for key, value in plan.items() if value is not None}
        | {"instances": list(sources), "algorithm": list(entered)}
        | {"solver": {name: _declared(name, solver) for name, solver in own.items()}}
    )
    programs: dict[str, Program] = {
        name: solver if isinstance(solver, Command) else Function.of(solver)
        for name, solver in own.items()
        if not isinstance(solver, str)
    }
    given = {name: _given(name, source, design.options_for(name)) for name, source in sources.items()}
    work = Experiment(design.allowed_to_run(Path(), programs), given)
    _tell_apart(work, (name for name, source in sources.items() if not isinstance(source, str | np.ndarray)))
    folder = nullcontext(lambda _: None) if out is None else open_folder(Path(out), work.results)
    with open_pool(scheduler, workers) as pool, folder as save:
        work.compile(pool)
        for _, end in work.run(pool):
            if isinstance(end, Record):
                save(end)
    if news := [*(f"Left out on {reason}" for reason in work.left_out), *work.results.failed()]:
        warnings.warn("\n".join(news[:10]), stacklevel=2)
    return runs_frame(work.results)


def _plain(value: Any) -> Any:
    """As TOML would have it."""
    if isinstance(value, Mapping):
        return {key: _plain(own) for key, own in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(own) for own in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _by_name(what: str, named: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    pairs = list(named)
    if twice := [name for name, count in Counter(name for name, _ in pairs).items() if count > 1]:
        raise InputError(
            f"Two {what}s are called {twice[0]!r}. Give them as a dict, each under its own name."
        )
    if not pairs:
        raise InputError(f"Give at least one {what}.")
    return dict(pairs)


def _several(given: Any) -> list[Any]:
    is_one = isinstance(given, str | np.ndarray | Mapping | pd.DataFrame) or not isinstance(given, Iterable)
    return [given] if is_one or callable(given) else list(given)


def _problems(problems: Any) -> Iterator[tuple[str, Any]]:
    for position, source in enumerate(_several(problems)):
        if isinstance(source, Mapping):
            yield from ((str(name), one) for name, one in source.items())
        elif isinstance(source, str | os.PathLike):
            yield os.fspath(source), os.fspath(source)
        else:
            name = source.name if isinstance(source, Problem) else "points"
            yield f"{name} {position}" if name in ("problem", "points") else name, source


def _given(name: str, source: Any, options: dict[str, Any]) -> Given:
    if isinstance(source, str | os.PathLike):
        return instance_in(Path(), os.fspath(source), options)
    if isinstance(source, np.ndarray):
        return read_set(source, **options)
    members = source if isinstance(source, Mapping) else dict(enumerate(_several(source)))
    if not (members and all(isinstance(one, Problem) for one in members.values())):
        raise InputError(
            f"{name} must be a name, a path, an array, a Problem or several, as mtsp.read makes."
        )
    if any(one.allow_unserved for one in members.values()):
        raise InputError(f"{name} lets stops go unserved, but routes for different stops cannot be compared.")
    if options:
        raise InputError(
            f"{name} has been read already, so it takes no {next(iter(options))}. Use its replace."
        )
    return source if isinstance(source, Problem) else {str(member): one for member, one in members.items()}


def _tell_apart(work: Experiment, names: Iterable[str]) -> None:
    """A digest leaves out the choices that a design holds, but it holds none for a ready Problem."""
    for name in names:
        for member in work.design.members(name):
            problem = work.instances[member]
            choices = (problem.rounding, problem.allow_idle, problem.open_routes, problem.max_stops)
            if choices != ("none", False, False, None):
                work.results.digests[member] += f"-{hashlib.sha256(repr(choices).encode()).hexdigest()[:8]}"


def _solvers(solvers: Any) -> Iterator[tuple[str, Any]]:
    for solver in _several(solvers):
        if isinstance(solver, Mapping):
            yield from ((str(name), one) for name, one in solver.items())
        else:
            yield name_of(solver), solver


def _declared(name: str, solver: Any) -> dict[str, Any]:
    """What the folder's plan says of it."""
    if isinstance(solver, Command):
        return {"command": solver.words} | ({"overrun": solver.overrun} if solver.overrun else {})
    if callable(solver):
        inner = defining(solver)
        return {"function": f"{inner.__module__}:{getattr(inner, '__qualname__', inner.__name__)}"}
    if not is_reference(solver):
        raise InputError(
            f"Only a function or a Command can be given a name, such as {name!r}, not {solver!r}."
        )
    return {"function": solver}
