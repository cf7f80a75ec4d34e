"""Twenty days in a row, each planned like the one before: `python -m benchmarks.tomorrow`."""

import argparse
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from statistics import mean
from typing import Any, NamedTuple

import numpy as np

import mtsp
from benchmarks.minmax_report import markdown_table
from mtsp import Problem
from mtsp.experiments.machine import describe, this_machine
from mtsp.model.resemblance import resembling
from mtsp.model.stored import draft_of

# The side of the map is in minutes.
_SIDE, _VILLAGES, _WITH_A_WINDOW = 45.0, 8, 0.3


class Town(NamedTuple):
    stops: int
    salesmen: int
    has_rules: bool
    """Loads, windows and a shift, with times at the stops. Otherwise only distance counts."""


TOWNS = (Town(85, 5, False), Town(85, 5, True), Town(300, 10, True), Town(1000, 10, False))


class Day(NamedTuple):
    kept: float
    """Of the returning stops."""
    longest: float
    reported: float | None
    """What the run says that keeping them cost."""
    free: float | None
    kept_by_free: float | None
    """If the free plan's routes go to the salesmen whose old routes they are most like."""


def days_of(town: Town, seed: int) -> Iterator[Problem]:
    """Half of the clients live in villages. Each day, new ones take the place of a third."""
    rng = np.random.default_rng([seed, town.stops])
    villages, ids = rng.random((_VILLAGES, 2)) * _SIDE, np.arange(town.stops)

    def clients(count: int) -> np.ndarray:
        """A row each: x, y, the load, and when a window of two hours opens, or 0."""
        near = rng.normal(rng.choice(villages, count), _SIDE / 20)
        points = np.where(rng.random((count, 1)) < 0.5, near, rng.random((count, 2)) * _SIDE)
        opens = rng.integers(8, 12, count) * 60 * (rng.random(count) < _WITH_A_WINDOW)
        return np.column_stack([points, rng.integers(1, 10, count), opens])

    today = clients(town.stops)
    while True:
        rules = {
            "unit": "min",
            "service": 6,
            "shift": "7:00-17:00",
            "loads": [0, *today[:, 2]],
            "capacity": 1.25 * 5 * town.stops / town.salesmen,
            "windows": {k: (opens, opens + 120) for k, opens in enumerate(today[:, 3], 1) if opens},
        }
        fields: dict[str, Any] = {
            "names": ["Yard", *(f"Client {k}" for k in ids)],
            **(rules if town.has_rules else {}),
        }
        yield Problem.from_coordinates([(_SIDE / 2,) * 2, *today[:, :2]], town.salesmen, **fields)
        staying = rng.permutation(town.stops)[town.stops // 3 :]
        ids = np.append(ids[staying], ids.max() + 1 + np.arange(town.stops // 3))
        today = np.vstack([today[staying], clients(town.stops // 3)])


def month(options: argparse.Namespace, case: tuple[Town, int]) -> list[Day]:
    solve = partial(mtsp.solve, time_limit=options.seconds, workers=1, seed=case[1])
    first, *others = islice(days_of(*case), options.days + 1)
    yesterday, days = solve(first).solution, []
    for number, problem in enumerate(others, 1):
        result, free, kept_by_free = solve(problem, like=yesterday), None, None
        if number % options.every == 0:
            afresh = solve(problem).solution
            change = mtsp.difference(yesterday, resembling(afresh, draft_of(yesterday, problem)))
            free, kept_by_free = afresh.max, change.kept / change.returning
        likeness = result.likeness
        assert likeness is not None
        days.append(
            Day(likeness.kept / likeness.returning, result.solution.max, likeness.cost, free, kept_by_free)
        )
        yesterday = result.solution
    return days


def row(town: Town, months: list[list[Day]]) -> list[object]:
    def over(part: slice) -> str:
        return f"{mean(day.longest / day.free - 1 for days in months for day in days[part] if day.free):.1%}"

    days, half = [day for one in months for day in one], len(months[0]) // 2
    return [
        f"{town.stops:,}, {town.salesmen}",
        "Loads, windows, a shift" if town.has_rules else "None",
        f"{mean(day.kept for day in days):.1%} ({min(day.kept for day in days):.0%})",
        f"{mean(day.kept_by_free for day in days if day.kept_by_free is not None):.0%}",
        *map(over, (slice(None), slice(half), slice(half, None))),
        f"{mean(day.reported for day in days if day.reported is not None):.1%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--days", type=int, default=20)
    parser.add_argument("--every", type=int, default=2, help="make a free plan on one day in so many")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--jobs", type=int, default=1, help="towns at a time")
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as pool:
        months = pool.map(partial(month, options), [(town, seed) for town in TOWNS for seed in options.seeds])
        rows = [row(town, list(islice(months, len(options.seeds)))) for town in TOWNS]
    titles = ["Stops, salesmen", "Rules", "Kept (worst day)", "Kept by a free plan"]
    titles += ["Longer than a free plan", "First half", "Second half", "As the runs report it"]
    print(describe(this_machine()), markdown_table(titles, rows), sep="\n\n")


if __name__ == "__main__":
    main()
