"""The player as a Streamlit component. Steps are taken in the browser, without a rerun."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from mtsp.teaching.player import page

_SCRIPT = page.script() + (Path(__file__).parent / "mount.js").read_text("utf-8")
_STYLE, _MARKUP = page.style(), page.markup()


def show_player(
    deck_json: str,
    key: str,
    *,
    reserve: int,
    step: int = 0,
    link: str | None = None,
    on_pick: Callable[[int, int], None] | None = None,
    on_onward: Callable[[], None] | None = None,
) -> None:
    """Open a deck at `step`, in the window's height less `reserve` pixels. `on_pick` gets two positions.

    With a `link`, which is a query, the player keeps that and its step in the browser's address.
    """

    def picked() -> None:
        if on_pick is not None and (pair := st.session_state[key].get("pick")):
            on_pick(*pair)

    component = st.components.v2.component("mtsp_player", html=_MARKUP, css=_STYLE, js=_SCRIPT)
    data = {
        "deck": deck_json,
        "reserve": reserve,
        "step": step,
        "link": link,
        "onward": on_onward is not None,
    }
    component(key=key, data=data, on_pick_change=picked, on_onward_change=on_onward or (lambda: None))
