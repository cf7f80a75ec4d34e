"""Follows an outside solver's process, and checks and measures what it answers."""

import json
import math
import signal
from dataclasses import replace
from time import perf_counter

from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.interface import Solver, Status
from mtsp.solvers.outside.declaration import NOT_HERE, OwnSolver
from mtsp.solvers.outside.process import SolverProcess
from mtsp.solvers.settings import Settings
from mtsp.support.errors import InputError
from mtsp.support.words import quoted

_SLICE_SECONDS, _IMPORT_SECONDS = 0.02, 300
_FORM = "a list of routes, each a list of stops, such as [[1, 2], [3]]"


class OutsideSolver(Solver):
    """An iteration is an answer. A late one counts only if it is the first, or the solver then ends."""

    def __init__(self, problem: Problem, settings: Settings, start: Solution | None, bound: float) -> None:
        name, limit = settings.algorithm, settings.time_limit
        assert isinstance(name, OwnSolver)
        assert limit is not None
        if (program := name.program) is None:
            raise InputError(f"The solver {name} {NOT_HERE}")
        self._problem, self._name, self._limit = problem, str(name), limit
        self._first_by = limit + (program.overrun or limit + 5)
        self._end_by = 1.05 * limit + 0.25
        self._status = self._newest = Status(start, 0, seconds=0.0)
        request = program.request(problem, limit, settings.seed)
        try:
            self._process = SolverProcess(program, request, max(self._first_by, self._end_by))
        except OSError as error:
            raise self._failure(f"cannot be started: {error}.") from error
        self._made = perf_counter()

    def advance(self, seconds: float) -> Status:
        seconds, answer, exit_code = self._process.next_event(_SLICE_SECONDS)
        has_answered = self._status.iteration > 0
        if self._process.began is None and perf_counter() - self._made > _IMPORT_SECONDS:
            raise self._failure(f"was not imported within {_IMPORT_SECONDS} s, and was stopped.")
        if seconds >= (self._end_by if has_answered else self._first_by):
            if not has_answered:
                late = f"{self._first_by:g} s, at a time limit of {self._limit:g} s"
                raise self._failure(f"gave no routes within {late}, and was stopped.")
            return replace(self._status, seconds=self._limit)
        if exit_code is not None:
            self._check_end(exit_code)
            return replace(self._newest, seconds=seconds, finished=True)
        if answer is not None:
            self._newest = Status(self._better(answer), self._newest.iteration + 1, seconds=seconds)
            if seconds <= self._limit or not has_answered:
                self._status = self._newest
                return self._status
        # While it may still end by itself, the clock stands just short of the limit.
        return replace(self._status, seconds=min(seconds, math.nextafter(self._limit, 0)))

    def close(self) -> None:
        self._process.close()

    def _better(self, answer: str) -> Solution:
        try:
            new = Solution(self._problem, self._routes(answer))
        except InputError as error:
            raise error.after(f"The solver {self._name} gave invalid routes. ") from None
        return min(self._newest.best or new, new, key=lambda one: (one.shortfall, one.max, one.total))

    def _routes(self, answer: str) -> list[list[int]]:
        """Many programs write the depot at a route's ends, and a tensor is padded with it."""
        try:
            routes = json.loads(answer)
        except (ValueError, RecursionError):
            routes = None
        if not (isinstance(routes, list) and all(isinstance(route, list) for route in routes)):
            raise InputError(f"An answer is {_FORM}, not {quoted(answer)}.")
        crew = self._problem.crew
        for route, start, end in zip(routes, crew.starts.tolist(), crew.ends.tolist(), strict=False):
            if route[:1] == [start]:
                del route[0]
            while route[-1:] == [end]:
                del route[-1]
        return routes

    def _check_end(self, exit_code: int) -> None:
        if exit_code < 0:
            raise self._failure(f"crashed: {signal.strsignal(-exit_code)} (signal {-exit_code}).")
        if exit_code:
            words = self._process.last_words().rstrip(".") or "it said nothing"
            raise self._failure(f"failed with exit code {exit_code}: {words}.")
        if not self._newest.iteration:
            raise self._failure(f"ended without an answer, which is {_FORM}.")

    def _failure(self, words: str) -> InputError:
        return InputError(f"The solver {self._name} {words}")
