"""A button for each remedy of an error or a note, and a field for what a file's question needs typed."""

from typing import Literal

import streamlit as st

from mtsp.io.read.choices import NO_CHOICES
from mtsp.io.read.options import READ_OPTIONS
from mtsp.solvers.settings import Settings
from mtsp.support.messages import Options, as_message

from ..controls import apply_settings
from ..text import LABELS, escape
from ..uploads import new_upload
from .state import SourceState

_MOST_BUTTONS = 12
_TYPED = ("speed", "salesmen", "max_stops", "depot")


def show_remedies(
    state: SourceState, news: object, key: str, width: Literal["content", "stretch"] = "content"
) -> None:
    choices = NO_CHOICES.keys() - state.withheld
    reading = {option.name for option in READ_OPTIONS} if state.refused or state.origin.file else set()
    appliers = (
        (set() if state.refused else choices, state.choose),
        (reading and choices | reading, state.correct),
        (Settings().as_dict(), apply_settings),
    )
    for number, (words, options) in enumerate(as_message(news).remedies[:_MOST_BUTTONS]):
        apply = next((apply for names, apply in appliers if all(name in names for name in options)), None)
        if options and ... not in options.values() and apply:
            as_written = words.startswith(("x,", *map(str, options.values())))
            label = escape(words if as_written else words[:1].upper() + words[1:])
            st.button(label, f"{key}_{number}", on_click=apply, kwargs=dict(options), width=width)


def is_question(error: object) -> bool:
    """Whether the user can settle it here, without changing the file."""
    ways = (way.options for way in as_message(error).remedies)
    return any(way and all(value is not ... or name in _TYPED for name, value in way.items()) for way in ways)


def show_fields(state: SourceState, key: str) -> None:
    """The page's own controls are for the problem on show, so a refused file gets fields of its own."""
    if not (state.refused and state.complaint):
        return
    for number, (_, options) in enumerate(state.complaint.message.remedies):
        if len(typed := [name for name in options if options[name] is ...]) == 1 and typed[0] in _TYPED:
            _field(state, typed[0], options, f"{key}_{number}")


def show_team_upload(state: SourceState, key: str) -> None:
    if state.refused and state.complaint and any(map(state.complaint.message.offers, ("speed", "team"))):
        with new_upload("Or upload a team, with a row for each salesman", key, width=420) as file:
            if file:
                state.correct(team_file=file)


def _field(state: SourceState, name: str, options: Options, key: str) -> None:
    def answer() -> None:
        if (value := st.session_state[key]) not in (None, ""):
            state.correct(**{**options, name: value})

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
