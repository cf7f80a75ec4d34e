"""The one place where a route is measured. Kernels keep their own fast forms, which are tested against it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mtsp.model.day import LOAD_SLACK
from mtsp.model.distances import legs, own_legs
from mtsp.model.events import Event, events_of
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.resuming import not_yet_left, resumed
from mtsp.model.timing import Rest, on_the_clock
from mtsp.support.arrays import Floats, Ints, Longs

Stops = Sequence[int] | np.ndarray


@dataclass(frozen=True, eq=False)
class Walk:
    """A route from its start to its end. Times are in the problem's `length_unit`, counted from the start."""

    problem: Problem
    salesman: int
    places: Ints
    """The start, the activities and, unless the route is open, the end."""
    activities: Ints
    """The stops, and the start for each reload."""
    stops: Ints
    legs: Floats
    """From each place to the next, by the problem's metric."""
    distances: Floats | None
    """The same legs by the problem's table of distances, if it has one."""
    pace: float
    service: Floats
    """At each place, a reload's time included."""
    waits: Floats
    """On the way to each place's service, for a window of its own or of the break."""
    leaves: float = 0.0
    """The moment of the start, under windows, shifts or breaks."""
    rest: Rest | None = None
    """The break, if one is owed."""
    settled: int = 0
    """So many of its legs are past, with the places that they lead to."""
    timed_driving: Floats | None = None
    """With a past: how long each leg took or takes, delays included."""

    @cached_property
    def length(self) -> float:
        at_stops = math.fsum(self.service.tolist()) + float(self.waits.sum())
        legs, pace = (self.legs, self.pace) if self.timed_driving is None else (self.timed_driving, 1.0)
        return math.fsum(legs.tolist()) * pace + at_stops + (self.rest.time if self.rest else 0.0)

    @property
    def driving(self) -> Floats:
        """What each leg adds to the length."""
        return self.legs * self.pace if self.timed_driving is None else self.timed_driving

    @property
    def driven(self) -> Floats:
        """What each leg adds to the distance that a salesman's limits are about."""
        return self.legs if self.distances is None else self.distances

    @property
    def departures(self) -> Floats:
        spent = np.append(0.0, self.driving) + self.waits + self.service
        if self.rest:
            spent[self.rest.leg + 1] += self.rest.time
        return np.cumsum(spent)

    @property
    def arrivals(self) -> Floats:
        """A break counts as part of the way there."""
        return self.departures - self.service - self.waits

    @property
    def reloads(self) -> Longs:
        """Their positions in `places`."""
        return np.flatnonzero(self.activities == self.places[0]) + 1

    @property
    def trip_distances(self) -> Floats:
        return np.add.reduceat(self.driven, np.append(0, self.reloads[self.reloads < len(self.legs)]))

    @property
    def stops_ahead(self) -> Ints:
        """Those that are not past."""
        ahead = self.activities[self.settled :]
        return ahead[ahead != self.places[0]]

    @cached_property
    def handled(self) -> tuple[Floats, Floats]:
        """By place and measure: what is put off, and what is then taken on."""
        day, places = self.problem.day, self.places
        off, on = day.loads[places], day.pickups[places]
        at_base, for_the_base = np.append(0, self.reloads), on.copy()
        loaded = np.add.reduceat(off, at_base)
        if self.problem.pairs:
            givers, receivers = self.pairs
            for_the_base[givers] = 0.0
            np.add.at(off, receivers, on[givers])
            past = places[: self.settled + 1]  # Its goods stay on board, even if the receiver is left out.
            for_the_base[: len(past)][self.problem.crew.paired_with[past] != NOWHERE] = 0.0
        unloaded = np.add.reduceat(for_the_base, at_base)
        if self.settled and self.problem.crew.past:  # What was loaded and is not delivered comes back.
            were = self.problem.crew.past.begun[self.salesman].loaded
            surplus = np.maximum(0.0, were - loaded[: len(were)])
            loaded[: len(were)] += surplus
            unloaded[: len(were)] += surplus
        on[at_base], off[at_base[1:]] = loaded, unloaded[:-1]
        if len(places) > len(self.activities) + 1:
            off[-1] = unloaded[-1]
        return off, on

    @property
    def pairs(self) -> tuple[Longs, Longs]:
        """The positions in `places` of the stops that collect for a later one, and of those receivers."""
        position = {place: at for at, place in enumerate(self.places.tolist())}
        wanted = self.problem.crew.paired_with[self.places].tolist()
        receivers = np.array([position.get(place, 0) for place in wanted])
        givers = np.flatnonzero(receivers > np.arange(len(wanted)))
        return givers, receivers[givers]

    @cached_property
    def on_board(self) -> Floats:
        """By place and measure, on leaving."""
        off, on = self.handled
        load = np.cumsum(on - off, axis=0)
        return np.where(
            load > LOAD_SLACK * np.maximum.accumulate(load) / 100, load, 0.0
        )  # Rounding's crumbs.

    @cached_property
    def load(self) -> Floats:
        """By measure, the most that is on board at once."""
        day = self.problem.day
        if day.collects or day.reloads or self.settled:
            return self.on_board.max(axis=0)
        return day.loads[self.places].sum(axis=0)

    @cached_property
    def events(self) -> list[Event]:
        return events_of(self)


def places_of(problem: Problem, salesman: int, stops: Stops) -> Ints:
    start, end = problem.crew.starts[salesman], problem.crew.ends[salesman]
    if not len(stops):  # An idle salesman stays put.
        return np.array([start, start])
    return np.concatenate([[start], stops] if end == NOWHERE else [[start], stops, [end]])


def walk_routes(problem: Problem, routes: Iterable[tuple[int, Stops]]) -> list[Walk]:
    """A walk for each salesman and his activities. All are measured at once, since there may be thousands."""
    crew, past, paths = problem.crew, problem.crew.past, []
    for salesman, stops in routes:
        whole = None
        if past and salesman in past.begun:
            whole = past.whole(
                salesman, np.asarray(stops, np.int32), crew.starts[salesman], crew.ends[salesman]
            )
        stops = stops if whole is None else whole
        paths.append((salesman, len(stops), whole is not None, places_of(problem, salesman, stops)))
    places, day = np.concatenate([path for *_, path in paths]), problem.day
    driven, served = legs(problem, places[:-1], places[1:]), crew.service[places]
    far = None if problem.distances is None else problem.distances[places[:-1], places[1:]]
    walks, end, no_waits = [], 0, np.zeros(len(places))
    for salesman, count, has_a_past, path in paths:
        first, end = end, end + len(path)
        between, activities = slice(first, end - 1), path[1 : count + 1]
        stops = activities
        if day.reloads:
            served[first + 1 : first + count + 1][activities == path[0]] = day.reload_time
            stops = activities[activities != path[0]]
        walk = Walk(
            problem=problem,
            salesman=salesman,
            places=path,
            activities=activities,
            stops=stops,
            legs=own_legs(problem, salesman, path[:-1], path[1:]) if problem.profiles else driven[between],
            distances=None if far is None else far[between],
            pace=float(crew.pace[salesman]),
            service=served[first:end],
            waits=no_waits[first:end],
        )
        if past and has_a_past:
            walk = resumed(past, walk)
        elif day.timed and walk.length < math.inf:
            walk = not_yet_left(past, walk) if past else on_the_clock(day, walk)
        walks.append(walk)
    return walks


def breaches_of(problem: Problem, walk: Walk) -> list[str]:
    """A sentence for each rule that the route breaks. One that cannot be driven has no times to judge."""
    rules = [rule for rule in problem.rules if walk.length < math.inf or not rule.is_about_time]
    if walk.settled and not len(walk.stops_ahead):
        rules = [rule for rule in rules if rule.holds_on_the_way_home]
    return [breach for rule in rules if (breach := rule.breach(problem, walk))]
