"""The page's address says what is on the screen."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from .binding import is_outdated, note_replaced
from .panels import close_dialog, show_dialog

PAGES = {
    "solve": "solve.page",
    "plan": "plan.page",
    "operators": "teaching.page",
    "experiments": "lab.experiments",
    "paper": "lab.paper",
}
"""Each with its module, which is loaded at the first visit."""
_PAGE, _SHOWN = "address.page", "address.shown"


def page_called(name: str) -> Any:
    def show() -> None:
        # The navigation leads to a page without a query, which then shows what it showed last.
        if st.session_state.get(_PAGE) != name:
            st.session_state.update({_PAGE: name, _SHOWN: {}})
            close_dialog()
        import_module(f".{PAGES[name]}", __package__).show_page()
        show_dialog()

    return st.Page(show, title=name.title(), url_path=name, default=name == "solve")


def go_to(page: str, **query: str) -> None:
    close_dialog()
    st.switch_page(page_called(page), query_params=query)


def went_back() -> bool:
    """Or forward. By its query alone, that looks like a click in a browser that lags."""
    context = get_script_run_ctx()
    return context is not None and context.is_history_navigation


def wanted() -> dict[str, str] | None:
    """The query, if the user has come to it by a link, a reload or Back."""
    given = st.query_params.to_dict()
    if given == st.session_state[_SHOWN] or (is_outdated(_SHOWN, given) and not went_back()):
        return None
    return given


def publish(query: Mapping[str, str]) -> None:
    """Each new one is a step in the browser's history."""
    if (given := st.query_params.to_dict()) != query:
        note_replaced(_SHOWN, given)
    if given != query or went_back():  # The answer to an earlier click may have crossed Back on its way.
        st.query_params.from_dict(query)
    st.session_state[_SHOWN] = dict(query)
