"""What loads are measured in, such as kg or crates. A sole measure needs no name."""

import math
import re
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

from mtsp.support import limits
from mtsp.support.errors import InputError
from mtsp.support.words import joined, listed, quoted

Capacity = dict[str, float]
"""By measure."""
UNITS_OF = {
    "weight": {"kg": 1.0, "g": 0.001, "t": 1000.0, "tonne": 1000.0, "lb": 0.45359237, "pound": 0.45359237},
    "volume": {"l": 1.0, "litre": 1.0, "liter": 1.0, "m3": 1000.0, "cbm": 1000.0, "ft3": 28.316846592},
}


def checked_capacity(what: str, given: Any) -> Capacity | None:
    """A number, a mapping, or a text such as "650", "1.2 t" or "kg=650,crates=22"."""
    if isinstance(given, str):
        parts = given.split(",") if given.strip() else []
        try:
            amounts = dict(map(_amount, parts))
        except ValueError:
            amounts = {}
        if len(amounts) < len(parts):
            raise InputError(f"{what} must be like 650, 1.2 t or kg=650,crates=22, not {quoted(given)}.")
        given = amounts
    pairs = given.items() if isinstance(given, Mapping) else [] if given is None else [("", given)]
    for _, amount in pairs:
        if isinstance(amount, bool) or not (
            isinstance(amount, Real) and 0 <= float(amount) <= limits.LARGEST_NUMBER
        ):
            raise InputError(f"{what} must be a number of at least 0, not {amount!r}.")
    return {str(name).strip(): float(amount) for name, amount in pairs} or None


def _amount(text: str) -> tuple[str, float]:
    name, _, amount = text.rpartition("=")
    if not (unit := re.search(r"(?<=[\d. ])(?!e\d)[^\W\d][\w³]* *$", amount)):
        return name, float(amount)
    number, own = float(amount[: unit.start()]), unit[0].strip().replace("³", "3")
    return (name, number * factor_between(own, name)) if name and name not in UNITS_OF else (own, number)


def factor_between(unit: str, other: str) -> float:
    """What turns an amount in `unit` into one in `other`. NaN if they measure different things."""
    unit, other = _singular(unit), _singular(other)
    factors = (units[unit] / units[other] for units in UNITS_OF.values() if units.keys() >= {unit, other})
    return 1.0 if unit == other else next(factors, math.nan)


def matched(what: str, capacity: Capacity | None, measures: Sequence[str]) -> Capacity:
    """By the loads' own names. A capacity that may have been meant for one of them is never passed over."""
    left, found = dict(capacity or {}), Capacity()
    for factor in (
        lambda one, other: 1.0 if _singular(one) == _singular(other) else math.nan,
        factor_between,
        _of_a_kind,
    ):
        for measure in measures:
            names = [name for name in left if factor(name, measure) > 0]
            if names and measure not in found:
                found[measure] = left.pop(names[0]) * factor(names[0], measure)
    unlimited = [measure for measure in measures if measure not in found]
    if len(left) == len(unlimited) == 1 and "" in (*left, *unlimited):
        return found | {unlimited[0]: left.popitem()[1]}
    if left and unlimited:
        has = f"is in {listed(left)}" if any(left) else "names no measure"
        raise InputError(f"{what} {has}, but the loads are in {listed(unlimited)}. Name both alike.")
    return found


def _singular(measure: str) -> str:
    return re.sub("(?<=x)es$|s$", "", measure.casefold())


def _of_a_kind(one: str, other: str) -> float:
    """A weight that names no unit is in that of the other."""
    one, other = _singular(one), _singular(other)
    return 1.0 if one in UNITS_OF.get(other, ()) or other in UNITS_OF.get(one, ()) else math.nan


def amount_text(amount: float, measure: str = "") -> str:
    if measure.isdecimal():  # As in VROOM's lists.
        return f"{amount:,.10g} in measure {measure}"
    is_one = amount == 1 and len(measure) > 3 and not measure.endswith("ss")
    return f"{amount:,.10g} {re.sub('(?<=x)es$|s$', '', measure) if is_one else measure}".rstrip()


def capacity_text(capacity: Capacity) -> str:
    return joined(amount_text(amount, measure) for measure, amount in capacity.items())
