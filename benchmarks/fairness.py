"""What a fresh search gains on the rest of a fair plan: `python -m benchmarks.fairness`."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import mtsp
from benchmarks.minmax import problem_named
from benchmarks.minmax_report import LEAST_GAIN, PUBLISHED, markdown_table
from mtsp import Problem
from mtsp.bounds.visits import visits_of
from mtsp.experiments.machine import describe, this_machine

_ROUTES_TAKEN_AWAY = (1, 2, 3)


def is_decided_by_a_city(instance: str) -> bool:
    return bool(PUBLISHED[instance] < visits_of(problem_named(instance)).least.max() + LEAST_GAIN)


def row(seconds: float, seed: int, instance: str) -> list[object]:
    problem = problem_named(instance)
    result = mtsp.solve(problem, time_limit=seconds, workers=1, seed=seed)
    solution, gains = result.solution, []
    order = np.argsort(solution.lengths)[::-1]
    for count in _ROUTES_TAKEN_AWAY:
        places = [problem.depot, *(stop for salesman in order[count:] for stop in solution.routes[salesman])]
        assert problem.coordinates is not None
        rest = Problem.from_coordinates(
            problem.coordinates[places], len(order) - count, metric=problem.metric
        )
        afresh = mtsp.solve(rest, time_limit=seconds, workers=1, seed=seed + 1, then="total").solution
        gains.append(f"{1 - afresh.max / solution.lengths[order[count]]:.2%}")
    return [instance, f"{result.seconds:.1f}", f"{solution.min / solution.max:.0%}", *gains]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as pool:
        instances = filter(is_decided_by_a_city, PUBLISHED)
        rows = list(pool.map(partial(row, options.seconds, options.seed), instances))
    titles = ["Instance", "Seconds", "Shortest route", *(f"Gain without {k}" for k in _ROUTES_TAKEN_AWAY)]
    print(describe(this_machine()), markdown_table(titles, rows), sep="\n\n")


if __name__ == "__main__":
    main()
