"""Errors and warnings, each with buttons for its remedies."""

from collections.abc import Iterable

import streamlit as st

from ..source.remedies import show_remedies
from ..source.state import SourceState
from ..text import message


def show_error(state: SourceState, error: object, key: str) -> None:
    with st.container(key=key):
        if error:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(message(error), icon=":material/error:")
                show_remedies(state, error, f"{key}-remedy")


def show_warnings(state: SourceState, notes: Iterable[str], key: str) -> None:
    with st.container(key=key):
        for number, note in enumerate(notes):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(message(note), icon=":material/warning:")
                show_remedies(state, note, f"{key}-{number}")
