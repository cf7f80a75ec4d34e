"""Widgets that show a value which something else remembers."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(key: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's arguments, for one that shows `value` and reports a change."""
    # Setting it in every rerun would wipe out what the user is just typing.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key]), "persist_state": "session"}


def bound_choice(key: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """The same for a select box. The browser knows only its label, which can change while the value stays."""
    st.session_state[key] = value
    return bound(key, value, change)
