"""mtsp experiment"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mtsp.cli.flags import worded
from mtsp.cli.many import Scheduler, Workers, opened_pool
from mtsp.cli.terminal import compiling, progress_bar, tell
from mtsp.support.words import counted, length_text

if TYPE_CHECKING:
    from mtsp.experiments.design import Trial
    from mtsp.experiments.results import Results

_MOST_SETTINGS_SHOWN = 20


def experiment(
    design: Annotated[
        Path, typer.Argument(metavar="PLAN.toml", help="Instances, settings, seeds, a stop rule.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for runs.csv and the rest.")],
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Run every combination in a plan. Started again, it does only what is missing."""
    from mtsp.experiments.design import Design
    from mtsp.experiments.execute import Experiment
    from mtsp.experiments.folder import open_folder
    from mtsp.experiments.pool import Failure
    from mtsp.io.read.packing import read_file

    work = Experiment.read(Design.from_toml(read_file(design), design.name), design.parent)
    results = work.results
    with opened_pool(scheduler, workers) as pool, open_folder(out, results) as save:
        total = work.wanted
        for reason in work.left_out:
            tell(f"Left out on {reason}")
        tell(f"{counted(total, 'run')} in the plan, {len(work.missing()):,} to do.")
        if work.missing():
            with compiling():
                work.compile(pool)
        with progress_bar() as draw:
            for trial, end in work.run(pool):
                if isinstance(end, Failure):
                    tell(f"Failed: {_name(trial)}: {worded(end.message)}")
                else:
                    save(end)
                done = len(results.records) + len(results.failures)
                draw(done / total, f"{done:,} of {counted(total, 'run')}")
    _summarise(results)
    failed = f", {len(results.failures):,} failed" if results.failures else ""
    print(f"{len(results.records):,} of {counted(total, 'run')} in {out / 'runs.csv'}{failed}.")
    if work.missing():
        tell("The same command tries what is missing again.")
        raise typer.Exit(130 if pool.stopped else 1)


def _name(trial: "Trial") -> str:
    from mtsp.experiments.comparison import label_of

    return f"{trial.problem_title} {label_of(trial.fields, trial.fields)}, seed {trial.settings.seed}"


def _summarise(results: "Results") -> None:
    from statistics import fmean

    from mtsp.experiments.comparison import comparisons
    from mtsp.experiments.frame import runs_frame
    from mtsp.experiments.ranking import rank
    from mtsp.experiments.summary import scores_of
    from mtsp.experiments.table.formats import table

    in_sets = {member for members in results.design.sets.values() for member in members}
    if in_sets:
        runs = runs_frame(results)
        print(f"Each set's mean\n{table(runs[runs.instance.isin(in_sets)])}")
    for (instance, salesmen), comparison in comparisons(results).items():
        if instance in in_sets:
            continue
        print(f"{instance}, m={salesmen}: the longest route at the end of each run")
        ranked = sorted(comparison.values().items(), key=lambda entry: fmean(entry[1]))
        width = max(map(len, comparison.cells))
        for label, values in ranked[:_MOST_SETTINGS_SHOWN]:
            seconds = fmean(record.seconds for record in comparison.cells[label].records)
            figures = f"mean {length_text(fmean(values))}  best {length_text(min(values))}"
            print(f"  {label:<{width}}  {figures}  ({counted(len(values), 'run')} of {seconds:.2f} s)")
        if len(ranked) > _MOST_SETTINGS_SHOWN:
            print(f"  and {len(ranked) - _MOST_SETTINGS_SHOWN:,} more")
        print(f"{comparison.verdict()[1]}\n" if len(ranked) > 1 else "")
    if scores := scores_of(results):
        ranking = rank(scores)
        print("Over all problems: the mean rank")
        for label, mean in list(ranking.mean_ranks.items())[:_MOST_SETTINGS_SHOWN]:
            print(f"  {mean:5.2f}  {label}")
        print(f"{ranking.verdict()}\n")
