"""Commands that step through a document's versions. A command takes a document, and gives the next."""

from dataclasses import replace

from mtsp.documents.document import Document, Fields, Step, Version

_MOST_VERSIONS, _LEAST_VERSIONS = 100, 3
# Each version may have its own places.
_MOST_NUMBERS_IN_ALL = 50_000_000


def advance(document: Document, version: Version) -> Document:
    return _at(document, _longer_past(document), (version, document.entrants), ())


def propose(document: Document, version: Version) -> Document:
    """Once a plan is handed out, another waits to be accepted."""
    if document.is_handed_out:
        version = replace(version, agreed=document.now.agreed or document.now)
    return advance(document, version)


def enter(document: Document, *entrants: Fields) -> Document:
    """A step of its own, which leaves the problem as it is."""
    return replace(document, past=_longer_past(document), future=(), entrants=entrants)


def undo(document: Document) -> Document:
    """What makes no problem goes first."""
    if document.pending or not document.past:
        return document.left_behind()
    *past, before = document.past
    return _at(document, tuple(past), before, ((document.now, document.entrants), *document.future))


def redo(document: Document) -> Document:
    future = document.future
    return _at(document, _longer_past(document), future[0], future[1:]) if future else document


def _longer_past(document: Document) -> tuple[Step, ...]:
    problem = document.problem
    numbers = problem.size * (20 if problem.matrix is None else problem.size)
    most = max(_LEAST_VERSIONS, min(_MOST_VERSIONS, _MOST_NUMBERS_IN_ALL // numbers))
    return (*document.past, (document.now, document.entrants))[-most:] if document.has_stops else ()


def _at(document: Document, past: tuple[Step, ...], now: Step, future: tuple[Step, ...]) -> Document:
    calm = replace(document, pending=None, aside=None, not_kept=())
    return replace(calm, past=past, now=now[0], entrants=now[1], future=future)
