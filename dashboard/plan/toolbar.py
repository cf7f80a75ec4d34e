"""The buttons that start and stop the planning."""

from typing import Any

import streamlit as st

from mtsp.solvers.settings import default_seconds

from ..binding import bound
from ..text import LABELS
from .planner import Planner

_ORDER = "plan.afresh"


def order_search(*, afresh: bool) -> None:
    """The order waits for the rerun, so that it sees a value that was typed just before the click."""
    st.session_state[_ORDER] = afresh


def show_toolbar(day: Planner) -> None:
    if (
        afresh := st.session_state.pop(_ORDER, False if day.retries else None)
    ) is not None and not day.worker:
        with day.attempt():
            day.search(day.seconds, afresh=afresh)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        if day.worker:
            st.button("Stop here", icon=":material/stop:", on_click=day.stop)
            return
        with st.popover("Time", icon=":material/timer:"):
            st.number_input(
                LABELS["time_limit"],
                value=None,
                step=5.0,
                format="%g",
                placeholder=f"{default_seconds(day.problem):g}",
                help="More time gives better plans, above all for many stops.",
                **bound("plan-seconds", day.seconds, lambda seconds: setattr(day, "seconds", seconds)),
            )
        # A rule that was typed wrongly is not in the problem, and must not be planned without.
        blocked = bool(day.source.complaint) and not day.source.refused
        if day.draft:
            st.button("Undo", icon=":material/undo:", disabled=not day.history, on_click=day.undo)
            line = "Makes a new plan from nothing. Pins still hold."
            _button("Start over", "restart_alt", True, help=line, disabled=blocked)
            line = "Improves this plan. Pinned stops stay with their salesmen."
            kind = "primary" if day.is_changed else "secondary"
            _button("Plan again", "refresh", False, help=line, type=kind, disabled=blocked)
        else:
            _button("Plan the day", "play_arrow", True, type="primary", disabled=blocked)


def _button(label: str, icon: str, afresh: bool, **look: Any) -> None:
    st.button(label, icon=f":material/{icon}:", on_click=order_search, kwargs={"afresh": afresh}, **look)
