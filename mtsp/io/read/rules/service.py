"""The time at each stop, from a column, in the unit in which routes are measured."""

import re
from collections.abc import Callable, Sequence
from statistics import median

from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import names_a_time
from mtsp.io.read.rules.titles import ON_THE_WAY, Columns, chosen_column, service_fit
from mtsp.io.read.tables.numbers import Numbers, filled_cells, is_gap, is_length
from mtsp.io.read.tables.shapes import is_nought
from mtsp.model.problem import Problem
from mtsp.model.units import DISTANCE_UNITS, seconds_in
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary, unit_in
from mtsp.support.words import listed, quoted

_UNIT_WORDS = {"min": "minutes", "h": "hours", "s": "seconds"}
# In seconds. Bare numbers are in the routes' unit only if that makes a usual stop this long.
_SHORTEST_USUAL, _LONGEST_USUAL = 60, 4 * 3600
_MAY_TAKE_TIME = Vocabulary("setup parking preparation wait waiting joblength rüstzeit wartezeit -dauer")


def service_column(reading: Reading, columns: Columns) -> str | None:
    fits = {
        title: fit
        for title, cells in columns.items()
        if (fit := service_fit(title)) and _are_durations(cells)
    }
    return chosen_column(reading, "service_column", fits, "the time at a stop")


def may_hold_service(title: str, cells: Sequence[str]) -> bool:
    """Of a column that is not read as it."""
    # `Min Order` is a minimum, and `H` a height.
    unit = unit_in(re.sub(r"^(min\b\W*\w.*|[hs])$", "", title.replace("_", " "), flags=re.IGNORECASE))
    is_duration = service_fit(title) or unit in _UNIT_WORDS or _MAY_TAKE_TIME.score(title) > 2
    is_duration = is_duration or (_MAY_TAKE_TIME.score(title) and names_a_time(title))
    return bool(is_duration) and not ON_THE_WAY.score(title) and _are_durations(cells, is_nought)


def service_times(
    reading: Reading, problem: Problem, title: str | None, notes: list[str]
) -> float | tuple[float, ...]:
    """`problem` has its speed and its team, which decide the unit and which places are stops."""
    if title is None:
        return 0.0
    times, unit = _read(reading, problem, title, notes)
    if not (spent := [times[stop] for stop in problem.crew.stops if times[stop]]):
        return 0.0
    factor = _factor(unit or reading.options.service_unit or "", median(spent), problem, title)
    return tuple(time * factor for time in times)


def _are_durations(cells: Sequence[str], is_empty: Callable[[str], bool] = is_gap) -> bool:
    """A service may also be Express, and a service time 14:30."""
    filled = filled_cells(cells, is_empty)
    durations = [c for c in filled if is_length(c) and not (":" in c and int(c.split(":")[0]) > 5)]
    return 2 * len(durations) > len(filled)


def _read(reading: Reading, problem: Problem, title: str, notes: list[str]) -> tuple[list[float], str]:
    cells, unit = problem.columns[title], unit_in(title)
    numbers = Numbers(lambda: cells, reading.options.decimal, None)
    times, empty = [0.0] * problem.size, []
    stops = set(problem.crew.stops.tolist())
    for place, (name, cell) in enumerate(zip(problem.names, cells, strict=True)):
        time = numbers.read_length(cell)
        if time is not None and time >= 0:
            times[place] = time  # A depot's too: it counts once another place is the depot.
        elif place in stops and is_gap(cell):
            empty.append(name)
        elif place in stops:
            raise InputError(
                f"{quoted(name)} has {quoted(cell)} in {quoted(title)}, which is no time of at least 0."
            )
    written = numbers.unit()
    if written and unit not in ("", written) and numbers.has_bare:
        written = None
    if written is None or (written or unit) not in ("", *_UNIT_WORDS):
        raise InputError(f"The column {quoted(title)} must hold times, all in one unit, such as minutes.")
    notes += [*numbers.notes, *([f"No time in {quoted(title)}, so 0: {listed(empty)}."] if empty else [])]
    return times, written or unit


def _factor(unit: str, usual: float, problem: Problem, title: str) -> float:
    target, leave_out = problem.length_unit, remedy("leave them out", ignore=title)
    if target in (*DISTANCE_UNITS, "ft"):
        raise InputError(
            f"The times in {quoted(title)} cannot be added to {target}.",
            remedy(f"give a speed in {target}/h", speed=...),
            leave_out,
        )
    if per_unit := seconds_in(target):
        if not unit and not _SHORTEST_USUAL <= usual * per_unit <= _LONGEST_USUAL:
            raise AmbiguousError(
                f"What is {usual:g} in {quoted(title)}?",
                {word: {"service_unit": symbol} for symbol, word in _UNIT_WORDS.items()},
            )
        return (seconds_in(unit) or per_unit) / per_unit
    # Benchmarks name no units at all, and a speed for a plane is distance per unit of these times.
    if unit and not problem.has_speed:
        raise InputError(
            f"{quoted(title)} is in {_UNIT_WORDS[unit]}, but the file does not say what its lengths are in.",
            remedy(f"say that they are {_UNIT_WORDS[unit]} too", unit=unit),
            remedy("name another unit", unit=...),
            remedy(f"give a speed, in lengths per {_UNIT_WORDS[unit][:-1]}", speed=...),
            leave_out,
        )
    return 1.0
