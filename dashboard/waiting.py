"""Slow work: a bar while it goes on, and panels that do it only when they are open."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from mtsp.support.progress import listening

from .text import escape


def show_folded(title: str, draw: Callable[[], object], key: str = "") -> None:
    with (panel := st.expander(title, key=key or title, on_change="rerun")):
        if panel.open:
            draw()


@contextmanager
def showing_progress() -> Iterator[None]:
    slot = st.empty()
    with listening(lambda share, doing: slot.progress(share or 0.0, f":shimmer[{escape(doing)}…]")):
        yield
    slot.empty()
