"""The player as a Streamlit component. Steps are taken in the browser, without a rerun."""

from collections.abc import Callable

import streamlit as st

from mtsp.teaching.course.words import Change
from mtsp.teaching.player import page

_MOUNT = """export default ({ data, parentElement, setTriggerValue }) =>
  Player.mount(parentElement.querySelector(".player"), data, (words) => setTriggerValue("change", words));"""
_MARKUP, _STYLE, _SCRIPT = page.markup(), page.style(), page.script() + _MOUNT


def show_player(
    deck: str, key: str, change: Callable[[Change], None] = lambda _: None, **data: object
) -> None:
    """`deck` is JSON, and `Player.mount` says what `data` can hold."""
    component = st.components.v2.component("mtsp_player", html=_MARKUP, css=_STYLE, js=_SCRIPT)
    component(
        key=key,
        data={"deck": deck, **data},
        on_change_change=lambda: change(st.session_state[key].get("change") or {}),
    )
