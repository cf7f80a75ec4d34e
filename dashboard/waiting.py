"""A bar for long work that reports itself, such as preparing a map."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from mtsp.support.progress import listening

from .text import escape


@contextmanager
def showing_progress() -> Iterator[None]:
    slot = st.empty()
    with listening(lambda share, doing: slot.progress(share or 0.0, f":shimmer[{escape(doing)}…]")):
        yield
    slot.empty()
