"""Hybrid against PyVRP, OR-Tools and vrp-cli on public days with trips, allowed vehicles, prizes and pairs.

python -m benchmarks.public_days DATA --out public_days.csv    It goes on where the file ends.
python -m benchmarks.public_days DATA --published              Measures the published solutions.

DATA has the folders MTVRPTWR, SDVRPTW and PCVRPTW of github.com/PyVRP/Instances, and a folder LiLim with the
instances and solutions of github.com/rogalski-wmii-uni-lodz-pl/vrp-benchmarks.
Needs `pip install pyvrp ortools vrp-cli`.
"""

import argparse
import math
import re
import time
from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np

import mtsp
from benchmarks.days import Row, add_run_options, plan_by, stored_runs
from mtsp import Problem
from mtsp.experiments.machine import describe, this_machine
from mtsp.model.solution import Draft

# After a colon, the number of salesmen, if it is not the file's. Li and Lim's state far more than they need.
INSTANCES = (
    *("MTVRPTWR/C204R0.5", "MTVRPTWR/R201R0.5", "MTVRPTWR/RC2_2_06R0.5"),
    *("SDVRPTW/PR02", "SDVRPTW/PR06", "SDVRPTW/PR12A"),
    *("PCVRPTW/R2_10_4", "PCVRPTW/RC1_10_4", "PCVRPTW/R1_10_5:50"),
    *("LiLim/lr105:16", "LiLim/lrc2_2_3:6", "LiLim/lr1_4_6:30"),
)
_PEERS = {
    "pyvrp": ("bisecting", "nimble"),
    "ortools": ("bisecting",),
    "vrp-cli": ("bisecting", "balancing"),
}
# By folder: to what the published costs cut each leg, and their unit.
_CUT, _COST_UNIT = {"MTVRPTWR": 0.1, "PCVRPTW": 0.1}, {"MTVRPTWR": 0.1, "PCVRPTW": 0.1, "SDVRPTW": 0.001}


def read_day(data: Path, instance: str) -> Problem:
    """mtsp has no release times, so MTVRPTWR's are left out for all solvers."""
    name, _, salesmen = instance.partition(":")
    path = data / (name + (".txt" if name.startswith("LiLim") else ".vrp"))
    ignore = "RELEASE_TIME_SECTION" if name.startswith("MTVRPTWR") else None
    return mtsp.read(path, int(salesmen) if salesmen else None, allow_idle=True, ignore=ignore)


def measured(data: Path, instance: str, solver: str, setup: str, seconds: float) -> Row:
    """The prizes missed, the longest route, and the seconds taken."""
    problem = read_day(data, instance)
    began = time.perf_counter()
    plan = plan_by(problem, solver, setup, seconds)
    figures = (plan.shortfall.priority, plan.max) if plan else (math.inf, math.inf)
    return [f"{figures[0]:g}", f"{figures[1]:.4f}", f"{time.perf_counter() - began:.1f}"]


def report(rows: list[Row]) -> None:
    """A peer counts with its best set-up, and hybrid with its mean. Prizes come before the longest route."""
    found: dict[str, dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for instance, solver, _, *figures in rows:
        found[instance][solver].append((float(figures[0]), float(figures[1])))
    print(
        "| Instance | Hybrid | PyVRP | OR-Tools | vrp-cli | Gap to the best peer |\n|---" + "|--:" * 5 + "|"
    )
    gaps = []
    for instance, runs in found.items():
        own = tuple(np.mean(runs["hybrid"] or [(math.nan, math.nan)], axis=0))
        peers = [min(runs[peer], default=(math.nan, math.nan)) for peer in _PEERS]
        missed, longest = min((one for one in peers if one[1] < math.inf), default=(math.inf, math.inf))
        if missed == own[0]:
            gaps.append(own[1] / longest - 1)
            gap = f"{gaps[-1]:+.2%}"
        else:
            gap = f"{own[0] - missed:+,.0f} missed" if longest < math.inf else ""
        title = instance.replace("/", " ").replace(":", ", m = ")
        print(f"| {title} | {' | '.join(_cell(*one) for one in (own, *peers))} | {gap.replace('-', '−')} |")
    print(
        f"\nWhere the prizes are equal, the mean gap is {fmean(gaps or [math.nan]):+.2%}, and "
        f"{sum(gap <= -0.01 for gap in gaps)} of {len(gaps)} gaps are -1% or better."
    )
    longest_runs = {solver: max(float(row[5]) for row in rows if row[1] == solver) for _, solver, *_ in rows}
    print("The longest runs, in seconds:", longest_runs)


def _cell(missed: float, longest: float) -> str:
    if not longest < math.inf:
        return "no plan" if longest == math.inf else "not run"
    return f"{longest:,.1f}" + (f" ({missed:,.0f} missed)" if missed else "")


def check_published(data: Path) -> None:
    """Each solution should keep the rules as we read them, and cost what its authors say."""
    print("| Set | Solutions | Keep every rule | Cost as published |\n|---" + "|--:" * 3 + "|")
    for folder in ("MTVRPTWR", "SDVRPTW", "PCVRPTW", "LiLim"):
        paths = sorted((data / folder).glob("*.*_*.txt" if folder == "LiLim" else "*.sol"))
        lawful, equal = np.sum([_published(data, path) for path in paths], axis=0)
        print(f"| {folder} | {len(paths)} | {lawful} | {equal} |", flush=True)


def _published(data: Path, path: Path) -> tuple[bool, bool]:
    folder, text = path.parent.name, path.read_text(errors="replace")
    routes = [[int(stop) for stop in line.split()] for line in re.findall(r"(?m)^Route[ #]*\d+ *:(.*)", text)]
    if folder == "LiLim":
        name, cost = re.findall(r"(.+?)\.\d+_(.+)", path.stem)[0]
    else:
        name, cost = path.stem, re.findall(r"Cost:? *(\S+)", text)[0]
    problem = read_day(data, f"{folder}/{name}")
    if cut := _CUT.get(folder):
        legs = np.floor(mtsp.distance_matrix(problem) / cut + 1e-9) * cut
        problem = problem.replace(metric="matrix", matrix=legs)
    plan = Draft(problem, routes + [[] for _ in range(problem.salesmen - len(routes))])
    own = sum(walk.legs.sum() for walk in plan.walks()) + plan.shortfall.priority
    is_equal = math.isclose(own, float(cost) * _COST_UNIT.get(folder, 1.0), rel_tol=1e-5)
    if plan.fault() or not is_equal:
        print(f"{path.name}: it costs {own:.3f}. {plan.fault() or ''}")
    return not plan.fault(), is_equal


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("instances", nargs="*", default=INSTANCES)
    parser.add_argument("--published", action="store_true")
    add_run_options(parser, "public_days.csv", ["hybrid", *_PEERS])
    options = parser.parse_args()
    if options.published:
        check_published(options.data)
        return
    print(describe(this_machine()))
    report(stored_runs(options, partial(measured, options.data), lambda _: _PEERS))


if __name__ == "__main__":
    main()
