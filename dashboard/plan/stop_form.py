"""A dialog to add a stop or to edit one. Its fields are the cells of the user's own row."""

from typing import Any

import streamlit as st

from mtsp import InputError
from mtsp.documents.editing import edit_stop
from mtsp.io.read.options import NO_COLUMN, WINDOW_COLUMNS
from mtsp.io.read.tables.words import is_surely_depot
from mtsp.model.units import seconds_in

from ..desk import Desk
from ..text import escape, message
from .addresses import position_of
from .day import Day

_STOP = "plan.edited_stop"
_MOST_FIELDS = 12


def open_stop_form(stop: int) -> None:
    """The document's next id adds a stop."""
    st.session_state[_STOP] = stop


def show_stop_form(day: Day) -> None:
    stop, opened = st.session_state.get(_STOP), day.document.opened
    if (
        stop is not None
        and (place := day.problem.size if stop == opened.next_id else opened.place_of(stop)) is not None
    ):
        title = "Edit the stop" if place < day.problem.size else "Add a stop"
        st.dialog(title, on_dismiss=_close)(_form)(day, stop, place)


def _close() -> None:
    st.session_state.pop(_STOP, None)


def _form(day: Day, stop: int, place: int) -> None:
    problem, is_new = day.problem, place == day.problem.size
    with st.form("stop-form", border=False):
        name = st.text_input("Name", "" if is_new else problem.names[place])
        position: list[Any] = []
        if day.document.reading.places.matrix is None and problem.coordinates is not None:
            axes = ("Latitude", "Longitude") if problem.geographic else "xyz"[: problem.coordinates.shape[1]]
            now = [None] * len(axes) if is_new else problem.coordinates[place].tolist()
            fields = zip(st.columns(len(axes)), axes, now, strict=True)
            position = [
                cell.number_input(axis, value=at, format="%.10g", step=0.001) for cell, axis, at in fields
            ]
        cells, titles = dict[str, str](), _titles(day.desk)
        slots = [slot for _ in range(0, len(titles), 2) for slot in st.columns(2)]
        for slot, (title, hint) in zip(slots, titles.items(), strict=False):
            old = "" if is_new or title not in problem.columns else problem.columns[title][place]
            new = slot.text_input(escape(title), old, placeholder=hint).strip()
            cells |= {title: new} if new != old else {}
        pressed = st.form_submit_button("Add it" if is_new else "Save", type="primary")
    if pressed:
        try:
            is_unmoved = (
                problem.coordinates is not None
                and not is_new
                and position == problem.coordinates[place].tolist()
            )
            if None in position or is_unmoved:
                position = list(position_of(day.desk, place, cells) or position)
            if None in position:
                raise InputError(
                    f"A stop needs its coordinates{', or its address' if problem.roads else ''}."
                )
            day.desk.apply(edit_stop, stop, name.strip(), tuple(position) or None, cells)
        except InputError as error:
            st.error(message(error.message.text), icon=":material/error:")
        else:
            day.select_stop(stop)
            _close()
            st.rerun()


def _titles(desk: Desk) -> dict[str, str]:
    """With a hint for each: the columns that bring rules, those that could, and then the user's others."""
    problem, used, options = desk.problem, desk.document.rule_columns, desk.document.origin.options
    windows = WINDOW_COLUMNS.values()
    titles = {title: "Any time" for option in windows for title in used.get(option, ())}
    titles |= {title: "0" for own in used.values() for title in own if title not in titles}
    if seconds_in(problem.length_unit):
        if not any(option in used or getattr(options, option) for option in windows):
            titles |= dict.fromkeys(("earliest", "latest"), "Any time")
        if (
            "service_column" not in used
            and options.service_column != NO_COLUMN
            and desk.document.choices["service"] is None
        ):
            titles["service_minutes"] = "0"
    titles |= {title: "" for title in problem.columns if title not in titles and not is_surely_depot(title)}
    titles.pop(used.get("salesman_column", [""])[0], None)  # Pins do that.
    return dict(list(titles.items())[:_MOST_FIELDS])
