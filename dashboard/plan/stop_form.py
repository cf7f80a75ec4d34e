"""A dialog to add a stop or to edit one. Its fields are the cells of the user's own row."""

from typing import Any

import streamlit as st

from mtsp import InputError
from mtsp.documents.addresses import moved_by_address
from mtsp.documents.editing import edit_stop
from mtsp.io.read.options import NO_COLUMN, PAIR_COLUMNS, WINDOW_COLUMNS
from mtsp.io.read.tables.words import is_surely_depot
from mtsp.model.addresses import FOUND_AS
from mtsp.model.units import seconds_in

from ..desk import Desk
from ..panels import close_dialog, open_dialog
from ..source.editor import axes_of
from ..source.picker import MOST_LISTED_PLACES
from ..text import complain, escape
from .day import Day

_MOST_FIELDS = 16
_DELIVER_TO = "deliver_to"
_HINTS = {
    **dict.fromkeys(WINDOW_COLUMNS.values(), "Any time"),
    **dict.fromkeys(PAIR_COLUMNS.values(), ""),
    "window_column": "Such as 9-11, or 9-11; 14-16",
    "needs_column": "Such as gas; ladder",
    "priority_column": "Counts if stops are left out",
}


def open_stop_form(desk: Desk, stop: int) -> None:
    """The document's next id adds a stop."""
    open_dialog("Add a stop" if stop == desk.document.opened.next_id else "Edit the stop", _form, desk, stop)


def _form(desk: Desk, stop: int) -> None:
    if (place := desk.document.opened.place_to_edit(stop)) is None:
        complain("That stop was removed meanwhile.")
        return
    problem, is_new = desk.problem, place == desk.problem.size
    now = None if is_new or problem.coordinates is None else problem.coordinates[place].tolist()
    with st.form("stop-form", border=False):
        name = st.text_input("Name", "" if is_new else problem.names[place])
        position: list[Any] = []
        if desk.document.reading.places.matrix is None and (axes := axes_of(problem)):
            for cell, axis, at in zip(st.columns(len(axes)), axes, now or [None] * len(axes), strict=True):
                label = axis.title() if problem.geographic else axis
                position.append(cell.number_input(label, value=at, format="%.10g", step=0.001))
        cells = _fields(desk, place, _titles(desk))
        if further := _further_titles(desk):
            with st.expander(escape(f"More: {', '.join(further)}")):
                cells |= _fields(desk, place, further)
        pressed = st.form_submit_button("Add it" if is_new else "Save", type="primary")
    if pressed:
        try:
            is_unmoved = None in position or position == now
            if is_unmoved and (found := moved_by_address(desk.document, place, cells, desk.owner)):
                position, cells = list(found.point), cells | {FOUND_AS: found.label}
            if None in position:
                raise InputError(
                    f"A stop needs its coordinates{', or its address' if problem.roads else ''}."
                )
            desk.apply(edit_stop, stop, name.strip(), tuple(position) or None, cells)
        except InputError as error:
            complain(error.message.text)
        else:
            Day(desk).select_stop(stop)
            close_dialog()
            st.rerun()


def _fields(desk: Desk, place: int, hints: dict[str, str]) -> dict[str, str]:
    """The cells that were changed."""
    problem, cells = desk.problem, dict[str, str]()
    links = [_DELIVER_TO, *desk.document.rule_columns.get("deliver_to_column", ())]
    others = [problem.names[stop] for stop in problem.crew.stops.tolist() if stop != place]
    slots = [slot for _ in range(0, len(hints), 2) for slot in st.columns(2)]
    for slot, (title, hint) in zip(slots, hints.items(), strict=False):
        old = problem.columns[title][place] if title in problem.columns and place < problem.size else ""
        if title in links and len(others) <= MOST_LISTED_PLACES:
            options = dict.fromkeys([old, "", *others])
            new = slot.selectbox(escape(title), options, format_func=lambda name: name or "(the base)")
        else:
            new = slot.text_input(escape(title), old, placeholder=hint).strip()
        cells |= {title: new} if new != old else {}
    return cells


def _further_titles(desk: Desk) -> dict[str, str]:
    """With a hint for each: new columns for the rules that few need, and that this file lacks."""
    problem, used, options = desk.problem, desk.document.rule_columns, desk.document.origin.options
    pickups = [f"pickup {measure}".strip() for measure in problem.day.measures or [""]]
    offers = {
        "pickup_column": [] if desk.document.choices["loads"] is False else pickups,
        "deliver_to_column": [] if used.keys() & PAIR_COLUMNS.values() else [_DELIVER_TO],
        "needs_column": ["needs"],
        "priority_column": ["priority"],
    }
    return {
        title: _HINTS.get(option, "0")
        for option, titles in offers.items()
        if not (option in used or getattr(options, option))
        for title in titles
        if title not in problem.columns
    }


def _titles(desk: Desk) -> dict[str, str]:
    """With a hint for each: the columns that bring rules, those that could, and then the user's others."""
    problem, used, options = desk.problem, desk.document.rule_columns, desk.document.origin.options
    windows = WINDOW_COLUMNS.values()
    titles = {
        title: _HINTS.get(option, "0")
        for option, own in used.items()
        for title in own
        if title in problem.columns
    }
    if seconds_in(problem.length_unit):
        if not any(option in used or getattr(options, option) for option in windows):
            titles |= {"window": _HINTS["window_column"]}
        is_settled = "service_column" in used or options.service_column == NO_COLUMN
        if not is_settled and desk.document.choices["service"] is None:
            titles["service_minutes"] = "0"
    titles |= {title: "" for title in problem.columns if title not in titles and not is_surely_depot(title)}
    titles.pop(used.get("salesman_column", [""])[0], None)  # Pins do that.
    titles.pop(FOUND_AS, None)
    return dict(list(titles.items())[:_MOST_FIELDS])
