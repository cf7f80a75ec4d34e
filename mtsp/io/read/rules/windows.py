"""The stops' time windows, from two columns or from one."""

import math
import re
from collections.abc import Callable
from datetime import date
from functools import partial

from mtsp.io.read.options import NO_COLUMN, WINDOW_COLUMNS, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import window_part
from mtsp.io.read.rules.titles import chosen_column
from mtsp.io.read.tables.numbers import Numbers, is_number, tidy
from mtsp.io.read.tables.words import NO, YES, unit_in
from mtsp.model.problem import Problem
from mtsp.model.units import DISTANCE_UNITS, Span, clock_needed, seconds_in
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, Remedy, remedy
from mtsp.support.times import DAY, is_any_time, ordered_seconds, seconds_of, split_span
from mtsp.support.words import joined, listed, quoted

_DATED = re.compile(r"(\d{4})[-/](\d\d)[-/](\d\d)[ t]+(.+?)z?", re.IGNORECASE)
_DATE = re.compile(r"\d+([-/.])\d+\1\d+( 00:00:00)?")
# A spreadsheet gives a bare time one of its own first days.
_FIRST_REAL_DAY = date(1905, 1, 1)
_WHAT = {"earliest": "a window's start", "latest": "a window's end", "both": "a time window"}
_UNIT_WORDS = {
    "hhmm": "times of day, such as 930 for 09:30",
    "h": "hours since midnight",
    "min": "minutes since midnight",
    "s": "seconds since midnight",
    "day": "parts of a day, as spreadsheets store times",
}


def window_columns(reading: Reading) -> dict[str, str]:
    """By what they hold: earliest and latest, or both. Where any is named, only those that are named."""
    columns, found = reading.places.columns, dict[str, str]()
    given = {part: getattr(reading.options, option) for part, option in WINDOW_COLUMNS.items()}
    has_both = (given["both"] or NO_COLUMN).casefold() != NO_COLUMN
    parts = {title: window_part(title) for title in columns}
    for part, option in WINDOW_COLUMNS.items():
        if given[part] is None and (has_both or (part == "both" and found)):
            continue
        fits = {t: _fit(fit, part, columns[t]) if held == part else 0 for t, (held, fit) in parts.items()}
        if title := chosen_column(reading, option, fits, _WHAT[part]):
            found[part] = title
    if "both" in found and len(found) > 1:
        raise InputError("Name the column of whole windows, or those of their two ends, not both.")
    return found


def _fit(by_title: int, part: str, cells: tuple[str, ...]) -> int:
    """A column such as `from` must hold times of day, and one such as `due date` more than dates."""
    filled = [cell for cell in cells[:200] if not is_any_time(cell)] if by_title else []
    if by_title == 2:
        others = [cell for cell in filled if _DATE.fullmatch(cell) or _is_no_time(cell, part)]
        return 0 if 2 * len(others) > len(filled) else 2
    spans = [split_span(cell) or ("?",) for cell in filled if not is_number(cell)]
    spans = [span for span in spans if part != "both" or len(set(span)) > 1]
    timely = [span for span in spans if all(not end or _seconds(end) is not None for end in span)]
    return int(2 * len(timely) > len(filled))


def _is_no_time(cell: str, part: str) -> bool:
    """Windows are also counted, and an order may be ready or not."""
    return part == "both" if is_number(cell) else cell in YES or cell in NO


def read_windows(
    reading: Reading, problem: Problem, titles: dict[str, str], notes: list[str]
) -> list[Span | None]:
    """In the unit of `problem`'s routes."""
    if not titles:
        return []
    where = joined(map(quoted, titles.values()))
    texts = [_ends(problem, titles, place) for place in range(problem.size)]
    written = [end for ends in texts for end in ends if end]
    per_unit = seconds_in(problem.length_unit)
    if written and not per_unit:
        are_clocks = any(_seconds(end) is not None for end in written if not is_number(end))
        if are_clocks or problem.length_unit in DISTANCE_UNITS:
            raise clock_needed(problem, f"A time window, as in {where},")
    bare = [end for end in written if is_number(end)]
    numbers = Numbers(bare.copy, reading.options.decimal, None)
    unit = _bare_unit(reading, problem, titles, bare, len(written), notes) if per_unit and bare else ""
    first_day = min((day for end in written if (day := _date(end))), default=None)
    read = partial(_moment, numbers.read, unit, first_day)
    windows: list[Span | None] = []
    for name, (first, last) in zip(problem.names, texts, strict=True):
        start, end = (read(text) if text else None for text in (first, last))
        for text, moment in ((first, start), (last, end)):
            if moment is not None and not 0 <= moment < math.inf:
                raise InputError(
                    f"{quoted(name)} has {quoted(text)} in {where}, which is no time such as 13:30 or 1pm.",
                    _do_without(titles),
                )
        if start is not None and end is not None:
            if per_unit and unit in ("", "hhmm", "h") and not first_day:
                start, end = ordered_seconds(first, last, round(start), round(end))
            if end < start:
                raise InputError(
                    f"The window of {quoted(name)} ends at {last}, before it starts at {first}.",
                    _do_without(titles),
                )
        windows.append((start and start / (per_unit or 1), end and end / (per_unit or 1)))
    if len(days := sorted({day for end in written if (day := _date(end))})) > 1:
        notes.append(f"The windows lie on several days: {listed(days)}. Times count from the first.")
    return windows


def _do_without(titles: dict[str, str]) -> Remedy:
    return remedy("do without windows", **{WINDOW_COLUMNS[part]: NO_COLUMN for part in titles})


def _ends(problem: Problem, titles: dict[str, str], place: int) -> tuple[str, str]:
    cells = {part: problem.columns[title][place] for part, title in titles.items()}
    if "both" not in cells:
        first, last = (tidy(cells.get(part, "")) for part in ("earliest", "latest"))
        return "" if is_any_time(first) else first, "" if is_any_time(last) or last == "inf" else last
    if (ends := split_span(cells["both"])) is None:
        raise InputError(
            f"{quoted(problem.names[place])} has {quoted(cells['both'])} in {quoted(titles['both'])}. "
            "A stop can have one window, such as 13:00-15:00.",
            _do_without(titles),
        )
    return ends


def _date(text: str) -> date | None:
    try:
        day = date(*map(int, dated.groups()[:3])) if (dated := _DATED.fullmatch(text)) else None
    except ValueError:
        return None
    return day if day and day >= _FIRST_REAL_DAY else None


def _seconds(text: str) -> int | None:
    dated = _DATED.fullmatch(text)
    return seconds_of(dated[4] if dated else text)


def _moment(number: Callable[[str], float], unit: str, first_day: date | None, text: str) -> float:
    """In seconds, or as it stands where there is no clock. NaN if it is no time."""
    if is_number(text) and unit != "hhmm":
        return number(text) * (DAY if unit == "day" else seconds_in(unit) or 1)
    if (seconds := _seconds(re.sub(r"^(\d+[.,]\d)$", r"\g<1>0", text).replace(",", "."))) is None:
        return math.nan
    day = _date(text)
    return seconds + (DAY * (day - first_day).days if day and first_day else 0)


def _bare_unit(
    reading: Reading, problem: Problem, titles: dict[str, str], bare: list[str], times: int, notes: list[str]
) -> str:
    """What numbers such as 9, 9.30, 930 or 540 are, where routes are measured in time."""
    named = [unit for title in titles.values() if (unit := unit_in(title)) in ("min", "s")]
    if unit := reading.options.window_unit or next(iter(named), ""):
        return unit
    values = [Numbers(list, None if "," in text else ".", ",").read(text) for text in bare]
    largest, are_clocks = max(values), all(seconds_of(text) is not None for text in bare)
    if largest <= 1 and any(value % 1 for value in values):
        unit = "day"
    elif are_clocks and (len(bare) < times or any(re.match(r"0\d|\d+\.[0-5]0", text) for text in bare)):
        return "hhmm"
    elif largest <= 24 and (problem.on_the_globe or problem.length_unit == "h" or min(values) >= 5):
        unit = "h" if all(value % 0.25 == 0 for value in values) else "hhmm"
    elif are_clocks and largest > 24 and problem.length_unit != "s":
        if largest <= 1440:
            answers = {_UNIT_WORDS[one]: {"window_unit": one} for one in ("hhmm", "min")}
            raise AmbiguousError(f"What is {largest:g} in a time window?", answers)
        unit = "hhmm"
    elif problem.on_the_globe:
        unit = "min" if largest <= 2880 else "s"
    else:
        unit = {1: "s", 60: "min"}.get(seconds_in(problem.length_unit) or 0, "h")
    if unit != "h" or not problem.on_the_globe:
        doubt = f"The windows' numbers were read as {_UNIT_WORDS[unit]}."
        notes.append(Note(doubt, remedy("name their unit", window_unit=...)))
    return unit
