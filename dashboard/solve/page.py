"""The Solve page from top to bottom."""

import streamlit as st

from mtsp import InputError, Problem
from mtsp.solvers.registry import check_can_solve, choose_algorithm
from mtsp.solvers.settings import Settings

from .. import source
from ..replay import show_replay
from ..source.remedies import show_remedies
from ..source.state import source_state
from ..tab import tab_watcher
from ..text import message
from .entrants import choose_entrants
from .live import frame_seconds, show_live
from .results import show_results
from .rules import show_rules
from .runs import TabRuns
from .toolbar import show_toolbar


def show_page() -> None:
    with st.sidebar:
        with st.container():
            problem = source.choose_problem()
        show_rules(problem)
        fields = choose_entrants(problem)
    entrants, complaints = _checked(problem, fields)
    runs = _tab_runs(problem)
    runs.follow(problem, source.loaded_solution())
    show_toolbar(runs, entrants)
    # Read once and first: a run that ends from here on is noticed by the polling.
    every = frame_seconds(runs)
    runs.follow(problem, source.loaded_solution())

    # Each part has a container that is always there, or the charts would be remounted as it comes and goes.
    with st.container(key="messages"):
        for number, complaint in enumerate(complaints + runs.errors):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(message(complaint), icon=":material/error:")
                show_remedies(source_state(), complaint, f"remedy_{number}")
        if runs.is_behind:
            _offer_chosen_problem(runs)
    show_live(runs, every)
    with st.container():
        if every is None:
            show_results(runs)
    with st.container():
        if every is None and not runs.live:
            show_replay(runs.leader.recording if runs.leader else None)
    source.show_details()


def _checked(problem: Problem, fields: list[dict]) -> tuple[list[Settings], list[str]]:
    entrants = []
    for number, entrant in enumerate(fields):
        try:
            entrants.append(Settings(**entrant))
            check_can_solve(choose_algorithm(entrant["algorithm"], problem)[0], problem)
        except InputError as error:
            # A remedy's button would change the first entrant's settings.
            return [], [f"Rival {number}: {error.message.text}" if number else error.message]
    return entrants, []


def _tab_runs(problem: Problem) -> TabRuns:
    if "runs" not in st.session_state:
        st.session_state["runs"] = TabRuns(problem, tab_watcher())
    runs: TabRuns = st.session_state["runs"]
    return runs


def _offer_chosen_problem(runs: TabRuns) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        state = "goes on with" if runs.live else "solved"
        st.info(f"This run {state} the problem as it was when you pressed Run.", icon=":material/history:")
        st.button("Show the changed problem", on_click=runs.catch_up, disabled=bool(runs.live))
