"""The sidebar's controls: which places, how many salesmen, and from where."""

from collections import Counter
from typing import Any

import streamlit as st

from mtsp import Problem
from mtsp.io import datasets
from mtsp.io.read.options import File
from mtsp.io.read.packing import is_plan
from mtsp.io.read.rules.bases import find_position
from mtsp.io.read.templates import TEMPLATES
from mtsp.support.limits import MOST_SALESMEN
from mtsp.support.words import counted

from ..binding import bound
from ..keeping.arrival import import_plan
from ..text import escape, message
from ..uploads import new_upload
from ..waiting import showing_progress
from .details import ANCHOR
from .opened import ProblemSource
from .remedies import is_question, show_fields, show_remedies
from .state import SourceState, source_state

OWN = "own problem"
MOST_LISTED_PLACES = 2_000


def choose_problem() -> Problem:
    """Draw the controls, and return the last good problem: the same object until something changes."""
    state = source_state()
    # What comes and goes has a container, or the fields below are remounted and lose what is being typed.
    with st.container():
        _instance(state)
    upload_control(state)
    with st.container(horizontal=True, gap="small"):
        paste_control(state)
        _templates()
    with st.container():
        _complaint(state)
    left, right = st.columns([2, 3], gap="small")
    with left:
        st.number_input(
            "Salesmen",
            1,
            MOST_SALESMEN,
            help="m: the number of routes.",
            **bound("source_salesmen", state.shown("salesmen"), lambda m: state.choose(salesmen=m)),
        )
    with right:
        depot_control(state)
    with st.container(horizontal=True, gap="small"):
        st.checkbox(
            "Allow idle",
            help="A salesman may stay at the depot. Otherwise each gets a stop.",
            **bound("source_idle", state.shown("allow_idle"), lambda idle: state.choose(allow_idle=idle)),
        )
        st.checkbox(
            "Round legs",
            help="Round each leg to a whole number, as TSPLIB does. The min-max literature does not.",
            **bound(
                "source_rounding",
                state.shown("rounding") == "tsplib",
                lambda rounded: state.choose(rounding="tsplib" if rounded else "none"),
            ),
        )
    return state.problem


def _instance(state: SourceState) -> None:
    entries = {entry.name: entry for entry in (*datasets.samples(), *datasets.public_instances())}
    labels = {
        name: f"{name} · {'sample' if entry.collection == 'sample' else 'public'}, {entry.size:,} places"
        for name, entry in entries.items()
    }
    if state.own:
        labels = {OWN: f"{state.own.problem.name} · yours"} | labels
    st.selectbox(
        "Instance",
        labels,
        format_func=labels.__getitem__,
        help="Type to search. Samples work offline; a public instance is downloaded on first use.",
        **bound(
            "source_instance",
            st.session_state.get("source_picked") or state.origin.name or OWN,
            lambda name: st.session_state.update(source_picked=name),
        ),
    )
    if picked := st.session_state.pop("source_picked", None):
        if picked == OWN and state.own:
            state.show(state.own)
        else:
            with st.spinner(f"Opening {escape(picked)}…"):
                state.open(ProblemSource(picked))
        st.rerun()
    if state.origin.name:
        st.caption(escape(entries[state.origin.name].description))


def upload_control(state: SourceState) -> None:
    label = "Upload a file of stops or distances, or a plan's file"
    with new_upload(label, "source_upload", label_visibility="collapsed") as file, showing_progress():
        if file and is_plan(file.data):
            import_plan(file)
        elif file:
            state.open_file(file)


def paste_control(state: SourceState) -> None:
    def pasted() -> None:
        state.open_file(File(st.session_state["source_text"].encode(errors="replace"), "pasted.txt"))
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
            st.download_button(
                labels[name],
                data,
                f"{name}.csv",
                "text/csv",
                on_click="ignore",
                icon=":material/download:",
                width="stretch",
            )


def _complaint(state: SourceState) -> None:
    error = state.complaint
    if is_question(error) and state.refused:
        st.warning(message(error))
    elif error:
        st.error(message(error))
    show_fields(state, "source_asked")
    show_remedies(state, error, "source_answer", "stretch")
    if state.refused:
        st.markdown(f"[Say how to read the file](#{ANCHOR})")
    elif state.origin.file:
        problem = state.problem
        warnings = f", :orange[{counted(len(problem.notes), 'warning')}]" if problem.notes else ""
        stops = counted(len(problem.crew.stops), "stop")
        st.markdown(f"{stops}{warnings}  \n[See what was understood](#{ANCHOR})")


def depot_control(state: SourceState) -> None:
    problem, wanted = state.problem, state.choices["depot"]
    names, depot = problem.names, wanted if isinstance(wanted, int) and not problem.team else problem.depot
    text = "Where every route starts and ends."
    settings: dict[str, Any] = {
        "disabled": bool(problem.team),
        "help": "A team has its own starts." if problem.team else text,
    }
    if len(names) > MOST_LISTED_PLACES:

        def find(name: str) -> None:
            state.attempt(lambda: state.choose(depot=find_position(state.reading, name)))

        st.text_input("Depot", **settings, **bound("source_depot_name", names[depot], find))
        return
    counts = Counter(names)
    labels = [name if counts[name] == 1 else f"{name} (#{place})" for place, name in enumerate(names)]
    binding = bound("source_depot", labels[depot], lambda label: state.choose(depot=labels.index(label)))
    st.selectbox("Depot", labels, **settings, **binding)
