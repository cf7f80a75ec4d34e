"""Step 1: open the stops, and check what was understood."""

from functools import partial
from typing import Any

import streamlit as st

from mtsp.io.read.options import NO_COLUMN
from mtsp.io.read.tables.lookup import MapNeededError, UnlocatedError
from mtsp.io.write.saving import WRITERS
from mtsp.io.write.template import day_template
from mtsp.model.clock import clock_of, rounded_text
from mtsp.model.rules.loads import load_text
from mtsp.plots import route_figure
from mtsp.support.messages import as_message
from mtsp.support.words import listed

from ..audience import is_shared, offered_roads
from ..binding import bound
from ..chart import live_chart
from ..source import rule_controls
from ..source.corrections import show_corrections
from ..source.details import distances_text, show_refusal
from ..source.editor import show_places
from ..source.opened import ProblemSource
from ..source.picker import paste_control, upload_control
from ..text import LABELS, escape
from .addresses import show_doubts, show_found, show_saving
from .day_source import DaySource
from .news import show_error, show_warnings
from .planner import Planner
from .roads import show_roads

SAMPLE = "delivery_day"
_ROLES = ("Names", "Latitude", "Longitude", "x", "y")
_MOST_ROWS_SHOWN = 2000
_INTRODUCTION = (
    "Give a spreadsheet with a row for each stop: its name, its address or its latitude and longitude, and "
    "if you like its time window, its load and the minutes that it takes. The stops are then shared so that "
    "everybody finishes early."
)
_MAP_NEEDED = "The file has addresses. Under **Roads**, choose a map to find them in."
_NO_MAP = (
    "The file has addresses, but whoever started this dashboard offered no map. Add latitudes and longitudes."
)


def show_stops(day: Planner) -> None:
    state = day.source
    with st.container():
        if not state:
            st.subheader("Plan a day", anchor=False)
            st.markdown(_INTRODUCTION, width=720)
    with st.container(horizontal=True, vertical_alignment="center", key="opening"):
        with st.container(width=420):
            upload_control(state)
        with st.container(width=120):
            paste_control(state)
        st.button(
            "Try a sample day",
            icon=":material/local_shipping:",
            on_click=state.open,
            args=[ProblemSource(SAMPLE)],
        )
        excel = WRITERS[".xlsx"].media_type
        st.download_button(
            "Spreadsheet template",
            day_template,
            "day.xlsx",
            excel,
            on_click="ignore",
            icon=":material/download:",
        )
    with st.container():
        show_roads(state)
    with st.container():
        if isinstance(state.complaint, UnlocatedError) and state.refused:
            show_doubts(state, state.complaint.lookup)
        elif isinstance(state.complaint, MapNeededError) and state.refused:
            st.info(_MAP_NEEDED if offered_roads() or not is_shared() else _NO_MAP, icon=":material/map:")
        else:
            show_refusal(state)
    show_error(state, not state.refused and state.complaint, "stops-error")
    if state and not state.refused:
        _understood(state)


def _understood(state: DaySource) -> None:
    problem = state.problem
    notes = [
        note for note in problem.notes if not any(map(as_message(note).offers, ("salesmen", "capacity")))
    ]
    show_warnings(state, [*state.not_kept, *notes], "stops-notes")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        st.subheader("What was understood", anchor=False)
        st.markdown(_places_line(state))
        _columns(state)
        with st.container(horizontal=True):
            rule_controls.switches(state)
        st.dataframe(
            _as_understood(state), hide_index=True, height=min(285, 38 + 35 * len(problem.crew.stops))
        )
        if state.reading.lookup:
            show_saving(state.origin, state.reading.lookup)
    with right:
        live_chart(route_figure(problem), "stops-routes", height=480, description="Map of the stops")
    if state.reading.lookup:
        show_found(state, state.reading.lookup)
    if state.origin.file:
        with (
            panel := st.expander("Correct names, coordinates or units", key="plan-correct", on_change="rerun")
        ):
            if panel.open:
                show_corrections(state, state.origin)
    with (panel := st.expander("Edit the stops as a table", key="plan-places", on_change="rerun")):
        if panel.open:
            show_places(state)


def _places_line(state: DaySource) -> str:
    problem, facts = state.problem, state.reading.facts
    roles = [role for role in _ROLES if facts.get(role) in state.reading.titles]
    roles += ["Addresses"] * ("Addresses" in facts)
    parts = [f"{role}: **{escape(facts[role])}**" for role in roles]
    parts += [f"Team: **{escape(problem.understood['Team'])}**"] if "Team" in problem.understood else []
    parts += [f"Left out: **{escape(listed(problem.left_out))}**"] if problem.left_out else []
    parts += [] if problem.team else [f"Depot: **{escape(problem.names[problem.depot])}**"]
    how = "as the crow flies" if problem.metric == "great_circle" else distances_text(problem)
    return " &ensp;·&ensp; ".join([*parts, f"Distances: {escape(how)}"])


def _columns(state: DaySource) -> None:
    """A box for each thing that a column can mean. It shows what was found, and corrects it."""
    titles, used = list(state.problem.columns), state.rule_columns
    if not titles:
        return

    def correct(option: str, title: str | list[str] | None) -> None:
        changes = {option: (",".join(title) if isinstance(title, list) else title) or NO_COLUMN}
        if title and option in ("earliest_column", "latest_column"):
            changes["window_column"] = NO_COLUMN
        elif title and option == "window_column":
            changes |= dict.fromkeys(("earliest_column", "latest_column"), NO_COLUMN)
        state.correct(**changes)

    order = (
        "earliest_column",
        "latest_column",
        "window_column",
        "service_column",
        "load_column",
        "salesman_column",
    )
    cells = [*st.columns(3, gap="xsmall"), *st.columns([2, 3, 2], gap="xsmall")]
    for cell, option in zip(cells, order, strict=True):
        common: dict[str, Any] = {"label": LABELS[option], "options": titles, "placeholder": "None"}
        if option == "load_column":
            now = used.get(option, [])
            cell.multiselect(**common, **bound(f"plan-{option}", now, partial(correct, option)))
        else:
            cell.selectbox(
                index=None,
                **common,
                **bound(f"plan-{option}", next(iter(used.get(option, ())), None), partial(correct, option)),
            )


def _as_understood(state: DaySource) -> dict[str, list[str]]:
    problem = state.problem
    crew, day, clock = problem.crew, problem.day, clock_of(problem)
    stops = crew.stops[:_MOST_ROWS_SHOWN].tolist()
    columns = {
        "Stop": [problem.names[stop] for stop in stops],
        "Window": [clock.span_text(day.earliest[stop], day.latest[stop]) if clock else "" for stop in stops],
        "Takes": [rounded_text(time, problem.length_unit) if time else "" for time in crew.service[stops]],
        "Load": [load_text(problem, stop) for stop in stops],
        "Only by": [crew.names[owner] if owner >= 0 else "" for owner in crew.owner[stops]],
    }
    return {title: cells for title, cells in columns.items() if any(cells)}
