"""A route as what happens on it. Whatever is shown or written is made from these."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Literal, NamedTuple

from mtsp.model.day import TIME_SLACK

if TYPE_CHECKING:
    from mtsp.model.walk import Walk

Kind = Literal["start", "stop", "reload", "break", "end"]


class Event(NamedTuple):
    """Moments are in the problem's `length_unit`, for `clock_of(problem)`. Amounts are by measure."""

    kind: Kind
    place: int
    """For a break on the way, the place before it."""
    leg: float
    distance: float | None
    """From the place before, by the metric and by the table of distances. A break has none of its own."""
    driving: float
    """Since the event before."""
    arrival: float
    start: float
    """After any waiting."""
    end: float
    delivered: tuple[float, ...]
    collected: tuple[float, ...]
    """What is put off and taken on, at the base too."""
    load: tuple[float, ...]
    """On board at its end."""
    window: tuple[float, float]
    """The one that it uses, or the last that it misses. The shift, at the start and the end."""
    late: float
    on_the_way: bool = False


def events_of(walk: Walk) -> list[Event]:
    """In order. An open route has no end."""
    day, who, count = walk.problem.day, walk.salesman, len(walk.places)
    places, legs, driving = walk.places.tolist(), [0.0, *walk.legs.tolist()], [0.0, *walk.driving.tolist()]
    far = [None] * count if walk.distances is None else [0.0, *walk.distances.tolist()]
    off, on, load = (list(map(tuple, amounts.tolist())) for amounts in (*walk.handled, walk.on_board))
    ends = (walk.leaves + walk.departures).tolist()
    shift = float(day.opens[who]), float(day.closes[who])
    events = [
        Event(
            "start",
            places[0],
            0.0,
            far[0],
            0.0,
            ends[0],
            ends[0],
            ends[0],
            off[0],
            on[0],
            load[0],
            shift,
            0.0,
        )
    ]
    for at, (wait, service) in enumerate(
        zip(walk.waits[1:].tolist(), walk.service[1:].tolist(), strict=True), 1
    ):
        place, arrival = places[at], ends[at - 1] + driving[at]
        start = arrival + wait
        if walk.rest and walk.rest.leg == at - 1:
            events.append(_break(walk, events[-1], place, driving[at]))
            driving[at] -= events[-1].driving
            arrival = events[-1].end + driving[at]
            start = max(arrival, ends[at] - service)
        kind: Kind = "end" if at > len(walk.activities) else "reload" if place == places[0] else "stop"
        window = shift if kind == "end" else _window_at(walk, place, start)
        late = start - window[1] if len(walk.stops) and start > window[1] * (1 + TIME_SLACK) else 0.0
        moments, amounts = (arrival, start, max(start, ends[at])), (off[at], on[at], load[at])
        events.append(Event(kind, place, legs[at], far[at], driving[at], *moments, *amounts, window, late))
    return events


def _window_at(walk: Walk, place: int, start: float) -> tuple[float, float]:
    if not walk.problem.windows:
        return 0.0, math.inf
    spans = walk.problem.day.spans_at(place).tolist()
    opens, closes = next((span for span in spans if start <= span[1] * (1 + TIME_SLACK)), spans[-1])
    return opens, closes


def _break(walk: Walk, before: Event, towards: int, driving: float) -> Event:
    assert walk.rest
    day, start = walk.problem.day, max(before.end, walk.leaves + walk.rest.start)
    driven, nothing = start - before.end, (0.0,) * len(before.load)
    has_left, has_arrived = driven > start * TIME_SLACK, driven >= driving - start * TIME_SLACK
    driven = 0.0 if not has_left else driving if has_arrived else driven
    return Event(
        kind="break",
        place=towards if has_left and has_arrived else before.place,
        leg=0.0,
        distance=None if walk.distances is None else 0.0,
        driving=driven,
        arrival=min(start, before.end + driven),
        start=start,
        end=start + walk.rest.time,
        delivered=nothing,
        collected=nothing,
        load=before.load,
        window=(float(day.break_opens[walk.salesman]), float(day.break_closes[walk.salesman])),
        late=0.0,
        on_the_way=has_left and not has_arrived,
    )
