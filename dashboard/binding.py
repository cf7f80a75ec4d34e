"""Widgets that show a value which something else remembers.

With each click, a browser reports all its widgets. If it lags, that includes values which the page has since
replaced, and these must not pass for the user's wish. So each page ends with a receipt, which comes back too.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

_RECEIPT, _LATEST_RECEIPT, _REPLACED = "binding.receipt", "binding.latest", "binding.replaced"
# Not while only a fragment is drawn.
_receipt_follows = ContextVar("receipt_follows", default=False)


def bound(key: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's arguments, for one that shows `value` and reports a change."""
    state = st.session_state
    if key in state and state[key] != value:
        note_replaced(key, state[key])
    # Setting it wipes what is being typed.
    if key not in state or state[key] != value or any(own == key for _, own, _ in _unconfirmed()):
        state[key] = value

    def report() -> None:
        if not is_outdated(key, state[key]):
            change(state[key])

    return {"key": key, "on_change": report}


def picker(key: str, choices: Mapping[str, Any], now: str, change: Callable[[Any], object]) -> dict[str, Any]:
    """For a widget whose options are labels. A browser may send back one that is no longer among them."""
    return {
        "options": choices,
        **bound(key, now, lambda new: change(choices[new]) if new in choices else None),
    }


def note_replaced(key: str, old: object) -> None:
    if _receipt_follows.get():
        st.session_state[_LATEST_RECEIPT] = number = st.session_state.get(_LATEST_RECEIPT, 0) + 1
        st.session_state[_REPLACED] = [*_unconfirmed(), (number, key, old)]


def is_outdated(key: str, value: object) -> bool:
    return any((own, old) == (key, value) for _, own, old in _unconfirmed())


@contextmanager
def ending_with_a_receipt(unseen: DeltaGenerator) -> Iterator[None]:
    token = _receipt_follows.set(True)
    try:
        yield
    finally:
        _receipt_follows.reset(token)
    st.session_state[_RECEIPT] = st.session_state.get(_LATEST_RECEIPT, 0)
    unseen.number_input("Receipt", step=1, key=_RECEIPT)


def _unconfirmed() -> list[tuple[int, str, object]]:
    """The replaced values that the browser may still hold, each after its receipt's number and its key."""
    confirmed = st.session_state.get(_RECEIPT, math.inf)
    return [entry for entry in st.session_state.get(_REPLACED, ()) if entry[0] > confirmed]
