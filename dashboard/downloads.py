"""A button for each format that suits the problem."""

import re
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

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


def offer_file(label: str, data: bytes | Callable[[], bytes | str], name: str, **look: Any) -> None:
    """A function makes the file only when the button is pressed, and pressing it does not rerun the page."""
    st.download_button(label, data, name, on_click="ignore", icon=":material/download:", **look)


def show_downloads(outcome: Outcome, key: str = "download", only: Collection[str] = OF_ROUTES) -> None:
    problem = solution_of(outcome).problem
    with st.container(horizontal=True, gap="small"):
        for extension, writer in WRITERS.items():
            if extension in only and writer.suits(problem):
                offer_file(
                    writer.label,
                    partial(writer.render, outcome, clock_of(problem)),
                    f"{file_stem(problem.name)}-m{problem.salesmen}{extension}",
                    mime=writer.media_type,
                    key=f"{key}_{extension[1:]}",
                )
