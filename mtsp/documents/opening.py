"""Commands that open a file, answer its questions and choose its rules."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mtsp.documents import runs
from mtsp.documents.document import Document, Pending, Version
from mtsp.documents.entrants import able_to_solve, entrant_for
from mtsp.documents.history import advance
from mtsp.documents.keeping import document_of
from mtsp.documents.packing import packed_source
from mtsp.documents.source import Opened, ProblemSource, carried_over, for_the_next_file, places_by_name
from mtsp.io.plans.choices import reading_of
from mtsp.io.plans.file import open_plan
from mtsp.io.read.choices import NO_CHOICES, Choices
from mtsp.io.read.on_roads import NotOnRoadsError
from mtsp.io.read.options import ROAD_OPTIONS, File, ReadOptions, SolutionGivenError
from mtsp.io.read.packing import is_plan
from mtsp.io.read.reading import Reading
from mtsp.io.write.loading import load_solution
from mtsp.model.problem import Problem
from mtsp.model.rules import RULES
from mtsp.planning import moves
from mtsp.support.errors import InputError
from mtsp.teaching.replay import saved

_MOST_FITTED_IN = 20


def choose(document: Document, **changes: Any) -> Document:
    choices, opened = {**document.choices, **changes}, document.opened
    if choices == opened.choices:
        return document.left_behind()
    try:
        return with_problem(document, Opened.of(opened.origin, opened.reading, choices))
    except InputError as error:
        return replace(document, pending=Pending(None, choices, error))


def open_source(document: Document, origin: ProblemSource, **answers: Any) -> Document:
    """Other places are another document, with the same settings and, where that fits, the same crew."""
    try:
        reading, wishes = origin.read(), [NO_CHOICES]
        if origin.file:  # Only a page that shows the team may keep it.
            wishes = for_the_next_file(document.opened, reading, with_team=document.page == "plan")
        opened, not_kept = _first_that_fits(origin, reading, wishes, answers)
    except SolutionGivenError:
        assert origin.file is not None
        return load_routes(document, origin.file)
    except InputError as error:
        if origin.file is None:
            raise
        return replace(document, pending=Pending(origin, answers, error))
    return replace(_after(document, opened), not_kept=not_kept)


def open_instance(document: Document, name: str) -> Document:
    return open_source(document, ProblemSource(name))


def open_file(document: Document, file: File, usual_roads: str | None = None) -> Document:
    """Stops, routes, a plan's file or a saved run. On Plan, tomorrow's stops lie on the same roads."""
    if is_plan(file.data):
        return replace(document_of(plan := open_plan(file)), page=document.page, first_name=plan.name)
    if saved.is_a_run(file.data):
        recording = saved.load(*file)
        new = open_problem(document, recording.result.solution.problem, recording.result.settings.as_dict())
        return runs.keep_run(new, new.now.source, 1, 1, recording)
    if document.page == "plan":
        last = document.last_tried
        roads = {own.name: getattr(last.options, own.name) for own in ROAD_OPTIONS}
        options = ReadOptions(**roads) if last.file else ReadOptions(roads=usual_roads)
        after = open_source(document, ProblemSource(file=file, options=options))
        if not isinstance(after.complaint, NotOnRoadsError):
            return after
    return open_source(document, ProblemSource(file=file))


def open_problem(document: Document, problem: Problem, settings: Mapping[str, Any]) -> Document:
    """One that comes without its file."""
    reading, choices = reading_of(problem, "handed over")
    opened = Opened(ProblemSource(options=reading.options), reading, choices, problem)
    return _after(replace(document, entrants=(entrant_for(settings, problem),)), opened)


def correct(document: Document, **options: Any) -> Document:
    """Read the file again, with more answers: reading options, choices, or both."""
    origin = document.last_tried
    answers = dict(document.pending.choices) if document.pending and document.refused else {}
    answers |= {name: options.pop(name) for name in NO_CHOICES if name in options}
    if options.get("roads", "") is None:
        options |= dict.fromkeys(option.name for option in ROAD_OPTIONS)
    if options.get("roads", origin.options.roads) != origin.options.roads:
        options["located"] = None  # They are places on the other map.
    if "team_file" in options:
        answers |= {"team": None, "salesmen": None}
    origin = replace(origin, options=origin.options.answered(**options))
    if not document.has_stops or (origin.name, origin.file) != (document.origin.name, document.origin.file):
        return open_source(document, origin, **answers)
    try:
        return reopen(document, origin, **answers)
    except InputError as error:
        return replace(document, pending=Pending(origin, answers, error))


def ask_again(document: Document) -> Document:
    """The store keeps what is pending, but not its complaint."""
    return correct(document) if document.refused else choose(document)


def reopen(document: Document, origin: ProblemSource, *, keep_depot: bool = True, **answers: Any) -> Document:
    """The same places, read another way or edited as a table."""
    reading = origin.read(document.reading)
    if not reading.lookup and document.problem.skipped:  # An edited table lacks their rows.
        reading = reading.vary(skipped=document.problem.skipped)
    opened, not_kept = _first_that_fits(
        origin, reading, carried_over(document.opened, reading, keep_depot), answers
    )
    return replace(with_problem(document, opened), not_kept=not_kept)


def load_routes(document: Document, file: File) -> Document:
    """They bring their own m and depot."""
    adopt = ("salesmen", "depot", "allow_idle")
    solution = load_solution(document.problem, *file, adopt=adopt)
    return advance(
        document, Version(runs.source_for(document.now.source, solution.problem), solution.activities)
    )


def with_problem(
    document: Document, opened: Opened, places: Mapping[int, int] | None = None, changed: Sequence[int] = ()
) -> Document:
    """On Plan the routes follow a change. On Solve, those of a run of this very problem come back."""
    version, draft = Version(packed_source(opened)), document.now.draft
    if document.page != "plan":
        document = runs.keep_loose_routes(document)
        return advance(document, runs.last_shown(document, version.source))
    if draft:
        if places is None:
            places = places_by_name(document.problem.names, opened.problem.names)
            changed = sorted(set(range(opened.problem.size)) - set(places.values()))[:_MOST_FITTED_IN]
        routes = moves.carried_over(draft, opened.problem, places, changed).activities
        version = Version(version.source, routes, document.now.run, document.now.agreed)
    return advance(document, version)


def _after(document: Document, opened: Opened) -> Document:
    entrants = able_to_solve(document.entrants, opened.problem)
    new = Document(document.page, Version(packed_source(opened)), entrants=entrants, seconds=document.seconds)
    return new if document.has_stops else replace(new, id=document.id)


def _first_that_fits(
    origin: ProblemSource, reading: Reading, wishes: Sequence[Choices], answers: Choices
) -> tuple[Opened, tuple[str, ...]]:
    """Also why an earlier one did not. If none does, the last one says why."""
    not_kept: list[str] = []
    for choices in wishes[:-1]:
        try:
            return Opened.of(origin, reading, {**choices, **answers}), tuple(not_kept[:1])
        except InputError as error:
            if any(choices[rule.name] for rule in RULES if rule.name != "capacity"):
                not_kept.append(f"The crew that you had does not fit these stops. {error.message.text}")
    return Opened.of(origin, reading, {**wishes[-1], **answers}), tuple(not_kept[:1])
