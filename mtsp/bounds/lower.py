"""Lower bounds on the longest route, valid for any input and under every rule."""

import math
from collections import defaultdict

import numpy as np

from mtsp.bounds.trees import shortest_ways, spanning_weight
from mtsp.kernels.fitness import TOLERANCE
from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.distances import legs
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

# Each group of salesmen costs a search for shortest paths.
_MOST_GROUPS = 8


def lower_bound(problem: Problem) -> float:
    """A length that no solution's longest route is below. Refuses a stop that cannot be reached."""
    bound = max(float(shortest_visits(problem).max()), tree_bound(problem))
    return float(math.ceil(bound * (1 - TOLERANCE))) if _has_whole_lengths(problem) else bound


def shortest_visits(problem: Problem) -> Floats:
    """For each stop, the least length of any route that serves it."""
    crew = problem.crew
    owner, least = crew.owner[crew.stops], np.full(len(crew.stops), np.inf)
    reached = np.zeros(len(crew.stops), bool)
    for group in _groups(problem):
        way = shortest_ways(problem, crew.starts[group])[crew.stops]
        way[~np.isin(owner, [ANYBODY, *group])] = np.inf
        reached |= np.isfinite(way)
        if not problem.open_routes:
            way += shortest_ways(problem, crew.ends[group], inwards=True)[crew.stops]
        least = np.minimum(least, way * crew.pace[group].min())
    if np.isinf(least).any():
        stop = int(least.argmax())
        base = "a base of the team" if problem.team else f"the depot {problem.names[problem.depot]!r}"
        complaint = "has no way back to" if reached[stop] else "cannot be reached from"
        name = problem.names[crew.stops[stop]]
        raise InputError(f"The stop {name!r} {complaint} {base} by legs that can be driven.")
    return least + crew.service[crew.stops]


def tree_bound(problem: Problem) -> float:
    """The routes share a tree that ties every stop to a base, and each closed one adds a leg home."""
    crew = problem.crew
    homeward = np.zeros(len(crew.stops))
    if crew.ends[0] != NOWHERE:
        homeward += np.inf
        for end in np.unique(crew.ends):
            homeward = np.minimum(homeward, legs(problem, crew.stops, end))
    homeward = np.sort(homeward[np.isfinite(homeward)])[: problem.salesmen]
    if len(homeward) < (1 if problem.allow_idle else problem.salesmen):
        raise InputError(
            f"Only {len(homeward)} stops have a leg to the depot, too few for {problem.salesmen} salesmen.",
            remedy("use fewer salesmen"),
            ALLOW_IDLE,
        )
    # For each number of busy salesmen, who are at best the fastest: time shared evenly, or distance by speed.
    driven, served = spanning_weight(problem) + np.cumsum(homeward), crew.service.sum()
    paces = np.sort(crew.pace)
    evenly = (driven * paces[0] + served) / np.arange(1, len(driven) + 1)
    by_speed = (driven + served / paces[-1]) / np.cumsum(1 / paces)[: len(driven)]
    by_busy_salesmen = np.maximum(evenly, by_speed)
    return float(by_busy_salesmen.min() if problem.allow_idle else by_busy_salesmen[-1])


def _groups(problem: Problem) -> list[list[int]]:
    """Salesmen who are alike. If there are many kinds, several share the best of their bases and speeds."""
    crew = problem.crew
    kinds = defaultdict(list)
    for salesman, kind in enumerate(zip(crew.pace, crew.starts, crew.ends, strict=True)):
        kinds[kind].append(salesman)
    groups: dict[int, list[int]] = defaultdict(list)
    for rank, kind in enumerate(sorted(kinds)):
        groups[rank * _MOST_GROUPS // len(kinds)] += kinds[kind]
    return list(groups.values())


def _has_whole_lengths(problem: Problem) -> bool:
    if problem.has_speed or (problem.crew.service % 1).any():
        return False
    if problem.rounding == "tsplib" or problem.metric in ("ceiling", "att", "geo"):
        return True
    return problem.shared(_is_whole)


def _is_whole(problem: Problem) -> bool:
    return problem.matrix is not None and all(np.array_equal(row, np.floor(row)) for row in problem.matrix)
