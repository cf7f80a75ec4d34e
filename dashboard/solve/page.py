"""The Solve page from top to bottom."""

from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mtsp import InputError, Problem
from mtsp.planning.fewest import checked_limit
from mtsp.solvers.registry import check_can_solve, choose_algorithm
from mtsp.solvers.settings import Settings

from .. import source
from ..crews.rules import chosen_limit, show_rules
from ..replay import show_replay
from ..source.remedies import show_remedies
from ..text import message
from .entrants import choose_entrants
from .live import frame_seconds, show_live
from .results import show_results
from .runs import TabRuns
from .toolbar import show_toolbar


def show_page() -> None:
    with st.sidebar:
        limit = chosen_limit()
        with st.container():
            problem = source.choose_problem(found_salesmen=limit is not None)
        show_rules(problem)
        fields = choose_entrants(problem, may_race=limit is None)
    entrants, complaints = _checked(problem, fields)
    try:
        limit = limit if limit is None else checked_limit(limit)
    except InputError as error:
        limit, entrants, complaints = None, [], [*complaints, error.message]
    runs = _tab_runs(problem)
    runs.follow(problem, source.loaded_solution())
    show_toolbar(runs, entrants, limit)
    # Read once and first: a run that ends from here on is noticed by the polling.
    every = frame_seconds(runs)
    runs.follow(problem, source.loaded_solution())
    if salesmen := runs.take_found():
        source.choose(salesmen=salesmen)
        st.rerun()

    # Each part has a container that is always there, or the charts would be remounted as it comes and goes.
    with st.container(key="messages"):
        for number, complaint in enumerate(complaints + runs.errors):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(message(complaint), icon=":material/error:")
                show_remedies(complaint, f"remedy_{number}")
        if runs.is_behind:
            _offer_chosen_problem(runs)
    show_live(runs, every, limit)
    with st.container():
        if every is None:
            show_results(runs, next(iter(entrants), None), limit)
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
        context = get_script_run_ctx()
        assert context is not None
        is_connected = partial(runtime.get_instance().is_active_session, context.session_id)
        st.session_state["runs"] = TabRuns(problem, is_connected)
    runs: TabRuns = st.session_state["runs"]
    return runs


def _offer_chosen_problem(runs: TabRuns) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        state = "goes on with" if runs.live else "solved"
        st.info(f"This run {state} the problem as it was when you pressed Run.", icon=":material/history:")
        st.button("Show the changed problem", on_click=runs.catch_up, disabled=bool(runs.live))
