"""What the user says beside the file, and the problem that the two make."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from mtsp.io.read.on_roads import on_roads, refuse_cut_off
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.assignment import Assignment, read_assignment
from mtsp.io.read.rules.day import is_on, read_day, switched_team
from mtsp.io.read.rules.service import service_column, service_times
from mtsp.io.read.tables.shapes import label_key
from mtsp.model.day import fewest_to_carry
from mtsp.model.places import find_place
from mtsp.model.problem import PROBLEM_OPTIONS, Problem
from mtsp.model.rules import RULE_OPTIONS, RULES
from mtsp.model.rules.team import as_salesman
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, as_message, remedy
from mtsp.support.words import listed, quoted

Choices = Mapping[str, Any]
"""By the names of `Problem`'s fields. None leaves it to the file."""
NO_CHOICES: Choices = dict.fromkeys(("salesmen", *(rule.name for rule in RULES))) | {
    option.name: option.default for option in (*PROBLEM_OPTIONS, *RULE_OPTIONS) if option.kind in (bool, str)
}
_READ_WITH_THE_DAY = ("loads", "capacity", "windows", "shift")


def make_problem(reading: Reading, choices: Choices) -> Problem:
    reading = on_roads(reading)
    notes = list(reading.places.notes)
    given = {name: value for name, value in choices.items() if value is not None}
    own_team = given.pop("team") if "team" in given else switched_team(reading.team, reading, given, notes)
    members = list(map(as_salesman, own_team))
    if reading.places.roads and (given.pop("speed", None) or any(member.speed for member in members)):
        notes.append("The speeds are not used, since the roads give the times.")
        members = [member._replace(speed=None) for member in members]
    is_day = is_on("loads", reading, given) or is_on("windows", reading, given)
    if is_day and reading.day_fault:
        raise reading.day_fault
    depot = _depot(reading, given.pop("depot", None), members, notes)
    team = tuple(_settled(reading, member, depot, notes) for member in members)
    # The speed and the team come first: they decide the unit of time, and which places are stops.
    problem = reading.places.replace(
        salesmen=1, depot=depot, allow_idle=True, speed=given.get("speed"), team=team
    )
    if team and depot != reading.places.depot and all(member.start != "" for member in members):
        notes.append("The team has its own starts, so the depot that was given is not used.")

    if "service" not in given and reading.dormant_service and not (is_day or reading.options.service_column):
        notes.append(Note("The file's service times were not used.", remedy("heed them", windows=True)))
    elif "service" not in given:
        given["service"] = service_times(reading, problem, notes)
    elif (
        isinstance(given["service"], float | int) and given["service"] and (title := service_column(reading))
    ):
        notes.append(f"The times in {quoted(title)} were not used, since one was given for all stops.")
    problem = read_day(reading, problem, given, notes)
    given = {name: value for name, value in given.items() if name not in _READ_WITH_THE_DAY}
    assignment = Assignment()
    if "assigned" not in given:
        assignment = read_assignment(reading, problem, notes)
    else:
        with suppress(InputError):
            assignment = Assignment(names=read_assignment(reading, problem, []).names)
    salesmen = given.pop("salesmen", len(team) or reading.salesmen or (reading.fleet if is_day else None))
    if salesmen is None:
        salesmen = _fewest(problem, given.get("max_stops"), assignment)
        text = f"The number of salesmen is not in the file and was not given, so it is {salesmen}."
        notes.append(Note(text, remedy("give another", salesmen=...)))
    if assignment.stops and len(assignment.names) > salesmen > 0:
        complaint = f"The stops name {listed(assignment.names)}, but only {salesmen} are at work."
        raise InputError(complaint, remedy("put all to work", salesmen=len(assignment.names)))
    problem = problem.replace(
        **{"allow_idle": False, "assigned": assignment.stops, **given},
        salesmen=salesmen,
        salesman_names=assignment.names or problem.salesman_names,
        notes=notes,
    )
    if problem.roads:
        refuse_cut_off(problem)
    return problem


def notes_once_m_is_known(problem: Problem) -> tuple[str, ...]:
    return tuple(note for note in problem.notes if not as_message(note).offers("salesmen"))


def find_position(reading: Reading, depot: str) -> int:
    return find_place("The depot", _find(reading, depot, []), reading.places.names)


def _fewest(problem: Problem, max_stops: int | None, assignment: Assignment) -> int:
    by_cap = math.ceil(len(problem.crew.stops) / max_stops) if isinstance(max_stops, int) and max_stops else 1
    return max(by_cap, fewest_to_carry(problem), *(salesman + 1 for _, salesman in assignment.stops))


def _depot(reading: Reading, chosen: int | str | None, team: list[Salesman], notes: list[str]) -> int | str:
    if chosen is not None:
        return _find(reading, chosen, notes)
    if len(reading.depots) > 1 and (not team or any(member.start == "" for member in team)):
        marked = listed(reading.places.names[place] for place in reading.depots)
        raise InputError(
            f"The file marks several depots: {marked}.",
            remedy("choose one", depot=...),
            remedy("give a team", team=...),
        )
    return reading.places.depot


def _settled(reading: Reading, member: Salesman, depot: int | str, notes: list[str]) -> Salesman:
    start = depot if member.start == "" else _find(reading, member.start, notes)
    return member._replace(
        start=start, end=None if member.end in (None, "") else _find(reading, member.end, notes)
    )


def _find(reading: Reading, place: Any, notes: list[str]) -> Any:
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
        note = f"Place {wanted} was taken as a position, counted from 0: {quoted(names[int(wanted)])}."
        notes += [note] * (note not in notes)
        return int(wanted)
    return place
