"""Long work says how far it is to whoever listens, without an argument through every caller."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[float | None, str], object]
"""Gets the share that is done, if that is known, and what is being done."""
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    before = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(before)


def report(doing: str, share: float | None = None) -> None:
    if listener := _listener.get():
        listener(share, doing)
