"""Where the salesmen start and end, and how fast they go."""

from collections.abc import Mapping
from typing import Any

from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.limits import SALESMANS_LIMITS, in_its_units
from mtsp.io.read.tables.shapes import label_key
from mtsp.model.places import find_place
from mtsp.model.problem import Problem
from mtsp.model.rules.team import as_salesman
from mtsp.model.salesman import Salesman
from mtsp.model.units import seconds_in
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import listed, quoted

_MOST_OFFERED = 6
_IN_WORDS = {
    "speed": "speeds",
    "max_distance": "longest distances",
    "max_trip_distance": "ranges",
    "max_duration": "longest durations",
    "break_time": "breaks",
    **dict.fromkeys(("break_window", "break both"), "break windows"),
    "break earliest": "earliest breaks",
    "break latest": "latest breaks",
}
_WITHOUT_LIMITS: dict[str, Any] = dict.fromkeys(SALESMANS_LIMITS)


def column_fact(field: str) -> str:
    """The fact that holds the title of the team's column for a field."""
    return f"The team's {_IN_WORDS[field]}"


def with_crew(reading: Reading, given: Mapping[str, Any], notes: list[str]) -> Problem:
    """The places with their depot, speed and team, for as many as the team has, or else for one."""
    team, speed = list(map(as_salesman, given.get("team", reading.team))), given.get("speed")
    if given.get("loads") is False:
        team = [member._replace(capacity=None) for member in team]
    if given.get("windows") is False:
        team = [member._replace(shift=None) for member in team]
    if seconds_in(reading.places.unit) and (
        speeds := {member.speed or speed for member in team} or {speed}
    ) != {None}:
        source = "the roads give" if reading.places.roads else "the file gives"
        if len(speeds) > 1:
            column = reading.facts.get(column_fact("speed")) if "team" not in given else None
            way = remedy("let all take those times", ignore=column) if column else remedy("clear the speeds")
            raise InputError(f"The team's speeds differ, but {source} one time for each leg.", way)
        notes.append(f"No speed is needed, since {source} the times.")
        team, speed = [member._replace(speed=None) for member in team], None
    depot = _depot(reading, given.get("depot"), team)
    placed = tuple(
        member._replace(
            start=depot if member.start == "" else _find(reading, member.start),
            end=None if member.end in (None, "") else _find(reading, member.end),
        )
        for member in team
    )
    places = reading.places
    if team and "depot" in given and "team" not in given:  # A team that is chosen later replaces the depot.
        _check_is_used(depot, placed, places)
    if places.profiles and all(
        member.profile is None for member in placed
    ):  # Whoever is new drives the first kind.
        places = places.replace(matrix=places.profiles[0], profiles=(), team=())
    elif places.profiles:
        placed = tuple(member._replace(profile=member.profile or 0) for member in placed)
    problem = places.replace(
        salesmen=len(team) or 1,
        depot=depot,
        allow_idle=True,
        allow_unserved=True,  # Until all rules are in, none can be called impossible.
        speed=speed,
        team=[member._replace(**_WITHOUT_LIMITS) for member in placed],
        bases=given.get("bases", ()),
    )

    def limits(member: Salesman) -> dict[str, Any]:
        titles = {} if "team" in given else reading.facts
        return {
            field: in_its_units(problem, field, getattr(member, field), titles.get(column_fact(field)))
            for field in SALESMANS_LIMITS
        }

    return problem.replace(team=[one._replace(**limits(one)) for one in placed]) if placed else problem


def _check_is_used(depot: int | str, team: tuple[Salesman, ...], places: Problem) -> None:
    place = find_place("The depot", depot, places.names)
    if place != places.depot and not {place, places.names[place]} & {member.start for member in team}:
        raise InputError(
            f"The team has its own starts, so nobody would use the depot {quoted(places.names[place])}.",
            remedy("go by the team's starts", depot=None),
        )


def find_position(reading: Reading, depot: str) -> int:
    return find_place("The depot", _find(reading, depot), reading.places.names)


def _depot(reading: Reading, chosen: int | str | None, team: list[Salesman]) -> int | str:
    if chosen is not None:
        return _find(reading, chosen)
    if len(reading.depots) > 1 and (not team or any(member.start == "" for member in team)):
        names = [reading.places.names[place] for place in reading.depots]
        question = f"Several places could be the depot: {listed(names)}."
        if len(set(names)) < len(names) or len(names) > _MOST_OFFERED:
            raise InputError(question, remedy("choose one", depot=...), remedy("give a team", team=...))
        raise AmbiguousError(
            f"{question} For several bases, give a team.", {name: {"depot": name} for name in names}
        )
    return reading.places.depot


def _find(reading: Reading, place: Any) -> Any:
    """A name comes first, then an id, then, where no place has a number of its own, a position."""
    if not isinstance(place, str):
        return place
    names, wanted = reading.places.names, label_key(place)
    if place in names:
        return place
    if alike := [name for name in names if label_key(name) == wanted]:
        return alike[0] if len(alike) == 1 else place
    with_id = [position for position, code in enumerate(reading.ids) if label_key(code) == wanted]
    if len(with_id) == 1:
        return with_id[0]
    numbered = reading.ids or all(name.isdecimal() for name in names)
    if not numbered and wanted.isdecimal() and len(wanted) < 10 and int(wanted) < len(names):
        return int(wanted)
    return place
