"""Hybrid on days with the further rules: two random sets with published means, and a large day with all.

python -m benchmarks.whole_days [hcvrp] [mpdp] [large] [--instances N] [--jobs N]

A set's mean may be estimated from a sample. Instances differ far more than solvers do, so the sample's mean
is corrected by a regression on figures that are known for all instances, and that foretell the longest route.
"""

import argparse
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

import mtsp
from benchmarks.growth import peak_megabytes
from mtsp import Problem, Salesman
from mtsp.io.datasets.random_sets import published_mean, random_set
from mtsp.support.arrays import Floats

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


def _foretelling(day: Problem) -> list[float]:
    legs, crew = mtsp.distance_matrix(day), day.crew
    if day.pairs:
        givers, takers = np.transpose(day.pairs)
        alone = legs[0, givers] + legs[givers, takers] + legs[takers, 0]
        return [alone.max(), alone.mean()]
    # The ways out and back, by all vans and as if by the largest, and the ways between stops.
    speeds, capacities, hauled = 1 / crew.pace, day.day.capacity[:, 0], legs[0] @ day.day.loads[:, 0]
    between = minimum_spanning_tree(legs).sum() / speeds.sum()
    return [hauled / (speeds @ capacities), hauled / (speeds.sum() * capacities.max()), between]


def estimated_mean(sample: Floats, foretelling: Floats) -> tuple[float, float]:
    """And its standard error. `foretelling` has a row for each instance, and `sample` is of the first."""
    count, columns = len(sample), np.column_stack([np.ones(len(foretelling)), foretelling])
    weights, _, rank, _ = np.linalg.lstsq(columns[:count], sample)
    variance = np.square(sample - columns[:count] @ weights).sum() / (count - rank)
    rest = columns[count:].sum(axis=0)
    spread = len(columns) - count + rest @ np.linalg.pinv(columns[:count].T @ columns[:count]) @ rest
    total, error = float(sample.sum() + rest @ weights), float(np.sqrt(variance * spread))
    return total / len(columns), error / len(columns)


def _longest(day: Problem, seconds: float) -> float:
    return mtsp.solve(day, time_limit=seconds, workers=1).solution.max


def _compare(name: str, seconds: float, instances: int | None, pool: Executor) -> tuple[float, float]:
    """Print a row, and return the gap with its standard error."""
    days = random_set(name)
    sample = np.array([*pool.map(partial(_longest, seconds=seconds), days[:instances])])
    mean, error = estimated_mean(sample, np.array([_foretelling(day) for day in days]))
    published = published_mean(days)
    assert published is not None
    gap, gap_error = mean / published.value - 1, error / published.value
    figures = f"{mean:.3f} | {published.value:g} | {gap:+.1%} ± {100 * gap_error:.1f}".replace("-", "−")
    print(f"| `{name}` | {len(sample)} of {len(days):,} | {figures} |", flush=True)
    return gap, gap_error


def _large(seed: int, seconds: float) -> str:
    day, first = day_with_every_rule(2000, seed), "never"
    for latest in mtsp.iterate(day, time_limit=seconds, workers=1):
        if first == "never" and not latest.solution.unserved:
            first = f"{latest.progress.seconds:.1f} s"
    return f"| {seed} | {first} | {latest.solution.max:.1f} min | {peak_megabytes():.0f} MB |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", default=[*SETS, "large"])
    parser.add_argument("--instances", type=int, help="only the first so many of each set; at least 5")
    parser.add_argument("--seeds", type=int, default=3, help="of the large day")
    parser.add_argument("--time-factor", type=float, default=1.0, help="on all time limits")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time")
    given = parser.parse_args()
    with ProcessPoolExecutor(given.jobs) as pool:
        if "large" in given.parts:  # First, since the peak never falls.
            print("| Seed | All served after | Longest route | Peak memory |\n" + "|--:" * 4 + "|")
            large = partial(_large, seconds=30 * given.time_factor)
            print(*pool.map(large, range(1, given.seeds + 1)), sep="\n")
        for family in (family for family in SETS if family in given.parts):
            print("| Set | Instances run | Hybrid | Published | Gap |\n|---" + "|--:" * 4 + "|")
            seconds, sizes = SETS[family]
            gaps, errors = np.transpose(
                [
                    _compare(f"random-{family}{size}", seconds * given.time_factor, given.instances, pool)
                    for size in sizes
                ]
            )
            print(f"\nThe mean gap is {gaps.mean():+.2%} ± {100 * np.linalg.norm(errors) / len(sizes):.2f}.")


if __name__ == "__main__":
    main()
