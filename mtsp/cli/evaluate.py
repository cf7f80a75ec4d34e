"""mtsp evaluate"""

from pathlib import Path
from typing import Annotated

import typer

from mtsp.cli.problem_options import ProblemRequest, takes_problem
from mtsp.cli.report import AsJson, show
from mtsp.cli.terminal import tell


@takes_problem
def evaluate(
    request: ProblemRequest,
    solution: Annotated[Path, typer.Argument(metavar="SOLUTION", help="A file of routes.")],
    as_json: AsJson = False,
) -> None:
    """Check and measure saved routes."""
    measured = request.read_solution(solution)
    for note in measured.problem.notes:
        tell(f"Note: {note}")
    show(measured, as_json)
