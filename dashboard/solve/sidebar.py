"""The sidebar: the problem, its folded rules, and one solver or up to eight for a race."""

from functools import partial

import streamlit as st

from mtsp.documents import entrants
from mtsp.solvers.registry import ALGORITHMS
from mtsp.solvers.settings import STOP_OPTIONS, default_seconds

from ..address import go_to
from ..binding import bound
from ..controls import WORKERS, control, own_settings, setting, show_options, show_solver
from ..desk import Desk, desk_of
from ..source.picker import show_picker
from ..source.rule_controls import show_rules, show_switches
from .tuning import offer_map

_TERMS = ("Equal time", "Equal iterations")
_USUAL_ITERATIONS = 100


def show_sidebar(desk: Desk) -> None:
    with st.sidebar:
        with st.container():
            show_picker(desk)
        with st.expander("Crew rules", key="crew-rules"):
            _rules(desk)
        _entrants(desk)


def _rules(desk: Desk) -> None:
    """Teams, shifts and pins are set on the Plan page."""
    for key, *names in (("pace", "speed", "service"), ("cap", "max_stops", "capacity")):
        with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"{key}-numbers"):
            show_rules(desk, *names)
    show_rules(desk, "open_routes")
    show_switches(desk)
    day, line = desk_of("plan"), "There you can set up a team and shifts, see a timeline, and move stops."
    if st.button("Continue on Plan", help=line, icon=":material/event_note:", width="stretch"):
        desk.mine().save()
        go_to("plan", plan=desk.document.id, step="team")
    if day.document.has_stops and day.binder is not desk.binder:
        st.button("Fetch the day from Plan", on_click=desk.show, args=[day.binder], width="stretch")


def _entrants(desk: Desk) -> None:
    rivals = desk.document.entrants[1:]
    show_solver(desk, 0)
    with st.container():
        offer_map(desk)
    with st.container():
        if not rivals:
            with st.expander("Stop rule"):
                usual = f"With none, it takes at most {default_seconds(desk.problem):g} seconds of search."
                st.caption(f"The first rule that is met ends the run. {usual}")
                show_options(desk, 0, STOP_OPTIONS)
    with st.expander("Advanced"):
        show_options(desk, 0, [*own_settings(desk, 0, main=False), WORKERS], "All cores")
    line = "Run other solvers or settings beside this one, on equal terms."
    switch = bound(
        "race", bool(rivals), lambda races: desk.send(entrants.add_rival if races else entrants.withdraw)
    )
    st.toggle("Race against rivals", help=line, **switch)
    if not rivals:
        return
    line = "CSA and our reconstructions of the six algorithms that its paper compares it with."
    line_up = partial(desk.send, entrants.line_up)
    st.button("The paper's line-up", "line-up", line, line_up, icon=":material/flag:", width="stretch")
    _terms(desk)
    for number, rival in enumerate(rivals, 1):
        title = ALGORITHMS[rival["algorithm"]].title
        with st.expander(f"Against {title}", key=f"rival{number}", expanded=len(rivals) == 1):
            show_solver(desk, number)
            show_options(desk, number, own_settings(desk, number, main=False))
            if len(rivals) > 1:
                withdraw = partial(desk.send, entrants.withdraw, number)
                st.button("Withdraw", f"withdraw-{number}-{title}", on_click=withdraw)
    if len(rivals) + 1 < entrants.MOST_ENTRANTS:
        add = partial(desk.send, entrants.add_rival)
        st.button("Add a rival", "add-rival", on_click=add, icon=":material/add:", width="stretch")


def _terms(desk: Desk) -> None:
    def change(terms: str) -> None:
        desk.send(entrants.set_settings, iterations=None if terms == _TERMS[0] else _USUAL_ITERATIONS)

    by_iterations = desk.document.entrants[0].get("iterations") is not None
    choice = bound("race-terms", _TERMS[by_iterations], change)
    st.segmented_control(
        "Terms", _TERMS, required=True, label_visibility="collapsed", width="stretch", **choice
    )
    if by_iterations:
        line = "One solver's iteration can be far more work than another's."
        st.number_input("Iterations each", 0, step=50, help=line, **setting(desk, 0, "iterations"))
    else:
        line = "Search time. With more entrants than cores they take turns, so the race takes longer."
        usual, seconds = f"{default_seconds(desk.problem):g}", setting(desk, 0, "time_limit")
        control("time_limit", "Seconds each", placeholder=usual, help=line, **seconds)
