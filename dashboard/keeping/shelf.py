"""The Plans dialog: the kept plans, to open, rename, copy or delete, and this one as a file."""

import time
from collections.abc import Callable
from functools import partial

import streamlit as st

from mtsp import InputError
from mtsp.io.plans import store
from mtsp.io.plans.file import PLAN_EXTENSION, plan_file
from mtsp.io.plans.store import Listing
from mtsp.support.words import counted

from ..downloads import file_stem
from ..text import escape, message
from .arrival import PARAMETER, tab_keeper
from .keeper import Keeper

_AT_A_TIME = 12
_LONGEST_NAME = 80
_OPEN, _COMPLAINT, _ASKED = "shelf.open", "shelf.complaint", "shelf.asked"


def plans_button() -> None:
    line = "Your work is kept as you go. Open earlier plans here, or save this one as a file."
    st.button(
        "Plans", "plans", line, st.session_state.update, kwargs={_OPEN: True}, icon=":material/folder_open:"
    )


def show_shelf(page: str, link: str | None = None) -> None:
    """`link` opens the same sample and settings for somebody else."""
    if st.session_state.get(_OPEN):
        st.dialog("Plans", width="medium", on_dismiss=_close)(_shelf)(tab_keeper(page), link)


def _close() -> None:
    st.session_state[_OPEN] = st.session_state[_ASKED] = None


def _shelf(keeper: Keeper, link: str | None) -> None:
    if work := keeper.work():
        name = keeper.listing.name if keeper.listing else work.name
        st.download_button(
            "Save this plan as a file",
            partial(plan_file, work._replace(name=name)),
            file_stem(name) + PLAN_EXTENSION,
            help="To open it, here or on another machine, upload it like any other file.",
            on_click="ignore",
            icon=":material/download:",
        )
    if link:
        st.caption("A link for your class, to this instance and these settings:")
        st.code(link, language=None, wrap_lines=True)
    try:
        plans = store.recent(keeper.owner)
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
                _row(keeper, plan)
    if not 0 < len(plans) <= _AT_A_TIME:
        st.caption(f"And {len(plans) - _AT_A_TIME:,} older ones." if plans else "No plans to show.")


def _row(keeper: Keeper, plan: Listing) -> None:
    def button(label: str, action: Callable[[], object], ask: str | None = None, **look: object) -> None:
        def press() -> None:
            st.session_state[_ASKED] = (plan.id, ask)
            try:
                action()
            except InputError as error:
                st.session_state[_COMPLAINT] = error

        st.button(label, f"{label}-{plan.id}", on_click=press, **{"type": "tertiary"} | look)  # type: ignore[arg-type]

    is_this, asked = bool(keeper.listing and keeper.listing.id == plan.id), st.session_state.get(_ASKED)
    if asked == (plan.id, "name"):
        key, rename = f"name-{plan.id}", partial(_rename, keeper, plan)
        st.text_input("Name", plan.name, _LONGEST_NAME, key, label_visibility="collapsed", on_change=rename)
        button("Done", rename, type="primary")
    elif asked == (plan.id, "delete"):
        st.markdown(f"Delete **{escape(plan.name)}** for good?", width="stretch")
        button("Delete it", partial(_delete, keeper, plan), type="primary")
        button("Keep it", lambda: None, type="secondary")
    else:
        facts = f"{plan.page.title()} · {plan.summary} · {_ago(time.time() - plan.saved_at)}"
        st.markdown(
            f"**{escape(plan.name)}**{' :blue-badge[Open now]' * is_this}  \n:small[:gray[{escape(facts)}]]",
            width="stretch",
        )
        if not is_this and st.button("Open", f"open-{plan.id}"):
            _close()
            st.switch_page(f"views/{plan.page}.py", query_params={PARAMETER: plan.id})
        button("Rename", lambda: None, "name")
        button("Copy", partial(store.copy, plan))
        button("Delete", lambda: None, "delete")


def _rename(keeper: Keeper, plan: Listing) -> None:
    st.session_state[_ASKED] = None
    if name := " ".join(st.session_state[f"name-{plan.id}"].split()):
        try:
            store.rename(plan, name)
        except InputError as error:
            st.session_state[_COMPLAINT] = error
        if keeper.listing and keeper.listing.id == plan.id:
            keeper.listing = keeper.listing._replace(name=name)


def _delete(keeper: Keeper, plan: Listing) -> None:
    store.delete(plan)
    if keeper.listing and keeper.listing.id == plan.id:
        keeper.listing = None


def _ago(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"{counted(int(seconds // length), unit)} ago"
    return "just now"
