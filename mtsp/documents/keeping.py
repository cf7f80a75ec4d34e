"""A document from the store's members, or from a plan's file."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from mtsp.documents.document import Document, KeptRun, Pending, Version
from mtsp.documents.entrants import MOST_ENTRANTS, able_to_solve, entrant_for
from mtsp.documents.members import HEAD, UPGRADES
from mtsp.documents.packing import Parts, packed_source, stored_recording, stored_source
from mtsp.documents.source import Opened, ProblemSource
from mtsp.io.archive import Members, from_members
from mtsp.io.plans import members as plans
from mtsp.io.plans.plan import PAGES, SavedPlan
from mtsp.io.plans.store import Listing
from mtsp.io.read.options import File
from mtsp.support.errors import InputError
from mtsp.support.versions import upgraded


def document_in(listing: Listing, members: Members) -> Document:
    if listing.page not in PAGES:
        raise InputError(f"it belongs to the page {listing.page.title()}.")
    if HEAD not in members:  # The store once had a plan's own members.
        return replace(document_of(plans.plan_in(members)), id=listing.id)
    head = from_members(HEAD, members)
    head = upgraded(head, head["version"], UPGRADES)

    def parts(digests: dict[str, str]) -> Parts:
        return {name: (digest, members[digest]) for name, digest in digests.items()}

    sources = [stored_source(parts(digests)) for digests in head["sources"]]

    def version(source: int, routes: Iterable[Iterable[int]] | None, run: int | None) -> Version:
        return Version(sources[source], None if routes is None else tuple(map(tuple, routes)), run)

    def run(number: int, group: int, saved: list[Any], key: str, facts: Any, digests: Any) -> KeptRun:
        own = version(*saved)
        return KeptRun(
            number, group, own, key, facts, digests and stored_recording(parts(digests), own.source)
        )

    past, (now,), future = (tuple(version(*one) for one in some) for some in head["versions"])
    origin, choices = head["pending"] or (None, None)
    if roads := now.source.value.problem.roads:
        roads.load_lines(head["lines"])
    return Document(
        listing.page,
        now,
        past,
        future,
        tuple(run(*one) for one in head["runs"]),
        head["aside"],
        tuple(head["entrants"]),
        head["seconds"],
        None if choices is None else Pending(origin and _origin(origin), plans.choices_in(choices), None),
        id=listing.id,
    )


def document_of(plan: SavedPlan) -> Document:
    """A plan's file has one version, and no runs."""
    if plan.unplaced:
        return Document(
            plan.page, pending=Pending(ProblemSource(file=plan.file, options=plan.unplaced), {}, None)
        )
    document = Document(
        plan.page, Version(packed_source(Opened.from_plan(plan)), plan.routes.routes if plan.routes else None)
    )
    entrants = tuple(entrant_for(fields, plan.problem) for fields in plan.settings[:MOST_ENTRANTS])
    if plan.page == "solve" and entrants:
        return replace(document, entrants=entrants)
    seconds = entrants[0]["time_limit"] if entrants else None
    return replace(document, entrants=able_to_solve(document.entrants, plan.problem), seconds=seconds)


def _origin(saved: list[Any]) -> ProblemSource:
    name, file, options, edits = saved
    return ProblemSource(name, file and File(*file), plans.options_in(options), plans.edits_in(edits))
