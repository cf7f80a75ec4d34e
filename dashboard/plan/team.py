"""Step 2: who works, and under which rules."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from mtsp import Salesman
from mtsp.documents.editing import set_team
from mtsp.model.clock import Clock
from mtsp.support.limits import MOST_IN_TEAM, MOST_SALESMEN
from mtsp.support.messages import as_message

from ..binding import bound
from ..desk import Desk
from ..source import rule_controls
from ..source.picker import MOST_LISTED_PLACES, depot_control
from ..source.remedies import show_error, show_fields, show_warnings
from ..source.rule_controls import chosen
from ..text import place_labels
from ..uploads import new_upload
from ..waiting import showing_progress
from .team_table import LAST_STOP, as_typed, capacity_title, measures_in, team_from, team_table

_ALIKE, _OWN = "All alike", "Each their own"
_TABLE, _SET_ASIDE = "team.table", "team.set_aside"


def show_team(desk: Desk) -> None:
    has_team = bool(desk.document.team)
    st.segmented_control(
        "The salesmen are",
        (_ALIKE, _OWN),
        required=True,
        **bound("team-kind", _OWN if has_team else _ALIKE, lambda kind: _switch(desk, kind)),
    )
    with st.container():
        (_each_their_own if has_team else _all_alike)(desk)
    document = desk.document
    show_error(
        desk,
        desk.error or (document.complaint if document.asks_about_the_team else document.misfit),
        "team-error",
    )
    if desk.document.asks_about_the_team:
        show_fields(desk, "team-field")
        st.button("Keep the team above", on_click=desk.choose)
    notes = [note for note in desk.problem.notes if any(map(as_message(note).offers, ("capacity", "speed")))]
    show_warnings(desk, notes, "team-notes")
    st.subheader("Rules for the day", anchor=False)
    with st.container(horizontal=True, key="day-fields"):
        line = "Leave it empty, and each sets out at the best moment. Nobody leaves before their shift."
        hint = "Best moment" if desk.problem.day.timed else "Not set"
        _time(desk, "start_time", "Start time", hint, line)
        rule_controls.service(desk)
        rule_controls.most_stops(desk)
    with st.container(horizontal=True, gap="medium"):
        st.checkbox("A salesman may stay idle", **chosen(desk, "allow_idle"))
        st.checkbox("End at the last stop", **chosen(desk, "open_routes"))
        line = "Serves as many as possible, and says why the others were left out."
        st.checkbox("Leave out stops that do not fit", help=line, **chosen(desk, "allow_unserved"))


def _all_alike(desk: Desk) -> None:
    with st.container(horizontal=True, key="team-fields"):
        st.number_input("Salesmen", 1, MOST_SALESMEN, **chosen(desk, "salesmen"))
        depot_control(desk)
        rule_controls.speed(desk)
        rule_controls.capacities(desk)
        _time(desk, "shift", "Shift", "Such as 8:00-17:00", "Nobody leaves before it or ends after it.")
    _uploader(desk)


def _each_their_own(desk: Desk) -> None:
    problem, team = desk.problem, desk.document.team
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
        desk.send(set_team, typed)
    st.session_state[_TABLE] = ((desk.document.team, labels, measures), base, table, edition)
    if typed:
        st.rerun()
    st.caption("Add a row for each salesman. An empty end is the start. Where a cell is empty, these count:")
    with st.container(horizontal=True, key="team-fields"):
        rule_controls.speed(desk)
        rule_controls.capacities(desk)
        _time(desk, "shift", "Shift", "Any time", "Nobody leaves before it or ends after it.")
        line = "With fewer than there are rows, the first ones work."
        st.number_input("At work", 1, len(team), help=line, **chosen(desk, "salesmen"))
    _uploader(desk)


def _time(desk: Desk, rule: str, label: str, hint: str, line: str) -> None:
    def change(text: str) -> None:
        desk.choose(**{rule: text.strip() or None})

    shown = as_typed(desk.document.shown(rule), Clock(desk.problem.length_unit))
    st.text_input(label, placeholder=hint, help=line, **bound(f"crew-{rule}", shown, change))


def _place_column(title: str, labels: Sequence[str]) -> Any:
    if len(labels) > MOST_LISTED_PLACES:
        return st.column_config.TextColumn(title)
    return st.column_config.SelectboxColumn(title, options=labels)


def _uploader(desk: Desk) -> None:
    label = "Or upload a table: name, start, end, speed, capacity, shift"
    with new_upload(label, "team-file", width=420) as file, showing_progress():
        if file:
            desk.correct(team_file=file)


def _switch(desk: Desk, kind: str) -> None:
    """A team that is set aside comes back."""
    problem = desk.problem
    if kind == _ALIKE:
        st.session_state[_SET_ASIDE] = (problem.names, desk.document.team)
        desk.send(set_team, ())
        return
    names, team = st.session_state.get(_SET_ASIDE, ((), ()))
    crew = enumerate(problem.crew.names[:MOST_IN_TEAM], 1)
    alike = tuple(Salesman(f"Van {k}" if name == str(k) else name, problem.depot) for k, name in crew)
    desk.send(set_team, team if names == problem.names else alike)
