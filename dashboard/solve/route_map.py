"""The live route plot and its switches."""

from time import monotonic
from typing import NamedTuple

import streamlit as st

from mtsp import Problem, Solution
from mtsp.documents.jobs.worker import Worker
from mtsp.documents.showing import AnyRun, Showing
from mtsp.model.territories import overlap_text
from mtsp.plots import route_figure
from mtsp.plots.routes import MOST_DETAILED, bare_figure, styles_by_bearing
from mtsp.plots.sketch import Stroke, route_strokes, trial_stroke
from mtsp.plots.trial import leg_keys, other_legs
from mtsp.support.arrays import Longs

from ..chart import Click, encode, live_chart, street_map_toggle
from ..desk import desk_of

# Large maps are redrawn less often, so that the browser stays free to answer the user.
_STOPS_DRAWN_A_SECOND = 300_000
_FULL_HEIGHT = 540


class _Drawing(NamedTuple):
    problem: Problem
    solution: Solution | None
    look: tuple[bool, bool, bool]
    """Whether it has a street map, whether it has districts, and whether its routes are strokes."""
    figure: str
    strokes: list[Stroke]
    legs: Longs


def is_large(problem: Problem) -> bool:
    """Whether its routes are only sketched while a run is busy."""
    return problem.size > MOST_DETAILED


def show_map(
    runs: Showing, solution: Solution | None, worker: AnyRun | None, key: str, height: int = _FULL_HEIGHT
) -> None:
    slot, sketch = f"{key}-drawing-{height}", None
    drawing, drawn_at = st.session_state.get(slot, (None, 0.0))
    is_fresh = monotonic() - drawn_at < runs.problem.size / _STOPS_DRAWN_A_SECOND
    if not (runs.busy and is_fresh and drawing and drawing.problem is runs.problem):
        drawn_at, drawing = monotonic(), _drawing(runs, solution, height / _FULL_HEIGHT, drawing)
        st.session_state[slot], sketch = (drawing, drawn_at), [*_trial(worker, drawing), *drawing.strokes]
    live_chart(
        drawing.figure,
        key,
        height=height,
        description="Map of the routes" if solution else "Map of the stops",
        on_click=_move_depot if _is_picking_depot(runs) else None,
        sketch=sketch,
    )


def show_map_switches(runs: Showing) -> None:
    with st.container(horizontal=True):
        if not runs.problem.team:
            st.toggle("Click a stop to make it the depot", key="pick-depot", disabled=runs.is_behind)
        if runs.live:
            line = "In grey, where the routes that the solver is trying differ from its best."
            st.toggle("Trials", True, key="trials", help=line, persist_state="session")
        solution, line = runs.solution, "Shades the area of each salesman's stops."
        has_districts = solution and len(solution.routes) > 1 and runs.problem.coordinates is not None
        is_shaded = has_districts and st.toggle(
            "Districts", key="districts", help=line, persist_state="session"
        )
        if runs.problem.geographic:
            street_map_toggle()
    if solution and is_shaded and not runs.busy:
        st.caption(f"{overlap_text(solution)}.")


def _is_picking_depot(runs: Showing) -> bool:
    return bool(st.session_state.get("pick-depot")) and not (runs.is_behind or runs.problem.team)


def _drawing(runs: Showing, solution: Solution | None, scale: float, last: _Drawing | None) -> _Drawing:
    problem = solution.problem if solution else runs.problem
    street_map = bool(st.session_state.get("street-map"))
    districts = bool(st.session_state.get("districts")) and problem.coordinates is not None
    sketched = bool(solution and runs.busy and is_large(problem))
    look = street_map, districts, sketched
    if last and last.problem is problem and last.solution is solution and last.look == look:
        return last
    styles, strokes = styles_by_bearing(solution) if solution else [], []
    if solution and sketched:
        figure = bare_figure(problem, street_map=street_map, scale=scale)
        strokes = route_strokes(solution, styles)
    else:
        figure = route_figure(
            problem,
            solution,
            styles=styles,
            street_map=street_map,
            scale=scale,
            on_roads=False,
            districts=districts,
        )
    legs = leg_keys(problem, solution.routes if solution else ())
    return _Drawing(problem, solution, look, encode(figure), strokes, legs)


def _trial(worker: AnyRun | None, drawing: _Drawing) -> list[Stroke]:
    problem = drawing.problem
    is_wanted = st.session_state.get("trials", True) and drawing.solution
    if is_wanted and isinstance(worker, Worker) and worker.run.problem is problem:
        return [trial_stroke(problem, other_legs(problem, worker.trial, drawing.legs))]
    return []


def _move_depot(click: Click) -> None:
    if isinstance(click.customdata, int):
        desk_of("solve").choose(depot=click.customdata)
        st.session_state["pick-depot"] = False
        st.rerun()
