"""Who works, from where and how fast, and which places are stops: as arrays, whichever rules are set."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, islice
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mtsp.model.past import Past, lay_out_past
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.salesman import Salesman
from mtsp.support.arrays import Floats, Ints, Longs
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import counted

if TYPE_CHECKING:
    from mtsp.model.problem import Problem

ALLOW_IDLE = remedy("allow idle ones", allow_idle=True)
_Need = str | int | tuple[str, int]
"""A skill, a certain salesman, or a trip that has not begun, from a certain base or any."""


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
    deliver_to: Ints
    """By place: the stop that receives its pickup, or NOWHERE. Only of the pickups that are not past."""
    paired_with: Ints
    """The same of all."""
    group: Ints
    """By place: the last receiver of the stops that pairs link it to, or itself. One salesman serves them."""
    needs: Mapping[int, frozenset[str]]
    """By stop, of those that need any skill."""
    skills: tuple[frozenset[str], ...]
    """By salesman, if there is a team."""
    past: Past | None = None

    @property
    def access(self) -> Ints:
        """By place: its row in `allowed`."""
        return self._permissions[0]

    @property
    def allowed(self) -> NDArray[np.bool_]:
        """By row and salesman: whether the skills, pins and goods of a stop's whole group let him take it."""
        return self._permissions[1]

    def may_serve(self, stops: ArrayLike, salesman: ArrayLike) -> NDArray[np.bool_]:
        return self.allowed[self.access[np.asarray(stops)], np.asarray(salesman)]

    def linked_with(self, stop: int) -> Ints:
        """The stops of its group, itself included."""
        return np.flatnonzero(self.group == self.group[stop]).astype(np.int32)

    @cached_property
    def _permissions(self) -> tuple[Ints, NDArray[np.bool_]]:
        """Groups that ask for the same share a row, so that the table stays small. Row 0 is for anybody."""
        asked: defaultdict[int, set[_Need]] = defaultdict(set)
        for stop, needs in self.needs.items():
            asked[self.group[stop]] |= needs
        for stop in np.flatnonzero(self.owner != ANYBODY).tolist():
            asked[self.group[stop]].add(int(self.owner[stop]))
        holders: defaultdict[_Need, list[int]] = defaultdict(list)
        for stop in np.flatnonzero(self.past.is_to_load).tolist() if self.past else ():
            assert self.past
            asked[self.group[stop]].add(("loads at", int(self.past.lies_at[stop])))
        for salesman in np.flatnonzero(self.past.loads_again).tolist() if self.past else ():
            for base in (NOWHERE, int(self.starts[salesman])):
                holders["loads at", base].append(salesman)
        rows: dict[frozenset[_Need], int] = {frozenset(): 0}
        access = np.zeros(len(self.group), np.int32)
        access[list(asked)] = [rows.setdefault(frozenset(one), len(rows)) for one in asked.values()]
        for salesman, skills in enumerate(self.skills):
            for skill in skills:
                holders[skill].append(salesman)
        allowed = np.ones((len(rows), len(self.names)), bool)
        for row, wanted in zip(allowed, rows, strict=True):
            for one in wanted:
                row &= np.bincount([one] if isinstance(one, int) else holders[one], minlength=len(row)) > 0
        return access[self.group], allowed & ~self.past.is_closed if self.past else allowed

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
    deliver_to = np.full(problem.size, NOWHERE, np.int32)
    for giver, receiver in problem.pairs:
        deliver_to[giver] = NOWHERE if is_base[giver] or is_base[receiver] else receiver
    crew = Crew(
        names=tuple(member.name for member in team[:m]),
        starts=starts[:m],
        ends=np.where(is_open, np.int32(NOWHERE), ends)[:m],
        pace=(_paces(problem, team) / [member.speed_factor for member in team])[:m],
        stops=stops,
        service=np.where(is_base, 0.0, problem.service),
        owner=owner,
        most_stops=np.array([len(stops) if cap is None else min(cap, len(stops)) for cap in caps]),
        profiles=np.array([member.profile or 0 for member in team[:m]], np.int32),
        deliver_to=deliver_to,
        paired_with=deliver_to,
        group=_last_receivers(deliver_to),
        needs={
            stop: folded(needs) for stop, needs in enumerate(problem.needs) if needs and not is_base[stop]
        },
        skills=tuple(folded(member.skills) for member in problem.team[:m]),
    )
    return _under_way(problem, crew, lay_out_past(problem, crew)) if problem.under_way else crew


def _under_way(problem: "Problem", crew: Crew, past: Past) -> Crew:
    """Goods on board pin their stops. What a stop of the past asks for no longer counts."""
    is_held = past.holder != ANYBODY
    if (torn := is_held & ~past.is_settled & (crew.owner != ANYBODY) & (crew.owner != past.holder)).any():
        stop = torn.argmax()
        raise InputError(
            f"{problem.names[stop]!r} is assigned to {crew.names[crew.owner[stop]]!r}, "
            f"but its goods are on the van of {crew.names[past.holder[stop]]!r}."
        )
    deliver_to = np.where(past.is_past, np.int32(NOWHERE), crew.deliver_to)
    return replace(
        crew,
        past=past,
        owner=np.where(is_held, past.holder, crew.owner),
        most_stops=np.maximum(
            crew.most_stops, np.bincount(past.holder[past.is_past], minlength=problem.salesmen)
        ),
        deliver_to=deliver_to,
        paired_with=np.where(past.has_failed[crew.deliver_to], np.int32(NOWHERE), crew.deliver_to),
        group=_last_receivers(deliver_to),
        needs={stop: needs for stop, needs in crew.needs.items() if not past.is_past[stop]},
    )


def folded(skills: Iterable[str]) -> frozenset[str]:
    return frozenset(skill.casefold() for skill in skills)


def _last_receivers(deliver_to: Ints) -> Ints:
    """Each round doubles the way along a chain. On a cycle, it ends at a stop that delivers further."""
    last = np.where(deliver_to == NOWHERE, np.arange(len(deliver_to), dtype=np.int32), deliver_to)
    for _ in range(int((deliver_to != NOWHERE).sum()).bit_length()):
        last = last[last]
    return last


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
    needed, kinds = frozenset[str]().union(*crew.needs.values()), dict[frozenset[str], int]()
    skilled = [kinds.setdefault(skills & needed, len(kinds)) for skills in crew.skills]
    limits = (day.max_distance, day.max_trip_distance, day.max_duration)
    hours = (day.opens, day.closes, day.break_time, day.break_opens, day.break_closes)
    settled = [k + 1 if crew.past and k in crew.past.kept else 0 for k in range(problem.salesmen)]
    return np.column_stack([*own, *hours, *limits, day.capacity, skilled or np.zeros(len(settled)), settled])


def kinds_of(problem: "Problem") -> Longs:
    """By salesman. Those of one kind have equal traits and no pinned stop, so they can swap routes."""
    pinned = np.where(problem.crew.assigned_counts, np.arange(problem.salesmen), ANYBODY)
    return np.unique(np.column_stack([traits(problem), pinned]), axis=0, return_inverse=True)[1].ravel()


def is_named(problem: "Problem", salesman: int) -> bool:
    return problem.crew.names[salesman] != str(salesman + 1)


def route_name(problem: "Problem", salesman: int) -> str:
    return problem.crew.names[salesman] if is_named(problem, salesman) else f"Route {salesman + 1}"
