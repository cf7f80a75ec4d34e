"""The Plans dialog: the kept plans, to open, rename, copy or delete, and this one as a file."""

import time
from collections.abc import Callable
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from mtsp import InputError
from mtsp.documents import binder
from mtsp.documents.history import redo, undo
from mtsp.documents.links import link_to
from mtsp.io.plans import store
from mtsp.io.plans.file import PLAN_EXTENSION, plan_file
from mtsp.io.plans.store import Listing
from mtsp.support.words import counted

from ..desk import Desk
from ..downloads import file_stem, offer_file
from ..text import escape, message

_AT_A_TIME = 12
_LONGEST_NAME = 80
_OPEN, _COMPLAINT, _ASKED = "shelf.open", "shelf.complaint", "shelf.asked"


def plans_button() -> None:
    line = "Your work is kept as you go. Open earlier plans here, or save this one as a file."
    st.button(
        "Plans", "plans", line, st.session_state.update, kwargs={_OPEN: True}, icon=":material/folder_open:"
    )


def history_buttons(desk: Desk, *, disabled: bool) -> None:
    """Only once there is something to undo."""
    document = desk.document
    for label, command, way in (
        ("Undo", undo, document.past or document.misfit),
        ("Redo", redo, document.future),
    ):
        if document.past or document.future or document.misfit:
            look = {"icon": f":material/{label.lower()}:", "help": label, "disabled": disabled or not way}
            st.button("", label, on_click=desk.send, args=[command], **look)  # type: ignore[arg-type]


def show_shelf(desk: Desk) -> None:
    if st.session_state.get(_OPEN):
        st.dialog("Plans", width="medium", on_dismiss=_close)(_shelf)(desk)


def _close() -> None:
    st.session_state[_OPEN] = st.session_state[_ASKED] = None


def _shelf(desk: Desk) -> None:
    document, name = desk.document, desk.binder.name
    if document.has_stops:
        offer_file(
            "Save this plan as a file",
            lambda: plan_file(document.as_plan(name)),
            file_stem(name) + PLAN_EXTENSION,
            help="To open it, here or on another machine, upload it like any other file.",
        )
    if desk.page == "solve" and (link := link_to(document)):
        st.caption("A link for your class, to this instance and these settings:")
        st.code(f"{(st.context.url or '').rstrip('/')}/?{urlencode(link)}", language=None, wrap_lines=True)
    try:
        plans = store.recent(desk.owner)
    except InputError as error:
        plans, st.session_state[_COMPLAINT] = [], error
    if complaint := st.session_state.pop(_COMPLAINT, None):
        st.error(message(complaint), icon=":material/error:")
    if len(plans) > _AT_A_TIME:
        wanted = st.text_input("Find a plan", placeholder="Find by name", label_visibility="collapsed")
        plans = [plan for plan in plans if wanted.casefold() in plan.name.casefold()]
    with st.container(gap=None, key="shelf"):
        for plan in plans[:_AT_A_TIME]:
            with st.container(
                horizontal=True, vertical_alignment="center", gap="xsmall", key=f"kept-{plan.id}"
            ):
                _row(desk, plan)
    if not 0 < len(plans) <= _AT_A_TIME:
        st.caption(f"And {len(plans) - _AT_A_TIME:,} older ones." if plans else "No plans to show.")


def _row(desk: Desk, plan: Listing) -> None:
    def button(label: str, action: Callable[[], object], ask: str | None = None, **look: object) -> None:
        def press() -> None:
            st.session_state[_ASKED] = (plan.id, ask)
            try:
                action()
            except InputError as error:
                st.session_state[_COMPLAINT] = error

        st.button(label, f"{label}-{plan.id}", on_click=press, **{"type": "tertiary"} | look)  # type: ignore[arg-type]

    is_this, asked = desk.document.id == plan.id, st.session_state.get(_ASKED)
    if asked == (plan.id, "name"):
        key, rename = f"name-{plan.id}", partial(_rename, plan)
        st.text_input("Name", plan.name, _LONGEST_NAME, key, label_visibility="collapsed", on_change=rename)
        button("Done", rename, type="primary")
    elif asked == (plan.id, "delete"):
        st.markdown(f"Delete **{escape(plan.name)}** for good?", width="stretch")
        button("Delete it", partial(binder.delete, plan), type="primary")
        button("Keep it", lambda: None, type="secondary")
    else:
        badge = " :blue-badge[Open now]" if is_this else ""
        facts = f"{plan.page.title()} · {plan.summary} · {_ago(time.time() - plan.saved_at)}"
        st.markdown(
            f"**{escape(plan.name)}**{badge}  \n:small[:gray[{escape(facts)}]]",
            width="stretch",
        )
        if not is_this and st.button("Open", f"open-{plan.id}"):
            _close()
            st.switch_page(f"views/{plan.page}.py", query_params={"plan": plan.id})
        button("Rename", lambda: None, "name")
        button("Copy", partial(store.copy, plan))
        button("Delete", lambda: None, "delete")


def _rename(plan: Listing) -> None:
    st.session_state[_ASKED] = None
    if name := " ".join(st.session_state[f"name-{plan.id}"].split()):
        try:
            binder.rename(plan, name)
        except InputError as error:
            st.session_state[_COMPLAINT] = error


def _ago(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"{counted(int(seconds // length), unit)} ago"
    return "just now"
