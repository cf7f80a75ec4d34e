"""Routes that are set aside, and the problem that they leave."""

import numpy as np

from mtsp.bounds.visits import visits_of
from mtsp.kernels.fitness import TOLERANCE, meets_bound
from mtsp.model.crew import traits
from mtsp.model.distances import legs
from mtsp.model.places import ANYBODY
from mtsp.model.problem import Problem
from mtsp.model.walk import Stops, Walk, breaches_of, walk_routes
from mtsp.support.errors import InputError

Aside = dict[int, Stops]
"""By salesman."""


def rest_of(problem: Problem, aside: Aside) -> Problem:
    """The places keep their positions. Those who are set aside go off duty, and their stops are bases."""
    free = [salesman for salesman in range(problem.salesmen) if salesman not in aside]
    position = {salesman: k for k, salesman in enumerate(free)}
    team = sorted(range(len(problem.team)), key=lambda salesman: salesman not in position)
    group = problem.crew.group
    is_theirs = np.isin(problem.crew.owner, list(aside))  # Even if they are unserved.
    pinned = np.flatnonzero(np.isin(group, group[is_theirs])).tolist()
    names = [problem.crew.names[salesman] for salesman in free]
    return problem.replace(
        salesmen=len(free),
        salesman_names=problem.salesman_names if problem.team else names,
        under_way=problem.under_way and problem.under_way.only_of(names),
        team=tuple(problem.team[salesman] for salesman in team),
        bases=(*problem.bases, *pinned, *(int(stop) for route in aside.values() for stop in route)),
        assigned=[(stop, position[owner]) for stop, owner in problem.assigned if owner in position],
    )


def lone_routes(problem: Problem, aside: Aside, count: int) -> tuple[Aside, float]:
    """Up to `count` more routes, each to the farthest stop that is left, and the length of the shortest."""
    try:
        rest = rest_of(problem, aside)
    except InputError:
        return {}, 0.0
    least = visits_of(rest).least
    order = np.argsort(-least, kind="stable")
    stops = rest.crew.stops[order[np.isfinite(least[order])]]
    lone, shortest, kinds = Aside(), np.inf, np.unique(traits(problem), axis=0, return_inverse=True)[1]
    free = np.setdiff1d(np.arange(problem.salesmen), list(aside))
    while len(lone) < count and len(stops) and len(free) > 1:
        owner = problem.crew.owner[stops[0]]
        able = free[problem.crew.assigned_counts[free] == (owner != ANYBODY)]
        able = able[np.unique(kinds[able], return_index=True)[1]] if owner == ANYBODY else able[able == owner]
        walks = walk_routes(problem, [(one, stops[:1]) for one in able.tolist()]) if len(able) else []
        lawful = [walk for walk in walks if walk.length < np.inf and not breaches_of(problem, walk)]
        if not lawful:
            break
        walk = _with_stops_on_the_way(problem, min(lawful, key=lambda walk: walk.length), stops[1:])
        lone[walk.salesman], shortest = walk.stops, min(shortest, walk.length)
        stops, free = stops[~np.isin(stops, walk.stops)], free[free != walk.salesman]
    return lone, shortest


def _with_stops_on_the_way(problem: Problem, walk: Walk, stops: np.ndarray) -> Walk:
    """Those that take no time and need no detour, the earlier in `stops` first."""

    def detours(stops: np.ndarray) -> np.ndarray:
        there = legs(problem, walk.places[None, :-1], stops[:, None])
        return there + legs(problem, stops[:, None], walk.places[None, 1:]) - walk.legs

    stops = stops[problem.crew.service[stops] == 0]
    for stop in stops[(detours(stops) <= TOLERANCE * walk.legs.sum()).any(axis=1)]:
        route = np.insert(walk.stops, detours(stop[None]).argmin(), stop)
        longer = walk_routes(problem, [(walk.salesman, route)])[0]
        if meets_bound(longer.length, walk.length) and not breaches_of(problem, longer):
            walk = longer
    return walk
