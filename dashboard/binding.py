"""Widgets that show a value which something else remembers."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(key: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's arguments, for one that shows `value` and reports a change."""
    if key not in st.session_state or st.session_state[key] != value:  # Setting it wipes what is being typed.
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key])}
