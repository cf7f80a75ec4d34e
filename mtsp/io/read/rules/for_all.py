"""Columns among the stops that are about the salesmen, and hold one value for all of them."""

import math
from typing import Any

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import SHIFT, capacity_fit, measure_in, shift_part
from mtsp.io.read.rules.loads import amount_in
from mtsp.io.read.rules.team_cells import shifts_in, speed_in
from mtsp.io.read.rules.titles import FLEET, TEAM, Columns, is_cap_on_stops
from mtsp.io.read.tables.numbers import Numbers
from mtsp.io.read.tables.shapes import is_nought
from mtsp.io.read.tables.words import words_of


def field_for_all(title: str) -> str:
    """The choice that such a column makes, or the part of the shift that it holds. Empty for any other."""
    if is_cap_on_stops(title):
        return "max_stops"
    if capacity_fit(title):
        return "capacity"
    if "".join(word for word in words_of(title) if word not in ("of", "available")) in FLEET:
        return "salesmen"
    if TEAM["speed"].score(title) > 1:
        return "speed"
    return f"shift {part}" if SHIFT.score(title) in (2, 4) and (part := shift_part(title)) else ""


def stated_for_all(reading: Reading, columns: Columns) -> tuple[dict[str, Any], dict[str, bool]]:
    """The choices. And for each column that is taken for one, whether it holds a single usable value."""
    choices: dict[str, Any] = {}
    taken, shift = dict[str, bool](), dict[str, str]()
    for title, cells in columns.items():
        if not (field := field_for_all(title)):
            continue
        values = {cell for cell in set(cells) if not is_nought(cell)}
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
    return choices, taken
