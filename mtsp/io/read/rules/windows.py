"""The stops' time windows, from two columns or from one, and further ones beside or within those."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from mtsp.io.read.options import NO_COLUMN, WINDOW_COLUMNS, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.cells import TitledCells, has_digits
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
from mtsp.support.vocabulary import Vocabulary, words_of
from mtsp.support.words import joined, quoted

_CLOCK = re.compile(r"\d\d?:\d\d|\d ?[ap]\.?m\b", re.IGNORECASE)
_WHAT = {"earliest": "a window's start", "latest": "a window's end", "both": "a time window"}
_DO_WITHOUT = remedy("do without windows", windows=False)
_FURTHER = Vocabulary("2 3 4 5 second 2nd third 3rd alt alternative pm afternoon")
# Those that may also stand within a window come last.
_BETWEEN_WINDOWS = (
    r"[;；|\n]|(?<=[\])]) ?, ?(?=[\[(])",
    r"[,，、/&]| \+ |\b(?:or|oder|ou|and|und|et|y)\b",
    r"(?<=\w) (?=\d)",
)
_NOON = 12 * 3600


def holds_a_further_window(column: TitledCells) -> bool:
    ordinal, (part, fit) = _further_part(column.title)
    is_sure = fit == 2 or (part != "both" and names_a_time(column.title))
    return bool(ordinal and fit) and column.mostly(lambda cell: ":" in cell or (is_sure and has_digits(cell)))


def further_window_columns(columns: Columns) -> dict[str, str]:
    """By keys such as `earliest 2`."""
    found = dict[str, str]()
    for title in columns:
        ordinal, (part, _) = _further_part(title)
        if (other := found.setdefault(f"{part} {ordinal}", title)) != title:
            answers = {one: {"ignore": lost} for one, lost in ((other, title), (title, other))}
            raise AmbiguousError(f"Several columns could be {_WHAT[part]}.", answers)
    return found


def _further_part(title: str) -> tuple[str, tuple[str, int]]:
    words = words_of(re.sub(r"(?<=\d)(nd|rd)\b", "", title))
    ordinal = " ".join(word for word in words if word in _FURTHER)
    return ordinal, window_part(" ".join(word for word in words if word not in _FURTHER))


def window_columns(reading: Reading, columns: Columns) -> dict[str, str]:
    """By what they hold: earliest and latest, or both. An end that is not named is still looked for."""
    found = dict[str, str]()
    given = {part: getattr(reading.options, option) for part, option in WINDOW_COLUMNS.items()}
    has_both = given["both"] not in (None, NO_COLUMN)
    parts = {title: _part_in(title, cells) for title, cells in columns.items()}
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
    part, fit = _part_in(title, cells)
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


def _part_in(title: str, cells: Sequence[str]) -> tuple[str, int]:
    """A title such as `Opening hours` names a window's start, unless its cells have both ends."""
    part, fit = window_part(title)
    filled = filled_cells(cells, is_any_time) if fit and part != "both" else []
    return ("both", fit) if 2 * sum(map(_has_two_times, filled)) > len(filled) else (part, fit)


def _has_two_times(cell: str) -> bool:
    spans = [] if ONLY_A_DATE.fullmatch(cell) else spans_in(cell)
    return bool(spans) and all(seconds_of(end) is not None for end in spans[0])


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
    span = next(iter(spans_in(time_of(cell))), None) or split_span(time_of(cell))
    return span if span and all(not end or seconds_of(end) is not None for end in span) else None


def _are_numbers(cells: Sequence[str]) -> bool:
    filled = filled_cells(cells, is_any_time)
    return 2 * sum(map(is_number, filled)) > len(filled) and not set(filled) <= {"0", "1"}


def _is_no_time(cell: str, part: str) -> bool:
    """Windows are also counted, a slot may be the shelf A1, and an order may be ready or not."""
    if re.fullmatch(r"[^\W\d]{1,2}-?\d[\w-]*", cell) and not _times_in(cell):
        return True
    return part == "both" if is_number(cell) else cell in YES or cell in NO


def read_windows(reading: Reading, problem: Problem, titles: dict[str, str]) -> list[list[Span]]:
    """Each place's, in the unit of `problem`'s routes."""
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
    texts = [_spans_of(name, row, titles) for name, row in zip(problem.names, rows, strict=True)]
    written = [end for spans in texts for ends in spans for end in ends if end]
    per_unit = seconds_in(problem.length_unit)
    if written and not per_unit:
        are_clocks = any(seconds_of(end) is not None for end in written if not is_number(end))
        if are_clocks or problem.length_unit in DISTANCE_UNITS:
            raise clock_needed(problem, f"A time window, as in {where},", _DO_WITHOUT)
    numbers = Numbers(lambda: filter(is_number, written), reading.options.decimal, None)
    own_times = "" if problem.roads else problem.unit
    with_units = [re.sub(r"(?i)^second(?![a-z])", "2nd", title) for title in titles.values()]
    unit = bare_unit(written, with_units, own_times, reading.options) if per_unit else ""
    is_a_clock = bool(per_unit) and unit in ("", "hhmm", "h")

    def window(name: str, first: str, last: str, earlier: list[Span]) -> Span:
        """In seconds, where the routes are measured in time."""
        start, end = (moment_in(text, unit, numbers) if text else None for text in (first, last))
        for text, moment in ((first, start), (last, end)):
            if moment is not None and not 0 <= moment < math.inf:
                raise InputError(
                    f"{quoted(name)} has {quoted(text)} in {where}, which is no time such as 13:30 or 1pm.",
                    _DO_WITHOUT,
                )
        if start is None or end is None:
            return start, end
        if is_a_clock:
            start, end = ordered_seconds(first, last, round(start), round(end))
            before = earlier[-1][1] if earlier else None
            is_bare = not re.search("^0|[ap]", first + last, re.IGNORECASE)
            if before and is_bare and end < min(before, _NOON - 4 * 3600) and before <= start + _NOON:
                start, end = start + _NOON, end + _NOON  # As in "9-12; 1-5".
        if end < start:
            raise InputError(
                f"The window of {quoted(name)} ends at {last}, before it starts at {first}.", _DO_WITHOUT
            )
        return start, end

    windows, scale = list[list[Span]](), per_unit or 1
    for name, spans in zip(problem.names, texts, strict=True):
        own = list[Span]()
        for first, last in spans:
            own.append(window(name, first, last, own))
        windows.append([(start and start / scale, end and end / scale) for start, end in own])
    return windows


@lru_cache(maxsize=4096)
def spans_in(cell: str, marks: tuple[str, ...] = _BETWEEN_WINDOWS) -> list[tuple[str, str]]:
    """The ends of each of a cell's windows. Empty unless all are times, and none is a single moment."""
    span = split_span(cell.replace('"', "").replace("'", "").strip()) if len(cell) < 100 else None
    if span and span[0] != span[1] and all(not e or is_number(e) or seconds_of(e) is not None for e in span):
        return [span]
    if not marks:
        return []
    parts = [part for part in re.split(marks[0], cell[:2000], flags=re.IGNORECASE) if part.strip()]
    found = [spans_in(part, marks[1:]) for part in parts]
    return [span for spans in found for span in spans] if all(found) and len(cell) < 2000 else []


def _spans_of(name: str, cells: dict[str, str], titles: dict[str, str]) -> list[tuple[str, str]]:
    """`cells` and `titles` are by keys such as `both` or `latest 2`."""
    spans = []
    for ordinal in dict.fromkeys(key.partition(" ")[2] for key in cells):
        both, earliest, latest = (f"{part} {ordinal}".strip() for part in ("both", "earliest", "latest"))
        first, last = (tidy(cells.get(key, "")) for key in (earliest, latest))
        spans.append(
            ("" if is_any_time(first) else first, "" if is_any_time(last) or last == "inf" else last)
        )
        if not (cell := cells.get(both)) or cell == "[]":
            continue
        only = None if ";" in cell else split_span(cell)
        if not (own := spans_in(cell) or ([only] if only else [])):
            raise InputError(
                f"{quoted(name)} has {quoted(cell)} in {quoted(titles[both])}, "
                "which are no windows such as 9:00-11:00; 13:00-15:00.",
                remedy("plan without that column", ignore=titles[both]),
            )
        spans += own
    return [span for span in spans if any(span)]
