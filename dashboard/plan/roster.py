"""The plan as a table: a row a salesman, and under the chosen one his stops."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import jinja2
import streamlit as st

from mtsp.bounds.reasons import unserved_reasons
from mtsp.model.clock import Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.itinerary import (
    USUAL_KINDS,
    cargo_at,
    count_texts,
    itinerary,
    windows_at,
    windows_text,
)
from mtsp.model.places import NOWHERE
from mtsp.model.rules.loads import load_texts
from mtsp.model.solution import Draft
from mtsp.model.walk import Walk, walk_routes
from mtsp.planning.moves import best_places
from mtsp.planning.under_way import now_of, salesman_state, stop_states
from mtsp.plots import route_colour
from mtsp.plots.selection import Selection, salesman_code

from .day import Day

_HERE = Path(__file__).parent
_TEMPLATE = jinja2.Template((_HERE / "roster.html").read_text("utf-8"), autoescape=True, trim_blocks=True)
_SCRIPT = (_HERE / "roster.js").read_text("utf-8")
_MOST_ROWS = 500
_REMARKS = {"failed": "failed", "next": "on the way"}


def show_roster(day: Day, draft: Draft, clock: Clock | None, styles: Sequence[int]) -> None:
    problem, walks = draft.problem, walk_routes(draft.problem, enumerate(draft.activities[:_MOST_ROWS]))
    selection = day.selection
    routes = [
        _route(draft, walk, clock)
        | {"colour": route_colour(styles[k]), "chosen": k == selection.salesman}
        | {"stops": list(_stops(draft, walk, clock, selection)) if k == selection.salesman else []}
        for k, walk in enumerate(walks)
    ]
    reasons = unserved_reasons(draft) if problem.allow_unserved else {}
    if selection.stop in reasons and best_places(draft, selection.stop):  # Such as a new order.
        del reasons[selection.stop]
    unserved = [(stop, problem.names[stop], reasons.get(stop, "")) for stop in draft.unserved[:_MOST_ROWS]]
    markup = _TEMPLATE.render(
        routes=routes,
        unserved=unserved,
        more=len(draft.routes) + len(draft.unserved) - len(routes) - len(unserved),
        timed=clock,
        chosen=selection.stop,
        movable=not day.worker,
    )

    def sent(event: str) -> Any:
        return st.session_state["roster"].get(event)

    def move() -> None:
        if sent("move"):
            day.move(*sent("move"))

    component = st.components.v2.component("mtsp_roster", js=_SCRIPT, isolate_styles=False)
    component(key="roster", data=markup, on_pick_change=lambda: day.select(sent("pick")), on_move_change=move)


def distance_text(draft: Draft, walks: Sequence[Walk]) -> str:
    """Empty where it is not known, or is the length itself."""
    problem = draft.problem
    if problem.distances is not None:
        far = sum(math.fsum(walk.distances) for walk in walks if walk.distances is not None)
        return rounded_text(far, problem.distance_unit)
    far = sum(math.fsum(walk.legs) for walk in walks)
    return rounded_text(far, problem.unit) if problem.has_speed else ""


def _route(draft: Draft, walk: Walk, clock: Clock | None) -> dict[str, Any]:
    problem, salesman = draft.problem, walk.salesman
    row = {"code": salesman_code(salesman), "number": salesman + 1, "name": route_name(problem, salesman)}
    row["state"] = {"locked": "Locked", "out": "Out"}.get(salesman_state(draft, salesman), "")
    start, end = (problem.names[place] for place in walk.places[[0, -1]])
    if not len(walk.stops):
        return row | {"length": "Idle", "facts": f"Stays at {start}"}
    bases = f"from {start}" if start == end or problem.crew.ends[salesman] == NOWHERE else f"{start} to {end}"
    no_break = "no break owed" if problem.day.break_time[salesman] and not walk.rest else ""
    facts = (*count_texts(walk), no_break, distance_text(draft, [walk]), bases)
    shares = (
        100 * load / most if most else 0
        for load, most in zip(walk.load, problem.day.capacity[salesman], strict=True)
    )
    return row | {
        "times": f"{clock.text(walk.leaves)}–{clock.text(walk.leaves + walk.length)}" if clock else "",
        "length": rounded_text(walk.length, problem.length_unit),
        "facts": " · ".join(filter(None, facts)),
        "loads": list(zip(load_texts(problem, walk), (round(share, 3) for share in shares), strict=True)),
        "broken": salesman in draft.breaches,
    }


def _stops(draft: Draft, walk: Walk, clock: Clock | None, selection: Selection) -> Iterator[dict[str, Any]]:
    problem, unit = draft.problem, draft.problem.length_unit
    visits = itinerary(walk) if len(walk.stops) else []
    cargo, states, now = cargo_at(problem, visits), stop_states(draft), now_of(draft)
    pins = dict(problem.assigned)
    chosen = next((visit.order for visit in visits if visit.number and visit.place == selection.stop), 0)
    first = max(0, min(chosen - _MOST_ROWS // 2, len(visits) - _MOST_ROWS))
    for visit in visits[first : first + _MOST_ROWS]:
        event, wait, is_usual = visit.event, rounded_text(visit.wait, unit), visit.event.kind in USUAL_KINDS
        remarks = [] if is_usual or not visit.duration else [rounded_text(visit.duration, unit)]
        if wait != rounded_text(0, unit):
            remarks.append(f"waits {wait}")
        state = states.get(event.place, "") if visit.number else ""
        if state in _REMARKS:
            remarks.append(_REMARKS[state])
        elif visit.number and event.place in pins:
            remarks.append("pinned")
        yield {
            "code": visit.place if visit.number else None,
            "position": visit.number and visit.number - 1,
            "state": state,
            "past": state != "next" and bool(state or (now is not None and event.end < now)),
            "look": "" if visit.number else "minor" if is_usual else "between",
            "time": clock.text(event.arrival) if clock else rounded_text(event.arrival, unit),
            "late": event.late,
            "name": visit.label,
            "remark": ", ".join(remarks),
            "cargo": cargo[visit.order],
            "window": windows_text(windows_at(problem, event), clock).split(", "),
        }
