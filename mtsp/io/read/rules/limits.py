"""A salesman's limits, range and break, and the time of a reload: their titles, and their cells as texts.

A text such as `25 km` becomes a number last, since only the problem knows the units of its routes.
"""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.cells import has_word, says_nothing
from mtsp.io.read.rules.day_titles import MOST, names_a_duration, window_part
from mtsp.io.read.rules.moments import clock_text
from mtsp.io.read.rules.team_cells import shifts_in
from mtsp.io.read.tables.numbers import Numbers, is_length, is_number
from mtsp.model.problem import Problem
from mtsp.model.units import clock_needed, seconds_in
from mtsp.support.errors import InputError
from mtsp.support.messages import Remedy, remedy
from mtsp.support.times import ordered_seconds, seconds_of
from mtsp.support.vocabulary import Vocabulary, unit_in, words_of
from mtsp.support.words import quoted

BREAK = Vocabulary("break breaks lunch rest pause pausen mittagspause pausendauer pausenzeit descanso 休息")
RANGE = Vocabulary("range reichweite autonomy autonomie autonomía")
RELOAD = Vocabulary("reload reloads reloading nachladen nachladezeit multitrip")
DISTANCES = ("max_distance", "max_trip_distance")
AMOUNTS = (*DISTANCES, "max_duration", "break_time", "reload_time")
SALESMANS_LIMITS = (*DISTANCES, "max_duration", "break_time", "break_window")
_DISTANCE = Vocabulary("distance dist mileage strecke entfernung distanz distancia distanza")
_LENGTH = Vocabulary("duration length dauer durée duración pausendauer")
_FILLER = Vocabulary("in of per de a day daily total route tour vehicle van driver time allowed")
_ON_THE_WAY = Vocabulary("driving travel length")
_TRIP = Vocabulary("trip charge battery flight")
_OF_A_START = Vocabulary("window between earliest latest zeitfenster fenster")
_METRES = {"km": 1000.0, "m": 1.0, "mi": 1609.344, "miles": 1609.344, "ft": 0.3048}
_NO_LIMIT = Vocabulary("unlimited nolimit unbegrenzt")
_LONGEST_FIXED_BREAK, _FARTHEST_BARE_KM = 90 * 60, 2000
_TEXT = re.compile(r"(\d+(?:\.\d*)?(?:e[+-]?\d+)?) ?([a-z]*)")


def limit_field(title: str, cells: Sequence[str]) -> str:
    """One of `AMOUNTS`, or `break PART` for a part of its window. `cells` are some that say something."""

    def says_only(*known: Vocabulary) -> bool:
        known = (*known, _FILLER, MOST)
        return all(unit_in(word) or any(word in one for one in known) for word in words_of(title))

    unit = unit_in(title) or next((unit_in(cell) for cell in cells if not is_number(cell)), "")
    if has_word(title, BREAK):
        return _of_a_break(title, cells)
    is_sure = unit_in(title) and (MOST.score(title) or RANGE.score(title))
    if not (is_sure or all(is_length(cell) or cell in _NO_LIMIT for cell in cells)):
        return ""
    if has_word(title, RELOAD):
        is_a_count = title in RELOAD or MOST.score(title)
        return "reload_time" if says_only(RELOAD, _LENGTH) and not is_a_count else ""
    is_far = unit in _METRES or bool(_DISTANCE.score(title))
    if has_word(title, RANGE):
        return "max_trip_distance" if not seconds_in(unit) and says_only(RANGE, _TRIP, _DISTANCE) else ""
    if is_far and _TRIP.score(title) and (MOST.score(title) or {"per", "battery"} & {*words_of(title)}):
        return "max_trip_distance" if says_only(_TRIP, _DISTANCE) else ""
    if is_far:
        return "max_distance" if MOST.score(title) and says_only(_DISTANCE, _ON_THE_WAY) else ""
    return "max_duration" if names_a_duration(title, cells) else ""


def _of_a_break(title: str, cells: Sequence[str]) -> str:
    rest = [word for word in words_of(title) if word not in BREAK]
    part, fit = window_part(" ".join(rest))
    is_a_length = _LENGTH.score(title) or all(unit_in(word) or word in _FILLER for word in rest)
    # 0:30 is how long, and 12:00 when.
    if is_a_length and all(is_length(cell) and not re.match(r"0?[3-9]:|[12]\d:", cell) for cell in cells):
        return "break_time" if all(unit_in(w) or w in _FILLER or w in _LENGTH for w in rest) else ""
    if "after" in rest or not all(any(map(str.isdigit, cell)) for cell in cells):
        return ""
    return f"break {part or 'both'}" if fit or not rest else ""


def limits_in(
    columns: Mapping[str, Sequence[str]], titles: Mapping[str, str], reading: Reading, numbers: Numbers
) -> list[dict[str, Any]]:
    """Each row's fields. Both mappings go by `limit_field`."""
    parts = {field.replace("break", "shift"): field for field in columns if field.startswith("break ")}
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    cells = {part: ["" if says_nothing(cell) else cell for cell in columns[f]] for part, f in parts.items()}
    spans = shifts_in(cells, {part: titles[field] for part, field in parts.items()}, reading) if parts else []
    where = " and ".join(quoted(title) for field, title in titles.items() if field.startswith("break"))
    # Beside other limits, 0 is one too.
    with_limits = [f for f in (*DISTANCES, "max_duration") if not all(map(says_nothing, columns.get(f, ())))]
    limits = []
    for row, span in zip(rows, spans or [None] * len(rows), strict=True):
        own: dict[str, Any] = {
            field: _as_text(cell, titles[field], numbers)
            for field, cell in row.items()
            if field in AMOUNTS and cell not in _NO_LIMIT
            if not says_nothing(cell) or (field in with_limits and is_number(cell))
        }
        is_unsaid = not (row.get("break_time") or ("break_time" in row and _OF_A_START.score(where)))
        has_none = "break_time" not in own and not is_unsaid
        if span and any(span) and not has_none:
            own |= _break_in(span, own.get("break_time"), where)
        elif "break_time" in own:
            raise InputError(
                f"A break, as in {where}, needs the times between which it starts. "
                "Add a column 'break_window', such as 11:30-13:30."
            )
        limits.append(own)
    return limits


def _break_in(span: str | tuple[str, str], length: str | None, where: str) -> dict[str, Any]:
    """Times as far apart as the break is long are the break itself, unless they are called a window."""
    if isinstance(span, str):
        raise InputError(
            f"A salesman has one break, with one window such as 11:30-13:30, not {quoted(span)}."
        )
    first, last = span
    is_a_window = bool(_OF_A_START.score(where))
    if not (last or is_a_window):
        last = first
    start, end = seconds_of(first), seconds_of(last)
    if start is not None and end is not None and not is_a_window:
        start, end = ordered_seconds(first, last, start, end)
        is_all_of_it = length in (
            f"{(end - start) / 60} min",
            f"{(end - start) / 60}",
            f"{(end - start) / 3600} h",
        )
        if is_all_of_it or (length is None and 0 < end - start <= _LONGEST_FIXED_BREAK):
            return {"break_time": f"{end - start} s", "break_window": (clock_text(start),) * 2}
    if length is None:
        raise InputError(f"A break, as in {where}, needs its length. Add a column 'break_minutes'.")
    if not (first and last):
        raise InputError(f"A break, as in {where}, needs both the earliest and the latest time of its start.")
    return {"break_window": (first, last)}


def _as_text(cell: str, title: str, numbers: Numbers) -> str:
    if is_number(cell):
        amount, unit = numbers.read(cell), unit_in(title)
    else:
        own = Numbers(list, None, None)
        amount, unit = own.read_length(cell) or math.nan, own.unit() or ""
    if not 0 <= amount < math.inf:
        raise InputError(f"{quoted(cell)} in {quoted(title)} is no amount of at least 0.")
    return f"{float(amount)} {unit}".strip()


def in_its_units(problem: Problem, field: str, value: Any, title: str | None) -> Any:
    """A text such as `25 km`, `8 h` or `8` as the number that the problem takes. `title` is its column's."""
    if not (field in AMOUNTS and isinstance(value, str) and (found := _TEXT.fullmatch(value))):
        return value
    amount, unit = float(found[1]), found[2]
    what = f"{amount:g} {unit}".strip() + (f" in {quoted(title)}" if title else "")
    ways = [remedy("plan without it", ignore=title)] if title else []
    if field in DISTANCES:
        return round(_distance(problem, amount, unit, what, ways), 9)
    return round(_duration(problem, field, amount, unit, what, ways), 9)


def in_length_unit(problem: Problem, what: str, value: Any) -> Any:
    """A typed length such as `15min`, as a number in the routes' unit. A bare number is in that already."""
    if not isinstance(value, str):
        return value
    numbers, own = Numbers(list, None, None), problem.length_unit
    amount = None if ":" in value else numbers.read_length(value)  # 17:00 would pass for 17 hours.
    if amount is not None and not math.isnan(amount):
        if (unit := numbers.unit()) == "":
            return amount
        if unit == "min":
            return round(_duration(problem, "", amount, unit, what, []), 9)
        if unit and own in _METRES:
            return round(amount * _METRES[unit] / _METRES[own], 9)
    such_as = "40km" if own in _METRES else "15min or 6.5h"
    raise InputError(f"{what} must be a number, or an amount such as {such_as}, not {quoted(value)}.")


def _distance(problem: Problem, amount: float, unit: str, what: str, ways: list[Remedy]) -> float:
    own = problem.driven_unit
    if seconds_in(own):
        raise InputError(f"The limit of {what} needs distances, but the legs are given only as times.", *ways)
    if not unit and (problem.on_the_globe or problem.roads):
        if amount > _FARTHEST_BARE_KM:
            raise InputError(f"Is {what} in km or in m? Name the unit in its title or its cell.", *ways)
        unit = "km"
    if unit and not {unit, own} <= _METRES.keys():
        raise InputError(
            f"There is a limit of {what}, but the file does not say that its lengths are in such a unit.",
            remedy(f"say that they are {unit} too", unit=unit),
            *ways,
        )
    return amount * _METRES[unit] / _METRES[own] if unit else amount


def _duration(problem: Problem, field: str, amount: float, unit: str, what: str, ways: list[Remedy]) -> float:
    if not (per_unit := seconds_in(problem.length_unit)):
        if unit or problem.length_unit:
            raise clock_needed(problem, what, *ways)
        return amount
    if not unit:
        most_hours, most_minutes = (24, 1440) if field == "max_duration" else (2, 240)
        unit = "h" if amount <= most_hours else "min" if amount <= most_minutes else "s"
        if seconds_in(problem.unit) not in (None, seconds_in(unit)) and not problem.roads:
            raise InputError(
                f"Is {what} in {unit}, or in {problem.unit} like the legs? Name its unit.", *ways
            )
    if not (seconds := seconds_in(unit)):
        raise InputError(f"{what} is no time.", *ways)
    return amount * seconds / per_unit
