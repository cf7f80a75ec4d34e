"""The default solver on one-way matrices and with several depots: `python -m benchmarks.kinds DATA`."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import mtsp
from benchmarks.minmax_report import markdown_table
from mtsp import Problem, Salesman
from mtsp.experiments.machine import describe, this_machine

HERE = Path(__file__).parent


def matrices(data: Path) -> dict[str, tuple[Problem, float]]:
    """With the longest route of the tour in LKH-3's archive."""
    found = {}
    for name, salesmen, value in pd.read_csv(HERE / "matrices_lkh3.csv").itertuples(index=False):
        file = data / "atsp" / f"{name}.atsp"
        found[f"{name}_{salesmen}"] = mtsp.read(file if file.exists() else name, salesmen=salesmen), value
    return found


def depots(data: Path) -> dict[str, tuple[Problem, float]]:
    """With the value in He and Hao's archive."""
    published = pd.read_csv(HERE / "multi_depot_published.csv").itertuples(index=False)
    return {name: (with_depots(data / "multi_depot" / f"{name}.txt"), value) for name, value in published}


def with_depots(file: Path) -> Problem:
    bases, rows = int(file.read_text().split()[2]), np.loadtxt(file, skiprows=1, ndmin=2)
    homes = np.repeat(np.arange(bases), rows[:bases, 3].astype(int)).tolist()
    team = [Salesman(str(k), home) for k, home in enumerate(homes)]
    return Problem.from_coordinates(rows[:, 1:3], team=team, allow_idle=True)


def longest(problem: Problem, seconds: float, seed: int) -> float:
    return mtsp.solve(problem, time_limit=seconds, workers=1, seed=seed).solution.max


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with atsp/ and multi_depot/")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    options = parser.parse_args()
    print(describe(this_machine()))
    seeds = range(1, options.seeds + 1)
    with ProcessPoolExecutor(options.jobs) as pool:
        for kind in (matrices(options.data), depots(options.data)):
            runs = [
                [pool.submit(longest, one, options.seconds, k) for k in seeds] for one, _ in kind.values()
            ]
            values = np.array([value for _, value in kind.values()])
            gaps = 100 * (np.array([[run.result() for run in own] for own in runs]) / values[:, None] - 1)
            rows = [[name, kind[name][1], *own.round(2)] for name, own in zip(kind, gaps, strict=True)]
            print(markdown_table(["Instance", "Published", *(f"Seed {k}, %" for k in seeds)], rows))
            print(f"Mean {gaps.mean():+.2f}%, worst {gaps.max():+.2f}%\n")


if __name__ == "__main__":
    main()
