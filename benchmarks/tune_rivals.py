"""Tunes the rivals' free settings, one after another, on instances outside the paper's tables.

python -m benchmarks.tune_rivals [ALGORITHM ...] [--seconds 2] [--seeds 1]

It starts from the values that are recalled or usual. A change is kept if it gains more than MARGIN.
"""

import argparse
from collections.abc import Mapping
from statistics import fmean
from typing import Any

import mtsp
from mtsp.experiments.machine import describe, this_machine
from mtsp.experiments.pool import Job, LocalPool, Pool
from mtsp.experiments.single import compile_for, run_once
from mtsp.io.datasets import published_value
from mtsp.solvers.settings import Settings

INSTANCES = (("rand100", 3), ("rand100", 5), ("gtsp150", 3), ("gtsp150", 5), ("kroa200", 3), ("kroa200", 5))
MARGIN = 0.002
_INSERTION = {"insertion": ("outside-longest", "least-max")}
_RISING = {"first_copy": (0.5, 0.75), "last_copy": (0.95, 0.85)}
_COLONY = {"members": (50, 15), "onlookers": (100, 300), "patience": (100, 500), "tournament": (0.8, 1.0)}
# The first of each is where it starts.
CHOICES: dict[str, dict[str, tuple[Any, ...]]] = {
    "tcx": {
        "leftovers": ("random", "father"),
        "greedy_start": (False, True),
        "swap": (0.01, 0.3, 0.6),
        "crossover": (0.85, 0.4, 0.15),
        "members": (100, 30, 10, 400),
    },
    "aco": {
        "depositor": ("iteration-best", "best-so-far"),
        "beta": (2.0, 4.0),
        "ants": (20, 8),
        "evaporation": (0.1, 0.3, 0.03),
    },
    "gga-ss": {
        "polish_children": (False, True),
        **_INSERTION,
        "members": (100, 300),
        "crossover": (0.8, 0.4),
        "copy": (0.9, 0.75),
        "tournament": (0.8, 0.6),
    },
    "iwo": {**_INSERTION, **_RISING, "members": (50, 15, 200), "most_seeds": (5, 2)},
    "abc-fc": {**_INSERTION, "copy": (0.85, 0.7), **_COLONY},
    "abc-vc": {**_INSERTION, **_RISING, **_COLONY},
}


def mean_gap(pool: Pool, problems: Mapping[mtsp.Problem, float], settings: Settings, seeds: int) -> float:
    jobs = [
        Job(run_once, problem, (settings.replace(seed=seed),))
        for seed in range(1, seeds + 1)
        for problem in problems
    ]
    compile_for(pool, [(jobs[0].problem, settings)])
    return fmean(outcome.history[-1].max / problems[jobs[k].problem] - 1 for k, outcome in pool.run(jobs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("algorithms", nargs="*", default=list(CHOICES))
    parser.add_argument("--seconds", type=float, default=2.0)
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()
    read = [mtsp.read(*instance) for instance in INSTANCES]
    problems = {problem: known.value for problem in read if (known := published_value(problem))}
    print(
        describe(this_machine()), "\n\n| Algorithm | Change | Above the published | Kept |\n|---|---|--:|---|"
    )
    with LocalPool() as pool:
        for name in arguments.algorithms:
            first = {setting: values[0] for setting, values in CHOICES[name].items()}
            best = Settings(algorithm=name, time_limit=arguments.seconds, **first)
            least = mean_gap(pool, problems, best, arguments.seeds)
            print(f"| {name} | | {least:.2%} | |", flush=True)
            for setting, (_, *values) in CHOICES[name].items():
                for value in values:
                    tried = best.replace(**{setting: value})
                    gap = mean_gap(pool, problems, tried, arguments.seeds)
                    if kept := gap < least - MARGIN:
                        best, least = tried, gap
                    print(
                        f"| {name} | {setting} = {value} | {gap:.2%} | {'yes' if kept else ''} |", flush=True
                    )


if __name__ == "__main__":
    main()
