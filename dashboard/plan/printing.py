"""The sheets to print. The plan remembers which were printed, so that it can offer those that changed."""

from collections.abc import Sequence
from threading import Event
from typing import Any

import streamlit as st

from mtsp.documents.dispatch import changed_sheets, note_printed
from mtsp.io.write.sheets import render_sheets
from mtsp.model.clock import clock_of
from mtsp.model.crew import route_name
from mtsp.model.solution import Draft
from mtsp.support.words import counted, listed

from ..files import file_stem
from ..text import escape
from .day import Day

_SECONDS_FOR_THE_FILE = 3


def offer_sheets(
    day: Day, draft: Draft, label: str, stem: str, only: Sequence[int] | None = None, **look: Any
) -> None:
    binder, version, is_mine, made = day.desk.binder, day.document.now, day.desk.is_mine, Event()
    names = draft.problem.crew.names

    def make() -> bytes:
        try:
            page = render_sheets(draft, clock_of(draft.problem), only, binder.document.id)
            if is_mine:
                binder.apply(
                    note_printed, version.sheets, set(names) if only is None else {names[k] for k in only}
                )
            return page
        finally:
            made.set()

    def wait() -> None:
        """The browser asks for the file beside the click. Drawn sooner, the page would withdraw it."""
        made.wait(_SECONDS_FOR_THE_FILE)

    file = f"{file_stem(stem)}.html"
    st.download_button(label, make, file, "text/html", on_click=wait, icon=":material/print:", **look)


def offer_changed_sheets(day: Day, draft: Draft) -> None:
    if changed := changed_sheets(day.document):
        line = f"For {escape(listed(route_name(draft.problem, k) for k in changed))}."
        label = f"Print {counted(len(changed), 'changed sheet')}"
        offer_sheets(
            day, draft, label, f"{draft.problem.name}-changed", changed, help=line, key="changed-sheets"
        )
