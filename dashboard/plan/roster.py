"""The plan as a table: a row a salesman, and under the chosen one his stops."""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import jinja2
import streamlit as st

from mtsp.bounds.reasons import unserved_reasons
from mtsp.io.write.itinerary import itinerary
from mtsp.model.clock import Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.day import TIME_SLACK
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.rules.loads import load_text, load_texts
from mtsp.model.solution import Draft
from mtsp.model.walk import Walk, walk_routes
from mtsp.plots import route_colour
from mtsp.plots.selection import Selection, salesman_code
from mtsp.support.words import counted

_HERE = Path(__file__).parent
_TEMPLATE = jinja2.Template((_HERE / "roster.html").read_text("utf-8"), autoescape=True, trim_blocks=True)
_SCRIPT = (_HERE / "roster.js").read_text("utf-8")
_MOST_ROWS = 500


def show_roster(
    draft: Draft,
    clock: Clock | None,
    styles: Sequence[int],
    selection: Selection,
    on_pick: Callable[[Any], None],
) -> None:
    problem, walks = draft.problem, walk_routes(draft.problem, enumerate(draft.routes[:_MOST_ROWS]))
    routes = [
        _route(draft, walk, clock)
        | {"colour": route_colour(styles[k]), "chosen": k == selection.salesman}
        | {"stops": list(_stops(draft, k, clock, selection)) if k == selection.salesman else []}
        for k, walk in enumerate(walks)
    ]
    reasons = unserved_reasons(draft) if problem.allow_unserved else {}
    unserved = [(stop, problem.names[stop], reasons.get(stop, "")) for stop in draft.unserved[:_MOST_ROWS]]
    markup = _TEMPLATE.render(
        routes=routes,
        unserved=unserved,
        more=len(draft.routes) + len(draft.unserved) - len(routes) - len(unserved),
        timed=clock,
        problem=problem,
        chosen=selection.stop,
    )
    component = st.components.v2.component("mtsp_roster", js=_SCRIPT, isolate_styles=False)
    component(
        key="roster", data=markup, on_pick_change=lambda: on_pick(st.session_state["roster"].get("pick"))
    )


def distance_text(draft: Draft, walks: Sequence[Walk]) -> str:
    """Empty where it is not known, or is the length itself."""
    problem = draft.problem
    if problem.distances is not None:
        far = sum(math.fsum(walk.distances) for walk in walks if walk.distances is not None)
        return rounded_text(far, problem.distance_unit)
    far = sum(math.fsum(walk.legs) for walk in walks)
    return rounded_text(far, problem.unit) if problem.has_speed else ""


def stop_facts(problem: Problem, stop: int, clock: Clock | None) -> dict[str, str]:
    """Each is empty where there is nothing to say."""
    day, service = problem.day, problem.crew.service[stop]
    return {
        "Window": clock.span_text(day.earliest[stop], day.latest[stop]) if clock else "",
        "Takes": rounded_text(service, problem.length_unit) if service else "",
        "Load": load_text(problem, stop),
    }


def _route(draft: Draft, walk: Walk, clock: Clock | None) -> dict[str, Any]:
    problem, salesman = draft.problem, walk.salesman
    row = {"code": salesman_code(salesman), "number": salesman + 1, "name": route_name(problem, salesman)}
    start, end = (problem.names[place] for place in walk.places[[0, -1]])
    if not len(walk.stops):
        return row | {"length": "Idle", "facts": f"Stays at {start}"}
    bases = f"from {start}" if start == end or problem.crew.ends[salesman] == NOWHERE else f"{start} to {end}"
    facts = (counted(len(walk.stops), "stop"), distance_text(draft, [walk]), bases)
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


def _stops(
    draft: Draft, salesman: int, clock: Clock | None, selection: Selection
) -> Iterator[dict[str, Any]]:
    problem, day, unit = draft.problem, draft.problem.day, draft.problem.length_unit
    visits = itinerary(draft, salesman) if draft.routes[salesman] else []
    chosen = next((visit.order for visit in visits if visit.place == selection.stop), 0)
    first = max(0, min(chosen - _MOST_ROWS // 2, len(visits) - _MOST_ROWS))
    for visit in visits[first : first + _MOST_ROWS]:
        place, arrives, wait = visit.place, visit.leaves + visit.arrival, rounded_text(visit.wait, unit)
        remarks = [f"waits {wait}"] if wait != rounded_text(0, unit) else []
        if problem.crew.owner[place] != ANYBODY:
            remarks.append("pinned")
        yield {
            "code": place if visit.role == "stop" else None,
            "time": clock.text(arrives) if clock else rounded_text(arrives, unit),
            "late": arrives > day.latest[place] * (1 + TIME_SLACK),
            "name": visit.name,
            "remark": ", ".join(remarks),
        } | stop_facts(problem, place, clock)
