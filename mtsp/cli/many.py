"""What the commands that make many runs share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from mtsp.cli.terminal import Interrupts, handling_interrupts, tell

if TYPE_CHECKING:
    from mtsp.experiments.pool import Pool

Workers = Annotated[int | None, typer.Option(metavar="W", help="Runs at once; by default, one a core.")]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run on the Dask cluster there, such as tcp://host:8786."),
]


@contextmanager
def opened_pool(scheduler: str | None, workers: int | None) -> Iterator["Pool"]:
    """Ctrl-C stops it."""
    with handling_interrupts() as interrupts, pool_stopped_by(interrupts, scheduler, workers) as pool:
        yield pool


@contextmanager
def pool_stopped_by(interrupts: Interrupts, scheduler: str | None, workers: int | None) -> Iterator["Pool"]:
    from mtsp.experiments.pool import open_pool

    with open_pool(scheduler, workers) as pool:
        interrupts.answer_with([pool.stop])
        if not pool.slots:
            tell("The cluster has no workers yet. Waiting for one.")
        yield pool
