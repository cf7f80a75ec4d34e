"""Run, Pause, Step, Stop and the pace."""

from typing import Literal

import streamlit as st

from mtsp.solvers.settings import Settings

from ..keeping.shelf import plans_button
from ..pace import PACES, Pace
from .runs import TabRuns

Order = Literal["run", "pause", "step", "stop", "improve"]

# Most orders are carried out within this, and the page is then drawn once instead of twice.
_SECONDS_TO_OBEY = 0.15


def show_toolbar(runs: TabRuns, entrants: list[Settings]) -> None:
    """`entrants` is empty while the settings are unusable. A run under way can be steered all the same."""
    pace: Pace = st.session_state.get("pace", "watch")
    for worker in runs.live:
        worker.set_pace(pace)
    if order := st.session_state.pop("order", None):
        _obey(order, runs, entrants, pace)

    live = runs.live
    running = any(not worker.paused for worker in live)
    stopping = any(worker.stopping for worker in live)
    cannot_go = running or stopping or not (live or entrants)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        _button("run", "Resume" if live and not running else "Run", "play_arrow", cannot_go)
        _button("pause", "Pause", "pause", not running or stopping)
        _button("step", "Step", "skip_next", cannot_go)
        _button("stop", "Stop", "stop", not live or stopping)
        _button("improve", "Improve further", "trending_down", bool(live) or not (entrants and runs.solution))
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


def _button(order: Order, label: str, icon: str, disabled: bool) -> None:
    # The order waits for the rerun, so that it sees a setting that was typed just before the click.
    st.button(
        label,
        key=f"order-{order}",
        icon=f":material/{icon}:",
        type="primary" if order == "run" else "secondary",
        disabled=disabled,
        on_click=st.session_state.update,
        kwargs={"order": order},
    )


def _obey(order: Order, runs: TabRuns, entrants: list[Settings], pace: Pace) -> None:
    if live := runs.live:
        for worker in live:
            {"pause": worker.pause, "step": worker.step, "stop": worker.stop}.get(order, worker.resume)()
    elif entrants and order in ("run", "step", "improve"):
        runs.launch(entrants, pace, paused=order == "step", improve=order == "improve")
    if order in ("pause", "step", "stop"):
        for worker in runs.live:
            worker.wait_until_quiet(_SECONDS_TO_OBEY)
