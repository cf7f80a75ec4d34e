"""Lengths, counts and names as people read them."""

import math
from collections.abc import Iterable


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


def listed(values: Iterable[object], most: int = 5) -> str:
    """The first few values, for a message."""
    items = list(values)
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(quoted(item) for item in items[:most]) + more


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def from_to(before: float, after: float) -> str:
    """Two different lengths, with enough digits to tell them apart."""
    old, new, digits = length_text(before), length_text(after), 4
    while old == new and digits < 17:
        digits += 1
        old, new = f"{before:,.{digits}g}", f"{after:,.{digits}g}"
    return f"from {old} to {new}"


def joined(names: Iterable[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last
