"""The Plan page from top to bottom."""

from pathlib import Path

import streamlit as st

from mtsp.engine.compilation import KernelSet
from mtsp.engine.precompile import precompile
from mtsp.solvers.settings import Settings
from mtsp.support.words import counted, head_count

from ..binding import bound
from ..keeping.arrival import keep, take_arrival
from ..keeping.shelf import plans_button, show_shelf
from ..text import escape
from .board import show_board
from .planner import STEPS, Planner, planner
from .stops import show_stops
from .team import show_team
from .toolbar import order_search, show_toolbar


def show_page() -> None:
    day = planner()
    was_opened = take_arrival("plan", day.restore)
    day.follow()
    st.html(Path(__file__).parent / "plan.css")
    news = st.container(key="keeping")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="steps"):
        st.segmented_control(
            "Step",
            STEPS,
            format_func=lambda step: f"**{STEPS.index(step) + 1}** &nbsp;{step}",
            required=True,
            disabled=not day.source,
            label_visibility="collapsed",
            **bound("plan-step", day.step, lambda step: setattr(day, "step", step)),
        )
        st.markdown(_day_line(day) if day.source else "", width="stretch")
        plans_button()
        (show_toolbar if day.step == "Plan" else _onward)(day)
    {"Stops": show_stops, "Team": show_team, "Plan": show_board}[day.step](day)
    with news:
        keep("plan", day.as_plan, lambda: bool(day.worker and not day.worker.ended), as_it_was=was_opened)
    show_shelf("plan")
    if day.source:
        precompile(KernelSet.needed(day.problem, Settings(algorithm="hybrid")))


def _day_line(day: Planner) -> str:
    problem = day.problem
    facts = [counted(len(problem.crew.stops), "stop"), head_count(problem.salesmen)]
    facts += [rule.words(problem) for rule in problem.rules if rule.name not in ("team", "speed", "service")]
    return f"**{escape(problem.name[:40])}** &ensp; :gray[{escape(' · '.join(facts))}]"


def _onward(day: Planner) -> None:
    # Not in a callback: what was typed just before the click must be in first.
    blocked = (bool(day.source.complaint) and not day.source.refused) or day.source.asks_about_the_team
    if day.source:
        label = "Next: the team" if day.step == "Stops" else "See the plan" if day.draft else "Plan the day"
        if st.button(
            label, key="plan-onward", type="primary", icon=":material/arrow_forward:", disabled=blocked
        ):
            day.step = STEPS[STEPS.index(day.step) + 1]
            if day.step == "Plan" and not (day.draft or day.worker):
                order_search(afresh=True)
            st.rerun()
