"""The Plans dialog: the kept plans, to open, rename, copy or delete, and this one as a file."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from mtsp import InputError
from mtsp.documents import binder
from mtsp.documents.history import redo, undo
from mtsp.documents.links import link_to
from mtsp.io.plans import store
from mtsp.io.plans.file import PLAN_EXTENSION, plan_file
from mtsp.io.plans.plan import PAGES
from mtsp.io.plans.store import Listing
from mtsp.support.words import counted

from ..address import go_to
from ..desk import Desk
from ..files import file_stem, offer_file
from ..holder import Holder
from ..panels import open_dialog
from ..text import complain, escape

_AT_A_TIME = 12
_LONGEST_NAME = 80


def plans_button(holder: Holder[Any], label: str = "Plans") -> None:
    """Solve and Plan list all plans, and another page its own."""
    line = "Your work is kept as you go. Open, rename or delete earlier work here."
    show = partial(open_dialog, label, _shelf, holder, {}, width="medium")
    st.button(label, "plans", line, show, icon=":material/folder_open:")


def history_buttons(desk: Desk) -> None:
    """Only once there is something to undo."""
    document = desk.document
    ways = {"Undo": (undo, document.past or document.misfit), "Redo": (redo, document.future)}
    for label, (command, way) in ways.items() if any(way for _, way in ways.values()) else ():
        icon, send = f":material/{label.lower()}:", partial(desk.send, command)
        st.button("", label, label, send, icon=icon, disabled=bool(desk.binder.running) or not way)


def _shelf(holder: Holder[Any], asked: dict[str, str]) -> None:
    """`asked` has the question, if any, for each plan's id, and the last error."""
    if isinstance(holder, Desk):
        _offer_to_share(holder)
    try:
        plans = [one for one in store.recent(holder.owner) if holder.page in (one.page, *PAGES)]
    except InputError as error:
        plans, asked["error"] = [], error.message
    complain(asked.pop("error", None))
    if len(plans) > _AT_A_TIME:
        wanted = st.text_input("Find a plan", placeholder="Find by name", label_visibility="collapsed")
        plans = [plan for plan in plans if wanted.casefold() in plan.name.casefold()]
    with st.container(gap=None, key="shelf"):
        for plan in plans[:_AT_A_TIME]:
            with st.container(
                horizontal=True, vertical_alignment="center", gap="xsmall", key=f"kept-{plan.id}"
            ):
                _row(plan, asked, is_this=holder.document.id == plan.id)
    if not 0 < len(plans) <= _AT_A_TIME:
        st.caption(f"And {len(plans) - _AT_A_TIME:,} older ones." if plans else "No plans to show.")


def _offer_to_share(desk: Desk) -> None:
    document, name = desk.document, desk.binder.name
    if document.has_stops:
        line = "To open it, here or on another machine, upload it like any other file."
        file = file_stem(name) + PLAN_EXTENSION
        offer_file("Save this plan as a file", lambda: plan_file(document.as_plan(name)), file, help=line)
    if desk.page == "solve" and (link := link_to(document)):
        st.caption("A link for your class, to this instance and these settings:")
        st.code(f"{(st.context.url or '').rstrip('/')}/?{urlencode(link)}", language=None, wrap_lines=True)


def _row(plan: Listing, asked: dict[str, str], *, is_this: bool) -> None:
    def press(action: Callable[[Listing], object] | None, ask: str = "") -> None:
        asked[plan.id] = ask
        try:
            if action:
                action(plan)
        except InputError as error:
            asked["error"] = error.message

    def button(label: str, action: Any = None, ask: str = "", kind: Any = "tertiary") -> None:
        st.button(label, f"{label}-{plan.id}", on_click=press, args=(action, ask), type=kind)

    if asked.get(plan.id) == "name":
        key, rename = f"name-{plan.id}", partial(press, _rename)
        st.text_input("Name", plan.name, _LONGEST_NAME, key, label_visibility="collapsed", on_change=rename)
        button("Done", _rename, kind="primary")
    elif asked.get(plan.id) == "delete":
        st.markdown(f"Delete **{escape(plan.name)}** for good?", width="stretch")
        button("Delete it", binder.delete, kind="primary")
        button("Keep it", kind="secondary")
    else:
        badge = " :blue-badge[Open now]" if is_this else ""
        facts = f"{plan.page.title()} · {plan.summary} · {_ago(time.time() - plan.saved_at)}"
        st.markdown(f"**{escape(plan.name)}**{badge}  \n:small[:gray[{escape(facts)}]]", width="stretch")
        if not is_this and st.button("Open", f"open-{plan.id}"):
            go_to(plan.page, plan=plan.id)
        button("Rename", ask="name")
        button("Copy", store.copy)
        button("Delete", ask="delete")


def _rename(plan: Listing) -> None:
    if name := " ".join(st.session_state[f"name-{plan.id}"].split()):
        binder.rename(plan, name)


def _ago(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"{counted(int(seconds // length), unit)} ago"
    return "just now"
