"""Step 2: who works, and under which rules."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from mtsp import Salesman
from mtsp.model.clock import Clock
from mtsp.support.limits import MOST_IN_TEAM, MOST_SALESMEN
from mtsp.support.messages import as_message

from ..binding import bound
from ..source import rule_controls
from ..source.picker import MOST_LISTED_PLACES, depot_control
from ..source.remedies import show_fields
from ..source.rule_controls import chosen
from ..uploads import new_upload
from ..waiting import showing_progress
from .day_source import DaySource
from .news import show_error, show_warnings
from .planner import Planner
from .team_table import LAST_STOP, as_typed, capacity_title, measures_in, place_labels, team_from, team_table

_ALIKE, _OWN = "All alike", "Each their own"
_TABLE, _SET_ASIDE = "team.table", "team.set_aside"


def show_team(day: Planner) -> None:
    state = day.source
    has_team = bool(state.team)
    st.segmented_control(
        "The salesmen are",
        (_ALIKE, _OWN),
        required=True,
        **bound("team-kind", _OWN if has_team else _ALIKE, lambda kind: _switch(state, kind)),
    )
    with st.container():
        (_each_their_own if has_team else _all_alike)(state)
    show_error(state, (state.asks_about_the_team or not state.refused) and state.complaint, "team-error")
    if state.asks_about_the_team:
        show_fields(state, "team-field")
        st.button("Keep the team above", on_click=state.choose)
    notes = [note for note in state.problem.notes if any(map(as_message(note).offers, ("capacity", "speed")))]
    show_warnings(state, notes, "team-notes")
    st.subheader("Rules for the day", anchor=False)
    with st.container(horizontal=True, key="day-fields"):
        line = "Leave it empty, and each sets out at the best moment. Nobody leaves before their shift."
        hint = "Best moment" if state.problem.day.timed else "Not set"
        _time(state, "start_time", "Start time", hint, line)
        rule_controls.service(state)
        rule_controls.most_stops(state)
    with st.container(horizontal=True, gap="medium"):
        st.checkbox("A salesman may stay idle", **chosen(state, "allow_idle"))
        st.checkbox("End at the last stop", **chosen(state, "open_routes"))
        line = "Serves as many as possible, and says why the others were left out."
        st.checkbox("Leave out stops that do not fit", help=line, **chosen(state, "allow_unserved"))


def _all_alike(state: DaySource) -> None:
    with st.container(horizontal=True, key="team-fields"):
        st.number_input("Salesmen", 1, MOST_SALESMEN, **chosen(state, "salesmen"))
        depot_control(state)
        rule_controls.speed(state)
        rule_controls.capacities(state)
        _time(state, "shift", "Shift", "Such as 8:00-17:00", "Nobody leaves before it or ends after it.")
    _uploader(state)


def _each_their_own(state: DaySource) -> None:
    problem, team = state.problem, state.team
    labels, measures = place_labels(problem), problem.day.measures
    shown, base, last, edition = st.session_state.get(_TABLE, (None, None, None, 0))
    # Streamlit keeps the edits apart from the table. Where those are gone or out of date, both start afresh.
    if shown != (team, labels, measures) or f"team-table-{edition}" not in st.session_state:
        base = last = team_table(team, labels, measures, Clock(problem.length_unit))
        edition += 1
    config: dict[str, Any] = {
        "name": st.column_config.TextColumn("Name"),
        "start": _place_column("Starts at", labels),
        "end": _place_column("Ends at", [*labels, LAST_STOP]),
        "speed": st.column_config.NumberColumn("Speed, km/h" if problem.on_the_globe else "Speed"),
        "shift": st.column_config.TextColumn("Shift", help="Such as 8:00-17:00"),
        "max_stops": st.column_config.NumberColumn("Most stops", min_value=0, step=1),
        "speed_factor": st.column_config.NumberColumn("Speed factor")
        if base["speed_factor"].notna().any()
        else None,
        "profile": None,
    }
    for measure in measures_in(base):
        config[capacity_title(measure)] = st.column_config.NumberColumn(
            f"Capacity, {measure}" if measure else "Capacity"
        )
    table = st.data_editor(
        base,
        key=f"team-table-{edition}",
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config=config,
    )
    typed = () if table.equals(last) else team_from(table, labels)
    if typed:
        _use(state, typed)
    st.session_state[_TABLE] = ((state.team, labels, measures), base, table, edition)
    if typed:
        st.rerun()
    st.caption("Add a row for each salesman. An empty end is the start. Where a cell is empty, these count:")
    with st.container(horizontal=True, key="team-fields"):
        rule_controls.speed(state)
        rule_controls.capacities(state)
        _time(state, "shift", "Shift", "Any time", "Nobody leaves before it or ends after it.")
        line = "With fewer than there are rows, the first ones work."
        st.number_input("At work", 1, len(team), help=line, **chosen(state, "salesmen"))
    _uploader(state)


def _time(state: DaySource, rule: str, label: str, hint: str, line: str) -> None:
    def change(text: str) -> None:
        state.choose(**{rule: text.strip() or None})

    shown = as_typed(state.shown(rule), Clock(state.problem.length_unit))
    st.text_input(label, placeholder=hint, help=line, **bound(f"crew-{rule}", shown, change))


def _place_column(title: str, labels: Sequence[str]) -> Any:
    if len(labels) > MOST_LISTED_PLACES:
        return st.column_config.TextColumn(title)
    return st.column_config.SelectboxColumn(title, options=labels)


def _uploader(state: DaySource) -> None:
    label = "Or upload a table: name, start, end, speed, capacity, shift"
    with new_upload(label, "team-file", width=420) as file, showing_progress():
        if file:
            state.correct(team_file=file)


def _switch(state: DaySource, kind: str) -> None:
    """A team that is set aside comes back."""
    problem = state.problem
    if kind == _ALIKE:
        st.session_state[_SET_ASIDE] = (problem.names, state.team)
        state.choose(team=(), salesmen=problem.salesmen)
        return
    names, team = st.session_state.get(_SET_ASIDE, ((), ()))
    crew = enumerate(problem.crew.names[:MOST_IN_TEAM], 1)
    alike = tuple(Salesman(f"Van {k}" if name == str(k) else name, problem.depot) for k, name in crew)
    state.choose(team=team if names == problem.names else alike)


def _use(state: DaySource, team: tuple[Salesman, ...]) -> None:
    is_same_size = len(team) == len(state.team)
    changes: dict[str, Any] = {"team": team, "salesmen": state.choices["salesmen"] if is_same_size else None}
    if state.choices["assigned"] and state.team:  # Pins follow the name, or the row where only that changed.
        old, new = ([member.name for member in members] for members in (state.team, team))
        rows = {
            k: new.index(name) if name in new else k
            for k, name in enumerate(old)
            if name in new or is_same_size
        }
        changes["assigned"] = tuple((stop, rows[k]) for stop, k in state.problem.assigned if k in rows)
    state.choose(**changes)
    state.not_kept = ()
