"""Li and Lim's format for pickups with their deliveries: the fleet, then a line a place."""

import re
from collections.abc import Sequence

from mtsp.io.read.nodes import read_nodes, to_number
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.grid import as_text
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError

_HEAD = re.compile(
    r"\s*(\d{1,9})[ \t]+([\d.]+)[ \t]+([\d.]+)\s*\n"
    r"(?=[ \t]*0(?:[ \t]+-?[\d.]+){8}[ \t]*\n[ \t]*1(?:[ \t]+-?[\d.]+){8}[ \t]*\n)"
)


def is_li_and_lim(text: str) -> bool:
    return _HEAD.match(text) is not None


def read_li_and_lim(text: str, name: str) -> Reading:
    """The first line has the vehicles, their capacity and a speed, which is 1 or else 0 for none."""
    head = _HEAD.match(text)
    assert head is not None
    line = text.count("\n", 0, head.end())
    names, table = read_nodes(text[head.end() :].strip().removesuffix("EOF"), line + 1, (8,), "numbers")
    places = Problem.from_coordinates(
        table[:, :2], name=name, names=names, columns=paired_columns(names, table[:, 2:])
    )
    unread = {} if to_number(head[3], line) in (0, 1) else {"speed": "one in the first line, other than 1"}
    capacity = {"": to_number(head[2], line)}
    return Reading(places, "Li and Lim's format", int(head[1]), capacity=capacity, unread=unread)


def paired_columns(names: Sequence[str], table: Floats) -> dict[str, list[str]]:
    """A row has a demand, a window, a service time, and the node of its pickup or of its delivery."""
    rows = dict(zip(names, table.tolist(), strict=True))
    for name, (demand, *_, first, second) in rows.items():
        other = rows.get(as_text(first or second))
        if not (demand or first or second):
            continue
        if other is None or (first and second) or other[-1 if first else -2] != int(name):
            raise InputError(f"Node {name} must name its pickup or its delivery, and be named by it.")
        if other[0] != -demand or (demand < 0 and second):
            raise InputError(
                f"Node {name} must have a demand above 0 as a pickup, and its delivery as much below."
            )
    demand, earliest, latest, service, _, second = table.T
    amounts = {"pickup": demand.clip(0), "service": service}
    amounts |= {"earliest": earliest, "latest": latest} if latest.any() else {}
    columns = {title: list(map(as_text, own.tolist())) for title, own in amounts.items()}
    return columns | {"deliver_to": [as_text(node or None) for node in second.tolist()]}
