"""Changing a draft by hand: moving a stop, pinning it, and carrying routes to an edited problem."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from graphlib import TopologicalSorter
from itertools import chain, filterfalse, islice
from typing import NamedTuple

import numpy as np

from mtsp.model.distances import legs
from mtsp.model.problem import Problem
from mtsp.model.reloading import reloaded_anew, without_empty_trips
from mtsp.model.rules.past import why_closed, why_held
from mtsp.model.solution import Draft
from mtsp.model.walk import Walk, walk_routes
from mtsp.planning.insertion import obstacles, ranked, walks_with, with_stop
from mtsp.support.errors import InputError, whole_number

# For each of many stops: so many routes that have room for it, the short and near ones first.
_ROUTES_COMPARED = 5


class Move(NamedTuple):
    stop: int
    """Those that pairs link it to move with it."""
    salesman: int
    position: int
    """Among the new route's stops."""
    longest: float
    """The draft's longest route afterwards, and its total."""
    total: float
    obstacle: str | None
    """The rule that it would break, as a sentence."""
    activities: tuple[int, ...]
    """The new route."""
    added: float
    """To the total."""
    arrival: float
    """At the stop: a moment for the problem's clock."""


def salesman_of(draft: Draft, stop: int) -> int | None:
    return next((salesman for salesman, route in enumerate(draft.routes) if stop in route), None)


def moves_of(draft: Draft, stop: int) -> list[Move]:
    """To the best place with each other salesman, the cheapest first and those that break a rule last.

    A stop that is past or locked has none.
    """
    if _is_settled(draft, stop):
        return []
    lifted = _Lifted(draft, stop)
    takers = (taker for taker in range(draft.problem.salesmen) if taker != lifted.giver)
    return sorted((lifted.move(lifted.walks(taker)[0]) for taker in takers), key=_cost)


def best_places(draft: Draft, stop: int, count: int = 3) -> list[Move]:
    """Those that keep every rule, the cheapest first. A salesman has several only if too few have any."""
    if _is_settled(draft, stop):
        return []
    lifted = _Lifted(draft, stop, keep_pins=salesman_of(draft, stop) is None)
    crew = lifted.problem.crew
    ways = [lifted.walks(taker) for taker in np.flatnonzero(crew.allowed[crew.access[stop]]).tolist()]
    best: dict[tuple[int, int], Move] = {}
    for walks in ([own[0] for own in ways], [walk for own in ways for walk in own[1:]]):
        for move in sorted(map(lifted.move, walks), key=_cost) if len(best) < count else ():
            if move.obstacle is None and len(best) < count:
                best.setdefault((move.salesman, move.position), move)
    return sorted(best.values(), key=_cost)


def move_to(draft: Draft, stop: int, salesman: int, position: int) -> Move:
    """To a position among the stops of its own route or another, with the reloads that it needs there."""
    _refuse_unsettling(draft, stop, salesman)
    lifted, base = _Lifted(draft, stop), draft.problem.crew.starts[salesman]
    if salesman == lifted.giver:  # Its partners stay where they are.
        route = without_empty_trips([place for place in draft.activities[salesman] if place != stop], base)
        walk = walk_routes(lifted.problem, [(salesman, route)])[0]
    else:
        walk = walk_routes(lifted.problem, [(salesman, lifted.routes[salesman])])[0]
    position = min(whole_number("The position", position, 0), len(walk.stops))
    if position < (past := len(walk.stops) - len(walk.stops_ahead)):
        raise InputError(
            f"It cannot come before {draft.problem.names[walk.stops[past - 1]]!r}, which is past."
        )
    stops_before = np.append(0, np.cumsum(walk.activities != base))
    gaps = np.flatnonzero(stops_before == position).tolist()
    routes = {
        with_stop(walk, stop, gap, way): None
        for way in range(4 if walk.problem.reloads else 1)
        for gap in gaps
    }
    walks = walk_routes(lifted.problem, ((salesman, route) for route in routes))
    if partners := [other for other in lifted.group if other != stop and salesman != lifted.giver]:
        walks = [walks_with(walk.problem, salesman, walk.activities, partners)[0] for walk in walks]
    return lifted.move(reloaded_anew(ranked(walks)[0]))


def fitted_in(draft: Draft, stops: Iterable[int]) -> Draft:
    """Each of these unserved stops in turn goes to a good place, if it has any that keeps the rules."""
    problem, crew, waiting = draft.problem, draft.problem.crew, set(draft.unserved)
    walks = draft.walks()
    for stop in stops:
        if not waiting.issuperset(group := _in_order(problem, stop)):
            continue
        able = [walks[taker] for taker in np.flatnonzero(crew.allowed[crew.access[stop]])]
        able.sort(key=partial(_rough_length, stop))
        tried = (walks_with(problem, walk.salesman, walk.activities, group)[0] for walk in able)
        lawful, longest = (
            islice(filterfalse(obstacles, tried), _ROUTES_COMPARED),
            max(walk.length for walk in walks),
        )
        if offers := [
            (max(longest, new.length), new.length - walks[new.salesman].length, new) for new in lawful
        ]:
            best = min(offers, key=lambda offer: offer[:2])[2]
            walks[best.salesman] = best
            waiting.difference_update(group)
    return Draft(problem, [walk.activities for walk in walks])


def moved(draft: Draft, move: Move, *, pin: bool = True) -> Draft:
    _refuse_unsettling(draft, move.stop, move.salesman)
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
        if _is_settled(draft, stop) or (own is not None and own not in draft.breaches):
            continue
        without, able = Draft(problem, _without(draft, stop)), problem.crew.allowed[problem.crew.access[stop]]
        wanted = [own] if own is not None and (able[own] or not able.any()) else np.flatnonzero(able).tolist()
        move = next(move for move in moves_of(without, stop) if move.salesman in wanted or not wanted)
        if move.obstacle is None or (own is None and not (problem.allow_unserved or problem.under_way)):
            draft = moved(without, move, pin=False)
    return draft


class _Lifted:
    """A draft without a stop's group, to price the places that it could go to."""

    def __init__(self, draft: Draft, stop: int, *, keep_pins: bool = False) -> None:
        problem = (
            draft.problem if keep_pins or not draft.problem.assigned else draft.problem.replace(assigned=())
        )
        self.problem, self.giver, self.group = problem, salesman_of(draft, stop), _in_order(problem, stop)
        self.routes, self._lengths = list(draft.activities), np.array(draft.lengths)
        self._stop, self._total, self._left_behind = stop, draft.total, list[str]()
        for rest in _rests(problem, draft, stop):
            self._lengths[rest.salesman], self.routes[rest.salesman] = (
                rest.length,
                tuple(rest.activities.tolist()),
            )
            if rest.salesman == self.giver and not (len(rest.stops) or problem.may_idle):
                self._left_behind = ["It is its salesman's only stop, and idle ones are not allowed."]
            elif rest.salesman == self.giver and self.giver not in draft.breaches:
                self._left_behind = obstacles(rest)

    def walks(self, taker: int) -> list[Walk]:
        return walks_with(self.problem, taker, self.routes[taker], self.group)

    def move(self, walk: Walk) -> Move:
        after = np.where(np.arange(len(self._lengths)) == walk.salesman, walk.length, self._lengths)
        at, total = int((walk.places == self._stop).argmax()), float(after.sum())
        arrival = walk.leaves + float(walk.arrivals[at]) if walk.length < np.inf else np.inf
        if walk.rest and walk.rest.leg == at - 1:  # He may wait for his break on the way.
            arrival = next(event.arrival for event in walk.events if event[:2] == ("stop", self._stop))
        return Move(
            stop=self._stop,
            salesman=walk.salesman,
            position=walk.stops.tolist().index(self._stop),
            longest=float(after.max()),
            total=total,
            obstacle=next(
                iter(obstacles(walk) + (self._left_behind if walk.salesman != self.giver else [])), None
            ),
            activities=tuple(walk.activities.tolist()),
            added=total - self._total,
            arrival=arrival,
        )


def _rough_length(stop: int, walk: Walk) -> float:
    """With a detour to the stop."""
    return walk.length + 2 * walk.pace * float(legs(walk.problem, walk.places[walk.settled :], stop).min())


def _cost(move: Move) -> tuple[bool, float, float]:
    return move.obstacle is not None, move.longest, move.total


def _is_settled(draft: Draft, stop: int) -> bool:
    past = draft.problem.crew.past
    return bool(past and past.is_settled[stop])


def _refuse_unsettling(draft: Draft, stop: int, taker: int) -> None:
    """Other rules may be broken on the way to a plan, but not the past or a lock."""
    problem, past = draft.problem, draft.problem.crew.past
    if _is_settled(draft, stop):
        raise InputError(f"{problem.names[stop]!r} {why_held(problem, stop)}")
    if past and past.is_closed[taker]:
        raise InputError(why_closed(problem, taker))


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
