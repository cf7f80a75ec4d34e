"""What every format of solutions shares."""

import math
from typing import NamedTuple

from mtsp.engine.snapshot import Snapshot
from mtsp.model.solution import Solution
from mtsp.model.under_way import Timetable, UnderWay
from mtsp.support.errors import InputError
from mtsp.support.words import quoted

FORMAT_VERSION = 1
Outcome = Solution | Snapshot


class Place(NamedTuple):
    """As a file knows it: by its position from 0, by its name, or by both."""

    position: int | None
    name: str | None = None


RELOAD = Place(-1)
"""At the start of whoever gets the route."""


class Saved(NamedTuple):
    """Routes as a file has them. They may include the depot, and reloads."""

    routes: list[list[Place]]
    depot: Place | None = None
    salesmen: tuple[str, ...] = ()
    """Whose the routes are, where the file says."""
    times: tuple[tuple[float | None, ...], ...] = ()
    """For each route, its departure and then the arrival at each stop."""
    timetable: Timetable | None = None
    under_way: UnderWay | None = None


def solution_of(outcome: Outcome) -> Solution:
    return outcome if isinstance(outcome, Solution) else outcome.solution


def to_position(word: object, where: str) -> int:
    text = str(word).strip()
    if not (text.isdecimal() and len(text) < 10):
        raise InputError(f"{where}: {quoted(text)} is not the number of a stop.")
    return int(text)


def finite(length: float) -> float | None:
    return float(length) if math.isfinite(length) else None


def one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
