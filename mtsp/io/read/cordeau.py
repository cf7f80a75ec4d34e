"""Cordeau's format for several depots."""

import re

from mtsp.io.read.nodes import to_number
from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_IN_TEAM, check_places
from mtsp.support.words import quoted

_CORDEAU = re.compile(
    r"\s*[26][ \t]+\d{1,6}[ \t]+\d{1,9}[ \t]+\d{1,3}[ \t]*\n(?:[ \t]*[\d.]+[ \t]+[\d.]+[ \t]*\n)+"
    r"[ \t]*1(?:[ \t]+-?[\d.]+){4}"
)
_WITH_WINDOWS, _DURATION = "6", "duration"


def is_cordeau(text: str) -> bool:
    return _CORDEAU.match(text) is not None


def read_cordeau(text: str, name: str, options: ReadOptions) -> Reading:
    """The kind, the vehicles at each depot, the customers and the depots; each depot's limits; the places."""
    (_, (kind, *counts)), *lines = (
        (k, line.split()) for k, line in enumerate(text.split("\n"), 1) if line.strip()
    )
    vehicles, customers, depots = map(int, counts)
    check_places(customers + depots, "The file")
    if len(lines) != customers + 2 * depots:
        raise InputError(
            f"The first line promises {customers + 2 * depots:,} more lines, but {len(lines):,} follow."
        )
    if not 0 < vehicles * depots <= MOST_IN_TEAM:
        raise InputError(f"The file has {vehicles * depots:,} vehicles; a team has from 1 to {MOST_IN_TEAM}.")
    for k, (number, cells) in enumerate(lines):
        if len(cells) != 2 if k < depots else len(cells) < (9 if kind == _WITH_WINDOWS else 5):
            raise InputError(f"Line {number} has too few or too many numbers: {quoted(' '.join(cells))}.")
    numbers, rows = (
        [[to_number(cell, k) for cell in cells] for k, cells in lines],
        [cells for _, cells in lines[depots:]],
    )
    titles = {"service": 3, "demand": 4} | ({"earliest": -2, "latest": -1} if kind == _WITH_WINDOWS else {})
    places = Problem.from_coordinates(
        [row[1:3] for row in numbers[depots:]],
        name=name,
        names=[row[0] for row in rows],
        depot=customers,
        columns={title: [row[column] for row in rows] for title, column in titles.items()},
    )
    is_limited = any(limit for limit, _ in numbers[:depots])
    unread = {_DURATION: "a limit"} if is_limited and options.ignores(_DURATION) else {}
    team = tuple(
        Salesman(
            f"{places.names[base]}.{k + 1}",
            base,
            capacity={"": capacity} if capacity else None,
            max_duration=None if unread else limit or None,
        )
        for base, (limit, capacity) in enumerate(numbers[:depots], customers)
        for k in range(vehicles)
    )
    return Reading(places, "Cordeau's format", team=team, unread=unread)
