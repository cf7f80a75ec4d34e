"""The Solve page from top to bottom."""

import streamlit as st

from mtsp import InputError, Problem, Solution
from mtsp.io.plans.plan import SavedPlan
from mtsp.solvers.registry import check_can_solve
from mtsp.solvers.settings import Settings

from .. import source
from ..keeping.arrival import keep, tab_keeper, take_arrival
from ..keeping.shelf import show_shelf
from ..keeping.work import plan_of
from ..replay import show_replay
from ..source.opened import Opened
from ..source.remedies import show_remedies
from ..source.state import source_state
from ..tab import tab_watcher
from ..text import message
from .entrants import choose_entrants, restore_entrants
from .links import follow_link, link_to
from .live import frame_seconds, show_live
from .results import show_results
from .rules import show_rules
from .runs import TabRuns
from .toolbar import show_toolbar

_ENTRANTS = "solve.entrants"


def show_page() -> None:
    state = source_state()
    is_untouched = _ENTRANTS not in st.session_state and state.origin.name is not None
    as_it_was = take_arrival("solve", _restore) | _follow_link() | is_untouched
    with st.sidebar:
        with st.container():
            problem = source.choose_problem()
        show_rules(problem)
        fields = choose_entrants(problem)
    entrants, complaints = _checked(problem, fields)
    # Settings that are refused are not kept.
    st.session_state[_ENTRANTS] = settings = tuple(map(Settings.as_dict, entrants)) or st.session_state.get(
        _ENTRANTS, ()
    )
    runs = _tab_runs(problem)
    runs.follow(problem, source.loaded_solution())
    show_toolbar(runs, entrants)
    # Read once and first: a run that ends from here on is noticed by the polling.
    every = frame_seconds(runs)
    runs.follow(problem, source.loaded_solution())

    with st.container(key="keeping"):
        keep(
            "solve",
            lambda: plan_of("solve", state.opened, runs.solution, settings=settings),
            lambda: bool(runs.live),
            as_it_was=as_it_was,
        )
    # Each part has a container that is always there, or the charts would be remounted as it comes and goes.
    with st.container(key="messages"):
        for number, complaint in enumerate(complaints + runs.errors):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(message(complaint), icon=":material/error:")
                show_remedies(state, complaint, f"remedy_{number}")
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
    show_shelf("solve", link_to(state, entrants))


def _restore(plan: SavedPlan) -> None:
    routes = Solution(plan.problem, plan.routes.routes) if plan.routes else None
    restore_entrants(plan.settings)
    for worker in _tab_runs(plan.problem).live:
        worker.stop()
    del st.session_state["runs"]
    source_state().show(Opened.from_plan(plan))
    source_state().loaded = routes


def _follow_link() -> bool:
    keeper = tab_keeper("solve")
    try:
        if is_new := follow_link(source_state()):
            keeper.begin()
    except InputError as error:
        keeper.news.append(error.after("The link was not followed to its end: ").message)
        return False
    return is_new


def _checked(problem: Problem, fields: list[dict]) -> tuple[list[Settings], list[str]]:
    entrants = []
    for number, entrant in enumerate(fields):
        try:
            entrants.append(Settings(**entrant))
            check_can_solve(entrants[-1].algorithm_for(problem), problem)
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
