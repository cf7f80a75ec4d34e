"""What is brought to the stops and collected there, which a capacity limits."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from mtsp.model.crew import route_name
from mtsp.model.day import LOAD_SLACK
from mtsp.model.measures import Capacity, amount_text, capacity_text, checked_capacity, factor_between
from mtsp.model.rules.rule import Rule
from mtsp.support import limits
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Loads(Rule):
    option = Option("loads", bool, "Loads", "Heed the file's loads and capacities.", True)
    title = "loads"
    outlasts_places = False

    def checked(self, problem: Problem) -> dict[str, tuple[float, ...]]:
        return _by_measure(problem, "load", problem.loads)

    def is_set(self, problem: Problem) -> bool:
        """Without any capacity, loads are only reported."""
        return bool(problem.loads or problem.pickups) and bool(np.isfinite(problem.day.capacity).any())

    def binds(self, problem: Problem) -> bool:
        return problem.day.loaded

    def words(self, problem: Problem) -> str:
        return self.title

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        day, past = problem.day, walk.settled
        loads = walk.on_board[past:].max(axis=0) if past else walk.load
        for j, (load, most) in enumerate(zip(loads, day.capacity[walk.salesman], strict=True)):
            if load > most * (1 + LOAD_SLACK):
                at = past + walk.on_board[past:, j].argmax()
                where = f" from {problem.names[walk.places[at]]!r}" if at else ""
                return (
                    f"{route_name(problem, walk.salesman)} would carry {amount_text(load, day.measures[j])}"
                    f"{where}, but has a capacity of {amount_text(most)}."
                )
        return None


class Pickups(Rule):
    option = Option("pickups", list, "Pickups", "What is collected takes room until it is put off.", ())
    title = "pickups"
    is_option = outlasts_places = False

    def checked(self, problem: Problem) -> dict[str, tuple[float, ...]]:
        """Under the names of the loads' measures, since the two share the room."""
        given, pickups = _by_measure(problem, "pickup", problem.pickups), dict[str, tuple[float, ...]]()
        for measure, amounts in given.items():
            name, factor = _among_the_loads(measure, list(problem.loads), len(given))
            pickups[name] = tuple((np.array(amounts) * factor + pickups.get(name, 0.0)).tolist())
        _check_count({**problem.loads, **pickups})
        return pickups

    def binds(self, problem: Problem) -> bool:
        return problem.day.loaded and problem.day.collects

    def words(self, problem: Problem) -> str:
        return self.title


class SharedCapacity(Rule):
    option = Option(
        "capacity",
        str,
        "Capacity",
        "What each salesman can carry: such as 650, '1.2 t', or kg=650,crates=22 for several measures.",
        metavar="Q",
    )
    title = "a capacity"
    outlasts_places = False

    def checked(self, problem: Problem) -> Capacity | None:
        return checked_capacity("The capacity", problem.capacity)

    def binds(self, problem: Problem) -> bool:
        return False  # The loads do.

    def words(self, problem: Problem) -> str:
        return f"capacity {capacity_text(problem.capacity or {})}"

    def check_problem(self, problem: Problem) -> None:
        if not (problem.loads or problem.pickups):
            raise InputError(
                "There is a capacity, but the stops have no loads.", remedy("give them", loads=...)
            )


def load_texts(problem: Problem, walk: Walk) -> list[str]:
    """For each measure, the route's load against its capacity: "480 of 648 kg"."""
    day, texts = problem.day, []
    for measure, load, most in zip(day.measures, walk.load, day.capacity[walk.salesman], strict=True):
        share = amount_text(load) + (f" of {amount_text(most)}" if most < np.inf else "")
        named = f"in measure {measure}" if measure.isdecimal() else measure
        texts.append(f"{share} {named}" if measure else f"load {share}")
    return texts


def _by_measure(problem: Problem, noun: str, given: Any) -> dict[str, tuple[float, ...]]:
    measures = given if isinstance(given, Mapping) else {} if given is None or given is False else {"": given}
    _check_count(measures)
    return {str(name).strip(): _amounts(problem, noun, amounts) for name, amounts in measures.items()}


def _check_count(measures: Mapping[str, Any]) -> None:
    if len(measures) > limits.MOST_MEASURES:
        raise InputError(f"The loads have {len(measures)} measures; the limit is {limits.MOST_MEASURES}.")


def _among_the_loads(measure: str, of_loads: list[str], count: int) -> tuple[str, float]:
    """The loads' name for one of `count` measures of pickups, and the factor that converts it."""
    if measure in of_loads or not of_loads:
        return measure, 1.0
    for other in of_loads:
        if (factor := factor_between(measure, other)) > 0:
            return other, factor
    if measure and "" not in of_loads:
        return measure, 1.0
    if len(of_loads) == count == 1:
        return of_loads[0], 1.0
    raise InputError("The pickups and the loads have several measures, but one has no name. Name both alike.")


def _amounts(problem: Problem, noun: str, given: Any) -> tuple[float, ...]:
    try:
        amounts = np.asarray(given, float)
    except (TypeError, ValueError):
        amounts = np.zeros(())
    if amounts.shape != (problem.size,):
        raise InputError(f"The {noun}s must be a number for each of the {problem.size} places.")
    if (wrong := ~((amounts >= 0) & (amounts <= limits.LARGEST_NUMBER))).any():
        name, amount = problem.names[wrong.argmax()], amounts[wrong][0]
        raise InputError(f"The {noun} of {name!r} must be a number of at least 0, not {amount:g}.")
    return tuple(amounts.tolist())
