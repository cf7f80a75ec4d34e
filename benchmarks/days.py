"""Hybrid against PyVRP and OR-Tools under loads and windows. Needs `pip install pyvrp ortools`.

python -m benchmarks.days --out days.csv [INSTANCE...]    It goes on where the file ends.
python -m benchmarks.days --large
"""

import argparse
import csv
import math
import os
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path
from statistics import fmean

import numpy as np

import mtsp
from benchmarks.days_peers.by_ortools import ortools_routes
from benchmarks.days_peers.by_pyvrp import pyvrp_routes
from benchmarks.days_peers.by_vrp_cli import vrp_cli_routes
from benchmarks.growth import peak_megabytes
from mtsp import InputError, Problem, Solution
from mtsp.experiments.machine import describe, this_machine

SALESMEN = {
    row["instance"]: int(row["m"])
    for row in csv.DictReader((Path(__file__).parent / "days_salesmen.csv").read_text().splitlines())
}
TUNED_ON = (
    "C101 C104 C204 R101 R105 R108 R109 R205 RC103 RC105 RC207 C1_10_1 R1_10_1 R1_10_4 R2_10_1 RC1_10_1 "
    "X-n101-k25 X-n214-k11 X-n513-k21 X-n1001-k43"
)
_TITLES = {"solomon": "Solomon", "homberger": "Gehring and Homberger", "cvrp": "Uchoa et al."}
Row = list[str]
Setups = Mapping[str, Sequence[str]]
_ROUTES_BY = {"pyvrp": pyvrp_routes, "ortools": ortools_routes, "vrp-cli": vrp_cli_routes}
_PEERS = ("pyvrp", "ortools")
# Stops, salesmen, and the minutes that a window is open.
_LARGE = ((5000, 400, 30), (5000, 125, 60), (5000, 24, 240))


def family_of(instance: str) -> str:
    return "cvrp" if instance.startswith("X") else "homberger" if "_" in instance else "solomon"


def plan_by(problem: Problem, solver: str, setup: str, seconds: float) -> Solution | None:
    """Checked against every rule, and measured from its routes. Hybrid's `setup` is its seed."""
    if solver in _ROUTES_BY:
        routes = _ROUTES_BY[solver](problem, seconds, setup)
        return Solution(problem, routes) if routes else None
    try:
        return mtsp.solve(
            problem, algorithm="hybrid", time_limit=seconds, workers=1, seed=int(setup)
        ).solution
    except InputError:
        return None


def longest_route(instance: str, solver: str, setup: str, seconds: float) -> Row:
    (path,) = Path(os.environ["MTSP_DATA"], family_of(instance)).glob(f"{instance}.*")
    plan = plan_by(mtsp.read(path, SALESMEN[instance], allow_idle=True), solver, setup, seconds)
    return [f"{plan.max if plan else math.inf:.4f}"]


def setups_for(instance: str) -> Setups:
    first = "SAVINGS" if family_of(instance) == "cvrp" else "PARALLEL_CHEAPEST_INSERTION"
    return {"pyvrp": ("bisecting", "descending"), "ortools": (first,)}


def add_run_options(parser: argparse.ArgumentParser, out: str, solvers: list[str]) -> None:
    parser.add_argument("--solvers", nargs="+", choices=solvers, default=solvers, help="run only these")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3, help="of hybrid")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time")
    parser.add_argument("--out", type=Path, default=Path(out))


def stored_runs(
    options: argparse.Namespace,
    measure: Callable[[str, str, str, float], Row],
    peers: Callable[[str], Setups],
) -> list[Row]:
    """Make the runs that the file lacks. A row is an instance, a solver, its set-up, and the figures."""
    rows = list(csv.reader(options.out.read_text().splitlines())) if options.out.exists() else []
    done, seeds = {tuple(row[:3]) for row in rows}, [str(seed + 1) for seed in range(options.seeds)]
    missing = [
        (instance, solver, setup)
        for instance in options.instances
        for solver in options.solvers
        for setup in {"hybrid": seeds, **peers(instance)}[solver]
        if (instance, solver, setup) not in done
    ]
    print(
        *sorted({f"{solver} {version(solver)}" for _, solver, _ in missing if solver != "hybrid"}), sep=", "
    )
    with ProcessPoolExecutor(options.jobs) as pool, options.out.open("a", newline="", buffering=1) as file:
        for run, future in [(run, pool.submit(measure, *run, options.seconds)) for run in missing]:
            rows.append([*run, *future.result()])
            csv.writer(file, lineterminator="\n").writerow(rows[-1])
    return [row for instance in options.instances for row in rows if row[0] == instance]


def report(rows: list[Row]) -> None:
    """A peer counts with its best set-up, and hybrid with each seed."""
    found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for instance, solver, _, longest in rows:
        found[instance][solver].append(float(longest))

    def gaps(names: list[str], peer: str) -> list[float]:
        both = (name for name in names if max(min(found[name][peer]), *found[name]["hybrid"]) < math.inf)
        return [ours / min(found[name][peer]) - 1 for name in both for ours in found[name]["hybrid"]]

    def solved(names: list[str], solver: str) -> int:
        return sum((max if solver == "hybrid" else min)(found[name][solver]) < math.inf for name in names)

    groups = {title: [name for name in found if family_of(name) == kind] for kind, title in _TITLES.items()}
    groups |= {"All": list(found), "Not tuned on": [name for name in found if name not in TUNED_ON.split()]}
    print(
        "| Set | Instances | Plans found by hybrid, PyVRP, OR-Tools | Mean gap to PyVRP | Worst gap to PyVRP "
        "| Mean gap to OR-Tools |"
    )
    print("|---" + "|--:" * 5 + "|")
    for title, names in groups.items():
        if near := gaps(names, "pyvrp"):
            counts = ", ".join(str(solved(names, solver)) for solver in ("hybrid", *_PEERS))
            far = fmean(gaps(names, "ortools") or [math.nan])
            figures = f"{fmean(near):+.2%} | {max(near):+.2%} | {far:+.1%}".replace("-", "−")
            print(f"| {title} | {len(names)} | {counts} | {figures} |")
    for name in found:
        if max(own := gaps([name], "pyvrp"), default=0) > 0.005:
            print(f"{name}: {', '.join(f'{gap:+.2%}' for gap in own)}")


def large_day(stops: int, salesmen: int, width: float, seed: int) -> str:
    """A square of 60 minutes, 5% of spare capacity, and windows within a day of eleven hours."""
    rng = np.random.default_rng(seed)
    points = np.vstack([(30, 30), rng.random((stops, 2)) * 60])
    opens, loads = rng.uniform(60, 540 - width, stops), np.append(0, rng.integers(1, 20, stops))
    rules = {
        "loads": loads,
        "capacity": 1.05 * loads.sum() / salesmen,
        "service": min(5, 200 * salesmen / stops),
    }
    problem = Problem.from_coordinates(
        points, salesmen, windows=[(0, 660), *zip(opens, opens + width, strict=True)], **rules
    )
    try:
        seconds = f"{next(mtsp.iterate(problem, time_limit=30, workers=1, seed=seed)).seconds:.1f} s"
    except InputError:
        seconds = "none in 30 s"
    return f"| {stops:,} | {salesmen} | {width} min | {seed} | {seconds} | {peak_megabytes():.0f} MB |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("instances", nargs="*", default=list(SALESMEN), help="under MTSP_DATA")
    add_run_options(parser, "days.csv", ["hybrid", *_PEERS])
    parser.add_argument("--large", action="store_true", help="instead, time the first plan for 5,000 stops")
    options = parser.parse_args()
    print(describe(this_machine()))
    if options.large:
        print("| Stops | m | Windows | Seed | First valid plan | Peak memory |\n" + "|--:" * 6 + "|")
        # A process for each, since the peak never falls.
        with ProcessPoolExecutor(options.jobs, get_context("spawn"), max_tasks_per_child=1) as pool:
            for job in [
                pool.submit(large_day, *day, seed + 1) for day in _LARGE for seed in range(options.seeds)
            ]:
                print(job.result(), flush=True)
        return
    report(stored_runs(options, longest_route, setups_for))


if __name__ == "__main__":
    main()
