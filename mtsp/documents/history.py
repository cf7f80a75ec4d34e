"""Commands that step through a document's versions. A command takes a document, and gives the next."""

from dataclasses import replace

from mtsp.documents.document import Document, Version

_MOST_VERSIONS, _LEAST_VERSIONS = 100, 3
# Each version may have its own places.
_MOST_NUMBERS_IN_ALL = 50_000_000


def advance(document: Document, version: Version) -> Document:
    problem = document.problem
    numbers = problem.size * (20 if problem.matrix is None else problem.size)
    most = max(_LEAST_VERSIONS, min(_MOST_VERSIONS, _MOST_NUMBERS_IN_ALL // numbers))
    past = (*document.past, document.now)[-most:] if document.has_stops else ()
    return _at(document, past, version, ())


def undo(document: Document) -> Document:
    """What makes no problem goes first."""
    if document.pending or not document.past:
        return replace(document, pending=None) if document.pending else document
    return _at(document, document.past[:-1], document.past[-1], (document.now, *document.future))


def redo(document: Document) -> Document:
    if not document.future:
        return document
    return _at(document, (*document.past, document.now), document.future[0], document.future[1:])


def _at(document: Document, past: tuple[Version, ...], now: Version, future: tuple[Version, ...]) -> Document:
    return replace(document, past=past, now=now, future=future, pending=None, aside=None, not_kept=())
