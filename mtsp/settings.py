"""How a problem is to be solved."""

import math
import os
from dataclasses import dataclass, replace
from numbers import Real
from typing import Literal, get_args

from mtsp.errors import InputError, one_of, whole_number
from mtsp.limits import MOST_MATRIX_STOPS
from mtsp.problem import Problem

Algorithm = Literal["auto", "csa", "hybrid"]
Mutation = Literal["reverse", "move", "reverse2", "reverse3", "mixed"]
LocalSearch = Literal["reverse-move", "2-opt"]

MOST_POPULATION = 10_000
MOST_NEIGHBOURS = 100
MOST_WORKERS = 256
MOST_STOPS_FOR_CSA = 200


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The keyword arguments of `solve` and `iterate`. The first stop rule that is met ends the run."""

    algorithm: Algorithm = "auto"
    seed: int = 1
    workers: int | None = None
    """Threads; all cores by default."""

    time_limit: float | None = None
    iterations: int | None = None
    stagnation: int | None = None
    """Stop after this many iterations in a row without a better solution."""
    until_exhausted: bool = False
    """The paper's rule: stop when the kept solutions' candidate sets are empty. Else CSA starts afresh."""

    population: int = 50
    theta: float = 0.2
    mutation: Mutation = "reverse"
    neighbours: int = 6
    local_search: LocalSearch = "reverse-move"

    def __post_init__(self) -> None:
        one_of("The algorithm", self.algorithm, get_args(Algorithm))
        one_of("The mutation", self.mutation, get_args(Mutation))
        one_of("The local search", self.local_search, get_args(LocalSearch))
        for name, what, least, most in (
            ("seed", "The seed", 0, None),
            ("population", "The population p", 1, MOST_POPULATION),
            ("neighbours", "The number of neighbours", 1, MOST_NEIGHBOURS),
            ("workers", "The number of workers", 1, MOST_WORKERS),
            ("iterations", "The number of iterations", 0, None),
            ("stagnation", "The stagnation limit", 1, None),
        ):
            value = getattr(self, name)
            if value is not None or getattr(Settings, name) is not None:
                object.__setattr__(self, name, whole_number(what, value, least, most))
        if not (isinstance(self.theta, Real) and 0 < self.theta <= 1):
            raise InputError(f"θ (theta) is the share kept: above 0 and at most 1, not {self.theta!r}.")
        limit = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and 0 < limit < math.inf):
            raise InputError(f"The time limit must be a number of seconds above 0, not {limit!r}.")

    def resolved(self, problem: Problem) -> "Settings":
        """These settings with the algorithm, the workers and a stop rule filled in for `problem`."""
        algorithm = choose_algorithm(problem)[0] if self.algorithm == "auto" else self.algorithm
        settings = replace(self, algorithm=algorithm, workers=self.workers or available_cores())
        if algorithm != "csa":
            settings = replace(settings, until_exhausted=False)
        limits = (self.time_limit, self.iterations, self.stagnation)
        if settings.until_exhausted or any(limit is not None for limit in limits):
            return settings
        return replace(settings, time_limit=default_seconds(problem), until_exhausted=algorithm == "csa")


def choose_algorithm(problem: Problem) -> tuple[Algorithm, str]:
    """What `auto` stands for, and why."""
    if obstacle := obstacle_to_csa(problem):
        return "hybrid", f"CSA cannot solve this: {obstacle}"
    if problem.size - 1 <= MOST_STOPS_FOR_CSA:
        return "csa", f"CSA matches the best published results up to about {MOST_STOPS_FOR_CSA} stops."
    return (
        "hybrid",
        f"Above {MOST_STOPS_FOR_CSA} stops, hybrid finds shorter routes than CSA in the same time.",
    )


def obstacle_to_csa(problem: Problem) -> str | None:
    if problem.team:
        return "its steps treat all salesmen alike, and a team has its own bases and speeds."
    if problem.assigned:
        return "its steps hand whole segments to other salesmen, and some stops are assigned."
    if problem.crew.most_stops < len(problem.crew.stops):
        return "its steps look only at lengths, and the number of stops is capped."
    if problem.has_rules and problem.size - 1 > MOST_MATRIX_STOPS:
        return f"it folds speed, service and open routes into a matrix of up to {MOST_MATRIX_STOPS:,} stops."
    return None


def default_seconds(problem: Problem) -> float:
    return float(min(60, max(5, problem.size // 100)))


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_WORKERS)
