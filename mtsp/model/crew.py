"""Who works, from where and how fast, and which places are stops: as arrays, whichever rules are set."""

import math
from dataclasses import dataclass
from itertools import count, islice
from typing import TYPE_CHECKING

import numpy as np

from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.salesman import Salesman
from mtsp.support.arrays import Floats, Ints, Longs
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import counted

if TYPE_CHECKING:
    from mtsp.model.problem import Problem

ALLOW_IDLE = remedy("allow idle ones", allow_idle=True)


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
    most_stops: Longs
    """By salesman."""
    profiles: Ints
    """By salesman: which of the problem's `profiles` gives his legs, if it has any."""

    @property
    def assigned_counts(self) -> Longs:
        """By salesman."""
        return np.bincount(self.owner[self.owner != ANYBODY], minlength=len(self.names))


def lay_out(problem: "Problem") -> Crew:
    m = problem.salesmen
    if problem.team and m > len(problem.team):
        raise InputError(f"There are to be {m} salesmen, but the team has only {len(problem.team)}.")
    team = problem.team or tuple(Salesman(name, problem.depot) for name in _names(problem.salesman_names, m))
    starts = np.array([member.start for member in team], np.int32)
    ends = np.array([member.start if member.end is None else member.end for member in team], np.int32)
    is_base = np.isin(np.arange(problem.size), [*starts, *ends, *problem.bases])
    owner = np.full(problem.size, ANYBODY, np.int32)
    for place, salesman in problem.assigned:
        if salesman >= m:
            who = repr(team[salesman].name) if salesman < len(team) else f"salesman {salesman + 1}"
            raise InputError(f"{problem.names[place]!r} is assigned to {who}, but only {m} are at work.")
        owner[place] = ANYBODY if is_base[place] else salesman
    stops = np.flatnonzero(~is_base).astype(np.int32)
    if not len(stops):
        raise InputError("Every place is a start or an end of the team, so there is no stop to visit.")
    is_open = [problem.open_routes or member.open_route for member in team]
    caps = (problem.max_stops if member.max_stops is None else member.max_stops for member in team[:m])
    return Crew(
        names=tuple(member.name for member in team[:m]),
        starts=starts[:m],
        ends=np.where(is_open, np.int32(NOWHERE), ends)[:m],
        pace=(_paces(problem, team) / [member.speed_factor for member in team])[:m],
        stops=stops,
        service=np.where(is_base, 0.0, problem.service),
        owner=owner,
        most_stops=np.array([len(stops) if cap is None else min(cap, len(stops)) for cap in caps]),
        profiles=np.array([member.profile or 0 for member in team[:m]], np.int32),
    )


def _names(given: tuple[str, ...], salesmen: int) -> tuple[str, ...]:
    numbers = (name for name in map(str, count(len(given) + 1)) if name not in given)
    return (*given, *islice(numbers, max(0, salesmen - len(given))))


def _paces(problem: "Problem", team: tuple[Salesman, ...]) -> Floats:
    speeds = np.array([member.speed or problem.speed or math.nan for member in team])
    missing = np.isnan(speeds)
    if missing.all():
        return np.ones(len(team))
    if missing.any():
        name = team[missing.argmax()].name
        raise InputError(
            f"{name!r} has no speed, but others have.",
            remedy("fill it in"),
            remedy("give a speed for all", speed=...),
        )
    return (60.0 if problem.length_unit == "min" else 1.0) / speeds


def check_all_get_a_stop(problem: "Problem") -> None:
    crew, fixed = problem.crew, problem.crew.assigned_counts
    waiting, free = int((fixed == 0).sum()), len(crew.stops) - int(fixed.sum())
    if waiting > free and not problem.allow_idle:
        left = counted(free, "unassigned stop" if fixed.any() else "stop")
        reason = f"{waiting} salesmen cannot each get one of {left}"
        if not free:
            reason = f"Salesman {crew.names[fixed.argmin()]} has no stop, as all are assigned to others"
        raise InputError(f"{reason}.", remedy("use fewer salesmen"), ALLOW_IDLE)


def traits(problem: "Problem") -> Floats:
    """A row for each salesman, starting with his bases. Those with equal rows could swap their routes."""
    crew, day = problem.crew, problem.day
    own = (crew.starts, crew.ends, crew.pace, crew.most_stops, crew.profiles)
    return np.column_stack([*own, day.opens, day.closes, day.capacity])


def is_named(problem: "Problem", salesman: int) -> bool:
    return problem.crew.names[salesman] != str(salesman + 1)


def route_name(problem: "Problem", salesman: int) -> str:
    return problem.crew.names[salesman] if is_named(problem, salesman) else f"Route {salesman + 1}"
