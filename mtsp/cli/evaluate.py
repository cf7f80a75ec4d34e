"""mtsp evaluate"""

from pathlib import Path
from typing import Annotated, Any

import typer

from mtsp.cli.problem_options import ProblemRequest, Source
from mtsp.cli.report import AsJson, show
from mtsp.cli.terminal import tell_notes


def evaluate(
    source: Source,
    solution: Annotated[Path, typer.Argument(metavar="SOLUTION", help="A file of routes.")],
    as_json: AsJson = False,
    **given: Any,
) -> None:
    """Check and measure saved routes."""
    with (request := ProblemRequest(source, given)).explaining_failures():
        measured = request.read_solution(solution)
    tell_notes(measured.problem.notes)
    show(measured, as_json)
