"""A button for each remedy of an error or a note, and a field for what a file's question needs typed."""

from collections.abc import Iterable
from functools import partial
from typing import Literal

import streamlit as st

from mtsp.documents.entrants import set_settings
from mtsp.io.read.choices import NO_CHOICES
from mtsp.io.read.options import READ_OPTIONS
from mtsp.solvers.settings import Settings
from mtsp.support.messages import Options, as_message

from ..desk import Desk
from ..text import LABELS, escape, message
from ..uploads import new_upload

_MOST_BUTTONS = 12
_TYPED = ("speed", "salesmen", "max_stops", "depot")


def show_remedies(
    desk: Desk, news: object, key: str, width: Literal["content", "stretch"] = "content"
) -> None:
    # Races and replays compare routes through the same stops.
    choices = NO_CHOICES.keys() - ({"allow_unserved"} if desk.page == "solve" else set())
    reading = (
        {option.name for option in READ_OPTIONS}
        if desk.document.refused or desk.document.origin.file
        else set()
    )
    appliers = (
        (set() if desk.document.refused else choices, desk.choose),
        (reading and choices | reading, desk.correct),
        (Settings().as_dict() if desk.page == "solve" else {}, partial(desk.send, set_settings)),
    )
    for number, (words, options) in enumerate(as_message(news).remedies[:_MOST_BUTTONS]):
        apply = next((apply for names, apply in appliers if all(name in names for name in options)), None)
        if options and ... not in options.values() and apply:
            as_written = words.startswith(("x,", *map(str, options.values())))
            label = escape(words if as_written else words[:1].upper() + words[1:])
            st.button(label, f"{key}_{number}", on_click=apply, kwargs=dict(options), width=width)


def show_error(desk: Desk, error: object, key: str) -> None:
    with st.container(key=key):
        if error:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(message(error), icon=":material/error:")
                show_remedies(desk, error, f"{key}-remedy")


def show_warnings(desk: Desk, notes: Iterable[str], key: str) -> None:
    with st.container(key=key):
        for number, note in enumerate(notes):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(message(note), icon=":material/warning:")
                if not desk.document.refused:
                    show_remedies(desk, note, f"{key}-{number}")


def was_remedied(key: str) -> bool:
    """Whether a button of `show_error` with this key was just pressed."""
    return any(st.session_state.get(f"{key}-remedy_{number}") for number in range(_MOST_BUTTONS))


def is_question(error: object) -> bool:
    """Whether the user can settle it here, without changing the file."""
    ways = (way.options for way in as_message(error).remedies)
    return any(way and all(value is not ... or name in _TYPED for name, value in way.items()) for way in ways)


def show_fields(desk: Desk, key: str) -> None:
    """The page's own controls are for the problem on show, so a refused file gets fields of its own."""
    if not (desk.document.refused and desk.document.complaint):
        return
    for number, (_, options) in enumerate(desk.document.complaint.message.remedies):
        if len(typed := [name for name in options if options[name] is ...]) == 1 and typed[0] in _TYPED:
            _field(desk, typed[0], options, f"{key}_{number}")


def show_team_upload(desk: Desk, key: str) -> None:
    if (
        desk.document.refused
        and desk.document.complaint
        and any(map(desk.document.complaint.message.offers, ("speed", "team")))
    ):
        with new_upload("Or upload a team, with a row for each salesman", key, width=420) as file:
            if file:
                desk.correct(team_file=file)


def _field(desk: Desk, name: str, options: Options, key: str) -> None:
    def answer() -> None:
        if (value := st.session_state[key]) not in (None, ""):
            desk.correct(**{**options, name: value})

    with (
        st.form(f"{key}_form", border=False, width=420),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        if name == "depot":
            st.text_input(LABELS[name], key=key)
        elif name == "speed":
            line = "In km/h for latitudes and longitudes, as the crow flies: so below your speed on the road."
            st.number_input(
                LABELS[name],
                0.0,
                value=None,
                step=1.0,
                format="%g",
                placeholder="Such as 30",
                help=line,
                key=key,
            )
        else:
            st.number_input(LABELS[name], 1, value=None, key=key)
        st.form_submit_button("Use it", on_click=answer, type="primary")
