"""The document that a tab has open on Experiments, or on Paper, and its job."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from mtsp import InputError
from mtsp.documents.binder import Binder
from mtsp.documents.lab import job
from mtsp.io.archive import Members
from mtsp.io.plans import store

from ..holder import Holder, Kept
from ..text import escape

POLL_SECONDS = 1.0
_MOST_OTHERS = 20


class Bench(Holder[Kept]):
    way_out = "its results can be downloaded"

    def __init__(self, new: Callable[[], Kept], read: Callable[[store.Listing, Members], Kept]) -> None:
        super().__init__(new().listing.page)
        self._new, self._read = new, read
        self.open({})

    @property
    def live(self) -> bool:
        return job.is_running(self.binder)

    def open(self, query: Mapping[str, str]) -> None:
        binder = Binder.at(query["plan"], self._read) if "plan" in query else Binder(self._new(), self.owner)
        self.show(binder)

    def apply(self, command: Callable[..., Kept], /, *arguments: Any, **keywords: Any) -> None:
        self.show(self.mine().apply(command, *arguments, **keywords))
        if self.binder.listing is None:
            self.binder.save()

    def start(self, work: job.Work, command: Callable[..., Kept] | None = None, *arguments: Any) -> None:
        """The command comes first. While a job is running, as after a double click, nothing happens.

        Not for a callback, which Streamlit skips while a page is first drawn, as after a reload.
        """
        if not self.live:
            self.send(command or (lambda document: document), *arguments)
            if not self.error:
                job.start(self.binder, work)

    def show_progress(self, count: Callable[[Kept], Any]) -> None:
        """A bar and a Stop button. Once the job has ended, the whole page is drawn again."""
        if not self.live:
            st.rerun()
        running, runs = self.binder.job, count(self.document)
        status = f"{runs.done:,} of {runs.wanted:,} done"
        if not running.is_ready:
            status = "Preparing the solver. The first compilation takes about half a minute."
        elif pace := running.seconds_a_run:
            status += f", about {duration_text(pace * (runs.wanted - runs.done))} left"
        with st.container(horizontal=True, vertical_alignment="bottom", key="lab-progress"):
            st.progress(runs.done / runs.wanted, status)
            if st.button("Stop", "lab-stop", icon=":material/stop:", disabled=not self.is_mine):
                running.stop()

    def offer_others(self, title: str) -> None:
        """The page's other documents, newest first."""
        others = []
        with suppress(InputError):  # A save says what is wrong with the store.
            others = [one for one in store.recent(self.owner) if one.page == self.page]
        if others := [one for one in others if one.id != self.document.listing.id][:_MOST_OTHERS]:
            with st.expander(title):
                for one in others:
                    facts = f"{one.summary} · {time.strftime('%d %b %H:%M', time.localtime(one.saved_at))}"
                    label = f"{escape(one.name)} :small[:gray[{escape(facts)}]]"
                    if st.button(label, f"other-{one.id}", type="tertiary"):
                        self.attempt(self.open, {"plan": one.id})
                        self.publish()
                        st.rerun()


def duration_text(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
