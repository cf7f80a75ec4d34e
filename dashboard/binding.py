"""Widgets that show a value which something else remembers."""

import itertools
from collections.abc import Callable
from typing import Any

import streamlit as st

_numbers = itertools.count()


def bound(name: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's arguments, for one that shows `value` and reports a change.

    A value that changes elsewhere gets a new widget. The browser may still report the old one's value, which
    would pass for the user's wish and undo the change.
    """
    state, latest = st.session_state, f"{name}.key"
    key = state.get(latest)
    if key is None or key not in state or state[key] != value:
        key = state[latest] = f"{name}-{next(_numbers)}"
        state[key] = value
    return {"key": key, "on_change": lambda: state[latest] == key and change(state[key])}
