"""Where a file can be read in several ways, a button for each."""

from typing import Literal

import streamlit as st

from mtsp.formats.options import AmbiguousError
from mtsp_dashboard.source.state import Desk
from mtsp_dashboard.text import escape

_MOST_ANSWERS = 12


def show_answers(state: Desk, key: str, width: Literal["content", "stretch"]) -> None:
    if not isinstance(state.complaint, AmbiguousError):
        return
    for number, (label, options) in enumerate(list(state.complaint.answers.items())[:_MOST_ANSWERS]):
        as_written = label.startswith(("x,", *options.values()))
        st.button(
            escape(label if as_written else label[:1].upper() + label[1:]),
            on_click=state.correct,
            kwargs=dict(options),
            width=width,
            key=f"{key}_{number}",
        )
