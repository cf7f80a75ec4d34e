"""The rules of real crews, checked and laid out as arrays."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count, islice
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mtsp import limits
from mtsp.errors import InputError, whole_number
from mtsp.jit import Floats, Ints
from mtsp.places import find_place
from mtsp.words import counted, head_count

if TYPE_CHECKING:
    from mtsp.problem import Problem

NOWHERE = ANYBODY = -1
DISTANCE_UNITS = ("km", "m", "mi", "miles")


class Salesman(NamedTuple):
    """A member of a team. Places are given by name or position, and are then no stops."""

    name: str
    start: int | str
    end: int | str | None = None
    """The start, if None."""
    speed: float | None = None
    """The problem's, if None."""


@dataclass(frozen=True, eq=False)
class Crew:
    names: tuple[str, ...]
    starts: Ints
    ends: Ints
    """NOWHERE for an open route."""
    pace: Floats
    """By salesman: what a unit of distance adds to the route's length."""
    stops: Ints
    """The places that must be visited."""
    service: Floats
    """By place; 0 at a base."""
    owner: Ints
    """By place: the salesman who must serve it, or ANYBODY."""
    most_stops: int


def checked_rules(problem: "Problem") -> dict[str, Any]:
    """The problem's rules in their plain form: numbers and tuples, with places as positions."""
    team = tuple(_salesman(problem, member) for member in problem.team)
    if len(team) > limits.MOST_IN_TEAM:
        raise InputError(f"The team has {len(team):,} salesmen; the limit is {limits.MOST_IN_TEAM:,}.")
    own_names = tuple(map(str, problem.salesman_names))
    names = [member.name for member in team] or list(own_names)
    for name, uses in Counter(names).items():
        if not name.strip() or uses > 1:
            raise InputError(f"Each salesman needs a name of their own, but one is {name!r}.")
    cap = problem.max_stops
    return {
        "team": team,
        "salesman_names": own_names,
        "depot": team[0].start if team else problem.depot,
        "speed": _speed("The speed", problem.speed),
        "service": _service(problem),
        "open_routes": _flag("open_routes", problem.open_routes),
        "allow_idle": _flag("allow_idle", problem.allow_idle),
        "max_stops": None if cap is None else whole_number("The most stops for a salesman", cap, 1),
        "assigned": _assigned(problem, names),
    }


def lay_out(problem: "Problem") -> Crew:
    """Refuses rules that no solution can keep."""
    m = problem.salesmen
    if problem.team and m > len(problem.team):
        raise InputError(f"There are to be {m} salesmen, but the team has only {len(problem.team)}.")
    team = problem.team or tuple(Salesman(name, problem.depot) for name in _names(problem.salesman_names, m))
    starts = np.array([member.start for member in team], np.int32)
    ends = np.array([member.start if member.end is None else member.end for member in team], np.int32)
    is_base = np.isin(np.arange(problem.size), [starts, ends])
    owner = np.full(problem.size, ANYBODY, np.int32)
    for place, salesman in problem.assigned:
        if salesman >= m:
            who = repr(team[salesman].name) if salesman < len(team) else f"salesman {salesman + 1}"
            raise InputError(f"{problem.names[place]!r} is assigned to {who}, but only {m} are at work.")
        owner[place] = ANYBODY if is_base[place] else salesman
    stops = np.flatnonzero(~is_base).astype(np.int32)
    crew = Crew(
        names=tuple(member.name for member in team[:m]),
        starts=starts[:m],
        ends=np.full(m, NOWHERE, np.int32) if problem.open_routes else ends[:m],
        pace=_paces(problem, team)[:m],
        stops=stops,
        service=np.where(is_base, 0.0, problem.service),
        owner=owner,
        most_stops=min(problem.max_stops or len(stops), len(stops)),
    )
    if crew.service.any() and problem.length_unit in DISTANCE_UNITS:
        raise InputError(
            f"Time at a stop cannot be added to {problem.length_unit}. Give a speed too (--speed)."
        )
    _check_room(problem, crew)
    return crew


def _names(given: tuple[str, ...], salesmen: int) -> tuple[str, ...]:
    numbers = (name for name in map(str, count(len(given) + 1)) if name not in given)
    return (*given, *islice(numbers, max(0, salesmen - len(given))))


def _flag(name: str, value: object) -> bool:
    if value not in (False, True):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def _salesman(problem: "Problem", row: object) -> Salesman:
    if not (isinstance(row, tuple | list) and 2 <= len(row) <= len(Salesman._fields)):
        raise InputError(f"A team is a list of Salesman(name, start, end, speed), not {row!r}.")
    member = Salesman(*row)
    name = str(member.name)
    start = find_place(f"{name}'s start", member.start, problem.names)
    end = None if member.end in (None, "") else find_place(f"{name}'s end", member.end, problem.names)
    return Salesman(name, start, end, _speed(f"{name}'s speed", member.speed))


def _speed(what: str, speed: float | None) -> float | None:
    if speed is True or not (speed is None or (isinstance(speed, Real) and 1e-9 <= float(speed) <= 1e9)):
        raise InputError(f"{what} must be a number above 0 (from 1e-9 to 1e9), not {speed!r}.")
    return None if speed is None else float(speed)


def _service(problem: "Problem") -> float | tuple[float, ...]:
    try:
        times = np.asarray(problem.service, float)
    except (TypeError, ValueError) as error:
        raise InputError("The time at a stop must be a number, or a number for each place.") from error
    if times.shape not in ((), (problem.size,)):
        raise InputError(f"There are {problem.size} places but {times.size} times at a stop.")
    wrong = ~((times >= 0) & (times <= limits.LARGEST_NUMBER))
    if wrong.any():
        where = repr(problem.names[wrong.argmax()]) if times.ndim else "a stop"
        raise InputError(f"The time at {where} must be a number of at least 0, not {times[wrong][0]:g}.")
    return tuple(times.tolist()) if times.ndim else float(times)


def _assigned(problem: "Problem", team: list[str]) -> tuple[tuple[int, int], ...]:
    given: Any = problem.assigned
    owners: dict[int, int] = {}
    try:
        pairs = [(stop, who) for stop, who in (given.items() if isinstance(given, Mapping) else given)]
    except (TypeError, ValueError) as error:
        raise InputError("The assignments must be pairs of a stop and a salesman, or a mapping.") from error
    for stop, who in pairs:
        place = find_place("The assigned stop", stop, problem.names)
        if isinstance(who, str) and who not in team:
            raise InputError(f"{problem.names[place]!r} is assigned to {who!r}, who is not in the team.")
        salesman = team.index(who) if isinstance(who, str) else whole_number("A salesman's position", who, 0)
        if owners.setdefault(place, salesman) != salesman:
            raise InputError(f"{problem.names[place]!r} is assigned to two salesmen.")
    return tuple(sorted(owners.items()))


def _paces(problem: "Problem", team: tuple[Salesman, ...]) -> Floats:
    speeds = np.array([member.speed or problem.speed or math.nan for member in team])
    missing = np.isnan(speeds)
    if missing.all():
        return np.ones(len(team))
    if missing.any():
        name = team[missing.argmax()].name
        raise InputError(f"{name!r} has no speed, but others have. Fill it in, or give --speed for all.")
    return (60.0 if problem.on_the_globe else 1.0) / speeds


def _check_room(problem: "Problem", crew: Crew) -> None:
    stops, m = len(crew.stops), problem.salesmen
    if not stops:
        raise InputError("Every place is a start or an end of the team, so there is no stop to visit.")
    if m * crew.most_stops < stops:
        raise InputError(
            f"{head_count(m)} with at most {counted(crew.most_stops, 'stop')} each (--max-stops) can serve "
            f"{m * crew.most_stops}, but there are {stops} stops."
        )
    fixed = np.bincount(crew.owner[crew.owner != ANYBODY], minlength=m)
    if fixed.max() > crew.most_stops:
        raise InputError(
            f"Salesman {crew.names[fixed.argmax()]} is assigned {fixed.max()} stops, "
            f"but may have at most {crew.most_stops} (--max-stops)."
        )
    waiting, free = int((fixed == 0).sum()), stops - int(fixed.sum())
    if waiting > free and not problem.allow_idle:
        left = counted(free, "unassigned stop" if fixed.any() else "stop")
        reason = f"{waiting} salesmen cannot each get one of {left}"
        if not free:
            reason = f"Salesman {crew.names[fixed.argmin()]} has no stop, as all are assigned to others"
        raise InputError(f"{reason}. Use fewer salesmen, or allow idle ones (--allow-idle).")
