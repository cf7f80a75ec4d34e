"""Shares a run's time between its solver and the work on its bound."""

import math
from collections.abc import Callable
from time import perf_counter

from mtsp.bounds.methods import is_small, work_on
from mtsp.bounds.proof import Proof
from mtsp.engine.compilation import KernelSet, compiled_elsewhere, rehearse_bound
from mtsp.solvers.settings import Settings

# Of the run's time: usually, on a problem that is small enough to solve exactly, and under `prove`.
_USUAL_SHARE, _SMALL_SHARE, _PROVING_SHARE = 0.07, 0.7, 0.9
_PROVING_SLICES = 10
# A solver that runs to be watched and measured gains nothing from the bound, and so gives it less.
_WATCHED_SHARE = 0.03
# A slice takes about as long as CSA does for so many stops of its children.
_SLICE_SECONDS, _CHILDRENS_STOPS_A_SLICE, _USUAL_POPULATION = 0.004, 12_000, 50
_LONGEST_TURN_SECONDS = 0.03


class Bounding:
    """Under a limit on iterations or stagnation it counts slices, not seconds, so that a seed repeats."""

    def __init__(self, proof: Proof, settings: Settings, *, wanted: bool) -> None:
        self._proof, small = proof, is_small(proof.problem)
        self._work = work_on(proof, prove=settings.prove) if wanted or settings.prove else None
        self._must_end = small or settings.prove
        self._by_clock = (
            settings.time_limit is not None and settings.iterations is settings.stagnation is None
        )
        self._share = _PROVING_SHARE if settings.prove else _SMALL_SHARE if small else _USUAL_SHARE
        self._slices_an_iteration = math.inf if small else _PROVING_SLICES if settings.prove else 1
        self._seconds, self._slices = 0.0, 0.0
        if settings.algorithm_for(proof.problem).watched and not self._must_end:
            stops = getattr(settings, "population", _USUAL_POPULATION) * proof.problem.size
            self._share = _WATCHED_SHARE
            self._slices_an_iteration = min(1, _WATCHED_SHARE * stops / _CHILDRENS_STOPS_A_SLICE)
            self._seconds, self._slices = _SLICE_SECONDS, 1  # Each slice is earned before it is taken.
        self._kernels = KernelSet.needed(proof.problem, settings)
        self._is_ready = self._has_missed_a_turn = False
        self.is_behind = False
        """Whether its last turn was too short, so that the solver should miss one."""

    @property
    def is_unfinished(self) -> bool:
        """Whether the run should wait for it, while there is time."""
        return self._must_end and self._has_work

    @property
    def _has_work(self) -> bool:
        return self._work is not None and not self._proof.is_done

    def _is_due(self, iterations: int, seconds: float) -> bool:
        """Not before the first iteration: routes come first, and good ones spare it work."""
        if not (iterations and self._has_work):
            return False
        if self._by_clock:
            return self._seconds < self._share * seconds
        return self._slices < self._slices_an_iteration * iterations

    def get_ready(self, iterations: int, has_routes: bool, is_stopped: Callable[[], bool]) -> None:
        """Load or compile its kernels off the clock: only if they are needed, and not before first routes."""
        elsewhere = compiled_elsewhere.get(self._kernels)
        if elsewhere and not elsewhere.is_set() and self._by_clock and not self._must_end:
            return  # The solver need not stand still meanwhile.
        is_next = has_routes and not self._by_clock and self._is_due(iterations + 1, 0.0)
        if not self._is_ready and (self._has_missed_a_turn or is_next):
            rehearse_bound(self._kernels, is_stopped)
            self._is_ready = not is_stopped()

    def take_turn(self, iterations: int, seconds: float, *, alone: bool) -> None:
        """Work while it is due, or is `alone` at work, but not for long."""
        if not self._is_ready:
            self._has_missed_a_turn = self._has_work if alone else self._is_due(iterations, seconds)
            self.is_behind = self._has_missed_a_turn and not self._by_clock
            return
        began = now = perf_counter()
        while now - began < _LONGEST_TURN_SECONDS and (
            self._has_work if alone else self._is_due(iterations, seconds + now - began)
        ):
            assert self._work is not None
            if next(self._work, True):
                self._work = None
            before, now = now, perf_counter()
            self._seconds, self._slices = self._seconds + now - before, self._slices + 1
        self.is_behind = self._is_due(iterations, seconds + now - began)
