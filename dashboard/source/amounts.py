"""Distances and durations as a user types them, such as 8 h."""

import math
from contextlib import suppress

from mtsp import InputError, Problem
from mtsp.io.read.rules.limits import DISTANCES, in_its_units
from mtsp.io.read.tables.numbers import Numbers, is_number
from mtsp.model.units import seconds_in


def amount_as_typed(field: str, value: float | str | None, problem: Problem) -> str:
    """In the largest unit that keeps it exact."""
    with suppress(InputError):
        value = in_its_units(problem, field, value, None)
    if value is None or isinstance(value, str):
        return value or ""
    unit = _usual_unit(field, problem)
    if field not in DISTANCES and (per_unit := seconds_in(problem.length_unit)):
        amounts = {one: value * per_unit / (seconds_in(one) or 1) for one in (unit, "min", "s")}
        unit = next((one for one, own in amounts.items() if math.isclose(own, round(own, 2))), "s")
        value = amounts[unit]
    return f"{value:.12g} {unit}".strip()


def typed_amount(field: str, text: str, problem: Problem) -> str:
    """With its unit. What is no amount stays as it is, for the problem to refuse."""
    numbers = Numbers(list, None, None)
    with suppress(InputError):
        if (amount := numbers.read(text) if is_number(text) else numbers.read_length(text)) is not None:
            return f"{amount:.12g} {numbers.unit() or _usual_unit(field, problem)}".strip()
    return text


def _usual_unit(field: str, problem: Problem) -> str:
    if field in DISTANCES:
        return problem.driven_unit if problem.driven_unit in ("km", "m", "mi") else ""
    return ("h" if field == "max_duration" else "min") if problem.length_unit else ""
