"""What loads are measured in, such as kg or crates. A sole measure needs no name."""

import re
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

from mtsp.support import limits
from mtsp.support.errors import InputError
from mtsp.support.words import joined, listed, quoted

Capacity = dict[str, float]
"""By measure."""
UNITS_OF = {"weight": ("kg", "t", "lb", "lbs"), "volume": ("m3", "cbm", "l", "ft3")}


def checked_capacity(what: str, given: Any) -> Capacity | None:
    """A number, a mapping, or a text such as "650" or "kg=650,crates=22"."""
    if isinstance(given, str):
        parts = [part.rpartition("=") for part in given.split(",")] if given.strip() else []
        try:
            amounts = {name: float(amount) for name, _, amount in parts}
        except ValueError:
            amounts = {}
        if len(amounts) < len(parts):
            raise InputError(f"{what} must be like 650, or kg=650,crates=22, not {quoted(given)}.")
        given = amounts
    pairs = given.items() if isinstance(given, Mapping) else [] if given is None else [("", given)]
    for _, amount in pairs:
        if isinstance(amount, bool) or not (
            isinstance(amount, Real) and 0 <= float(amount) <= limits.LARGEST_NUMBER
        ):
            raise InputError(f"{what} must be a number of at least 0, not {amount!r}.")
    return {str(name).strip(): float(amount) for name, amount in pairs} or None


def matched(what: str, capacity: Capacity | None, measures: Sequence[str]) -> Capacity:
    """By the loads' own names. A capacity that may have been meant for one of them is never passed over."""
    left, found = dict(capacity or {}), Capacity()
    for alike in (_is_same, _is_of_a_kind):
        for measure in measures:
            names = [name for name in left if alike(name, measure)]
            if names and measure not in found:
                found[measure] = left.pop(names[0])
    unlimited = [measure for measure in measures if measure not in found]
    if len(left) == len(unlimited) == 1 and "" in (*left, *unlimited):
        return found | {unlimited[0]: left.popitem()[1]}
    if left and unlimited:
        has = f"is in {listed(left)}" if any(left) else "names no measure"
        raise InputError(f"{what} {has}, but the loads are in {listed(unlimited)}. Name both alike.")
    return found


def _is_same(one: str, other: str) -> bool:
    return one.casefold().removesuffix("s") == other.casefold().removesuffix("s")


def _is_of_a_kind(one: str, other: str) -> bool:
    one, other = one.casefold(), other.casefold()
    return one in UNITS_OF.get(other, ()) or other in UNITS_OF.get(one, ())


def amount_text(amount: float, measure: str = "") -> str:
    is_one = amount == 1 and len(measure) > 3 and not measure.endswith("ss")
    return f"{amount:,.10g} {re.sub('(?<=x)es$|s$', '', measure) if is_one else measure}".rstrip()


def capacity_text(capacity: Capacity) -> str:
    return joined(amount_text(amount, measure) for measure, amount in capacity.items())
