"""Starting many runs, and their progress."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from mtsp.documents.lab import job

from ..holder import Holder
from ..text import complain

POLL_SECONDS = 1.0


def start(
    holder: Holder[Any], work: job.Work, command: Callable[..., Any] = replace, *arguments: Any
) -> None:
    """The command comes first. While a job is running, as after a double click, nothing happens.

    Not for a callback, which Streamlit skips while a page is first drawn, as after a reload.
    """
    if not holder.binder.running:
        holder.send(command, *arguments)
        if not holder.error:
            job.start(holder.binder, work)
    if not holder.error:
        st.rerun()
    complain(holder.error)


def show_progress(holder: Holder[Any], done: int, wanted: int) -> None:
    running, status = holder.binder.job, f"{done:,} of {wanted:,} done"
    if not running.is_ready:
        status = "Preparing the solver. The first compilation takes about half a minute."
    elif pace := running.seconds_a_run:
        status += f", about {duration_text(pace * (wanted - done))} left"
    with st.container(horizontal=True, vertical_alignment="bottom", key="lab-progress"):
        st.progress(done / wanted, status)
        if st.button("Stop", "lab-stop", icon=":material/stop:", disabled=not holder.is_mine):
            running.stop()


def duration_text(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
