"""A walk's events with their numbers and words. All that shows or writes a route starts here."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mtsp.model.clock import Clock, rounded_text
from mtsp.model.events import Event
from mtsp.model.measures import amount_text
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.walk import Walk
from mtsp.support.words import counted, joined

USUAL_KINDS = ("start", "stop", "end")
"""Of events. Any other is named by its kind, wherever it is shown."""
PLACELESS_KINDS = ("break",)
"""Nobody drives anywhere for these, and they follow from the rest of a route."""
_MOST_SENDERS = 3
_ANY_TIME = (0.0, math.inf)


class Visit(NamedTuple):
    event: Event
    order: int
    """Among the route's events; 0 at the start."""
    number: int | None
    """Among its stops, from 1."""
    place: int | None
    name: str
    """The place's, or else such as "on the way to Mill"."""
    so_far: float
    """The route's length on leaving."""

    @property
    def label(self) -> str:
        """Such as "Mill", "Reload at Yard" or "Break on the way to Mill"."""
        if self.event.kind in USUAL_KINDS:
            return self.name
        return f"{self.event.kind.title()} {'' if self.event.on_the_way else 'at '}{self.name}"

    @property
    def wait(self) -> float:
        return _between(self.event.arrival, self.event.start)

    @property
    def duration(self) -> float:
        return _between(self.event.start, self.event.end)


def _between(first: float, last: float) -> float:
    """Without the crumbs that subtraction leaves."""
    return round(last - first, 12 - int(math.log10(last))) if first < last < math.inf else 0.0


def itinerary(walk: Walk) -> list[Visit]:
    """An idle salesman has only a start, and an open route no end."""
    events, visits, stops = walk.events[: None if len(walk.stops) else 1], [], 0
    for order, event in enumerate(events):
        stops += event.kind == "stop"
        name = walk.problem.names[events[order + 1].place if event.on_the_way else event.place]
        visits.append(
            Visit(
                event,
                order,
                stops if event.kind == "stop" else None,
                None if event.kind in PLACELESS_KINDS else event.place,
                f"on the way to {name}" if event.on_the_way else name,
                _between(walk.leaves, event.end) if walk.leaves and event.end < math.inf else event.end,
            )
        )
    return visits


def kinds_in(walk: Walk) -> Counter[str]:
    """How many events it has of each unusual kind."""
    return Counter(event.kind for event in walk.events if event.kind not in USUAL_KINDS)


def count_texts(walk: Walk) -> list[str]:
    """Such as "5 stops", "2 reloads" and "1 break"."""
    return [counted(len(walk.stops), "stop"), *(counted(n, kind) for kind, n in kinds_in(walk).items())]


def time_spent(walk: Walk) -> dict[str, float]:
    """On driving, on waiting, and on each kind of event."""
    spent = defaultdict[str, float](float, driving=0.0, stop=0.0, waiting=0.0)
    for event in walk.events:
        spent["driving"] += event.driving
        spent["waiting"] += _between(event.arrival, event.start)
        spent[event.kind] += _between(event.start, event.end)
    return spent


def takes_on_goods(visits: Sequence[Visit]) -> bool:
    """After the start. Otherwise the load only falls, and needs few words."""
    return any(any(visit.event.collected) for visit in visits if visit.order)


def amounts_text(problem: Problem, amounts: Sequence[float]) -> str:
    """Empty for nothing."""
    measured = zip(amounts, problem.day.measures, strict=True)
    return ", ".join(amount_text(amount, measure) for amount, measure in measured if amount)


class Cargo(NamedTuple):
    """What happens to the goods at a visit. Each text is empty where there is nothing to say."""

    amount: str = ""
    """On a route that only delivers, this says it all."""
    words: str = ""
    on_board: str = ""

    @property
    def text(self) -> str:
        """All on one line."""
        left = f"; {self.on_board} on board" if self.words and self.on_board else ""
        return self.amount or self.words + left


def cargo_at(problem: Problem, visits: Sequence[Visit]) -> list[Cargo]:
    if not (problem.pickups or problem.pairs or takes_on_goods(visits)):
        return [Cargo(amounts_text(problem, visit.event.delivered)) for visit in visits]
    return [
        Cargo()
        if visit.place is None
        else Cargo("", _handling(problem, visit.event), _on_board(problem, visit.event))
        for visit in visits
    ]


def _handling(problem: Problem, event: Event) -> str:
    off, on = amounts_text(problem, event.delivered), amounts_text(problem, event.collected)
    if senders := _senders(problem, event.place):
        partly = "partly " if problem.day.loads[event.place].any() else ""
        off = f"{off or 'goods'} {partly}from {senders}"
    if (receiver := problem.crew.paired_with[event.place]) != NOWHERE:
        on = f"{on or 'goods'} for {problem.names[receiver]}"
    verbs = ("deliver", "collect") if event.kind == "stop" else ("unload", "load")
    return "; ".join(f"{verb} {what}" for verb, what in zip(verbs, (off, on), strict=True) if what)


def _on_board(problem: Problem, event: Event) -> str:
    return amounts_text(problem, event.load) or "nothing" if event.load and event.kind != "end" else ""


def _senders(problem: Problem, place: int) -> str:
    """Those who collect for it."""
    senders = np.flatnonzero(problem.crew.paired_with == place).tolist() if problem.pairs else []
    if len(senders) > _MOST_SENDERS:
        return counted(len(senders), "stop")
    return joined(problem.names[sender] for sender in senders) if senders else ""


def window_of(event: Event) -> tuple[float, float] | None:
    """None for any time. A shift is no window."""
    return None if event.kind in ("start", "end") or event.window == _ANY_TIME else event.window


def windows_of(problem: Problem, stop: int) -> list[tuple[float, float]]:
    """There are none for any time."""
    spans = problem.day.spans_at(stop).tolist()
    return [(opens, closes) for opens, closes in spans if (opens, closes) != _ANY_TIME]


def windows_at(problem: Problem, event: Event) -> list[tuple[float, float]]:
    """A stop has all of its own, and not only the one in use."""
    if window_of(event) is None:
        return []
    return windows_of(problem, event.place) if event.kind == "stop" else [event.window]


def windows_text(windows: Sequence[tuple[float, float]], clock: Clock | None) -> str:
    return ", ".join(clock.span_text(*window) for window in windows) if clock else ""


def stop_facts(problem: Problem, stop: int, clock: Clock | None) -> dict[str, str]:
    """What a stop asks for, on whichever route. Each is empty where there is nothing to say."""
    day, service, receiver = problem.day, problem.crew.service[stop], problem.crew.paired_with[stop]
    priority = problem.priorities[stop] if problem.priorities else 0
    return {
        "Window": windows_text(windows_of(problem, stop), clock),
        "Takes": rounded_text(service, problem.length_unit) if service else "",
        "Load": amounts_text(problem, day.loads[stop].tolist()),
        "Pickup": amounts_text(problem, day.pickups[stop].tolist()),
        "Deliver to": "" if receiver == NOWHERE else problem.names[receiver],
        "Receives from": _senders(problem, stop),
        "Needs": "; ".join(problem.needs[stop]) if problem.needs else "",
        "Priority": f"{priority:g}" if priority else "",
    }
