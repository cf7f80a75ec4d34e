"""A button for each format that suits the problem."""

import re
from collections.abc import Collection
from functools import partial

import streamlit as st

from mtsp.io.plans.file import PLAN_EXTENSION
from mtsp.io.write.certificate import BOUND_EXTENSION
from mtsp.io.write.saved import Outcome, solution_of
from mtsp.io.write.saving import WRITERS
from mtsp.model.clock import clock_of

# A plan's file is under Plans, where it has the source and the settings too. A bound's is on request.
OF_ROUTES = WRITERS.keys() - {PLAN_EXTENSION, BOUND_EXTENSION}


def file_stem(name: str) -> str:
    return re.sub(r"[^\w.-]+", "_", name)[:80].strip("._") or "routes"


def show_downloads(outcome: Outcome, key: str = "download", only: Collection[str] = OF_ROUTES) -> None:
    """A file is made only when its button is pressed, and pressing it does not rerun the page."""
    problem = solution_of(outcome).problem
    with st.container(horizontal=True, gap="small"):
        for extension, writer in WRITERS.items():
            if extension in only and writer.suits(problem):
                st.download_button(
                    writer.label,
                    partial(writer.render, outcome, clock_of(problem)),
                    file_name=f"{file_stem(problem.name)}-m{problem.salesmen}{extension}",
                    mime=writer.media_type,
                    key=f"{key}_{extension[1:]}",
                    on_click="ignore",
                    icon=":material/download:",
                )
