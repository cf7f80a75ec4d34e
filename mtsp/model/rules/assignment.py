"""Some stops must be served by a certain salesman."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from mtsp.model.places import ANYBODY, find_place
from mtsp.model.rules.rule import Rule
from mtsp.support.errors import InputError, whole_number
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Assigned(Rule):
    option = Option("assigned", dict, "Pinned stops", "The salesman who must serve a stop.", ())
    title = "assigned stops"
    is_option = outlasts_places = False

    def checked(self, problem: Problem) -> tuple[tuple[int, int], ...]:
        team = [member.name for member in problem.team] or list(problem.salesman_names)
        given: Any = problem.assigned
        owners: dict[int, int] = {}
        try:
            pairs = [(stop, who) for stop, who in (given.items() if isinstance(given, Mapping) else given)]
        except (TypeError, ValueError) as error:
            raise InputError(
                "The assignments must be pairs of a stop and a salesman, or a mapping."
            ) from error
        for stop, who in pairs:
            place = find_place("The assigned stop", stop, problem.names)
            if isinstance(who, str) and who not in team:
                raise InputError(f"{problem.names[place]!r} is assigned to {who!r}, who is not in the team.")
            salesman = (
                team.index(who) if isinstance(who, str) else whole_number("A salesman's position", who, 0)
            )
            if owners.setdefault(place, salesman) != salesman:
                raise InputError(f"{problem.names[place]!r} is assigned to two salesmen.")
        return tuple(sorted(owners.items()))

    def words(self, problem: Problem) -> str:
        return f"{len(problem.assigned):,} pinned"

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        crew, stops = problem.crew, walk.stops
        if not (strays := stops[~np.isin(crew.owner[stops], (ANYBODY, walk.salesman))]).size:
            return None
        stop, owner = problem.names[strays[0]], crew.names[crew.owner[strays[0]]]
        name = crew.names[walk.salesman]
        return f"{stop!r} is assigned to salesman {owner}, but stands in the route of {name}."
