"""The stops' time windows, from two columns or from one."""

import math
import re
from collections.abc import Sequence

from mtsp.io.read.options import NO_COLUMN, WINDOW_COLUMNS
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import PROMISED, is_of_the_past, names_a_time, window_part
from mtsp.io.read.rules.moments import ONLY_A_DATE, bare_unit, moment_in, time_of, undated
from mtsp.io.read.rules.titles import Columns, chosen_column
from mtsp.io.read.tables.numbers import Numbers, filled_cells, is_number, tidy
from mtsp.io.read.tables.words import NO, YES
from mtsp.model.problem import Problem
from mtsp.model.units import DISTANCE_UNITS, Span, clock_needed, seconds_in
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.times import is_any_time, ordered_seconds, seconds_of, split_span
from mtsp.support.words import joined, quoted

_CLOCK = re.compile(r"\d\d?:\d\d|\d ?[ap]\.?m\b", re.IGNORECASE)
_WHAT = {"earliest": "a window's start", "latest": "a window's end", "both": "a time window"}
_DO_WITHOUT = remedy("do without windows", windows=False)


def window_columns(reading: Reading, columns: Columns) -> dict[str, str]:
    """By what they hold: earliest and latest, or both. An end that is not named is still looked for."""
    found = dict[str, str]()
    given = {part: getattr(reading.options, option) for part, option in WINDOW_COLUMNS.items()}
    has_both = given["both"] not in (None, NO_COLUMN)
    parts = {title: window_part(title) for title in columns}
    # Under a title such as `open`, numbers are times only beside the window's other end.
    numeric = {
        held
        for t, (held, fit) in parts.items()
        if fit and _are_numbers(columns[t]) and (fit > 1 or names_a_time(t))
    }
    is_pair = numeric >= {"earliest", "latest"}
    for part, option in WINDOW_COLUMNS.items():
        if given[part] is None and (has_both or (part == "both" and found)):
            continue
        fits = {
            title: _fit(fit, part, columns[title], with_numbers=is_pair and names_a_time(title))
            for title, (held, fit) in parts.items()
            if held == part and fit
        }
        if title := chosen_column(reading, option, fits, _WHAT[part]):
            found[part] = title
    if "both" in found and len(found) > 1:
        raise InputError("Name the column of whole windows, or those of their two ends, not both.")
    return found


def may_hold_windows(title: str, cells: Sequence[str]) -> dict[str, str]:
    """The parts of a window that a column which is not read as one could hold, each in words."""
    part, fit = window_part(title)
    if fit > 1 and _fit(fit, part, cells) and filled_cells(cells, is_any_time):
        return {part: _WHAT[part]}
    filled = filled_cells(cells, is_any_time)
    spans = [span for cell in filled if _CLOCK.search(cell) and (span := _times_in(cell))]
    is_a_log = is_of_the_past(title) or (
        (not fit or title == "time") and any(time_of(c) != c for c in filled)
    )
    if fit and part != "both" and PROMISED.score(title) and _are_numbers(cells) and not is_a_log:
        return {part: _WHAT[part]}
    if is_a_log or 2 * len(spans) <= len(filled):
        return {}
    if any(first != last for first, last in spans):
        return {"both": _WHAT["both"]}
    return {"latest": _WHAT["latest"], "earliest": _WHAT["earliest"], "both": "the exact time"}


def _fit(by_title: int, part: str, cells: Sequence[str], *, with_numbers: bool = False) -> int:
    """A column such as `from` must hold times of day, and one such as `due date` more than dates."""
    filled = filled_cells(cells, is_any_time)
    if by_title == 2:
        others = [cell for cell in filled if ONLY_A_DATE.fullmatch(cell) or _is_no_time(cell, part)]
        return 0 if 2 * len(others) > len(filled) else 2
    spans = [span for cell in filled if not is_number(cell) and (span := _times_in(cell))]
    timely = [span for span in spans if part != "both" or len(set(span)) > 1]
    return int(2 * len(timely) > len(filled) or (with_numbers and part != "both" and _are_numbers(cells)))


def _times_in(cell: str) -> tuple[str, str] | None:
    span = split_span(time_of(cell))
    return span if span and all(not end or seconds_of(end) is not None for end in span) else None


def _are_numbers(cells: Sequence[str]) -> bool:
    filled = filled_cells(cells, is_any_time)
    return 2 * sum(map(is_number, filled)) > len(filled) and not set(filled) <= {"0", "1"}


def _is_no_time(cell: str, part: str) -> bool:
    """Windows are also counted, a slot may be the shelf A1, and an order may be ready or not."""
    if re.fullmatch(r"[^\W\d]{1,2}-?\d[\w-]*", cell) and not _times_in(cell):
        return True
    return part == "both" if is_number(cell) else cell in YES or cell in NO


def read_windows(reading: Reading, problem: Problem, titles: dict[str, str]) -> list[Span | None]:
    """In the unit of `problem`'s routes."""
    if not titles:
        return []
    where = joined(map(quoted, titles.values()))
    columns = undated(
        map(problem.columns.__getitem__, titles.values()),
        where,
        remedy("plan each day by itself"),
        _DO_WITHOUT,
    )
    rows = (dict(zip(titles, cells, strict=True)) for cells in zip(*columns, strict=True))
    texts = [_ends(name, row, titles) for name, row in zip(problem.names, rows, strict=True)]
    written = [end for ends in texts for end in ends if end]
    per_unit = seconds_in(problem.length_unit)
    if written and not per_unit:
        are_clocks = any(seconds_of(end) is not None for end in written if not is_number(end))
        if are_clocks or problem.length_unit in DISTANCE_UNITS:
            raise clock_needed(problem, f"A time window, as in {where},", _DO_WITHOUT)
    numbers = Numbers(lambda: filter(is_number, written), reading.options.decimal, None)
    own_times = "" if problem.roads else problem.unit
    unit = bare_unit(written, titles.values(), own_times, reading.options) if per_unit else ""
    windows: list[Span | None] = []
    for name, (first, last) in zip(problem.names, texts, strict=True):
        start, end = (moment_in(text, unit, numbers) if text else None for text in (first, last))
        for text, moment in ((first, start), (last, end)):
            if moment is not None and not 0 <= moment < math.inf:
                raise InputError(
                    f"{quoted(name)} has {quoted(text)} in {where}, which is no time such as 13:30 or 1pm.",
                    _DO_WITHOUT,
                )
        if start is not None and end is not None:
            if per_unit and unit in ("", "hhmm", "h"):
                start, end = ordered_seconds(first, last, round(start), round(end))
            if end < start:
                raise InputError(
                    f"The window of {quoted(name)} ends at {last}, before it starts at {first}.", _DO_WITHOUT
                )
        windows.append((start and start / (per_unit or 1), end and end / (per_unit or 1)))
    return windows


def _ends(name: str, cells: dict[str, str], titles: dict[str, str]) -> tuple[str, str]:
    if "both" not in cells:
        first, last = (tidy(cells.get(part, "")) for part in ("earliest", "latest"))
        return "" if is_any_time(first) else first, "" if is_any_time(last) or last == "inf" else last
    if (ends := split_span(cells["both"])) is None:
        raise InputError(
            f"{quoted(name)} has {quoted(cells['both'])} in {quoted(titles['both'])}, "
            "but a stop can have one window only, such as 13:00-15:00.",
            remedy("keep one"),
            remedy("plan without that column", ignore=titles["both"]),
        )
    return ends
