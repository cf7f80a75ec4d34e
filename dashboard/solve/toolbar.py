"""Run, Pause, Step, Stop and the pace."""

import streamlit as st

from mtsp.documents.jobs.pace import PACES, Pace
from mtsp.documents.jobs.search import solve
from mtsp.documents.showing import Showing

from ..desk import Desk
from ..keeping.shelf import history_buttons, plans_button

# Most orders are carried out within this, and the page is then drawn once instead of twice.
_SECONDS_TO_OBEY = 0.15


def obey(desk: Desk, can_start: bool) -> None:
    """An order waits for the rerun, so that it sees a setting that was typed just before the click."""
    pace: Pace = st.session_state.get("pace", "watch")
    order, runs = st.session_state.pop("order", None), Showing(desk.binder)
    if not runs.search and can_start and order in ("run", "step", "improve"):
        desk.error = None
        desk.attempt(solve, desk.mine(), pace, paused=order == "step", improve=order == "improve")
        if desk.error:
            st.rerun()  # The sidebar shows it.
    elif runs.search and desk.is_mine:
        if order == "stop":
            runs.search.stop()
        for worker in runs.live:
            worker.set_pace(pace)
            if order in ("pause", "step", "run"):
                {"pause": worker.pause, "step": worker.step, "run": worker.resume}[order]()
    for worker in Showing(desk.binder).live if order in ("pause", "step", "stop") else ():
        worker.wait_until_quiet(_SECONDS_TO_OBEY)


def show_toolbar(desk: Desk, runs: Showing, can_start: bool) -> None:
    """A run under way can be steered, even while the settings are unusable."""
    live, is_guest = runs.live, not desk.is_mine
    running = any(not worker.paused for worker in live)
    held = any(worker.stopping for worker in live) or bool(live and is_guest)
    cannot_go = running or held or not (live or can_start)
    can_improve = can_start and desk.document.solution and not (live or runs.is_behind)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        _button("run", "Resume" if live and not running else "Run", "play_arrow", cannot_go)
        _button("pause", "Pause", "pause", not running or held)
        _button("step", "Step", "skip_next", cannot_go)
        _button("stop", "Stop", "stop", not live or held)
        _button("improve", "Improve further", "trending_down", not can_improve)
        plans_button()
        st.selectbox(
            "Pace",
            PACES,
            format_func=lambda pace: f"Pace: {PACES[pace]}",
            key="pace",
            persist_state="session",
            label_visibility="collapsed",
            filter_mode=None,
            width=218,
        )
        history_buttons(desk, disabled=bool(live))


def _button(order: str, label: str, icon: str, disabled: bool) -> None:
    st.button(
        label,
        key=f"order-{order}",
        icon=f":material/{icon}:",
        type="primary" if order == "run" else "secondary",
        disabled=disabled,
        on_click=st.session_state.update,
        kwargs={"order": order},
    )
