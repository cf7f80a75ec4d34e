"""Plan like a kept plan, so that the stops that return keep their salesman."""

import streamlit as st

from mtsp import InputError
from mtsp.documents.jobs.search import plan_the_day
from mtsp.io.plans import store
from mtsp.io.plans.plan import PAGES

from ..desk import Desk
from ..text import complain


def show_like(desk: Desk) -> None:
    try:
        kept = {
            one.id: one
            for one in store.recent(desk.owner)
            if one.page in PAGES and one.id != desk.document.id
        }
    except InputError as error:
        complain(error)
        return
    st.caption("A stop that returns keeps its salesman, unless that costs much. Both are matched by name.")
    if not kept:
        st.markdown("No other plan is kept yet.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        other = st.selectbox(
            "Kept plan", kept, format_func=lambda one: f"{kept[one].name} · {kept[one].summary}", width=480
        )
        st.button(
            "Plan like it",
            icon=":material/history:",
            disabled=bool(desk.document.misfit),
            on_click=desk.order,
            args=[lambda: plan_the_day(desk.mine(), afresh=True, like=other)],
        )
