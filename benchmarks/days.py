"""Hybrid against PyVRP and OR-Tools under loads and windows. Needs `pip install pyvrp ortools`.

python -m benchmarks.days --out days.csv [INSTANCE...]    It goes on where the file ends.
python -m benchmarks.days --large
"""

import argparse
import csv
import math
import os
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path
from statistics import fmean

import numpy as np

import mtsp
from benchmarks.days_peers import ortools_routes, pyvrp_routes
from benchmarks.growth import peak_megabytes
from mtsp import InputError, Problem, Solution
from mtsp.experiments.machine import describe, this_machine

SALESMEN = {
    row["instance"]: int(row["m"])
    for row in csv.DictReader((Path(__file__).parent / "days_salesmen.csv").read_text().splitlines())
}
TUNED_ON = (
    "C101 C204 R101 R108 R205 RC103 RC207 C1_10_1 R1_10_1 R1_10_4 R2_10_1 RC1_10_1 "
    "X-n101-k25 X-n214-k11 X-n513-k21 X-n1001-k43"
)
SEEDS = ("1", "2", "3")
_PEERS = {"pyvrp": pyvrp_routes, "ortools": ortools_routes}
# Stops, salesmen, and the minutes that a window is open.
_LARGE = ((5000, 400, 30), (5000, 125, 60), (5000, 24, 240))


def family_of(instance: str) -> str:
    return "cvrp" if instance.startswith("X") else "homberger" if "_" in instance else "solomon"


def longest_route(instance: str, solver: str, setup: str, seconds: float) -> float:
    """Measured here from the routes, which are checked against every rule. Infinite without valid routes."""
    (path,) = Path(os.environ["MTSP_DATA"], family_of(instance)).glob(f"{instance}.*")
    problem = mtsp.read(path, SALESMEN[instance], allow_idle=True)
    if solver in _PEERS:
        routes = _PEERS[solver](problem, seconds, 1, setup)
        return math.inf if routes is None else Solution(problem, routes).max
    try:
        return mtsp.solve(
            problem, algorithm="hybrid", time_limit=seconds, workers=1, seed=int(setup)
        ).solution.max
    except InputError:
        return math.inf


def runs_of(instance: str) -> list[tuple[str, str, str]]:
    first = "SAVINGS" if family_of(instance) == "cvrp" else "PARALLEL_CHEAPEST_INSERTION"
    setups = {"hybrid": SEEDS, "pyvrp": ("bisecting", "descending"), "ortools": (first,)}
    return [(instance, solver, setup) for solver, own in setups.items() for setup in own]


def report(rows: list[list[str]]) -> None:
    """A peer counts with its best set-up, and hybrid with each seed."""
    found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for instance, solver, _, longest in rows:
        found[instance][solver].append(float(longest))

    def gaps(names: list[str], peer: str) -> list[float]:
        both = (name for name in names if max(min(found[name][peer]), *found[name]["hybrid"]) < math.inf)
        return [ours / min(found[name][peer]) - 1 for name in both for ours in found[name]["hybrid"]]

    def solved(names: list[str], solver: str) -> int:
        return sum((max if solver == "hybrid" else min)(found[name][solver]) < math.inf for name in names)

    groups = {
        kind: [name for name in found if family_of(name) == kind] for kind in ("solomon", "homberger", "cvrp")
    }
    groups |= {"All": list(found), "Not tuned on": [name for name in found if name not in TUNED_ON.split()]}
    print(
        "| Set | Instances | Plans: hybrid, PyVRP, OR-Tools | To PyVRP | At worst | Runs over +0.5% "
        "| To OR-Tools |"
    )
    print("|---" + "|--:" * 6 + "|")
    for title, names in groups.items():
        if near := gaps(names, "pyvrp"):
            counts = ", ".join(str(solved(names, solver)) for solver in ("hybrid", *_PEERS))
            print(
                f"| {title} | {len(names)} | {counts} | {fmean(near):+.2%} | {max(near):+.2%} | "
                f"{sum(gap > 0.005 for gap in near)} of {len(near)} | "
                f"{fmean(gaps(names, 'ortools') or [math.nan]):+.1%} |"
            )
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
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time")
    parser.add_argument("--out", type=Path, default=Path("days.csv"))
    parser.add_argument("--large", action="store_true", help="instead, time the first plan for 5,000 stops")
    options = parser.parse_args()
    print(describe(this_machine()))
    if options.large:
        print("| Stops | m | Windows | Seed | First valid plan | Peak memory |\n" + "|--:" * 6 + "|")
        # A process for each, since the peak never falls.
        with ProcessPoolExecutor(options.jobs, get_context("spawn"), max_tasks_per_child=1) as pool:
            for job in [pool.submit(large_day, *day, int(seed)) for day in _LARGE for seed in SEEDS]:
                print(job.result(), flush=True)
        return
    print(", ".join(f"{peer} {version(peer)}" for peer in _PEERS))
    rows = list(csv.reader(options.out.read_text().splitlines())) if options.out.exists() else []
    done = {tuple(row[:3]) for row in rows}
    missing = [run for instance in options.instances for run in runs_of(instance) if run not in done]
    with ProcessPoolExecutor(options.jobs) as pool, options.out.open("a", newline="", buffering=1) as file:
        for run, future in [(run, pool.submit(longest_route, *run, options.seconds)) for run in missing]:
            rows.append([*run, f"{future.result():.4f}"])
            csv.writer(file, lineterminator="\n").writerow(rows[-1])
    report([row for row in rows if row[0] in options.instances])


if __name__ == "__main__":
    main()
