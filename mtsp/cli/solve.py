"""mtsp solve"""

import itertools
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mtsp.cli.many import opened_pool
from mtsp.cli.problem_options import ProblemRequest, takes_problem
from mtsp.cli.report import AsJson, show
from mtsp.cli.terminal import compiling, on_interrupt, progress_bar, tell
from mtsp.errors import InputError, whole_number

if TYPE_CHECKING:
    from mtsp import Problem, Result, Snapshot, Solution
    from mtsp.settings import Settings

_RUN, _STOP, _CSA = "The run", "When to stop (the first rule met; with none, after 5 to 60 s)", "CSA"


def _option(panel: str, metavar: str | None, text: str, *flags: str) -> Any:
    return typer.Option(*flags, help=text, metavar=metavar, rich_help_panel=panel)


@takes_problem
def solve(
    request: ProblemRequest,
    out: Annotated[
        list[Path] | None,
        typer.Option("--out", "-o", metavar="FILE", help="Save in the format of the extension. Repeatable."),
    ] = None,
    as_json: AsJson = False,
    algorithm: Annotated[str, _option(_RUN, "NAME", "auto, csa or hybrid.")] = "auto",
    seed: Annotated[int, _option(_RUN, "S", "With --iterations, a seed always gives the same routes.")] = 1,
    workers: Annotated[int | None, _option(_RUN, "W", "Threads; all cores by default.")] = None,
    start: Annotated[Path | None, _option(_RUN, "FILE", "Improve the routes saved in this file.")] = None,
    runs: Annotated[
        int | None, _option(_RUN, "N", "Keep the best of N runs, with the seeds from S on.")
    ] = None,
    scheduler: Annotated[
        str | None, _option(_RUN, "ADDRESS", "Spread the runs over a Dask cluster; by default, one a thread.")
    ] = None,
    time_limit: Annotated[float | None, _option(_STOP, "SECONDS", "Compilation does not count.")] = None,
    iterations: Annotated[int | None, _option(_STOP, "N", "After N iterations.")] = None,
    stagnation: Annotated[int | None, _option(_STOP, "N", "After N iterations with nothing better.")] = None,
    until_exhausted: Annotated[
        bool,
        _option(_STOP, None, "The paper's rule: when the candidate sets are empty.", "--until-exhausted"),
    ] = False,
    population: Annotated[int, _option(_CSA, "P", "Solutions in the population.", "--population", "-p")] = 50,
    theta: Annotated[float, _option(_CSA, "T", "The share θ that is kept in each iteration.")] = 0.2,
    mutation: Annotated[
        str, _option(_CSA, "KIND", "reverse, move, reverse2, reverse3 or mixed.")
    ] = "reverse",
    neighbours: Annotated[int, _option(_CSA, "K", "How many nearest cities are tried as c2.")] = 6,
    local_search: Annotated[str, _option(_CSA, "KIND", "reverse-move or 2-opt.")] = "reverse-move",
) -> None:
    """Find routes, and print them. Ctrl-C stops, and prints and saves the best so far."""
    given = dict(locals())
    from mtsp import formats
    from mtsp.settings import Settings

    settings = Settings(**{field.name: given[field.name] for field in fields(Settings)})
    first = None if start is None else request.read_solution(start)
    problem = request.read() if first is None else first.problem
    for path in out or []:
        formats.check_destination(path, problem)
        _refuse_overwriting_input(path, request)
    for note in problem.notes:
        tell(f"Note: {note}")
    if runs is None and scheduler is None:
        result = _solve_here(problem, settings, first)
    else:
        result = _solve_often(problem, settings, first, runs, scheduler)
    try:
        for path in out or []:
            formats.write(result, path)
    finally:  # A full disk must not cost the result.
        show(result, as_json)


def _refuse_overwriting_input(path: Path, request: ProblemRequest) -> None:
    inputs = [Path(name).resolve() for name in (request.source, request.coordinates) if name]
    if path.exists() and path.resolve() in inputs:
        raise InputError(f"Cannot write {str(path)!r}: it is the input. Choose another name.")


def _solve_here(problem: "Problem", settings: "Settings", start: "Solution | None") -> "Result":
    from mtsp.plots.text import length_text
    from mtsp.run import Run, compile_kernels

    with compiling():
        compile_kernels(problem, settings)
    run, due = Run(problem, settings, start), 0.0
    with on_interrupt(run.stop), progress_bar() as draw:
        for now in run:
            if now.seconds >= due:
                longest = length_text(now.progress.max, problem.unit)
                draw(_share_done(now, run.settings), f"longest route {longest}, iteration {now.iterations:,}")
                due = now.seconds + 0.1
    return run.result()


def _solve_often(
    problem: "Problem",
    settings: "Settings",
    start: "Solution | None",
    runs: int | None,
    scheduler: str | None,
) -> "Result":
    from mtsp.experiments.plan import MOST_RUNS
    from mtsp.experiments.pool import Failure
    from mtsp.experiments.single import best_of, compile_for

    if runs is not None:
        whole_number("The number of runs", runs, 1, MOST_RUNS)
    with opened_pool(scheduler, settings.workers) as pool:
        with compiling():
            compile_for(pool, [(problem, settings)])
        total, done = runs or max(1, pool.slots), itertools.count(1)
        with progress_bar() as draw:

            def report(seed: int, answer: object) -> None:
                if isinstance(answer, Failure):
                    tell(f"Failed: seed {seed}: {answer.message}")
                draw(next(done) / total, f"the best of {total:,} runs")

            return best_of(pool, problem, settings, start, total, report)


def _share_done(now: "Snapshot", settings: "Settings") -> float | None:
    limits = ((now.seconds, settings.time_limit), (now.iterations, settings.iterations))
    return max((done / limit for done, limit in limits if limit), default=None)
