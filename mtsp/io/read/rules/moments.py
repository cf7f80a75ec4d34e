"""The cells of windows and shifts as moments of one day: with dates and zones, or as bare numbers."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from datetime import date

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.tables.numbers import Numbers, is_number
from mtsp.model.units import seconds_in
from mtsp.support.errors import InputError
from mtsp.support.messages import Remedy
from mtsp.support.times import DAY, seconds_of
from mtsp.support.vocabulary import unit_in
from mtsp.support.words import listed

DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d"
ONLY_A_DATE = re.compile(rf"(?:{DATE})(?: 00:00:00)?")
# A zone behind a minus has seconds or a T before it, unlike the end of 09:00-11:00.
_DATED = re.compile(
    rf"(?P<date>{DATE})(?P<t>t|,? +)(?P<time>\d\d?:\d\d(?P<seconds>:\d\d(?:\.\d+)?)?(?: ?[ap]m)?)"
    r"(?P<zone> ?(?:z|utc|gmt|[a-z]{1,2}[sd]t|[cew]et)\b| ?\+\d\d(?::?\d\d)?"
    r"|(?(seconds)-\d\d:?\d\d(?![:\d])|(?!)))?/?",
    re.IGNORECASE,
)
# A spreadsheet gives a bare time one of its own first days.
_FIRST_REAL_YEAR = 1905
_SMALL_HOURS = 6 * 3600
_UNIT_WORDS = {
    "hhmm": "times of day, such as 930 for 09:30",
    "h": "hours since midnight",
    "min": "minutes since midnight",
    "s": "seconds since midnight",
    "day": "parts of a day, as spreadsheets store times",
}


def time_of(cell: str) -> str:
    """Without its dates and zones."""
    return _DATED.sub(lambda found: found["time"] + (" - " if found[0].endswith("/") else ""), cell)


def undated(columns: Iterable[Sequence[str]], where: str, *ways: Remedy) -> list[Sequence[str]]:
    """Timestamps of one day and one zone are times of that day. Its night may reach into the next."""
    columns = list(columns)
    stamps = [
        found for cells in columns for cell in set(cells) if len(cell) > 12 for found in _DATED.finditer(cell)
    ]
    if not stamps:
        return columns
    zones = {
        re.sub(r"^(z|utc|gmt|[-+]0+)$", "+0000", re.sub("[ :]", "", one["zone"].lower()))
        for one in stamps
        if one["zone"]
    }
    if len({zone.ljust(5, "0") for zone in zones}) > 1:
        raise InputError(f"The times in {where} are in several time zones: {listed(sorted(zones))}. Use one.")
    days = {text: _day(text) for text in {one["date"] for one in stamps}}
    days = {text: day for text, day in days.items() if not (day and day.year < _FIRST_REAL_YEAR)}
    first = min(filter(None, days.values()), default=None)
    later = {text for text, day in days.items() if len(days) > 1 and (day is None or day != first)}

    def clock(found: re.Match[str]) -> str:
        day, time = days.get(found["date"]), found["time"]
        if found["date"] in later:
            if not (day and first and (day - first).days == 1 and (seconds_of(time) or 0) <= _SMALL_HOURS):
                dates = listed(sorted(days))
                raise InputError(
                    f"The times in {where} lie on several dates, {dates}, but a plan is for one day.", *ways
                )
            time += " +1d"
        return time + (" - " if found[0].endswith("/") else "")

    return [[_DATED.sub(clock, cell) if len(cell) > 12 else cell for cell in cells] for cells in columns]


def _day(text: str) -> date | None:
    """None where only the country would tell the month from the day."""
    parts = [int(part) for part in re.split("[-/.]", text)]
    try:
        return date(*parts) if parts[0] > 31 else date(*parts[::-1]) if "." in text else None
    except ValueError:
        return None


def moment_in(text: str, unit: str, numbers: Numbers) -> float:
    """In seconds, or as it stands where there is no `unit`. NaN if it is no time."""
    if is_number(text) and unit != "hhmm":
        return numbers.read(text) * (DAY if unit == "day" else seconds_in(unit) or 1)
    seconds = seconds_of(re.sub(r"^(\d+[.,]\d)$", r"\g<1>0", text).replace(",", "."))
    return math.nan if seconds is None else seconds


def clock_text(seconds: float) -> str:
    days, rest = divmod(round(seconds), DAY)
    return f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}" + (f" +{min(days, 999)}d" if days else "")


def bare_unit(written: Sequence[str], titles: Collection[str], legs: str, options: ReadOptions) -> str:
    """What numbers such as 9, 9.30, 930 or 540 are. `legs` is the unit of the file's lengths."""
    bare = [text for text in written if is_number(text)]
    named = [unit for title in titles if (unit := unit_in(title)) in ("min", "s")]
    if not bare or (unit := options.window_unit or next(iter(named), "")):
        return unit if bare else ""
    values = [Numbers(list, None if "," in text else ".", ",").read(text) for text in bare]
    largest, are_clocks = max(values), all(seconds_of(text) is not None for text in bare)
    own = {1: "s", 60: "min", 3600: "h"}.get(seconds_in(legs) or 0)
    if largest <= 1 and any(value % 1 for value in values):
        return "day"
    if are_clocks and any(":" in text or re.match(r"0\d|\d+\.[0-5]0", text) for text in written):
        return "hhmm"
    hours = "h" if all(value % 0.25 == 0 for value in values) else "hhmm"
    if largest <= 24 and own in (None, "h"):
        return hours
    if largest <= 24 and min(values) >= 5:
        doubts = [hours, own or ""]
    elif are_clocks and largest > 24 and own != "s":
        doubts = ["hhmm", "min"] if largest <= 1440 else ["hhmm"]
    else:
        doubts = [own or ("min" if largest <= 2880 else "s")]
    if len(doubts) > 1:
        answers = {_UNIT_WORDS[one]: {"window_unit": one} for one in doubts}
        raise AmbiguousError(f"What is {largest:g} in {listed(titles)}?", answers)
    return doubts[0]
