"""The buttons that start and stop the planning."""

from functools import partial
from typing import Any

import streamlit as st

from mtsp.documents.entrants import set_seconds
from mtsp.documents.jobs.search import plan_the_day
from mtsp.solvers.settings import default_seconds

from ..binding import bound
from ..desk import Desk
from ..source.remedies import was_remedied
from ..text import LABELS
from .day import Day

_ORDER = "plan.afresh"


def order_search(*, afresh: bool) -> None:
    """The order waits for the rerun, so that it sees a value that was typed just before the click."""
    st.session_state[_ORDER] = afresh


def obey(desk: Desk) -> None:
    afresh = st.session_state.pop(_ORDER, False if was_remedied("plan-error") else None)
    if afresh is not None and not desk.document.misfit:
        desk.attempt(plan_the_day, desk.mine(), afresh=afresh)


def show_toolbar(desk: Desk) -> None:
    day = Day(desk)
    if search := day.runs.search:
        st.button(
            "Stop here",
            icon=":material/stop:",
            on_click=search.stop,
            disabled=not desk.is_mine,
        )
        return
    with st.popover("Time", icon=":material/timer:"):
        st.number_input(
            LABELS["time_limit"],
            value=None,
            step=5.0,
            format="%g",
            placeholder=f"{default_seconds(day.problem):g}",
            help="More time gives better plans, above all for many stops.",
            **bound("plan-seconds", day.document.seconds, partial(desk.send, set_seconds)),
        )
    # A rule that was typed wrongly is not in the problem, and must not be planned without.
    blocked = bool(day.document.misfit)
    if day.draft:
        line = "Makes a new plan from nothing. Pins still hold."
        _button("Start over", "restart_alt", True, help=line, disabled=blocked)
        line = "Improves this plan. Pinned stops stay with their salesmen."
        kind = "primary" if day.is_changed else "secondary"
        _button("Plan again", "refresh", False, help=line, type=kind, disabled=blocked)
    else:
        _button("Plan the day", "play_arrow", True, type="primary", disabled=blocked)


def _button(label: str, icon: str, afresh: bool, **look: Any) -> None:
    st.button(label, icon=f":material/{icon}:", on_click=order_search, kwargs={"afresh": afresh}, **look)
