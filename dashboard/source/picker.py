"""The sidebar's controls: which places, how many salesmen, and from where."""

from functools import partial
from typing import Any

import streamlit as st

from mtsp.io import datasets
from mtsp.io.read.options import File
from mtsp.io.read.rules.bases import find_position
from mtsp.io.read.templates import TEMPLATES
from mtsp.support.limits import MOST_SALESMEN
from mtsp.support.words import counted

from ..binding import bound
from ..desk import Desk
from ..downloads import offer_file
from ..text import escape, message, place_labels
from ..uploads import new_upload
from ..waiting import showing_progress
from .details import ANCHOR
from .remedies import is_question, show_fields, show_remedies

_PICKED = "source_picked"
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
        st.number_input(
            "Salesmen",
            1,
            MOST_SALESMEN,
            help="m: the number of routes.",
            **bound("source_salesmen", desk.document.shown("salesmen"), lambda m: desk.choose(salesmen=m)),
        )
    with right:
        depot_control(desk)
    with st.container(horizontal=True, gap="small"):
        st.checkbox(
            "Allow idle",
            help="A salesman may stay at the depot. Otherwise each gets a stop.",
            **bound(
                "source_idle", desk.document.shown("allow_idle"), lambda idle: desk.choose(allow_idle=idle)
            ),
        )
        st.checkbox(
            "Round legs",
            help="Round each leg to a whole number, as TSPLIB does. The min-max literature does not.",
            **bound(
                "source_rounding",
                desk.document.shown("rounding") == "tsplib",
                lambda rounded: desk.choose(rounding="tsplib" if rounded else "none"),
            ),
        )


def _instance(desk: Desk) -> None:
    entries = {
        f"{entry.name} · {kind}, {entry.size:,} places": entry
        for kind, some in (("sample", datasets.samples()), ("public", datasets.public_instances()))
        for entry in some
    }
    own = {f"{name} · yours": binder for name, binder in desk.own.items() if not binder.is_deleted}
    name = desk.document.instance
    now = next(
        (label for label, entry in entries.items() if entry.name == name), f"{desk.problem.name} · yours"
    )
    st.selectbox(
        "Instance",
        {now: None, **own, **entries} if name is None else {**own, **entries},
        help="Type to search. Samples work offline; a public instance is downloaded on first use.",
        **bound(
            "source_instance",
            st.session_state.get(_PICKED) or now,
            partial(st.session_state.__setitem__, _PICKED),
        ),
    )
    if picked := st.session_state.pop(_PICKED, None):
        if picked in own:
            desk.show(own[picked])
        elif picked in entries:
            with st.spinner(f"Opening {escape(entries[picked].name)}…"):
                desk.open_instance(entries[picked].name)
        st.rerun()
    kept = f"  \nKept as **{escape(desk.binder.name)}**." if desk.binder.name != desk.problem.name else ""
    if about := (escape(entries[now].description) if now in entries else "") + kept:
        st.caption(about)


def upload_control(desk: Desk) -> None:
    label = "Upload a file of stops or distances, a plan's file or a saved run"
    with new_upload(label, "source_upload", label_visibility="collapsed") as file, showing_progress():
        if file:
            desk.open_file(file)


def paste_control(desk: Desk) -> None:
    def pasted() -> None:
        file = File(st.session_state["source_text"].encode(errors="replace"), "pasted.txt")
        desk.open_file(file)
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
    show_remedies(desk, error, "source_answer", "stretch")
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
    text = "Where every route starts and ends."
    settings: dict[str, Any] = {
        "disabled": bool(problem.team),
        "help": "A team has its own starts." if problem.team else text,
    }
    if len(names) > MOST_LISTED_PLACES:

        def find(name: str) -> None:
            desk.attempt(lambda: desk.choose(depot=find_position(desk.document.reading, name)))

        st.text_input("Depot", **settings, **bound("source_depot_name", names[depot], find))
        return
    labels = place_labels(problem)

    def pick(label: str) -> None:
        if label in labels:
            desk.choose(depot=labels.index(label))

    st.selectbox("Depot", labels, **settings, **bound("source_depot", labels[depot], pick))
