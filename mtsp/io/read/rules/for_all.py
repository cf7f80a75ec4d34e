"""Columns among the stops that are about the salesmen, and hold one value for all of them."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import Any

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.cells import TitledCells, says_nothing
from mtsp.io.read.rules.day_titles import SHIFT, capacity_fit, load_fit, measure_in, shift_part, window_part
from mtsp.io.read.rules.lacking import may_name_a_lacked_rule
from mtsp.io.read.rules.limits import RELOAD, limit_field, limits_in
from mtsp.io.read.rules.loads import amount_in
from mtsp.io.read.rules.pairs import names_links
from mtsp.io.read.rules.pickups import names_pickups
from mtsp.io.read.rules.skills import names_needs
from mtsp.io.read.rules.team_cells import shifts_in, speed_in
from mtsp.io.read.rules.titles import FLEET, TEAM, Columns, is_cap_on_stops, service_fit
from mtsp.io.read.tables.numbers import Numbers, is_gap
from mtsp.io.read.tables.shapes import is_nought
from mtsp.io.read.tables.words import TOTAL, YES
from mtsp.support.errors import InputError
from mtsp.support.vocabulary import Vocabulary, unit_in, words_of

_MOST_WORDS_IN_A_TITLE = 4
_OF_A_SPEED = Vocabulary("average avg mean max vehicle van truck driving travel in per")


def field_for_all(title: str) -> str:
    """The choice that such a column makes, or the part of the shift that it holds. Empty for any other."""
    if is_cap_on_stops(title):
        return "max_stops"
    if capacity_fit(title):
        return "capacity"
    if "".join(word for word in words_of(title) if word not in ("of", "available")) in FLEET:
        return "salesmen"
    if TEAM["speed"].score(title) and all(
        word in TEAM["speed"] or word in _OF_A_SPEED or unit_in(word) for word in words_of(title)
    ):
        return "speed"
    return f"shift {part}" if SHIFT.score(title) in (2, 4) and (part := shift_part(title)) else ""


def names_a_rule(title: str) -> bool:
    if len(words_of(title)) > _MOST_WORDS_IN_A_TITLE or TOTAL.score(title):
        return False
    is_of_stops = max(load_fit(title), service_fit(title), window_part(title)[1]) > 1
    is_of_stops = is_of_stops or any(names(title) for names in (names_pickups, names_links, names_needs))
    return is_of_stops or bool(field_for_all(title) or shift_part(title)) or may_name_a_lacked_rule(title)


def with_rules_above(reading: Reading, rows: Iterable[list[str]]) -> Reading:
    """Above the titles, `Vehicles, 2` is a column with one value. A load there is only a sum."""
    columns, unread = dict(reading.places.columns), dict[str, str]()
    lines = [
        [part.strip(" :#") for cell in row[:50] for part in re.split(r"(?<=\D)[:=](?=.)", cell, maxsplit=1)]
        for row in rows
    ]
    for cells, below in pairwise([*lines, []]):
        are_titles = not any(cell[:1].isdigit() or cell in YES for cell in cells)
        for title, value in zip(cells, below if are_titles else cells[1:], strict=False):
            if not ((value[:1].isdigit() or value in YES) and names_a_rule(title)) or load_fit(title):
                continue
            is_read = stated_for_all(reading, {title: [value]})[1] or field_for_all(title) == "shift both"
            if is_read and title not in columns:
                columns[title] = (value,) * reading.places.size
            else:
                unread[title] = "a rule above the titles"
    return (
        reading if len(columns) == len(reading.places.columns) else reading.vary(columns=columns)
    ).without(unread)


def stated_for_all(reading: Reading, columns: Columns) -> tuple[dict[str, Any], dict[str, bool]]:
    """The choices. And for each column that is taken for one, whether it holds a single usable value."""
    choices: dict[str, Any] = {}
    taken, shift = dict[str, bool](), dict[str, str]()
    for title, cells in columns.items():
        if not (field := field_for_all(title)):
            continue
        values = {cell for cell in set(cells) if not is_nought(cell)}
        if title == "CAP" and all(re.fullmatch(r"\d{5}", cell) for cell in values):  # Italy's postcode.
            continue
        if field == "speed" and sum(is_nought(cell) and not is_gap(cell) for cell in cells) > 1:  # A GPS log.
            continue
        cell, numbers = next(iter(values), ""), Numbers(values.copy, reading.options.decimal, None)
        number = numbers.read(cell) if len(values) == 1 else math.nan
        if field.startswith("shift") and len(values) == 1 and any(map(str.isdigit, cell)):
            if field == "shift both" and number >= 0:  # The first shift, or the second.
                continue
            shift[field], taken[title] = title, True
        elif field == "capacity" and values:
            measure, amount = amount_in(cell, measure_in(title), numbers)
            taken[title] = len(values) == 1 and amount > 0
            if taken[title]:
                choices["capacity"] = choices.get("capacity", {}) | {measure: amount}
        elif (
            field == "speed"
            and len(values) == 1
            and (speed := speed_in(cell, title, numbers, reading.places.unit)) > 0
        ):
            choices[field], taken[title] = speed, True
        elif field in ("salesmen", "max_stops") and number >= 1 and number.is_integer():
            choices[field], taken[title] = int(number), True
        elif field == "max_stops" and values:
            taken[title] = False
    if shift:
        cells_of = {part: [max(columns[title])] for part, title in shift.items()}
        choices["shift"] = shifts_in(cells_of, shift, reading)[0]
    limits = limits_for_all(
        {title: cells for title, cells in columns.items() if title not in taken}, reading.places.depot
    )
    if limits:
        cells_of = {field: TitledCells(title, columns[title]).said[:1] for field, title in limits.items()}
        with suppress(InputError):  # The columns are then refused as rules that we lack.
            choices |= limits_in(cells_of, limits, reading, Numbers(list, reading.options.decimal, None))[0]
            taken |= dict.fromkeys(limits.values(), True)
    ticks = [title for title, cells in columns.items() if _allows_reloads(TitledCells(title, cells))]
    if ticks or "reload_time" in choices:
        choices["reloads"] = True
    return choices, taken | dict.fromkeys(ticks, True)


def limits_for_all(columns: Columns, depot: int) -> dict[str, str]:
    """The titles of those with one value, by their field. Among stops, `max time` may be a window's end."""
    found = dict[str, str]()
    for title, cells in columns.items():
        if may_name_a_lacked_rule(title) and words_of(title) != ("max", "time"):
            values = {cell for cell in set(cells) if not says_nothing(cell)}
            if len(values) == 1 and (field := limit_field(title, list(values))):
                found.setdefault(field, title)

    def is_of_some_stops(title: str) -> bool:
        return len({says_nothing(cell) for place, cell in enumerate(columns[title]) if place != depot}) > 1

    # Times for a break that only some stops have, and no length for it, are when those stops are closed.
    is_closing = "break_time" not in found
    return {
        f: t for f, t in found.items() if not (is_closing and f.startswith("break ") and is_of_some_stops(t))
    }


def _allows_reloads(column: TitledCells) -> bool:
    title = " ".join(word for word in words_of(column.title) if not word.startswith("allow"))
    return title in RELOAD and {cell in YES for cell in set(column.cells) if cell} == {True}
