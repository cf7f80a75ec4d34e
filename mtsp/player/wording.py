"""Numbers as a sentence says them."""

from mtsp.words import counted
from mtsp.words import length_text as number

__all__ = ["counted", "from_to", "number"]


def from_to(before: float, after: float) -> str:
    """Two different lengths, with enough digits to tell them apart."""
    old, new, digits = number(before), number(after), 4
    while old == new and digits < 17:
        digits += 1
        old, new = f"{before:,.{digits}g}", f"{after:,.{digits}g}"
    return f"from {old} to {new}"
