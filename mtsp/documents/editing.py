"""Commands that change single stops, the team and the routes by hand. They name a stop by its id."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mtsp.documents.document import Document, Pending, Version
from mtsp.documents.history import advance
from mtsp.documents.opening import correct, with_problem
from mtsp.documents.runs import source_for
from mtsp.documents.source import Opened
from mtsp.io.read.edits import StopEdit, edited
from mtsp.io.read.on_roads import measured
from mtsp.io.read.options import PAIR_COLUMNS
from mtsp.io.roads.corrections import BY_HAND
from mtsp.model.addresses import FOUND_AS
from mtsp.model.day import fewest_to_carry
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.model.solution import Draft
from mtsp.model.under_way import UnderWay, labels_of
from mtsp.planning.moves import best_places, move_to, moved, moves_of, pinned, salesman_of
from mtsp.support.errors import InputError

_BY_PLACE = {"service": 0.0, "loads": 0.0, "pickups": 0.0, "windows": None, "needs": (), "priorities": 0.0}
"""Choices where a problem came without its file, with the value for a new stop."""


def edit_stop(
    document: Document, stop: int, name: str, position: tuple[float, ...] | None, cells: Mapping[str, str]
) -> Document:
    """The id `next_id` adds one. Once the plan is handed out, the user chooses its route."""
    if (place := document.opened.place_to_edit(stop)) is None:
        raise InputError("That stop was removed meanwhile.")
    points = document.problem.coordinates
    if points is not None and [position] == list(map(tuple, points[place : place + 1].tolist())):
        position = None  # So that it follows its address, if that is placed anew.
    elif position and FOUND_AS in document.problem.columns:
        cells = {FOUND_AS: BY_HAND, **cells}
    is_renamed = place < document.problem.size and name != document.problem.names[place]
    links = _relinked(document, place, name) if is_renamed else []
    awaits_a_choice = place == document.problem.size and document.is_handed_out
    return _edited(
        document, [StopEdit(place, name, position, cells), *links], changed=[] if awaits_a_choice else [place]
    )


def remove_stop(document: Document, stop: int, *, with_partners: bool = False) -> Document:
    """Where its partners stay, what they collected for it goes to the base."""
    if (place := document.opened.place_of(stop)) is None:
        return document
    if not with_partners:
        return _edited(document, [*_relinked(document, place, ""), StopEdit(place)])
    gone = sorted([place, *partners_of(document.problem, place)], reverse=True)
    return _edited(document, list(map(StopEdit, gone)))


def partners_of(problem: Problem, place: int) -> list[int]:
    """The other stops that pairs link to it."""
    return [other for other in problem.crew.linked_with(place).tolist() if other != place]


def move_stop(document: Document, stop: int, salesman: str) -> Document:
    draft, place, names = document.now.draft, document.opened.place_of(stop), document.problem.crew.names
    offers = (
        moves_of(draft, place) if draft and place is not None and place in draft.problem.crew.stops else ()
    )
    move = next((move for move in offers if names[move.salesman] == salesman), None)
    return with_routes(document, moved(draft, move)) if draft and move else document


def put_stop(document: Document, stop: int, salesman: str, position: int) -> Document:
    """At that position among his stops. If it changes hands, it is pinned."""
    draft, place, names = document.now.draft, document.opened.place_of(stop), document.problem.crew.names
    if not draft or place is None or place not in draft.problem.crew.stops or salesman not in names:
        return document
    taker, giver = names.index(salesman), salesman_of(draft, place)
    if not 0 <= position <= len(draft.routes[taker]) - (taker == giver):
        return document
    offers = best_places(draft, place) if giver is None else []  # They may come with a reload.
    offer = next((move for move in offers if (move.salesman, move.position) == (taker, position)), None)
    move = offer or move_to(draft, place, taker, position)
    return with_routes(document, moved(draft, move, pin=giver not in (None, taker)))


def pin_stop(document: Document, stop: int, pin: bool) -> Document:
    draft, place = document.now.draft, document.opened.place_of(stop)
    return with_routes(document, pinned(draft, place, pin)) if draft and place is not None else document


def free_pins(document: Document) -> Document:
    draft = document.now.draft
    return (
        with_routes(document, Draft(draft.problem.replace(assigned=()), draft.activities))
        if draft
        else document
    )


def set_team(document: Document, team: Sequence[Salesman]) -> Document:
    """A place stays what it was: an unused base is no stop, and a stop that becomes a base is both."""
    old, opened = document.problem, document.opened
    stops = set(old.crew.stops.tolist())
    used = {base for member in team for base in (member.start, member.end)}
    typed, twins = tuple(team), dict[Any, Any]()
    for place in sorted(stops.intersection(used)):
        twins[place] = opened.problem.size
        opened = _with_edits(opened, [StopEdit(twins[place], f"{old.names[place]} (base)", like=place)])[0]
    team = tuple(
        one._replace(start=twins.get(one.start, one.start), end=twins.get(one.end, one.end)) for one in team
    )
    is_same_size = len(team) == len(document.team)
    changes = {
        "team": team,
        "salesmen": document.choices["salesmen"] if is_same_size else None if team else old.salesmen,
        "depot": document.choices["depot"] if team else old.depot,
        "bases": tuple(sorted(set(range(old.size)) - stops - (used if team else {old.depot}))),
    }
    if document.choices["assigned"] and document.team and team:  # Pins follow the name, or else the row.
        before, now = ([member.name for member in members] for members in (document.team, team))
        rows = {
            k: now.index(name) if name in now else k
            for k, name in enumerate(before)
            if name in now or is_same_size
        }
        changes["assigned"] = tuple((stop, rows[k]) for stop, k in old.assigned if k in rows)
    try:
        after = Opened.of(opened.origin, opened.reading, {**document.choices, **changes})
    except InputError as error:
        return replace(document, pending=Pending(None, {**document.choices, **changes, "team": typed}, error))
    return with_problem(document, after, {place: place for place in range(old.size)})


def draft_a_team(document: Document) -> Document:
    """For stops that need skills and come without a team: one whose salesmen have them all, to be edited."""
    kept = document.pending.choices if document.pending else {}
    trial = correct(document, team=(Salesman("Van 1", ""),), salesmen=None, allow_unserved=True)
    if trial.complaint:
        raise trial.complaint
    problem = trial.problem
    skills = tuple(sorted({need for needs in problem.needs for need in needs}))
    count = kept.get("salesmen") or min(max(2, fewest_to_carry(problem)), len(problem.crew.stops))
    team = tuple(Salesman(f"Van {k + 1}", problem.depot, skills=skills) for k in range(count))
    return correct(document, team=team, salesmen=None)


def _relinked(document: Document, place: int, name: str) -> list[StopEdit]:
    """Writes `name` in the other stops' cells that point at this one."""
    problem, edits = document.problem, []
    givers = [giver for giver, receiver in problem.pairs if receiver == place]
    receivers = [receiver for giver, receiver in problem.pairs if giver == place]
    for way, option in PAIR_COLUMNS.items():
        for title in problem.columns.keys() & document.rule_columns.get(option, ()):
            cells, old = problem.columns[title], problem.names[place].casefold()
            by_name = [row for row in (*givers, *receivers) if cells[row].casefold() == old]
            rows = {"to": givers, "from": receivers}.get(way, by_name)
            edits += [StopEdit(row, problem.names[row], None, {title: name}) for row in rows if cells[row]]
    return edits


def _edited(document: Document, edits: Sequence[StopEdit], changed: Sequence[int] = ()) -> Document:
    _refuse_to_drop_a_rule(document)
    refuse_during_a_proposal(document)
    return with_problem(document, *_with_edits(document.opened, edits), changed)


def _with_edits(old: Opened, edits: Sequence[StopEdit]) -> tuple[Opened, dict[int, int]]:
    """Also where each place is afterwards. Only all edits together need make a problem."""
    problem, choices, reading, made = old.problem, dict(old.choices), old.reading, list(old.origin.edits)
    places = {place: place for place in range(problem.size)}
    for edit in edits:
        if edit.name is None and edit.place not in problem.crew.stops:
            raise InputError("A base cannot be removed.")
        made.append(edit._replace(among=reading.places.size))
        shifted = edit.new_places(reading.places.size)
        reading, places = (
            edited(reading, made[-1]),
            {was: shifted[at] for was, at in places.items() if at in shifted},
        )
    choices["team"] = choices["team"] and tuple(
        own._replace(start=places[int(at.start)], end=None if at.end is None else places[int(at.end)])
        for own, at in zip(choices["team"], problem.team, strict=True)
    )
    choices["depot"] = None if choices["depot"] is None else places[problem.depot]
    choices["bases"] = choices["bases"] and tuple(places[base] for base in problem.bases)
    if choices["assigned"] is not None:
        choices["assigned"] = tuple((places[stop], who) for stop, who in problem.assigned if stop in places)
    if choices["pairs"] is not None:
        kept = (pair for pair in problem.pairs if places.keys() >= set(pair))
        choices["pairs"] = tuple((places[giver], places[receiver]) for giver, receiver in kept)
    if problem.under_way:
        before, after = labels_of(problem.names), labels_of(reading.places.names)
        choices["under_way"] = _relabelled(
            problem.under_way, {before[was]: after[at] for was, at in places.items()}
        )
    for name, blank in _BY_PLACE.items():
        choices[name] = _following(choices[name], list(places), reading.places.size, blank)
    return Opened.of(replace(old.origin, edits=tuple(made)), measured(reading), choices), places


def _relabelled(state: UnderWay, labels: Mapping[str, str]) -> UnderWay:
    """It knows stops by name. One that is renamed keeps its past, and its goods stay on board."""

    def new(label: str) -> str:
        return labels.get(label, label)

    progress = (
        own._replace(
            steps=tuple(step._replace(name=new(step.name)) for step in own.steps),
            on_board=tuple((new(stop), amounts) for stop, amounts in own.on_board),
            locked=own.locked and tuple(map(new, own.locked)),
        )
        for own in state.progress
    )
    returned = (one._replace(stop=new(one.stop), base=new(one.base)) for one in state.returned)
    return state._replace(progress=tuple(progress), returned=tuple(returned))


def _following(choice: Any, kept: list[int], size: int, blank: object) -> Any:
    """A value for each place, perhaps by measure, for the places that are kept and then the new ones."""
    if isinstance(choice, Mapping):
        return {measure: _following(own, kept, size, blank) for measure, own in choice.items()}
    if not (isinstance(choice, tuple) and choice):
        return choice
    return (*(choice[place] for place in kept), *[blank] * (size - len(kept)))


def refuse_during_a_proposal(document: Document) -> None:
    """For news, which Discard would throw away with the proposal."""
    if document.now.agreed:
        raise InputError("First accept or discard the proposed plan.")


def _refuse_to_drop_a_rule(document: Document) -> None:
    if document.misfit:
        raise document.misfit.after("First mend this, or undo it: ")


def with_routes(document: Document, draft: Draft) -> Document:
    _refuse_to_drop_a_rule(document)
    version = Version(
        source_for(document.now.source, draft.problem),
        draft.activities,
        document.now.run,
        document.now.agreed,
    )
    is_same = version.source is document.now.source and version.activities == document.now.activities
    return document if is_same else advance(document, version)
