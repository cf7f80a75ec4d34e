"""A speed turns distances into times."""

from __future__ import annotations

from numbers import Real
from typing import TYPE_CHECKING

from mtsp.model.rules.rule import Rule
from mtsp.support.errors import InputError
from mtsp.support.options import Option

if TYPE_CHECKING:
    from mtsp.model.problem import Problem


class Speed(Rule):
    option = Option(
        "speed",
        float,
        "Speed",
        "With latitudes and longitudes, lengths become minutes; else distance per time.",
        metavar="KMH",
    )
    title = "a speed"

    def checked(self, problem: Problem) -> float | None:
        return checked_speed("The speed", problem.speed)

    def words(self, problem: Problem) -> str:
        return f"{problem.speed:g} km/h" if problem.on_the_globe else f"speed {problem.speed:g}"


def checked_speed(what: str, speed: float | None) -> float | None:
    if speed is True or not (speed is None or (isinstance(speed, Real) and 1e-9 <= float(speed) <= 1e9)):
        raise InputError(f"{what} must be a number above 0 (from 1e-9 to 1e9), not {speed!r}.")
    return None if speed is None else float(speed)
