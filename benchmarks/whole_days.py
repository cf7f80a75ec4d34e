"""Hybrid on days with the further rules: two random sets with published means, and a large day with all.

python -m benchmarks.whole_days [fleets] [pairs] [large] [--instances N]
"""

import argparse
import resource
from collections.abc import Iterator
from itertools import islice

import numpy as np

import mtsp
from mtsp import Problem, Salesman

# By stops and salesmen. SISR's are from Table 1 of Berto et al., PARCO, and DPN's from Zheng et al.
SISR = {(60, 3): 6.57, (60, 5): 4.00, (60, 7): 2.91, (100, 3): 10.29, (100, 5): 6.17, (100, 7): 4.45}
DPN = {
    (200, 10): 3.2959,
    (200, 15): 2.8363,
    (200, 20): 2.6519,
    (500, 30): 3.0878,
    (500, 40): 2.9510,
    (500, 50): 2.8690,
}


def fleets(stops: int, salesmen: int) -> Iterator[Problem]:
    """Liu et al.'s 1,280 mixed fleets that reload in no time. The depot is drawn last."""
    random, count = np.random.RandomState(24610), 1280
    points = random.uniform(size=(count, stops + 1, 2)).astype(np.float32)
    loads = random.randint(1, 10, (count, stops + 1))
    speeds = random.uniform(0.5, 1, (count, salesmen)).astype(np.float32).tolist()
    capacities = random.randint(20, 41, (count, salesmen)).tolist()
    for k in range(count):
        team = [Salesman(str(j), stops, None, speeds[k][j], capacities[k][j]) for j in range(salesmen)]
        own = np.append(loads[k, :-1], 0)
        yield Problem.from_coordinates(points[k], team=team, loads=own, reloads=True, allow_idle=True)


def pairs(stops: int, salesmen: int) -> Iterator[Problem]:
    """Son et al.'s 100 days of pickups, each with its delivery, and no capacity."""
    random, half = np.random.RandomState(3333), stops // 2
    depots, places = random.uniform(size=(100, 1, 2)), random.uniform(size=(100, stops, 2))
    receivers = {giver: giver + half for giver in range(1, half + 1)}
    for points in np.concatenate([depots, places], axis=1):
        yield Problem.from_coordinates(points, salesmen, pairs=receivers, allow_idle=True)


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


def _large() -> None:
    for seed in (1, 2, 3):
        day, first = day_with_every_rule(2000, seed), None
        for latest in mtsp.iterate(day, time_limit=30, workers=1):
            first = first or (None if latest.solution.unserved else latest.progress.seconds)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"Seed {seed}: all served after {first} s; after 30 s {latest.solution}; {megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["fleets", "pairs", "large"])
    parser.add_argument("--instances", type=int, help="only the first so many of each set")
    given = parser.parse_args()
    for make, published, seconds in ((fleets, SISR, 1), (pairs, DPN, 2)):
        for (stops, salesmen), mean in published.items() if make.__name__ in given.parts else ():
            days = islice(make(stops, salesmen), given.instances)
            results = (mtsp.solve(day, time_limit=seconds, workers=1, then="total") for day in days)
            own = np.mean([result.solution.max for result in results])
            print(f"| {stops} | {salesmen} | {own:.4f} | {mean} | {own / mean - 1:+.2%} |", flush=True)
    if "large" in given.parts:
        _large()


if __name__ == "__main__":
    main()
