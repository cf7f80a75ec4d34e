"""Compiles the kernels that a run needs, or loads them from the cache, outside its clock."""

import threading
from collections.abc import Callable
from contextlib import closing
from pkgutil import resolve_name
from typing import NamedTuple

import numpy as np

from mtsp.bounds.lower import lower_bound
from mtsp.bounds.methods import rehearse_methods
from mtsp.model.distances import MOST_TABULATED, is_tabulated
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.solvers.algorithm import Variant
from mtsp.solvers.interface import Solver
from mtsp.solvers.registry import ALGORITHMS
from mtsp.solvers.settings import Settings
from mtsp.support.garbage import rare_collections


class KernelSet(NamedTuple):
    algorithm: str
    tabulated: bool
    """Whether distances are looked up or computed."""
    variant: str = ""
    proving: bool = False

    @classmethod
    def needed(cls, problem: Problem, settings: Settings) -> "KernelSet":
        algorithm = settings.algorithm_for(problem)
        tabulated = is_tabulated(problem) or (algorithm.tabulates_rules and bool(problem.rules))
        return cls(algorithm.name, tabulated, algorithm.variant_for(problem).name, settings.prove)

    @property
    def declared(self) -> Variant:
        return ALGORITHMS[self.algorithm].variant(self.variant)


loaded: set[KernelSet] = set()
"""Those whose solver is ready. The bound's kernels follow once a run has routes."""
compiled_elsewhere: dict[KernelSet, threading.Event] = {}
"""Set once another process has compiled the bound's kernels too."""
_bounds_loaded: set[tuple[bool, bool]] = set()
_compiling = threading.Lock()
_SECONDS_BETWEEN_LOOKS = 0.1


def make_solver(
    problem: Problem, settings: Settings, start: Draft | None, bound: float, like: Draft | None = None
) -> Solver:
    make = resolve_name(ALGORITHMS[settings.algorithm].variant_for(problem).solver)
    return make(problem, settings, start, bound, like) if like else make(problem, settings, start, bound)


def compile_kernels(problem: Problem, settings: Settings) -> None:
    rehearse(KernelSet.needed(problem, settings))


def rehearse(kernels: KernelSet) -> None:
    if kernels not in loaded:
        with _compiling, rare_collections():
            if kernels not in loaded:  # Another thread may have done it meanwhile.
                _run_briefly(kernels)
                loaded.add(kernels)


def rehearse_bound(kernels: KernelSet, is_stopped: Callable[[], bool] = lambda: False) -> None:
    kind, elsewhere = (kernels.tabulated, kernels.proving), compiled_elsewhere.get(kernels)
    if kind in _bounds_loaded:
        return
    while elsewhere and not (is_stopped() or elsewhere.wait(_SECONDS_BETWEEN_LOOKS)):
        pass
    if not is_stopped():
        with _compiling, rare_collections():
            rehearse_methods(_made_up(kernels), prove=kernels.proving)
        _bounds_loaded.add(kind)


def _made_up(kernels: KernelSet) -> Problem:
    points = np.random.default_rng(0).random((30 if kernels.tabulated else MOST_TABULATED + 1, 2))
    return Problem.from_coordinates(points, 2)


def _run_briefly(kernels: KernelSet) -> None:
    plain = _made_up(kernels)
    bound = lower_bound(plain)
    for own, rules, iterations in kernels.declared.rehearsals:
        brief = Settings(algorithm=kernels.algorithm, workers=2, iterations=iterations, **own)
        with closing(make_solver(plain.replace(**rules), brief, None, bound)) as solver:
            solver.rehearse()
            while solver.advance(0.0).iteration < iterations:
                pass
