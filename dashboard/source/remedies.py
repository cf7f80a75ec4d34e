"""A button for each remedy of an error or a note, and a field for what a file's question needs typed."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from mtsp.documents.entrants import set_settings
from mtsp.io.read.choices import NO_CHOICES
from mtsp.io.read.options import READ_OPTIONS
from mtsp.solvers.settings import Settings
from mtsp.support.messages import Options, as_message

from ..controls import control
from ..desk import Desk
from ..text import complain, escape, message
from .rule_controls import LOOKS

_MOST_BUTTONS = 12
_TYPED = ("speed", "salesmen", "max_stops", "depot")


def show_remedies(
    desk: Desk, news: object, key: str, then: Callable[[], object] = lambda: None, **look: Any
) -> None:
    def press(apply: Callable[..., None], options: Options) -> None:
        apply(**options)
        then()

    # Races and replays compare routes through the same stops.
    choices = NO_CHOICES.keys() - ({"allow_unserved"} if desk.page == "solve" else set())
    reading = {option.name for option in READ_OPTIONS if desk.document.refused or desk.document.origin.file}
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
            st.button(label, f"{key}_{number}", on_click=press, args=(apply, options), **look)


def show_error(desk: Desk, error: object, key: str, then: Callable[[], object] = lambda: None) -> None:
    """`then` follows any remedy."""
    with st.container(key=key):
        if error:
            with st.container(horizontal=True, vertical_alignment="center"):
                complain(error)
                show_remedies(desk, error, f"{key}-remedy", then)


def show_warnings(desk: Desk, notes: Iterable[str], key: str) -> None:
    with st.container(key=key):
        for number, note in enumerate(notes):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(message(note), icon=":material/warning:")
                if not desk.document.refused:
                    show_remedies(desk, note, f"{key}-{number}")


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


def _field(desk: Desk, name: str, options: Options, key: str) -> None:
    def answer() -> None:
        if (value := st.session_state[key]) not in (None, ""):
            desk.correct(**{**options, name: value})

    with st.form(f"{key}_form", border=False, width=420).container(
        horizontal=True, vertical_alignment="bottom"
    ):
        control(
            name, key=key, **LOOKS.get(name, {}) | {"placeholder": "Such as 30" if name == "speed" else ""}
        )
        st.form_submit_button("Use it", on_click=answer, type="primary")
