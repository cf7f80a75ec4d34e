"""What a solver declares about itself. The command line, the page and experiments read nothing else."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from mtsp.model.problem import Problem
from mtsp.support.options import Option

FOLDED_RULES = ("speed", "service", "open_routes")
"""Those that `folding` turns into legs."""


@dataclass(frozen=True)
class Setting(Option):
    symbol: str = ""
    """Of a main setting, such as p. Those are always on show; the others are advanced."""
    step: float = 1
    is_aim: bool = False
    """Whether it says what is sought, rather than how. An experiment has its column only if it is named."""

    def words(self, value: Any) -> str:
        """For a legend."""
        if self.symbol:
            return f"{self.symbol}={value}"
        if self.kind is bool:
            return f"{'' if value else 'no '}{self.name.replace('_', ' ')}"
        return value if self.choices else f"{self.name.replace('_', ' ')} {value}"


class Rehearsal(NamedTuple):
    """A brief run on a made-up problem."""

    settings: Mapping[str, Any] = {}
    rules: Mapping[str, Any] = {}
    iterations: int = 2


class Variant(NamedTuple):
    """Another solver, with its own kernels, for some problems. It may start from routes that break rules."""

    name: str
    suits: Callable[[Problem], bool]
    solver: str
    rehearsals: tuple[Rehearsal, ...]


@dataclass(frozen=True, kw_only=True)
class Algorithm:
    name: str
    title: str
    summary: str
    solver: str
    """`module:Class` of its `Solver`, which is imported only when it runs."""
    settings: tuple[Setting, ...] = ()
    rules: tuple[str, ...] = ()
    """The names of those that it supports. It refuses the others."""
    further_obstacle: Callable[[Problem], str | None] | None = None
    exhausts: bool = False
    """Whether it runs out of things to try, which `until_exhausted` waits for."""
    rehearsals: tuple[Rehearsal, ...] = ()
    """Together they call every kernel, so that none is compiled on a run's clock."""
    tabulates_rules: bool = False
    """Whether it turns any problem with rules into a matrix."""
    keeps_salesmen: bool = False
    """Whether it can make a plan like another."""
    threaded: bool = True
    needs_time_limit: bool = False
    """Whether it gets the usual one even beside other stop rules."""
    watched: bool = True
    """Whether it runs to be watched and measured: then no proof ends its run, or hands it routes."""
    variants: tuple[Variant, ...] = ()

    def variant(self, name: str) -> Variant:
        """The algorithm's own solver has an empty name."""
        usual = Variant("", lambda _: True, self.solver, self.rehearsals)
        return next((variant for variant in self.variants if variant.name == name), usual)

    def variant_for(self, problem: Problem) -> Variant:
        return self.variant(next((one.name for one in self.variants if one.suits(problem)), ""))

    def obstacle(self, problem: Problem) -> str | None:
        """Why it cannot solve `problem`, as a sentence."""
        refused = [
            rule.title for rule in problem.rules if rule.name not in self.rules and rule.binds(problem)
        ]
        reason = self.further_obstacle and self.further_obstacle(problem)
        reason = f"it does not support {' or '.join(refused)}." if refused else reason
        return f"{self.title} cannot solve this: {reason}" if reason else None
