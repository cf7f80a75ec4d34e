"""The sidebar's controls: which places, how many salesmen, and from where."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import streamlit as st

from mtsp import Problem, datasets
from mtsp.formats.limits import MOST_BYTES
from mtsp.formats.options import AmbiguousError, File
from mtsp.limits import MOST_SALESMEN
from mtsp_dashboard.source.state import Desk, Origin, desk
from mtsp_dashboard.text import escape

OWN = "own problem"
MOST_LISTED_PLACES = 2_000


def choose_problem() -> Problem:
    """Draw the controls, and return the last good problem: the same object until something changes."""
    state = desk()
    _instance(state)
    _upload(state)
    _complaint(state)
    left, right = st.columns([2, 3], gap="small")
    with left:
        st.number_input(
            "Salesmen",
            1,
            MOST_SALESMEN,
            help="m: the number of routes.",
            **_bound("salesmen", state.choices["salesmen"], lambda m: state.choose(salesmen=m)),
        )
    with right:
        _depot(state)
    with st.container(horizontal=True, gap="small"):
        st.checkbox(
            "Allow idle",
            help="A salesman may stay at the depot. Otherwise each gets a stop.",
            **_bound("idle", state.choices["allow_idle"], lambda idle: state.choose(allow_idle=idle)),
        )
        st.checkbox(
            "Round legs",
            help="Round each leg to a whole number, as TSPLIB does. The min-max literature does not.",
            **_bound(
                "rounding",
                state.choices["rounding"] == "tsplib",
                lambda rounded: state.choose(rounding="tsplib" if rounded else "none"),
            ),
        )
    return state.problem


def _bound(name: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's arguments, for one that shows `value` and reports a change. The desk alone remembers."""
    key = f"source_{name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def _instance(state: Desk) -> None:
    entries = {entry.name: entry for entry in (*datasets.samples(), *datasets.public_instances())}
    labels = {
        name: f"{name} · {'sample' if entry.collection == 'sample' else 'public'}, {entry.size:,} places"
        for name, entry in entries.items()
    }
    if state.own:
        labels = {OWN: f"{state.own[2].name} · yours"} | labels
    st.selectbox(
        "Instance",
        labels,
        format_func=labels.__getitem__,
        help="Type to search. Samples work offline; a public instance is downloaded on first use.",
        **_bound(
            "instance", state.origin.name or OWN, lambda name: st.session_state.update(source_picked=name)
        ),
    )
    if picked := st.session_state.pop("source_picked", None):
        if picked == OWN and state.own:
            state.show(*state.own)
        else:
            with st.spinner(f"Opening {escape(picked)}…"):
                state.open(Origin(picked))
        st.rerun()
    if state.origin.name:
        st.caption(escape(entries[state.origin.name].description))


def _upload(state: Desk) -> None:
    def uploaded() -> None:
        if file := st.session_state["source_upload"]:
            state.open(Origin(file=File(file.getvalue(), file.name)))

    st.file_uploader(
        "Upload a file of stops or distances",
        key="source_upload",
        on_change=uploaded,
        max_upload_size=MOST_BYTES // 2**20,
        label_visibility="collapsed",
    )


def _complaint(state: Desk) -> None:
    error = state.complaint
    if isinstance(error, AmbiguousError) and state.refused:
        st.warning(escape(error.question))
        for label, options in list(error.answers.items())[:12]:
            st.button(escape(label), on_click=state.correct, kwargs=dict(options), width="stretch")
    elif error:
        st.error(escape(error))


def _depot(state: Desk) -> None:
    names, depot = state.problem.names, state.choices["depot"]
    text = "Where every route starts and ends. You can also click a place on the plot."
    if len(names) > MOST_LISTED_PLACES:

        def find(name: str) -> None:
            state.attempt(lambda: state.choose(depot=state.reading.problem(1, name).depot))

        st.text_input(
            "Depot", help=f"{text} Give its name or id.", **_bound("depot_name", names[depot], find)
        )
        return
    counts = Counter(names)
    labels = [name if counts[name] == 1 else f"{name} (#{place})" for place, name in enumerate(names)]
    bound = _bound("depot", labels[depot], lambda label: state.choose(depot=labels.index(label)))
    st.selectbox("Depot", labels, help=text, **bound)
