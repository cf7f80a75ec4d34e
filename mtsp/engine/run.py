"""Drives any solver in short slices."""

import math
from collections.abc import Callable, Generator
from contextlib import closing
from inspect import signature
from time import perf_counter
from typing import Any, Literal, ParamSpec, TypeVar

from mtsp.bounds.impossible import more_or_less, no_solution_exists, rules_in_the_way
from mtsp.bounds.lower import lower_bound
from mtsp.bounds.proof import Certificate, Proof
from mtsp.engine.bounding import Bounding
from mtsp.engine.compilation import KernelSet, compile_kernels, loaded, make_solver
from mtsp.engine.history import History
from mtsp.engine.like import made_like
from mtsp.engine.snapshot import Progress, Result, Snapshot, StopReason
from mtsp.engine.start import start_for
from mtsp.engine.stop import Moment, rule_for
from mtsp.kernels.fitness import meets_bound
from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.from_now import from_now
from mtsp.model.problem import Problem
from mtsp.model.resemblance import resembling
from mtsp.model.solution import Solution
from mtsp.model.stored import Plan, draft_of
from mtsp.solvers.interface import Solver, Status
from mtsp.solvers.outside.programs import Command
from mtsp.solvers.registry import ALGORITHMS, AUTO, allowed_to_run, check_can_solve
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import counted

_Keywords = ParamSpec("_Keywords")
_Returned = TypeVar("_Returned")
_MORE_TIME = remedy("give it more time", time_limit=...)


def solve(
    problem: Problem,
    *,
    algorithm: str | Callable[..., Any] | Command = AUTO,
    seed: int = 1,
    workers: int | None = None,
    start: Plan | None = None,
    like: Plan | None = None,
    now: str | float | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    stagnation: int | None = None,
    until_exhausted: bool = False,
    prove: bool = False,
    population: int | None = None,
    theta: float | None = None,
    mutation: Literal["reverse", "move", "reverse2", "reverse3", "mixed"] | None = None,
    neighbours: int | None = None,
    local_search: Literal["reverse-move", "2-opt"] | None = None,
    restart: int | None = None,
    then: Literal["fair", "total"] | None = None,
    compact: bool | None = None,
    **others: Any,
) -> Result:
    """Solve `problem`, from the plan `start` if one is given. With `like`, stops keep their salesmen in that.

    Either may be a solution of another problem: stops and salesmen are matched by name. With `now`, such as
    "10:30", `start` is under way: its past stays, and the rest is planned again, like it.

    The first stop rule that is met ends the run: `time_limit`, `iterations`, `stagnation` or
    `until_exhausted`. Those from `population` on are an algorithm's own, and None leaves each to it.
    The `others` are the settings of a rival. `algorithm` may also be your own solver: a `Command`, or a
    function `f(problem, time_limit, seed)` that returns routes, or yields better and better ones.
    """
    run = _run(**{name: value for name, value in locals().items() if name != "others"}, **others)
    for _ in run:
        pass
    return run.result()


def _with_keywords_of(
    model: Callable[_Keywords, object],
) -> Callable[[Callable[..., _Returned]], Callable[_Keywords, _Returned]]:
    def decorate(function: Callable[..., _Returned]) -> Callable[_Keywords, _Returned]:
        returns = signature(function).return_annotation
        vars(function)["__signature__"] = signature(model).replace(return_annotation=returns)
        return function

    return decorate


@_with_keywords_of(solve)
def iterate(problem: Problem, **keywords: Any) -> Generator[Snapshot, None, None]:
    """Like `solve`, but yield a snapshot after each iteration, and now and then during a long one."""
    return _snapshots(_run(problem, **keywords))


def _run(
    problem: Problem,
    algorithm: Any = AUTO,
    start: Plan | None = None,
    like: Plan | None = None,
    now: str | float | None = None,
    **settings: Any,
) -> "Run":
    if not isinstance(problem, Problem):
        raise InputError(f"Give a Problem, which mtsp.read makes, not this {type(problem).__name__}.")
    optional = {name for name, keyword in signature(solve).parameters.items() if keyword.default is None}
    given = {name: value for name, value in settings.items() if value is not None or name not in optional}
    if now is not None:
        start, like = from_now(start, problem, now), start if like is None else like
        problem = start.problem
    return Run(problem, Settings(algorithm=allowed_to_run(algorithm), **given), start, like=like)


def _snapshots(run: "Run") -> Generator[Snapshot, None, None]:
    yield from filter(None, run)
    if run.latest is None:
        run.result()  # Says that there is no solution.


class Run:
    """One run, to be iterated once. Other threads may call `stop` and read `history` and `latest`."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Plan | None = None,
        *,
        like: Plan | None = None,
        bounded: bool = True,
    ) -> None:
        """`start` and `like` are carried over to `problem`. The start is then mended, here or by the solver.

        Unless it is `bounded` or is to prove, all its time goes to the solver, and it keeps the quick bound.
        """
        self.problem = problem
        self.settings = settings.resolved(problem)
        algorithm = ALGORITHMS[self.settings.algorithm]
        check_can_solve(algorithm, problem)
        if like is not None and not algorithm.keeps_salesmen:
            raise InputError(
                f"{algorithm.title} cannot make a plan like another.",
                remedy("use the hybrid solver", algorithm="hybrid"),
                remedy("only start from that plan", start=...),
            )
        self._like, self._model = like, None if like is None else draft_of(like, problem)
        self._given = self._model if start is None or start is like else draft_of(start, problem)
        self.start = self._given and start_for(self._given, mend=not algorithm.variant_for(problem).name)
        self.keeps_looks = not algorithm.watched
        """Whether its last routes get the start's salesmen, direction and order, where that is free."""
        self.enough = math.inf
        """A bound above this needs no more work."""
        self.bound = 0.0
        """For solutions with all the stops that can be served alone. Infinite if none can exist."""
        self._bounded, self._watched = bounded, algorithm.watched and not settings.prove
        self._takes_any_routes = settings.prove or (settings.algorithm == AUTO and not algorithm.watched)
        self.history = History()
        self.latest: Snapshot | None = None
        """None until there is a valid solution."""
        self.iterations, self.seconds = 0, 0.0
        self.stopped_because: StopReason | None = None
        self._stop_asked = False
        self.solver: Solver | None = None
        """Internal. Between two slices, and only for the thread that iterates."""

    def stop(self) -> None:
        """End the run after the current slice."""
        self._stop_asked = True

    def trial(self) -> list[Ints]:
        """The routes that the solver is trying. Only for the thread that iterates."""
        return self.solver.trial() if self.solver else []

    def result(self) -> Result:
        if self.latest is None and self.bound == math.inf:
            raise no_solution_exists(self.problem)
        if self.latest is None and self.stopped_because:
            ways = [_MORE_TIME, *(more_or_less(self.problem) if self.problem.day.restricted else ())]
            effort = (
                counted(self.iterations, "iteration")
                if self.stopped_because == "iterations"
                else f"{self.seconds:.3g} s"
            )
            raise InputError(
                f"No valid plan was found in {effort}, though one may exist.{rules_in_the_way(self.problem)}",
                *ways,
            )
        if self.latest is None:
            raise RuntimeError("The run has not started.")
        if math.isinf(self.latest.solution.max):
            raise _no_drivable_routes(self.latest.solution)
        return Result(**vars(self.latest), settings=self.settings, history=self.history.points())

    def __iter__(self) -> Generator[Snapshot | None, None, None]:
        """Yield `latest` after each slice."""
        if KernelSet.needed(self.problem, self.settings) not in loaded:
            refuse_plainly_impossible(self.problem)
            compile_kernels(self.problem, self.settings)
        resumed = perf_counter()
        proof = Proof(self.problem, self.enough)
        quick, hopeless = proof.bound, proof.shortfall
        bounding = Bounding(proof, self.settings, wanted=self._bounded)
        with closing(make_solver(self.problem, self.settings, self.start, quick, self._model)) as solver:
            rule = rule_for(self.settings, solver.tidy_iterations)
            status, best, improved_at, reason, searching = Status(None, 0), None, 0, None, True
            # The solver must know that it is optimal for a while, to work on the other routes.
            told = acted_on = quick
            while reason is None:
                if searching and not bounding.is_behind:
                    before, status = status, solver.advance(self.seconds + perf_counter() - resumed)
                    if status.best is not None and status.best is not before.best:
                        proof.hear_of(status.best)
                    proof.raise_to(status.lower_bound)
                    acted_on = max(quick if self._watched else told, status.lower_bound)
                bounding.take_turn(
                    status.iteration, self.seconds + perf_counter() - resumed, alone=not searching
                )
                leading = proof.best if self._takes_any_routes and solver.takes_any_routes else status.best
                if leading is not best:
                    best, improved_at = leading, status.iteration
                told = proof.bound
                solver.learn(told, None if leading is status.best else leading)
                self.iterations, self.seconds = status.iteration, self.seconds + (perf_counter() - resumed)
                if searching and status.seconds is not None:
                    self.seconds = status.seconds
                self.bound = proof.bound if proof.shortfall == hopeless else math.inf
                known = proof.bound_for(best)
                optimal = (
                    best is not None
                    and best.shortfall <= proof.shortfall
                    and meets_bound(best.max, min(known, acted_on))
                )
                now = Moment(status, self.seconds, status.iteration - improved_at, optimal)
                reason = "optimal" if known == math.inf else rule(now)
                if (
                    reason
                    and bounding.is_unfinished
                    and self.seconds < (self.settings.time_limit or math.inf)
                ):
                    reason, searching = None, False
                if reason == "time_limit" and self._works_overtime(status):
                    reason = None
                if reason == "optimal" and self.problem.left_out:
                    reason = "bound_met"
                reason = self.stopped_because = "user" if self._stop_asked else reason
                if best is not None:
                    self._publish(status, best, known, proof.certificate)
                self.solver = None if reason else solver  # A finished run must not hold its memory.
                yield self.latest
                if reason is None:
                    bounding.get_ready(self.iterations, best is not None, lambda: self._stop_asked)
                resumed = perf_counter()

    def _works_overtime(self, status: Status) -> bool:
        return False

    def _publish(self, status: Status, best: Solution, bound: float, certificate: Certificate | None) -> None:
        cost, likeness = status.fairness_cost if best is status.best else None, None
        if self.stopped_because and self._model and self._like is not None:
            best, likeness = made_like(best, self._like, self._model, status.free, bound)
        elif self.stopped_because and self._given and self.keeps_looks:
            best = resembling(best, self._given)
        fitness = (best.max, best.total)
        kept = status.kept or (fitness[0], fitness[0])
        progress = Progress(status.iteration, self.seconds, *fitness, *kept, *status.outcomes, bound)
        self.history.add(progress)
        self.latest = Snapshot(
            best, bound, progress, status.origin, self.stopped_because, certificate, cost, likeness
        )


def refuse_plainly_impossible(problem: Problem) -> None:
    """Nobody should wait for a compilation to hear of a stop that is too heavy."""
    if problem.day.restricted:
        lower_bound(problem)


def _no_drivable_routes(solution: Solution) -> InputError:
    salesman = solution.lengths.index(math.inf)
    leg = int(solution.legs(salesman).argmax())
    origin, destination = (solution.problem.names[place] for place in solution.path(salesman)[leg : leg + 2])
    return InputError(
        f"No routes were found that avoid the legs that cannot be driven: the best still needs {origin!r} to "
        f"{destination!r}.",
        remedy("use fewer salesmen"),
        ALLOW_IDLE,
        _MORE_TIME,
    )
