"""What the commands share at the terminal. All of it goes to standard error."""

import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from itertools import repeat
from typing import NoReturn

from mtsp.support.progress import listening

_NOTICEABLE_SECONDS = 2.0
_COMPILING = "Compiling the solver. This takes about half a minute, once."


def tell(text: str) -> None:
    with suppress(OSError):  # Ctrl-C also ends the program that reads a pipe, and must not cost the routes.
        print(text, file=sys.stderr, flush=True)


def tell_notes(notes: Iterable[str]) -> None:
    for note in notes:
        tell(f"Note: {note}")


@contextmanager
def compiling() -> Iterator[None]:
    """Explain the wait, unless the kernels come quickly from the cache."""
    timer = threading.Timer(_NOTICEABLE_SECONDS, tell, [_COMPILING])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def give_up() -> NoReturn:
    raise KeyboardInterrupt


class Interrupts:
    """What Ctrl-C does. At first it ends the command, as usual."""

    def __init__(self) -> None:
        self.heard = False
        self._steps: Iterator[Callable[[], object]] = repeat(give_up)

    def answer_with(self, steps: Iterable[Callable[[], object]]) -> None:
        """From now on each Ctrl-C takes the next step, and after the last it does nothing."""
        self._steps = iter(steps)

    def __call__(self, *_: object) -> None:
        self.heard = True
        if step := next(self._steps, None):
            step()


@contextmanager
def handling_interrupts() -> Iterator[Interrupts]:
    """One handler for all of a command's work, so that no Ctrl-C falls between two of its stages."""
    before = signal.getsignal(signal.SIGINT)
    interrupts = before if isinstance(before, Interrupts) else Interrupts()
    signal.signal(signal.SIGINT, interrupts)
    try:
        yield interrupts
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_bar() -> Iterator[Callable[[float | None, str], None]]:
    """Gives `show(share done or None, text)`, which draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda share, text: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda share, text: bar.update(
            task, total=None if share is None else 1, completed=share, description=text
        )


@contextmanager
def telling_progress() -> Iterator[None]:
    """A bar for long work that reports itself. Without a terminal, a line for each of its steps."""
    with ExitStack() as stack:
        bar = cache(lambda: stack.enter_context(progress_bar()))
        once = cache(lambda doing: tell(f"{doing}."))
        with listening(lambda share, doing: bar()(share, doing) if sys.stderr.isatty() else once(doing)):
            yield
