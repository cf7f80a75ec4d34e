"""Below the plots: what was understood, and the means to correct it."""

from collections.abc import Callable

import streamlit as st

from mtsp import Problem
from mtsp.documents.opening import load_routes
from mtsp.io.read.options import File
from mtsp.io.read.tables.lookup import MapNeededError
from mtsp.model.roads import PROFILES
from mtsp.model.understood import skipped_text
from mtsp.support.words import counted, listed, quoted

from ..desk import Desk
from ..files import offer_upload
from ..panels import show_folded
from ..text import complain, escape, message
from .corrections import show_corrections
from .editor import show_places
from .remedies import is_question, show_fields, show_remedies, show_warnings

ANCHOR = "what-was-understood"
_LONGEST_UNSCROLLED = 500
_MEASURES = {
    "euclidean": "straight lines in a plane",
    "manhattan": "along the axes (Manhattan)",
    "maximum": "the larger of the differences in x and y",
    "ceiling": "straight lines, rounded up",
    "att": "TSPLIB's pseudo-Euclidean ATT",
    "geo": "TSPLIB's GEO, in whole kilometres",
    "great_circle": "great circles, as the crow flies",
}


def show_details(desk: Desk) -> None:
    with st.container(key="source-details"):
        st.subheader("What was understood", anchor=ANCHOR)
        if desk.document.refused:
            show_refusal(desk)
            st.caption(f"The page still shows {escape(desk.problem.name)}:")
        show_facts(desk)
        show_warnings(desk, (*desk.document.not_kept, *desk.problem.notes), "source_note")
        show_editing(desk)
        with st.expander("Load a solution"):
            _load_solution(desk)


def show_editing(desk: Desk) -> None:
    if desk.document.origin.file and not desk.document.refused:
        show_folded("Correct how the file is read", lambda: show_corrections(desk, desk.document.origin))
    show_folded("See and edit the places", lambda: show_places(desk))


def show_refusal(desk: Desk, offer: Callable[[], object] = lambda: None) -> None:
    """Why a file was not read, and the means to say how. The page may `offer` one more."""
    refused, complaint = desk.document.refused, desk.document.complaint
    if not (refused and refused.file and complaint):
        return
    name = f"**{escape(refused.file.name)}**"
    if is_a_question := is_question(complaint):
        st.warning(f"{name} needs an answer. {message(complaint)}", icon=":material/help:")
    else:
        st.error(f"{name} was not read. {message(complaint)}", icon=":material/error:")
    show_fields(desk, "source_field")
    with st.container(horizontal=True):
        offer()
        show_remedies(desk, complaint, "source_reply")
    if any(map(complaint.message.offers, ("speed", "team"))):
        offer_team_upload(desk, "source_team")
    if isinstance(complaint, MapNeededError):
        st.caption("Addresses are looked up on the [Plan](plan) page.")
    with st.expander("How to read it", expanded=not is_a_question):
        show_corrections(desk, refused)


def offer_team_upload(desk: Desk, key: str) -> None:
    label = "Or upload a team's table: name, start, end, speed, capacity, shift"
    offer_upload(label, key, lambda file: desk.correct(team_file=file), width=420)


def distances_text(problem: Problem) -> str:
    if problem.roads:
        return f"{PROFILES[problem.roads.profile]} on the roads of {problem.roads.name}"
    if problem.matrix is None:
        how = _MEASURES[problem.metric]
    else:
        how = "one-way, from the row to the column" if problem.directed else "the same both ways"
    if problem.metric in ("att", "geo", "ceiling"):
        return how
    return f"{how}; {'each leg rounded' if problem.rounding == 'tsplib' else 'unrounded'}"


def show_skipped(desk: Desk) -> None:
    if text := skipped_text(desk.problem):
        box = st.container(height=110 if len(text) > _LONGEST_UNSCROLLED else "content", border=False)
        box.warning(escape(text), icon=":material/block:")


def show_facts(desk: Desk) -> None:
    problem, reading = desk.problem, desk.document.reading
    facts = {
        "Read as": reading.format,
        "Size": counted(len(problem.crew.stops), "stop"),
        "Depot": "the team's own starts" if problem.team else problem.names[problem.depot],
        "Distances": distances_text(problem),
        "Unit": problem.unit or "not stated",
    }
    if problem.coordinates is None:
        facts["Picture"] = "schematic, laid out from the distances"
    facts |= {what: how for what, how in problem.understood.items() if what != "Sheet"}
    facts["Left out"] = listed(problem.left_out, 12)
    named = " ".join([*problem.understood.values(), facts["Left out"]])
    facts["Other columns"] = ", ".join(
        [title for title in problem.columns if quoted(title) not in named][:20]
    )
    _show_row(facts, "source-facts")
    if desk.document.origin.file:
        _show_row({what: how for what, how in reading.facts.items() if what not in facts}, "source-file")


def _show_row(facts: dict[str, str], key: str) -> None:
    with st.container(horizontal=True, gap="medium", key=key):
        for label, value in facts.items():
            if value:
                st.markdown(f":gray[:small[{escape(label)}]]  \n{escape(value[:200])}", width="content")


def _load_solution(desk: Desk) -> None:
    def load(file: File) -> None:
        desk.send(load_routes, file)
        st.session_state["source_solution_error"] = desk.error

    label = "Routes for these places, to measure, draw or improve: any download but the printable sheets"
    offer_upload(label, "source_solution", load)
    complain(desk.error is st.session_state.get("source_solution_error") and desk.error)
