"""How a problem is to be solved."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mtsp.model.problem import Problem
from mtsp.solvers.algorithm import Algorithm
from mtsp.solvers.outside.declaration import OwnSolver
from mtsp.solvers.outside.programs import Command
from mtsp.solvers.registry import (
    ALGORITHMS,
    AUTO,
    as_name,
    as_saved,
    candidates,
    choose_algorithm,
    register,
    settings_of,
)
from mtsp.support.cores import available_cores
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_WORKERS
from mtsp.support.messages import as_keywords
from mtsp.support.options import Option

if TYPE_CHECKING:  # It loads numba, which the command line's help must not wait for.
    from mtsp.model.solution import Draft

PROVING_SECONDS = 60.0
RUN_OPTIONS = (
    Option(
        "seed",
        int,
        "Seed",
        "With an iteration limit, a seed repeats its routes; for hybrid, at the same threads.",
        1,
        "S",
    ),
    Option(
        "workers",
        int,
        "Threads",
        "Threads; all cores by default.",
        metavar="W",
        least=1,
        most=MOST_WORKERS,
        what="The number of workers",
    ),
)
STOP_OPTIONS = (
    Option(
        "time_limit",
        float,
        "Time limit in seconds",
        "Search time. Pauses and compilation do not count.",
        metavar="SECONDS",
    ),
    Option(
        "iterations", int, "Iteration limit", "After so many iterations. Makes a run repeatable.", metavar="N"
    ),
    Option(
        "stagnation",
        int,
        "Iterations without a gain",
        "After so many iterations in a row with nothing better.",
        metavar="N",
        least=1,
        what="The stagnation limit",
    ),
    Option(
        "until_exhausted",
        bool,
        "Candidate sets are empty",
        "The paper's own rule, for CSA: when every mutation of every kept solution was tried.",
        False,
    ),
    Option(
        "prove",
        bool,
        "Prove it",
        f"Give most of the time, {PROVING_SECONDS:g} s by default, to the lower bound, until the gap closes.",
        False,
    ),
)


class Settings:
    """The keywords of `solve`, checked and immutable: those below, and those that the algorithm declares."""

    algorithm: str
    seed: int
    workers: int | None
    time_limit: float | None
    iterations: int | None
    stagnation: int | None
    until_exhausted: bool
    prove: bool

    def __init__(self, *, algorithm: str | Callable[..., Any] | Command = AUTO, **given: Any) -> None:
        algorithm = as_name(algorithm)
        own = settings_of(algorithm)
        if algorithm == AUTO:  # It chooses by which of them are given.
            own = {name: replace(setting, default=None) for name, setting in own.items()}
        options = {option.name: option for option in (*RUN_OPTIONS, *STOP_OPTIONS, *own.values())}
        if unknown := [name for name in given if name not in options]:
            known = f"Its own are {', '.join(own)}." if own else "It has none of its own."
            raise InputError(f"The algorithm {algorithm} has no setting {unknown[0]!r}. {known}")
        values = {name: option.checked(given.get(name, option.default)) for name, option in options.items()}
        _refuse_a_mixture(candidates(algorithm), values)
        vars(self).update(algorithm=algorithm, **values)

    @classmethod
    def among(cls, fields: Mapping[str, Any]) -> "Settings":
        """Passes over the settings of other algorithms, which saved files and `auto` may bring."""
        fields = {**fields, "algorithm": as_saved(fields.get("algorithm", AUTO))}
        others = settings_of().keys() - settings_of(fields["algorithm"]).keys()
        return cls(**{name: value for name, value in fields.items() if name not in others})

    def as_dict(self) -> dict[str, Any]:
        return dict(vars(self))

    def replace(self, **changes: Any) -> "Settings":
        return Settings(**self.as_dict() | changes)

    @property
    def has_stop_rule(self) -> bool:
        return bool(self.time_limit or self.stagnation or self.until_exhausted or self.iterations is not None)

    def rank_of(self, draft: "Draft", factor: float = 1.0) -> tuple[float, ...]:
        """Of a plan among others for its problem, the best first. Of resolved settings.

        Its lengths count `factor` times.
        """
        lengths = sorted(draft.lengths, reverse=True) if vars(self).get("then") == "fair" else [draft.max]
        # Equal routes may have been summed in another order.
        return *draft.shortfall, *(float(f"{factor * length:.11g}") for length in (*lengths, draft.total))

    def algorithm_for(self, problem: Problem) -> Algorithm:
        first = candidates(self.algorithm)[0]
        tuned = self.until_exhausted or any(vars(self)[own.name] is not None for own in first.settings)
        return choose_algorithm(self.algorithm, problem, tuned=tuned)

    def resolved(self, problem: Problem) -> "Settings":
        """These settings with the algorithm, the workers and a stop rule filled in for `problem`."""
        algorithm = self.algorithm_for(problem)
        fields: dict[str, Any] = {name: value for name, value in vars(self).items() if value is not None} | {
            "algorithm": algorithm.name,
            "workers": (self.workers or available_cores()) if algorithm.threaded else 1,
            "until_exhausted": self.until_exhausted and algorithm.exhausts,
        }
        if not Settings.among(fields).has_stop_rule:
            fields |= {"time_limit": default_seconds(problem), "until_exhausted": algorithm.exhausts}
        if self.prove:
            fields["time_limit"] = self.time_limit or PROVING_SECONDS
        if algorithm.needs_time_limit:
            fields.setdefault("time_limit", default_seconds(problem))
        return Settings.among(fields)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"These settings have no {name!r}.")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("Settings cannot be changed.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Settings) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).items()))

    def __repr__(self) -> str:
        return f"Settings({as_keywords(vars(self))})"

    def __reduce__(self) -> tuple[Any, ...]:
        registered = () if isinstance(self.algorithm, OwnSolver) else candidates(self.algorithm)
        return _arrived, (registered, self.as_dict())


def _refuse_a_mixture(algorithms: tuple[Algorithm, ...], values: Mapping[str, Any]) -> None:
    owners = {own.name: one.title for one in algorithms for own in one.settings if values[own.name]}
    if len(given := {title: name for name, title in owners.items()}) > 1:
        both = " and ".join(f"{name} is {title}'s" for title, name in given.items())
        raise InputError(f"These settings belong to different algorithms: {both}.")


def _arrived(algorithms: tuple[Algorithm, ...], values: dict[str, Any]) -> Settings:
    """In another process, which knows no solver that was registered while this one ran."""
    for algorithm in algorithms:
        if algorithm.name not in ALGORITHMS:
            register(algorithm)
    return Settings(**values)


def default_seconds(problem: Problem) -> float:
    return float(min(60, max(5, problem.size // 100)))
