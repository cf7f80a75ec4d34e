"""Changing a draft by hand: moving a stop, pinning it, and carrying routes to an edited problem."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.model.distances import space_of
from mtsp.model.places import ANYBODY
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.model.walk import Walk, breaches_of, places_of, walk_routes
from mtsp.support.errors import InputError

# Under windows, so many places with the least detours are measured, and so many at the right time of day.
_PLACES_TRIED = 20


class Move(NamedTuple):
    stop: int
    salesman: int
    position: int
    """Where in the new route the stop keeps the rules if it can, and adds least."""
    longest: float
    """The draft's longest route afterwards, and its total."""
    total: float
    obstacle: str | None
    """The rule that it would break, as a sentence."""


def salesman_of(draft: Draft, stop: int) -> int | None:
    return next((salesman for salesman, route in enumerate(draft.routes) if stop in route), None)


def moves_of(draft: Draft, stop: int) -> list[Move]:
    """A move to each other salesman, the cheapest first and those that break a rule last."""
    problem, giver = draft.problem.replace(assigned=()), salesman_of(draft, stop)
    lengths, left_behind = np.array(draft.lengths), []
    if giver is not None:
        rest = walk_routes(problem, [(giver, [place for place in draft.routes[giver] if place != stop])])[0]
        lengths[giver] = rest.length
        left_behind = [] if giver in draft.breaches else _obstacles(problem, rest)
        if not (len(rest.stops) or problem.may_idle):
            left_behind = ["It is its salesman's only stop, and idle ones are not allowed."]
    moves = []
    for taker, route in enumerate(draft.routes):
        if taker != giver:
            position, walk, obstacles = _best_place(problem, taker, route, stop)
            after = np.where(np.arange(len(lengths)) == taker, walk.length, lengths)
            obstacle = next(iter(obstacles + left_behind), None)
            moves.append(Move(stop, taker, position, float(after.max()), float(after.sum()), obstacle))
    return sorted(moves, key=lambda move: (move.obstacle is not None, move.longest, move.total))


def moved(draft: Draft, move: Move, *, pin: bool = True) -> Draft:
    routes = [[place for place in route if place != move.stop] for route in draft.routes]
    routes[move.salesman].insert(move.position, move.stop)
    after = Draft(draft.problem, routes)
    try:
        return pinned(after, move.stop, True) if pin else after
    except InputError:  # With that pin no routes could keep the rules, and the draft says which it breaks.
        return pinned(after, move.stop, False)


def pinned(draft: Draft, stop: int, pin: bool) -> Draft:
    """The same routes, with the stop pinned to its salesman or free."""
    assigned = {place: who for place, who in draft.problem.assigned if place != stop}
    if pin and (salesman := salesman_of(draft, stop)) is not None:
        assigned[stop] = salesman
    return Draft(draft.problem.replace(assigned=assigned), draft.routes)


def carried_over(
    draft: Draft, problem: Problem, places: Mapping[int, int], changed: Sequence[int] = ()
) -> Draft:
    """The routes for another problem, in which `places` are their stops. Salesmen go by name, else by row.

    Each of the `changed` stops that is in no route, or that breaks its route, gets the best place in it.
    """
    stops, old, new = set(problem.crew.stops.tolist()), draft.problem.crew.names, problem.crew.names
    by_name = dict(zip(old, draft.routes, strict=True))
    for was, name in zip(old, new, strict=False):
        if name not in by_name and was not in new:
            by_name[name] = by_name[was]
    routes = [[places[stop] for stop in by_name.get(name, ()) if places.get(stop) in stops] for name in new]
    draft = Draft(problem, routes)
    for stop in stops.intersection(changed):
        own = salesman_of(draft, stop)
        if own is not None and own not in draft.breaches:
            continue
        without = Draft(problem, [[place for place in route if place != stop] for route in draft.routes])
        wanted = problem.crew.owner[stop] if own is None else own
        move = next(move for move in moves_of(without, stop) if wanted in (ANYBODY, move.salesman))
        if move.obstacle is None or (own is None and not problem.allow_unserved):
            draft = moved(without, move, pin=False)
    return draft


def _obstacles(problem: Problem, walk: Walk) -> list[str]:
    breaches = breaches_of(problem, walk)
    return [*breaches, "It needs a leg that cannot be driven."] if walk.length == math.inf else breaches


def _best_place(
    problem: Problem, salesman: int, route: Sequence[int], stop: int
) -> tuple[int, Walk, list[str]]:
    positions = _likely_positions(problem, salesman, route, stop) if route else [0]
    walks = walk_routes(problem, ((salesman, [*route[:at], stop, *route[at:]]) for at in positions))
    tried = ((at, walk, _obstacles(problem, walk)) for at, walk in zip(positions, walks, strict=True))
    return min(tried, key=lambda one: (len(one[2]), _lateness(problem, one[1]), one[1].length))


def _lateness(problem: Problem, walk: Walk) -> float:
    if not problem.day.timed or walk.length == math.inf:
        return 0.0
    starts = walk.leaves + walk.arrivals + walk.waits
    return round(float(np.maximum(0.0, starts - problem.day.latest[walk.places]).sum()), 6)


def _likely_positions(problem: Problem, salesman: int, route: Sequence[int], stop: int) -> list[int]:
    path, space = places_of(problem, salesman, route), space_of(problem)
    detours = legs_in(space, path[: len(route) + 1], stop)
    detours[: len(path) - 1] += legs_in(space, stop, path[1:]) - legs_in(space, path[:-1], path[1:])
    cheapest = np.argsort(detours, kind="stable")
    if not problem.day.timed:  # With profiles, these detours are the quickest vehicle's.
        return cheapest[: _PLACES_TRIED if problem.profiles else 1].tolist()
    walk, day = walk_routes(problem, [(salesman, route)])[0], problem.day
    free = walk.leaves + walk.departures[: len(route) + 1]
    untimely = np.abs(np.clip(free, day.earliest[stop], day.latest[stop]) - free)
    timely = cheapest[np.argsort(untimely[cheapest], kind="stable")]
    return list(dict.fromkeys([*cheapest[:_PLACES_TRIED].tolist(), *timely[:_PLACES_TRIED].tolist()]))
