"""A document's runs: the list of all, and the replay of the one on show."""

from functools import partial

import streamlit as st

from mtsp.documents.document import KeptRun
from mtsp.documents.runs import show_run
from mtsp.documents.showing import AnyRun, Showing
from mtsp.engine.stop import EXPLANATIONS
from mtsp.plots import route_colour
from mtsp.teaching.player.page import standalone
from mtsp.teaching.replay import Recording, saved
from mtsp.teaching.replay.deck import replay_deck, title_of

from ..binding import picker
from ..controls import describe
from ..desk import Desk
from ..files import file_stem, offer_file
from ..panels import show_folded
from ..teaching.player import show_player
from ..text import escape

_PAGE_PIXELS = 230


def run_label(run: AnyRun) -> str:
    how = describe(run.facts["settings"]) if "settings" in run.facts else "loaded, or made by hand"
    return f"{run.number}: {how}{', continued' if run.facts.get('continued') else ''}"


def run_colour(run: AnyRun) -> str:
    return route_colour(run.number - 1)


def why_ended(run: AnyRun) -> str:
    if why := run.facts.get("why"):
        return EXPLANATIONS[why]
    return "The dashboard ended during the run." if "why" in run.facts else ""


def show_runs(desk: Desk, runs: Showing) -> None:
    kept = {run_label(run): run for run in reversed(runs.document.runs)}
    if len(kept) > 1 or (kept and not runs.shown):
        with st.expander("Runs", key="runs", expanded=desk.page == "solve"):
            figures = ("Longest", "Total", "Seconds")
            config = dict.fromkeys(figures, st.column_config.NumberColumn(format="localized"))
            st.dataframe(
                list(map(_row, kept.values())), hide_index=True, column_config=config, placeholder=""
            )
            now = next((label for label, run in kept.items() if run is runs.leader), "")
            numbers = ({} if now else {"": None}) | {label: run.number for label, run in kept.items()}
            choice = picker("shown-run", numbers, now, partial(desk.send, show_run))
            line = "With the problem that it solved. You can then download it, replay it or improve it."
            st.selectbox("Show a run", help=line, width=420, **choice)
    recording = runs.leader.recording if isinstance(runs.leader, KeptRun) else None
    if recording and recording.value.improvements:
        st.fragment(show_folded)("Replay", partial(_replay, recording.value), "replay")


def _row(run: KeptRun) -> dict[str, object]:
    names = ("stops", "salesmen", "longest", "total", "iterations", "seconds")
    figures = {name.title(): run.facts.get(name) for name in names}
    return {"Run": run_label(run), **figures, "Why it ended": why_ended(run)}


def _replay(recording: Recording) -> None:
    if st.session_state.get("replay.deck", (None,))[0] is not recording:
        with st.spinner("Retracing the run."):
            st.session_state["replay.deck"] = (recording, replay_deck(recording).to_json())
    deck, title, result = st.session_state["replay.deck"][1], title_of(recording), recording.result
    show_player(deck, "replay-player", reserve=_PAGE_PIXELS)
    kept, count = len(recording.improvements), recording.improvement_count
    thinned = f" Of its {count:,} best solutions, {kept} are kept, with the first and the last."
    st.caption(f"{escape(title)}.{thinned if kept < count else ''}")
    stem = file_stem(f"{result.solution.problem.name}-seed{result.settings.seed}")
    with st.container(horizontal=True):
        offer_file("Save the run", lambda: saved.save(recording), f"{stem}.{saved.EXTENSION}")
        offer_file("Export as HTML", lambda: standalone(title, deck), f"{stem}.html")
