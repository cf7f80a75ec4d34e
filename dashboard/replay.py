"""The replay panel of the Solve page."""

import re

import streamlit as st

from mtsp import InputError
from mtsp.teaching.player.page import standalone
from mtsp.teaching.replay import Recording, saved
from mtsp.teaching.replay.deck import replay_deck, title_of

from .controls import apply_settings
from .source import set_problem
from .teaching.player import show_player
from .text import escape

_PAGE_PIXELS = 230


@st.fragment
def show_replay(latest: Recording | None) -> None:
    """Replay the tab's `latest` run or, if one was opened since, a saved run."""
    state = st.session_state
    if state.get("replay.latest") is not latest:
        state["replay.latest"], state["replay.opened"] = latest, None
    panel = st.expander("Replay" if latest else "Replay a saved run", key="replay", on_change="rerun")
    if not panel.open:
        return
    with panel:
        opened = state.get("replay.opened")
        with st.container():
            if recording := opened or latest:
                _play(recording, is_opened=opened is not None)
        st.file_uploader("Open a saved run", saved.EXTENSION, key="replay-file", on_change=_open)
        if complaint := state.pop("replay.complaint", None):
            st.error(escape(complaint), icon=":material/error:")


def _open() -> None:
    file = st.session_state["replay-file"]
    try:
        st.session_state["replay.opened"] = file and saved.load(file.getvalue(), file.name)
    except InputError as error:
        st.session_state["replay.complaint"] = str(error)


def _play(recording: Recording, *, is_opened: bool) -> None:
    if st.session_state.get("replay.deck", (None,))[0] is not recording:
        with st.spinner("Retracing the run."):
            st.session_state["replay.deck"] = (recording, replay_deck(recording).to_json())
    deck, title, result = st.session_state["replay.deck"][1], title_of(recording), recording.result
    show_player(deck, "replay-player", reserve=_PAGE_PIXELS)
    kept, count = len(recording.improvements), recording.improvement_count
    thinned = (
        f" Of its {count:,} best solutions, {kept} are kept, with the first and the last."
        if kept < count
        else ""
    )
    st.caption(f"{escape(title)}.{thinned}")
    stem = re.sub(r"[^\w-]+", "-", f"{result.solution.problem.name}-seed{result.settings.seed}")
    with st.container(horizontal=True):
        for label, make, extension, mime in (
            ("Save the run", lambda: saved.save(recording), saved.EXTENSION, "application/octet-stream"),
            ("Export as HTML", lambda: standalone(title, deck), "html", "text/html"),
        ):
            st.download_button(
                label, make, f"{stem}.{extension}", mime, on_click="ignore", icon=":material/download:"
            )
        if is_opened and st.button("Use its problem and settings", on_click=_adopt, args=(recording,)):
            st.rerun()


def _adopt(recording: Recording) -> None:
    set_problem(recording.result.solution.problem)
    apply_settings(**recording.result.settings.as_dict())
