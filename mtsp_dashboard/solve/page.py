"""The Solve page from top to bottom."""

from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mtsp import InputError, Problem
from mtsp.fewest import checked_limit
from mtsp.settings import Settings, obstacle_to_csa
from mtsp_dashboard import source
from mtsp_dashboard.controls import choose_settings
from mtsp_dashboard.crews.rules import chosen_limit, show_rules
from mtsp_dashboard.replay import show_replay
from mtsp_dashboard.solve.desk import Desk
from mtsp_dashboard.solve.results import show_results
from mtsp_dashboard.solve.stage import frame_seconds, show_stage
from mtsp_dashboard.solve.toolbar import show_toolbar
from mtsp_dashboard.text import message


def show_page() -> None:
    with st.sidebar:
        limit = chosen_limit()
        with st.container():
            problem = source.choose_problem(found_salesmen=limit is not None)
        show_rules(problem)
        fields = choose_settings(problem, may_race=limit is None)
    entrants, complaints = _checked(problem, fields)
    try:
        limit = limit if limit is None else checked_limit(limit)
    except InputError as error:
        limit, entrants, complaints = None, [], [*complaints, str(error)]
    desk = _desk(problem)
    desk.follow(problem, source.loaded_solution())
    show_toolbar(desk, entrants, limit)
    # Read once and first: a run that ends from here on is noticed by the polling.
    every = frame_seconds(desk)
    desk.follow(problem, source.loaded_solution())
    if salesmen := desk.take_found():
        source.choose(salesmen=salesmen)
        st.rerun()

    # Each part has a container that is always there, or the charts would be remounted as it comes and goes.
    with st.container(key="messages"):
        for complaint in complaints + desk.errors:
            st.error(message(complaint), icon=":material/error:")
        if desk.is_behind:
            _offer_chosen_problem(desk)
    show_stage(desk, every, limit)
    with st.container():
        if every is None:
            show_results(desk, next(iter(entrants), None), limit)
    with st.container():
        if every is None and not desk.live:
            show_replay(desk.leader.recording if desk.leader else None)
    source.show_details()


def _checked(problem: Problem, fields: list[dict]) -> tuple[list[Settings], list[str]]:
    entrants = []
    for entrant, whose in zip(fields, ("", "The rival's settings: "), strict=False):
        try:
            entrants.append(Settings(**entrant))
            if entrant["algorithm"] == "csa" and (obstacle := obstacle_to_csa(problem)):
                raise InputError(f"CSA cannot solve this: {obstacle} Choose Auto or Hybrid.")
        except InputError as error:
            return [], [f"{whose}{error}"]
    return entrants, []


def _desk(problem: Problem) -> Desk:
    if "desk" not in st.session_state:
        context = get_script_run_ctx()
        assert context is not None
        is_connected = partial(runtime.get_instance().is_active_session, context.session_id)
        st.session_state["desk"] = Desk(problem, is_connected)
    desk: Desk = st.session_state["desk"]
    return desk


def _offer_chosen_problem(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        state = "goes on with" if desk.live else "solved"
        st.info(f"This run {state} the problem as it was when you pressed Run.", icon=":material/history:")
        st.button("Show the changed problem", on_click=desk.catch_up, disabled=bool(desk.live))
