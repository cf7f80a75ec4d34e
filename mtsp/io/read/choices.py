"""What the user says beside the file, and the problem that the two make.

Every way into mtsp ends in `make_problem`. It gives a problem with all that the file states, or a question.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mtsp.io.read.on_roads import on_roads, refuse_cut_off
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.assignment import Assignment, read_assignment
from mtsp.io.read.rules.bases import with_crew
from mtsp.io.read.rules.columns import stated_in
from mtsp.io.read.rules.day import with_breaks_past_midnight, with_windows
from mtsp.io.read.rules.for_all import limits_for_all
from mtsp.io.read.rules.goods import with_goods
from mtsp.io.read.rules.limits import SALESMANS_LIMITS, in_its_units, in_length_unit
from mtsp.io.read.rules.priorities import read_priorities
from mtsp.io.read.rules.service import service_times
from mtsp.io.read.rules.skills import with_needs
from mtsp.io.read.rules.team import TEAM_TABLE
from mtsp.model.day import fewest_to_carry
from mtsp.model.problem import PROBLEM_OPTIONS, Problem
from mtsp.model.rules import RULES
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, as_message, remedy
from mtsp.support.words import listed

Choices = Mapping[str, Any]
"""By the names of `Problem`'s fields. None leaves it to the file. False leaves out its loads or windows."""
NO_CHOICES: Choices = dict.fromkeys(
    (*(option.name for option in PROBLEM_OPTIONS), *(rule.name for rule in RULES))
)
_TAKEN_AS_GIVEN = (
    "allow_idle",
    "rounding",
    "open_routes",
    "max_stops",
    "start_time",
    "allow_unserved",
    "reloads",
    "needs",
    "priorities",
    "under_way",
)


def make_problem(reading: Reading, choices: Choices) -> Problem:
    reading = on_roads(reading)
    try:
        return _made(reading, choices)
    except InputError as error:
        table = reading.facts.get(TEAM_TABLE) if choices.get("team") is None else None
        if not table or error.message.remedies or _fails_too(replace(reading, team=()), choices, error):
            raise
        complaint = f"With the team in {reading.facts['Team']}: {error.message.text}"
        raise InputError(complaint, remedy("plan without that team", ignore=table)) from error


def _fails_too(reading: Reading, choices: Choices, error: InputError) -> bool:
    try:
        _made(reading, choices)
    except InputError as other:
        return other.message == error.message
    return False


def _made(reading: Reading, choices: Choices) -> Problem:
    given = {name: value for name, value in choices.items() if value is not None}
    given = {
        name: value for name, value in given.items() if not (name in ("loads", "windows") and value is True)
    }
    stated = stated_in(reading, given)
    of_limits = {
        f: title
        for f, title in limits_for_all(reading.places.columns, reading.places.depot).items()
        if f not in given
    }
    given, notes = stated.for_all | given, [*reading.places.notes, *stated.notes]
    # The speed and the team come first: they decide the unit of time, and which places are stops.
    problem = with_crew(reading, given, notes)
    service = (
        in_length_unit(problem, "The time at a stop", given["service"])
        if "service" in given
        else service_times(reading, problem, stated.only("service"), notes)
    )
    problem = with_goods(reading, problem, stated, given, notes)
    problem = with_windows(reading, problem, stated.titles["windows"], given, notes)
    may_go_unserved, ranking = bool(given.get("allow_unserved")), dict[str, str]()
    if needs := list(stated.titles["needs"].values()):
        problem = with_needs(problem, needs, may_go_unserved=may_go_unserved)
    if title := stated.only("priorities"):
        given["priorities"], ranking = read_priorities(
            reading, problem, title, notes, may_go_unserved=may_go_unserved
        )
    if choices.get("reload_time") is not None:
        given["reload_time"] = in_length_unit(problem, "The time for a reload", given["reload_time"])
    limits = {
        field: in_its_units(problem, field, given[field], of_limits.get(field))
        for field in (*SALESMANS_LIMITS, "reload_time")
        if field in given
    }
    assignment = Assignment(given.get("assigned", ()))
    if "assigned" not in given:
        assignment = read_assignment(stated.only("assigned"), problem, notes)
    else:
        with suppress(InputError):  # The column still names the salesmen.
            assignment = assignment._replace(
                names=read_assignment(stated.only("assigned"), problem, []).names
            )
    salesmen = given.get("salesmen", len(problem.team) or reading.salesmen)
    if salesmen is None:
        salesmen = _fewest(problem, given, assignment)
        text = f"The number of salesmen is not in the file and was not given, so it is {salesmen}."
        notes.append(Note(text, remedy("give another", salesmen=...)))
    if "assigned" not in given and len(assignment.names) > salesmen > 0:
        complaint = f"The stops name {listed(assignment.names)}, but only {salesmen} are at work."
        raise InputError(complaint, remedy("put all to work", salesmen=len(assignment.names)))
    problem = problem.replace(
        **{"allow_idle": False, "allow_unserved": False}
        | {name: given[name] for name in _TAKEN_AS_GIVEN if name in given},
        **limits,
        salesmen=salesmen,
        service=service,
        assigned=assignment.stops,
        salesman_names=assignment.names or problem.salesman_names,
        notes=notes,
        understood={**stated.facts, **ranking, **reading.places.understood},
        left_out=dict.fromkeys([*reading.places.left_out, *stated.left_out]),
    )
    if problem.roads:
        refuse_cut_off(problem)
    return with_breaks_past_midnight(problem)


def notes_once_m_is_known(problem: Problem) -> tuple[str, ...]:
    return tuple(note for note in problem.notes if not as_message(note).offers("salesmen"))


def _fewest(problem: Problem, given: Choices, assignment: Assignment) -> int:
    max_stops = given.get("max_stops")
    by_cap = math.ceil(len(problem.crew.stops) / max_stops) if isinstance(max_stops, int) and max_stops else 1
    pinned = (who + 1 for _, who in dict(assignment.stops).items() if isinstance(who, int))
    return max(by_cap, 1 if given.get("reloads") else fewest_to_carry(problem), *pinned)
