"""A team's cells as speeds and shifts."""

import math
import re
from collections.abc import Mapping, Sequence

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.moments import bare_unit, clock_text, moment_in, undated
from mtsp.io.read.tables.numbers import Numbers, is_number
from mtsp.model.units import DISTANCE_UNITS, seconds_in
from mtsp.support.errors import InputError
from mtsp.support.times import is_any_time, seconds_of, split_span
from mtsp.support.vocabulary import unit_in
from mtsp.support.words import joined, quoted

Shift = str | tuple[str, str] | None
"""As text, since only the problem knows the unit of its routes."""
_KILOMETRES = {"km": 1.0, "mi": 1.609344}
_KMH = {r"km ?[/_ ]?h(?:r|our)?|kph|км/ч|公里/小时": 1.0, r"mph|mi/h": _KILOMETRES["mi"], r"m/s": 3.6}


def speed_in(cell: str, title: str, numbers: Numbers, unit: str) -> float:
    """One that names its unit becomes `unit` an hour."""
    for text in (cell, title):
        for pattern, kmh in _KMH.items():
            if re.search(pattern, text, re.IGNORECASE):
                speed = numbers.read(re.sub(pattern, "", cell, flags=re.IGNORECASE).strip())
                return speed * kmh / _KILOMETRES.get(unit, kmh)
    return numbers.read(cell)


def shifts_in(
    columns: Mapping[str, Sequence[str]], titles: Mapping[str, str], reading: Reading
) -> list[Shift]:
    """Both go by what a column holds: `shift earliest`, `shift latest`, `shift both` or `shift length`."""
    cells = dict(zip(columns, undated(columns.values(), joined(map(quoted, titles.values()))), strict=True))
    rows = [
        {part: "" if is_any_time(cell) else cell for part, cell in zip(cells, row, strict=True)}
        for row in zip(*cells.values(), strict=True)
    ]
    spans = [_span(row) for row in rows]
    written = [end for span in spans if isinstance(span, tuple) for end in span if end]
    legs = reading.places.unit
    has_clock = bool(seconds_in(legs)) or legs in DISTANCE_UNITS
    # Unlike a window, no shift lasts from minute 8 to minute 17.
    is_brief = all(
        float(end.replace(",", ".")) <= 24 for end in written if re.fullmatch(r"\d+([.,]\d+)?", end)
    )
    ends = [title for part, title in titles.items() if part != "shift length"]
    own_times = "" if is_brief or reading.options.roads else legs
    unit = bare_unit(written, ends, own_times, reading.options) if has_clock else ""
    numbers = Numbers(written.copy, reading.options.decimal, None)

    def as_clock(end: str) -> str:
        is_plain = not (unit and is_number(end)) or (end.isdecimal() and unit in ("h", "hhmm"))
        return (
            end
            if is_plain or not math.isfinite(seconds := moment_in(end, unit, numbers))
            else clock_text(seconds)
        )

    shifts: list[Shift] = []
    for row, span in zip(rows, spans, strict=True):
        if isinstance(span, tuple):
            span = as_clock(span[0]), as_clock(span[1])
        if length := row.get("shift length"):
            span = _lasting(span, length, titles["shift length"], has_clock=has_clock)
        shifts.append(span)
    return shifts


def _span(row: Mapping[str, str]) -> Shift:
    """What cannot be split stays whole, for the problem to refuse if shifts count."""
    ends, both = (row.get("shift earliest", ""), row.get("shift latest", "")), row.get("shift both")
    return ends if any(ends) else (split_span(both) or both) if both else None


def _lasting(span: Shift, cell: str, title: str, *, has_clock: bool) -> tuple[str, str]:
    """It ends that long after its start, if not before."""
    numbers = Numbers(list, None, None)
    length = numbers.read_length(cell)
    first, last = span if isinstance(span, tuple) else ("", "")
    read = seconds_of if has_clock else lambda text: float(text) if re.fullmatch(r"[\d.]+", text) else None
    if (start := read(first)) is None or not (length or 0) > 0:
        raise InputError(f"{quoted(cell)} in {quoted(title)} needs to be a duration, beside a shift's start.")
    assert length is not None
    if has_clock:
        unit = numbers.unit() or unit_in(title) or ("h" if length <= 24 else "min" if length <= 1440 else "s")
        length *= seconds_in(unit) or 1
    if start < (read(last) or 0) <= start + length:
        return first, last
    return first, clock_text(start + length) if has_clock else repr(start + length)
