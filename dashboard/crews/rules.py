"""The sidebar's folded rules. The problem's are kept by `source`; the limit and the start time here."""

import math
from datetime import time
from functools import partial
from typing import Any

import streamlit as st

from mtsp import Problem
from mtsp.model import clock
from mtsp.planning.series import head_counts
from mtsp.support.words import counted

from .. import source
from ..binding import bound
from ..text import escape
from .plans import free_pins
from .team import open_team_editor, show_team_editor

_LIMIT, _START, _PLACES, _UNFOLDED = "crew-limit", "crew-start", "crew.places", "crew.unfolded"


def chosen_limit() -> float | None:
    """Unchecked. A limit belongs to the places that it was typed for."""
    problem = source.current_problem()
    places = (problem.name, problem.size)
    if st.session_state.get(_PLACES, places) != places:
        st.session_state[_LIMIT] = None
    st.session_state[_PLACES] = places
    limit: float | None = st.session_state.get(_LIMIT)
    return limit


def start_time_for(problem: Problem) -> time | None:
    start: time | None = st.session_state.get(_START)
    return start if clock.has_clock(problem) else None


def show_rules(problem: Problem) -> None:
    wanted = source.choices()
    # Once unfolded for a file that needs a speed, it must not fold up under the user's hands.
    unfolded = st.session_state[_UNFOLDED] = st.session_state.get(_UNFOLDED, False) or source.needs_speed()
    # Under its old key, an expander would keep its old state.
    with st.expander("Crew rules", expanded=unfolded, key=f"crew-rules-{unfolded}"):
        with st.container():
            if source.needs_speed():
                st.caption(":orange[The file's times at the stops count once you give a speed.]")
        with st.container(horizontal=True, wrap=False, gap="xsmall", key="pace-numbers"):
            _speed(problem)
            _service(problem)
        with st.container(horizontal=True, wrap=False, gap="xsmall", key="cap-numbers"):
            line = "The most stops that one salesman may serve."
            st.number_input("Most stops", step=1, placeholder="Any", help=line, **_bound("max_stops"))
            _start_time(problem)
        st.checkbox("Open routes", help="A route ends at its last stop.", **_bound("open_routes"))
        st.number_input(
            _with_unit("Longest route allowed", problem.length_unit),
            value=None,
            step=1.0,
            format="%g",
            placeholder="No limit",
            help="In place of a number of salesmen: Run finds the fewest who keep this limit.",
            key=_LIMIT,
            persist_state="session",
        )
        team = f"Edit the team of {len(wanted['team']):,}" if wanted["team"] else "Set up a team"
        st.button(team, icon=":material/group:", width="stretch", key="team", on_click=open_team_editor)
        if count := len(problem.assigned):
            free = f"Free {counted(count, 'pinned stop')}"
            st.button(free, icon=":material/keep_off:", width="stretch", on_click=free_pins)
    show_team_editor(problem)


def _speed(problem: Problem) -> None:
    if problem.on_the_globe:
        line = (
            "In km/h, as the crow flies: below your speed on the road. Routes are then measured in minutes."
        )
    else:
        line = "Distance per unit of time. Routes are then measured in time."
    line += " A team's own speeds come first."
    hint = "km/h" if problem.on_the_globe else "None"
    st.number_input("Speed", step=1.0, format="%g", placeholder=hint, help=line, **_bound("speed"))


def _service(problem: Problem) -> None:
    column, unit = source.rule_columns()[0], "min" if problem.on_the_globe else problem.length_unit
    line = f"The time at every stop, {f'in {escape(unit)}' if unit else 'in the unit of the routes'}."
    if column:
        line += f" Leave it empty to use the file's column {escape(column)}."
    hint = "File's" if column or isinstance(problem.service, tuple) else unit or "0"
    st.number_input("At a stop", step=1.0, format="%g", placeholder=hint, help=line, **_bound("service"))


def _start_time(problem: Problem) -> None:
    line = "When everybody sets out. Puts times of day on the timeline and in the downloads."
    usable = clock.has_clock(problem)
    if not usable:
        line += " It needs routes that are measured in time: give a speed, or the file's unit."
    st.time_input("Start time", None, key=_START, help=line, disabled=not usable, persist_state="session")


def _with_unit(label: str, unit: str) -> str:
    return f"{label}, {escape(unit)}" if unit else label


def _bound(rule: str) -> dict[str, Any]:
    """The arguments of a widget that shows a rule and changes it."""
    value = source.choices()[rule]
    binding = bound(f"crew-{rule}", None if isinstance(value, tuple) else value, partial(_change, rule))
    return binding if rule == "open_routes" else binding | {"value": None}


def _change(rule: str, value: Any) -> None:
    changes = {rule: value}
    if rule == "max_stops" and value and value > 0 and st.session_state.get(_LIMIT) is not None:
        # The user cannot raise m while a limit stands for it.
        problem = source.current_problem()
        needed = max(problem.salesmen, math.ceil(len(problem.crew.stops) / value))
        changes["salesmen"] = min(needed, head_counts(problem)[-1])
    source.choose(**changes)
