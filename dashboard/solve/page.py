"""The Solve page from top to bottom."""

import streamlit as st

from mtsp import InputError
from mtsp.documents.entrants import checked_entrants
from mtsp.documents.runs import show_the_problem
from mtsp.documents.showing import Showing

from ..desk import desk_of
from ..keeping.runs import show_runs
from ..keeping.shelf import show_shelf
from ..source.details import show_details
from ..source.picker import show_picker
from ..source.remedies import show_error
from .entrants import show_entrants
from .live import frame_seconds, show_live
from .results import show_results
from .rules import show_rules
from .toolbar import obey, show_toolbar


def show_page() -> None:
    desk = desk_of("solve")
    desk.arrive()
    desk.publish()
    with st.sidebar:
        with st.container():
            show_picker(desk)
        show_rules(desk)
        show_entrants(desk)
    complaints = []
    try:
        checked_entrants(desk.document)
    except InputError as error:
        complaints.append(error.message)
    can_start = not (complaints or desk.document.misfit)
    obey(desk, can_start)
    desk.publish()
    # Read once: a run that ends from here on is noticed by the polling.
    runs = Showing(desk.binder)
    every = frame_seconds(runs)
    show_toolbar(desk, runs, can_start)
    # Each part has a container that is always there, or the charts would be remounted as it comes and goes.
    with st.container(key="keeping"):
        desk.show_news()
    with st.container(key="messages"):
        for number, complaint in enumerate([*complaints, *runs.errors]):
            show_error(desk, complaint, f"remedy_{number}")
        if runs.is_behind:
            with st.container(horizontal=True, vertical_alignment="center"):
                state = "goes on with" if runs.live else "solved"
                st.info(
                    f"This run {state} the problem as it was when you pressed Run.", icon=":material/history:"
                )
                st.button(
                    "Show the changed problem",
                    on_click=desk.send,
                    args=[show_the_problem],
                    disabled=bool(runs.live),
                )
    show_live(desk, every)
    with st.container():
        if every is None:
            show_results(runs)
    with st.container():
        if not runs.search:
            show_runs(desk, runs)
    show_details(desk)
    show_shelf(desk)
    desk.error = None
