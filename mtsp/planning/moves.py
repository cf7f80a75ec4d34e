"""Changing a draft by hand: moving a stop, pinning it, and carrying routes to an edited problem."""

import math
from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import chain
from typing import NamedTuple

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.model.distances import space_of
from mtsp.model.problem import Problem
from mtsp.model.reloading import reloaded_anew, without_empty_trips
from mtsp.model.solution import Draft
from mtsp.model.walk import Walk, breaches_of, walk_routes
from mtsp.support.errors import InputError

# Under windows, so many places with the least detours are measured, and so many at the right time of day.
_PLACES_TRIED = 20
# For each stop of a pair, and so many of the routes with its first stop are tried with the second.
_TRIED_IN_A_PAIR = 6
# With more stops and further rules, which make each walk slow, fewer are tried.
_STOPS_FOR_ALL_TRIES, _LEAST_TRIED = 300, 3


class Move(NamedTuple):
    stop: int
    """Those that pairs link it to move with it."""
    salesman: int
    position: int
    """Among the new route's stops, where it keeps the rules if it can, and adds least."""
    longest: float
    """The draft's longest route afterwards, and its total."""
    total: float
    obstacle: str | None
    """The rule that it would break, as a sentence."""
    activities: tuple[int, ...]
    """The new route."""


def salesman_of(draft: Draft, stop: int) -> int | None:
    return next((salesman for salesman, route in enumerate(draft.routes) if stop in route), None)


def moves_of(draft: Draft, stop: int) -> list[Move]:
    """A move to each other salesman, the cheapest first and those that break a rule last."""
    problem, giver = draft.problem.replace(assigned=()), salesman_of(draft, stop)
    lengths, routes, left_behind = np.array(draft.lengths), list(draft.activities), []
    for rest in _rests(problem, draft, stop):
        lengths[rest.salesman], routes[rest.salesman] = rest.length, tuple(rest.activities.tolist())
        if rest.salesman == giver and not (len(rest.stops) or problem.may_idle):
            left_behind = ["It is its salesman's only stop, and idle ones are not allowed."]
        elif rest.salesman == giver and giver not in draft.breaches:
            left_behind = _obstacles(rest)
    moves, group = [], _in_order(problem, stop)
    for taker, route in enumerate(routes):
        if taker != giver:
            walk = _best_with(problem, taker, route, group)
            after = np.where(np.arange(len(lengths)) == taker, walk.length, lengths)
            figures = walk.stops.tolist().index(stop), float(after.max()), float(after.sum())
            obstacle = next(iter(_obstacles(walk) + left_behind), None)
            moves.append(Move(stop, taker, *figures, obstacle, tuple(walk.activities.tolist())))
    return sorted(moves, key=lambda move: (move.obstacle is not None, move.longest, move.total))


def moved(draft: Draft, move: Move, *, pin: bool = True) -> Draft:
    routes = _without(draft, move.stop)
    routes[move.salesman] = move.activities
    after = Draft(draft.problem, routes)
    try:
        return pinned(after, move.stop, True) if pin else after
    except InputError:  # With that pin no routes could keep the rules, and the draft says which it breaks.
        return pinned(after, move.stop, False)


def pinned(draft: Draft, stop: int, pin: bool) -> Draft:
    """The same routes, with the stop pinned to its salesman or free. Its pair's other stop needs no pin."""
    group = draft.problem.crew.linked_with(stop).tolist()
    assigned = {place: who for place, who in draft.problem.assigned if place not in group}
    if pin and (salesman := salesman_of(draft, stop)) is not None:
        assigned[stop] = salesman
    return Draft(draft.problem.replace(assigned=assigned), draft.activities)


def carried_over(
    draft: Draft, problem: Problem, places: Mapping[int, int], changed: Sequence[int] = ()
) -> Draft:
    """The routes for another problem, in which `places` are their stops. Salesmen go by name, else by row.

    Each of the `changed` stops that is in no route, or that breaks its route, gets the best place in it.
    """
    stops, old, new = set(problem.crew.stops.tolist()), draft.problem.crew.names, problem.crew.names
    by_name = dict(zip(old, draft.trips, strict=True))
    for was, name in zip(old, new, strict=False):
        if name not in by_name and was not in new:
            by_name[name] = by_name[was]
    trips = [
        [[places[stop] for stop in trip if places.get(stop) in stops] for trip in by_name.get(name, ())]
        for name in new
    ]
    draft = Draft(problem, trips if problem.reloads else [list(chain(*own)) for own in trips])
    if problem.reloads:
        draft = Draft(problem, [reloaded_anew(walk).activities for walk in draft.walks()])
    for stop in stops.intersection(changed):
        own = salesman_of(draft, stop)
        if own is not None and own not in draft.breaches:
            continue
        without, able = Draft(problem, _without(draft, stop)), problem.crew.allowed[problem.crew.access[stop]]
        wanted = [own] if own is not None and (able[own] or not able.any()) else np.flatnonzero(able).tolist()
        move = next(move for move in moves_of(without, stop) if move.salesman in wanted or not wanted)
        if move.obstacle is None or (own is None and not problem.allow_unserved):
            draft = moved(without, move, pin=False)
    return draft


def _rests(problem: Problem, draft: Draft, stop: int) -> Iterator[Walk]:
    """What is left of each route that has the stop, or another of its group."""
    group = set(problem.crew.linked_with(stop).tolist())
    for salesman, route in enumerate(draft.activities):
        if not group.isdisjoint(route):
            rest = without_empty_trips(
                [place for place in route if place not in group], problem.crew.starts[salesman]
            )
            yield reloaded_anew(walk_routes(problem, [(salesman, rest)])[0])


def _without(draft: Draft, stop: int) -> list[tuple[int, ...]]:
    routes = list(draft.activities)
    for rest in _rests(draft.problem, draft, stop):
        routes[rest.salesman] = tuple(rest.activities.tolist())
    return routes


def _in_order(problem: Problem, stop: int) -> list[int]:
    """Its group, with each receiver after those that collect for it."""
    group, deliver_to = problem.crew.linked_with(stop).tolist(), problem.crew.deliver_to
    return list(
        TopologicalSorter({one: [k for k in group if deliver_to[k] == one] for one in group}).static_order()
    )


def _obstacles(walk: Walk) -> list[str]:
    breaches = breaches_of(walk.problem, walk)
    return [*breaches, "It needs a leg that cannot be driven."] if walk.length == math.inf else breaches


def _best_with(problem: Problem, salesman: int, route: Sequence[int], group: list[int]) -> Walk:
    """New reloads beside the stops are tried only if no place will do without them."""
    day, count = problem.day, _PLACES_TRIED if len(group) == 1 else _TRIED_IN_A_PAIR
    if not problem.crew.may_serve(group[0], salesman):  # No place will do, so the likeliest is shown.
        best = _best_of(_insertions(problem, salesman, route, group, 1, reloading=False))
        return best if len(best.reloads) else reloaded_anew(best)
    if day.reloads or day.has_several_windows or day.break_time.any() or len(group) > 1:
        count = int(np.clip(count * _STOPS_FOR_ALL_TRIES / problem.size, _LEAST_TRIED, count))
    best = _best_of(_insertions(problem, salesman, route, group, count, reloading=False))
    if problem.reloads and _obstacles(best):
        best = _best_of([best, *_insertions(problem, salesman, route, group, count, reloading=True)])
    return reloaded_anew(best)


def _best_of(walks: list[Walk]) -> Walk:
    """That with the fewest obstacles, then the least late, then the shortest."""
    walks = sorted(walks, key=_lateness_and_length)
    lawful = next((walk for walk in walks if not _obstacles(walk)), None)
    return lawful or min(walks, key=lambda walk: len(_obstacles(walk)))


def _insertions(
    problem: Problem, salesman: int, route: Sequence[int], group: list[int], count: int, *, reloading: bool
) -> list[Walk]:
    base = int(problem.crew.starts[salesman])
    walks = walk_routes(problem, [(salesman, route)])
    for stop in group:
        blocks = [[stop], [base, stop], [stop, base], [base, stop, base]] if reloading else [[stop]]
        walks = sorted(walks, key=_lateness_and_length)[:count]
        routes = {
            tuple(without_empty_trips(np.insert(walk.activities, at, block), base).tolist()): None
            for walk in walks
            for at in _likely_positions(walk, stop, count)
            for block in blocks
        }
        walks = walk_routes(problem, ((salesman, route) for route in routes))
    return walks


def _lateness_and_length(walk: Walk) -> tuple[float, float]:
    problem = walk.problem
    if not problem.day.timed or walk.length == math.inf:
        return 0.0, walk.length
    starts = walk.leaves + walk.arrivals + walk.waits
    return round(float(np.maximum(0.0, starts - problem.day.latest[walk.places]).sum()), 6), walk.length


def _likely_positions(walk: Walk, stop: int, count: int) -> list[int]:
    """Among its activities, and after those that collect for the stop."""
    problem, path, gaps = walk.problem, walk.places, len(walk.activities) + 1
    space, day = space_of(problem), problem.day
    detours = legs_in(space, path[:gaps], stop)
    detours[: len(path) - 1] += legs_in(space, stop, path[1:]) - legs_in(space, path[:-1], path[1:])
    cheapest = np.argsort(detours, kind="stable")
    cheapest = cheapest[cheapest >= np.flatnonzero(problem.crew.deliver_to[path] == stop).max(initial=0)]
    if not day.timed:  # With profiles, these detours are the quickest vehicle's.
        return cheapest[: count if problem.profiles or day.restricted else 1].tolist()
    free, spans = walk.leaves + walk.departures[:gaps, None], day.spans_at(stop)
    untimely = np.abs(np.clip(free, *spans.T) - free).min(axis=1) if walk.length < math.inf else detours
    timely = cheapest[np.argsort(untimely[cheapest], kind="stable")]
    return list(dict.fromkeys([*cheapest[:count].tolist(), *timely[:count].tolist()]))
