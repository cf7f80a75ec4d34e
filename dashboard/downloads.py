"""A button for each format that suits the problem."""

import re
from datetime import time
from functools import partial

import streamlit as st

from mtsp.io.write.saved import Outcome, solution_of
from mtsp.io.write.saving import WRITERS
from mtsp.model.clock import has_clock


def show_downloads(outcome: Outcome, key: str = "download", start_time: time | None = None) -> None:
    """A file is made only when its button is pressed, and pressing it does not rerun the page."""
    problem = solution_of(outcome).problem
    stem = re.sub(r"[^\w.-]+", "_", problem.name)[:80].strip("._") or "routes"
    with st.container(horizontal=True, gap="small"):
        for extension, writer in WRITERS.items():
            if writer.suits(problem):
                st.download_button(
                    writer.label,
                    partial(writer.render, outcome, start_time if has_clock(problem) else None),
                    file_name=f"{stem}-m{problem.salesmen}{extension}",
                    mime=writer.media_type,
                    key=f"{key}_{extension[1:]}",
                    on_click="ignore",
                    icon=":material/download:",
                )
