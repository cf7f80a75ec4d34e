"""The random sets that papers on learned solvers report, made again from their seeds."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mtsp.io.datasets.published import Published, fingerprint
from mtsp.io.datasets.table import TABLES, rows_of
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError, whole_number
from mtsp.support.limits import MOST_IN_TEAM, MOST_PLACES_IN_SET


class Family(NamedTuple):
    description: str
    instances: int
    make: Callable[[int, int, int], list[Problem]]
    """From the number of instances, N and M."""


def _uniform(instances: int, places: int, salesmen: int) -> list[Problem]:
    points = np.random.RandomState(3333).random_sample((instances, places, 2))
    return [Problem.from_coordinates(own, salesmen, allow_idle=True) for own in points]


def _paired(instances: int, stops: int, salesmen: int) -> list[Problem]:
    if stops % 2:
        raise InputError(f"Pickups with their deliveries are an even number of stops, not {stops}.")
    random, half = np.random.RandomState(3333), stops // 2
    points = np.hstack([random.random_sample((instances, count, 2)) for count in (1, stops)])
    pairs = [(first, first + half) for first in range(1, half + 1)]
    return [Problem.from_coordinates(own, salesmen, allow_idle=True, pairs=pairs) for own in points]


def _mixed_fleets(instances: int, stops: int, salesmen: int) -> list[Problem]:
    """The authors draw each depot last, and keep points and speeds in single precision."""
    whole_number("The number of salesmen", salesmen, 1, MOST_IN_TEAM)
    random, depot_first = np.random.RandomState(24610), [stops, *range(stops)]
    points = random.random_sample((instances, stops + 1, 2)).astype(np.float32)[:, depot_first]
    loads = random.randint(1, 10, (instances, stops + 1))[:, depot_first]
    loads[:, 0] = 0
    speeds = random.uniform(0.5, 1, (instances, salesmen)).astype(np.float32).tolist()
    capacities = random.randint(20, 41, (instances, salesmen)).tolist()
    teams = (
        [Salesman(str(k + 1), 0, speed=speed[k], capacity=capacity[k]) for k in range(salesmen)]
        for speed, capacity in zip(speeds, capacities, strict=True)
    )
    return [
        Problem.from_coordinates(own, team=team, loads=load, reloads=True, allow_idle=True)
        for own, load, team in zip(points.astype(float), loads, teams, strict=True)
    ]


FAMILIES = {
    "mtsp": Family("N places in the unit square, the depot among them (Son et al.)", 100, _uniform),
    "mpdp": Family("N stops, of which half are pickups and half their deliveries (Son et al.)", 100, _paired),
    "hcvrp": Family("N stops with loads, for a mixed fleet that reloads (Liu et al.)", 1280, _mixed_fleets),
}
_NAME = re.compile(rf"random-({'|'.join(FAMILIES)})(\d{{1,9}})(?:_(\d{{1,9}}))?", re.IGNORECASE)


def is_random_set(name: str) -> bool:
    return bool(_NAME.fullmatch(name))


def random_set(name: str) -> list[Problem]:
    """By a name such as random-mtsp100_5, which is for N = 100 and M = 5. Without its M, that is 1."""
    parts = _NAME.fullmatch(name)
    assert parts is not None
    family = FAMILIES[parts[1].lower()]
    size = whole_number("The number of places", int(parts[2]), 2, MOST_PLACES_IN_SET // family.instances)
    return family.make(family.instances, size, int(parts[3] or 1))


def published_mean(problems: Sequence[Problem]) -> Published | None:
    """For these very instances, in any order, whatever the set is called."""
    for row in rows_of(TABLES / "random_sets.csv"):
        family, size, salesmen = FAMILIES[row["set"]], int(row["n"]), int(row["m"])
        is_alike = all(one.salesmen == salesmen and one.size - size in (0, 1) for one in problems)
        if len(problems) == family.instances and is_alike:
            theirs = family.make(family.instances, size, salesmen)
            if sorted(map(_essence, problems)) == sorted(map(_essence, theirs)):
                return Published(float(row["mean_longest"]), f"{row['by']} ({row['source']})")
    return None


def _essence(problem: Problem) -> str:
    rules = {rule.name: rule.saved(problem) for rule in problem.rules}
    return f"{fingerprint(problem)} {problem.depot} {problem.rounding} {rules}"
