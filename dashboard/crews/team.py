"""The team as a table to edit or upload, in a dialog."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from mtsp import InputError, Problem, Salesman
from mtsp.io.read.options import File
from mtsp.io.read.rules.team import understand_team
from mtsp.support.limits import MOST_IN_TEAM

from .. import source
from ..text import message

_DRAFT, _NOTES, _EDITION, _COMPLAINT = "team.draft", "team.notes", "team.edition", "team.complaint"
_MOST_LISTED_PLACES = 2_000


def open_team_editor() -> None:
    problem = source.current_problem()
    from_the_depot = [
        Salesman(f"Van {k + 1}" if name == str(k + 1) else name, problem.depot)
        for k, name in enumerate(problem.crew.names[:MOST_IN_TEAM])
    ]
    _begin(source.choices()["team"] or from_the_depot)


def show_team_editor(problem: Problem) -> None:
    if _DRAFT in st.session_state:
        st.dialog("The team", width="medium", on_dismiss=_close)(_editor)(problem)


def team_table(team: Sequence[Salesman], labels: Sequence[str]) -> pd.DataFrame:
    def label(place: int | str | None) -> str | None:
        return labels[place] if isinstance(place, int) else place

    rows = [(member.name, label(member.start), label(member.end), member.speed) for member in team]
    return pd.DataFrame(rows, columns=Salesman._fields).astype({"end": "string", "speed": float})


def team_from(table: pd.DataFrame, labels: tuple[str, ...]) -> tuple[Salesman, ...]:
    team = []
    places: dict[Any, int] = {label: place for place, label in enumerate(labels)}
    for number, row in enumerate(table.itertuples(index=False), 1):
        name, start, end, speed = (None if pd.isna(cell) or cell == "" else cell for cell in row)
        if (name, start, end, speed) == (None,) * 4:
            continue
        if name is None:
            raise InputError(f"Row {number} of the team needs a name.")
        # What an upload calls a place may be an id, which the reader looks up.
        team.append(Salesman(name.strip(), places.get(start, start or ""), places.get(end, end), speed))
    return tuple(team)


def _begin(team: Sequence[Salesman], notes: Sequence[str] = ()) -> None:
    # A new key, or the editor would apply its old edits to the new rows.
    st.session_state.update({_DRAFT: team, _NOTES: notes, _EDITION: st.session_state.get(_EDITION, 0) + 1})


def _close() -> None:
    st.session_state.pop(_DRAFT, None)


def _editor(problem: Problem) -> None:
    st.caption(
        "A row a salesman. Starts and ends are places of your problem, and are then no stops. "
        "An empty start is the depot, and an empty end is the start. "
        "With fewer salesmen than rows, the first ones work."
    )
    counts = Counter(problem.names)
    labels = tuple(name if counts[name] == 1 else f"{name} (#{k})" for k, name in enumerate(problem.names))
    table = st.data_editor(
        team_table(st.session_state[_DRAFT], labels),
        key=f"team-table-{st.session_state[_EDITION]}",
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={
            "name": st.column_config.TextColumn("Name"),
            "start": _place_column("Start", labels),
            "end": _place_column("End", labels),
            "speed": st.column_config.NumberColumn("Speed, km/h" if problem.on_the_globe else "Speed"),
        },
    )
    st.file_uploader(
        "Or upload a table with the columns name, start, end and speed", key="team-file", on_change=_read
    )
    complaint, choice = st.container(), None
    for note in st.session_state[_NOTES]:
        complaint.warning(message(note), icon=":material/warning:")
    with st.container(horizontal=True):
        if st.button("Use this team", type="primary"):
            choice = table
        if source.choices()["team"] and st.button("Do without a team"):
            choice = table[:0]
    try:
        if choice is not None:
            _use(team_from(choice, labels))
            _close()
            st.rerun()
    except InputError as error:
        st.session_state[_COMPLAINT] = error
    if _COMPLAINT in st.session_state:
        complaint.error(message(st.session_state.pop(_COMPLAINT)), icon=":material/error:")


def _place_column(title: str, labels: Sequence[str]) -> Any:
    if len(labels) > _MOST_LISTED_PLACES:
        return st.column_config.TextColumn(title)
    return st.column_config.SelectboxColumn(title, options=labels)


def _read() -> None:
    if file := st.session_state["team-file"]:
        problem = source.current_problem()
        try:
            _begin(*understand_team(File(file.getvalue(), file.name), problem.unit, problem.names))
        except InputError as error:
            st.session_state[_COMPLAINT] = error


def _use(team: tuple[Salesman, ...]) -> None:
    """A team that does not fit changes nothing."""
    before = source.choices()
    changes: dict[str, Any] = {"team": team, "salesmen": len(team) or before["salesmen"]}
    if before["assigned"] and before["team"] and team:  # Pins follow the name, not the row.
        old, new = ([member.name for member in members] for members in (before["team"], team))
        changes["assigned"] = tuple(
            (stop, new.index(old[k])) for stop, k in before["assigned"] if old[k] in new
        )
    source.choose(**changes)
    if complaint := source.complaint():
        source.choose(**{name: before[name] for name in changes})
        raise complaint
