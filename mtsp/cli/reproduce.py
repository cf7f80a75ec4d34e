"""mtsp reproduce"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mtsp.cli.many import Scheduler, Workers, opened_pool
from mtsp.cli.terminal import compiling, progress_bar, tell
from mtsp.support.errors import InputError, one_of
from mtsp.support.files import replace_file

if TYPE_CHECKING:
    from mtsp.experiments.paper.measure import Measurement

_PARTS = "table1, table2, table3, table4, figure6, theta, mutation or restart. By default, all."


def reproduce(
    parts: Annotated[list[str] | None, typer.Argument(metavar="[PART]...", help=_PARTS)] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Save each part as DIR/PART.json.")] = None,
    seeds: Annotated[
        int | None, typer.Option(metavar="N", help="Use seeds 1 to N; in Table 1, so many starts.")
    ] = None,
    stored: Annotated[bool, typer.Option("--stored", help="Only print the results that mtsp ships.")] = False,
    tables: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save each table as CSV and LaTeX.")
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Compute the paper's tables again, and test its claims. All parts take some 45 minutes on two cores."""
    from mtsp.experiments.folder import writing_to
    from mtsp.experiments.paper import measure
    from mtsp.experiments.paper.parts import PARTS

    names = list(dict.fromkeys(parts or PARTS))
    for name in names:
        one_of("A part", name, tuple(PARTS))
    for folder in filter(None, (None if stored else out, tables)):
        with writing_to(folder):
            folder.mkdir(parents=True, exist_ok=True)
    if stored:
        if (out, seeds, workers, scheduler) != (None,) * 4:
            raise InputError("--stored computes nothing, so it takes no option but --tables.")
        print("# The paper's figures beside ours\n\nPrinted by `mtsp reproduce --stored`.")
        for name in names:
            _print(measure.stored(name), tables)
        return
    reproductions = [measure.Reproduction(PARTS[name], seeds) for name in names]
    with opened_pool(scheduler, workers) as pool:
        for name, reproduction in zip(names, reproductions, strict=True):
            with compiling():
                reproduction.compile(pool)
            runs = {}
            with progress_bar() as draw:
                for position, run in reproduction.run(pool):
                    runs[position] = run
                    draw(len(runs) / len(reproduction.tasks), PARTS[name].title)
            if len(runs) < len(reproduction.tasks):
                tell(f"Stopped during {name}.")
                raise typer.Exit(130)
            measurement = measure.Measurement.of(name, reproduction.seeds, date.today().isoformat(), runs)
            try:
                if out is not None:
                    with writing_to(out):
                        replace_file(out / f"{name}.json", measurement.as_json())
            finally:
                _print(measurement, tables)


def _print(measurement: "Measurement", folder: Path | None) -> None:
    from mtsp.experiments.export import table_files
    from mtsp.experiments.folder import writing_to
    from mtsp.experiments.paper.report import as_markdown, sheet_of

    print(f"\n{as_markdown(measurement)}", end="", flush=True)
    if folder is not None:
        with writing_to(folder):
            for name, data in table_files(measurement.part, sheet_of(measurement).rows).items():
                replace_file(folder / name, data)
