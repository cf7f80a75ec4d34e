"""Hybrid on days with the further rules: two random sets with published means, and a large day with all.

python -m benchmarks.whole_days [hcvrp] [mpdp] [large] [--instances N]
"""

import argparse
import resource

import numpy as np

import mtsp
from mtsp import Problem, Salesman
from mtsp.io.datasets.random_sets import published_mean, random_set

# By family: the seconds for an instance, and the sets' stops and salesmen.
SETS = {
    "hcvrp": (1, ("60_3", "60_5", "60_7", "100_3", "100_5", "100_7")),
    "mpdp": (2, ("200_10", "200_15", "200_20", "500_30", "500_40", "500_50")),
}


def day_with_every_rule(stops: int, seed: int = 1) -> Problem:
    """In km and minutes, with a salesman for every 25 stops and a pair for every 20."""
    random, size = np.random.default_rng(seed), stops + 1
    points = np.vstack([(15, 15), random.uniform(0, 30, (stops, 2))])
    opens = random.uniform(500, 660, size).tolist()
    windows = {
        stop: [(opens[stop], opens[stop] + 120), (opens[stop] + 240, opens[stop] + 360)]
        for stop in range(1, size, 3)
    }
    team = [
        Salesman(
            f"Van {k + 1}",
            0,
            capacity=60 + 20 * (k % 2),
            skills=[("gas", "ladder")[k % 2], "cold"][: 1 + (k % 3 > 0)],
        )
        for k in range(stops // 25)
    ]
    receivers = {giver: giver + 1 for giver in range(1, size - 1, 20)}
    needs = {stop: str(random.choice(["gas", "ladder", "cold"])) for stop in range(5, size, 10)}
    return Problem.from_coordinates(
        points,
        team=team,
        speed=0.6,
        service=5,
        loads=random.integers(0, 10, size),
        pickups=random.integers(0, 5, size),
        pairs=receivers,
        needs=needs,
        windows=windows,
        shift=(480, 1140),
        break_time=30,
        break_window=(720, 810),
        max_distance=250,
        max_trip_distance=110,
        max_duration=600,
        reloads=True,
        reload_time=15,
        priorities=random.integers(0, 4, size),
        allow_unserved=True,
    )


def _compare(name: str, seconds: float, instances: int | None) -> None:
    days = random_set(name)
    own = np.mean([mtsp.solve(day, time_limit=seconds, workers=1).solution.max for day in days[:instances]])
    print(f"{name}: {own:.4f} on {len(days[:instances])} of {len(days)}; {published_mean(days)}", flush=True)


def _large() -> None:
    for seed in (1, 2, 3):
        day, first = day_with_every_rule(2000, seed), None
        for latest in mtsp.iterate(day, time_limit=30, workers=1):
            first = first or (None if latest.solution.unserved else latest.progress.seconds)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"Seed {seed}: all served after {first} s; after 30 s {latest.solution}; {megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*SETS, "large"])
    parser.add_argument("--instances", type=int, help="only the first so many of each set")
    given = parser.parse_args()
    for family, (seconds, sizes) in SETS.items():
        for size in sizes if family in given.parts else ():
            _compare(f"random-{family}{size}", seconds, given.instances)
    if "large" in given.parts:
        _large()


if __name__ == "__main__":
    main()
