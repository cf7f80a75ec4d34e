"""Time at a stop counts towards its route."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from mtsp.model.rules.rule import Rule
from mtsp.model.units import DISTANCE_UNITS
from mtsp.support import limits
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class Service(Rule):
    option = Option(
        "service",
        float,
        "At a stop",
        "The time at every stop: 5min, or in the result's unit; else the file's column.",
        0.0,
        "T",
    )
    title = "time at stops"
    outlasts_places = False

    def checked(self, problem: Problem) -> float | tuple[float, ...]:
        try:
            times = np.asarray(problem.service, float)
        except (TypeError, ValueError) as error:
            raise InputError("The time at a stop must be a number, or a number for each place.") from error
        if times.shape not in ((), (problem.size,)):
            raise InputError(f"There are {problem.size} places but {times.size} times at a stop.")
        wrong = ~((times >= 0) & (times <= limits.LARGEST_NUMBER))
        if wrong.any():
            where = repr(problem.names[wrong.argmax()]) if times.ndim else "a stop"
            raise InputError(f"The time at {where} must be a number of at least 0, not {times[wrong][0]:g}.")
        return tuple(times.tolist()) if times.ndim else float(times)

    def is_set(self, problem: Problem) -> bool:
        return bool(np.any(problem.service))

    def words(self, problem: Problem) -> str:
        return self.title

    def check_problem(self, problem: Problem) -> None:
        if problem.crew.service.any() and problem.length_unit in DISTANCE_UNITS:
            complaint = f"Time at a stop cannot be added to {problem.length_unit}."
            raise InputError(complaint, remedy("give a speed too", speed=...))
