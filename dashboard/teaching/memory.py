"""A tab's recent results, so that a rerun computes no lesson again."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

import streamlit as st

_Value = TypeVar("_Value")
_MOST_REMEMBERED = 24


def recall(function: Callable[..., _Value], *arguments: Hashable) -> _Value:
    """`function(*arguments)`, and the same object as last time. Problems count by their identity."""
    if "teaching.memory" not in st.session_state:
        st.session_state["teaching.memory"] = lru_cache(_MOST_REMEMBERED)(_call)
    return st.session_state["teaching.memory"](function, *arguments)


def _call(function: Callable[..., Any], *arguments: Hashable) -> Any:
    return function(*arguments)
