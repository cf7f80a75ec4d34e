"""Solomon's format for time windows: the fleet, then a line a place. The depot's window is the shift."""

import re

from mtsp.io.read.nodes import to_number
from mtsp.io.read.reading import Reading
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.words import quoted

_HEAD = re.compile(
    r"^[ \t]*VEHICLE\s+NUMBER[ \t]+CAPACITY\s+(\d{1,9})[ \t]+(\S+)\s+(?:CUSTOMER\s+)?CUST[^\n]*\n",
    re.IGNORECASE | re.MULTILINE,
)
_COLUMNS = ("DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME")


def is_solomon(text: str) -> bool:
    return _HEAD.search(text, 0, 2000) is not None


def read_solomon(text: str, name: str) -> Reading:
    head = _HEAD.search(text)
    assert head is not None
    lines = text[head.end() :].split("\n")
    check_places(sum(map(bool, map(str.strip, lines))), "The file")
    rows, points = [], []
    for number, line in enumerate(lines, text.count("\n", 0, head.end()) + 1):
        if (cells := line.split()) in ([], ["EOF"]):
            continue
        if len(cells) != 3 + len(_COLUMNS):
            raise InputError(
                f"Line {number} must hold a customer's 7 numbers, but is {quoted(line.strip())}."
            )
        rows.append(cells)
        points.append([to_number(cell, number) for cell in cells][1:3])
    if not rows:
        raise InputError("The file lists no customers.")
    names, _, _, *columns = zip(*rows, strict=True)
    places = Problem.from_coordinates(
        points, name=name, names=names, columns=dict(zip(_COLUMNS, columns, strict=True))
    )
    capacity = {"": to_number(head[2], text.count("\n", 0, head.start(2)) + 1)}
    titles = ("CUST NO.", "XCOORD.", "YCOORD.", *_COLUMNS)
    return Reading(places, "Solomon's format", int(head[1]), capacity=capacity, titles=titles)
