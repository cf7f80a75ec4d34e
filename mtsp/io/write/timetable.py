"""The exact times in a plan's JSON, from which a later plan takes its past."""

from typing import Any

from mtsp.io.write.saved import finite
from mtsp.model.clock import Clock
from mtsp.model.itinerary import Visit
from mtsp.model.under_way import Step, Timetable, UnderWay, checked_steps


def exact_moments(routes: list[list[Visit]], clock: Clock) -> list[list[list[float | None]]]:
    """For each event its arrival, start and end, which the events give only to the minute."""
    events = ((visit.event for visit in visits) for visits in routes)
    return [
        [[finite(clock.offset + moment) for moment in (one.arrival, one.start, one.end)] for one in own]
        for own in events
    ]


def read_timetable(report: dict[str, Any], under_way: UnderWay | None) -> Timetable | None:
    """None if it has none, or none that fits its routes, which may have been edited."""
    try:
        steps = []
        for events, moments, route in zip(report["events"], report["moments"], report["routes"], strict=True):
            if [event["place"] for event in events if event["kind"] == "stop"] != route:
                return None
            own = (_step(event, *times) for event, times in zip(events, moments, strict=True))
            steps.append(checked_steps(own) if route else ())
        salesmen = tuple(str(name) for name, _ in zip(report["salesman_names"], steps, strict=True))
        return Timetable(str(report["unit"]), salesmen, tuple(steps), under_way)
    except (KeyError, TypeError, AttributeError, ValueError):
        return None


def _step(event: dict[str, Any], arrival: float, start: float, end: float) -> Step:
    delivered, collected = (tuple(event.get(key, {}).items()) for key in ("delivered", "collected"))
    name = event["name"] if event["kind"] == "stop" else ""
    return Step(event["kind"], name, arrival, start, end, delivered, collected)
