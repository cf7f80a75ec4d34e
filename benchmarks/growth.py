"""How hybrid's time and memory grow with the number of cities: `python -m benchmarks.growth`."""

import resource
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

import mtsp
from mtsp.experiments.machine import describe, this_machine
from mtsp.io.datasets import published_value

SALESMEN, SECONDS = 10, 10
SIZES = (1000, 3000, 10_000, 30_000, 100_000)


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def uniform(size: int) -> str:
    problem = mtsp.Problem.from_coordinates(np.random.default_rng(size).random((size, 2)), SALESMEN)
    result = mtsp.solve(problem, algorithm="hybrid", time_limit=SECONDS)
    near = next(point.seconds for point in result.history if point.max <= 1.05 * result.solution.max)
    times = " | ".join(f"{seconds:.2f} s" for seconds in (result.history[0].seconds, near, result.seconds))
    above = result.solution.max / result.lower_bound - 1
    return f"| {size:,} | {times} | {above:.1%} | {peak_megabytes():.0f} MB |"


def largest() -> str:
    problem = mtsp.read("pla85900", salesmen=SALESMEN)
    tour = published_value(problem.replace(salesmen=1))
    assert tour is not None
    longest = mtsp.solve(problem, algorithm="hybrid", time_limit=60).solution.max
    above, peak = longest * SALESMEN / tour.value - 1, peak_megabytes()
    return f"\npla85900, 60 s: {above:.2%} above a tenth of the optimal single tour, in {peak:.0f} MB."


def main() -> None:
    print(describe(this_machine()), end="\n\n")
    print("| Cities | First routes | Within 5% of the last | End | Above the lower bound | Peak memory |")
    print("|---" * 6 + "|")
    # A process for each, since the peak never falls.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for job in [*(pool.submit(uniform, size) for size in SIZES), pool.submit(largest)]:
            print(job.result(), flush=True)


if __name__ == "__main__":
    main()
