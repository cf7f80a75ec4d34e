"""The Solve page from top to bottom."""

from functools import partial

import streamlit as st

from mtsp import InputError
from mtsp.documents.entrants import checked_entrants
from mtsp.documents.runs import show_run
from mtsp.documents.showing import Showing

from ..desk import desk_of
from ..keeping.runs import show_runs
from ..panels import keep_drawing
from ..source.details import show_details, show_skipped
from ..source.remedies import show_error
from .live import frame_seconds, show_live
from .results import show_results
from .sidebar import show_sidebar
from .toolbar import show_toolbar
from .tuning import show_tuning


def show_page() -> None:
    desk = desk_of("solve")
    desk.arrive()
    desk.publish()
    show_sidebar(desk)
    complaints = []
    try:
        checked_entrants(desk.document)
    except InputError as error:
        complaints.append(error.message)
    # Read once: a run that ends from here on is noticed by the polling.
    runs = Showing(desk.binder)
    every = frame_seconds(runs)
    show_toolbar(desk, runs, can_start=not (complaints or desk.document.misfit))
    desk.show_news()
    # Each part has a container that is always there, or the charts would be remounted as it comes and goes.
    with st.container(key="messages"):
        show_skipped(desk)
        for number, complaint in enumerate([*complaints, *runs.errors]):
            show_error(desk, complaint, f"remedy_{number}")
        if runs.is_behind:
            with st.container(horizontal=True, vertical_alignment="center"):
                words = (
                    f"{'goes on with' if runs.live else 'solved'} the problem as it was when you pressed Run"
                )
                st.info(f"This run {words}.", icon=":material/history:")
                leave = partial(desk.send, show_run, None)
                st.button("Show the changed problem", on_click=leave, disabled=bool(runs.live))
    with st.container(key="tuning-slot"):
        show_tuning(desk)
    keep_drawing(partial(show_live, desk), every, lambda: every == frame_seconds(Showing(desk.binder)))
    with st.container():
        if every is None:
            show_results(runs)
    with st.container():
        if not runs.search:
            show_runs(desk, runs)
    show_details(desk)
    desk.error = None
