"""Which of the stops' columns bring each rule."""

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from mtsp.io.read.options import (
    PAIR_COLUMNS,
    WINDOW_COLUMNS,
)
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules import lacking
from mtsp.io.read.rules.assignment import salesman_column
from mtsp.io.read.rules.cells import ONLY_A_REMARK, TitledCells
from mtsp.io.read.rules.for_all import stated_for_all
from mtsp.io.read.rules.loads import load_columns
from mtsp.io.read.rules.pairs import holds_links, pair_columns, signs_in
from mtsp.io.read.rules.pickups import holds_kinds, holds_pickups, pickup_columns
from mtsp.io.read.rules.priorities import holds_priorities
from mtsp.io.read.rules.service import service_column
from mtsp.io.read.rules.skills import holds_needs, needs_columns
from mtsp.io.read.rules.titles import Columns, chosen_column
from mtsp.io.read.rules.windows import (
    further_window_columns,
    holds_a_further_window,
    window_columns,
)
from mtsp.io.read.tables.shapes import label_key
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError

OPTION_OF = {"service": "service_column", "assigned": "salesman_column", "loads": "load_column"}
OPTION_OF |= {"pickups": "pickup_column", "needs": "needs_column", "priorities": "priority_column"}
Titles = dict[str, dict[str, str]]
"""By rule, and then by measure, by a window's part or by a pair's way."""


class Sorted(NamedTuple):
    claimed: dict[str, str]
    """By title, the rule that a column states beyond doubt, even if it is ignored."""
    lacked: dict[str, str]
    for_all: dict[str, Any]
    shared: dict[str, bool]
    """The columns that are for all salesmen, and whether each holds one usable value."""
    others: Columns
    """Those that are none of these, nor ignored."""


def rule_columns(
    reading: Reading, team: Sequence[Salesman] = (), measures: tuple[str, ...] = ()
) -> dict[str, list[str]]:
    """Their titles, by the reading option that would name them. Those in doubt are missing."""
    found, by_option = Titles(), dict[str, list[str]]()
    for rule, find in finders(reading, sort_out(reading, team), team, measures, found).items():
        found[rule] = {}
        with suppress(InputError):
            found[rule] = find()
        for part, title in found[rule].items():
            if option := OPTION_OF.get(rule) or (WINDOW_COLUMNS | PAIR_COLUMNS).get(part.partition(" ")[0]):
                by_option.setdefault(option, []).append(title)
    return by_option


def finders(
    reading: Reading, sorted_out: Sorted, team: Sequence[Salesman], measures: Collection[str], found: Titles
) -> dict[str, Callable[[], dict[str, str]]]:
    """For each rule, what gives its titles. Each may rely on what was `found` by those before it."""
    columns, names = sorted_out.others, tuple(member.name for member in team)

    def only(title: str | None) -> dict[str, str]:
        return {"": title} if title else {}

    def numbered(titles: Iterable[str]) -> dict[str, str]:
        return {str(k): title for k, title in enumerate(titles)}

    def claimed(rule: str) -> Columns:
        taken = {title for own in found.values() for title in own.values()}
        return {
            title: reading.places.columns[title]
            for title, own in sorted_out.claimed.items()
            if own == rule and not (title in taken or reading.options.ignores(title))
        }

    def pairs() -> dict[str, str]:
        signs = signs_in(reading, *(found[rule].values() for rule in ("kinds", "pickups", "loads")))
        return pair_columns(reading, claimed("pairs"), columns, signs)

    return {
        "windows": lambda: window_columns(reading, columns) | further_window_columns(claimed("windows")),
        "service": lambda: only(service_column(reading, columns)),
        "assigned": lambda: only(salesman_column(reading, columns, names)),
        "loads": lambda: load_columns(
            reading, columns, measures, has_pickups="pickups" in sorted_out.claimed.values()
        ),
        "kinds": lambda: numbered(claimed("kinds")),
        "pickups": lambda: pickup_columns(reading, claimed("pickups"), found["loads"]),
        "pairs": pairs,
        "needs": lambda: numbered(needs_columns(reading, claimed("needs"))),
        "priorities": lambda: only(
            chosen_column(
                reading, "priority_column", dict.fromkeys(claimed("priorities"), 1), "the priorities"
            )
        ),
    }


def sort_out(reading: Reading, team: Sequence[Salesman]) -> Sorted:
    places = cache(lambda: set(map(label_key, (*reading.places.names, *reading.ids))))
    skills = {label_key(skill) for member in team for skill in member.skills or ()}
    tests: dict[str, Callable[[TitledCells], bool]] = {
        "pairs": holds_links,
        "kinds": holds_kinds,
        "pickups": holds_pickups,
        "needs": lambda column: holds_needs(column, skills),
        "windows": holds_a_further_window,
        "priorities": holds_priorities,
    }
    columns, claimed, lacked = reading.places.columns, dict[str, str](), dict[str, str]()
    for title, cells in columns.items():
        column = TitledCells(title, cells, places, reading.places.names)
        if column.has(ONLY_A_REMARK) and not holds_links(column):
            continue
        if (rule := next((rule for rule, test in tests.items() if test(column)), None)) and column.said:
            claimed[title] = rule
        elif rule := lacking.lacked_by_stops(column):
            lacked[title] = rule
    others = {t: cells for t, cells in columns.items() if not (t in claimed or reading.options.ignores(t))}
    for_all, shared = stated_for_all(reading, others)
    lacked = {title: rule for title, rule in lacked.items() if not shared.get(title)}
    others = {title: cells for title, cells in others.items() if title not in (*lacked, *shared)}
    return Sorted(claimed, lacked, for_all, shared, others)
