"""The sidebar's controls: which places, how many salesmen, and from where."""

from functools import partial
from typing import Any

import streamlit as st

from mtsp.io import datasets
from mtsp.io.read.options import File
from mtsp.io.read.rules.bases import find_position
from mtsp.io.read.templates import TEMPLATES
from mtsp.support.words import counted

from ..binding import bound, picker
from ..desk import Desk
from ..files import offer_file, offer_upload
from ..text import escape, message, place_labels
from .details import ANCHOR
from .remedies import is_question, show_fields, show_remedies
from .rule_controls import show_rules

MOST_LISTED_PLACES = 2_000


def show_picker(desk: Desk) -> None:
    # What comes and goes has a container, or the fields below are remounted and lose what is being typed.
    with st.container():
        _instance(desk)
    upload_control(desk)
    with st.container(horizontal=True, gap="small"):
        paste_control(desk)
        _templates()
    with st.container():
        _complaint(desk)
    left, right = st.columns([2, 3], gap="small")
    with left:
        show_rules(desk, "salesmen")
    with right:
        depot_control(desk)
    with st.container(horizontal=True, gap="small"):
        show_rules(desk, "allow_idle")
        is_rounded = desk.document.shown("rounding") == "tsplib"
        switch = bound("rounding", is_rounded, lambda new: desk.choose(rounding="tsplib" if new else "none"))
        line = "Round each leg to a whole number, as TSPLIB does. The min-max literature does not."
        st.checkbox("Round legs", help=line, **switch)


def _instance(desk: Desk) -> None:
    entries = {
        f"{entry.name} · {kind}, {entry.size:,} places": entry
        for kind, some in (("sample", datasets.samples()), ("public", datasets.public_instances()))
        for entry in some
    }
    own = {f"{name} · yours": binder for name, binder in desk.own.items() if not binder.is_deleted}
    labels = {entry.name: label for label, entry in entries.items()}
    now = labels.get(desk.document.instance or "", f"{desk.problem.name} · yours")

    def pick(label: str) -> None:
        if label in own:
            desk.show(own[label])
        elif label in entries:
            desk.order(st.spinner("Opening the instance…")(desk.open_instance), entries[label].name)

    line = "Type to search. Samples work offline; a public instance is downloaded on first use."
    options = {**({} if now in entries else {now: None}), **own, **entries}
    st.selectbox("Instance", options, help=line, **bound("source_instance", now, pick))
    kept = f"  \nKept as **{escape(desk.binder.name)}**." if desk.binder.name != desk.problem.name else ""
    if about := (escape(entries[now].description) if now in entries else "") + kept:
        st.caption(about)


def upload_control(desk: Desk) -> None:
    label = "Upload a file of stops or distances, a plan's file or a saved run"
    offer_upload(label, "source_upload", desk.open_file, label_visibility="collapsed")


def paste_control(desk: Desk) -> None:
    def pasted() -> None:
        desk.order(
            desk.open_file, File(st.session_state["source_text"].encode(errors="replace"), "pasted.txt")
        )
        st.session_state["source_paste"] = False

    with (
        st.popover(
            "Paste", icon=":material/content_paste:", width="stretch", key="source_paste", on_change="rerun"
        ),
        st.form("source_pasted", border=False),
    ):
        example = "name\tlat\tlon\nDepot\t48.14\t11.56\nBakery\t48.16\t11.59"
        st.text_area(
            "Cells from a spreadsheet, or any text file", key="source_text", height=200, placeholder=example
        )
        st.form_submit_button("Read it", on_click=pasted, type="primary")


def _templates() -> None:
    labels = {"stops": "Stops with coordinates", "matrix": "Driving times", "team": "A team"}
    with st.popover("Template", icon=":material/table:", width="stretch"):
        for name, data in TEMPLATES.items():
            offer_file(labels[name], data, f"{name}.csv", width="stretch")


def _complaint(desk: Desk) -> None:
    error = desk.error or desk.document.complaint
    if is_question(error) and desk.document.refused:
        st.warning(message(error))
    elif error:
        st.error(message(error))
    show_fields(desk, "source_asked")
    show_remedies(desk, error, "source_answer", width="stretch")
    if desk.document.refused:
        st.markdown(f"[Say how to read the file](#{ANCHOR})")
    elif desk.document.origin.file:
        problem = desk.problem
        warnings = f", :orange[{counted(len(problem.notes), 'warning')}]" if problem.notes else ""
        stops = counted(len(problem.crew.stops), "stop")
        st.markdown(f"{stops}{warnings}  \n[See what was understood](#{ANCHOR})")


def depot_control(desk: Desk) -> None:
    problem, wanted = desk.problem, desk.document.choices["depot"]
    names, depot = problem.names, wanted if isinstance(wanted, int) and not problem.team else problem.depot
    look: dict[str, Any] = {"disabled": bool(problem.team), "help": "Where every route starts and ends."}
    look |= {"help": "A team has its own starts."} if problem.team else {}

    def find(name: str) -> None:
        desk.choose(depot=find_position(desk.document.reading, name))

    if len(names) > MOST_LISTED_PLACES:
        st.text_input(
            "Depot", **look, **bound("source_depot_name", names[depot], partial(desk.attempt, find))
        )
    else:
        places = {label: place for place, label in enumerate(place_labels(problem))}
        pick = picker("source_depot", places, [*places][depot], lambda place: desk.choose(depot=place))
        st.selectbox("Depot", **look, **pick)
