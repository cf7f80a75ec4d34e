"""The clock, and what can be said of a stop or a salesman once it runs."""

from datetime import UTC, datetime, timedelta
from functools import partial

import streamlit as st

from mtsp.documents import dispatch
from mtsp.model.clock import clock_of
from mtsp.model.solution import Draft
from mtsp.planning.under_way import now_of, salesman_state

from ..binding import bound
from .day import Day

_USUAL_DELAY = 20


def show_clock(day: Day, draft: Draft) -> None:
    def set_to(text: str | None) -> None:
        day.desk.send(dispatch.set_clock, (text and text.strip()) or None)

    def set_by_the_browser() -> None:
        set_to(f"{datetime.now(UTC) - timedelta(minutes=st.context.timezone_offset or 0):%H:%M}")

    now, clock = now_of(draft), clock_of(draft.problem)
    text = "" if now is None or clock is None else clock.text(now)
    label, is_barred = f"Now {text}" if text else "Clock", bool(day.document.now.agreed)
    with st.popover(label, icon=":material/schedule:", key="clock", disabled=is_barred):
        st.caption(
            "Once the salesmen have left, say what time it is. What is past then stays as it was.", width=300
        )
        st.text_input("It is now", placeholder="Such as 10:30", **bound("plan-now", text, set_to))
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Take this device's time", on_click=set_by_the_browser)
            if text:
                st.button("Switch off", on_click=set_to, args=[None])


def offer_marks(day: Day, stop: int, state: str | None) -> None:
    for mark, icon in (("done", "check"), ("failed", "block")):
        press = partial(day.desk.send, dispatch.mark_stop, stop, mark)
        st.button(mark.title(), icon=f":material/{icon}:", on_click=press, disabled=state == mark)


def offer_orders(day: Day, draft: Draft, salesman: int) -> None:
    """Without the clock there is only the lock."""
    name, state = draft.problem.crew.names[salesman], salesman_state(draft, salesman)
    lock = partial(day.desk.send, dispatch.lock_route, name)
    if state == "out":
        st.button("Put back to work", icon=":material/person_add:", on_click=lock, args=[False])
        return
    line = "Planning again leaves this route as it is."
    st.checkbox("Lock", help=line, **bound("plan-lock", state == "locked", lock))
    if day.document.is_under_way:
        out = partial(day.desk.send, dispatch.take_out, name)
        line = "Hands the remaining stops to the others. You see who gets them before you accept."
        st.button("Out for the day", help=line, icon=":material/person_off:", on_click=out)
        with st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", width="content", key="late"
        ):
            look = {"key": "plan-late", "label_visibility": "collapsed", "width": 64}
            st.number_input("Minutes late", 1, None, _USUAL_DELAY, 5, **look)  # type: ignore[call-overload]
            late = partial(day.desk.send, dispatch.delay, name)
            st.button("minutes late", on_click=lambda: late(st.session_state["plan-late"]))
