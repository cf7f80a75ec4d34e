"""The sidebar's folded rules. Teams, shifts and pins are set on the Plan page."""

import streamlit as st

from mtsp import Problem

from ..plan.planner import planner
from ..source import rule_controls
from ..source.state import SourceState, source_state


def show_rules(problem: Problem) -> None:
    state = source_state()
    with st.expander("Crew rules", key="crew-rules"):
        with st.container(horizontal=True, wrap=False, gap="xsmall", key="pace-numbers"):
            rule_controls.speed(state)
            rule_controls.service(state)
        with st.container(horizontal=True, wrap=False, gap="xsmall", key="cap-numbers"):
            rule_controls.most_stops(state)
            rule_controls.capacities(state)
        rule_controls.open_routes(state)
        with st.container(horizontal=True):
            rule_controls.switches(state)
        _to_and_from_plan(state)


def _to_and_from_plan(state: SourceState) -> None:
    day, line = planner(), "There you can set up a team and shifts, see a timeline, and move stops."
    if st.button("Continue on Plan", help=line, icon=":material/event_note:", width="stretch"):
        day.take(state.opened)
        st.switch_page("views/plan.py")
    if day.source and day.source.opened is not state.opened:
        st.button("Fetch the day from Plan", on_click=_fetch, args=(state, day.source), width="stretch")


def _fetch(state: SourceState, day: SourceState) -> None:
    state.show(day.opened)
    state.choose(allow_unserved=False)  # Races and replays compare routes through the same stops.
