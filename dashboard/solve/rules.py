"""The sidebar's folded rules. Teams, shifts and pins are set on the Plan page."""

import streamlit as st

from ..desk import Desk, desk_of
from ..source import rule_controls


def show_rules(desk: Desk) -> None:
    with st.expander("Crew rules", key="crew-rules"):
        with st.container(horizontal=True, wrap=False, gap="xsmall", key="pace-numbers"):
            rule_controls.speed(desk)
            rule_controls.service(desk)
        with st.container(horizontal=True, wrap=False, gap="xsmall", key="cap-numbers"):
            rule_controls.most_stops(desk)
            rule_controls.capacities(desk)
        rule_controls.open_routes(desk)
        with st.container(horizontal=True):
            rule_controls.switches(desk)
        _to_and_from_plan(desk)


def _to_and_from_plan(desk: Desk) -> None:
    day, line = desk_of("plan"), "There you can set up a team and shifts, see a timeline, and move stops."
    if st.button("Continue on Plan", help=line, icon=":material/event_note:", width="stretch"):
        desk.mine().save()
        st.switch_page("views/plan.py", query_params={"plan": desk.document.id, "step": "team"})
    if day.document.has_stops and day.binder is not desk.binder:
        st.button("Fetch the day from Plan", on_click=desk.show, args=[day.binder], width="stretch")
