"""Stop rules: small callables that give a reason to end the run, or None."""

from collections.abc import Callable
from typing import NamedTuple

from mtsp.engine.snapshot import StopReason
from mtsp.solvers.interface import Status
from mtsp.solvers.settings import Settings

EXPLANATIONS: dict[StopReason, str] = {
    "time_limit": "The time limit was reached.",
    "iterations": "The iteration limit was reached.",
    "stagnation": "Nothing better was found for the given number of iterations.",
    "exhausted": "The candidate sets of all kept solutions are empty.",
    "finished": "The solver ended by itself.",
    "optimal": "The longest route meets the lower bound.",
    "bound_met": "The longest route meets the lower bound, with some of the file's rules left out.",
    "user": "You stopped the run.",
}


class Moment(NamedTuple):
    status: Status
    seconds: float
    stagnant_iterations: int
    optimal: bool


StopRule = Callable[[Moment], StopReason | None]


def after_seconds(limit: float) -> StopRule:
    return lambda now: "time_limit" if now.seconds >= limit else None


def after_iterations(limit: int) -> StopRule:
    return lambda now: "iterations" if now.status.settled and now.status.iteration >= limit else None


def after_stagnation(limit: int) -> StopRule:
    def rule(now: Moment) -> StopReason | None:
        at_rest = now.status.settled and not now.status.cooling
        return "stagnation" if at_rest and now.stagnant_iterations >= limit else None

    return rule


def when_exhausted(now: Moment) -> StopReason | None:
    return "exhausted" if now.status.exhausted else None


def when_finished(now: Moment) -> StopReason | None:
    return "finished" if now.status.finished else None


def when_optimal_and_tidy(iterations: int) -> StopRule:
    tidy = after_stagnation(iterations)
    return lambda now: "optimal" if now.optimal and tidy(now) else None


def first_of(rules: list[StopRule]) -> StopRule:
    def combined(now: Moment) -> StopReason | None:
        for rule in rules:
            if reason := rule(now):
                return reason
        return None

    return combined


def rule_for(settings: Settings, tidy_iterations: int) -> StopRule:
    rules = [when_optimal_and_tidy(tidy_iterations), when_finished]
    if settings.iterations is not None:
        rules.append(after_iterations(settings.iterations))
    if settings.stagnation is not None:
        rules.append(after_stagnation(settings.stagnation))
    if settings.until_exhausted:
        rules.append(when_exhausted)
    if settings.time_limit is not None:
        rules.append(after_seconds(settings.time_limit))
    return first_of(rules)
