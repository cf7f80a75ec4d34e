"""A document from the store's members, or from a plan's file."""

from dataclasses import replace
from typing import Any

from mtsp.documents.document import Document, KeptRun, Pending, Version
from mtsp.documents.entrants import MOST_ENTRANTS, able_to_solve, entrant_for
from mtsp.documents.members import HEAD, head_in
from mtsp.documents.packing import Parts, packed_source, stored_recording, stored_source
from mtsp.documents.source import Opened, ProblemSource
from mtsp.io.archive import Members
from mtsp.io.plans import members as plans
from mtsp.io.plans.plan import PAGES, SavedPlan
from mtsp.io.plans.store import Listing
from mtsp.io.read.options import File


def document_in(listing: Listing, members: Members) -> Document:
    if listing.page in PAGES and HEAD not in members:  # The store once had a plan's own members.
        return replace(document_of(plans.plan_in(members)), id=listing.id)

    def parts(digests: dict[str, str]) -> Parts:
        return {name: (digest, members[digest]) for name, digest in digests.items()}

    def run(version: int, recording: Any, **plain: Any) -> KeptRun:
        recording = recording and stored_recording(parts(recording), versions[version].source)
        return KeptRun(version=versions[version], recording=recording, **plain)

    head = head_in(listing, members, *PAGES)
    sources = [stored_source(parts(digests)) for digests in head["sources"]]
    versions = [
        Version(sources[k], routes and tuple(map(tuple, routes)), n) for k, routes, n in head["versions"]
    ]
    for proposal, agreed in head.get("proposals", ()):
        versions[proposal] = replace(versions[proposal], agreed=versions[agreed])
    steps, at = tuple((versions[k], tuple(entrants)) for k, entrants in head["steps"]), head["now"]
    (now, entrants), runs, pending = steps[at], tuple(run(**one) for one in head["runs"]), None
    if head["pending"] is not None:
        pending = Pending(
            head["refused"] and _origin(*head["refused"]), plans.choices_in(head["pending"]), None
        )
    if roads := now.source.value.problem.roads:
        roads.load_lines(head["lines"])
    plain: dict[str, Any] = {name: head[name] for name in ("aside", "seconds", "maps")} | {"id": listing.id}
    plain["printed"] = head.get("printed", {})
    return Document(
        listing.page, now, steps[:at], steps[at + 1 :], runs, entrants=entrants, pending=pending, **plain
    )


def document_of(plan: SavedPlan) -> Document:
    """A plan's file has one version, and no runs."""
    if plan.unplaced:
        return Document(
            plan.page, pending=Pending(ProblemSource(file=plan.file, options=plan.unplaced), {}, None)
        )
    document = Document(
        plan.page,
        Version(packed_source(Opened.from_plan(plan)), plan.routes.activities if plan.routes else None),
    )
    entrants = tuple(entrant_for(fields, plan.problem) for fields in plan.settings[:MOST_ENTRANTS])
    if plan.page == "solve" and entrants:
        return replace(document, entrants=entrants)
    first = entrants[0] if entrants else {}
    mine = {**document.entrants[0], "compact": bool(first.get("compact"))}
    return replace(document, entrants=able_to_solve((mine,), plan.problem), seconds=first.get("time_limit"))


def _origin(name: str | None, file: Any, options: Any, edits: Any) -> ProblemSource:
    return ProblemSource(name, file and File(*file), plans.options_in(options), plans.edits_in(edits))
