"""The buttons that start and stop the planning."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from mtsp.documents.jobs.search import plan_the_day
from mtsp.solvers.settings import default_seconds
from mtsp.support.messages import as_message

from ..binding import bound
from ..controls import control
from ..desk import Desk
from .clock import show_clock
from .day import Day


def order_search(desk: Desk, *, afresh: bool) -> None:
    """A rule that was typed wrongly is not in the problem, and must not be planned without."""
    desk.order(lambda: None if desk.document.misfit else plan_the_day(desk.mine(), afresh=afresh))


def show_toolbar(desk: Desk) -> None:
    def button(label: str, icon: str, afresh: bool, **look: Any) -> None:
        order = partial(order_search, desk, afresh=afresh)
        st.button(
            label, icon=f":material/{icon}:", on_click=order, disabled=bool(day.document.misfit), **look
        )

    day = Day(desk)
    if search := day.runs.search:
        st.button("Stop here", icon=":material/stop:", on_click=search.stop, disabled=not desk.is_mine)
        return
    if day.draft:
        show_clock(day, day.draft)
    with st.popover("Time", icon=":material/timer:"):
        usual, line = default_seconds(day.problem), "More time gives better plans, above all for many stops."
        seconds = bound("plan-seconds", day.document.seconds, lambda new: desk.send(replace, seconds=new))
        control("time_limit", step=5.0, placeholder=f"{usual:g}", help=line, **seconds)
    if day.draft:
        if not day.document.is_under_way:
            button("Start over", "restart_alt", True, help="Makes a new plan from nothing. Pins still hold.")
        is_due = not day.document.solution if day.document.is_handed_out else day.is_changed
        line = "Improves this plan. Pinned stops stay with their salesmen."
        button(
            "Plan again",
            "refresh",
            False,
            help=line,
            type="primary" if is_due else "secondary",
        )
    else:
        button("Plan the day", "play_arrow", True, type="primary")


def offer_ways_out(day: Day) -> None:
    """For a day under way that no longer fits: each changes a rule, and plans again."""

    def allow(rule: str) -> None:
        day.desk.choose(**{rule: True})
        order_search(day.desk, afresh=False)

    problem, draft = day.problem, day.draft
    if draft and day.document.is_under_way:
        if draft.unserved and problem.loads and not problem.reloads:
            st.button("Let them go back to reload", on_click=allow, args=["reloads"])
        is_offered = any(as_message(error).offers("allow_unserved") for error in day.runs.errors)
        if not (problem.allow_unserved or is_offered):
            st.button("Leave out stops that do not fit", on_click=allow, args=["allow_unserved"])
