"""What the user says beside the file, and the problem that the two make."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from mtsp.crew import Salesman
from mtsp.errors import InputError
from mtsp.formats.reading import Reading, listed, quoted
from mtsp.formats.rules.assignment import Assignment, read_assignment
from mtsp.formats.rules.service import service_column, service_times
from mtsp.formats.tables.shapes import label_key
from mtsp.places import find_place
from mtsp.problem import Problem, Rounding

NO_SALESMEN = "The number of salesmen is not in the file and was not given (-m)"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """As in `Problem`. None leaves it to the file."""

    salesmen: int | None = None
    depot: int | str | None = None
    allow_idle: bool = False
    rounding: Rounding = "none"
    speed: float | None = None
    service: float | Sequence[float] | None = None
    open_routes: bool = False
    team: Sequence[Salesman] | None = None
    max_stops: int | None = None
    assigned: Any = None


def pose(reading: Reading, choices: Choices) -> Problem:
    notes = list(reading.places.notes)
    members = [Salesman(*member) for member in (reading.team if choices.team is None else choices.team)]
    depot = _depot(reading, choices, members, notes)
    team = tuple(_settled(reading, member, depot, notes) for member in members)
    # The speed and the team come first: they decide the unit of time, and which places are stops.
    problem = reading.places.replace(salesmen=1, depot=depot, allow_idle=True, speed=choices.speed, team=team)
    if team and choices.depot is not None and all(member.start != "" for member in members):
        notes.append("The team has its own starts, so --depot was not used.")

    service = service_times(reading, problem, notes) if choices.service is None else choices.service
    if isinstance(choices.service, float | int) and choices.service and (title := service_column(reading)):
        notes.append(f"The times in {quoted(title)} were not used, since one was given for all stops.")
    assignment = Assignment()
    if choices.assigned is None:
        assignment = read_assignment(reading, problem, notes)
    else:
        with suppress(InputError):
            assignment = Assignment(names=read_assignment(reading, problem, []).names)
    salesmen = choices.salesmen
    if salesmen is None:
        salesmen = len(team) or reading.salesmen
    if salesmen is None:
        salesmen = _fewest(problem, choices.max_stops, assignment)
        notes.append(f"{NO_SALESMEN}, so it is {salesmen}.")
    if assignment.stops and len(assignment.names) > salesmen > 0:
        raise InputError(f"The stops name {listed(assignment.names)}, but only {salesmen} are at work (-m).")
    return problem.replace(
        salesmen=salesmen,
        allow_idle=choices.allow_idle,
        rounding=choices.rounding,
        service=service,
        open_routes=choices.open_routes,
        max_stops=choices.max_stops,
        assigned=assignment.stops if choices.assigned is None else choices.assigned,
        salesman_names=assignment.names or problem.salesman_names,
        notes=notes,
    )


def find_position(reading: Reading, depot: str) -> int:
    return find_place("The depot", _find(reading, depot, []), reading.places.names)


def _fewest(problem: Problem, max_stops: int | None, assignment: Assignment) -> int:
    by_cap = math.ceil(len(problem.crew.stops) / max_stops) if isinstance(max_stops, int) and max_stops else 1
    return max(1, by_cap, *(salesman + 1 for _, salesman in assignment.stops))


def _depot(reading: Reading, choices: Choices, team: list[Salesman], notes: list[str]) -> int | str:
    if choices.depot is not None:
        return _find(reading, choices.depot, notes)
    if len(reading.depots) > 1 and (not team or any(member.start == "" for member in team)):
        marked = listed(reading.places.names[place] for place in reading.depots)
        raise InputError(
            f"The file marks several depots: {marked}. Choose one with --depot, or give a --team."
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
