"""mtsp table"""

from pathlib import Path
from typing import Annotated, Any

import typer

from mtsp.cli.terminal import tell
from mtsp.support.errors import one_of

_FORMATS: dict[str, Any] = {".tex": "latex", ".md": "markdown", ".csv": "csv"}


def table(
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...", help="What `mtsp experiment` wrote.")],
    out: Annotated[
        list[Path] | None,
        typer.Option("--out", "-o", metavar="FILE", help="Save as .tex, .md or .csv. Repeatable."),
    ] = None,
    reference: Annotated[
        str | None, typer.Option(metavar="SOLVER", help="Whose wins are counted; by default, the first's.")
    ] = None,
    each: Annotated[bool, typer.Option("--each", help="A row for each instance of a set.")] = False,
) -> None:
    """Print the table for a paper: best, mean, gap and time, with wins, ties, losses and a test."""
    from mtsp.experiments.folder import refuse_replacing_runs, runs_in
    from mtsp.experiments.table import formats
    from mtsp.io.write.saving import write_rendered

    for path in out or ():
        one_of(f"The extension of {path}", path.suffix.lower(), tuple(_FORMATS))
        refuse_replacing_runs(path)
    runs = runs_in(folders)
    if each:
        runs = runs.drop(columns=["set", "set_published"], errors="ignore")
    shown = formats.table(runs, reference=reference)
    for path in out or ():
        write_rendered(formats.table(runs, _FORMATS[path.suffix.lower()], reference=reference).encode(), path)
        tell(f"Saved {str(path)!r}.")
    print(shown, end="")
