"""What is chosen in the figures of routes, and how a click names it."""

from typing import NamedTuple


class Selection(NamedTuple):
    stop: int | None = None
    salesman: int | None = None


NOTHING = Selection()


def salesman_code(salesman: int) -> int:
    """A point's `customdata` is its place, or this. -1 only breaks a line."""
    return -2 - salesman


def decoded(code: int) -> Selection:
    return Selection(stop=code) if code >= 0 else Selection(salesman=-2 - code) if code < -1 else NOTHING
