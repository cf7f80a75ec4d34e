"""The Plan page from top to bottom."""

import time
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from mtsp.documents.addresses import has_doubts
from mtsp.engine.compilation import KernelSet
from mtsp.engine.precompile import precompile
from mtsp.solvers.settings import Settings

from ..binding import bound
from ..desk import Desk, desk_of
from ..keeping.shelf import history_buttons, plans_button
from ..source.details import show_skipped
from ..text import escape, problem_facts
from .board import show_board
from .stops import show_stops
from .team import show_team
from .toolbar import order_search, show_toolbar

_STEPS = ("Stops", "Team", "Plan")
_STEP, _ONWARD, _LINES = "plan.step", "plan.onward", "plan.lines"
_UNSAID = ("team", "speed", "service", "reload_time", "break_window", "several_windows", "under_way")
# A table reports the cell that was being typed 0.15 s after the click that ended the typing.
_SECONDS_FOR_A_CELL = 0.4


def show_page() -> None:
    desk, state = desk_of("plan"), st.session_state
    query, running = desk.arrive(), desk.binder.running
    if query is not None or state.get(_STEP, ("",))[0] != desk.document.id:
        _go(desk, (query or {}).get("step", "").title())
    step, has_stops = state[_STEP][1], desk.document.has_stops
    desk.publish(**{"step": step.lower()} if has_stops else {})
    st.html(Path(__file__).parent / "plan.css")
    desk.show_news()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="steps"):
        st.segmented_control(
            "Step",
            _STEPS,
            format_func=lambda step: f"**{_STEPS.index(step) + 1}** &nbsp;{step}",
            required=True,
            disabled=not has_stops,
            label_visibility="collapsed",
            **bound("plan-step", step, partial(_go, desk)),
        )
        facts = " · ".join(problem_facts(desk.problem, but=_UNSAID))
        line = f"**{escape(desk.binder.name[:40])}** &ensp; :gray[{escape(facts)}]"
        st.markdown(line if has_stops else "", width="stretch")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
            history_buttons(desk)
            plans_button(desk)
            if step == "Plan":
                show_toolbar(desk)
            elif has_stops:
                _onward_button(desk, step)
    with st.container(key="skipped-notes"):
        if step != "Stops":
            show_skipped(desk)
    if step == "Stops":
        show_stops(desk, partial(_go, desk, "Team"))
    else:
        {"Team": show_team, "Plan": show_board}[step](desk)
    if running and running.ended:  # Meanwhile, so the top of the page is out of date.
        st.rerun()
    if state.get(_ONWARD):
        _go_onward(desk, step)
    desk.error = None
    if (roads := desk.problem.roads) and roads.lines is not state.get(_LINES) and desk.is_mine:
        state[_LINES] = roads.lines  # The map has fetched the roads that the routes take.
        desk.binder.save()
    if has_stops:
        precompile(KernelSet.needed(desk.problem, Settings(algorithm="hybrid")))


def _go(desk: Desk, step: str) -> None:
    document = desk.document
    usual = "Plan" if document.now.activities and not document.refused else "Stops"
    st.session_state[_STEP] = (document.id, step if step in _STEPS and document.has_stops else usual)


def _is_blocked(desk: Desk) -> bool:
    document = desk.document
    return bool(document.misfit) or has_doubts(document) or document.asks_about_the_team


def _onward_button(desk: Desk, step: str) -> None:
    onward = "See the plan" if desk.document.now.activities else "Plan the day"
    order = partial(st.session_state.__setitem__, _ONWARD, step)
    look: dict[str, Any] = {
        "type": "primary",
        "icon": ":material/arrow_forward:",
        "disabled": _is_blocked(desk),
    }
    st.button("Next: the team" if step == "Stops" else onward, "plan-onward", on_click=order, **look)


def _go_onward(desk: Desk, step: str) -> None:
    """After the step is drawn once more: what was typed just before the click must be in first."""
    if step == "Team" and desk.document.team:
        time.sleep(_SECONDS_FOR_A_CELL)
        st.empty()  # Here a newer report of the browser cuts this run short.
    if st.session_state.pop(_ONWARD) == step and not _is_blocked(desk):
        _go(desk, _STEPS[_STEPS.index(step) + 1])
        if step == "Team" and not desk.document.now.activities:
            order_search(desk, afresh=True)
        st.rerun()
