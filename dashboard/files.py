"""Files that come and go: uploads, and a download for each format that suits the problem."""

import re
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import streamlit as st

from mtsp.io.plans.file import PLAN_EXTENSION
from mtsp.io.read.options import File
from mtsp.io.write.certificate import BOUND_EXTENSION
from mtsp.io.write.saved import Outcome, solution_of
from mtsp.io.write.saving import WRITERS
from mtsp.model.clock import clock_of
from mtsp.support.limits import MOST_BYTES

from .panels import showing_progress

# A plan's file is under Plans, where it has the source and the settings too. A bound's is on request.
OF_ROUTES = WRITERS.keys() - {PLAN_EXTENSION, BOUND_EXTENSION}


def offer_upload(label: str, key: str, use: Callable[[Any], object], **look: Any) -> None:
    """`use` gets each new file, or the list where several are accepted, and the page is then drawn anew.

    Streamlit skips `on_change` for a file that arrives before the script has once run to its end.
    """
    given: Any = st.file_uploader(label, key=key, max_upload_size=MOST_BYTES // 2**20, **look)
    uploads = given if isinstance(given, list) else [given] if given else []
    if (ids := {upload.file_id for upload in uploads}) - st.session_state.get(f"{key}.seen", set()):
        files = [File(upload.getvalue(), upload.name) for upload in uploads]
        with showing_progress():
            use(files if uploads is given else files[0])
            st.session_state[f"{key}.seen"] = ids
        st.rerun()


def file_stem(name: str) -> str:
    return re.sub(r"[^\w.-]+", "_", name)[:80].strip("._") or "routes"


def offer_file(label: str, data: bytes | Callable[[], bytes | str], name: str, **look: Any) -> None:
    """A function makes the file only when the button is pressed, and pressing it does not rerun the page."""
    st.download_button(label, data, name, on_click="ignore", icon=":material/download:", **look)


def show_downloads(outcome: Outcome, only: Collection[str] = OF_ROUTES) -> None:
    problem = solution_of(outcome).problem
    stem = f"{file_stem(problem.name)}-m{problem.salesmen}"
    with st.container(horizontal=True, gap="small"):
        for extension, writer in WRITERS.items():
            if extension in only and not writer.lack(problem):
                render, key = partial(writer.render, outcome, clock_of(problem)), f"download_{extension[1:]}"
                offer_file(writer.label, render, stem + extension, mime=writer.media_type, key=key)
