"""A solution, printed for a person or as JSON."""

import json
from typing import Annotated

import typer

import mtsp
from mtsp.model.clock import clock_of

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def show(outcome: "mtsp.Solution | mtsp.Result", as_json: bool, *, every_stop: bool = False) -> None:
    """Unless `every_stop` is asked for, a large problem's routes are only summed up."""
    from mtsp.cli.lines import lines_of
    from mtsp.io.write.report import summary
    from mtsp.io.write.saved import solution_of

    clock = clock_of(solution_of(outcome).problem)
    text = json.dumps(summary(outcome, clock)) if as_json else "\n".join(lines_of(outcome, clock, every_stop))
    print(text, flush=True)
