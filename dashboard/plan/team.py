"""Step 2: who works, and under which rules."""

from functools import partial

import streamlit as st

from mtsp import Salesman
from mtsp.documents.editing import set_team
from mtsp.support.limits import MOST_IN_TEAM
from mtsp.support.messages import as_message
from mtsp.support.words import listed

from ..binding import bound
from ..desk import Desk
from ..source.details import offer_team_upload
from ..source.picker import depot_control
from ..source.remedies import show_error, show_fields, show_warnings
from ..source.rule_controls import FURTHER, show_rules
from ..text import escape, place_labels
from .team_table import columns_for, team_from, team_table

_ALIKE, _OWN = "All alike", "Each their own"
_TABLE, _SET_ASIDE = "team.table", "team.set_aside"
_ALL_COLUMNS, _UNFOLDED = "team-all-columns", "team.unfolded"


def show_team(desk: Desk) -> None:
    document = desk.document
    kind = bound("team-kind", _OWN if document.team else _ALIKE, partial(_switch, desk))
    st.segmented_control("The salesmen are", (_ALIKE, _OWN), required=True, **kind)
    with st.container():
        if document.team:
            _each_their_own(desk)
    with st.container(horizontal=True, key="team-fields"):
        if not document.team:
            show_rules(desk, "salesmen", help=None)
            depot_control(desk)
        show_rules(desk, "speed", "capacity", "shift")
        if document.team:
            line = "With fewer than there are rows, the first ones work."
            show_rules(desk, "salesmen", label="At work", max_value=len(document.team), help=line)
    offer_team_upload(desk, "team-file")
    asks = document.asks_about_the_team
    show_error(desk, desk.error or (document.complaint if asks else document.misfit), "team-error")
    if asks:
        show_fields(desk, "team-field")
        st.button("Keep the team above", on_click=desk.choose)
    notes = [note for note in desk.problem.notes if any(map(as_message(note).offers, ("capacity", "speed")))]
    show_warnings(desk, notes, "team-notes")
    st.subheader("Rules for the day", anchor=False)
    with st.container(horizontal=True, key="day-fields"):
        show_rules(desk, "start_time", placeholder="Best moment" if desk.problem.day.timed else "Not set")
        show_rules(desk, "service", "max_stops")
    with st.container(horizontal=True, gap="medium"):
        show_rules(desk, "allow_idle", label="A salesman may stay idle")
        show_rules(desk, "open_routes", label="End at the last stop")
        line = "Serves as many as possible, and says why the others were left out."
        show_rules(desk, "allow_unserved", label="Leave out stops that do not fit", help=line)
    is_in_use = any(document.shown(name) for name in ("reloads", *FURTHER))
    # Once open it stays so, also while its last rule is taken away.
    st.session_state[_UNFOLDED] = is_in_use or st.session_state.get(_UNFOLDED, False)
    with st.expander("Reloads, breaks and limits", expanded=st.session_state[_UNFOLDED]):
        _further_rules(desk)


def _further_rules(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="reload-fields"):
        show_rules(desk, "reloads", label="Go back to reload")
        if desk.document.shown("reloads"):
            show_rules(desk, "reload_time")
    with st.container(horizontal=True, key="limit-fields"):
        show_rules(desk, *FURTHER)


def _each_their_own(desk: Desk) -> None:
    problem, team = desk.problem, desk.document.team
    labels, measures = place_labels(problem), problem.day.measures
    shown, base, last, edition = st.session_state.get(_TABLE, (None, None, None, 0))
    # Streamlit keeps the edits apart from the table. Where those are gone or out of date, both start afresh.
    if shown != (team, labels, measures) or f"team-table-{edition}" not in st.session_state:
        base = last = team_table(team, labels, problem)
        edition += 1
    with_all, key = bool(st.session_state.get(_ALL_COLUMNS)), f"team-table-{edition}"
    config = columns_for(base, labels, problem.on_the_globe, with_all=with_all)
    table = st.data_editor(
        base, key=key, num_rows="dynamic", hide_index=True, placeholder="", column_config=config
    )
    typed = () if table.equals(last) else team_from(table, labels, problem)
    if typed:
        desk.send(set_team, typed)
    st.session_state[_TABLE] = ((desk.document.team, labels, measures), base, table, edition)
    if typed:
        st.rerun()
    if needed := sorted({need for needs in problem.needs for need in needs}):
        st.caption(
            f"The stops need {escape(listed(needed, 20))}. Under **Skills**, each has only what you list."
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "Add a row for each salesman. An empty end is the start. Where a cell is empty, these count:"
        )
        st.toggle("Columns for skills, breaks and limits", key=_ALL_COLUMNS)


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
