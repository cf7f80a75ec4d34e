"""Lengths, counts and routes as people read them. Quick to import."""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mtsp.problem import Problem


def length_text(length: float, unit: str = "") -> str:
    """A length with as many digits as a person compares."""
    if math.isinf(length):
        return "∞"
    if length >= 1e12 or 0 < length < 1:
        digits = f"{length:.5g}"
    else:
        digits = f"{length:,.{0 if length >= 1e5 or length == round(length) else 2 if length >= 10 else 3}f}"
    return f"{digits} {unit}".rstrip()


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def head_count(salesmen: int) -> str:
    return counted(salesmen, "salesman", "salesmen")


def is_named(problem: "Problem", salesman: int) -> bool:
    return problem.crew.names[salesman] != str(salesman + 1)


def route_name(problem: "Problem", salesman: int) -> str:
    return problem.crew.names[salesman] if is_named(problem, salesman) else f"Route {salesman + 1}"
