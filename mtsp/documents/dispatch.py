"""Commands for a plan that has been handed out: the clock, what happens on the road, proposals and sheets."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from mtsp.documents.document import Document
from mtsp.documents.editing import refuse_during_a_proposal, with_routes
from mtsp.documents.history import advance, propose
from mtsp.model.solution import Draft
from mtsp.planning import under_way
from mtsp.support.errors import InputError


def set_clock(document: Document, now: str | None) -> Document:
    """None switches it off. Whoever has no printed sheet is taken to know the plan as it is."""
    after = _changed(document, under_way.at_time, now)
    if now is None or document.is_under_way:
        return after
    return replace(after, printed={**document.now.sheets, **document.printed})


def mark_stop(document: Document, stop: int, state: str) -> Document:
    place = document.opened.place_of(stop)
    return document if place is None else _changed(document, under_way.marked, place, state)


def delay(document: Document, salesman: str, minutes: float) -> Document:
    return _changed(document, under_way.delayed, _position(document, salesman), minutes)


def lock_route(document: Document, salesman: str, lock: bool) -> Document:
    """False also puts back one who was taken out."""
    return _changed(document, under_way.locked, _position(document, salesman), lock)


def take_out(document: Document, salesman: str) -> Document:
    """Who gets his stops is a proposal."""
    after = _changed(document, under_way.taken_out, _position(document, salesman))
    return document if after is document else propose(document, after.now)


def accept(document: Document) -> Document:
    return advance(document, replace(document.now, agreed=None)) if document.now.agreed else document


def discard(document: Document) -> Document:
    return advance(document, document.now.agreed) if document.now.agreed else document


def changed_sheets(document: Document) -> list[int]:
    """The salesmen whose sheet is not the one that they have. There are none before any was handed out."""
    if not document.printed:
        return []
    sheets, names = document.now.sheets, document.problem.crew.names
    return [k for k, name in enumerate(names) if sheets.get(name) != document.printed.get(name)]


def note_printed(document: Document, sheets: dict[str, str], names: Collection[str]) -> Document:
    """Those of `sheets` that belong to these salesmen. It is no step: Undo cannot take paper back."""
    others = {name: digest for name, digest in document.printed.items() if name not in names}
    return replace(document, printed=others | {name: sheets[name] for name in names if name in sheets})


def _changed(document: Document, change: Callable[..., Draft], *arguments: Any) -> Document:
    refuse_during_a_proposal(document)
    if (draft := document.now.draft) is None:
        raise InputError("Plan the day first.")
    return with_routes(document, change(draft, *arguments))


def _position(document: Document, salesman: str) -> int:
    if salesman not in (names := document.problem.crew.names):
        raise InputError("That salesman has left the team meanwhile.")
    return names.index(salesman)
