"""mtsp solve"""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from mtsp.cli.flags import number_or_text, worded
from mtsp.cli.many import pool_stopped_by
from mtsp.cli.out import is_for_sheets, not_written, save_all
from mtsp.cli.problem_options import PROBLEM_PANELS, ProblemRequest, Source
from mtsp.cli.report import AsJson, show
from mtsp.cli.terminal import Interrupts, compiling, handling_interrupts, progress_bar, tell, tell_notes
from mtsp.solvers.registry import ALGORITHMS, AUTO, allowed_to_run, settings_of
from mtsp.solvers.settings import RUN_OPTIONS, STOP_OPTIONS, Settings
from mtsp.support.errors import InputError, whole_number
from mtsp.support.options import Option
from mtsp.support.words import head_count, length_text

if TYPE_CHECKING:
    from mtsp import Problem, Result
    from mtsp.engine.run import Run
    from mtsp.model.stored import Plan

_CREWS, _RUN, _SHARED = "Planning a day", "The run", "Shared by several of the reconstructed rivals"


def _option(panel: str, metavar: str | None, text: str, *flags: str, **more: Any) -> Any:
    return typer.Option(*flags, help=text, metavar=metavar, rich_help_panel=panel, **more)


def panels() -> dict[str, Iterable[Option]]:
    """Read from the registry at each call."""
    names = ", ".join((AUTO, *ALGORITHMS))
    found: dict[str, Iterable[Option]] = {
        **PROBLEM_PANELS,
        _RUN: (
            Option(
                "algorithm",
                str,
                "Algorithm",
                f"One of {names}, or your package.module:function.",
                AUTO,
                "NAME",
            ),
            *RUN_OPTIONS,
        ),
        "When to stop (the first rule met; with none, after 5 to 60 s)": STOP_OPTIONS,
    }
    for name, setting in settings_of().items():
        owners = [(one, own) for one in ALGORITHMS.values() for own in one.settings if own.name == name]
        panel = _SHARED if len(owners) > 1 else owners[0][0].summary.rstrip(".")
        if len(owners) > 1:
            usual = ", ".join(f"{one.title} {own.default}" for one, own in owners)
            setting = replace(setting, default=usual)
        found[panel] = (*found.get(panel, ()), setting)
    return found


def solve(
    source: Source,
    out: Annotated[
        list[Path] | None,
        typer.Option("--out", "-o", metavar="FILE", help="Save in the format of the extension. Repeatable."),
    ] = None,
    as_json: AsJson = False,
    limit: Annotated[
        float | None,
        _option(
            _CREWS,
            "T",
            "No route is longer than T, such as 8h. Without -m or a plan, it finds the fewest salesmen.",
            parser=number_or_text,
        ),
    ] = None,
    start: Annotated[
        Path | None,
        _option(_RUN, "FILE", "Improve the routes saved in this file, even if the stops have changed."),
    ] = None,
    like: Annotated[
        Path | None,
        _option(
            _CREWS,
            "FILE",
            "Stops keep the salesman that they have in this plan, unless a change gains enough.",
        ),
    ] = None,
    now: Annotated[
        str | None,
        _option(
            _CREWS, "HH:MM", "The plan of --start is under way. Its past stays, and the rest is planned."
        ),
    ] = None,
    changed_sheets: Annotated[
        bool,
        _option(
            _CREWS,
            None,
            "An .html of --out gets only the sheets that differ from --start's.",
            "--changed-sheets",
        ),
    ] = False,
    runs: Annotated[
        int | None, _option(_RUN, "N", "Keep the best of N runs, with the seeds from S on.")
    ] = None,
    scheduler: Annotated[
        str | None, _option(_RUN, "ADDRESS", "Spread the runs over a Dask cluster; by default, one a thread.")
    ] = None,
    **given: Any,
) -> None:
    """Find routes, and print them. Ctrl-C stops, and prints and saves the best so far."""
    from mtsp.io.read.rules.limits import in_length_unit

    request = ProblemRequest(source, given)
    algorithm = allowed_to_run(given.pop("algorithm", AUTO))
    settings, paths = Settings(algorithm=algorithm, **given), out or []
    seeks_m = limit is not None and request.options.get("salesmen") is start is like is None
    if seeks_m and (runs is not None or scheduler is not None):
        flag = "--scheduler" if runs is None else "--runs"
        raise InputError(
            f"Without -m, --limit searches for the number of salesmen, so it cannot go with {flag}."
        )
    if changed_sheets and not (start and any(map(is_for_sheets, paths))):
        raise InputError(
            "--changed-sheets needs --start with the earlier plan, and --out with an .html file."
        )
    with handling_interrupts() as interrupts:
        try:
            with request.explaining_failures():
                task = _read(request, start, like, forgets=start is not None and now is None)
                handed_out = task.start if changed_sheets else None
                task = task if now is None else _under_way(task, now, has_a_start=start is not None)
                limit = in_length_unit(task.problem, "The limit", limit)
                _refuse_early(request, task.problem, paths, seeks_m=seeks_m)
                if runs is None and scheduler is None:
                    find = partial(_solve_here, settings, interrupts)
                else:
                    find = partial(_solve_often, settings, runs, scheduler, interrupts)
                if limit is None:
                    result = find(task)
                elif seeks_m:
                    result = _find_the_fewest(task.problem, settings, limit, interrupts)
                else:
                    result = _solve_within(limit, find, task, settings)
        except (InputError, KeyboardInterrupt):
            if interrupts.heard:
                tell(f"Stopped without routes. {not_written(paths) if paths else ''}".rstrip())
            raise
        all_saved = False
        try:
            save_all(result, paths, interrupts, handed_out)
            all_saved = True
        finally:  # A full disk must not cost the result.
            show(result, as_json, every_stop=not all_saved)


class _Task(NamedTuple):
    problem: "Problem"
    start: "Plan | None"
    like: "Plan | None"


def _read(request: ProblemRequest, start: Path | None, like: Path | None, *, forgets: bool) -> _Task:
    """The plan to start from decides what the options leave open."""
    from mtsp.io.write.loading import read_plan
    from mtsp.model.stored import carry

    if (path := start or like) is None:
        return _Task(request.read(), None, None)
    problem, plan = request.read_plan(path, whole_team=like is not None or not forgets)
    notes = carry(plan, problem).notes()
    if forgets and plan.has_a_past and not problem.under_way:
        notes.append("The plan was under way. Without --now, its past is planned anew too.")
    problem = problem.replace(notes=(*problem.notes, *notes))
    return _Task(problem, plan, None if like is None else plan if like == path else read_plan(problem, like))


def _under_way(task: _Task, now: str, *, has_a_start: bool) -> _Task:
    from mtsp.model.from_now import from_now

    draft = from_now(task.start if has_a_start else None, task.problem, now)
    return _Task(draft.problem, draft, task.like or task.start)


def _refuse_early(request: ProblemRequest, problem: "Problem", paths: list[Path], *, seeks_m: bool) -> None:
    """What would fail after the run."""
    from mtsp.engine.run import refuse_plainly_impossible
    from mtsp.io.write.saving import check_destination

    if not seeks_m:
        refuse_plainly_impossible(problem)
    for path in paths:
        check_destination(path, problem)
        request.refuse_overwriting(path)


def _solve_here(settings: Settings, interrupts: Interrupts, task: _Task) -> "Result":
    from mtsp.engine.run import Run

    run = Run(task.problem, settings, task.start, like=task.like)
    _follow([run], run.stop, interrupts)
    return run.result()


def _solve_within(
    limit: float, find: Callable[[_Task], "Result"], task: _Task, settings: Settings
) -> "Result":
    """The limit becomes a rule only where something else could outweigh the longest route."""
    from mtsp.planning.limit import limited, refuse_out_of_reach, refuse_too_long

    if not task.problem.allow_unserved:
        refuse_out_of_reach(task.problem, limit)
    if task.problem.allow_unserved or task.like or settings.as_dict().get("compact"):
        task = task._replace(problem=limited(task.problem, limit))
    result = find(task)
    refuse_too_long(result, limit)
    return result


def _find_the_fewest(
    problem: "Problem", settings: Settings, limit: float, interrupts: Interrupts
) -> "Result":
    from mtsp.io.read.choices import notes_once_m_is_known
    from mtsp.planning.fewest import FewestSearch

    search = FewestSearch(problem.replace(notes=notes_once_m_is_known(problem)), limit, settings)
    _follow(search, search.stop, interrupts)
    return search.result()


def _follow(runs: Iterable["Run"], stop: Callable[[], None], interrupts: Interrupts) -> None:
    from mtsp.bounds.verdict import most_to_gain
    from mtsp.engine.compilation import compile_kernels

    for number, run in enumerate(runs):
        if number == 0:  # Only now, so that a refusal stands alone.
            tell_notes(run.problem.notes)
        with compiling():
            compile_kernels(run.problem, run.settings)
        due, crew = 0.0, head_count(run.problem.salesmen)
        interrupts.answer_with([stop])
        with progress_bar() as draw:
            for now in run:
                if run.seconds >= due:
                    found = now and f"longest route {length_text(now.progress.max, run.problem.length_unit)}"
                    if now and (gain := most_to_gain(now.progress.max, now.lower_bound)):
                        found = f"{found} (at most {gain} to gain)"
                    draw(
                        _share_done(run),
                        f"{crew}, {found or 'no valid plan yet'}, iteration {run.iterations:,}",
                    )
                    due = run.seconds + 0.1


def _solve_often(
    settings: Settings, runs: int | None, scheduler: str | None, interrupts: Interrupts, task: _Task
) -> "Result":
    from mtsp.experiments.best import BestOf
    from mtsp.experiments.design import MOST_RUNS
    from mtsp.experiments.pool import Failure
    from mtsp.experiments.single import compile_for

    if runs is not None:
        whole_number("The number of runs", runs, 1, MOST_RUNS)
    with pool_stopped_by(interrupts, scheduler, settings.workers) as pool:
        tell_notes(task.problem.notes)
        with compiling():
            compile_for(pool, [(task.problem, settings)])
        total, done = runs or max(1, pool.slots), itertools.count(1)
        best = BestOf(pool, task.problem, settings, task.start, total, task.like)
        interrupts.answer_with([best.stop])
        with progress_bar() as draw:

            def report(seed: int, answer: object) -> None:
                if isinstance(answer, Failure):
                    tell(f"Failed: seed {seed}: {worded(answer.message)}")
                draw(next(done) / total, f"the best of {total:,} runs")

            return best.result(report)


def _share_done(run: "Run") -> float | None:
    limits = ((run.seconds, run.settings.time_limit), (run.iterations, run.settings.iterations))
    return max((done / limit for done, limit in limits if limit), default=None)
