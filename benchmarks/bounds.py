"""How high the bound gets, and that it exceeds no known solution: `python -m benchmarks.bounds PART`."""

import argparse
import csv
import json
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import mtsp
from benchmarks.growth import peak_megabytes
from benchmarks.minmax import RECORDS, keep_if_record, problem_named
from benchmarks.minmax_report import PUBLISHED, markdown_table
from mtsp import Problem, Salesman
from mtsp.bounds.check import confirmed_bound
from mtsp.bounds.lower import lower_bound
from mtsp.engine.run import Run
from mtsp.experiments.machine import describe, this_machine
from mtsp.io.write.certificate import render_certificate
from mtsp.solvers.settings import Settings

RESULTS = Path(__file__).parent / "results" / "bounds.csv"
RUNS: dict[str, dict[str, Any]] = {
    "default": {"time_limit": 10, "workers": 2},
    "unbounded": {"time_limit": 10, "workers": 2},
    "prove": {"time_limit": 60, "workers": 1, "prove": True},
}
_ROUNDING = 0.005
_SIZES, _SEEDS = (1, 2, 3, 5, 8), (1, 2, 3)


class Row(NamedTuple):
    instance: str
    run: str
    max: float
    bound: float
    checked: float
    """What the checker confirms from the saved multipliers."""
    seconds: float


def measure(job: tuple[str, str]) -> Row:
    (instance, kind), problem = job, problem_named(job[0])
    run = Run(problem, Settings(**RUNS[kind]), bounded=kind != "unbounded")
    for _ in run:
        pass
    result, record = run.result(), RECORDS / f"{instance}.sol"
    keep_if_record(instance, result.solution)
    known = mtsp.read_solution(problem, record).max if record.exists() else PUBLISHED[instance] + _ROUNDING
    checked = confirmed_bound(json.loads(render_certificate(result))) if result.certificate else 0.0
    if max(result.lower_bound, checked) > min(known, result.solution.max) * (1 + 1e-11):
        raise SystemExit(f"The bound of {instance}, {result.lower_bound}, exceeds a known solution.")
    longest, bound = round(result.solution.max, 4), round(result.lower_bound, 4)
    return Row(instance, kind, longest, bound, round(checked, 4), round(result.seconds, 1))


def run_missing(kinds: list[str], jobs: int, path: Path) -> None:
    if not path.exists():
        path.write_text(",".join(Row._fields) + "\n")
    done = {(row.instance, row.run) for row in pd.read_csv(path).itertuples()}
    missing = [(instance, kind) for instance in PUBLISHED for kind in kinds if (instance, kind) not in done]
    with ProcessPoolExecutor(jobs) as pool, path.open("a", buffering=1) as out:
        csv.writer(out, lineterminator="\n").writerows(pool.map(measure, missing))


def report(path: Path) -> str:
    runs, known = pd.read_csv(path).pivot(index="instance", columns="run"), pd.Series(PUBLISHED)
    bounds = {
        "Quick": pd.Series({instance: lower_bound(problem_named(instance)) for instance in PUBLISHED}),
        "10 s": runs["bound", "default"],
        "`--prove`, 60 s": runs["bound", "prove"],
    }
    gaps = pd.DataFrame({title: 100 * ((known - _ROUNDING) / own - 1) for title, own in bounds.items()}).clip(
        0
    )
    is_open, proved = gaps["Quick"] > 0, runs["bound", "prove"] == runs["max", "prove"]
    cost = 100 * (runs["max", "default"] / runs["max", "unbounded"] - 1)[is_open]
    rows = [
        [
            name,
            f"{value:.2f}",
            *(f"{gap:.1f}%" for gap in gaps.loc[name]),
            f"{runs['bound', 'prove'][name]:.2f}",
        ]
        for name, value in PUBLISHED.items()
    ]
    return "\n\n".join([
        f"On the {is_open.sum()} open instances:\n{gaps[is_open].agg(['mean', 'max']).round(2)}",
        f"With the bound's work, routes are {cost.mean():.3f}% ± {cost.sem():.3f}% longer.",
        f"Newly closed: {', '.join(gaps.index[is_open & proved])}",
        markdown_table(["Instance", "Best known", *bounds, "Bound"], rows),
    ])  # fmt: skip


def small_problems(stops: int, salesmen: int, seed: int) -> Iterator[tuple[str, Problem]]:
    rng = np.random.default_rng([stops, salesmen, seed])
    points = rng.random((stops + 1, 2)) * 60
    plane = Problem.from_coordinates(points, salesmen)
    yield "uniform", plane
    yield "clustered", plane.replace(coordinates=points[rng.integers(4, size=stops + 1)] + points / 10)
    roads = np.linalg.norm(points[:, None] - points, axis=2) * rng.uniform(1, 1.3, (stops + 1, stops + 1))
    yield "one-way roads", Problem.from_matrix(roads, salesmen)
    yield "random matrix", Problem.from_matrix(rng.integers(1, 1000, roads.shape), salesmen)
    if stops <= 18:
        opens = rng.random(stops) * 300
        windows = [(0.0, 2000.0), *zip(opens, opens + 300, strict=True)]
        team = [Salesman(f"S{k}", 0, None, 1 + k / 4) for k in range(salesmen)]
        yield "windows and a team", Problem.from_coordinates(points, team=team, service=5, windows=windows)


def time_to_prove(job: tuple[str, Problem, dict[str, Any]]) -> tuple[str, bool, float]:
    result = mtsp.solve(job[1], workers=1, **job[2])
    return job[0], result.optimal, result.seconds


def proofs(jobs: int) -> str:
    asked: list[tuple[str, Problem, dict[str, Any]]] = [
        (f"{name}_{m}", mtsp.read(name, salesmen=m, rounding="none"), {"prove": True, "time_limit": 600})
        for name, m in (("eil76", 2), ("mtsp51", 2), ("mtsp51", 3))
    ]
    for stops, settings in ((18, {"time_limit": 5}), (30, {"prove": True})):
        problems = (one for m in _SIZES for seed in _SEEDS for one in small_problems(stops, m, seed))
        asked += [(f"{stops} stops, {kind}", problem, settings) for kind, problem in problems]
    with ProcessPoolExecutor(jobs) as pool:
        runs = pd.DataFrame(pool.map(time_to_prove, asked), columns=["kind", "proved", "seconds"])
    rows = [
        [kind, f"{own.proved.sum()} of {len(own)}", _slowest(own.seconds[own.proved])]
        for kind, own in runs.groupby("kind", sort=False)
    ]
    return markdown_table(["Problems", "Proved", "Slowest proof"], rows)


def _slowest(seconds: pd.Series) -> str:
    return f"{seconds.max():.1f} s" if len(seconds) else "–"


def largest() -> str:
    problem = Problem.from_coordinates(np.random.default_rng(1).random((100_000, 2)), 10)
    result = mtsp.solve(problem)
    gaps = (result.solution.max / bound - 1 for bound in (lower_bound(problem), result.lower_bound))
    return "Routes above the quick bound: {:.1%}; above the last: {:.1%}; {:.0f} MB".format(
        *gaps, peak_megabytes()
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["default", "prove", "report", "proofs", "largest"])
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    parser.add_argument(
        "--out", type=Path, default=RESULTS, help="a CSV of runs; those in it are not run again"
    )
    options = parser.parse_args()
    print(describe(this_machine()), end="\n\n")
    if options.part in RUNS:
        run_missing(
            ["prove"] if options.part == "prove" else ["default", "unbounded"], options.jobs, options.out
        )
    elif options.part == "report":
        print(report(options.out))
    else:
        print(proofs(options.jobs) if options.part == "proofs" else largest())


if __name__ == "__main__":
    main()
