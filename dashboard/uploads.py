"""An uploader that loses no file."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from mtsp.io.read.options import File
from mtsp.support.limits import MOST_BYTES


@contextmanager
def new_upload(label: str, key: str, **look: Any) -> Iterator[File | None]:
    """Gives a file until a run of the script has got through the block with it, and then draws the page anew.

    Streamlit skips `on_change` for a file that arrives before the script has once run to its end.
    """
    upload, seen = (
        st.file_uploader(label, key=key, max_upload_size=MOST_BYTES // 2**20, **look),
        f"{key}.seen",
    )
    is_new = upload is not None and upload.file_id != st.session_state.get(seen)
    yield File(upload.getvalue(), upload.name) if upload and is_new else None
    if upload and is_new:
        st.session_state[seen] = upload.file_id
        st.rerun()
