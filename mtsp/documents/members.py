"""A document as the store's members. `keeping` reads them."""

from typing import TYPE_CHECKING, Any

from mtsp.documents.packing import Packed, Parts
from mtsp.documents.source import Opened, ProblemSource
from mtsp.io.archive import Members, as_members
from mtsp.io.plans import members as plans
from mtsp.model.lines import driven_legs
from mtsp.support.versions import Upgrades, newest

if TYPE_CHECKING:
    from mtsp.documents.document import Document, Version

HEAD = "document.json"
UPGRADES: Upgrades = ()


def members_of(document: "Document") -> Members:
    members: Members = {}
    sources: dict[Packed[Opened], int] = {}

    def digests(parts: Parts) -> dict[str, str]:
        members.update(parts.values())
        return {name: digest for name, (digest, _) in parts.items()}

    def version(one: "Version") -> list[Any]:
        return [sources.setdefault(one.source, len(sources)), one.routes, one.run]

    roads, draft, pending = document.problem.roads, document.now.draft, document.pending
    head = {
        "version": newest(UPGRADES),
        "versions": [list(map(version, some)) for some in (document.past, [document.now], document.future)],
        "runs": [
            [
                run.number,
                run.group,
                version(run.version),
                run.problem_key,
                run.facts,
                run.recording and digests(run.recording.parts),
            ]
            for run in document.runs
        ],
        "sources": [digests(source.parts) for source in sources],
        "lines": roads.saved_lines(driven_legs(draft)) if roads and draft else [],
        "pending": pending
        and [pending.origin and _saved_origin(pending.origin), plans.saved_choices(pending.choices)],
    } | {name: getattr(document, name) for name in ("aside", "entrants", "seconds")}
    return members | as_members(HEAD, head)


def _saved_origin(origin: ProblemSource) -> list[Any]:
    return [origin.name, origin.file, vars(origin.options), origin.edits]
