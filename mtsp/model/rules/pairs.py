"""One salesman collects at one stop and delivers at another, later."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from mtsp.model.crew import route_name
from mtsp.model.places import NOWHERE, find_place
from mtsp.model.rules.rule import Rule
from mtsp.support.errors import InputError
from mtsp.support.options import Option
from mtsp.support.words import counted

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Pairs(Rule):
    option = Option("pairs", dict, "Pairs", "The stop that receives another's pickup.", ())
    title = "pairs of a pickup and a delivery"
    is_option = outlasts_places = False

    def checked(self, problem: Problem) -> tuple[tuple[int, int], ...]:
        given: Any = problem.pairs
        names, receivers = problem.names, dict[int, int]()
        try:
            pairs = [(one, other) for one, other in (given.items() if isinstance(given, Mapping) else given)]
        except (TypeError, ValueError) as error:
            raise InputError("The pairs must be a stop and its receiver each, or a mapping.") from error
        for one, other in pairs:
            giver, receiver = find_place("The pickup", one, names), find_place("The receiver", other, names)
            if giver == receiver:
                raise InputError(f"{names[giver]!r} cannot deliver to itself.")
            if receivers.setdefault(giver, receiver) != receiver:
                raise InputError(f"{names[giver]!r} delivers to two stops. Give it a row for each.")
        return tuple(sorted(receivers.items()))

    def binds(self, problem: Problem) -> bool:
        return bool((problem.crew.deliver_to != NOWHERE).any())

    def words(self, problem: Problem) -> str:
        return counted(len(problem.pairs), "pair")

    def check_problem(self, problem: Problem) -> None:
        crew, names, stops = problem.crew, problem.names, set(problem.crew.stops.tolist())
        if (circling := crew.group[crew.deliver_to[crew.group] != NOWHERE]).size:
            raise InputError(
                f"The pairs lead from {names[circling[0]]!r} back to itself, so none can be first."
            )
        for giver, receiver in problem.pairs:
            if giver in stops and receiver not in stops and (crew.ends != receiver).any():
                raise InputError(
                    f"{names[giver]!r} delivers to {names[receiver]!r}, a base at which not all routes end. "
                    "Add a stop at the same place to receive it."
                )
            if (
                giver in stops
                and receiver not in stops
                and problem.reloads
                and (crew.starts != receiver).any()
            ):
                raise InputError(
                    f"{names[giver]!r} delivers to the base {names[receiver]!r}, but a reload elsewhere "
                    "would unload its goods. Add a stop at the same place to receive them."
                )
            if receiver in stops and giver not in stops:
                raise InputError(
                    f"{names[giver]!r} is a base, and has no pickup. Give {names[receiver]!r} a load."
                )

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        crew, position = problem.crew, np.full(problem.size, NOWHERE)
        position[walk.stops] = np.arange(len(walk.stops))
        givers = np.flatnonzero(crew.deliver_to != NOWHERE)
        collects, delivers = position[givers], position[crew.deliver_to[givers]]
        if not (wrong := (delivers < collects) | ((collects == NOWHERE) & (delivers != NOWHERE))).any():
            return None
        k, who = wrong.argmax(), route_name(problem, walk.salesman)
        giver, receiver = problem.names[givers[k]], problem.names[crew.deliver_to[givers[k]]]
        if delivers[k] == NOWHERE:
            return f"{who} would collect at {giver!r}, but not deliver to {receiver!r}."
        how = "without" if collects[k] == NOWHERE else "before"
        return f"{who} would deliver to {receiver!r} {how} collecting at {giver!r}."
