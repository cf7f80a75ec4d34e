"""Parts of a page that come and go: folds, dialogs, progress, and what redraws itself."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st

from mtsp.support.progress import listening

from .text import escape

_DIALOG = "panels.dialog"


def show_folded(title: str, draw: Callable[[], object], key: str = "") -> None:
    """It is drawn only while it is open."""
    with (panel := st.expander(title, key=key or title, on_change="rerun")):
        if panel.open:
            draw()


def open_dialog(title: str, draw: Callable[..., None], *arguments: Any, **look: Any) -> None:
    """It stays open while the page behind it is drawn again."""
    st.session_state[_DIALOG] = partial(st.dialog, title, **look), partial(draw, *arguments)


def close_dialog() -> None:
    st.session_state.pop(_DIALOG, None)


def show_dialog() -> None:
    if _DIALOG in st.session_state:
        dialog, draw = st.session_state[_DIALOG]
        dialog(on_dismiss=close_dialog)(lambda: draw())()


@contextmanager
def showing_progress() -> Iterator[None]:
    slot = st.empty()
    with listening(lambda share, doing: slot.progress(share or 0.0, f":shimmer[{escape(doing)}…]")):
        yield
    slot.empty()


def keep_drawing(draw: Callable[[], object], every: float | None, holds: Callable[[], object]) -> None:
    """`every` so many seconds, or else once. When that no longer `holds`, the whole page is drawn again."""

    def frame() -> None:
        draw() if holds() else st.rerun()

    if every:
        st.fragment(frame, run_every=every)()
    else:
        with st.container():  # As a fragment has one, so that the charts in it stay mounted.
            draw()
