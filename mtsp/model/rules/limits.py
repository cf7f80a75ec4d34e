"""How far a salesman may drive, in all and on one trip, and how long he may work."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from mtsp.model.clock import rounded_text
from mtsp.model.crew import route_name
from mtsp.model.day import TIME_SLACK, own_or_shared
from mtsp.model.rules.rule import Rule
from mtsp.model.units import DISTANCE_UNITS, checked_amount, clock_needed, seconds_in
from mtsp.support.errors import InputError
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class Limit(Rule):
    """The problem's field is for all, and a salesman's own overrules it."""

    is_option = False
    holds_on_the_way_home = True
    of_what = ""

    def figure(self, walk: Walk) -> float:
        return math.fsum(walk.driven.tolist())

    def unit(self, problem: Problem) -> str:
        return problem.driven_unit

    def checked(self, problem: Problem) -> float | None:
        return checked_amount(f"The {self.option.label.lower()}", getattr(problem, self.name))

    def is_set(self, problem: Problem) -> bool:
        return any(limit is not None for limit in own_or_shared(problem, self.name))

    def words(self, problem: Problem) -> str:
        if len(limits := set(own_or_shared(problem, self.name))) > 1:
            return self.title
        return f"at most {rounded_text(limits.pop(), self.unit(problem))}{self.of_what or ' each'}"

    def check_problem(self, problem: Problem) -> None:
        if seconds_in(problem.driven_unit):
            raise InputError(
                f"The legs are in {problem.driven_unit}, so {self.title} needs a table of distances too."
            )

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        figure, limit = self.figure(walk), getattr(problem.day, self.name)[walk.salesman]
        if not limit * (1 + TIME_SLACK) < figure < math.inf or walk.settled == len(walk.legs):
            return None
        has, may = told_apart(figure, limit, self.unit(problem))
        return f"{route_name(problem, walk.salesman)} would take {has}{self.of_what}, but may take {may}."


class MaxDistance(Limit):
    option = Option("max_distance", float, "Longest distance", "The most for a whole route.")
    title = "a limit on distance"


class MaxTripDistance(Limit):
    option = Option("max_trip_distance", float, "Range", "The most between two visits to the base.")
    title, of_what = "a range", " on one trip"

    def figure(self, walk: Walk) -> float:
        return float(walk.trip_distances[(walk.reloads <= walk.settled).sum() :].max(initial=0.0))


class MaxDuration(Limit):
    option = Option("max_duration", float, "Longest duration", "The most for a whole route.")
    title, holds_on_the_way_home = "a limit on hours", False

    def figure(self, walk: Walk) -> float:
        return walk.length

    def unit(self, problem: Problem) -> str:
        return problem.length_unit

    def check_problem(self, problem: Problem) -> None:
        if problem.length_unit in DISTANCE_UNITS:
            raise clock_needed(problem, "A limit on hours")


def told_apart(figure: float, limit: float, unit: str) -> tuple[str, str]:
    """Both as text, with more digits where rounding would make them look alike."""
    texts = rounded_text(figure, unit), rounded_text(limit, unit)
    return texts if texts[0] != texts[1] else (f"{figure:.8g} {unit}".strip(), f"{limit:.8g} {unit}".strip())
