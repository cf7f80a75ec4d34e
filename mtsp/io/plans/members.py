"""A plan as three documents, of which a save rewrites only those that have changed.

places.json holds the file and what was read from it, rules.json the choices, and plan.json the rest.
"""

from collections.abc import Mapping
from typing import Any

from mtsp.io.archive import Members, as_members, from_members
from mtsp.io.plans.plan import PAGES, SavedPlan
from mtsp.io.plans.upgrades import UPGRADES, with_its_own_rules
from mtsp.io.read.choices import NO_CHOICES, Choices
from mtsp.io.read.edits import StopEdit
from mtsp.io.read.on_roads import Measured, on_roads, router_for
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.model.lines import driven_legs
from mtsp.model.problem import Problem
from mtsp.model.rules.team import as_salesman
from mtsp.model.solution import Draft
from mtsp.support.errors import InputError, check_version, one_of
from mtsp.support.messages import Message, Note, Remedy, as_message
from mtsp.support.versions import newest, upgraded

FORMAT = "mtsp plan"
HEAD, RULES, _PLACES = "plan.json", "rules.json", "places.json"
_OF_A_READING = ("format", "salesmen", "ids", "depots", "facts", "titles", "capacity", "unread")
_OF_A_PROBLEM = ("salesmen", "depot", "allow_idle", "rounding", "salesman_names", "understood", "left_out")


def members_of(plan: SavedPlan, before: tuple[SavedPlan, Members] | None = None) -> Members:
    """What is the same as `before` is the same objects."""
    old, members = before or (None, {})
    if (
        old is None
        or old.reading is not plan.reading
        or (old.file, old.unplaced) != (plan.file, plan.unplaced)
    ):
        members = as_members(_PLACES, _places(plan))
    if RULES not in members or old is None or old.problem is not plan.problem:
        members = members | as_members(RULES, _rules(plan))
    roads, routes = plan.problem.roads, plan.routes
    head = {
        "format": FORMAT,
        "version": newest(UPGRADES),
        "name": plan.name,
        "page": plan.page,
        "step": plan.step,
        "settings": plan.settings,
        "routes": routes and routes.activities,
        "lines": roads.saved_lines(driven_legs(routes)) if roads and routes else [],
    }
    # The head comes first in a file, which is how it is recognised.
    return {HEAD: b""} | members | as_members(HEAD, head)


def plan_in(members: Members) -> SavedPlan:
    head = from_members(HEAD, members)
    one_of("its format", head["format"], (FORMAT,))
    is_outdated = check_version(head["version"], newest(UPGRADES)) < newest(UPGRADES)
    one_of("its page", head["page"], PAGES)
    documents = {"places": from_members(_PLACES, members), "rules": from_members(RULES, members)}
    documents = upgraded(documents, head["version"], UPGRADES)
    places, rules = documents["places"], documents["rules"]
    reading = _reading(places)
    problem = on_roads(reading).places.replace(**rules["problem"], notes=map(_message, rules["notes"]))
    if problem.roads:
        problem.roads.load_lines(head["lines"])
    plan = SavedPlan(
        name=str(head["name"]),
        page=head["page"],
        reading=reading,
        choices={**NO_CHOICES, **choices_in(rules["choices"])},
        problem=problem,
        routes=None if head["routes"] is None else Draft(problem, head["routes"]),
        settings=tuple(map(dict, head["settings"])),
        step=str(head["step"]),
        instance=places["instance"],
        file=places["file"] and File(*places["file"]),
        edits=edits_in(places["edits"]),
        unplaced=places["unplaced"] and options_in(places["unplaced"]),
    )
    return with_its_own_rules(plan) if is_outdated and not plan.unplaced else plan


def _places(plan: SavedPlan) -> dict[str, Any]:
    reading, measured = plan.reading, plan.reading.options.roads and plan.reading.measured
    return {
        "instance": plan.instance,
        "file": plan.file,
        "edits": plan.edits,
        "unplaced": plan.unplaced and vars(plan.unplaced),
        "options": vars(reading.options),
        "places": reading.places.saved_fields() | {"notes": list(map(_saved_message, reading.places.notes))},
        "team": [member.stated() for member in reading.team],
        "on_roads": [measured.tables.saved_fields(), measured.off_road] if measured else None,
    } | {name: getattr(reading, name) for name in _OF_A_READING}


def saved_choices(choices: Choices) -> dict[str, Any]:
    team = choices.get("team")
    return {**choices, "team": [as_salesman(member).stated() for member in team]} if team else dict(choices)


def choices_in(saved: Mapping[str, Any]) -> Choices:
    choices = _with_tuples(saved)
    return choices | {"team": tuple(map(as_salesman, choices["team"]))} if choices.get("team") else choices


def edits_in(saved: list[Any]) -> tuple[StopEdit, ...]:
    return tuple(StopEdit(*edit) for edit in _with_tuples(saved))


def options_in(saved: Mapping[str, Any]) -> ReadOptions:
    given = _with_tuples(saved)
    files = {
        name: File(*given[name]) for name in ("coordinates", "team_file", "corrections") if given.get(name)
    }
    return ReadOptions(**given | files)


def _reading(saved: Mapping[str, Any]) -> Reading:
    options, measured = options_in(saved["options"]), None
    if options.roads is not None:
        measured = Measured(Problem.from_dict(saved["on_roads"][0]), saved["on_roads"][1])
        if measured.tables.roads is None or measured.source != (options.roads, options.profile or "car"):
            raise InputError("its roads are not those that it names.")
        measured.tables.roads.router = router_for(options)
    return Reading(
        Problem.from_dict(saved["places"] | {"notes": list(map(_message, saved["places"]["notes"]))}),
        team=tuple(map(as_salesman, _with_tuples(saved["team"]))),
        options=options,
        measured=measured,
        **{name: _with_tuples(saved[name]) for name in _OF_A_READING},
    )


def _rules(plan: SavedPlan) -> dict[str, Any]:
    problem = plan.problem
    return {
        "choices": saved_choices(plan.choices),
        "problem": problem.saved_rules() | {name: getattr(problem, name) for name in _OF_A_PROBLEM},
        "notes": list(map(_saved_message, problem.notes)),
    }


def _saved_message(news: object) -> dict[str, Any]:
    message = as_message(news)
    remedies = [
        [words, {name: None if value is ... else [value] for name, value in options.items()}]
        for words, options in message.remedies
    ]
    return {"text": message.text, "remedies": remedies, "is_note": isinstance(message, Note)}


def _message(saved: Mapping[str, Any]) -> Message:
    remedies = (
        Remedy(words, {name: value[0] if value else ... for name, value in options.items()})
        for words, options in saved["remedies"]
    )
    return (Note if saved["is_note"] else Message)(saved["text"], *remedies)


def _with_tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _with_tuples(item) for name, item in value.items()}
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value
