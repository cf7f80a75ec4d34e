"""What changes from one plan to another."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from mtsp.kernels.fitness import TOLERANCE
from mtsp.model.clock import Clock, clock_of
from mtsp.model.crew import route_name
from mtsp.model.solution import Draft
from mtsp.model.stored import Plan, StoredRoute, carry, stored
from mtsp.model.units import seconds_in
from mtsp.model.walk import Walk


class Handover(NamedTuple):
    name: str
    stop: int | None
    """In the later plan's problem. None if it is absent."""
    giver: str | None
    """None if the earlier plan did not serve it."""
    taker: str | None
    """None if the later plan does not."""


class Retimed(NamedTuple):
    name: str
    stop: int
    before: float
    after: float
    """The arrival, in `length_unit` since midnight."""

    @property
    def by(self) -> float:
        return self.after - self.before


@dataclass(frozen=True)
class Difference:
    handovers: tuple[Handover, ...]
    """Every stop that is not with whom it was."""
    retimed: tuple[Retimed, ...]
    """The arrivals that move enough to show on a clock, the greatest move first."""
    changed: tuple[int, ...]
    """The later plan's salesmen whose sheet differs at all."""
    gone: tuple[str, ...]
    """The earlier plan's salesmen who had stops, and are absent."""
    returning: int
    """How many stops both plans serve."""
    kept: int
    """How many of those have the same salesman."""
    _gains: dict[int, list[Handover]]
    _losses: dict[int, list[Handover]]

    @property
    def changed_hands(self) -> int:
        return self.returning - self.kept

    def gains(self, salesman: int) -> tuple[Handover, ...]:
        return tuple(self._gains.get(salesman, ()))

    def losses(self, salesman: int) -> tuple[Handover, ...]:
        return tuple(self._losses.get(salesman, ()))

    def __repr__(self) -> str:
        return (
            f"<Difference: {self.changed_hands:,} of {self.returning:,} stops changed hands, "
            f"{len(self.retimed):,} arrivals moved, {len(self.changed):,} sheets changed>"
        )


def difference(before: Plan, after: Draft) -> Difference:
    """The plans may be for different problems: stops and salesmen are matched by name."""
    problem, carried, later = after.problem, carry(before, after.problem), stored(after).routes
    now = {call.position: (who, call) for who, route in enumerate(later) for call in route.calls}
    earlier, is_moved = carried.plan, partial(_is_moved, problem.length_unit)
    handovers, retimed, gone = list[Handover](), list[Retimed](), list[str]()
    gains: dict[int, list[Handover]] = {}
    losses: dict[int, list[Handover]] = {}
    same, returning, kept = {who for who, route in enumerate(later) if not route.calls}, 0, 0

    def hand_over(handover: Handover, giver: int | None, taker: int | None) -> None:
        handovers.append(handover)
        for by_salesman, who in ((losses, giver), (gains, taker)):
            if who is not None:
                by_salesman.setdefault(who, []).append(handover)

    walks = (earlier.source.walks(), after.walks()) if earlier.source else None
    for number, (route, places, giver) in enumerate(
        zip(earlier.routes, carried.places, carried.salesmen, strict=True)
    ):
        label = route.salesman or f"Route {number + 1}" if giver is None else route_name(problem, giver)
        if giver is None and route.calls:
            gone.append(label)
        for call, stop in zip(route.calls, places, strict=True):
            if stop is None or stop not in now:
                hand_over(Handover(call.name, stop, label, None), giver, None)
                continue
            taker, (name, _, arrival, _) = now[stop]
            returning, kept = returning + 1, kept + (taker == giver)
            if taker != giver:
                hand_over(Handover(name, stop, label, route_name(problem, taker)), giver, taker)
            if call.arrival is not None and arrival is not None and is_moved(call.arrival, arrival):
                retimed.append(Retimed(name, stop, call.arrival, arrival))
        if giver is not None and route.calls:
            is_same = _is_same_route(route, places, later[giver], problem.length_unit)
            if is_same and (walks is None or _sheet(walks[0][number]) == _sheet(walks[1][giver])):
                same.add(giver)
            else:
                same.discard(giver)
    for stop, (taker, call) in now.items():
        if stop not in carried.returning:
            hand_over(Handover(call.name, stop, None, route_name(problem, taker)), None, taker)
    retimed.sort(key=lambda one: -abs(one.by))
    changed = tuple(who for who in range(problem.salesmen) if who not in same)
    return Difference(tuple(handovers), tuple(retimed), changed, tuple(gone), returning, kept, gains, losses)


def _is_moved(unit: str, before: float | None, after: float | None) -> bool:
    """Files have times to the minute, so half of one is no move."""
    if before is None or after is None or before == after:
        return False
    if per_unit := seconds_in(unit):
        return abs(after - before) * per_unit > 30.001
    return abs(after - before) > TOLERANCE * min(before, after)


def _is_same_route(old: StoredRoute, places: tuple[int | None, ...], new: StoredRoute, unit: str) -> bool:
    return (
        places == tuple(call.position for call in new.calls)
        and not _is_moved(unit, old.departure, new.departure)
        and not any(
            was.after_reload != call.after_reload or _is_moved(unit, was.arrival, call.arrival)
            for was, call in zip(old.calls, new.calls, strict=True)
        )
    )


def _sheet(walk: Walk) -> list[object]:
    """All that a salesman is told: where, when, which goods, and the user's own columns."""
    problem, clock = walk.problem, clock_of(walk.problem) or Clock(walk.problem.length_unit)
    points, is_finite = problem.coordinates, walk.length < math.inf
    return [
        (
            (event.kind, problem.names[event.place], event.delivered, event.collected, event.window),
            None if points is None else points[event.place].tolist(),
            [clock.text(moment) for moment in (event.start, event.end) if is_finite],
            {title: cells[event.place] for title, cells in problem.columns.items() if cells[event.place]},
        )
        for event in walk.events
    ]
