"""The random sets that papers on learned solvers report, made again from their seeds."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mtsp.io.datasets.published import Published, fingerprint
from mtsp.io.datasets.table import TABLES, rows_of
from mtsp.model.problem import Problem
from mtsp.support.errors import whole_number
from mtsp.support.limits import MOST_PLACES_IN_SET


class Family(NamedTuple):
    description: str
    instances: int
    make: Callable[[int, int, int], list[Problem]]
    """From the number of instances, N and M."""


def _uniform(instances: int, places: int, salesmen: int) -> list[Problem]:
    points = np.random.RandomState(3333).random_sample((instances, places, 2))
    return [Problem.from_coordinates(own, salesmen, allow_idle=True) for own in points]


FAMILIES = {"mtsp": Family("N places in the unit square, the depot among them (Son et al.)", 100, _uniform)}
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
        if len(problems) == family.instances and all(one.salesmen == salesmen for one in problems):
            theirs = family.make(family.instances, size, salesmen)
            if sorted(map(_essence, problems)) == sorted(map(_essence, theirs)):
                return Published(float(row["mean_longest"]), f"{row['by']} ({row['source']})")
    return None


def _essence(problem: Problem) -> str:
    rules = {rule.name: rule.saved(problem) for rule in problem.rules}
    return f"{fingerprint(problem)} {problem.depot} {problem.rounding} {rules}"
