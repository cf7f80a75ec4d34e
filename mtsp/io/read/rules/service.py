"""The time at each stop, from a column, in the unit in which routes are measured."""

from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import window_part
from mtsp.io.read.rules.titles import chosen_column, service_fit
from mtsp.io.read.tables import words
from mtsp.io.read.tables.numbers import Numbers, is_gap, is_length
from mtsp.model.problem import Problem
from mtsp.model.units import DISTANCE_UNITS
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, remedy
from mtsp.support.words import listed, quoted

_MINUTES = {"min": 1.0, "h": 60.0, "s": 1 / 60}
_UNIT_WORDS = {"min": "minutes", "h": "hours", "s": "seconds"}


class SpeedNeededError(InputError):
    """Times at the stops wait for a speed to turn the distances into times too."""


def service_column(reading: Reading) -> str | None:
    fits = {
        title: service_fit(title) if service_fit(title) and _are_durations(cells) else 0
        for title, cells in reading.places.columns.items()
    }
    return chosen_column(reading, "service_column", fits, "the time at a stop")


def _may_be_service(title: str) -> bool:
    return bool(service_fit(title) or (words.unit_in(title) in _MINUTES and not window_part(title)[1]))


def _are_durations(cells: tuple[str, ...]) -> bool:
    """A service may also be Express, and a service time 14:30."""
    filled = [cell for cell in cells[:200] if not is_gap(cell)]
    durations = [c for c in filled if is_length(c) and not (":" in c and int(c.split(":")[0]) > 5)]
    return 2 * len(durations) > len(filled)


def service_times(reading: Reading, problem: Problem, notes: list[str]) -> float | tuple[float, ...]:
    """`problem` has its speed and its team, which decide the unit and which places are stops."""
    title = service_column(reading)
    if title is None:
        if reading.options.service_column is None:
            unused = [
                title for title, cells in problem.columns.items() if _may_be_service(title) and any(cells)
            ]
            name_it = remedy("name the column", service_column=...)
            notes += [Note(f"Not read as times at the stops: {listed(unused)}.", name_it)] * bool(unused)
        return 0.0
    timed = problem.has_speed or problem.unit in _MINUTES
    if not (timed or reading.options.service_column or service_fit(title) > 1):
        notes.append(f"The column {quoted(title)} counts as time at the stops only once there is a speed.")
        return 0.0
    times, unit = _read(reading, problem, title, notes)
    if not any(times[stop] for stop in problem.crew.stops):
        return 0.0
    factor = _factor(unit, problem, title, notes)
    return tuple(time * factor for time in times)


def _read(reading: Reading, problem: Problem, title: str, notes: list[str]) -> tuple[list[float], str]:
    cells, unit = problem.columns[title], words.unit_in(title)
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
    if written is None or (written or unit) not in ("", *_MINUTES):
        raise InputError(f"The column {quoted(title)} must hold times, all in one unit, such as minutes.")
    notes += [*numbers.notes, *[f"No time in {quoted(title)}, so 0: {listed(empty)}."] * bool(empty)]
    return times, written or unit


def _factor(unit: str, problem: Problem, title: str, notes: list[str]) -> float:
    target = problem.length_unit
    if target in DISTANCE_UNITS or target == "ft":
        raise SpeedNeededError(
            f"The times in {quoted(title)} cannot be added to {target}.",
            remedy("give a speed", speed=...),
            remedy("leave them out", service=0),
        )
    if target in _MINUTES:
        notes += [] if unit else [f"The times in {quoted(title)} were read as {_UNIT_WORDS[target]}."]
        return _MINUTES[unit or target] / _MINUTES[target]
    if unit in ("h", "s") and not problem.has_speed:
        raise AmbiguousError(
            f"{quoted(title)} is in {_UNIT_WORDS[unit]}, but the file does not say what its lengths are in.",
            {word: {"unit": symbol} for symbol, word in _UNIT_WORDS.items()},
        )
    driving = "each distance divided by the speed" if problem.has_speed else "the lengths"
    notes.append(f"The times in {quoted(title)} were added to {driving}, taken to be in the same unit.")
    return 1.0
