"""Step 1: open the stops, and check what was understood."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from mtsp import Problem
from mtsp.documents.addresses import has_doubts, has_lookup
from mtsp.documents.editing import draft_a_team
from mtsp.documents.opening import open_instance
from mtsp.io.read.options import NO_COLUMN, RULE_COLUMNS, WINDOW_COLUMNS
from mtsp.io.read.tables.lookup import MapNeededError
from mtsp.io.write.template import day_template
from mtsp.model.clock import clock_of
from mtsp.model.itinerary import stop_facts
from mtsp.plots import route_figure
from mtsp.support.messages import as_message

from ..audience import is_shared, offered_roads
from ..binding import bound
from ..chart import live_chart
from ..desk import Desk
from ..files import offer_file
from ..source.details import show_editing, show_facts, show_refusal, show_skipped
from ..source.picker import paste_control, upload_control
from ..source.remedies import show_error, show_warnings
from ..source.rule_controls import show_switches
from ..text import LABELS
from .addresses import show_addresses, show_saving
from .roads import show_roads

SAMPLE = "delivery_day"
_MOST_ROWS_SHOWN, _NO_TITLE = 2000, "(none)"
_INTRODUCTION = (
    "Give a spreadsheet with a row for each stop: its name, its address or its latitude and longitude, and "
    "if you like its time window, its load and the minutes that it takes. The stops are then shared so that "
    "everybody finishes early."
)
_MAP_NEEDED = "The file has addresses. Under **Roads**, choose a map to find them in."
_NO_MAP = (
    "The file has addresses, but whoever started this dashboard offered no map. Add latitudes and longitudes."
)


def show_stops(desk: Desk, to_the_team: Callable[[], object]) -> None:
    with st.container():
        if not (desk.document.has_stops or has_lookup(desk.document)):
            st.subheader("Plan a day", anchor=False)
            st.markdown(_INTRODUCTION, width=720)
    with st.container(horizontal=True, vertical_alignment="center", key="opening"):
        with st.container(width=420):
            upload_control(desk)
        with st.container(width=120):
            paste_control(desk)
        sample = partial(desk.send, open_instance, SAMPLE)
        st.button("Try a sample day", icon=":material/local_shipping:", on_click=sample)
        offer_file("Spreadsheet template", day_template, "day.xlsx")
    with st.container():
        show_roads(desk)
    with st.container():
        if has_lookup(desk.document):
            show_addresses(desk)
        if isinstance(desk.document.complaint, MapNeededError) and desk.document.refused:
            st.info(_MAP_NEEDED if offered_roads() or not is_shared() else _NO_MAP, icon=":material/map:")
        elif not has_doubts(desk.document):
            show_refusal(desk, partial(_offer_to_type_skills, desk, to_the_team))
    show_error(desk, desk.error or desk.document.misfit, "stops-error")
    if desk.document.has_stops and not desk.document.refused:
        _understood(desk)


def _offer_to_type_skills(desk: Desk, to_the_team: Callable[[], object]) -> None:
    def press() -> None:
        desk.send(draft_a_team)
        if not (desk.error or desk.document.refused):
            to_the_team()

    if any(
        "team" in options and "skills" in words
        for words, options in as_message(desk.document.complaint).remedies
    ):
        st.button("Type who has which skills", type="primary", icon=":material/edit:", on_click=press)


def _understood(desk: Desk) -> None:
    problem = desk.problem
    notes = [
        note for note in problem.notes if not any(map(as_message(note).offers, ("salesmen", "capacity")))
    ]
    show_skipped(desk)
    show_warnings(desk, [*desk.document.not_kept, *notes], "stops-notes")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        st.subheader("What was understood", anchor=False)
        show_facts(desk)
        _columns(desk)
        show_switches(desk)
        st.dataframe(
            _as_understood(problem), hide_index=True, height=min(285, 38 + 35 * len(problem.crew.stops))
        )
        if has_lookup(desk.document):
            show_saving(desk)
    with right:
        live_chart(route_figure(problem), "stops-routes", height=480, description="Map of the stops")
    show_editing(desk)


def _columns(desk: Desk) -> None:
    """A box for each thing that a column can mean. It shows what was found, and corrects it."""
    titles, used = list(desk.problem.columns), desk.document.rule_columns
    if not titles:
        return

    def correct(option: str, picked: str | list[str]) -> None:
        title = ",".join(picked) if isinstance(picked, list) else "" if picked == _NO_TITLE else picked
        changes = {option: title or NO_COLUMN}
        if title and option in ("earliest_column", "latest_column"):
            changes["window_column"] = NO_COLUMN
        elif title and option == "window_column":
            changes |= dict.fromkeys(("earliest_column", "latest_column"), NO_COLUMN)
        desk.correct(**changes)

    cells = [*st.columns(3, gap="xsmall"), *st.columns([2, 3, 2], gap="xsmall")]
    options: tuple[str, ...] = (*WINDOW_COLUMNS.values(), "service_column", "load_column", "salesman_column")
    if further := [option for option in RULE_COLUMNS if option in used and option not in options]:
        cells, options = [*cells, *st.columns(max(3, len(further)), gap="xsmall")], (*options, *further)
    for cell, option in zip(cells, options, strict=False):
        now, key, change = used.get(option, []), f"plan-{option}", partial(correct, option)
        if option in ("load_column", "pickup_column", "needs_column"):
            cell.multiselect(LABELS[option], titles, placeholder=_NO_TITLE, **bound(key, now, change))
        else:  # A box that can be empty is cleared by Escape.
            cell.selectbox(LABELS[option], [_NO_TITLE, *titles], **bound(key, [*now, _NO_TITLE][0], change))


def _as_understood(problem: Problem) -> dict[str, list[str]]:
    crew, clock, pins, rows = problem.crew, clock_of(problem), dict(problem.assigned), []
    for stop in crew.stops[:_MOST_ROWS_SHOWN].tolist():
        owner = crew.names[pins[stop]] if stop in pins else ""
        rows.append({"Stop": problem.names[stop], **stop_facts(problem, stop, clock), "Only by": owner})
    return {title: cells for title in rows[0] if any(cells := [row[title] for row in rows])}
