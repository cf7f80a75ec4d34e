"""A button for each remedy of an error or a note that needs nothing more from the user."""

from typing import Literal

import streamlit as st

from mtsp.io.read.choices import NO_CHOICES
from mtsp.io.read.options import READ_OPTIONS
from mtsp.solvers.settings import Settings
from mtsp.support.messages import as_message

from ..controls import apply_settings
from ..text import escape
from .state import SourceState

_MOST_BUTTONS = 12


def show_remedies(
    state: SourceState, news: object, key: str, width: Literal["content", "stretch"] = "content"
) -> None:
    reading = {option.name for option in READ_OPTIONS} if state.refused or state.origin.file else set()
    appliers = (
        (reading, state.correct),
        (NO_CHOICES.keys() - state.withheld, state.choose),
        (Settings().as_dict(), apply_settings),
    )
    for number, (words, options) in enumerate(as_message(news).remedies[:_MOST_BUTTONS]):
        apply = next((apply for names, apply in appliers if all(name in names for name in options)), None)
        if (
            options
            and ... not in options.values()
            and apply
            and not (state.refused and apply == state.choose)
        ):
            as_written = words.startswith(("x,", *map(str, options.values())))
            label = escape(words if as_written else words[:1].upper() + words[1:])
            st.button(label, f"{key}_{number}", on_click=apply, kwargs=dict(options), width=width)
