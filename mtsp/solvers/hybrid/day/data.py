"""A day's problem as the kernels see it. The nodes are the plain hybrid's, and then each route's base."""

from typing import Any, NamedTuple

import numpy as np

from mtsp.bounds.visits import visits_of
from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.metrics import Space, distance, legs_in
from mtsp.kernels.references import by_reference
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import profile_tables, space_of
from mtsp.model.neighbours import nearest
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.solvers.hybrid.data import distances_from_a_base, is_stop
from mtsp.solvers.hybrid.day.choice import either
from mtsp.solvers.hybrid.day.further.tables import DURATION, further_rules
from mtsp.solvers.hybrid.day.outset import outset_of
from mtsp.solvers.hybrid.districts import Ground
from mtsp.support.arrays import Floats, Ints

SERVICE, EARLIEST, LATEST = range(3)
LONGEST_STRING, _LONGEST_STRING_OF_PAIRS = 8, 4
_WAITING_SHARE, _SHORT_ROUTE = 0.4, 100
_NEAR = 48
# Neighbours in time are picked from those in space. To list them may take a quarter of a short run.
_CANDIDATES_A_STOP, _CANDIDATES_IN_ALL, _CANDIDATES_A_TICK = (20, 400), 2_000_000, 3000


@by_reference
class DayData(NamedTuple):
    space: Space
    """Without its matrix, so that one compilation serves problems with and without one."""
    stops: Ints
    """Without those that nobody can serve, and those that are past or locked."""
    settled: Floats
    """By route: how many stops it has of the latter."""
    place: Ints
    pace: Floats
    profile: Ints
    legs: Floats
    """By profile, origin and destination. Empty if they are computed."""
    own_legs: bool
    """Whether a leg may be another on another route."""
    owner: Ints
    near: Ints
    """By place: the stops that are nearest in space and in time."""
    from_base: Floats
    times: Floats
    """By node: its SERVICE, and the EARLIEST and LATEST start of that."""
    loads: Floats
    """By place and measure, in typical loads. A cap on stops is one more measure."""
    capacity: Floats
    unit: float
    """A typical leg: the scale of every temperature and price."""
    longest_visit: float
    """The most that one more stop can add to a route."""
    longest_string: int
    """Of the stops that a step removes in a row."""
    walking: float
    """Moves that walk whole routes get this much of their share, which is less where routes are long."""
    timed: bool
    metric: bool
    allow_idle: bool
    allow_unserved: bool
    ground: Ground
    worth: float
    """Of all the stops: their number, unless they have priorities."""
    further: Any
    """The `Further` rules, or None for kernels that know none of them."""
    lazy: bool = False
    """Whether heads and tails are renewed only when they are asked for."""


def day_data(problem: Problem, ground: Ground, ticks: float, *, further: bool) -> DayData:
    """For a run of so many ticks."""
    space, crew, day, m = space_of(problem), problem.crew, problem.day, problem.salesmen
    hopeless = crew.stops[np.isinf(visits_of(problem).least)]
    stops = crew.stops[~np.isin(crew.group[crew.stops], crew.group[hopeless])]
    stops, outset = stops[~crew.past.is_settled[stops]] if crew.past else stops, outset_of(problem)
    near, gaps = _kept_neighbours(problem, stops if len(stops) else crew.stops, ticks)
    gaps = gaps[stops, :3]
    gaps = gaps[gaps < space.impassable * crew.pace.min()]
    loads = np.column_stack([day.loads, np.ones(problem.size)])
    capacity = np.column_stack([day.capacity, np.maximum(0, crew.most_stops - outset.visits)])
    total = loads[crew.stops].sum(axis=0)
    binding = (capacity < total).any(axis=0)
    by_trip = bool(day.reloads or day.collects or crew.past)
    binding[:-1] &= not by_trip
    rules = further_rules(problem, near, outset, by_trip=by_trip) if further else None
    legs = profile_tables(problem) if problem.profiles or space.matrix is None else space.matrix[None]
    typical = total[binding] / len(crew.stops)
    # Half of the slack that a solution is checked with.
    latest = np.concatenate([day.latest, outset.latest, day.closes, np.full(m, np.inf)])
    latest *= 1 + TIME_SLACK / 2
    earliest = np.concatenate([day.earliest, outset.earliest, np.zeros(2 * m)])
    service = np.concatenate([crew.service, outset.elapsed, np.zeros(m), np.full(m, day.reload_time)])
    paired = min(1.0, 2 * float((crew.deliver_to[crew.stops] != NOWHERE).mean()))
    from_base = distances_from_a_base(problem)
    way_out = from_base[stops][from_base[stops] < space.impassable] * crew.pace.mean()
    return DayData(
        ground=ground,
        space=space._replace(matrix=None),
        stops=stops,
        settled=outset.visits,
        place=np.concatenate([np.arange(problem.size, dtype=np.int32), outset.place, crew.ends, crew.starts]),
        pace=crew.pace,
        profile=crew.profiles if problem.profiles else np.zeros(m, np.int32),
        legs=legs,
        own_legs=bool(problem.profiles or day.reloads),
        owner=crew.owner,
        near=near,
        from_base=from_base,
        times=np.column_stack([service, earliest, latest]),
        loads=np.ascontiguousarray(loads[:, binding] / typical),
        capacity=np.ascontiguousarray(capacity[:, binding] / typical * (1 + LOAD_SLACK / 2)),
        unit=next((float(some.mean()) for some in (gaps, way_out, crew.service) if some.any()), 1.0),
        longest_visit=_longest_visit(problem),
        longest_string=round(LONGEST_STRING + (_LONGEST_STRING_OF_PAIRS - LONGEST_STRING) * paired),
        walking=min(1.0, _SHORT_ROUTE * m / len(crew.stops)),
        timed=day.timed,
        metric=problem.matrix is None and not (space.rounded or (rules and rules.intricate)),
        allow_idle=problem.allow_idle,
        allow_unserved=problem.allow_unserved,
        worth=float(rules.worth[stops].sum() if rules else len(stops)),
        further=rules,
    )


@step
def base_of(data: DayData, route: int) -> int:
    """The node for its reloads, which is in no list."""
    return data.space.size + 2 * len(data.pace) + route


@step
def leg_on(data: DayData, route: int, a: int, b: int) -> float:
    """The distance between two nodes for the salesman of `route`."""
    origin, destination = data.place[unsigned(a)], data.place[unsigned(b)]
    if min(origin, destination) == NOWHERE or not (is_stop(data, min(a, b)) or b == base_of(data, route)):
        return 0.0
    if len(data.legs):
        return data.legs[unsigned(data.profile[unsigned(route)]), unsigned(origin), unsigned(destination)]
    return distance(data.space, origin, destination)


@step
def legs_through(data: DayData, route: int, a: int, stop: int, b: int) -> tuple[float, float]:
    """From one node to a stop, and on to another, which may be NOWHERE. Quicker than `leg_on` twice."""
    origin, at, destination = unsigned(data.place[unsigned(a)]), unsigned(stop), data.place[unsigned(b)]
    goes_on, profile = destination != NOWHERE, unsigned(data.profile[unsigned(route)])
    if len(data.legs):
        there = data.legs[profile, origin, at]
        onward = data.legs[profile, at, unsigned(destination)] if goes_on else 0.0
    else:
        there = distance(data.space, origin, at)
        onward = distance(data.space, at, destination) if goes_on else 0.0
    return there, onward


@step
def _one(data: DayData, stop: int) -> float:
    return 1.0


@step
def _by_priority(data: DayData, stop: int) -> float:
    return data.further.worth[unsigned(stop)]


@step
def _no_overtime(data: DayData, route: int, length: float) -> float:
    return 0.0


@step
def _beyond_own_hours(data: DayData, route: int, length: float) -> float:
    return max(0.0, length - data.further.limits[unsigned(route), DURATION])


worth_of, overtime = either(_one, _by_priority), either(_no_overtime, _beyond_own_hours)


def _longest_visit(problem: Problem) -> float:
    crew, space = problem.crew, space_of(problem)
    if problem.matrix is None:  # No leg is longer than two from the depot.
        leg = 2 * legs_in(space, problem.depot, np.arange(problem.size)).max()
    else:
        leg = max(legs.max(where=np.isfinite(legs), initial=0.0) for legs in problem.matrices)
    day = problem.day
    waiting = day.spans[:, 0].max() + (day.break_opens + day.break_time).max()
    waiting += max(crew.past.free.max(), crew.past.ready.max()) if crew.past else 0.0
    reloading = 2 * (leg * crew.pace.max() + day.reload_time) if day.reloads else 0.0
    return float(2 * leg * crew.pace.max() + crew.service.max() + waiting + reloading)


def _kept_neighbours(problem: Problem, stops: Ints, ticks: float) -> tuple[Ints, Floats]:
    """Searches for several numbers of salesmen share them."""
    crew, day = problem.crew, problem.day
    wanted = int(
        np.clip(min(_CANDIDATES_IN_ALL, _CANDIDATES_A_TICK * ticks) / problem.size, *_CANDIDATES_A_STOP)
    )
    wanted = wanted if day.timed else min(wanted, _NEAR)
    tables = (table.tobytes() for table in (stops, crew.service, day.earliest, day.latest))
    return problem.shared(lambda one: _neighbours(one, stops, wanted), (wanted, crew.pace.mean(), *tables))


def _neighbours(problem: Problem, stops: Ints, wanted: int) -> tuple[Ints, Floats]:
    """By Vidal's proximity: the leg, some of the waiting that it forces, and all of the lateness."""
    crew, day, space = problem.crew, problem.day, space_of(problem)
    own, others = np.arange(problem.size)[:, None], nearest(problem, wanted, among=stops)

    def proximity(first: np.ndarray, second: np.ndarray) -> Floats:
        leg = legs_in(space, first, second) * crew.pace.mean()
        between = leg + crew.service[first]
        waiting = np.maximum(0.0, day.earliest[second] - between - day.latest[first])
        return (
            leg
            + _WAITING_SHARE * waiting
            + np.maximum(0.0, day.earliest[first] + between - day.latest[second])
        )

    gaps = np.minimum(proximity(own, others), proximity(others, own))
    order = np.argsort(gaps, axis=1, kind="stable")[:, :_NEAR]
    return np.take_along_axis(others, order, axis=1), np.take_along_axis(gaps, order, axis=1)
