"""Run, Pause, Step, Stop and the pace."""

from functools import partial
from typing import Any

import streamlit as st

from mtsp.documents.jobs.pace import PACES
from mtsp.documents.jobs.search import solve
from mtsp.documents.showing import Showing

from ..desk import Desk
from ..keeping.shelf import history_buttons, plans_button
from .tuning import PANEL

# Most orders are carried out within this, and the page is then drawn once instead of twice.
_SECONDS_TO_OBEY = 0.15


def show_toolbar(desk: Desk, runs: Showing, *, can_start: bool) -> None:
    """A run under way can be steered, even while the settings are unusable."""

    def button(order: str, label: str, icon: str, disabled: bool, **look: Any) -> None:
        give = partial(desk.order, _obey, desk, order)
        st.button(
            label, f"order-{order}", on_click=give, icon=f":material/{icon}:", disabled=disabled, **look
        )

    live = runs.live
    running = any(not worker.paused for worker in live)
    held = any(worker.stopping for worker in live) or bool(live and not desk.is_mine)
    cannot_go = running or held or not (live or can_start)
    can_improve = can_start and desk.document.solution and not (live or runs.is_behind)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        button("run", "Resume" if live and not running else "Run", "play_arrow", cannot_go, type="primary")
        button("pause", "Pause", "pause", not running or held)
        button("step", "Step", "skip_next", cannot_go)
        button("stop", "Stop", "stop", not live or held)
        button("improve", "Improve further", "trending_down", not can_improve)
        plans_button(desk)
        pace = st.selectbox(
            "Pace",
            PACES,
            format_func=lambda pace: f"Pace: {PACES[pace]}",
            key="pace",
            persist_state="session",
            label_visibility="collapsed",
            filter_mode=None,
            width=218,
        )
        history_buttons(desk)
    for worker in live if desk.is_mine else ():
        worker.set_pace(pace)


def _obey(desk: Desk, order: str) -> None:
    runs = Showing(desk.binder)
    if not runs.search:
        if order in ("run", "step", "improve") and not desk.document.misfit:
            pace, st.session_state[PANEL] = st.session_state.get("pace", "watch"), False  # Room for the run.
            solve(desk.mine(), pace, paused=order == "step", improve=order == "improve")
    elif desk.is_mine and order == "stop":
        runs.search.stop()
    elif desk.is_mine and order != "improve":
        for worker in runs.live:
            {"run": worker.resume, "pause": worker.pause, "step": worker.step}[order]()
    for worker in Showing(desk.binder).live if order in ("pause", "step", "stop") else ():
        worker.wait_until_quiet(_SECONDS_TO_OBEY)
