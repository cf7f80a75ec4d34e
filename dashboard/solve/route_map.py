"""The live route plot and its switches."""

from time import monotonic
from typing import NamedTuple
from urllib.parse import urlsplit

import streamlit as st

from mtsp import Problem, Solution
from mtsp.plots import route_figure
from mtsp.plots.routes import styles_by_bearing
from mtsp.plots.trial import leg_keys, other_legs
from mtsp.support.arrays import Ints, Longs

from .. import source
from ..chart import TILES, Click, encode, live_chart
from ..text import escape
from ..worker import Worker
from .runs import TabRuns

# Large maps are redrawn less often, so that the browser stays free to answer the user.
_STOPS_DRAWN_A_SECOND = 80_000
_MOST_PLACES_ON_TRIAL = 20_000
_FULL_HEIGHT = 540


class _Drawing(NamedTuple):
    problem: Problem
    solution: Solution | None
    street_map: bool
    figure: str
    legs: Longs
    made_at: float


def show_map(
    runs: TabRuns, solution: Solution | None, worker: Worker | None, key: str, height: int = _FULL_HEIGHT
) -> None:
    drawing = _drawing(runs, solution, key, height / _FULL_HEIGHT)
    live_chart(
        drawing.figure,
        key,
        height=height,
        description="Map of the routes" if solution else "Map of the stops",
        on_click=_move_depot if _is_picking_depot(runs) else None,
        legs=_tried_legs(worker, drawing),
    )


def show_map_switches(runs: TabRuns) -> None:
    with st.container(horizontal=True):
        if not runs.problem.team:
            st.toggle("Click a stop to make it the depot", key="pick-depot", disabled=runs.is_behind)
        if runs.live and runs.problem.size <= _MOST_PLACES_ON_TRIAL:
            line = "In grey, where the routes that the solver is trying differ from its best."
            st.toggle("Trials", True, key="trials", help=line, persist_state="session")
        if runs.problem.geographic:
            warning = (
                f"Fetches tiles from {escape(urlsplit(TILES).hostname)}, which so learns where you look."
            )
            st.toggle("Street map", key="street-map", help=warning, persist_state="session")


def _is_picking_depot(runs: TabRuns) -> bool:
    return bool(st.session_state.get("pick-depot")) and not (runs.is_behind or runs.problem.team)


def _tried_legs(worker: Worker | None, drawing: _Drawing) -> Ints | None:
    problem = drawing.problem
    wanted = st.session_state.get("trials", True) and problem.size <= _MOST_PLACES_ON_TRIAL
    if wanted and worker and drawing.solution and worker.run.problem is problem:
        return other_legs(problem, worker.trial, drawing.legs)
    return None


def _drawing(runs: TabRuns, solution: Solution | None, key: str, scale: float) -> _Drawing:
    problem = solution.problem if solution else runs.problem
    street_map = bool(st.session_state.get("street-map"))
    slot = f"{key}-drawing-{scale}"
    last: _Drawing | None = st.session_state.get(slot)
    if last and last.problem is problem and last.street_map == street_map:
        too_soon = runs.busy and monotonic() - last.made_at < problem.size / _STOPS_DRAWN_A_SECOND
        if last.solution is solution or too_soon:
            return last
    began = monotonic()
    styles = styles_by_bearing(solution) if solution else None
    figure = route_figure(
        problem, solution, styles=styles, street_map=street_map, scale=scale, on_roads=False
    )
    legs = leg_keys(problem, solution.routes if solution else ())
    drawing = _Drawing(problem, solution, street_map, encode(figure), legs, began)
    st.session_state[slot] = drawing
    return drawing


def _move_depot(click: Click) -> None:
    if isinstance(click.customdata, int):
        source.set_depot(click.customdata)
        st.session_state["pick-depot"] = False
        st.rerun()
