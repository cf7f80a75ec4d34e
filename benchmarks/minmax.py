"""Hybrid and its peers on the 77 min-max instances, at equal time: `python -m benchmarks.minmax`."""

import argparse
import csv
import math
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import mtsp
from benchmarks import ortools_peer, peers
from benchmarks.minmax_report import LEAST_GAIN, MOMENTS, PUBLISHED, read_runs, summary
from mtsp import Command, InputError, Problem, Solution
from mtsp.engine.snapshot import Progress
from mtsp.experiments.machine import describe, this_machine

RECORDS = Path(__file__).parent / "records"


class Row(NamedTuple):
    instance: str
    solver: str
    time_limit: float
    workers: int
    seed: int
    max: float
    seconds: float
    progress: str
    """The best max at each of the MOMENTS that the run reached."""


def problem_named(instance: str) -> Problem:
    name, salesmen = instance.rsplit("_", 1)
    return mtsp.read(name, salesmen=int(salesmen))


def run(options: argparse.Namespace, job: tuple[str, str, int]) -> Row:
    """Whoever made the routes, they are checked and measured here."""
    (instance, solver, seed), limit, started = job, options.seconds, perf_counter()
    problem = problem_named(instance)
    if solver == "hybrid":
        result = mtsp.solve(problem, algorithm="hybrid", time_limit=limit, workers=options.workers, seed=seed)
        if options.records:
            keep_if_record(instance, result.solution)
        if options.solutions:
            options.solutions.mkdir(parents=True, exist_ok=True)
            mtsp.write(result.solution, options.solutions / f"{instance}-{seed}.sol")
        longest, progress = round(result.solution.max, 4), _progress(result.history, limit)
        return Row(
            instance, solver, limit, options.workers, seed, longest, round(result.seconds, 1), progress
        )
    problem = problem.replace(allow_idle=True)
    try:
        if solver == "OR-Tools":
            routes = ortools_peer.solve(problem, ortools_peer.SETUPS["reinserting"], limit)
            longest, seconds = Solution(problem, routes or ()).max, perf_counter() - started
        else:
            result = mtsp.solve(problem, algorithm=_peer(solver, options), time_limit=limit, seed=seed)
            longest, seconds = result.solution.max, result.seconds
    except InputError as error:
        print(f"{instance}: {error}", file=sys.stderr)
        longest, seconds = math.inf, perf_counter() - started
    return Row(instance, solver, limit, 1, seed, round(longest, 4), round(seconds, 1), "")


def _peer(solver: str, options: argparse.Namespace) -> Command:
    """Both overrun their limit on large instances. They may, up to a point."""
    own = ("mils", options.mils) if solver == "MILS" else ("lkh", options.lkh)
    return Command([sys.executable, peers.__file__, *own], overrun=60 + 2 * options.seconds)


def _progress(history: tuple[Progress, ...], limit: float) -> str:
    reached = (moment for moment in MOMENTS if moment < limit)
    best = (min((p.max for p in history if p.seconds <= moment), default=math.inf) for moment in reached)
    return " ".join(f"{longest:.2f}" for longest in best)


def keep_if_record(instance: str, solution: Solution) -> None:
    path, to_beat = RECORDS / f"{instance}.sol", PUBLISHED[instance] - LEAST_GAIN
    if path.exists():
        to_beat = mtsp.read_solution(solution.problem, path).max
    if solution.max < to_beat:
        mtsp.write(solution, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "instances", nargs="*", default=list(PUBLISHED), help="such as rat783_10; all by default"
    )
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=1, help="hybrid's threads; the peers have one")
    parser.add_argument("--seeds", type=int, default=1, help="hybrid's runs of each; the peers make one")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    parser.add_argument("--mils", type=Path, help="MILS's executable")
    parser.add_argument("--lkh", type=Path, help="LKH-3's executable")
    parser.add_argument("--ortools", action="store_true", help="needs `pip install ortools`")
    parser.add_argument("--records", action="store_true", help="keep new records in benchmarks/records")
    parser.add_argument("--solutions", type=Path, help="a folder for all of hybrid's routes, as .sol files")
    parser.add_argument(
        "--out", type=Path, required=True, help="a CSV of runs; those in it are not run again"
    )
    options = parser.parse_args()
    if unknown := set(options.instances) - set(PUBLISHED):
        parser.error(f"no such instances: {', '.join(sorted(unknown))}")
    if absent := [str(path) for path in (options.mils, options.lkh) if path and not path.is_file()]:
        parser.error(f"no such files: {', '.join(absent)}")
    asked = {"hybrid": True, "MILS": options.mils, "LKH-3": options.lkh, "OR-Tools": options.ortools}
    if not options.out.exists():
        options.out.write_text(",".join(Row._fields) + "\n")
    runs = read_runs(options.out)
    ours = runs[runs.solver == "hybrid"]
    if ((ours.time_limit != options.seconds) | (ours.workers != options.workers)).any():
        parser.error(f"{options.out} holds runs with other settings")
    done = set(zip(runs.instance, runs.solver, runs.seed, strict=True))
    entries = [(solver, 1) for solver in asked if asked[solver]]
    entries += [("hybrid", seed) for seed in range(2, options.seeds + 1)]
    jobs = [(name, *entry) for name in options.instances for entry in entries if (name, *entry) not in done]
    with ProcessPoolExecutor(options.jobs) as pool, options.out.open("a", buffering=1) as out:
        csv.writer(out, lineterminator="\n").writerows(pool.map(partial(run, options), jobs))
    print(describe(this_machine()), summary(read_runs(options.out)), sep="\n\n")


if __name__ == "__main__":
    main()
