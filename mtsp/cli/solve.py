"""mtsp solve"""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mtsp.cli.many import opened_pool
from mtsp.cli.problem_options import ProblemRequest, takes_problem
from mtsp.cli.report import AsJson, show
from mtsp.cli.terminal import compiling, on_interrupt, progress_bar, tell
from mtsp.errors import InputError, whole_number
from mtsp.words import head_count, length_text

if TYPE_CHECKING:
    from mtsp import Problem, Result, Snapshot, Solution
    from mtsp.run import Run
    from mtsp.settings import Settings

_CREWS = "Planning a day"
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
    limit: Annotated[
        float | None,
        _option(_CREWS, "T", "In place of -m: the fewest salesmen whose routes are all at most T long."),
    ] = None,
    start_time: Annotated[
        str | None, _option(_CREWS, "HH:MM", "When everybody sets out. Adds arrival times.")
    ] = None,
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
    from mtsp import clock, formats
    from mtsp.formats.choices import NO_SALESMEN
    from mtsp.settings import Settings

    settings = Settings(**{field.name: given[field.name] for field in fields(Settings)})
    sets_out = None if start_time is None else clock.parse_time(start_time)
    if limit is not None:
        _refuse_beside_a_limit(
            {"-m": request.salesmen, "--start": start, "--runs": runs, "--scheduler": scheduler}
        )
    first = None if start is None else request.read_solution(start)
    problem = request.read() if first is None else first.problem
    if limit is not None:
        problem = problem.replace(notes=[note for note in problem.notes if not note.startswith(NO_SALESMEN)])
    if sets_out is not None:
        clock.check_clock(problem)
    for path in out or []:
        formats.check_destination(path, problem, start_time=sets_out)
        _refuse_overwriting_input(path, request)
    if limit is not None:
        result = _solve_for_limit(problem, settings, limit)
    elif runs is None and scheduler is None:
        result = _solve_here(problem, settings, first)
    else:
        result = _solve_often(problem, settings, first, runs, scheduler)
    try:
        for path in out or []:
            formats.write(result, path, start_time=sets_out)
    finally:  # A full disk must not cost the result.
        show(result, as_json, sets_out)


def _refuse_beside_a_limit(flags: dict[str, object]) -> None:
    for flag, value in flags.items():
        if value is not None:
            raise InputError(f"--limit searches for the number of salesmen, so it cannot go with {flag}.")


def _refuse_overwriting_input(path: Path, request: ProblemRequest) -> None:
    inputs = [Path(name).resolve() for name in request.inputs]
    if path.exists() and path.resolve() in inputs:
        raise InputError(f"Cannot write {str(path)!r}: it is the input. Choose another name.")


def _solve_here(problem: "Problem", settings: "Settings", start: "Solution | None") -> "Result":
    from mtsp.run import Run

    run = Run(problem, settings, start)
    _follow([run], run.stop)
    return run.result()


def _solve_for_limit(problem: "Problem", settings: "Settings", limit: float) -> "Result":
    from mtsp.fewest import FewestSearch

    search = FewestSearch(problem, limit, settings)
    _follow(search, search.stop)
    return search.result()


def _follow(runs: Iterable["Run"], stop: Callable[[], None]) -> None:
    from mtsp.run import compile_kernels

    for number, run in enumerate(runs):
        if number == 0:  # Only now, so that a refusal stands alone.
            _tell_notes(run.problem)
        with compiling():
            compile_kernels(run.problem, run.settings)
        due, crew = 0.0, head_count(run.problem.salesmen)
        with on_interrupt(stop), progress_bar() as draw:
            for now in run:
                if now.seconds >= due:
                    longest = length_text(now.progress.max, run.problem.length_unit)
                    news = f"{crew}, longest route {longest}, iteration {now.iterations:,}"
                    draw(_share_done(now, run.settings), news)
                    due = now.seconds + 0.1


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
        _tell_notes(problem)
        with compiling():
            compile_for(pool, [(problem, settings)])
        total, done = runs or max(1, pool.slots), itertools.count(1)
        with progress_bar() as draw:

            def report(seed: int, answer: object) -> None:
                if isinstance(answer, Failure):
                    tell(f"Failed: seed {seed}: {answer.message}")
                draw(next(done) / total, f"the best of {total:,} runs")

            return best_of(pool, problem, settings, start, total, report)


def _tell_notes(problem: "Problem") -> None:
    for note in problem.notes:
        tell(f"Note: {note}")


def _share_done(now: "Snapshot", settings: "Settings") -> float | None:
    limits = ((now.seconds, settings.time_limit), (now.iterations, settings.iterations))
    return max((done / limit for done, limit in limits if limit), default=None)
