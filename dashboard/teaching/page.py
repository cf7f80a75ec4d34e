"""The Operators page: the lessons in one player."""

import hashlib
from collections.abc import Callable
from functools import partial

import streamlit as st

from mtsp import InputError, Problem
from mtsp.documents.binder import Binder
from mtsp.documents.document import Version
from mtsp.documents.keeping import document_in
from mtsp.teaching.course.instance import Routes
from mtsp.teaching.course.visit import Visit
from mtsp.teaching.course.words import Control, Words

from .. import address
from ..binding import bound
from ..desk import desk_of
from ..text import escape
from .player import show_player

_PAGE_PIXELS = 160
_CHOOSERS: dict[str, Callable[..., object]] = {
    "tabs": partial(
        st.segmented_control, required=True, label_visibility="collapsed", width="stretch", wrap=False
    ),
    "radio": st.sidebar.radio,
    "list": st.sidebar.selectbox,
    "slider": st.sidebar.select_slider,
}


def show_page() -> None:
    visit = st.session_state.setdefault("lessons", Visit(_own_problem))
    if address.went_back():
        visit.drop_changes()
    # The containers are always there, or the player would be mounted anew as messages come and go.
    tabs, messages = st.container(), st.container(key="messages")
    with messages, st.spinner("Running the solver's kernels. The first time, they are compiled."):
        words, deck, more = visit.show(address.wanted() if st.query_params else {})
    address.publish(words.used)
    with tabs:
        for control in words.controls:
            _draw(control, visit)
    for note in words.notes:
        messages.info(escape(note))
    for complaint in words.complaints:
        messages.warning(escape(complaint), icon=":material/warning:")
    if deck:
        show_player(deck, "lesson-player", visit.change, reserve=_PAGE_PIXELS, words=words.used, **more)


def _draw(control: Control, visit: Visit) -> None:
    def change(*value: object) -> None:
        try:
            visit.change(control.change(*value))
        except InputError as error:
            st.toast(escape(error))

    kind, label, _, key, options, value, help = control
    if kind == "note":
        st.sidebar.caption(escape(label))
    elif kind == "button":
        st.sidebar.button(label, on_click=change, width="stretch")
    elif kind == "switch":
        st.sidebar.toggle(label, help=help, **bound(f"lesson-{key}", value, change))
    elif kind == "field":
        st.sidebar.text_input(label, help=help, **bound(f"lesson-{key}", value, change))
    elif isinstance(options, range):
        st.sidebar.number_input(
            label, options[0], options[-1], help=help, **bound(f"lesson-{key}", value, change)
        )
    else:
        _CHOOSERS[kind](label, options, format_func=options.get, **bound(f"lesson-{key}", value, change))


def _own_problem(words: Words) -> tuple[Problem, Routes | None]:
    """The address names a plan and one of its versions, so that later edits leave a link as it was."""
    if "plan" in words.given:
        binder = Binder.at(words.given["plan"], document_in)
    elif (binder := desk_of("solve").binder).listing is None:
        binder.save()
    document, wanted = binder.document, words.given.get("version")
    steps = (version for version, _ in (*document.past, *document.future))
    versions = (document.now, *steps, *(run.version for run in document.runs))
    version = next((one for one in versions if wanted in (None, _mark(one))), None)
    if version is None or not document.has_stops:
        raise InputError(f"The plan {binder.name!r} does not hold the problem that this link was made with.")
    words.state(plan=document.id, version=_mark(version))
    words.note(f"From the plan “{binder.name}”.")
    if binder.failure:
        words.complaints.append(f"A link cannot open it, for it is not saved. {binder.failure}")
    return version.source.value.problem, version.activities


def _mark(version: Version) -> str:
    digests = sorted(digest for digest, _ in version.source.parts.values())
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:8]
