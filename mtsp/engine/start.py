"""The routes that a run starts from. One that breaks a rule is mended or refused."""

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.model.distances import space_of
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.rules.unserved import AllowUnserved
from mtsp.model.solution import Draft, Solution
from mtsp.support.errors import InputError

# With many stops to place, each is tried in only some of the gaps.
_GAPS_IN_ALL = 20_000_000


def start_for(draft: Draft, *, mend: bool) -> Draft | None:
    """None if it has no stop. Unless it is to `mend`, it is left for the solver to mend."""
    problem = draft.problem
    if not (draft.fault() or (draft.unserved and not AllowUnserved().binds(problem))):
        return Solution(problem, draft.activities)
    if not mend:
        return draft
    if not any(draft.routes):
        return None
    try:
        return Solution(problem, _mended(draft))
    except InputError as error:
        raise error.after("The routes to start from break a rule, and could not be mended. ") from None


def _mended(draft: Draft) -> list[list[int]]:
    """So that they keep the pins and the caps on stops, serve every stop, and leave nobody idle."""
    problem, crew = draft.problem, draft.problem.crew
    owner, routes = crew.owner.tolist(), []
    for salesman, (route, room) in enumerate(
        zip(draft.routes, crew.most_stops - crew.assigned_counts, strict=True)
    ):
        free = set([stop for stop in route if owner[stop] == ANYBODY][:room])
        routes.append([stop for stop in route if stop in free or owner[stop] == salesman])
    missing = np.setdiff1d(crew.stops, [stop for route in routes for stop in route]).tolist()
    routes = _with_all(problem, routes, sorted(missing, key=lambda stop: owner[stop] == ANYBODY))
    for salesman in () if problem.allow_idle else [k for k, route in enumerate(routes) if not route]:
        if spare := [
            (stop, route) for route in routes if len(route) > 1 for stop in route if owner[stop] == ANYBODY
        ]:
            ways = legs_in(space_of(problem), crew.starts[salesman], [stop for stop, _ in spare])
            stop, giver = spare[ways.argmin()]
            giver.remove(stop)
            routes[salesman].append(stop)
    return routes


def _with_all(problem: Problem, routes: list[list[int]], missing: list[int]) -> list[list[int]]:
    """Each goes where its detour is least. A gap is known by the stop or the start before it."""
    crew, space, size, m = problem.crew, space_of(problem), problem.size, problem.salesmen
    place = np.concatenate([np.arange(size), crew.starts, crew.ends])
    succ, route_of = np.zeros(size + m, np.int64), np.zeros(size + m, np.int64)
    for salesman, route in enumerate(routes):
        succ[[size + salesman, *route]] = [*route, size + m + salesman]
        route_of[[size + salesman, *route]] = salesman
    room = crew.most_stops - list(map(len, routes))
    placed = [stop for route in routes for stop in route]
    nodes, count = np.array([*range(size, size + m), *placed, *missing]), m + len(placed)
    for stop in missing:
        gaps = np.append(nodes[:m], nodes[m : count : 1 + count * len(missing) // _GAPS_IN_ALL])
        gaps = gaps[
            room[route_of[gaps]] > 0 if crew.owner[stop] == ANYBODY else route_of[gaps] == crew.owner[stop]
        ]
        if not len(gaps):
            break
        here, there = place[gaps], np.where(place[succ[gaps]] == NOWHERE, stop, place[succ[gaps]])
        saved = np.where(there == stop, 0.0, legs_in(space, here, there))
        gap = gaps[(legs_in(space, here, stop) + legs_in(space, stop, there) - saved).argmin()]
        succ[stop], succ[gap], route_of[stop] = succ[gap], stop, route_of[gap]
        room[route_of[gap]], count = room[route_of[gap]] - 1, count + 1
    routes = [[] for _ in range(m)]
    for salesman, route in enumerate(routes):
        node = size + salesman
        while (node := int(succ[node])) < size:
            route.append(node)
    return routes
